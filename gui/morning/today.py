"""The top of the start page: today, and what the firm has waiting for it."""

import datetime
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.morning.firm_actions import contents
from gui.morning.routine import Morning
from gui.widgets.offer_strip import Offer, OfferStrip
from gui.widgets.theme import MAIN_BUTTON, Note, heading
from solver.firm import dates
from solver.firm.left_over import LAST_PLANNED, offered_on
from solver.firm.setup import load_setup
from solver.firm.standing import standing_on
from solver.firm.store import Firm
from solver.model.words import WEEKDAYS, tr, trn

_BUTTON_HEIGHT = 40
_DAYS_OF_A_WEEK = 7


class FirmSummary(NamedTuple):
    words: str = ""
    last_planned: datetime.date | None = None


def firm_summary(firm: Firm, date: datetime.date) -> FirmSummary:
    setup = load_setup(firm)
    if setup is None:
        return FirmSummary()
    parts = [trn("Your firm has {count} van.", "Your firm has {count} vans.", len(setup.vans))]
    if waiting := sum(each.taken_on is None for each in offered_on(firm, date)):
        parts.append(
            trn(
                "Waiting from earlier days: {count} order.",
                "Waiting from earlier days: {count} orders.",
                waiting,
            )
        )
    if standing := len(standing_on(firm, date)):
        parts.append(
            trn("Today has {count} standing order.", "Today has {count} standing orders.", standing)
        )
    planned = firm.get(LAST_PLANNED, "")
    return FirmSummary(" ".join(parts), planned.date if planned else None)


class Today(QWidget):
    """`review` asks how the open day went."""

    def __init__(
        self, morning: Morning, actions: list[QAction], review: Callable[[], object]
    ) -> None:
        super().__init__()
        self._morning, self._review = morning, review
        self._last_planned: datetime.date | None = None
        self.title, self.summary = heading(scale=1.6), Note()
        self.earlier = OfferStrip()
        self.earlier.declined.connect(lambda: setattr(morning.firm_actions, "earlier_day", None))
        self.buttons = [_button(action) for action in actions]
        self.buttons[0].setStyleSheet(MAIN_BUTTON)
        self.last_day = QPushButton()
        self.last_day.setMinimumHeight(_BUTTON_HEIGHT)
        self.last_day.clicked.connect(self._open_last_day)
        row = QHBoxLayout()
        for button in (self.buttons[0], self.last_day, *self.buttons[1:]):
            row.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for part in (self.title, self.summary, self.earlier):
            column.addWidget(part)
        column.addLayout(row)
        column.addWidget(
            Note(tr("Or drop an order sheet here, or paste rows from your spreadsheet."))
        )
        morning.firm_actions.changed.connect(self.refresh)

    def event(self, event: QEvent) -> bool:
        # A night may have passed, or another window changed the firm, since it was last in front.
        if event.type() in (QEvent.Type.Show, QEvent.Type.WindowActivate):
            self.refresh()
        return super().event(event)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        today, firm_actions = dates.today(), self._morning.firm_actions
        words, last = self._morning.writer.read(partial(firm_summary, date=today)) or FirmSummary()
        self.title.setText(tr("Today, {date}", date=dates.in_words(today)))
        self.summary.say(words)
        self._last_planned = last
        self.last_day.setVisible(last is not None)
        self.last_day.setText(_about(last, today) if last else "")
        if day := firm_actions.earlier_day:
            text = tr(
                "Your latest day was “{name}”. New days can start from its {contents}, "
                "with reloading allowed.",
                name=day.name[:60] or tr("New day"),
                contents=contents(day),
            )
            self.earlier.offer(Offer(text, tr("Use it as my firm"), firm_actions.take_earlier_day))
        else:
            self.earlier.offer()

    def _open_last_day(self) -> None:
        if date := self._last_planned:
            then = self._review if date < dates.today() else bool
            self._morning.firm_actions.open_latest_plan(date, then)


def _about(date: datetime.date, today: datetime.date) -> str:
    near = abs((today - date).days) < _DAYS_OF_A_WEEK
    name = tr(WEEKDAYS[date.weekday()]) if near else dates.in_words(date).partition(" ")[2]
    if date < today:
        return tr("How did {name} go?", name=name)
    return tr("Open today's plan") if date == today else tr("Open the plan for {name}", name=name)


def _button(action: QAction) -> QPushButton:
    button = QPushButton(action.text().replace("&", ""))
    button.setToolTip(action.toolTip())
    button.setMinimumHeight(_BUTTON_HEIGHT)
    button.clicked.connect(action.trigger)
    return button
