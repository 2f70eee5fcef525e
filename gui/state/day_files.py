"""New, Open and Save, and the question about unsaved changes."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.widgets.messages import ask, choose, show_error
from solver.model import Day, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import tr
from solver.opening import Opened, open_with_plan, save_with_plan
from solver.storage.examples import examples
from solver.storage.settings import load_settings, save_settings

DAY_SUFFIXES = (".yaml", ".yml", ".vrp", ".xml")
_RECENT_DAYS = 8


class DayFiles(QObject):
    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._on_disk: tuple[Path, Day] | None = None
        self._opening: Job | None = None

    def new(self, then: Callable[[], object]) -> None:
        if self.may_discard():
            self.take(Opened(DayState(Day()), None))
            then()

    def ask_and_open(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self._window,
            tr("Open a day"),
            _folder(),
            tr("Days (*.yaml *.yml);;Benchmark instances (*.xml *.txt *.vrp);;All files (*)"),
        )
        if name:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        if not self.may_discard():
            return
        if self._opening:
            self._opening.abandon()
        agreed = self._document.settled

        def done(opened: Opened) -> None:
            if self._document.settled is agreed or self.may_discard():
                self.take(opened)

        self._opening = run_job(self._window, tr("Opening"), partial(open_with_plan, path), done)

    def take(self, opened: Opened) -> None:
        path = opened.path
        if any(path == example.absolute() for _, example in examples()):
            path = None  # examples belong to the program, so Save asks for another place
        self._on_disk = (path, opened.state.day) if path else None
        self._document.open(opened.state, path)
        if path:
            _remember(path)
        for note in opened.notes:
            self._document.notice.emit(note)

    def save(self) -> bool:
        path = self._document.path
        return self.save_to(path) if path else self.save_as()

    def save_as(self) -> bool:
        stem = re.sub(r"[^\w-]+", " ", self._document.state.day.name).strip()[:80] or "day"
        suggestion = self._document.path or Path(_folder(), f"{stem}.yaml")
        name, _ = QFileDialog.getSaveFileName(
            self._window, tr("Save the day"), str(suggestion), tr("Days (*.yaml *.yml)")
        )
        if not name:
            return False
        path = Path(name)
        if path.suffix.lower() not in (".yaml", ".yml"):
            path = path.with_name(f"{path.name}.yaml")
            if path.exists() and not ask(
                self._window, tr("Replace {path}?", path=path), tr("Replace"), tr("Cancel")
            ):
                return False
        return self.save_to(path)

    def save_to(self, path: Path) -> bool:
        """Write in a thread while the window goes on painting, and say whether it worked."""
        state, stack = self._document.state, self._document.undo_stack
        settled = self._document.settled
        # An unedited file keeps its comments, and its links to sheets.
        day_too = self._on_disk != (path, state.day) or not path.is_file()
        errors: list[Exception] = []
        job = run_job(
            self._window,
            tr("Saving"),
            lambda report, cancel: save_with_plan(state, path, day_too=day_too),
            lambda _: None,
            errors.append,
        )
        waiting = QEventLoop()
        job.ended.connect(waiting.quit)
        waiting.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if errors:
            if isinstance(errors[0], VoltplanError):
                show_error(
                    self._window, f"{errors[0]}\n\n" + tr("Try “Save as” and another folder.")
                )
            return False
        self._document.path, self._on_disk = path, (path, state.day)
        if self._document.settled is settled:
            stack.setClean()
        _remember(path)
        self._document.notice.emit(
            tr("Saved {name} and its plan.", name=path.name)
            if state.plan
            else tr("Saved {name}.", name=path.name)
        )
        return True

    def may_discard(self) -> bool:
        if self._document.undo_stack.isClean():
            return True
        question = tr("Save the changes to “{name}”?", name=title_of(self._document))
        answer = choose(
            self._window, question, save=tr("Save"), drop=tr("Don't save"), cancel=tr("Cancel")
        )
        return self.save() if answer == "save" else answer == "drop"


def title_of(document: Document) -> str:
    return document.state.day.name or (document.path.stem if document.path else tr("New day"))


def recent_days() -> list[Path]:
    try:
        return [Path(name) for name in load_settings().recent_days]
    except VoltplanError:
        return []


def _folder() -> str:
    recent = recent_days()
    return str(recent[0].parent if recent else Path.home())


def _remember(path: Path) -> None:
    with suppress(VoltplanError, OSError):  # the list is a convenience, and the day is safe
        settings = load_settings()
        names = tuple(dict.fromkeys((str(path), *settings.recent_days)))[:_RECENT_DAYS]
        save_settings(settings.replace(recent_days=names))
