"""The list of vans and their stops."""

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
from PySide6.QtGui import QContextMenuEvent, QResizeEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from gui.routes.dragging import DraggingTree, orders_among
from gui.routes.item import Item, LinePainter
from gui.routes.lines import Line, stop_lines, unserved_lines, van_line
from gui.state.document import Document, Selection
from gui.widgets.icons import swatch
from solver.model import Day, Plan
from solver.model.colours import PALETTE, van_colours
from solver.model.day_state import idle_vans
from solver.model.working_day import working_day

_Select = QItemSelectionModel.SelectionFlag

_SHORT_LIST = 20  # lines that are worth showing before the user asks


class RouteTree(DraggingTree):
    """A van's stops only get their lines when it is opened, which keeps large plans quick."""

    menu_requested = Signal(object, QPoint)  # a `Selection`

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._opened: dict[str | None, bool] = {}  # by van; None is the unserved list
        self._filling = False
        self._colours: dict[str | None, str] = {}
        self._redraw = QTimer(self, singleShot=True, interval=100)
        self._redraw.timeout.connect(self.refresh)
        self.setAccessibleName("Routes")
        self.setHeaderHidden(True)
        self.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.setItemDelegate(LinePainter(self))
        self.setIndentation(12)
        self.setIconSize(QSize(16, 16))
        self.setWordWrap(True)
        self.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        self.itemExpanded.connect(self._open)
        self.itemCollapsed.connect(lambda item: self._opened.update({item.van: False}))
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

    def group(self, van: str | None) -> Item | None:
        return next((item for item in _children(self.invisibleRootItem()) if item.van == van), None)

    def _add_groups(self, day: Day, plan: Plan) -> None:
        self._colours = defaultdict(lambda: PALETTE[-1], van_colours(day).items())
        if plan.unassigned:
            line = Line(f"Not served: {len(plan.unassigned):,}", tone="fault", icon="warning")
            self._add_group(Item(line, None), len(plan.unassigned) <= _SHORT_LIST // 4)
        closed = {
            lock.vehicle for lock in working_day(self._document.state.day).locks if lock.closed
        }
        room = _SHORT_LIST
        for route in plan.routes:
            item = Item(van_line(route, locked=route.vehicle in closed), route.vehicle, route)
            item.setIcon(0, swatch(self._colours[route.vehicle]))
            self._add_group(item, room > 0 and len(route.stops) <= _SHORT_LIST + room)
            room -= len(route.stops) + _SHORT_LIST // 4
        for van in idle_vans(day, plan):
            item = Item(Line(f"{van}  not used", tone="quiet"), van)
            item.setIcon(0, swatch(self._colours[van]))
            self._add_group(item, False)

    def _add_group(self, item: Item, opened: bool) -> None:
        font = self.font()
        font.setBold(item.line.tone != "quiet")
        item.setFont(0, font)
        item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 10))
        item.setFlags(item.flags() | Qt.ItemFlag.ItemIsDropEnabled)
        self.addTopLevelItem(item)
        if item.route or item.van is None:
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
            item.setExpanded(self._opened.setdefault(item.van, opened))

    def _open(self, group: Item) -> None:
        if not self._filling:
            self._opened[group.van] = True
        if group.childCount():
            return
        items = [Item(line, group.van) for line in self._lines_of(group)]
        metrics = self.fontMetrics()
        room = self.width() - 2 * self.indentation() - 52  # icon, margins and scroll bar
        for item in items:
            height = metrics.height()
            if item.line.wide:
                wrap = Qt.TextFlag.TextWordWrap
                height = metrics.boundingRect(0, 0, room, 0, wrap, item.line.text).height()
            elif not item.line.icon:
                item.setIcon(0, swatch(self._colours[group.van], item.line.orders_before + 1))
            item.setSizeHint(0, QSize(0, height + 5))
        group.addChildren(items)

    def _lines_of(self, group: Item) -> Iterable[Line]:
        state = self._document.state
        if group.route:
            locked = {stop for lock in state.day.locks for stop in lock.stops}
            under_way = (state.planned_day or state.day).under_way
            done = sum(len(van.done) for van in under_way if van.vehicle == group.van)
            return stop_lines(group.route, locked, done)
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
        if len(items) > 1 and (orders := orders_among(items)):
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
            item = next((i for i in _children(item) if (i.line.kind, i.line.id) == place), item)
        self.setAutoScroll(reveal)
        self.setCurrentItem(item, 0, _Select.ClearAndSelect)
        self.setAutoScroll(True)
        if reveal:  # once more when a notice has taken its room
            QTimer.singleShot(0, self, lambda: self.scrollTo(self.currentIndex()))

    def _mark_several(self, orders: set[str], *, reveal: bool) -> None:
        plan, lines = self._document.state.plan, QItemSelection()
        left_out = [stop.id for stop in plan.unassigned] if plan else []
        for group in _children(self.invisibleRootItem()):
            own = group.route.customers if group.route else () if group.van else left_out
            if orders.isdisjoint(own):
                continue
            if reveal:
                self._opened[group.van] = True
                group.setExpanded(True)
            for item in _children(group):
                if item.line.kind == "customer" and item.line.id in orders:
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
        plan = self._document.state.plan
        return bool(plan and (plan.unassigned or any(route.violations for route in plan.routes)))


def _children(parent: QTreeWidgetItem) -> Iterator[Item]:
    items = (parent.child(index) for index in range(parent.childCount()))
    return (item for item in items if isinstance(item, Item))


def _selection_of(item: Item) -> Selection:
    line = item.line
    return Selection(item.van, line.kind, line.id) if line.kind else Selection(item.van)
