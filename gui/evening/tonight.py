"""The evening's lower half: tonight's charging, planned anew whenever an answer changes."""

import datetime
import threading
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import (
    QFileDialog,
    QHBoxLayout,
    QInputDialog,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from gui.evening.night_view import NightView
from gui.evening.yard_dialog import YardDialog
from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.widgets.theme import Note, heading
from solver.firm import dates, nights
from solver.firm.learning.evenings import Answer, date_of
from solver.firm.nights import Tonight
from solver.firm.setup import is_the_firms, keep_changes, load_setup
from solver.firm.store import Firm
from solver.model import Day, Plan, Report, VoltplanError
from solver.model.clock import HOUR, MINUTE
from solver.model.day_state import DayState
from solver.model.night import is_parked
from solver.model.words import tr
from solver.night.prices import SeveralPrices, load_prices
from solver.night.report import night_report

NO_PLAN = Plan(cost=0, feasible=True, routes=())
_PAUSE_MS = 400  # after the last key

Work = Callable[[], Tonight | None]


def lies_ahead(state: DayState) -> bool:
    """Whether the night to show is the one before this day, planned together with its rounds."""
    day = state.planned_day or state.day
    return any(map(is_parked, day.vehicles)) and (day.date is None or day.date > dates.today())


class TonightPanel(QWidget):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._answers = document, list[Answer]()
        self._job: Job | None = None
        self.tonight: Tonight | None = None
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._plan)
        self.title, self.note, self.view = heading(tr("Tonight"), 1.2), Note(), NightView()
        self.yard_button = QPushButton(tr("Describe the yard…"))
        self.yard_button.clicked.connect(self.describe_yard)
        self.prices_button = QPushButton(tr("Import prices…"))
        self.prices_button.setToolTip(tr("A table of hourly or quarter-hourly prices of power"))
        self.prices_button.clicked.connect(self._ask_for_prices)
        top, column = QHBoxLayout(), QVBoxLayout(self)
        top.addWidget(self.title)
        top.addSpacing(8)
        top.addWidget(self.note, 100)
        top.addStretch(1)
        top.addWidget(self.prices_button)
        top.addWidget(self.yard_button)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.view, 1)
        column.setAlignment(top, Qt.AlignmentFlag.AlignTop)
        self._show(None)

    def follow(self, answers: Sequence[Answer], *, at_once: bool = False) -> None:
        self._answers = list(answers)
        self._pause.start()
        if at_once:
            self._plan()

    def settling(self) -> Work:
        """For a worker: plan the night on the present answers, and keep it for the morning."""
        self._drop()
        work, firm, day = self._work(), Firm(), self._document.settled.day

        def settle() -> Tonight | None:
            tonight = work()
            is_to_come = tonight and tonight.day.date and tonight.day.date >= dates.today()
            if tonight and is_to_come and not _is_over(day) and is_the_firms(day, load_setup(firm)):
                nights.keep_night(firm, tonight.day, tonight.plan)
            return tonight

        return settle

    def show_night(self, tonight: Tonight | None) -> None:
        self._job = None
        self._show(tonight)
        state = self._document.settled
        if tonight and lies_ahead(state):
            self.note.say(tr("Planned together with this day's rounds."), "quiet")
        elif tonight and _is_over(state.day):
            self.note.say(tr("This night has passed."), "warning")
        elif tonight:
            self.note.say(tr("From the charge typed above, or else the plan's."), "quiet")
        elif lies_ahead(state):
            self.note.say(tr("Plan the day, and its night is planned with it."), "quiet")
        else:
            hint = tr("Describe your posts and tariff once, and Voltplan says who plugs in where.")
            self.note.say(hint, "quiet")

    def describe_yard(self) -> YardDialog | None:
        firm, state = Firm(), self._document.settled
        try:
            is_ours = is_the_firms(state.day, load_setup(firm))
            day = (
                nights.tomorrow_of(firm, state.day)
                if is_ours and not lies_ahead(state)
                else state.day
            )
        except VoltplanError as error:
            self._fail(error)
            return None
        names = [depot.label for depot in day.depots]
        name = self._choose(tr("Which depot's yard?"), names)
        if name is None:
            return None

        def keep(described: Day) -> None:
            if is_ours:
                keep_changes(firm, day, described)
            if day is state.day:
                self._document.edit_day(tr("Describe the yard"), described)
            self._plan()

        dialog = YardDialog(self, day, day.depots[names.index(name)], keep)
        dialog.open()
        return dialog

    def import_prices(self, path: Path, column: str = "") -> None:
        firm, notes = Firm(), list[str]()
        morning = self.tonight.day.date if self.tonight else None

        def work(report: Report, cancel: threading.Event) -> None:
            prices = load_prices(path, column, notes.append)
            if not (morning and nights.keep_prices(firm, prices, morning)):
                raise VoltplanError(tr("{file} has no prices for this night.", file=path.name))

        def done(_: None) -> None:
            for note in notes:
                self._document.notice.emit(note)
            if lies_ahead(state := self._document.settled):
                self._document.edit_day(tr("Import prices"), nights.with_prices(firm, state.day))
            self._plan()

        def failed(error: Exception) -> None:
            if not isinstance(error, SeveralPrices):
                self._fail(error)
            elif chosen := self._choose(tr("Which prices are yours?"), error.columns):
                self.import_prices(path, chosen)

        run_job(self, tr("Reading the prices"), work, done, failed)

    def _ask_for_prices(self) -> None:
        kinds = tr(
            "Tables ({suffixes});;All files (*)", suffixes="*.csv *.txt *.xlsx *.xls *.ods *.json"
        )
        name, _ = QFileDialog.getOpenFileName(self, tr("Choose a table of prices"), "", kinds)
        if name:
            self.import_prices(Path(name))

    def _choose(self, question: str, names: list[str]) -> str | None:
        if len(names) <= 1:
            return next(iter(names), None)
        name, agreed = QInputDialog.getItem(self, "Voltplan", question, names, editable=False)
        return name if agreed else None

    def _work(self) -> Work:
        return partial(_tonight, Firm(), self._document.settled, self._answers)

    def _plan(self) -> None:
        self._drop()
        work = self._work()
        self._job = run_job(
            self, tr("Planning the night"), lambda *_: work(), self.show_night, self._fail
        )

    def _drop(self) -> None:
        self._pause.stop()
        if self._job:
            self._job.abandon()
            self._job = None

    def _fail(self, error: Exception) -> None:
        self.note.say(str(error), "fault")

    def _show(self, tonight: Tonight | None) -> None:
        self.tonight = tonight
        if tonight:
            self.view.show_night(tonight)
        self.view.setVisible(bool(tonight))
        self.prices_button.setVisible(bool(tonight and tonight.day.date))
        self.yard_button.setText(tr("The yard…") if tonight else tr("Describe the yard…"))
        self.changed.emit()


def _tonight(firm: Firm, state: DayState, answers: Sequence[Answer]) -> Tonight | None:
    day = state.planned_day or state.day
    if lies_ahead(state):
        return Tonight(day, state.plan, night_report(day, state.plan)) if state.plan else None
    if not (day.depots and day.vehicles) or day.benchmark:
        return None
    tomorrow = nights.tomorrow_of(firm, state.day)
    if not nights.has_yard(tomorrow):
        return None
    now = datetime.datetime.now()
    clock = now.hour * HOUR + now.minute * MINUTE if now.date() == date_of(day) else 0.0
    return nights.plan_tonight(firm, tomorrow, day, state.plan or NO_PLAN, answers, clock)


def _is_over(day: Day) -> bool:
    """The evening's questions are often answered next morning, when no sheet can help."""
    return date_of(day) < dates.today()
