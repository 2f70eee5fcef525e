"""Drawing the ground that belongs to a driver."""

import threading
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPolygonF,
    QWheelEvent,
)
from PySide6.QtWidgets import QComboBox, QFrame, QHBoxLayout, QPushButton, QWidget

from gui.morning.firm_writer import FirmWriter
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.widgets.inks import Inks, blend
from gui.widgets.messages import plain_label
from gui.widgets.table import swatch
from solver.exports.maps.features import Feature, project, unproject, view_of
from solver.firm.address_book import PLACES, Entry, folded
from solver.firm.districts import DISTRICTS, keep_district
from solver.firm.setup import DRIVERS, load_setup
from solver.model import Day, Place, Report
from solver.model.colours import PALETTE, van_colours
from solver.model.directions import LatLon
from solver.model.words import tr
from solver.regions import region_for

_GRIP = 9  # pixels within which a click takes hold of a corner
_VIEW = (1000, 500)
_MOST_PLACES = 3000
_KEY_STEPS = {
    Qt.Key.Key_Left: (-12, 0), Qt.Key.Key_Right: (12, 0),
    Qt.Key.Key_Up: (0, -12), Qt.Key.Key_Down: (0, 12),
}  # fmt: skip


class Canvas(QFrame):
    """The firm's places over its streets. `outlines[chosen]` is the one that is being drawn."""

    drawn = Signal()

    def __init__(self, places: Sequence[LatLon], colours: dict[str, str]) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._places, self._colours = places, colours
        self.outlines: dict[str, list[LatLon]] = {name: [] for name in colours}
        self.chosen = next(iter(colours))
        self.streets: Sequence[Feature] = ()
        xs, ys = zip(*map(project, places), strict=True)
        self._middle = QPointF(min(xs) + max(xs), min(ys) + max(ys)) / 2
        self._span = max(max(xs) - min(xs), 1e-4), max(max(ys) - min(ys), 1e-4)
        self._zoom = 0.85
        self._held: int | None = None
        self._pointer: QPointF | None = None  # of the keyboard
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setAccessibleName(tr("Map. Arrows move, Space sets a corner, Backspace removes one."))

    def pixel_of(self, position: LatLon) -> QPointF:
        return (QPointF(*project(position)) - self._middle) * self._scale() + self._centre()

    def position_of(self, pixel: QPointF) -> LatLon:
        point = (pixel - self._centre()) / self._scale() + self._middle
        lat, lon = unproject(point.x(), point.y())
        return round(lat, 6), round(lon, 6)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        corners, at = self.outlines[self.chosen], event.position()
        near = (n for n, c in enumerate(corners) if QLineF(self.pixel_of(c), at).length() < _GRIP)
        self._held = next(near, None)
        if event.button() == Qt.MouseButton.RightButton:
            if corners:
                del corners[-1 if self._held is None else self._held]
            self._held = None
        elif self._held is None:
            self._held = len(corners)
            corners.append(self.position_of(at))
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held is not None:
            self.outlines[self.chosen][self._held] = self.position_of(event.position())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held = None
        self.drawn.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The place under the pointer stays there."""
        offset = event.position() - self._centre()
        under = offset / self._scale() + self._middle
        self._zoom = min(max(self._zoom * 1.25 ** (event.angleDelta().y() / 120), 0.4), 60.0)
        self._middle = under - offset / self._scale()
        self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, corners = Qt.Key(event.key()), self.outlines[self.chosen]
        pointer = self._centre() if self._pointer is None else self._pointer
        if key in _KEY_STEPS:
            self._pointer = pointer + QPointF(*_KEY_STEPS[key])
        elif key == Qt.Key.Key_Space:
            corners.append(self.position_of(pointer))
            self.drawn.emit()
        elif key == Qt.Key.Key_Backspace:
            del corners[-1:]
            self.drawn.emit()
        else:
            super().keyPressEvent(event)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        inks = Inks.of(self.palette())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(inks.paper))
            painter.setPen(QColor(blend(inks.text, inks.paper, 0.22)))
            for line in (line for _, _, lines in self.streets for line in lines if len(line) > 1):
                painter.drawPolyline(QPolygonF([*map(self.pixel_of, line)]))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(inks.muted), 4, c=Qt.PenCapStyle.RoundCap))
            painter.drawPoints(QPolygonF([*map(self.pixel_of, self._places)]))
            painter.setPen(QColor(inks.text))
            self._paint_towns(painter)
            for driver in self.outlines:
                self._paint_district(painter, driver)
            if self._pointer is not None:
                painter.setPen(QPen(QColor(inks.text), 2))
                painter.drawEllipse(self._pointer, 6, 6)
        super().paintEvent(event)

    def _paint_towns(self, painter: QPainter) -> None:
        taken: list[QRectF] = []
        for _, name, lines in self.streets:
            if name and len(lines[0]) == 1:
                at = self.pixel_of(lines[0][0])
                room = QRectF(self.fontMetrics().boundingRect(name)).translated(at)
                if not any(map(room.intersects, taken)):
                    taken.append(room)
                    painter.drawText(at, name)

    def _paint_district(self, painter: QPainter, driver: str) -> None:
        corners, colour = (
            [*map(self.pixel_of, self.outlines[driver])],
            QColor(self._colours[driver]),
        )
        painter.setPen(QPen(colour, 2))
        colour.setAlpha(60 if driver == self.chosen else 25)
        painter.setBrush(colour)
        painter.drawPolygon(outline := QPolygonF(corners))
        for corner in corners if driver == self.chosen else ():
            painter.drawEllipse(corner, 5, 5)
        if corners:
            painter.drawText(outline.boundingRect(), Qt.AlignmentFlag.AlignCenter, driver)

    def _scale(self) -> float:
        return self._zoom * min(self.width() / self._span[0], self.height() / self._span[1])

    def _centre(self) -> QPointF:
        return QPointF(self.width(), self.height()) / 2


class DistrictsDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document, writer: FirmWriter) -> None:
        intro = tr(
            "Click round a driver's district. Drag a corner to move it, right-click to remove it, "
            "and scroll to zoom. From the next new day on, its orders go to that driver where "
            "they can."
        )
        super().__init__(parent, tr("Districts"), intro)
        self._writer = writer
        day = writer.read(load_setup) or document.state.day
        book = [*(writer.read(lambda firm: firm.all(PLACES)) or {}).values()]
        known: tuple[Place | Entry, ...] = (
            *day.depots,
            *book[:: len(book) // _MOST_PLACES + 1],
            *document.state.day.customers * writer.is_ours,
        )
        places = [(place.lat, place.lon) for place in known]
        others = [
            driver.name for driver in (writer.read(lambda firm: firm.all(DRIVERS)) or {}).values()
        ]
        colours = _colours(day, others)
        self.canvas, self.driver = Canvas(places, colours), QComboBox()
        districts = writer.read(lambda firm: firm.all(DISTRICTS)) or {}
        for name, colour in colours.items():
            self.driver.addItem(swatch(colour), name)
            if district := districts.get(folded(name)):
                self.canvas.outlines[name] = list(district.corners)
        self.clear_button = QPushButton(tr("Remove this district"), autoDefault=False)
        top, label = QHBoxLayout(), plain_label(tr("&Driver"), wrap=False)
        label.setBuddy(self.driver)
        for widget in (label, self.driver, self.clear_button):
            top.addWidget(widget)
        top.addStretch()
        self.body.addLayout(top)
        self.body.addWidget(self.canvas, 1)
        self.close_button.setText(tr("Close"))
        self.driver.currentTextChanged.connect(self._choose)
        self.clear_button.clicked.connect(self._clear)
        self.canvas.drawn.connect(self._store)
        if day.arcs.region:
            self.start(
                tr("Loading the streets"), partial(_streets, day, places), self._show_streets
            )

    def _show_streets(self, streets: Sequence[Feature]) -> None:
        self.canvas.streets = streets
        self.canvas.update()
        self.note.say("© OpenStreetMap contributors", "quiet")

    def _choose(self, driver: str) -> None:
        self.canvas.chosen = driver
        self.canvas.update()

    def _clear(self) -> None:
        self.canvas.outlines[self.canvas.chosen].clear()
        self.canvas.update()
        self._store()

    def _store(self) -> None:
        driver = self.canvas.chosen
        corners = list(self.canvas.outlines[driver])
        self._writer.write(partial(keep_district, driver=driver, corners=corners))


def _colours(day: Day, others: list[str]) -> dict[str, str]:
    """A driver has the colour of their van."""
    by_van = van_colours(day)
    colours = {vehicle.driver or van: by_van[van] for van, vehicle in day.vans.items()}
    known = set(map(folded, colours))
    return colours | {name: PALETTE[-1] for name in others if folded(name) not in known}


def _streets(
    day: Day, places: list[LatLon], report: Report, cancel: threading.Event
) -> Sequence[Feature]:
    region = region_for(day, report=report, cancel=cancel)
    return region.streets(*view_of(places, *_VIEW)) if region else ()
