"""One line for each van: what was planned, and boxes for what was driven."""

import re
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QScrollArea, QVBoxLayout, QWidget

from gui.widgets.formatting import distance, in_miles
from gui.widgets.messages import plain_label
from gui.widgets.theme import Note, heading
from solver.analysis.replan.taken_out import taken_out_line
from solver.firm.learning.evenings import Answer
from solver.importing.tables.times import read_clock
from solver.model import Day, InputError, Plan, Route
from solver.model.clock import DAY, MINUTE, format_clock
from solver.model.words import tr

_BOX_CHARACTERS = 8
_KM_IN_A_MILE = 1.609344


def _number(text: str, most: float) -> float:
    figure = re.fullmatch(r"(\d+(?:[.,]\d*)?) ?(?:km|mi|kwh|%)?", text.lower())
    if not figure or (value := float(figure[1].replace(",", "."))) > most:
        raise ValueError(tr("{text!r} is not a number from 0 to {most:,g}", text=text, most=most))
    return value


class Question(NamedTuple):
    key: str  # in `Answer`
    title: str
    read: Callable[[str], float]
    show: Callable[[float], str]
    planned: Callable[[Route], float | None]
    change: Callable[[float], str]


def questions() -> tuple[Question, ...]:
    unit = _KM_IN_A_MILE if in_miles() else 1.0
    return (
        Question(
            "km",
            tr("Driven, miles") if in_miles() else tr("Driven, km"),
            lambda text: _number(text, 5000) * unit,
            lambda km: f"{round(km / unit, 1):g}",
            lambda route: round(route.km / unit) * unit,
            lambda km: "+" * (round(km / unit) >= 0) + distance(km),
        ),
        Question(
            "home",
            tr("Home at"),
            read_clock,
            lambda clock: format_clock(clock % DAY),
            lambda route: route.end,
            lambda seconds: tr("{:+z.0f} min", ((seconds + DAY / 2) % DAY - DAY / 2) / MINUTE),
        ),
        Question(
            "soc",
            tr("Charge left, %"),
            lambda text: _number(text, 100) / 100,
            lambda soc: f"{100 * soc:z.0f}",
            lambda route: route.stops[-1].soc_departure,
            lambda soc: tr("{:+z.0f} points", 100 * soc),
        ),
        Question(
            "bought_kwh",
            tr("Charged on the way, kWh"),
            lambda text: _number(text, 2000),
            lambda kwh: f"{round(kwh, 1):g}",
            lambda route: (
                None
                if route.stops[-1].soc_arrival is None
                else sum(s.charged for s in route.stops[1:])
            ),
            lambda kwh: f"{kwh:+z.1f} kWh",
        ),
    )


class AnswerBox(QLineEdit):
    """Its remark gives the plan's figure, and how far the answer is from it."""

    def __init__(self, van: str, question: Question, planned: float) -> None:
        super().__init__()
        self._question, self._planned = question, planned
        self.remark = Note(wrap=False)
        self.setAccessibleName(f"{van}: {question.title}")
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * _BOX_CHARACTERS))
        self.textChanged.connect(self._compare)
        self._compare()

    def value(self) -> float | None:
        text = self.text().strip()
        try:
            return self._question.read(text) if text else None
        except ValueError as error:
            raise InputError(str(error), place=self.accessibleName()) from None

    def _compare(self) -> None:
        planned = tr("planned {figure}", figure=self._question.show(self._planned))
        try:
            value = self.value()
        except InputError:
            self.remark.say(planned, "fault")
            return
        change = "" if value is None else f", {self._question.change(value - self._planned)}"
        self.remark.say(planned + change, "quiet")


class AnswerForm(QScrollArea):
    edited = Signal()

    def __init__(self, day: Day, plan: Plan, earlier: Iterable[Answer]) -> None:
        super().__init__(widgetResizable=True)
        self.boxes: dict[str, dict[str, AnswerBox]] = {}
        page, grid, asked = QWidget(), QGridLayout(), questions()
        grid.setVerticalSpacing(3)
        known = {answer.van: answer for answer in earlier}
        drivers = {van: vehicle.driver for van, vehicle in day.vans.items()}
        for number, question in enumerate(asked):
            title = heading(question.title)
            title.setWordWrap(True)
            grid.addWidget(title, 0, 1 + 2 * number, 1, 2)
            grid.setColumnStretch(2 + 2 * number, 1)
        for route in plan.routes:
            row, out = grid.rowCount(), taken_out_line(day, plan, route.vehicle)
            if out:
                grid.addWidget(Note(out, "warning"), row + 1, 1, 1, -1)
            who = " · ".join(filter(None, (drivers.get(route.vehicle), route.vehicle)))
            grid.addWidget(plain_label(who, wrap=False), row, 0)
            boxes = self.boxes[route.vehicle] = {}
            for number, question in enumerate(asked):
                if (planned := question.planned(route)) is None or (out and question.key == "home"):
                    continue
                box = boxes[question.key] = AnswerBox(route.vehicle, question, planned)
                if (value := getattr(known.get(route.vehicle), question.key, None)) is not None:
                    box.setText(question.show(value))
                box.textChanged.connect(self.edited)
                grid.addWidget(box, row, 1 + 2 * number)
                grid.addWidget(box.remark, row, 2 + 2 * number)
        column = QVBoxLayout(page)
        column.addLayout(grid)
        column.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setWidget(page)

    def come_before(self, widget: QWidget) -> None:
        """For the Tab key, which otherwise takes widgets in the order in which they were made."""
        boxes = [box for own in self.boxes.values() for box in own.values()]
        for first, second in pairwise([widget.previousInFocusChain() or self, *boxes, widget]):
            QWidget.setTabOrder(first, second)

    def answers(self) -> list[Answer]:
        """Those of the vans about which anything is known."""
        values = {van: {k: b.value() for k, b in own.items()} for van, own in self.boxes.items()}
        return [
            Answer(van=van, **own)
            for van, own in values.items()
            if any(value is not None for value in own.values())
        ]
