"""The yard, described once: its posts, the most that they may draw together, and the tariff."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from gui.widgets.forms.fold import scrolling
from gui.widgets.messages import plain_label
from gui.widgets.theme import Note, heading
from solver.importing.tables.times import read_windows
from solver.model import Charger, Day, Depot, VoltplanError, Window
from solver.model.clock import DAY
from solver.model.edits import changed, remove_rows
from solver.model.night import posts_of
from solver.model.words import tr
from solver.model.yard import Band

_USUAL_KW = 11.0
_MOST_POSTS = 500


class YardDialog(QDialog):
    """`keep` is given the day with the yard as it was described."""

    def __init__(
        self, parent: QWidget, day: Day, depot: Depot, keep: Callable[[Day], object]
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("The yard of {depot}", depot=depot.label))
        self._day, self._depot, self._keep = day, depot, keep
        self._vans = sum(vehicle.count for vehicle in day.vehicles if vehicle.electric)
        self.posts: list[tuple[QSpinBox, QDoubleSpinBox]] = []
        self.bands: list[tuple[QLineEdit, QDoubleSpinBox]] = []
        self._post_grid, self._band_grid = QGridLayout(), QGridLayout()
        self.supply = QDoubleSpinBox(suffix=" kW", maximum=100_000, decimals=1)
        self.supply.setSpecialValueText(tr("No limit"))
        self.supply.setValue(depot.grid_kw or 0.0)
        self.supply.setAccessibleName(tr("The most that the posts may draw together"))
        self.shares = QCheckBox(tr("The posts share power: they can be throttled and paused"))
        self.shares.setChecked(depot.shares_power)
        self.fault = Note(tone="fault")
        self._lay_out()
        for kw, stalls in (self._stalls() or {_USUAL_KW: self._vans}).items():
            self.add_posts(stalls, kw)
        for band in depot.tariff:
            self.add_band(str(band.window), band.price)
        for _ in range(2 - len(depot.tariff)):
            self.add_band()
        self.resize(max(520, self.shares.sizeHint().width() + 100), 520)

    def add_posts(self, stalls: int = 1, kw: float = _USUAL_KW) -> None:
        number = QSpinBox(maximum=max(_MOST_POSTS, stalls), value=stalls)
        power = QDoubleSpinBox(
            suffix=" kW", minimum=0.5, maximum=max(1000, kw), decimals=1, value=kw
        )
        self.posts.append((number, power))
        _add_row(self._post_grid, {tr("How many"): number, tr("Power of each"): power})

    def add_band(self, hours: str = "", price: float | None = None) -> None:
        costs = self._day.costs
        window = QLineEdit(hours, placeholderText=tr("such as 22:00-06:00"))
        per_kwh = QDoubleSpinBox(minimum=-1e6, maximum=1e6, decimals=3, singleStep=0.01)
        per_kwh.setSuffix(f" {costs.currency}/kWh")
        per_kwh.setValue(costs.energy.rate if price is None else price)
        self.bands.append((window, per_kwh))
        _add_row(self._band_grid, {tr("Hours"): window, tr("Price"): per_kwh})

    def accept(self) -> None:
        try:
            self._keep(self._described())
        except (ValueError, VoltplanError) as error:
            self.fault.say(str(error))
        else:
            super().accept()

    def _stalls(self) -> dict[float, int]:
        """By power."""
        stalls = Counter[float]()
        for post in posts_of(self._day, self._depot):
            stalls[round(post.power_kw, 1)] += post.stalls or self._vans
        return stalls

    def _described(self) -> Day:
        bands = [
            Band(window=window, price=price.value())
            for hours, price in self.bands
            for window in read_windows(hours.text().strip())
        ]
        # A band for the whole day marks the yard as described, even if nothing else is known.
        flat = Band(window=Window(start=0, end=DAY), price=self._day.costs.energy.rate)
        depot = self._depot.replace(
            grid_kw=self.supply.value() or None,
            shares_power=self.shares.isChecked(),
            tariff=bands or [flat],
        )
        day, had, wanted = self._day, self._stalls(), Counter[float]()
        for number, power in self.posts:
            wanted[power.value()] += number.value()
        posts = posts_of(day, self._depot)
        gone = [p.id for p in posts if wanted[round(p.power_kw, 1)] != had[round(p.power_kw, 1)]]
        day = remove_rows(day, "chargers", gone) if gone else day
        new = [kw for kw, stalls in wanted.items() if stalls != had.get(kw) for _ in range(stalls)]
        return changed(
            day,
            depots=[depot if each.id == depot.id else each for each in day.depots],
            chargers=(*day.chargers, *_numbered(day, depot, new)),
        )

    def _lay_out(self) -> None:
        more_posts = QPushButton(tr("Add posts of another power"), autoDefault=False)
        more_posts.clicked.connect(lambda: self.add_posts())
        more_bands = QPushButton(tr("Add hours"), autoDefault=False)
        more_bands.clicked.connect(lambda: self.add_band())
        rate, currency = self._day.costs.energy.rate, self._day.costs.currency
        page, left = QWidget(), Qt.AlignmentFlag.AlignLeft
        column = QVBoxLayout(page)
        column.addWidget(heading(tr("Posts")))
        column.addLayout(self._post_grid)
        column.addWidget(more_posts, 0, left)
        column.addWidget(heading(self.supply.accessibleName()))
        column.addWidget(self.supply, 0, left)
        column.addWidget(self.shares)
        column.addWidget(heading(tr("Tariff")))
        column.addLayout(self._band_grid)
        column.addWidget(more_bands, 0, left)
        other = tr("Other hours cost {price:g} {currency}/kWh.", price=rate, currency=currency)
        column.addWidget(Note(other))
        column.addStretch()
        buttons = QDialogButtonBox()
        self.save_button = buttons.addButton(tr("Save"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        whole = QVBoxLayout(self)
        for part in (scrolling(page), self.fault, buttons):
            whole.addWidget(part)


def _add_row(grid: QGridLayout, fields: dict[str, QWidget]) -> None:
    row = grid.rowCount()
    before = grid.itemAtPosition(row - 1, len(fields) - 1) if row > 1 else None
    previous = before and before.widget()
    for column, (title, field) in enumerate(fields.items()):
        if row == 1:
            grid.addWidget(plain_label(title, wrap=False), 0, column)
            grid.setColumnStretch(column, 1)
        field.setAccessibleName(f"{title} {row}")
        grid.addWidget(field, row, column)
        if previous:
            QWidget.setTabOrder(previous, field)
        previous = field


def _numbered(day: Day, depot: Depot, powers: Sequence[float]) -> list[Charger]:
    """Each post has a name of its own, so that the plug sheet can send a van to it."""
    taken = {charger.id for charger in day.chargers}
    numbers = (number for number in count(1) if f"post-{number}" not in taken)
    place = {"lat": depot.lat, "lon": depot.lon, "stalls": 1}
    return [
        Charger.model_validate(
            place | {"id": f"post-{n}", "name": tr("Post {number}", number=n), "power_kw": kw}
        )
        for kw, n in zip(powers, numbers, strict=False)
    ]
