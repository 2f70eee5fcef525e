"""Earlier runs: reopen, compare or delete them."""

import threading

from PySide6.QtWidgets import QLineEdit, QWidget

from gui.desk.compare import ON_VIEW, CompareDialog
from gui.state.document import Document, Selection
from gui.state.job_dialog import JobDialog
from gui.widgets import messages
from gui.widgets.formatting import counted, money
from gui.widgets.table import TableWidget
from gui.widgets.theme import tone_colour
from solver.firm.history import History, Run
from solver.model import Report, VoltplanError
from solver.model.day_state import DayState
from solver.opening import with_stored_plan

COLUMNS = ["When", "Day", "How", "Cost", "Vans", "km", "Served", "Not served", "Seed"]


class HistoryDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        history = History(warn=document.notice.emit)
        runs = history.runs()
        intro = "Every plan is kept here with its day. Choose two, with Ctrl, to compare them."
        super().__init__(parent, "History", intro)
        self._document, self._history, self._runs = document, history, runs
        self.search = QLineEdit(placeholderText="Find a day or a date", clearButtonEnabled=True)
        hint = "Nothing has been planned yet. Each plan appears here once it is made."
        self.table = TableWidget(COLUMNS, figures_from=3, wide=1, hint=hint)
        self.table.setSelectionMode(TableWidget.SelectionMode.ExtendedSelection)
        self.body.addWidget(self.search)
        self.body.addWidget(self.table)
        self.delete_button = self.add_button("Delete…", self.delete)
        self.compare_button = self.add_button("Compare", self.compare)
        self.open_button = self.add_button("Open", self.reopen, default=True)
        self.close_button.setText("Close")
        self.search.textChanged.connect(self._filter)
        self.table.itemSelectionChanged.connect(self._enable)
        self.table.itemDoubleClicked.connect(self.open_button.click)
        self._list()
        self.table.setFocus()

    def reopen(self) -> None:
        (run,) = self._chosen()

        def work(report: Report, cancel: threading.Event) -> tuple[DayState, str]:
            notes: list[str] = []
            state = with_stored_plan(*self._history.load(run.id), notes.append, report, cancel)
            return state, " ".join(notes)

        self.start("Opening the plan", work, lambda found: self._show_run(*found))

    def compare(self) -> CompareDialog:
        older_first = [run.id for run in reversed(self._chosen())]
        dialog = CompareDialog(self, self._document, [*older_first, ON_VIEW][:2])
        dialog.open()
        return dialog

    def delete(self) -> None:
        chosen = self._chosen()
        question = f"Delete {counted(len(chosen), 'plan')} from the history? This cannot be undone."
        if messages.ask(self, question, "Delete", "Keep"):
            try:
                for run in chosen:
                    self._history.delete(run.id)
                    self._runs.remove(run)
            except VoltplanError as error:
                self.show_fault(error)
            self._list()

    def _show_run(self, state: DayState, warning: str) -> None:
        document = self._document
        if state.day != document.state.day:
            document.path = None  # or Save would write this day over the other one's file
        document.select(Selection())
        document.edit("Reopen from the history", **vars(state))
        document.opened.emit()
        if warning:
            document.notice.emit(warning)
        self.accept()

    def _chosen(self) -> list[Run]:
        return [self._runs[row] for row in self.table.selected_rows()]

    def _list(self) -> None:
        self.table.clear()
        for run in self._runs:
            how = (run.label or "Planned") + ("" if run.feasible else " (breaks a limit)")
            words = [f"{run.created:%Y-%m-%d %H:%M}", run.name or "Unnamed day", how]
            counts = (run.vans, round(run.km), run.served, run.unserved, run.seed)
            item = self.table.add_row([*words, money(run.cost, run.currency), *map(str, counts)])
            if not run.feasible:
                item.setForeground(2, tone_colour("fault"))
        self.table.fit_columns()
        if self._runs:
            self.table.selectRow(0)
        self._filter()

    def _filter(self) -> None:
        wanted = self.search.text().casefold()
        for item in self.table.rows():
            item.setHidden(not any(wanted in item.text(column).casefold() for column in range(3)))
            item.setSelected(item.isSelected() and not item.isHidden())
        self._enable()

    def _enable(self) -> None:
        count = len(self.table.selected_rows())
        self.open_button.setEnabled(count == 1)
        self.delete_button.setEnabled(count > 0)
        has_plan = self._document.state.plan is not None
        self.compare_button.setEnabled(count == 2 or (count == 1 and has_plan))
        self.compare_button.setText("Compare" if count > 1 else "Compare with the plan on view")
