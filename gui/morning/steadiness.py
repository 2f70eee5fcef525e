"""The morning's control from the cheapest plan to the steadiest, with what that costs."""

import threading
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSlider, QVBoxLayout, QWidget

from gui.morning.firm_writer import FirmWriter
from gui.state.document import Document
from gui.state.jobs import run_job
from gui.widgets.formatting import money
from gui.widgets.messages import plain_label
from gui.widgets.theme import Note
from solver.analysis.steadiness import LEVELS, Trial, level_of, price_at, trials
from solver.firm import dates
from solver.firm.districts import DISTRICTS
from solver.firm.recorded import RecordedDays
from solver.firm.setup import keep_changes, load_setup
from solver.firm.store import Firm
from solver.firm.usual_drivers import Habits, with_usual_drivers
from solver.model import Day, Report, VoltplanError
from solver.model.words import tr, trn


def fill_in_drivers(document: Document, writer: FirmWriter) -> None:
    """For orders that are imported after the morning's question."""
    day = document.state.day
    if (filled := _filled_in(writer, day, None)) != day:
        document.edit_day(tr("Fill in the usual drivers"), filled)
        writer.agree_on_vans()


class Steadiness(QWidget):
    """`as_ticked` gives the day with the vans as they are ticked, or raises ValueError."""

    def __init__(self, day: Day, writer: FirmWriter, as_ticked: Callable[[], Day]) -> None:
        super().__init__()
        self._day, self._writer, self._as_ticked = day, writer, as_ticked
        self._trials: dict[int, Trial] = {}
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(len(LEVELS) - 1)
        self.slider.setPageStep(1)
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setValue(level_of(day))
        self.slider.setAccessibleName(tr("From the cheapest plan to the steadiest"))
        self.slider.setToolTip(
            tr("A steady plan keeps customers and streets with their usual drivers.")
        )
        self.cost_button = QPushButton(tr("What does it cost?"), autoDefault=False)
        self.note = Note()
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(plain_label(tr("Cheapest"), wrap=False))
        row.addWidget(self.slider, 1)
        row.addWidget(plain_label(tr("Steadiest: usual drivers"), wrap=False))
        row.addWidget(self.cost_button)
        column.setContentsMargins(8, 0, 8, 0)
        column.addLayout(row)
        column.addWidget(self.note)
        named = any(order.usual_driver for order in day.customers)
        if not (named or writer.read(_knows_drivers)):
            self.hide()
        self.cost_button.clicked.connect(self._try_levels)
        self.slider.valueChanged.connect(self._tell)

    def applied(self, day: Day) -> Day:
        """The day with its usual drivers and this steadiness, which the firm keeps."""
        day = _filled_in(self._writer, day, self._day)
        if self.slider.value() != level_of(self._day):
            price = price_at(self.slider.value(), day)
            day = day.replace(costs=day.costs.replace(unfamiliar=price))
            self._writer.write(partial(_keep_price, price=price))
        return day

    def _try_levels(self) -> None:
        try:
            day = _filled_in(self._writer, self._as_ticked(), self._day)
        except ValueError as error:
            self.note.say(str(error), "fault")
            return

        def work(report: Report, cancel: threading.Event) -> dict[int, Trial]:
            return {trial.level: trial for trial in trials(day, cancel)}

        def done(found: dict[int, Trial]) -> None:
            self._trials = found if len(found) == len(LEVELS) else {}
            self._tell()

        def failed(error: Exception) -> None:
            self.note.say(str(error) if isinstance(error, VoltplanError) else "", "fault")

        title = tr("Planning the day at each setting")
        self._trials = {}
        self.note.say(f"{title}…", "quiet")
        self.cost_button.setEnabled(False)
        run_job(self, title, work, done, failed).ended.connect(self._allow_again)

    def _allow_again(self) -> None:
        self.cost_button.setEnabled(True)

    def _tell(self) -> None:
        if not self._trials:
            self.note.say(self.note.text() * (not self.cost_button.isEnabled()))
            return
        trial, cheapest = self._trials[self.slider.value()], self._trials[0]
        more = max(trial.money - cheapest.money, 0.0)
        text = tr(
            "{share:.0%} of the known orders keep their driver, for {more} more than the "
            "cheapest plan ({part:.1%}).",
            share=trial.familiar,
            more=money(more, self._day.costs.currency),
            part=more / (cheapest.money or 1.0),
        )
        if trial.unserved:
            left = trn(
                "{count} order is not served.", "{count} orders are not served.", trial.unserved
            )
            text = f"{text} {left}"
        self.note.say(text, "quiet")


def _filled_in(writer: FirmWriter, day: Day, before: Day | None) -> Day:
    def fill(firm: Firm) -> Day:
        return with_usual_drivers(Habits(firm, day.date or dates.today()), day, before)

    return (writer.is_ours and writer.read(fill)) or day


def _knows_drivers(firm: Firm) -> bool:
    return bool(RecordedDays(firm.folder).dates() or firm.all(DISTRICTS))


def _keep_price(firm: Firm, price: float) -> None:
    if setup := load_setup(firm):
        keep_changes(firm, setup, setup.replace(costs=setup.costs.replace(unfamiliar=price)))
