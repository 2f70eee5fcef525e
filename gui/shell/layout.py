"""The map with the panels that each step puts round it. They fold, and keep their sizes."""

from contextlib import suppress
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QSplitter, QStackedWidget, QToolButton, QWidget

from gui.map import MapView
from gui.shell.steps import Step
from solver.model import VoltplanError
from solver.model.words import tr
from solver.storage.settings import load_settings, save_settings

Arrow = Qt.ArrowType

# For each step, the panel at each side of the map. The settings keep sizes under these names.
_ARRANGEMENTS = {
    Step.ORDERS: {"left": "orders"},
    Step.PLAN: {"left": "forms", "below": "curves", "right": "crew"},
    Step.UNDER_WAY: {"right": "events"},
}
_USUAL_SIZES = {"orders": 640, "forms": -400, "curves": 180, "crew": 400, "events": 430}
_LEAST_MAP = 200
_MOST_OF_A_SMALL_WINDOW = {"left": 0.5, "below": 0.33, "right": 0.45}  # until the user sizes it
_TAB_THICKNESS, _TAB_LENGTH = 15, 44
_UNDER_MAP_BUTTONS = 150
_SCALE, _CREDITS = 120, 340  # what lies in the map's lower corners
_SAVE_AFTER_MS = 500


@dataclass
class _Side:
    widget: QWidget
    splitter: QSplitter  # which it shares with the map's side
    outwards: Qt.ArrowType
    inwards: Qt.ArrowType
    action: QAction
    tab: QToolButton


class DeskLayout(QSplitter):
    """A panel that shows itself, as one that a command leads to does, is thereby unfolded."""

    def __init__(self, tables: QWidget, map_: MapView, charts: QWidget, routes: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._map, self._routes = map_, routes
        self._sizes = _USUAL_SIZES | _saved_sizes()  # negative for what is folded away
        self._panels = _ARRANGEMENTS[Step.PLAN]
        self._placing = False
        self._saving = QTimer(self, singleShot=True, interval=_SAVE_AFTER_MS)
        self._saving.timeout.connect(self.save)
        self._right = QStackedWidget()
        self._right.addWidget(routes)
        upper = _fill(QSplitter(Qt.Orientation.Horizontal), tables, map_, grows=1)
        left = _fill(QSplitter(Qt.Orientation.Vertical), upper, charts, grows=0)
        _fill(self, left, self._right, grows=0)
        self._sides: dict[str, _Side] = {}
        self._add("right", tr("&Drivers"), "F8", self._right, self)
        self._add("below", tr("&Charts"), "F7", charts, left)
        self._add("left", tr("&Lists and forms"), "F6", tables, upper)
        self.folds = {name: self._sides[name].action for name in ("left", "below", "right")}
        self.whole_map = QAction(tr("&Map in the whole window"), self, checkable=True)
        # A Mac keeps F11 for showing its desktop.
        self.whole_map.setShortcuts([QKeySequence("F11"), QKeySequence("Ctrl+Shift+M")])
        self.whole_map.triggered.connect(self._give_window_to_map)
        self.reset = QAction(tr("&Reset the layout"), self)
        self.reset.triggered.connect(self._reset)
        map_.bridge.whole_window_wanted.connect(self.whole_map.trigger)
        map_.installEventFilter(self)
        self._place()

    def arrange_for(self, step: Step, beside_map: QWidget | None = None) -> None:
        self._panels = _ARRANGEMENTS[step]
        self._right.addWidget(right := beside_map or self._routes)
        self._right.setCurrentWidget(right)
        for name in ("orders", "crew", "events"):  # a step is never entered without its subject
            self._sizes[name] = abs(self._sizes[name])
        self._sizes["forms"] = -abs(self._sizes["forms"])
        self.whole_map.setChecked(False)
        self._place()

    def save(self) -> None:
        self._saving.stop()
        if self._sizes != _USUAL_SIZES | _saved_sizes():
            with suppress(VoltplanError, OSError):  # a layout is not worth an error message
                save_settings(load_settings().replace(panel_sizes=self._sizes))

    def fit_panels(self) -> None:
        QTimer.singleShot(0, self, self._apply_sizes)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if watched is self._map:
            if kind in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
                self._place_tabs()
        elif kind in (QEvent.Type.ShowToParent, QEvent.Type.HideToParent) and not self._placing:
            self._note_folds()
        return False

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        if event.type() in (QEvent.Type.Show, QEvent.Type.Resize):
            self.fit_panels()
        elif event.type() == QEvent.Type.Hide and self._saving.isActive():
            self.save()
        return handled

    def _add(self, side: str, title: str, key: str, widget: QWidget, splitter: QSplitter) -> None:
        action = QAction(title, self, checkable=True)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda shown: widget.setVisible(shown))
        tab = QToolButton(self._map)
        tab.setObjectName(side)
        tab.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        tab.setToolTip(tr("{panel}: fold or unfold ({key})", panel=action.iconText(), key=key))
        tab.setAccessibleName(tab.toolTip())
        tab.clicked.connect(action.trigger)
        outwards, inwards = {
            "left": (Arrow.LeftArrow, Arrow.RightArrow),
            "below": (Arrow.DownArrow, Arrow.UpArrow),
            "right": (Arrow.RightArrow, Arrow.LeftArrow),
        }[side]
        self._sides[side] = _Side(widget, splitter, outwards, inwards, action, tab)
        widget.installEventFilter(self)
        splitter.splitterMoved.connect(lambda *_: self._note_size(side))

    def _reset(self) -> None:
        self._sizes = dict(_USUAL_SIZES)
        self.whole_map.setChecked(False)
        self._place()
        self._saving.start()

    def _give_window_to_map(self) -> None:
        """That is for a moment, so the sizes beneath it stay as they are."""
        self._place()
        self._map.setFocus()

    def _place(self) -> None:
        self._placing = True
        for name, side in self._sides.items():
            here = name in self._panels
            shown = here and self._sizes[self._panels[name]] > 0 and not self.whole_map.isChecked()
            side.widget.setVisible(shown)
            side.action.setChecked(shown)
            side.action.setEnabled(here)
            side.tab.setVisible(here)
            side.tab.setArrowType(side.outwards if shown else side.inwards)
        self._placing = False
        self.fit_panels()

    def _note_folds(self) -> None:
        for side, panel in self._panels.items():
            size = abs(self._sizes[panel])
            self._sizes[panel] = size if self._sides[side].widget.isVisibleTo(self) else -size
        self.whole_map.setChecked(False)
        self._place()
        self._saving.start()

    def _note_size(self, name: str) -> None:
        side = self._sides[name]
        self._sizes[self._panels[name]] = side.splitter.sizes()[side.splitter.indexOf(side.widget)]
        self._saving.start()

    def _apply_sizes(self) -> None:
        """From the outside in, since each splitter's room is what the one before leaves it."""
        for name, side in self._sides.items():
            if side.widget.isVisible():
                panel, room = self._panels[name], sum(side.splitter.sizes())
                size = self._sizes[panel]
                if size == abs(_USUAL_SIZES[panel]):
                    size = min(size, int(room * _MOST_OF_A_SMALL_WINDOW[name]))
                size = max(min(size, room - _LEAST_MAP), 1)
                first = side.splitter.indexOf(side.widget) == 0
                side.splitter.setSizes([size, room - size] if first else [room - size, size])

    def _place_tabs(self) -> None:
        width, height = self._map.width(), self._map.height()
        thick, long = _TAB_THICKNESS, _TAB_LENGTH
        places = {
            "left": (0, max((height - long) // 2, _UNDER_MAP_BUTTONS), thick, long),
            "right": (width - thick, (height - long) // 2, thick, long),
            "below": (
                min((width - long) // 2, max(width - _CREDITS, _SCALE)),
                height - thick,
                long,
                thick,
            ),
        }
        for name, place in places.items():
            self._sides[name].tab.setGeometry(*place)
            self._sides[name].tab.raise_()


def _fill(splitter: QSplitter, *parts: QWidget, grows: int) -> QSplitter:
    splitter.setChildrenCollapsible(False)
    for part in parts:
        splitter.addWidget(part)
    splitter.setStretchFactor(grows, 1)
    return splitter


def _saved_sizes() -> dict[str, int]:
    try:
        sizes = load_settings().panel_sizes
    except VoltplanError:  # from a newer version, which the window reports
        return {}
    return {name: size for name, size in sizes.items() if name in _USUAL_SIZES and size}
