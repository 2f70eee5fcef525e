"""A table of things, with a few figures and ticks to change for each."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QSignalBlocker,
    QSortFilterProxyModel,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont
from PySide6.QtWidgets import (
    QDoubleSpinBox,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from gui.widgets.messages import plain_tip
from solver.model.words import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()


class Column(NamedTuple):
    """A figure within bounds, or a tick if there are none."""

    title: str
    bounds: tuple[float, float] | None = None
    unit: str = ""
    step: float = 1.0


class Row(NamedTuple):
    text: str
    values: tuple[float, ...]  # one for each column; a tick is True or False


class EditableTable(QWidget):
    edited = Signal()

    def __init__(self, title: str, columns: Sequence[Column]) -> None:
        super().__init__()
        self.model = _Model(title, columns, self)
        self.model.dataChanged.connect(self.edited)
        shown = QSortFilterProxyModel(
            self, filterCaseSensitivity=Qt.CaseSensitivity.CaseInsensitive
        )
        shown.setSourceModel(self.model)
        self.search = QLineEdit(placeholderText=tr("Find"), clearButtonEnabled=True)
        self.search.textChanged.connect(shown.setFilterFixedString)
        self.view = QTableView(wordWrap=False)
        self.view.setAlternatingRowColors(True)
        self.view.setTabKeyNavigation(False)
        self.view.setModel(shown)
        self.view.setItemDelegate(_Cells(columns, self))
        self.view.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.view.setEditTriggers(QTableView.EditTrigger.AllEditTriggers)
        self.view.verticalHeader().hide()
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.view.horizontalHeader()
        widths = map(self.fontMetrics().horizontalAdvance, ("000 min", *(c.title for c in columns)))
        header.setDefaultSectionSize(max(widths) + 16)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 4, 4, 4)
        column.addWidget(self.search)
        column.addWidget(self.view)

    def set_rows(self, rows: dict[Any, Row]) -> None:
        """Show these rows by their keys. Changes to rows that were there before are kept."""
        self.model.beginResetModel()
        self.model.rows = list(rows.items())
        self.model.endResetModel()

    def changes(self) -> dict[Any, tuple[float, ...]]:
        """The values of each row on show that differs from how it was given."""
        entered = self.model.entered
        return {
            k: entered[k] for k, row in self.model.rows if entered.get(k, row.values) != row.values
        }


class _Model(QAbstractTableModel):
    def __init__(self, title: str, columns: Sequence[Column], parent: QWidget) -> None:
        super().__init__(parent)
        self._columns = [Column(title), *columns]
        self.rows: list[tuple[Any, Row]] = []
        self.entered: dict[Any, tuple[float, ...]] = {}

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self._columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        is_title = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self._columns[section].title if is_title else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        if index.column() <= 0:
            return flags
        is_figure = self._columns[index.column()].bounds
        return flags | (
            Qt.ItemFlag.ItemIsEditable if is_figure else Qt.ItemFlag.ItemIsUserCheckable
        )

    def data(self, index: Index, role: int = 0) -> Any:
        (key, row), column = self.rows[index.row()], self._columns[index.column()]
        values = self.entered.get(key, row.values)
        if role == Role.FontRole and values != row.values:
            font = QFont()
            font.setBold(True)
            return font
        answers: dict[int, Any]
        value = values[index.column() - 1]
        if index.column() == 0:
            answers = {Role.DisplayRole: row.text, Role.ToolTipRole: plain_tip(row.text)}
        elif column.bounds:
            answers = {Role.DisplayRole: f"{value:g} {column.unit}", Role.EditRole: float(value)}
        else:
            ticked = Qt.CheckState.Checked if value else Qt.CheckState.Unchecked
            answers = {Role.CheckStateRole: ticked}
        return answers.get(role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.CheckStateRole:
            value = Qt.CheckState(value) == Qt.CheckState.Checked
        key, row = self.rows[index.row()]
        values = list(self.entered.get(key, row.values))
        if values[index.column() - 1] != value:
            values[index.column() - 1] = value
            self.entered[key] = tuple(values)
            self.dataChanged.emit(self.index(index.row(), 0), self.index(index.row(), len(values)))
        return True


class _Cells(QStyledItemDelegate):
    def __init__(self, columns: Sequence[Column], parent: QWidget) -> None:
        super().__init__(parent)
        self._columns = columns

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._columns[index.column() - 1]
        box = QDoubleSpinBox(parent)
        box.setDecimals(0 if column.step >= 1 else 2)
        box.setSingleStep(column.step)
        box.setRange(*column.bounds or (0, 0))
        box.valueChanged.connect(lambda: self.commitData.emit(box))
        return box

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Each keystroke is committed, and must not come back to rewrite what is being typed."""
        if isinstance(editor, QDoubleSpinBox) and editor.value() != index.data(Role.EditRole):
            with QSignalBlocker(editor):
                editor.setValue(index.data(Role.EditRole))
