"""What will be downloaded, shown before anything is."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QVBoxLayout, QWidget

from gui.widgets.messages import menu_text, plain_label
from gui.widgets.theme import Note, heading
from solver.model.words import tr
from solver.regions.download import size_in_words
from solver.regions.getting import MapOrder


class DownloadList(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._order: MapOrder | None = None
        self.ticks: dict[str, QCheckBox] = {}
        self._title, self._several, self._heights = heading("", 1.2), Note(), Note()
        self._title.setWordWrap(True)
        self._rows = QVBoxLayout()
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (
            self._title,
            plain_label(
                tr(
                    "It gives real driving times, finds your addresses and guides the drivers. It "
                    "is fetched once; "
                    "after that you need no network."
                )
            ),
            self._several,
        ):
            column.addWidget(widget)
        column.addLayout(self._rows)
        column.addWidget(self._heights)
        column.addWidget(Note(tr("Maps © OpenStreetMap contributors, from Geofabrik.")))

    def show_order(self, name: str, order: MapOrder) -> None:
        self._order = order
        self._title.setText(tr("The map round {name}", name=name))
        for tick in self.ticks.values():
            tick.hide()
            tick.deleteLater()
        self.ticks = {}
        for extract, remote in order.extracts.items():
            size = size_in_words(remote.size) if remote.size else tr("size not known")
            tick = self.ticks[extract] = QCheckBox(menu_text(f"{extract} ({size})"))
            tick.setChecked(True)
            tick.toggled.connect(self.changed)
            self._rows.addWidget(tick)
        self._several.say(
            tr("Your circle reaches into several maps. Untick those where your vans never drive.")
            if len(order.extracts) > 1
            else ""
        )
        if order.tiles:
            total = sum(tile.size for tile in order.tiles)
            size = size_in_words(total) if total else tr("size not known")
            self._heights.say(
                tr("The heights of the hills come with it ({size}).", size=size), "quiet"
            )
        else:
            self._heights.say(order.note, "warning")

    @property
    def order(self) -> MapOrder | None:
        """With the extracts that are ticked; None if that leaves nothing to make a map of."""
        names = [name for name, tick in self.ticks.items() if tick.isChecked()]
        order = self._order and self._order.only(names)
        return order if order and (order.extracts or order.files) else None

    @property
    def action(self) -> str:
        order = self.order
        if not order or not all(remote.size for remote in order.extracts.values()):
            return tr("Download")
        size = sum(remote.bytes_left for remote in order.remotes)
        return tr("Download {size}", size=size_in_words(size)) if size else tr("Prepare the map")
