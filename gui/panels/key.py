"""The line above a chart that says what its colours and marks mean."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from gui.state.document import Selection
from solver.model.words import tr

SWATCH, GAP = 16, 12


class Entry(NamedTuple):
    text: str
    colour: str
    shape: Literal["line", "dashes", "box", "warning", "none"] = "box"
    van: str | None = None  # a click selects it
    selected: bool = False


class Key(QWidget):
    picked = Signal(object)  # a `Selection`

    def __init__(self) -> None:
        super().__init__()
        self.entries: Sequence[Entry] = ()
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(100, self.fontMetrics().height() + 4)

    def set_entries(self, entries: Sequence[Entry]) -> None:
        self.entries = entries
        self.update()

    def laid_out(self) -> list[tuple[Entry, QRectF]]:
        """The entries that fit, and in place of the others their number."""
        placed: list[tuple[Entry, QRectF]] = []
        left, advance = 4.0, self.fontMetrics().horizontalAdvance
        for entry in self.entries:
            width = SWATCH + 4 + advance(entry.text)
            others = len(self.entries) - len(placed)
            spare = advance(tr("and {count} more", count=100)) + SWATCH + GAP if others > 1 else 0
            if left + width + spare > self.width():
                rest = Entry(tr("and {count} more", count=others), entry.colour, "none")
                return [*placed, (rest, QRectF(left, 0, self.width() - left, self.height()))]
            placed.append((entry, QRectF(left, 0, width + 1, self.height())))
            left += width + GAP
        return placed

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for entry, area in self.laid_out():
                if entry.selected:
                    painter.setPen(self.palette().highlight().color())
                    painter.setBrush(self.palette().base())
                    painter.drawRoundedRect(area.adjusted(-3, 1, 3, -1), 4, 4)
                if entry.shape != "none":
                    self._paint_swatch(painter, entry, QPointF(area.left(), area.center().y()))
                    area.setLeft(area.left() + SWATCH + 4)
                painter.setPen(self.palette().windowText().color())
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, entry.text)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for entry, area in self.laid_out():
            if entry.van and area.contains(event.position()):
                self.picked.emit(Selection(entry.van))

    def _paint_swatch(self, painter: QPainter, entry: Entry, left: QPointF) -> None:
        colour = QColor(entry.colour)
        painter.setBrush(colour)
        if entry.shape == "box":
            painter.setPen(QPen(self.palette().placeholderText(), 0.5))
            painter.drawRect(QRectF(left.x() + 2, left.y() - 5, SWATCH - 2, 10))
        elif entry.shape == "warning":
            painter.setPen(colour)
            painter.drawPolygon([left + QPointF(*to) for to in ((4, 5), (10, -5), (16, 5))])
        else:
            dashed = entry.shape == "dashes"
            style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
            painter.setPen(QPen(colour, 1.5 if dashed else 3, style))
            painter.drawLine(left + QPointF(1, 0), left + QPointF(SWATCH - 1, 0))
