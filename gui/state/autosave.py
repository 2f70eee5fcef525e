"""Keeps a copy of unsaved work, and offers it back after a crash."""

import threading
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer
from PySide6.QtWidgets import QWidget

from gui.state.document import Document
from gui.state.jobs import run_job
from gui.widgets.messages import choose
from solver.arcs import build_arcs
from solver.file_system import remove_file, replace_file
from solver.model import InputError, Report, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import shown_words, tr
from solver.opening import Opened
from solver.storage.atomic import write_atomically
from solver.storage.autosaves import FOLDER, Copy, copies_in, read_copy
from solver.storage.folders import data_folder

_DELAY_MS = 1000


class Autosave(QObject):
    """Each window has its own file, and holds a lock beside it for as long as it lives."""

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.path = data_folder() / FOLDER / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_of(self.path)
        self._writer = ThreadPoolExecutor(1)  # one thread keeps writes and removals in order
        self._warned = self._closed = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self.save_now)
        document.undo_stack.indexChanged.connect(self._schedule)
        document.undo_stack.cleanChanged.connect(self._schedule)

    def save_now(self) -> None:
        self._timer.stop()
        document = self._document
        if self._closed:
            return
        if document.undo_stack.isClean():
            self._writer.submit(_remove, self.path)
        else:
            self._writer.submit(self._write, document.state, document.path)

    def save_and_wait(self) -> None:
        self.save_now()
        if not self._closed:
            self._writer.submit(bool).result()  # the one thread gets to this after the write

    def close(self, *, keep: bool = False) -> None:
        if keep:
            self.save_now()
        self._closed = True
        self._writer.shutdown()
        if not keep:
            _remove(self.path)
        self._lock.unlock()

    def offer_back(self) -> None:
        """Ask about the copies that no running window owns, the newest first."""
        for saved, path in copies_in(self.path.parent):
            lock = _lock_of(path)
            if not lock.tryLock(0):
                continue
            try:
                if self._offer(path, saved):
                    return
            finally:
                lock.unlock()

    def _offer(self, path: Path, saved: datetime) -> bool:
        try:
            copy = read_copy(path)
        except InputError as error:
            self._document.notice.emit(str(error))
            return False
        question = tr(
            "Voltplan did not close properly. Unsaved work on “{name}” from {date}, {time:%H:%M} "
            "can be restored.",
            name=copy.day.name or tr("New day"),
            date=shown_words().date(saved.date()),
            time=saved,
        )
        answer = choose(
            self._window,
            question,
            restore=tr("Restore"),
            discard=tr("Discard"),
            later=tr("Ask next time"),
        )
        if answer == "restore":
            done = partial(self._take, path)
            run_job(self._window, tr("Restoring"), partial(_restored, copy), done)
        elif answer == "discard":
            _remove(path)
        return answer == "restore"

    def _take(self, path: Path, opened: Opened) -> None:
        if not self._document.undo_stack.isClean():
            self._document.notice.emit(
                tr("You have begun other work, so the copy is kept for later.")
            )
            return
        self._document.open(opened.state, opened.path)
        self._document.undo_stack.resetClean()
        for note in opened.notes:
            self._document.notice.emit(note)
        self._writer.submit(self._adopt, path)

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _adopt(self, path: Path) -> None:
        self._lock.tryLock(0)
        replace_file(path, self.path)

    def _write(self, state: DayState, source: Path | None) -> None:
        planned_day = state.planned_day if state.stale else None
        copy = Copy(path=str(source or ""), day=state.day, plan=state.plan, planned_day=planned_day)
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_atomically(self.path, copy.model_dump_json())
        except (VoltplanError, OSError) as error:
            if not self._warned:
                self._warned = True
                self._document.notice.emit(
                    tr("Autosave does not work, so save often. {error}", error=error)
                )


def _lock_of(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # only the death of its owner frees it
    return lock


def _remove(path: Path) -> None:
    with suppress(OSError):
        remove_file(path)


def _restored(copy: Copy, report: Report, cancel: threading.Event) -> Opened:
    path = Path(copy.path) if copy.path else None
    if copy.plan is None:
        return Opened(DayState(copy.day), path)
    planned_day = copy.planned_day or copy.day
    try:
        arcs = build_arcs(planned_day, report=report, cancel=cancel)
    except VoltplanError as error:
        return Opened(
            DayState(copy.day),
            path,
            [tr("The day is restored, but not its plan. {error}", error=error)],
        )
    return Opened(DayState(copy.day, copy.plan, arcs, planned_day), path)
