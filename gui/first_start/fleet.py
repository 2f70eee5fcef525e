"""The firm's vans and its depot."""

from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from gui.editing.addresses import AddressFinder
from gui.editing.tables import catalogue_figures
from gui.map import PointsPreview
from gui.state.document import Document
from gui.widgets.forms import ModelForm
from gui.widgets.forms.editors import SteadyCombo
from gui.widgets.messages import plain_label
from gui.widgets.theme import Note, heading
from solver.model import Day, Vehicle
from solver.model.directions import LatLon
from solver.model.edits import free_id
from solver.model.words import tr
from solver.storage.van_catalogue import van_catalogue

Point = tuple[float, float, str, bool]  # as the map takes it

_ORDERS_PER_VAN = 15  # only for the first guess at the number of vans
_MOST_VANS_GUESSED = 500


class VanLine(QWidget):
    """One kind of van."""

    def __init__(self, van: Vehicle) -> None:
        super().__init__()
        self.model = SteadyCombo()
        self.model.addItems(list(van_catalogue()))
        self.model.setMaxVisibleItems(20)
        self.model.setAccessibleName(tr("Model"))
        self.model.setSizeAdjustPolicy(
            SteadyCombo.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.remove = QPushButton(tr("Remove"), autoDefault=False)
        self.form = ModelForm(Vehicle, only=["count", "shift"], hints=False)
        self.form.set_value(van)
        self.form.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        row, column = QHBoxLayout(), QVBoxLayout(self)
        row.addWidget(self.model, 1)
        row.addWidget(self.remove)
        column.setContentsMargins(0, 0, 0, 6)
        column.addLayout(row)
        column.addWidget(self.form)

    def value(self) -> Vehicle:
        van: Vehicle = self.form.value()
        return van.replace(**catalogue_figures(self.model.currentText()))


class VansForm(QWidget):
    def __init__(self, day: Day, orders: int) -> None:
        super().__init__()
        self.lines: list[VanLine] = []
        self._lines = QVBoxLayout()
        self.add_button = QPushButton(tr("&Add another kind of van"), autoDefault=False)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 12, 0, 0)
        column.addWidget(heading(tr("Which vans do you have?"), 1.2))
        column.addLayout(self._lines)
        column.addWidget(self.add_button, 0, Qt.AlignmentFlag.AlignLeft)
        column.addWidget(Note(tr("Not listed? Take the nearest, and correct it under Vans.")))
        count = min(orders // _ORDERS_PER_VAN + 2, _MOST_VANS_GUESSED)
        figures = catalogue_figures(next(iter(van_catalogue())))
        self._add(Vehicle(id=free_id(day, "van"), count=count, **figures))
        self.add_button.clicked.connect(self._add_like_last)

    @property
    def form(self) -> ModelForm:
        return self.lines[0].form

    def is_valid(self) -> bool:
        checked = [line.form.is_valid() for line in self.lines]  # each shows its own faults
        return all(checked)

    def values(self) -> list[Vehicle]:
        """The vans of several kinds are numbered through, so each gets a row."""
        kinds = [line.value() for line in self.lines]
        if len(kinds) == 1:
            return kinds
        vans = (kind for kind in kinds for _ in range(kind.count))
        return [van.replace(id=f"{van.id}-{n}", count=1) for n, van in enumerate(vans, 1)]

    def _add_like_last(self) -> None:
        before = self.lines[-1].form.editors["shift"].focusProxy()
        line = self._add(self.lines[-1].form.value().replace(count=1))
        boxes = [editor.focusProxy() for editor in line.form.editors.values()]
        for one, other in pairwise(filter(None, (before, line.model, line.remove, *boxes))):
            self.setTabOrder(one, other)
        line.model.setFocus()

    def _add(self, van: Vehicle) -> VanLine:
        line = VanLine(van)
        line.remove.clicked.connect(lambda: self._remove(line))
        self.lines.append(line)
        self._lines.addWidget(line)
        self._offer_removal()
        return line

    def _remove(self, line: VanLine) -> None:
        self.lines.remove(line)
        line.hide()
        line.deleteLater()
        self._offer_removal()

    def _offer_removal(self) -> None:
        for line in self.lines:
            line.remove.setVisible(len(self.lines) > 1)


class DepotForm(QWidget):
    """`draft` holds the day with the region that it is about to get, for the address search."""

    changed = Signal()

    def __init__(self, draft: Document, preview: PointsPreview) -> None:
        super().__init__()
        self.position: LatLon | None = None
        self.address = ""
        self.others: list[Point] = []
        self._map = preview
        self.advice = plain_label()
        self.finder = AddressFinder(draft, self.place)
        self.finder.line.setPlaceholderText(tr("Street, number and town"))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (heading(tr("Where is the depot?"), 1.2), self.advice, self.finder):
            column.addWidget(widget)
        preview.clicked.connect(self._take_click)
        self.finder.line.textChanged.connect(self.changed)

    def begin(self, *, can_search: bool) -> None:
        by_address = tr("Type its address and press Enter, or click the place on the map.")
        self.advice.setText(by_address if can_search else tr("Click the place on the map."))
        self._map.set_crosshair(True)
        self.finder.line.setFocus()

    def place(self, lat: float, lon: float, *, fit: bool = True) -> None:
        self.position = lat, lon
        typed = self.finder.line.text().strip()
        self.address = typed if any(map(str.isalpha, typed)) else ""  # and not coordinates
        self._map.show_points([(lat, lon, tr("Depot"), True), *self.others], fit=fit)
        self._map.select_point(0)
        self.changed.emit()

    def _take_click(self, lat: float, lon: float) -> None:
        if self.isVisible():
            # An address that was typed stays: the click moves it to the yard's gate.
            self.finder.reset(self.finder.line.text())
            self.place(round(lat, 6), round(lon, 6), fit=False)
            self.finder.note.say(tr("Placed. Click again to move it."), "good")
