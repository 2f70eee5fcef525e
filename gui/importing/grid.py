"""The rows of a file, with a choice above each column of what it means."""

from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView, QWidget

from gui.widgets.messages import plain_tip
from gui.widgets.theme import tone_colour
from solver.importing.draft import Draft
from solver.importing.tables.outcome import Problem
from solver.importing.tables.sheet import column_letter
from solver.importing.tables.table import ImportTable
from solver.model.words import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()
_USE_WIDTH = 40
_WIDTHS = (96, 230)
_FIRST_END = ("pickup.", "from_")  # the roles of a job's pickup, and of a trip's start


class RowsModel(QAbstractTableModel):
    """Column 0 says whether a row is used; the file's columns follow."""

    cell_edited = Signal(int, int, str)  # row number, the file's column, text
    use_changed = Signal(int, bool)

    def __init__(self, parent: QObject, draft: Draft) -> None:
        super().__init__(parent)
        self.draft = draft
        self.passed: Mapping[int, str] = {}  # rows that the reader left out, and why
        self._problems: dict[int, list[Problem]] = {}

    def show(self, draft: Draft, problems: Iterable[Problem] | None = None) -> None:
        """Another layout resets the view; anything else keeps its place and its open editor."""
        old, new = self.draft.table, draft.table
        same_layout = old.sheet is new.sheet and old.header_row == new.header_row
        if not same_layout:
            self.beginResetModel()
        self.draft = draft
        if problems is not None or not same_layout:
            self._problems = {}
            for problem in problems or ():
                self._problems.setdefault(problem.row, []).append(problem)
        if same_layout:
            last = self.index(self.rowCount() - 1, self.columnCount() - 1)
            self.dataChanged.emit(self.index(0, 0), last, [Role.BackgroundRole])
        else:
            self.endResetModel()

    def index_of(self, number: int, column: int | None) -> QModelIndex:
        row = next((n for n, row in enumerate(self.draft.table.rows) if row.number == number), -1)
        return self.index(row, 0 if column is None else column + 1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.draft.table.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.draft.table.headings) + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.column():
            return super().flags(index) | Qt.ItemFlag.ItemIsEditable
        if self.draft.table.rows[index.row()].number in self.passed:
            return super().flags(index)
        return super().flags(index) | Qt.ItemFlag.ItemIsUserCheckable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        table = self.draft.table
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(table.rows[section].number) if section < len(table.rows) else ""
        return table.label(section - 1) if 0 < section <= len(table.headings) else tr("Use")

    def data(self, index: Index, role: int = 0) -> Any:
        row, column = self.draft.table.rows[index.row()], index.column() - 1
        used = row.number not in self.draft.left_out and row.number not in self.passed
        own = [p for p in self._problems.get(row.number, ()) if column in (-1, p.column)]
        if role == Role.CheckStateRole and column < 0:
            return Qt.CheckState.Checked if used else Qt.CheckState.Unchecked
        if role in (Role.DisplayRole, Role.EditRole) and column >= 0:
            text = str(row.cell(column))
            return text if role == Role.EditRole else " ".join(text[:200].split())
        if role == Role.BackgroundRole and own:
            colour = QColor(tone_colour("fault" if any(p.blocks for p in own) else "warning"))
            colour.setAlpha(70)
            return colour
        if role == Role.ForegroundRole and not (used and self.draft.table.roles[column]):
            return tone_colour("quiet")
        if role == Role.ToolTipRole:
            causes = [problem.cause for problem in own] or [self.passed.get(row.number, "")]
            return plain_tip("\n".join(causes)) or None
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row = self.draft.table.rows[index.row()]
        if role == Role.CheckStateRole:
            self.use_changed.emit(row.number, Qt.CheckState(value) == Qt.CheckState.Checked)
        elif str(value).strip() != row.cell(index.column() - 1):
            self.cell_edited.emit(row.number, index.column() - 1, str(value).strip())
        return True


class Grid(QTableView):
    role_chosen = Signal(int, str)  # the file's column, and its role
    stop_selected = Signal(int)  # as `Reading` knows it

    def __init__(self, draft: Draft, loads: Iterable[str]) -> None:
        super().__init__()
        self.rows = RowsModel(self, draft)
        self.choices: list[QComboBox] = []
        self._loads = [f"{way}:{load}" for way in ("demand", "collect") for load in loads]
        self.setHorizontalHeader(_TallHeader(Qt.Orientation.Horizontal, self))
        self.setModel(self.rows)
        self.setAccessibleName(tr("Rows of the file"))
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        header.setTextElideMode(Qt.TextElideMode.ElideRight)
        header.sectionResized.connect(self._place_choices)
        header.geometriesChanged.connect(self._place_choices)
        self.horizontalScrollBar().valueChanged.connect(self._place_choices)
        self.rows.modelReset.connect(self._build_choices)
        self._build_choices()

    @property
    def is_editing(self) -> bool:
        return self.state() == QTableView.State.EditingState

    def select_stop(self, stop: int) -> None:
        roles = self.rows.draft.table.roles
        own = (
            n for n, role in enumerate(roles) if role and role.startswith(_FIRST_END) == (stop < 0)
        )
        self.setCurrentIndex(self.rows.index_of(abs(stop), next(own, None)))

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid():
            table = self.rows.draft.table
            at_pickup = current.column() and table.roles[current.column() - 1].startswith(
                _FIRST_END
            )
            self.stop_selected.emit(table.rows[current.row()].number * (-1 if at_pickup else 1))

    def show_draft(
        self,
        draft: Draft,
        problems: Iterable[Problem] | None = None,
        passed: Mapping[int, str] | None = None,
    ) -> None:
        self.rows.passed = self.rows.passed if passed is None else passed
        self.rows.show(draft, problems)
        for choice, role in zip(self.choices, draft.table.roles, strict=True):
            choice.setCurrentIndex(choice.findData(role))
            font = choice.font()
            font.setBold(bool(role))
            choice.setFont(font)

    def set_tab_order(self, before: QWidget) -> None:
        for first, second in pairwise([before, *self.choices, self]):
            self.setTabOrder(first, second)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(watched, QComboBox) and watched in self.choices:
            if event.type() == QEvent.Type.Wheel:
                event.ignore()
                return True  # scrolling past a column must not change its meaning
            if event.type() == QEvent.Type.FocusIn:
                top = max(self.rowAt(0), 0)
                self.scrollTo(self.rows.index(top, self.choices.index(watched) + 1))
        return super().eventFilter(watched, event)

    def _build_choices(self) -> None:
        for choice in self.choices:
            choice.hide()
            choice.deleteLater()
        table = self.rows.draft.table
        headings = table.kind.headings
        roles = [*headings.roles, *filter(headings.allows, (*self._loads, *table.roles))]
        titles = {"": tr("Ignore")} | {role: headings.title(role) for role in roles}
        self.choices = [self._choice(table, n, titles) for n in range(len(table.headings))]
        self.setColumnWidth(
            0, max(_USE_WIDTH, self.fontMetrics().horizontalAdvance(tr("Use")) + 14)
        )
        measure = self.fontMetrics().horizontalAdvance
        for column, role in enumerate(table.roles):
            texts = (table.label(column), *(cell[:60] for cell in table.sample(column)))
            wanted = max(
                *(measure(text) + 16 for text in texts), measure(titles[role]) * 9 // 8 + 40
            )
            self.setColumnWidth(column + 1, min(max(wanted, _WIDTHS[0]), _WIDTHS[1]))
        self.show_draft(self.rows.draft)
        self._place_choices()

    def _choice(self, table: ImportTable, column: int, titles: dict[str, str]) -> QComboBox:
        choice = QComboBox(self.horizontalHeader())
        for role, title in titles.items():
            choice.addItem(title, role)
        choice.setAccessibleName(
            tr(
                "Meaning of column {letter}, {heading}",
                letter=column_letter(column),
                heading=table.label(column),
            )
        )
        choice.setMaxVisibleItems(20)
        choice.view().setMinimumWidth(_WIDTHS[1])
        choice.activated.connect(lambda _: self.role_chosen.emit(column, choice.currentData()))
        choice.installEventFilter(self)
        choice.show()
        return choice

    def _place_choices(self) -> None:
        header = self.horizontalHeader()
        for section, choice in enumerate(self.choices, 1):
            height = choice.sizeHint().height()
            left, width = header.sectionViewportPosition(section), header.sectionSize(section)
            choice.setGeometry(left + 2, header.height() - height - 3, width - 5, height)


class _TallHeader(QHeaderView):
    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), 2 * self.fontMetrics().height() + 22)
