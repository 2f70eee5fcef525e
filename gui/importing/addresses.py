"""What is offered when rows have only an address, and there is no map, or too small a one."""

from collections.abc import Iterable, Sequence
from urllib.parse import urlsplit

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from gui.first_start import guided_start
from gui.first_start.opening import change_map, within_reach
from gui.state.document import Document
from gui.widgets import messages
from gui.widgets.theme import MAIN_BUTTON
from solver.importing.orders.lookup import Found
from solver.model.directions import LatLon
from solver.model.words import tr, trn
from solver.storage.settings import load_settings, save_settings


class MapOffer(QWidget):
    search_wanted = Signal()  # a map that is added changes the day, and needs no signal

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._addresses: Sequence[str] = ()
        self._beyond: list[LatLon] = []
        self.text = messages.plain_label()
        self.map_button = QPushButton(autoDefault=False)
        self.map_button.setStyleSheet(MAIN_BUTTON)
        self.map_button.clicked.connect(self._get_map)
        self.online_button = QPushButton(tr("Search &online…"), autoDefault=False)
        self.online_button.clicked.connect(self._search_online)
        self.again_button = QPushButton(tr("Tr&y again"), autoDefault=False)
        self.again_button.clicked.connect(self.search_wanted)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.text, 1)
        for button in (self.again_button, self.online_button, self.map_button):
            row.addWidget(button)
        self.hide()

    def offer(
        self, addresses: Sequence[str], *, has_failed: bool, matches: Iterable[Found | None] = ()
    ) -> None:
        """`addresses` have not been looked up, and `matches` are those of the rows still open."""
        day, count = self._document.state.day, len(addresses)
        outside = [match.outside for match in matches if match and match.outside]
        self._addresses = addresses
        near = {at for at in set(outside) if within_reach(day, at)}
        self._beyond = [] if addresses else [at for at in outside if at in near]
        if self._beyond:
            text = trn(
                "{count} address lies outside your map. A wider map would find it.",
                "{count} addresses lie outside your map. A wider map would find them.",
                len(self._beyond),
            )
        elif has_failed:
            text = trn(
                "The search for the addresses of {count} row did not finish.",
                "The search for the addresses of {count} rows did not finish.",
                count,
            )
        else:
            text = trn(
                "To find the addresses of {count} row, Voltplan needs the map of your area. "
                "You get it once, and it stays on this computer.",
                "To find the addresses of {count} rows, Voltplan needs the map of your area. "
                "You get it once, and it stays on this computer.",
                count,
            )
        self.text.setText(text)
        self.map_button.setText(tr("Widen &the map…") if self._beyond else tr("&Get the map…"))
        self.again_button.setVisible(has_failed)
        self.online_button.setVisible(not (has_failed or self._beyond))
        self.setVisible(bool(addresses or self._beyond))

    def _get_map(self) -> None:
        if not self._beyond:
            guided_start(self.window(), self._document, self._addresses)
        elif dialog := change_map(self.window(), self._document, self._beyond):
            # A map that is widened where it lies leaves the day as it was.
            dialog.accepted.connect(self.search_wanted)

    def _search_online(self) -> None:
        settings = load_settings()
        question = tr(
            "Addresses will be sent to Photon at {host}, now and in later imports.",
            host=urlsplit(settings.photon_url).hostname,
        )
        if messages.ask(self, question, tr("Search online"), tr("Cancel")):
            save_settings(settings.replace(photon=True))
            self.search_wanted.emit()
