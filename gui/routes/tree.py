"""The crew: a line for each driver, which opens to the stops."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from PySide6.QtCore import (
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QPoint,
    QSize,
    Qt,
    QTimer,
    Signal,
)
from PySide6.QtGui import QColor, QContextMenuEvent, QResizeEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from gui.routes.dragging import DraggingTree, orders_among
from gui.routes.item import Item, LinePainter
from gui.routes.lines import Line, driver_line, stop_lines, unserved_lines
from gui.state.document import Document, Selection
from gui.widgets.icons import swatch
from solver.model import Day, Plan
from solver.model.colours import PALETTE, van_colours
from solver.model.day_state import idle_vans
from solver.model.halts import hand_overs_of
from solver.model.words import tr
from solver.model.working_day import working_day

_Select = QItemSelectionModel.SelectionFlag

_SHORT_LIST = 24  # lines that fit without pushing a driver out of view


class RouteTree(DraggingTree):
    """A van's stops only get their lines when it is opened, which keeps large plans quick."""

    menu_requested = Signal(object, QPoint)  # a `Selection`

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._opened: dict[str | None, bool] = {}  # by van; None is the unserved list
        self._filling = False
        self._colours: dict[str | None, str] = {}
        self._hand_overs: dict[str, str] = {}
        self._redraw = QTimer(self, singleShot=True, interval=100)
        self._redraw.timeout.connect(self.refresh)
        self.setAccessibleName(tr("Drivers and their stops"))
        self.setHeaderHidden(True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setItemDelegate(LinePainter(self))
        self.setIndentation(14)
        self.setIconSize(QSize(16, 16))
        self.setWordWrap(True)
        self.setExpandsOnDoubleClick(False)  # one click does it
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.itemExpanded.connect(self._open)
        self.itemCollapsed.connect(self._close)
        self.itemClicked.connect(self._open_on_click)
        self.itemSelectionChanged.connect(self._share_selection)
        document.opened.connect(self._forget_choices)
        document.selection_changed.connect(self._follow_selection)

    def refresh(self) -> None:
        state = self._document.state
        scrolled = self.verticalScrollBar().value()
        self._filling = True
        self.clear()
        if state.plan is not None:
            self._add_groups(state.planned_day or state.day, state.plan)
        self._mark_selection(reveal=False)
        self._filling = False
        self.executeDelayedItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def groups(self) -> Iterator[Item]:
        return _children(self.invisibleRootItem())

    def group(self, van: str | None) -> Item | None:
        return next((item for item in self.groups() if item.van == van), None)

    def _add_groups(self, day: Day, plan: Plan) -> None:
        state, vans, idle = self._document.state, day.vans, idle_vans(day, plan)
        self._colours = defaultdict(lambda: PALETTE[-1], van_colours(day).items())
        self._hand_overs = hand_overs_of(state.working)
        room = _SHORT_LIST - 2 * len(plan.routes) - len(idle)
        if missed := len(plan.unassigned):
            line = Line(tr("Not served: {count:,}", count=missed), tone="fault", icon="warning")
            room -= 1 + 3 * missed
            self._add_group(Item(line, None), room >= 0)
        closed = {lock.vehicle for lock in working_day(state.day).locks if lock.closed}
        opened = len(vans) == 1 or sum(len(route.stops) for route in plan.routes) <= room
        for route in plan.routes:
            van = route.vehicle
            driver = vans[van].driver if van in vans else ""
            line = driver_line(state, route, driver, self._hand_overs, locked=van in closed)
            self._add_group(Item(line, van, route), opened)
        out = day.taken_out("vehicles")
        for van in idle:
            name = "  ".join(filter(None, (vans[van].driver, van)))
            item = Item(
                Line(name, tr("Taken out") if van in out else tr("Not used"), tone="quiet"), van
            )
            item.setIcon(0, swatch(self._colours[van]))
            self._add_group(item, False)

    def _add_group(self, item: Item, opened: bool) -> None:
        font = self.font()
        font.setBold(item.line.tone != "quiet")
        item.setFont(0, font)
        item.colour = QColor(self._colours[item.van])
        lines = 2 if item.line.facts else 1
        item.setSizeHint(0, QSize(0, lines * (self.fontMetrics().height() + 2) + 8))
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsDropEnabled)
        self.addTopLevelItem(item)
        if item.route or item.van is None:
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            item.setExpanded(self._opened.get(item.van, opened))

    def _open(self, group: Item) -> None:
        if group.parent():
            return
        if not self._filling:
            self._opened[group.van] = True
        if not group.childCount():
            group.addChildren([self._item(line, group.van) for line in self._lines_of(group)])

    def _open_on_click(self, item: Item) -> None:
        if item.route or item.line.parts or item is self.group(None):
            item.setExpanded(not item.isExpanded())

    def _close(self, group: Item) -> None:
        if not group.parent():
            self._opened[group.van] = False

    def _item(self, line: Line, van: str | None) -> Item:
        item, metrics = Item(line, van), self.fontMetrics()
        height = metrics.height()
        if line.wide:
            room = self.width() - 2 * self.indentation() - 52  # icon, margins and scroll bar
            height = metrics.boundingRect(
                0, 0, room, 0, Qt.TextFlag.TextWordWrap, line.text
            ).height()
        elif not line.icon:
            item.setIcon(0, swatch(self._colours[van], line.orders_before + 1))
        item.setSizeHint(0, QSize(0, height + 5))
        item.addChildren([self._item(part, van) for part in line.parts])
        return item

    def _lines_of(self, group: Item) -> Iterable[Line]:
        state = self._document.state
        if group.route:
            locked = {stop for lock in state.day.locks for stop in lock.stops}
            return stop_lines(state, group.route, self._hand_overs, locked)
        if group.van is None and state.plan:
            return unserved_lines(state.plan, {c.id: c.label for c in state.working.customers})
        return ()

    def _forget_choices(self) -> None:
        self._opened.clear()
        self.refresh()

    def _share_selection(self) -> None:
        items = self.selectedItems()
        if self._filling:
            return
        self._filling = True
        orders = orders_among(items)
        if len(orders) > 1 or (len(items) > 1 and orders):
            self._document.select_orders(orders)
        elif items and isinstance(items[-1], Item):
            self._document.select(_selection_of(items[-1]))
        else:
            self._document.select(Selection())
        self._filling = False

    def _follow_selection(self) -> None:
        if not self._filling:
            self._filling = True
            self._mark_selection(reveal=True)
            self._filling = False

    def _mark_selection(self, *, reveal: bool) -> None:
        selection = self._document.selection
        if selection.several:
            self._mark_several(set(selection.several), reveal=reveal)
            return
        van = selection.van
        if selection.kind == "customer" and selection.id:
            van = self._document.van_of(selection.id)
        item = self.group(van) if van or selection.kind == "customer" else None
        if item is None:
            self.clearSelection()
            return
        if selection.id:
            if reveal:
                self._opened[van] = True
                item.setExpanded(True)
            place = (selection.kind, selection.id)
            item = next((i for i in _leaves(item) if (i.line.kind, i.line.id) == place), item)
        self.setAutoScroll(reveal)
        self.setCurrentItem(item, 0, _Select.ClearAndSelect)
        self.setAutoScroll(True)
        if reveal:  # once more when a notice has taken its room
            QTimer.singleShot(0, self, lambda: self.scrollTo(self.currentIndex()))

    def _mark_several(self, orders: set[str], *, reveal: bool) -> None:
        plan, lines = self._document.state.plan, QItemSelection()
        left_out = [stop.id for stop in plan.unassigned] if plan else []
        for group in self.groups():
            own = group.route.customers if group.route else () if group.van else left_out
            if orders.isdisjoint(own):
                continue
            if reveal:
                self._opened[group.van] = True
                group.setExpanded(True)
            for item in (i for child in _children(group) for i in (child, *_children(child))):
                if item.line.orders and orders.issuperset(item.line.orders):
                    lines.select(self.indexFromItem(item), self.indexFromItem(item))
        self.selectionModel().select(lines, _Select.ClearAndSelect)
        if reveal and not lines.isEmpty():
            self.scrollTo(lines.indexes()[0])

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_key = event.reason() == QContextMenuEvent.Reason.Keyboard
        item = self.currentItem() if by_key else self.itemAt(event.pos())
        if isinstance(item, Item):
            point = self.visualItemRect(item).center() if by_key else event.pos()
            selection = self._document.selection
            if not (selection.several and item.isSelected()):
                selection = _selection_of(item)
            self.menu_requested.emit(selection, self.viewport().mapToGlobal(point))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width() and self._wraps_text():
            self._redraw.start()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._redraw.start()

    def _wraps_text(self) -> bool:
        return any(item.line.wide for group in self.groups() for item in _children(group))


def _children(parent: QTreeWidgetItem) -> Iterator[Item]:
    items = (parent.child(index) for index in range(parent.childCount()))
    return (item for item in items if isinstance(item, Item))


def _leaves(group: QTreeWidgetItem) -> Iterator[Item]:
    return (leaf for item in _children(group) for leaf in list(_children(item)) or [item])


def _selection_of(item: Item) -> Selection:
    line = item.line.parts[0] if item.line.parts else item.line
    if len(item.line.parts) > 1:
        return Selection(several=tuple(item.line.orders))
    return Selection(item.van, line.kind, line.id) if line.kind else Selection(item.van)
