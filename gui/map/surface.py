"""A map with a backdrop, on which views put what they have to show."""

import json
import threading
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication, QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from gui.map.bridge import Bridge
from gui.map.latest_worker import LatestWorker
from gui.widgets.formatting import in_miles
from solver.exports.maps.features import Box, Streets, map_resource
from solver.exports.maps.scene import backdrop_json, join_object, words_json
from solver.model.words import shown_words, tr

if TYPE_CHECKING:
    from gui.map.browser import Browser

_MOST_RESTARTS = 3


class MapSurface(QWidget):
    """The page is built once, after the widget is first shown. Changes go over the bridge."""

    ready = Signal()
    failed = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.bridge = Bridge(self)
        self.browser: Browser | None = None
        self._page = ""
        self._started = self._loaded = self._closed = False
        self._restarts = 0
        self._shown: dict[str, str] = {}  # the latest JSON of each part
        self._unsent: dict[str, str] = {}
        self._sent = self._drawn = 0
        self._view: tuple[Box, float] | None = None
        self._streets: Streets | None = None
        self._plane = False
        self._workers: list[LatestWorker] = []

        self._placeholder = QLabel(tr("Loading the map…"), alignment=Qt.AlignmentFlag.AlignCenter)
        self._placeholder.setTextFormat(Qt.TextFormat.PlainText)
        self._placeholder.setWordWrap(True)
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self._layout.addWidget(self._placeholder, 1)
        self.setMinimumSize(200, 150)

        self._page_worker, self._backdrop_worker = self.add_worker(), self.add_worker()
        self._page_worker.done.connect(self._show_page)
        self._backdrop_worker.done.connect(self.send)
        self.bridge.page_loaded.connect(self._on_loaded)
        self.bridge.update_drawn.connect(self._on_drawn)
        self.bridge.view_changed.connect(self._on_view)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.shut_down)

    def is_idle(self) -> bool:
        """Whether all that was asked for has been drawn, or never will be."""
        if self._closed:
            return True
        sending = self._unsent or self._drawn != self._sent
        return self._loaded and not sending and not any(worker.busy for worker in self._workers)

    def shut_down(self) -> None:
        """End the background work for good."""
        self._closed = True
        for worker in self._workers:
            worker.abandon()
        for worker in self._workers:
            worker.shut_down()

    def add_worker(self, rest: float = 0.0) -> LatestWorker:
        worker = LatestWorker(self, rest=rest)
        worker.failed.connect(self.failed)
        self._workers.append(worker)
        return worker

    def send(self, parts: dict[str, str]) -> None:
        """Show parts, each as JSON. While the page is busy, newer ones replace older ones."""
        changed = {key: part for key, part in parts.items() if self._shown.get(key) != part}
        self._shown |= changed
        self.forget("fit")
        if "fit" in parts:  # the later wish about the view wins
            self.forget("look")
            self._unsent.pop("look", None)
        self._unsent |= changed
        self._flush()

    def forget(self, key: str) -> None:
        """Have a part sent the next time even if it is the same as before."""
        self._shown.pop(key, None)

    def fit(self) -> None:
        self.send({"fit": "true"})

    def set_backdrop(self, streets: Streets | None, *, plane: bool = False) -> None:
        """A plane, such as a benchmark's, has no backdrop."""
        if (streets, plane) != (self._streets, self._plane):
            self._streets, self._plane = streets, plane
            self._request_backdrop()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self._started:
            self._started = True
            self._page_worker.request(_build_page)
            QTimer.singleShot(60, self, self._add_browser)  # once the window has been painted

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._send_theme()

    def _add_browser(self) -> None:
        if self._closed:
            return
        try:
            from gui.map.browser import Browser  # Chromium is slow to load
        except ImportError as error:
            self._give_up(tr("its browser engine could not be loaded ({error})", error=error))
            return
        self.browser = Browser(self, self.bridge)
        self.browser.renderProcessTerminated.connect(self._restart)
        self._placeholder.hide()
        self._layout.addWidget(self.browser, 1)
        self.setFocusProxy(self.browser)
        self._show_page(self._page)

    def _show_page(self, page: str) -> None:
        self._page = page
        if self.browser and page and not self._closed:
            self.browser.show_page(page)

    def _restart(self) -> None:
        self._loaded = False
        self._restarts += 1
        if self._restarts > _MOST_RESTARTS:
            self._give_up(tr("its browser engine keeps stopping"))
        else:
            QTimer.singleShot(100, self, lambda: self._show_page(self._page))

    def _give_up(self, cause: str) -> None:
        self.shut_down()
        if self.browser:
            self.browser.hide()
        self._placeholder.setText(
            tr("The map cannot be shown: {cause}. Everything else works.", cause=cause)
        )
        self._placeholder.show()

    def _on_loaded(self) -> None:
        self._send_theme()
        self.send({"words": words_json(shown_words()), "miles": json.dumps(in_miles())})
        self._loaded, self._drawn = True, self._sent
        self._unsent = {**self._shown, "fit": "true"}
        self._flush()
        self.ready.emit()

    def _send_theme(self) -> None:
        self.send({"dark": json.dumps(self.palette().window().color().lightness() < 128)})

    def _flush(self) -> None:
        if self._loaded and self._unsent and self._drawn == self._sent:
            self._sent += 1
            update, self._unsent = join_object(self._unsent), {}
            self.bridge.updated.emit(self._sent, update)

    def _on_drawn(self, serial: int) -> None:
        self._drawn = serial
        self._flush()

    def _on_view(self, box: Box, zoom: float) -> None:
        if (box, zoom) != self._view:
            self._view = box, zoom
            self._request_backdrop()

    def _request_backdrop(self) -> None:
        view, streets = self._view, self._streets
        if self._plane:
            self._backdrop_worker.abandon()
            self.send({"backdrops": "[]"})
        elif view:
            self._backdrop_worker.request(
                lambda _: {"backdrops": f"[{backdrop_json(*view, streets)}]"}
            )


def _build_page(_: threading.Event) -> str:
    from solver.exports.maps.page import map_page  # folium is slow to import

    return map_page(map_resource("lasso.js"), map_resource("window.js"))
