"""The firm as a whole: founding it on an earlier day, backups, damage, and its latest plan."""

import datetime
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QFileDialog, QWidget

from gui.morning.firm_writer import FirmWriter
from gui.state.day_files import DayFiles
from gui.state.document import Document
from gui.state.jobs import run_job
from gui.widgets import messages
from solver.arcs import build_arcs
from solver.file_system import remove_file
from solver.firm import backup, dates
from solver.firm.earlier import latest_own_day, latest_plan
from solver.firm.history import History
from solver.firm.new_day import newly_founded
from solver.firm.setup import load_setup, save_as_firm
from solver.firm.store import Firm
from solver.model import Day, Report
from solver.model.day_state import DayState
from solver.model.words import tr, trn
from solver.opening import Opened


class FirmActions(QObject):
    changed = Signal()  # the firm, or what could become it
    map_wanted = Signal()

    def __init__(
        self, window: QWidget, document: Document, files: DayFiles, writer: FirmWriter
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._files, self._writer = window, document, files, writer
        self._firm = writer.firm
        self.earlier_day: Day | None = None  # of someone who has planned, but has no firm yet
        writer.saved.connect(self.changed, Qt.ConnectionType.QueuedConnection)
        writer.damaged.connect(self._offer_rescue, Qt.ConnectionType.QueuedConnection)

    def look_over(self) -> None:
        """At the start: check the firm's file, or look for a day to found the firm on."""
        if self._firm.rescued_copy.exists():
            self._offer_rescue(tr("The firm's file was damaged, and has been set aside."))

        def look(firm: Firm) -> None:
            firm.check()
            if load_setup(firm) is None:
                self.earlier_day = latest_own_day(History(warn=self._document.notice.emit))

        self._writer.write(look)

    def offer_earlier_day(self) -> bool:
        """Whether the user took it as the firm."""
        if not (day := self.earlier_day):
            return False
        question = tr(
            "Start from your latest day, “{name}”? Its {contents}, costs "
            "and addresses will then be kept as your firm, for every new day. The vans will be "
            "allowed to reload.",
            name=day.name or tr("New day"),
            contents=contents(day),
        )
        if not messages.ask(self._window, question, tr("Use this day"), tr("Set up afresh")):
            self.earlier_day = None
            self.changed.emit()
            return False
        self.take_earlier_day()
        return True

    def take_earlier_day(self) -> None:
        if day := self.earlier_day:
            self.earlier_day = None
            self._writer.write(partial(save_as_firm, day=newly_founded(day)))

    def keep_whole_day(self) -> None:
        day, setup = self._document.state.day, self._writer.read(load_setup)
        question = tr(
            "Keep this day's {contents}, costs, rules and roads as the firm's?",
            contents=contents(day),
        )
        if setup is None or messages.ask(
            self._window,
            f"{question} " + tr("They replace its {contents}.", contents=contents(setup)),
            tr("Keep them"),
            tr("Cancel"),
        ):
            self._writer.write(
                partial(save_as_firm, day=day), tr("New days will start from this one.")
            )
            self._writer.begin()

    def open_latest_plan(self, date: datetime.date, then: Callable[[], object] = bool) -> None:
        def load(report: Report, cancel: threading.Event) -> Opened:
            day, plan = latest_plan(self._firm, History(warn=self._document.notice.emit), date)
            arcs = build_arcs(day, report=report, cancel=cancel)
            return Opened(DayState(day, plan, arcs, day), None)

        def show(opened: Opened) -> None:
            if self._files.may_discard():
                self._files.take(opened)
                then()

        run_job(self._window, tr("Opening the plan"), load, show)

    def back_up(self) -> None:
        if self._writer.read(load_setup) is None:
            messages.show_error(
                self._window, tr("There is no firm to back up yet. Plan a day first.")
            )
            return
        suggestion = Path.home() / f"firm {dates.today()}{backup.SUFFIX}"
        name, _ = QFileDialog.getSaveFileName(
            self._window, tr("Back up the firm"), str(suggestion), _backups()
        )
        if name:
            path = Path(name)

            def done(notes: list[str]) -> None:
                self._document.notice.emit(
                    "\n".join([tr("Backed up in {name}.", name=path.name), *notes])
                )

            run_job(
                self._window, tr("Backing up"), lambda *_: backup.back_up(self._firm, path), done
            )

    def restore(self) -> None:
        name, _ = QFileDialog.getOpenFileName(
            self._window,
            tr("Restore the firm"),
            str(Path.home()),
            f"{_backups()};;" + tr("All files (*)"),
        )
        question = tr("Replace the firm on this computer, with its address book, by the backup?")
        if name and (
            self._writer.read(load_setup) is None
            or messages.ask(self._window, question, tr("Replace it"), tr("Cancel"))
        ):
            work = partial(backup.restore, self._firm, Path(name))
            run_job(self._window, tr("Restoring"), lambda *_: work(), self._restored)

    def _restored(self, needs_map: bool) -> None:
        self.earlier_day = None
        self._writer.begin()
        self.changed.emit()
        self._document.notice.emit(tr("The firm is restored."))
        question = tr("The firm's map was prepared on another kind of computer. Get it again now?")
        if needs_map and messages.ask(self._window, question, tr("Get the map"), tr("Later")):
            self.map_wanted.emit()

    def _offer_rescue(self, news: str) -> None:
        copy = self._firm.rescued_copy
        if not copy.exists():
            messages.show_error(
                self._window, f"{news}\n\n" + tr("Restore a backup from the Firm menu.")
            )
            return
        saved = datetime.datetime.fromtimestamp(copy.stat().st_mtime)
        question = f"{news}\n\n" + tr(
            "Its last good copy is from {date}, {time:%H:%M}.",
            date=dates.in_words(saved.date()),
            time=saved,
        )
        answer = messages.choose(
            self._window,
            question,
            restore=tr("Restore it"),
            discard=tr("Discard it"),
            later=tr("Ask next time"),
        )
        if answer == "restore":
            self._writer.write(Firm.restore_rescued, tr("The firm is restored."))
            self._writer.begin()
        elif answer == "discard":
            remove_file(copy)


def _backups() -> str:
    return tr("Backups of a firm (*{suffix})", suffix=backup.SUFFIX)


def contents(day: Day) -> str:
    depots, vans, chargers = len(day.depots), len(day.vans), len(day.chargers)
    parts = (
        (depots, trn("{count:,} depot", "{count:,} depots", depots)),
        (vans, trn("{count:,} van", "{count:,} vans", vans)),
        (chargers, trn("{count:,} charger", "{count:,} chargers", chargers)),
    )
    return ", ".join(words for count, words in parts if count) or tr("settings")
