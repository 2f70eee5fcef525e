"""The map of the open day."""

import json
import threading
from contextlib import suppress
from dataclasses import asdict
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QMenu

from gui.map.banner import TileBanner
from gui.map.surface import MapSurface
from gui.map.tiles import CREDIT, Tiles
from gui.state.document import Document, Selection
from solver.arcs.directions import directions_for
from solver.exports.handover import Handover
from solver.exports.maps.features import Streets
from solver.exports.maps.scene import places_json, plan_json
from solver.model import Day, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import tr
from solver.regions import region_for
from solver.regions.day_region import region_edition
from solver.storage.settings import Settings, load_settings, save_settings

# Drawing streamed plans takes at most a fifth of one core from the search.
_REST_PER_SECOND_OF_WORK = 4.0
_DELAY_PER_ORDER = 0.0002  # seconds


class MapView(MapSurface):
    """Shows the document and its selection. Edits are asked for by signal, not made."""

    stop_menu_requested = Signal(str, QPoint)  # a customer's id, and a global position
    add_stop_requested = Signal(float, float)
    stop_moved = Signal(str, float, float)
    place_moved = Signal(str, str, float, float)  # "depot" or "charger", its id, and where to

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._region_edition: tuple[str, int] | None = None
        self._fit_next = True
        self._scene_worker = self.add_worker(_REST_PER_SECOND_OF_WORK)
        self._scene_worker.done.connect(self._show_scene)
        self._region_worker = self.add_worker()
        self._region_worker.done.connect(self._show_streets)
        self.failed.connect(document.notice)

        self.banner = TileBanner()
        self.banner.answered.connect(self._choose_tiles)
        self._layout.insertWidget(0, self.banner)
        self._tiles = Tiles(self)
        self._tiles.arrived.connect(self.bridge.tile_ready)
        self._tiles.failed.connect(document.notice)
        self.bridge.tile_wanted.connect(self._tiles.fetch)
        self.bridge.tile_dropped.connect(self._tiles.drop)

        self.bridge.picked.connect(self._select)
        self.bridge.several_picked.connect(document.select_orders)
        self.bridge.place_moved.connect(self._move)
        # A menu that runs its own event loop must not do so inside a call from the page.
        self.bridge.menu_wanted.connect(self._open_menu, Qt.ConnectionType.QueuedConnection)
        document.opened.connect(self._on_opened)
        document.day_changed.connect(self._on_day_changed)
        document.plan_changed.connect(self._request_scene)
        document.selection_changed.connect(self._send_selection)
        self._day = document.state.day
        self.send({"editable": "true"})
        self._on_day_changed()
        self._send_selection()

    def follow_settings(self) -> None:
        """Turn online tiles, and the offer of them, on or off as the settings now say."""
        settings, day = _settings(), self._day
        on_earth = bool(day.points) and day.benchmark is None
        online = on_earth and settings.online_tiles
        asked = settings.tiles_offered or settings.online_tiles
        self.banner.setVisible(on_earth and not asked and not day.arcs.region)
        self._tiles.use(settings.tile_url if online else "")
        self.send({"tiles": json.dumps(CREDIT if online else "")})

    def _on_opened(self) -> None:
        self._fit_next = True
        self._scene_worker.abandon()
        self._request_scene()

    def _on_day_changed(self) -> None:
        before, self._day = self._day, self._document.state.day
        day = self._day
        # Many new stops at once are an import. One is an edit, which should not move the map.
        new = {stop.id for stop in day.customers} - {stop.id for stop in before.customers}
        if len(new) > 1 or not before.points:
            self._on_opened()
        if (edition := region_edition(day)) != self._region_edition:
            self._region_edition = edition
            self._region_worker.abandon()
            self._show_streets(None)
            if day.arcs.region:
                self._region_worker.request(partial(_streets_for, day))
        self._show_streets(self._streets)
        self.follow_settings()
        self._request_scene()

    def _show_streets(self, streets: Streets | None) -> None:
        self.set_backdrop(streets, plane=self._day.benchmark is not None)

    def _request_scene(self) -> None:
        state = self._document.state
        # A large scene would take turns at the GIL with the list and charts that are being drawn.
        delay = min(len(state.day.customers) * _DELAY_PER_ORDER, 0.3)
        self._scene_worker.request(partial(_scene, state), delay=delay)

    def _show_scene(self, parts: dict[str, str]) -> None:
        self.send(parts | ({"fit": "true"} if self._fit_next else {}))
        self._fit_next = False

    def _send_selection(self) -> None:
        self.send({"selection": json.dumps(asdict(self._document.selection))})

    def _select(self, van: str, kind: str, id_: str) -> None:
        self._document.select(Selection(van or None, kind or None, id_ or None))

    def _move(self, kind: str, id_: str, lat: float, lon: float) -> None:
        if kind == "customer":
            self.stop_moved.emit(id_, lat, lon)
        else:
            self.place_moved.emit(kind, id_, lat, lon)

    def _open_menu(self, stop: str, lat: float, lon: float, point: QPoint) -> None:
        where = (self.browser or self).mapToGlobal(point)
        if stop:
            self.stop_menu_requested.emit(stop, where)
            return
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(tr("Show the whole day"), self.fit)
        if self._day.benchmark is None:
            menu.addAction(tr("Add a stop here"), lambda: self.add_stop_requested.emit(lat, lon))
            menu.addSeparator()
            online = menu.addAction(tr("Detailed map from the internet"))
            online.setCheckable(True)
            online.setChecked(_settings().online_tiles)
            online.toggled.connect(self._choose_tiles)
        menu.popup(where)

    def _choose_tiles(self, wanted: bool) -> None:
        try:
            save_settings(load_settings().replace(online_tiles=wanted, tiles_offered=True))
        except (VoltplanError, OSError) as error:
            self._document.notice.emit(str(error))
        self.follow_settings()


def _settings() -> Settings:
    try:
        return load_settings()
    except VoltplanError:  # from a newer version, which the window reports
        return Settings(tiles_offered=True)


def _streets_for(day: Day, cancel: threading.Event) -> Streets | None:
    return region_for(day, cancel=cancel)


def _scene(state: DayState, cancel: threading.Event) -> dict[str, str]:
    """The places as they are now, under the plan as it was made."""
    now = planned = Handover(state.day)
    if state.plan:
        day, directions = state.planned_day or state.day, None
        with suppress(VoltplanError):  # without its roads, a plan is shown in straight lines
            directions = directions_for(day, state.plan, cancel=cancel)
        now, planned = (
            Handover(state.day, state.plan),
            Handover(day, state.plan, directions, cancel=cancel),
        )
    return {"places": places_json(now), "plan": plan_json(planned, stale=state.stale)}
