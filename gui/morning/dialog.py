"""The morning's one question: which vans go, how cold it is, and which waiting orders come."""

import datetime
from functools import partial

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDateEdit,
    QDialog,
    QDoubleSpinBox,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from gui.morning.firm_writer import FirmWriter
from gui.morning.steadiness import Steadiness
from gui.morning.van_lines import VanRow, titles
from gui.morning.waiting_list import WaitingList
from gui.state.document import Document
from gui.widgets.formatting import date_pattern
from gui.widgets.forms.fold import scrolling
from gui.widgets.messages import plain_label
from gui.widgets.theme import MAIN_BUTTON, Note, heading
from solver.arcs.weather import temperature_of
from solver.firm import dates, left_over, morning
from solver.firm.new_day import dated
from solver.firm.nights import with_prices
from solver.firm.setup import DRIVERS
from solver.importing.tables.table import listed
from solver.model import Day
from solver.model.night import awaits_night
from solver.model.words import tr, trn

_WIDTH, _SCROLL_BAR = 640, 24
_TALLEST_LIST = 320  # with the rest of the dialog, this fits a screen 768 high


class MorningDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, writer: FirmWriter) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Vans and drivers"))
        self._document, self._writer = document, writer
        self.wants_plan = False
        day = document.state.day
        self._title = heading(scale=1.4)
        self._count = Note(wrap=False)
        self.date = QDateEdit(QDate(*(day.date or dates.today()).timetuple()[:3]))
        self.date.setCalendarPopup(True)
        self.date.setDisplayFormat(date_pattern())
        self.date.setAccessibleName(tr("Date"))
        self.temperature = QDoubleSpinBox(suffix=" °C", minimum=-50, maximum=55, decimals=0)
        self.temperature.setAccessibleName(tr("Outside temperature"))
        self._weather_note = Note(wrap=False)
        self._suggested: float | None = None
        lines = writer.read(partial(morning.van_lines, day=day, date=self._date)) or []
        drivers = writer.read(lambda firm: firm.all(DRIVERS)) or {}
        self.rows = [VanRow(line, drivers, self._date > dates.today()) for line in lines]
        self.share_evenly = QCheckBox(tr("Share the work evenly"))
        self.share_evenly.setToolTip(tr("Every van goes out, and the days are about equally long."))
        self.share_evenly.setChecked(day.rules.share_evenly)
        self.waiting = WaitingList()
        self.steadiness = Steadiness(day, writer, self._as_ticked)
        self.unplaced = Note(_unplaced_in(day), "warning")
        self.fault = Note(tone="fault")
        self.look_button = QPushButton(tr("Look at the day first"), autoDefault=False)
        self.plan_button = QPushButton(tr("Plan the day"), default=True)
        self.plan_button.setStyleSheet(MAIN_BUTTON)
        self._lay_out()
        self.look_button.clicked.connect(self.accept)
        self.plan_button.clicked.connect(partial(self._finish, plan=True))
        self.waiting.ticked.connect(self._count_orders)
        self.waiting.forgotten.connect(self._forget)
        self.date.dateChanged.connect(self._follow_date)
        self.date.dateChanged.connect(self._follow_night)
        self._follow_date()
        self.plan_button.setFocus()

    def accept(self) -> None:
        self._finish(plan=False)

    @property
    def _date(self) -> datetime.date:
        chosen = self.date.date()
        return datetime.date(chosen.year(), chosen.month(), chosen.day())

    def _finish(self, *, plan: bool) -> None:
        before = self._document.state.day
        try:
            lines = [row.line() for row in self.rows]
            day = self.steadiness.applied(self._as_ticked())
        except ValueError as error:
            self.fault.say(str(error))
            return
        if awaits_night(day) and self._date > dates.today():
            day = self._writer.read(partial(with_prices, day=day)) or day
        if day != before:
            self._document.edit_day(tr("Set the vans and drivers"), day)
        self._writer.write(partial(morning.remember, day=day, lines=lines))
        self.wants_plan = plan
        super().accept()

    def _as_ticked(self) -> Day:
        day = self._with_weather(dated(self._document.state.day, self._date))
        day = morning.with_vans(day, [row.line() for row in self.rows])
        day = morning.with_offers(day, self.waiting.taken)
        return day.replace(rules=day.rules.replace(share_evenly=self.share_evenly.isChecked()))

    def _with_weather(self, day: Day) -> Day:
        typed, (own, typical) = self.temperature.value(), temperature_of(day)
        if typed == round(own) and not typical:
            return day
        return day.replace(arcs=day.arcs.replace(temperature_c=typed))

    def _follow_date(self) -> None:
        date = self._date
        day = dated(self._document.state.day, date)
        self._title.setText(dates.in_words(date))
        if self._suggested in (None, self.temperature.value()):  # what the user typed stays
            celsius, typical = temperature_of(day)
            self._suggested = round(celsius)
            self._weather_note.say(tr("Typical for the season. Correct it if need be.") * typical)
            self.temperature.setValue(self._suggested)
        offers = self._writer.read(partial(morning.offers, day=day, date=date))
        self.waiting.show_offers(offers or [])

    def _follow_night(self) -> None:
        day, date = self._document.state.day, self._date
        lines = self._writer.read(partial(morning.van_lines, day=day, date=date)) or []
        for row, line in zip(self.rows, lines, strict=False):
            if row.has_other_night(line):
                row.show_night(line, date > dates.today())

    def _forget(self, waiting: left_over.LeftOver) -> None:
        self._writer.write(partial(left_over.drop, dropped=[waiting]))

    def _count_orders(self) -> None:
        orders = len(self._document.state.day.customers) + len(self.waiting.taken)
        words = trn("{count} order", "{count} orders", orders) if orders else tr("No orders yet")
        if self._date < dates.today():
            self._count.say(tr("{orders}. This date has passed.", orders=words), "warning")
        else:
            self._count.say(words, "quiet")
        self.plan_button.setEnabled(orders > 0)

    def _van_grid(self) -> QWidget:
        vans = QWidget()
        grid = QGridLayout(vans)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        for column, title in enumerate(titles()):
            grid.addWidget(heading(title), 0, column)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(2, 3)
        for row in self.rows:
            row.add_to(grid)
        area = scrolling(vans)
        if page := area.widget():
            area.setMinimumWidth(page.sizeHint().width() + _SCROLL_BAR)
            area.setFixedHeight(min(page.sizeHint().height(), _TALLEST_LIST))
        return area

    def _lay_out(self) -> None:
        top, weather, foot = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        top.addWidget(self._title)
        top.addSpacing(8)
        top.addWidget(self._count, 1)
        top.addWidget(self.date)
        weather.addWidget(plain_label(tr("Outside temperature"), wrap=False))
        weather.addWidget(self.temperature)
        weather.addWidget(self._weather_note)
        weather.addStretch()
        foot.addWidget(self.share_evenly)
        foot.addStretch()
        foot.addWidget(self.look_button)
        foot.addWidget(self.plan_button)
        for row in (top, weather, foot):
            row.setContentsMargins(8, 4, 8, 4)
        for note in (self.unplaced, self.fault):
            note.setContentsMargins(8, 0, 8, 0)
        column = QVBoxLayout(self)
        column.addStrut(_WIDTH)
        column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)
        column.addLayout(top)
        for part in (self.unplaced, self._van_grid(), self.waiting):
            column.addWidget(part)
        column.addLayout(weather)
        column.addWidget(self.steadiness)
        column.addWidget(self.fault)
        column.addLayout(foot)


def _unplaced_in(day: Day) -> str:
    places = [f"“{place}”" for place in day.unplaced]
    return (
        tr("Not in the plan, since they were not found: {}.", listed(places, 4)) if places else ""
    )
