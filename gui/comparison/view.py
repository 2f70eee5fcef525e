"""Two plans side by side: their figures, their routes, and what differs for each driver."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from PySide6.QtGui import QColor, QFont, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QGridLayout, QPlainTextEdit, QWidget

from gui.comparison.sketch import Sketch
from gui.widgets.formatting import in_unit, money
from gui.widgets.plan_labels import cost_title, currency_of
from gui.widgets.table import TableWidget
from gui.widgets.theme import tone_colour
from solver.analysis.compare import DriverChange, Figure, compare
from solver.model import Day, Plan
from solver.model.colours import van_colours
from solver.model.plan import STEERING
from solver.model.words import tr


class Side(NamedTuple):
    title: str
    day: Day
    plan: Plan


def _in_chosen_unit(figure: Figure) -> Figure:
    if figure.key != "km":
        return figure
    (first, unit), (second, _) = in_unit(figure.first), in_unit(figure.second)
    return Figure(figure.label, unit, first, second, figure.key)


class FiguresTable(TableWidget):
    def __init__(self, hint: str) -> None:
        super().__init__(["", tr("Before"), tr("After"), tr("Change")], figures_from=1, hint=hint)
        self.setAccessibleName(tr("Figures of both plans"))
        self.setSelectionMode(TableWidget.SelectionMode.NoSelection)

    def show_figures(self, first: Side, second: Side, figures: Iterable[Figure]) -> None:
        self.clear()
        self.setHeaderLabels(["", first.title, second.title, tr("Change")])
        currencies = currency_of(first.day), currency_of(second.day)
        alike = currencies[0] == currencies[1]
        unit = currencies[0] if alike else tr("{:and}", currencies)
        total = Figure(tr("Cost"), unit, first.plan.money, second.plan.money)
        self._add(
            tr("Cost, {unit}", unit=unit) if unit else tr("Cost"),
            total,
            2,
            comparable=alike,
            bold=True,
        )
        for name in (n for n in first.plan.costs | second.plan.costs if n not in STEERING):
            part = Figure(name, unit, first.plan.costs.get(name, 0), second.plan.costs.get(name, 0))
            self._add(f"    {cost_title(name)}", part, 2, comparable=alike)
        for figure in map(_in_chosen_unit, figures):
            if figure.key != "cost":
                label = f"{figure.label}, {figure.unit}" if figure.unit else figure.label
                self._add(label, figure, 1 if figure.key in ("hours", "charge") else 0)
        self.fit_columns()

    def _add(
        self, label: str, figure: Figure, decimals: int, comparable: bool = True, bold: bool = False
    ) -> None:
        before, after = round(figure.first, decimals), round(figure.second, decimals)
        cells = [tr("{0:z,.{1}f}", value, decimals) for value in (before, after)]
        differs = comparable and before != after
        cells.append(tr("{0:+,.{1}f}", after - before, decimals) if differs else "")
        item = self.add_row([label, *cells])
        better = (after > before) == figure.more_is_better
        item.setForeground(3, tone_colour("good" if better else "fault"))
        font = self.font()
        font.setBold(bold)
        for column in range(self.columnCount()):
            item.setFont(column, font)


class VanNotes(QPlainTextEdit):
    """Sentences under each van's name and colour. They can be copied into a message."""

    def __init__(self, hint: str) -> None:
        super().__init__(readOnly=True, placeholderText=hint, tabChangesFocus=True)

    def show_notes(
        self, colours: dict[str, str], notes: Iterable[tuple[str, Sequence[str]]]
    ) -> None:
        self.clear()
        cursor, plain, bold, dot = self.textCursor(), *(QTextCharFormat() for _ in range(3))
        bold.setFontWeight(QFont.Weight.Bold)
        cursor.beginEditBlock()
        for van, lines in notes:
            dot.setForeground(QColor(colours.get(van, "gray")))
            cursor.insertText("■ ", dot)
            cursor.insertText(van, bold)
            cursor.insertText("".join(f"\n{line}" for line in lines) + "\n", plain)
        cursor.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)


class ComparisonView(QWidget):
    def __init__(self, hint: str) -> None:
        super().__init__()
        self.figures = FiguresTable(hint)
        self.drivers = VanNotes(tr("What changes for each driver appears here."))
        self._sketches = Sketch(), Sketch()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.figures, 0, 0, 2, 1)
        grid.addWidget(self._sketches[0], 0, 1)
        grid.addWidget(self._sketches[1], 0, 2)
        grid.addWidget(self.drivers, 1, 1, 1, 2)
        for column, stretch in enumerate((3, 2, 2)):
            grid.setColumnStretch(column, stretch)
        grid.setRowStretch(0, 1)
        grid.setRowStretch(1, 1)

    def show_plans(
        self, first: Side, second: Side, drivers: Sequence[DriverChange] | None = None
    ) -> None:
        comparison = compare(first.day, first.plan, second.day, second.plan)
        self.figures.show_figures(first, second, comparison.figures)
        for sketch, side, other in zip(
            self._sketches, (first, second), (second, first), strict=True
        ):
            title = f"{side.title}: {money(side.plan.money, currency_of(side.day))}"
            sketch.show_plan(title, side.day, side.plan, other.plan)
        changed_first = sorted(drivers or comparison.drivers, key=lambda each: not each.changed)
        colours = van_colours(first.day) | van_colours(second.day)
        self.drivers.show_notes(colours, ((each.vehicle, each.lines) for each in changed_first))
        orders = [{customer.id for customer in side.day.customers} for side in (first, second)]
        if drivers is None and orders[0].isdisjoint(orders[1]):
            self.drivers.clear()
            self.drivers.setCurrentCharFormat(QTextCharFormat())
            self.drivers.setPlainText(tr("These plans have no order in common."))

    def clear(self) -> None:
        for part in (self.figures, self.drivers, *self._sketches):
            part.clear()
