"""One line of the route list, and how it is painted."""

from typing import Any

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter
from PySide6.QtWidgets import (
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from gui.routes.lines import Line
from gui.widgets.icons import icon
from gui.widgets.messages import plain_tip
from gui.widgets.theme import tone_colour
from solver.model import Route

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_PICKABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_GAP = 6
_ICON_ROOM = 26
_LOCK_SIZE = 14
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_LOW_CHARGE = 0.15


class Item(QTreeWidgetItem):
    def __init__(self, line: Line, van: str | None, route: Route | None = None) -> None:
        super().__init__([line.text])
        self.line, self.van, self.route = line, van, route
        self.colour = QColor()
        self.setToolTip(0, plain_tip(line.tip))
        spoken = filter(None, (line.text, line.van, line.facts, line.remark, line.charge))
        self.setData(0, Qt.ItemDataRole.AccessibleTextRole, ", ".join(spoken))
        if line.icon:
            self.setIcon(0, icon(line.icon, tone_colour(line.tone or "quiet")))
        if line.tone:
            self.setForeground(0, tone_colour(line.tone))
        movable = bool(line.orders)
        self.setFlags(_PICKABLE | Qt.ItemFlag.ItemIsDragEnabled if movable else _PICKABLE)


class LinePainter(QStyledItemDelegate):
    """Gives a name all the room that its own remark leaves, which columns could not."""

    def __init__(self, tree: QTreeWidget) -> None:
        super().__init__(tree)
        self._tree = tree

    def paint(
        self, painter: QPainter, option: Any, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        item = self._tree.itemFromIndex(index)
        if not isinstance(item, Item) or item.line.wide:
            super().paint(painter, option, index)
        elif item.line.facts:
            self._paint_driver(painter, option, item)
        else:
            self._paint_stop(painter, option, index, item.line)

    def _paint_driver(self, painter: QPainter, option: Any, item: Item) -> None:
        """Name, van and warning on one line; the day and its lowest charge on the next."""
        line, tree = item.line, self._tree
        tree.style().drawPrimitive(QStyle.PrimitiveElement.PE_PanelItemViewItem, option, painter)
        box, quiet = option.rect.adjusted(2, 3, -_GAP, -3), tone_colour("quiet")
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(item.colour)
        painter.drawRoundedRect(QRect(box.left(), box.top() + 1, 8, box.height() - 2), 3, 3)
        upper = QRect(box.left() + 16, box.top(), box.width() - 16, box.height() // 2)
        lower = upper.translated(0, upper.height())
        if line.locked:
            icon("lock").paint(painter, _take(upper, _LOCK_SIZE, right=True))
        plain, bold, ink = tree.font(), QFont(tree.font()), tree.palette().text().color()
        bold.setBold(True)
        _write(painter, upper, line.text, bold, ink, most=0.6 if line.van or line.remark else 1)
        _write(painter, upper, line.van, plain, quiet, most=0.4 if line.remark else 1)
        _write(painter, upper, line.remark, plain, tone_colour(line.tone or "quiet"), right=True)
        if line.charge and line.level is not None:
            colour = tone_colour("warning") if line.level < _LOW_CHARGE else quiet
            room = _take(lower, tree.fontMetrics().horizontalAdvance("100%") + 2, right=True)
            _write(painter, room, line.charge, plain, colour, right=True)
            _paint_battery(painter, _take(lower, 20, right=True), line.level, colour)
        _write(painter, lower, line.facts, plain, quiet)
        painter.restore()

    def _paint_stop(
        self, painter: QPainter, option: Any, index: QModelIndex | QPersistentModelIndex, line: Line
    ) -> None:
        metrics = self._tree.fontMetrics()
        charge = metrics.horizontalAdvance("100%") + _GAP if line.charge else 0
        remark = metrics.horizontalAdvance(line.remark) + _GAP if line.remark else 0
        taken = charge + remark + (_LOCK_SIZE + _GAP if line.locked else 0)
        base: Any = QStyleOptionViewItem(option)
        self.initStyleOption(base, index)
        base.features &= ~QStyleOptionViewItem.ViewItemFeature.WrapText
        room = base.rect.width() - _ICON_ROOM - taken
        base.text = metrics.elidedText(line.text, Qt.TextElideMode.ElideRight, room)
        self._tree.style().drawControl(
            QStyle.ControlElement.CE_ItemViewItem, base, painter, self._tree
        )
        box = base.rect.adjusted(0, 0, -_GAP // 2, 0)
        painter.save()
        painter.setPen(base.palette.text().color())
        painter.drawText(box, _RIGHT, line.charge)
        painter.setPen(tone_colour(line.tone or "quiet"))
        painter.drawText(box.adjusted(0, 0, -charge, 0), _RIGHT, line.remark)
        painter.restore()
        if line.locked:
            place = QRect(box.right() - taken + _GAP, box.top(), _LOCK_SIZE, box.height())
            icon("lock").paint(painter, place)


def _take(room: QRect, width: int, *, right: bool = False) -> QRect:
    """Cut a piece off one end of the room."""
    piece = QRect(
        room.right() + 1 - width if right else room.left(), room.top(), width, room.height()
    )
    room.adjust(0 if right else width + _GAP, 0, -width - _GAP // 2 if right else 0, 0)
    return piece


def _write(
    painter: QPainter,
    room: QRect,
    text: str,
    font: QFont,
    colour: QColor,
    *,
    most: float = 1.0,
    right: bool = False,
) -> None:
    metrics = QFontMetrics(font)
    text = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room.width() * most))
    painter.setFont(font)
    painter.setPen(colour)
    place = _take(room, metrics.horizontalAdvance(text) + 1, right=right)
    painter.drawText(place, _RIGHT if right else _LEFT, text)


def _paint_battery(painter: QPainter, room: QRect, level: float, colour: QColor) -> None:
    body = QRectF(room.left() + 0.5, room.center().y() - 3.5, room.width() - 3, 9)
    painter.setPen(colour)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRoundedRect(body, 1.5, 1.5)
    painter.fillRect(QRectF(body.right(), body.top() + 3, 2, 3), colour)
    inside = body.adjusted(1.5, 1.5, -1.5, -1.5)
    inside.setWidth(inside.width() * min(max(level, 0.0), 1.0))
    painter.fillRect(inside, colour)
