"""Turning a typed address into a position."""

import re
from collections.abc import Callable

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QVBoxLayout, QWidget

from gui.state.document import Document
from gui.state.jobs import run_job
from gui.widgets.theme import Note
from solver.model.words import tr
from solver.regions.addresses.search import Match, locate

_COORDINATES = re.compile(r"(-?\d{1,2}\.\d+)[,;\s]+(-?\d{1,3}\.\d+)")


class AddressFinder(QWidget):
    """Takes an address, the name of one of the day's places, or coordinates from a web map."""

    def __init__(self, document: Document, found: Callable[[float, float], None]) -> None:
        super().__init__()
        self._document, self._found = document, found
        self.line = QLineEdit(placeholderText=tr("Address, order name or 55.70, 13.19"))
        self.line.setAccessibleName(tr("Position to find"))
        self.button = QPushButton(tr("Find"), autoDefault=False)
        self.note = Note()
        self._asked = ""
        row = QHBoxLayout()
        row.addWidget(self.line)
        row.addWidget(self.button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.note)
        self.button.clicked.connect(self._find)
        self.line.returnPressed.connect(self._find)

    def reset(self, text: str) -> None:
        self._asked = ""
        self.line.setText(text)
        self.note.say("")

    def _find(self) -> None:
        text = self._asked = self.line.text().strip()
        day = self._document.state.day
        places = (*day.depots, *day.customers, *day.chargers)
        if not text:
            self.note.say(tr("Type where it is first."), "warning")
        elif match := _COORDINATES.fullmatch(text):
            self._take(float(match[1]), float(match[2]), tr("these coordinates"))
        elif place := next((p for p in places if p.label.casefold() == text.casefold()), None):
            self._take(place.lat, place.lon, place.label)
        else:
            self.note.say(tr("Looking…"), "quiet")
            run_job(
                self,
                tr("Finding the address"),
                lambda report, cancel: locate(day, [text], report=report, cancel=cancel)[0],
                lambda match: self._take_match(text, match),
                lambda error: self.note.say(str(error), "fault"),
            )

    def _take_match(self, text: str, match: Match | None) -> None:
        if text != self._asked:
            return  # the form has moved on to another row
        if match is None:
            advice = (
                tr("Check the spelling, or place it on the map.")
                if self._document.state.day.arcs.region
                else tr(
                    "Address search needs a map (Day > Change the map). Coordinates always work."
                )
            )
            self.note.say(f"{tr('Not found.')} {advice}", "warning")
        else:
            self._take(match.lat, match.lon, match.label)
            if match.doubt:
                self.note.say(
                    tr(
                        "Placed at {label}. Check it: {doubt}", label=match.label, doubt=match.doubt
                    ),
                    "warning",
                )

    def _take(self, lat: float, lon: float, label: str) -> None:
        if abs(lat) > 90 or abs(lon) > 180:
            self.note.say(tr("These coordinates are not on Earth."), "fault")
            return
        self._found(lat, lon)
        self.note.say(tr("Placed at {label}.", label=label), "good")
