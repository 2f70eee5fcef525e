"""The import's map, on which any row can be placed by a click."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.map import PointsPreview
from gui.widgets.theme import Note
from solver.importing.tables.outcome import Reading
from solver.model import Day
from solver.model.day import MAX_STOPS
from solver.model.words import tr

_DECIMALS = 6  # a tenth of a metre


class PlacingMap(QWidget):
    placed = Signal(int, float, float)  # a stop, as `Reading` knows it, and where
    stop_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._flagged: set[int] = set()
        self._stops: list[int] = []  # of the points shown
        self._stop: int | None = None
        self._has_trips = False
        self._region: str | None = None
        self.preview = PointsPreview()
        self.preview.clicked.connect(self._on_click)
        self.preview.point_clicked.connect(self._on_point)
        self.hint = Note()
        self.place_button = QPushButton(tr("&Move it"), autoDefault=False)
        self.place_button.setCheckable(True)
        self.place_button.setToolTip(tr("Then click the map where this row belongs."))
        self.place_button.toggled.connect(self._show_hint)
        below = QHBoxLayout()
        below.addWidget(self.hint, 1)
        below.addWidget(self.place_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.preview, 1)
        column.addLayout(below)
        self._show_hint()

    def show_reading(
        self, reading: Reading[Any], flagged: set[int], day: Day, *, fit: bool
    ) -> None:
        """Every stop with a position; the `flagged` ones are crossed."""
        if day.arcs.region != self._region:
            self._region = day.arcs.region
            self.preview.show_region_of(day)
        self._has_trips = reading.table.kind.key == "trips"
        if self._has_trips:
            labels = {at: reading.written[stop][1] for stop, at in reading.positions.items()}
        else:
            labels = {(place.lat, place.lon): place.label for place in reading.places}
        shown = {s: at for s, at in reading.positions.items() if s in flagged or at in labels}
        self._flagged, self._stops = flagged, list(shown)[:MAX_STOPS]
        points = [
            (*shown[s], tr("Row {row}", row=abs(s)), False)
            if s in flagged
            else (*shown[s], labels[shown[s]], True)
            for s in self._stops
        ]
        self.preview.show_points(points, fit=fit)
        self._show_hint()

    def select(self, stop: int | None) -> None:
        self._stop = stop
        self.place_button.setChecked(False)
        self.preview.select_point(self._stops.index(stop) if stop in self._stops else None)
        self._show_hint()

    @property
    def _is_lost(self) -> bool:
        """Whether the selected row has no position, so that a click can mean nothing else."""
        return self._stop in self._flagged and self._stop not in self._stops

    @property
    def _is_waiting(self) -> bool:
        return self._is_lost or self.place_button.isChecked()

    def _show_hint(self) -> None:
        stop, is_shown = self._stop or 0, self._stop in self._stops
        name = self._name_of(stop)
        if self._is_waiting:
            self.hint.say(tr("Click the map where {place} belongs.", place=name), "warning")
        elif is_shown:
            self.hint.say(tr("The ring is at {place}.", place=name), "quiet")
        else:
            self.hint.say(tr("Select a row to see it on the map, or to place it."), "quiet")
        self.place_button.setText(tr("&Move it") if is_shown else tr("&Place it"))
        self.place_button.setEnabled(self._stop is not None and not self._is_lost)
        self.preview.set_crosshair(self._is_waiting)

    def _name_of(self, stop: int) -> str:
        row = abs(stop)
        if self._has_trips:
            return (
                tr("the start of row {row}", row=row)
                if stop < 0
                else tr("the end of row {row}", row=row)
            )
        return tr("the pickup of row {row}", row=row) if stop < 0 else tr("row {row}", row=row)

    def _on_click(self, lat: float, lon: float) -> None:
        if self._stop is not None and self._is_waiting:
            self.place_button.setChecked(False)
            self.placed.emit(self._stop, round(lat, _DECIMALS), round(lon, _DECIMALS))

    def _on_point(self, index: int) -> None:
        if not self._is_waiting and index < len(self._stops):
            self.stop_clicked.emit(self._stops[index])
