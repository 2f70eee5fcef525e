"""One of the day's tables as Qt's views want it."""

from typing import Any

from pydantic import ValidationError
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QFont

from gui.editing.tables import ORDERS, TableSpec
from gui.state.document import Document
from gui.widgets.icons import icon
from gui.widgets.messages import plain_tip
from gui.widgets.plan_labels import amounts
from gui.widgets.theme import tone_colour
from solver.model.fields import Field, faults_of
from solver.model.words import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_LOADS = ("demand", "collect")
_SEARCHED = ("id", "name", "address", "notes", "model", "driver", "phone")
# Views ask for these at every repaint, and Qt's enums are slow to look up and combine.
_TEXT_ROLES = {int(Role.DisplayRole), int(Role.EditRole)}
_TIP, _ICON, _COLOUR = int(Role.ToolTipRole), int(Role.DecorationRole), int(Role.ForegroundRole)
_SHOWN, _CHECK, _FONT = int(Role.DisplayRole), int(Role.CheckStateRole), int(Role.FontRole)
_PICKABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _PICKABLE | Qt.ItemFlag.ItemIsEditable
_CHECKABLE = _PICKABLE | Qt.ItemFlag.ItemIsUserCheckable


class TableModel(QAbstractTableModel):
    """It sorts and filters by itself: a proxy would call into Python for every cell."""

    fault_changed = Signal(str)

    def __init__(self, document: Document, table: TableSpec) -> None:
        super().__init__()
        self._document, self._table = document, table
        self.columns = table.columns(document.state.day)
        self._rows: tuple[Any, ...] = ()
        self.order: list[int] = []  # for each line on view, its index in the day's table
        self._filter = ""
        self._sorting: tuple[Field, bool] | None = None
        self._refused: dict[tuple[int, int], tuple[str, str]] = {}  # cell -> its text, the fault
        self._unserved: dict[str, str] = {}
        self.out: set[str] = set()  # the ids that a re-plan has taken out
        document.day_changed.connect(self._follow_day)
        document.opened.connect(self._arrange)
        if table is ORDERS:
            document.plan_changed.connect(self._follow_plan)
            self._follow_plan()
        self._follow_day()

    def row_at(self, line: int) -> Any:
        return self._rows[self.order[line]]

    def set_filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        descending = order == Qt.SortOrder.DescendingOrder
        self._sorting = (self.columns[column], descending) if column >= 0 else None
        self._arrange()

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _CHECKABLE if self.columns[index.column()].kind is bool else _EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        field = self.columns[section]
        if role in _TEXT_ROLES:
            unit = field.shown_unit(self._document.state.day.costs.currency)
            return f"{field.title}, {unit}" if unit else field.title
        return plain_tip(field.description) if role == _TIP else None

    def data(self, index: Index, role: int = 0) -> Any:
        column, position = index.column(), self.order[index.row()]
        field, row = self.columns[column], self._rows[position]
        refused = self._refused.get((position, column))
        if field.kind is bool:
            return (2 if getattr(row, field.name) else 0) if role == _CHECK else None
        if role == _SHOWN and field.name in _LOADS and not refused:
            return amounts(getattr(row, field.name))  # "1 parcel"; editing keeps the kind's name
        if role in _TEXT_ROLES:
            return refused[0] if refused else field.to_text(getattr(row, field.name))
        if role == _TIP:
            fault = refused[1] if refused else self._unserved.get(row.id)
            return plain_tip(fault or field.to_text(getattr(row, field.name)))
        if role == _FONT and row.id in self.out:
            font = QFont()
            font.setStrikeOut(True)
            return font
        if role == _COLOUR and refused:
            return tone_colour("fault")
        if role == _ICON and (refused or (column == 0 and row.id in self._unserved)):
            return icon("warning", tone_colour("fault"))
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        field, position = self.columns[index.column()], self.order[index.row()]
        row, cell = self._rows[position], (position, index.column())
        try:
            self._store(position, field, value)
        except ValueError as error:
            cause = str(error)
            if isinstance(error, ValidationError):
                cause = " ".join(faults_of(error, self._table.model).values())
            fault = f"{row.id}, {field.title}: {cause} " + tr("It was not changed.")
            self._refused = {cell: (str(value), fault)}
            self.fault_changed.emit(fault)
        else:
            self._forget_fault()
        self._repaint()
        return not self._refused

    def _store(self, position: int, field: Field, entry: Any) -> None:
        row = self._rows[position]
        if field.kind is bool:
            value = Qt.CheckState(entry) == Qt.CheckState.Checked
        elif entry == field.to_text(getattr(row, field.name)):
            return  # reading the rounded text back would change the value
        else:
            value = field.from_text(entry)
        edited = row.replace(**{field.name: value})
        if edited != row:
            day = self._table.with_row(self._document.state.day, position, edited)
            self._document.edit_day(tr("Edit {name}", name=row.id), day)

    def _forget_fault(self) -> None:
        self._refused = {}
        self.fault_changed.emit("")

    def _follow_day(self) -> None:
        rows = self._table.rows(self._document.state.day)
        self.out = self._document.state.day.taken_out(self._table.key)
        self._forget_fault()
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)
        same_columns = self._table.columns(self._document.state.day) == self.columns
        if len(rows) == len(self._rows) and same_columns:
            self._rows = rows  # an edited row stays where it is, under the user's hands
            self._repaint()
        else:
            self._arrange()

    def _follow_plan(self) -> None:
        plan = self._document.state.plan
        unserved = (
            {s.id: tr("Not served: {reason}", reason=s.text) for s in plan.unassigned}
            if plan
            else {}
        )
        if unserved != self._unserved:
            self._unserved = unserved
            self._repaint()

    def _repaint(self) -> None:
        if self.order:
            last = self.index(len(self.order) - 1, len(self.columns) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def _arrange(self) -> None:
        self.beginResetModel()
        self.columns = self._table.columns(self._document.state.day)
        rows = self._rows = self._table.rows(self._document.state.day)
        self.order = list(range(len(rows)))
        if self._filter:
            names = [name for name in _SEARCHED if name in self._table.model.model_fields]
            texts = ("\n".join([getattr(row, name) for name in names]) for row in rows)
            self.order = [n for n, text in enumerate(texts) if self._filter in text.casefold()]
        if self._sorting:
            field, descending = self._sorting
            self.order.sort(key=lambda n: _sort_key(field, rows[n]), reverse=descending)
        self.endResetModel()


def _sort_key(field: Field, row: Any) -> tuple[float, str]:
    value = getattr(row, field.name)
    if isinstance(value, dict):
        value = sum(value.values())
    if isinstance(value, int | float):
        return value, ""
    text = field.to_text(value).casefold()
    return (float(text), "") if text.isdecimal() else (float("inf"), text)
