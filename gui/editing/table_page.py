"""A table of orders, vans, depots or chargers, with its buttons."""

from functools import partial
from typing import Any

from PySide6.QtCore import QItemSelectionModel, QPoint, Qt, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QKeySequence
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QMenu,
    QPushButton,
    QStackedWidget,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from gui.editing.details import Details
from gui.editing.table_model import TableModel
from gui.editing.tables import VANS, TableSpec, catalogue_figures, usual_hours
from gui.state.document import Document, Selection
from gui.widgets.formatting import figure
from gui.widgets.messages import menu_text
from gui.widgets.theme import Note
from solver.model import Vehicle
from solver.model.colours import keep_colours
from solver.model.edits import add_row, bring_back, free_id, remove_rows
from solver.model.words import tr
from solver.storage.van_catalogue import editable_catalogue, van_catalogue

_SAMPLED_ROWS = 30  # for the widths of columns
_WIDEST_COLUMN = 150


class TablePage(QStackedWidget):
    def __init__(self, document: Document, table: TableSpec) -> None:
        super().__init__()
        self._document, self.table = document, table
        self.model = TableModel(document, table)
        self.view = self._make_view()
        self.details: Details | None = None
        self.filter = QLineEdit(placeholderText=tr("Find"), clearButtonEnabled=True)
        self.filter.setAccessibleName(tr("Find in the table"))
        self.filter.textChanged.connect(self.model.set_filter)
        self.add_button = QPushButton(tr("Add"))
        self.remove_button = QPushButton(tr("Remove"))
        self.remove_button.setToolTip(tr("Remove the selected rows (Delete)"))
        self.details_button = QPushButton(tr("Details"))
        self.details_button.setToolTip(tr("Every field of the selected row"))
        self.fault = Note(tone="fault")
        self._hint = Note(table.hint)
        self._hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._count = Note()
        self._lay_out()
        self._connect()
        self._follow_rows()

    def add(self, row: Any) -> None:
        try:
            day = add_row(self._document.state.day, self.table.key, row)
        except ValueError as error:
            self.fault.say(str(error))
            return
        self.filter.clear()
        self._document.edit_day(tr("Add {name}", name=row.id), day)
        self._select(row)
        self.show_details()

    def remove_selected(self) -> None:
        ids = [self.model.row_at(line).id for line in self._selected_lines()]
        if not ids:
            return
        before = self._document.state.day
        try:
            day = remove_rows(before, self.table.key, ids)
        except ValueError as error:
            self.fault.say(str(error))
            return
        gone = len(self.table.rows(before)) - len(self.table.rows(day))
        self._document.select(Selection())
        self._document.edit_day(
            tr("Remove {rows}", rows=self.table.counted(gone)), keep_colours(before, day)
        )
        if gone > len(ids):
            self._document.notice.emit(tr("A pickup and its delivery were removed together."))

    def show_details(self) -> None:
        lines = self._selected_lines() or list(range(self.model.rowCount()))
        if not lines:
            return
        if self.details is None:
            self.details = Details(self._document, self.table)
            self.details.closed.connect(lambda: self.setCurrentIndex(0))
            self.addWidget(self.details)
        self.details.show_row(self.model.order[lines[0]])
        self.setCurrentWidget(self.details)

    def _make_view(self) -> QTableView:
        view = QTableView(wordWrap=False)
        view.setAlternatingRowColors(True)
        view.setAccessibleName(self.table.title)
        view.setModel(self.model)
        view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        view.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        view.setTabKeyNavigation(False)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.verticalHeader().hide()
        view.verticalHeader().setDefaultSectionSize(view.fontMetrics().height() + 8)
        header = view.horizontalHeader()
        header.setHighlightSections(False)
        header.setStretchLastSection(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        view.setSortingEnabled(True)
        return view

    def _lay_out(self) -> None:
        buttons = QHBoxLayout()
        for widget in (self.filter, self.add_button, self.remove_button, self.details_button):
            buttons.addWidget(widget)
        QVBoxLayout(self.view.viewport()).addWidget(self._hint)
        page = QWidget()
        column = QVBoxLayout(page)
        column.setContentsMargins(6, 6, 6, 4)
        column.setSpacing(4)
        column.addLayout(buttons)
        for part in (self.view, self.fault, self._count):
            column.addWidget(part)
        self.addWidget(page)

    def _connect(self) -> None:
        if self.table is VANS:
            menu = QMenu(self)
            menu.aboutToShow.connect(lambda: self._fill_van_menu(menu))
            self.add_button.setMenu(menu)
        else:
            self.add_button.clicked.connect(self._add_place)
        self.remove_button.clicked.connect(self.remove_selected)
        self.details_button.clicked.connect(self.show_details)
        delete = QAction(self.view)
        delete.setShortcut(QKeySequence.StandardKey.Delete)
        delete.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        delete.triggered.connect(self.remove_selected)
        self.view.addAction(delete)
        self.view.customContextMenuRequested.connect(self._show_menu)
        self.view.selectionModel().selectionChanged.connect(self._share_selection)
        self.model.fault_changed.connect(self.fault.say)
        self.model.modelReset.connect(self._follow_rows)
        self._document.selection_changed.connect(self._follow_selection)
        self._document.opened.connect(self.filter.clear)

    def _add_place(self) -> None:
        self.add(self.table.new_place(self._document.state.day))

    def _fill_van_menu(self, menu: QMenu) -> None:
        menu.clear()
        menu.addAction(tr("A van without a battery"), partial(self._add_van, ""))
        menu.addAction(tr("Edit the catalogue…"), _open_catalogue)
        menu.addSeparator()
        for model in van_catalogue():
            menu.addAction(menu_text(model), partial(self._add_van, model))

    def _add_van(self, model: str) -> None:
        figures = catalogue_figures(model) or {"electric": False}
        day = self._document.state.day
        self.add(Vehicle(id=free_id(day, "van"), **usual_hours(day) | figures))

    def _show_menu(self, point: QPoint) -> None:
        if self._selected_lines():
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction(tr("Details"), self.show_details)
            menu.addAction(tr("Remove"), self.remove_selected)
            rows = map(self.model.row_at, self._selected_lines())
            if out := self.model.out & {i for r in rows for i in getattr(r, "van_ids", [r.id])}:
                day = bring_back(self._document.state.day, self.table.key, out)
                title = tr("Bring back")
                menu.addAction(title, partial(self._document.edit_day, title, day))
            menu.popup(self.view.viewport().mapToGlobal(point))

    def _follow_rows(self) -> None:
        shown, total = self.model.rowCount(), len(self.table.rows(self._document.state.day))
        self._hint.say("" if shown else tr("Nothing matches.") if total else self.table.hint)
        rows = self.table.counted(total)
        count = rows if shown == total else tr("{part} of {whole}", part=figure(shown), whole=rows)
        self._count.say(
            tr("{rows}. Double-click a cell to change it.", rows=count) if shown else ""
        )
        self.details_button.setEnabled(shown > 0)
        self.remove_button.setEnabled(False)
        if not self.filter.text():
            self._fit_columns()
        self._follow_selection()

    def _fit_columns(self) -> None:
        measure = self.view.fontMetrics().horizontalAdvance
        rows = self.table.rows(self._document.state.day)[:_SAMPLED_ROWS]
        for column, field in enumerate(self.model.columns):
            texts = [field.to_text(getattr(row, field.name)) for row in rows]
            widest = min(max(map(measure, texts), default=0), _WIDEST_COLUMN)
            title = measure(self.model.headerData(column, Qt.Orientation.Horizontal))
            room = 34 if column == 0 else 16  # the first may hold a warning mark
            self.view.setColumnWidth(column, max(widest + room, title + 22))

    def _selected_lines(self) -> list[int]:
        spans: Any = self.view.selectionModel().selection()
        return sorted({line for span in spans for line in range(span.top(), span.bottom() + 1)})

    def _share_selection(self) -> None:
        lines = self._selected_lines()
        self.remove_button.setEnabled(bool(lines))
        if len(lines) == 1 and self.model.row_at(lines[0]).id != self._selected_id():
            self._select(self.model.row_at(lines[0]))

    def _select(self, row: Any) -> None:
        if self.table.kind:
            self._document.select_place(self.table.kind, row.id)
        else:
            self._document.select(Selection(van=row.van_ids[0]))

    def _selected_id(self) -> str | None:
        selection = self._document.selection
        if self.table.kind:
            return selection.id if selection.kind == self.table.kind else None
        vehicle = self._document.state.day.vans.get(selection.van or "")
        return vehicle.id if vehicle else None

    def _follow_selection(self) -> None:
        wanted = self._selected_id()
        lines = range(self.model.rowCount() if wanted else 0)
        line = next((line for line in lines if self.model.row_at(line).id == wanted), None)
        if line is None:
            self.view.clearSelection()
        elif self._selected_lines() != [line]:
            index = self.model.index(line, max(self.view.currentIndex().column(), 0))
            flag = QItemSelectionModel.SelectionFlag
            self.view.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)
            if self.currentWidget() is self.details:
                self.show_details()


def _open_catalogue() -> None:
    QDesktopServices.openUrl(QUrl.fromLocalFile(editable_catalogue()))
