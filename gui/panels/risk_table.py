"""Each van's chances of trouble, and under it each stop's."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTreeWidgetItem

from gui.panels.panel import selection_of
from gui.state.document import Document, Selection
from gui.widgets.messages import plain_tip
from gui.widgets.plan_labels import chance, name_of, span_of
from gui.widgets.table import TableWidget, swatch
from gui.widgets.theme import tone_colour
from solver.analysis.simulation.risk import Simulation, VanRisk
from solver.model import Day, Plan, Route
from solver.model.colours import van_colours
from solver.model.words import tr

WORRYING, NOTABLE = 0.05, 0.01


class _Wrapping(QStyledItemDelegate):
    """Gives a sentence the lines that it needs; a tree only ever allows for one."""

    def __init__(self, table: TableWidget) -> None:
        super().__init__(table)
        self._table = table

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        table = self._table
        room = QRect(0, 0, table.columnWidth(0) - 2 * table.indentation() - 8, 0)
        text = table.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data())
        return QSize(0, text.height() + 2)


class RiskTable(TableWidget):
    def __init__(self, document: Document) -> None:
        titles = [
            tr("Van"),
            tr("Under reserve"),
            tr("Flat"),
            tr("Late"),
            tr("Overtime"),
        ]
        super().__init__(titles, figures_from=1)
        self.setAccessibleName(tr("Risks of each van"))
        self.setRootIsDecorated(True)
        self.setWordWrap(True)
        self.setVerticalScrollMode(TableWidget.ScrollMode.ScrollPerPixel)
        self.setUniformRowHeights(False)
        self.setItemDelegateForColumn(0, _Wrapping(self))
        self.header().sectionResized.connect(self.scheduleDelayedItemsLayout)
        self.headerItem().setToolTip(0, tr("Van (open it for its stops)"))
        self.headerItem().setToolTip(3, tr("For a van: the stop that is most often late."))
        self._document = document
        self._shown: Simulation | None = None
        self._may_use_reserve = False
        self._vans: list[tuple[Route, VanRisk]] = []
        self.itemExpanded.connect(self._add_stops)
        self.currentItemChanged.connect(self._select)

    def show_risks(self, day: Day, plan: Plan, simulation: Simulation) -> None:
        if simulation is self._shown:
            return
        self._shown, colours = simulation, van_colours(day)
        self._may_use_reserve = day.rules.confidence is not None  # bad days are what it is for
        by_van = {van.vehicle: van for van in simulation.vans}
        self._vans = [(route, by_van[route.vehicle]) for route in plan.routes]
        with QSignalBlocker(self):
            self.clear()
        for _, van in self._vans:
            late = max(stop.late for stop in van.stops)
            # What follows the first sentence is in the columns, and room is scarce.
            first, more, _ = van.sentence[len(van.vehicle) :].partition(". ")
            item = self._row(
                van.sentence[: len(van.vehicle)] + first + more[:1],
                [van.under_reserve, van.flat, late, van.overtime],
            )
            item.setToolTip(0, plain_tip(van.sentence))
            item.setIcon(0, swatch(colours[van.vehicle]))
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        self.fit_columns()

    def point_at(self, route: Route | None, index: int | None) -> None:
        rows = (
            item for item, (own, _) in zip(self.rows(), self._vans, strict=True) if own is route
        )
        item = next(rows, None)
        if item and index:
            self._add_stops(item)
            item = item.child(index - 1)
        with QSignalBlocker(self):
            if item:
                self.setCurrentItem(item)
            else:
                self.clearSelection()

    def _add_stops(self, item: QTreeWidgetItem) -> None:
        """Only when a van is opened: a large plan has thousands of stops."""
        if item.childCount():
            return
        route, van = self._vans[self.indexOfTopLevelItem(item)]
        for stop, risk in zip(route.stops[1:], van.stops[1:], strict=True):
            times = span_of(risk.arrival.low, risk.arrival.high)
            text = tr("{stop}: usually arrives {times}", stop=name_of(stop), times=times)
            if soc := risk.soc_arrival:
                levels = "–".join(dict.fromkeys((f"{soc.low:z.0%}", f"{soc.high:z.0%}")))
                text = tr("{arrival} with {levels}", arrival=text, levels=levels)
            late = risk.late if stop.kind == "customer" else None
            self._row(text, [risk.under_reserve, None, late, None], item)

    def _row(
        self, text: str, chances: list[float | None], parent: QTreeWidgetItem | None = None
    ) -> QTreeWidgetItem:
        item = self.add_row([text, *("" if c is None else chance(c) for c in chances)], parent)
        for column, share in enumerate(chances, 1):
            is_expected = column == 1 and self._may_use_reserve
            if share is not None and share >= NOTABLE and not is_expected:
                item.setForeground(column, tone_colour("fault" if share >= WORRYING else "warning"))
        return item

    def _select(self, item: QTreeWidgetItem | None) -> None:
        if item is not None:
            van = item.parent()
            route, _ = self._vans[self.indexOfTopLevelItem(van or item)]
            stop = selection_of(route, van.indexOfChild(item) + 1) if van else None
            self._document.select(stop or Selection(route.vehicle))
