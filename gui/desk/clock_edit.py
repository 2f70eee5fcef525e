"""The time at which something has happened."""

from datetime import datetime

from PySide6.QtCore import Qt, QTime, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QLineEdit

from solver.firm import dates
from solver.model import Day, InputError, Plan
from solver.model.clock import DAY, HOUR, MINUTE, format_clock, parse_clock
from solver.model.words import tr

_STEPS = {Qt.Key.Key_Up: 5 * MINUTE, Qt.Key.Key_Down: -5 * MINUTE}
_QUARTER = 15 * MINUTE


class ClockEdit(QLineEdit):
    """Typing replaces the whole time. Qt's own field would take only the part under the cursor."""

    timeChanged = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(maxLength=8, placeholderText="10:30")
        self.setAccessibleName(name)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("00:00 pm") + 16)
        self.textChanged.connect(lambda: self.timeChanged.emit() if self.is_valid() else None)

    def setTime(self, time: QTime) -> None:
        self.setText(time.toString("HH:mm"))

    def show_seconds(self, seconds: float) -> None:
        self.setText(format_clock(seconds % DAY))

    def seconds(self) -> float:
        text = self.text().strip()
        try:
            seconds = parse_clock(
                f"{text[:-2]}:{text[-2:]}" if text[2:].isdigit() and text.isdigit() else text
            )
        except ValueError:
            seconds = DAY
        if seconds >= DAY:
            raise InputError(tr("“{text}” is not a time such as 10:30.", text=text))
        return seconds

    def is_valid(self) -> bool:
        try:
            self.seconds()
        except InputError:
            return False
        return True

    def during(self, plan: Plan) -> float:
        """The time, on the next day if a night shift is nearer to it there."""
        seconds, (first, last) = self.seconds(), _span(plan)
        return seconds + DAY if last > DAY and seconds + DAY - last < first - seconds else seconds

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS and self.is_valid():
            self.show_seconds(self.seconds() + _STEPS[Qt.Key(event.key())])
        else:
            super().keyPressEvent(event)


def likely_time(day: Day, plan: Plan, *, early: bool = False) -> float:
    """The clock's time on the day itself. On another, mid-plan, or with `early` its beginning."""
    (first, last), clock = _span(plan), datetime.now()
    now = clock.hour * HOUR + clock.minute * MINUTE
    during = [time for time in (now, now + DAY) if first <= time <= last]
    if day.date == dates.today():
        during += [now] * (now < first)
    elif day.date:
        during = []
    guess = first // MINUTE * MINUTE if early else round((first + last) / 2 / _QUARTER) * _QUARTER
    return max([next(iter(during), guess), *(event.at for event in day.events)])


def _span(plan: Plan) -> tuple[float, float]:
    first = min(route.stops[0].departure for route in plan.routes)
    return first, max(route.end for route in plan.routes)
