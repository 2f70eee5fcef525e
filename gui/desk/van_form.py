"""What one driver reports. Whatever is left empty is taken from the plan."""

import re
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QCompleter,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QWidget,
)

from gui.widgets.plan_labels import amounts, name_of
from gui.widgets.theme import Note, heading
from solver.analysis.replan import Reported
from solver.model import Day, InputError, Route
from solver.model.clock import DAY, format_clock, parse_clock
from solver.model.words import tr

_DEGREES = r"(-?\d+(?:[.,]\d+)?)"
# A bare comma parts the two only between decimal points: "55,7" is one number.
_POSITION = re.compile(rf"{_DEGREES}(?:\s*;\s*|,?\s+|,(?=-?\d+\.)){_DEGREES}")
CHECKED, UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class VanForm(QWidget):
    edited = Signal()

    def __init__(self, day: Day, van: str, route: Route | None) -> None:
        super().__init__()
        self._van = van
        places = (*day.chargers, *day.customers, *day.depots)
        self._places = {name: place for place in places for name in (place.id, place.label)}
        self._orders = [s for s in route.stops if s.kind == "customer"] if route else []
        self.out = QCheckBox(tr("Take this van out for the rest of the day"))
        self.last_done = QComboBox()
        self.last_done.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.last_done.addItem(tr("As planned"))
        self.last_done.addItem(tr("None yet"), route.stops[0].id if route else None)
        self.place, self.charge, self.free_at = QLineEdit(), QLineEdit(), QLineEdit()
        self.place.setPlaceholderText(tr("A place of the day, or latitude, longitude"))
        self.place.setCompleter(self._place_names([place.label for place in places]))
        self.free_at.setPlaceholderText(tr("If it is held up, such as 11:30"))
        self.charge.setEnabled(day.vans[van].electric)
        self.own_load = QCheckBox(tr("Other than planned"))
        self.on_board = QListWidget()
        demands = {customer.id: amounts(customer.demand) for customer in day.customers}
        for stop in self._orders:
            self.last_done.addItem(f"{name_of(stop)} ({format_clock(stop.start)})", stop.id)
            text = ", ".join(filter(None, (name_of(stop), demands.get(stop.id))))
            QListWidgetItem(text, self.on_board).setCheckState(UNCHECKED)
        self._planned_load: set[str] = set()
        self._lay_out(on_the_road=route is not None)

        self.own_load.toggled.connect(self._show_load)
        for line in (self.place, self.charge, self.free_at):
            line.textChanged.connect(self._announce)
        for signal in (self.out.toggled, self.own_load.toggled, self.last_done.currentIndexChanged):
            signal.connect(self._announce)

    def show_planned(self, soc: float | None, on_board: set[str]) -> None:
        self.charge.setPlaceholderText("" if soc is None else tr("{:z.0%}, as planned", soc))
        self._planned_load = on_board
        self._show_load()

    def has_report(self) -> bool:
        typed = any(line.text().strip() for line in (self.place, self.charge, self.free_at))
        return typed or self.own_load.isChecked() or self.last_done.currentIndex() > 0

    def reported(self, at: float) -> Reported:
        lat, lon = self._read(self.place, self._position) or (None, None)
        free_at = self._read(self.free_at, parse_clock)
        if free_at is not None and free_at < at - DAY / 2:  # a night shift, past midnight
            free_at += DAY
        ticked = [
            stop.id
            for row, stop in enumerate(self._orders)
            if self.on_board.item(row).checkState() == CHECKED
        ]
        return Reported(
            vehicle=self._van,
            lat=lat,
            lon=lon,
            soc=self._read(self.charge, _share),
            time=free_at,
            last_done=self.last_done.currentData(),
            on_board=tuple(ticked) if self.own_load.isChecked() else None,
        )

    def _lay_out(self, on_the_road: bool) -> None:
        form = QFormLayout(self)
        form.setContentsMargins(8, 0, 0, 0)
        form.addRow(heading(self._van))
        form.addRow(self.out)
        if not on_the_road:
            form.addRow(Note(tr("This van is at its depot, and may be sent out.")))
            return
        form.addRow(Note(tr("Fill in only what the driver reports to be different.")))
        form.addRow(tr("Last stop done"), self.last_done)
        form.addRow(tr("Is now at"), self.place)
        form.addRow(tr("Charge now, %"), self.charge)
        form.addRow(tr("Can drive on at"), self.free_at)
        form.addRow(tr("On board"), self.own_load)
        form.addRow("", self.on_board)

    def _place_names(self, names: list[str]) -> QCompleter:
        completer = QCompleter(sorted(set(names)), self)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        return completer

    def _show_load(self) -> None:
        self.on_board.setEnabled(self.own_load.isChecked())
        if not self.own_load.isChecked():
            for row, stop in enumerate(self._orders):
                state = CHECKED if stop.id in self._planned_load else UNCHECKED
                self.on_board.item(row).setCheckState(state)

    def _read(self, line: QLineEdit, read: Callable[[str], Any]) -> Any:
        text = line.text().strip()
        try:
            return read(text) if text else None
        except ValueError as error:
            raise InputError(str(error), place=tr("The report of {}", self._van)) from error

    def _position(self, text: str) -> tuple[float, float]:
        for name, place in self._places.items():
            if name.casefold() == text.casefold():
                return place.lat, place.lon
        if match := _POSITION.fullmatch(text):
            lat, lon = (float(part.replace(",", ".")) for part in match.groups())
            if abs(lat) <= 90 and abs(lon) <= 180:
                return lat, lon
        raise ValueError(
            tr("{!r} is neither a place of the day nor a position such as 55.7, 13.2", text)
        )

    def _announce(self) -> None:
        self.edited.emit()


def _share(text: str) -> float:
    match = re.fullmatch(r"(\d+(?:[.,]\d+)?)\s*%?", text)
    if match and (percent := float(match[1].replace(",", "."))) <= 100:
        return percent / 100
    raise ValueError(tr("{!r} is not a charge from 0 to 100%", text))
