"""Dragging orders from one place in the route list to another."""

import json
from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QDrag,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from gui.routes.item import Item

ORDER_TYPE = "application/x-voltplan-order"


class DraggingTree(QTreeWidget):
    """A drop on a van means the cheapest place there; one between two stops means that place."""

    move_requested = Signal(object, str, object)  # orders, van, and position or None

    def __init__(self) -> None:
        super().__init__()
        self._landing = QRect()
        self.setDragDropMode(QTreeWidget.DragDropMode.DragDrop)
        self.setDropIndicatorShown(False)  # Qt's own is too faint to aim with
        self.setAutoExpandDelay(900)

    def mimeTypes(self) -> list[str]:
        return [ORDER_TYPE]

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        data = QMimeData()
        data.setData(ORDER_TYPE, json.dumps(orders_among(items)).encode())
        return data

    def supportedDropActions(self) -> Qt.DropAction:
        return Qt.DropAction.CopyAction  # Qt would delete a moved line; the new plan does that

    def startDrag(self, actions: Qt.DropAction) -> None:
        if orders_among(items := self.selectedItems()):
            drag = QDrag(self)
            drag.setMimeData(self.mimeData(items))
            drag.setPixmap(self.viewport().grab(self.visualRect(self.currentIndex())))
            drag.setHotSpot(QPoint(-14, -14))  # clear of the line that shows where it will land
            drag.exec(Qt.DropAction.CopyAction)

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)
        target = self._target(event)
        event.setAccepted(target is not None)
        self._mark(target[2] if target else QRect())

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        super().dragLeaveEvent(event)
        self._mark(QRect())

    def dropEvent(self, event: QDropEvent) -> None:
        self.stopAutoScroll()
        self.setState(QTreeWidget.State.NoState)
        self._mark(QRect())
        if target := self._target(event):
            event.accept()
            self.move_requested.emit(_orders_in(event), target[0], target[1])

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._landing.isValid():
            with QPainter(self.viewport()) as painter:
                painter.setPen(QPen(self.palette().link(), 2))
                painter.drawRect(self._landing)

    def _mark(self, landing: QRect) -> None:
        self._landing = landing
        self.viewport().update()

    def _target(self, event: QDropEvent) -> tuple[str, int | None, QRect] | None:
        """The van, the position among its other orders, and the mark that shows them."""
        orders, point = _orders_in(event), event.position().toPoint()
        item = self.itemAt(point)
        if not orders or not isinstance(item, Item) or item.van is None:
            return None
        box = self.visualItemRect(item)
        group = item.parent()
        if group and group.parent():  # an order at a site
            group = group.parent()
        if not isinstance(group, Item) or group.route is None:
            return item.van, None, box.adjusted(1, 1, -2, -2)
        below = point.y() > box.center().y()
        position = item.line.orders_before + below * len(item.line.orders)
        position -= sum(order in orders for order in group.route.customers[:position])
        edge = box.bottom() if below else box.top() - 1
        return item.van, position, QRect(box.left(), edge, box.width(), 1)


def orders_among(items: Sequence[QTreeWidgetItem]) -> list[str]:
    lines = (item.line for item in items if isinstance(item, Item))
    return list(dict.fromkeys(order for line in lines for order in line.orders))


def _orders_in(event: QDropEvent) -> list[str]:
    orders: list[str] = json.loads(bytes(event.mimeData().data(ORDER_TYPE).data()) or "[]")
    return orders
