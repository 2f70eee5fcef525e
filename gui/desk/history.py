"""Earlier days, each with the plans that were made for it: reopen, compare or delete them."""

import datetime
import threading

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QTreeWidgetItem, QWidget

from gui.desk.compare import ON_VIEW, CompareDialog
from gui.state.document import Document, Selection
from gui.state.job_dialog import JobDialog
from gui.widgets import messages
from gui.widgets.formatting import distance, figure, money
from gui.widgets.table import TableWidget
from gui.widgets.theme import tone_colour
from solver.firm.history import History, Run
from solver.model import Report, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import shown_words, tr, trn
from solver.opening import with_stored_plan

_RUNS = Qt.ItemDataRole.UserRole  # the ids of the runs that a line stands for, newest first


class HistoryDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        history = History(warn=document.notice.emit)
        runs = {run.id: run for run in history.runs()}
        intro = tr(
            "A day shows its last plan, and opens to the earlier ones. Choose two lines, with "
            "Ctrl, "
            "to compare them."
        )
        super().__init__(parent, tr("History"), intro)
        self._document, self._history, self._runs = document, history, runs
        self.search = QLineEdit(placeholderText=tr("Find a day or a date"), clearButtonEnabled=True)
        self.search.setAccessibleName(self.search.placeholderText())
        hint = tr("Nothing has been planned yet. Each day appears here once it has a plan.")
        titles = tr("Day"), tr("Served"), tr("Not served"), tr("Vans"), tr("Distance"), tr("Cost")
        self.table = TableWidget(titles, figures_from=1, hint=hint)
        self.table.setAccessibleName(tr("Earlier days"))
        self.table.setRootIsDecorated(True)
        self.table.setExpandsOnDoubleClick(False)
        self.table.setSelectionMode(TableWidget.SelectionMode.ExtendedSelection)
        self.body.addWidget(self.search)
        self.body.addWidget(self.table)
        self.delete_button = self.add_button(tr("Delete…"), self.delete)
        self.compare_button = self.add_button(tr("Compare"), self.compare)
        self.open_button = self.add_button(tr("Open"), self.reopen, default=True)
        self.close_button.setText(tr("Close"))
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

        self.start(tr("Opening the plan"), work, lambda found: self._show_run(*found))

    def compare(self) -> CompareDialog:
        older_first = sorted(run.id for run in self._chosen())
        dialog = CompareDialog(self, self._document, [*older_first, ON_VIEW][:2])
        dialog.open()
        return dialog

    def delete(self) -> None:
        chosen = {id_ for item in self.table.selectedItems() for id_ in item.data(0, _RUNS)}
        question = trn(
            "Delete {count} plan from the history? This cannot be undone.",
            "Delete {count} plans from the history? This cannot be undone.",
            len(chosen),
        )
        if messages.ask(self, question, tr("Delete"), tr("Keep")):
            try:
                for id_ in chosen:
                    self._history.delete(id_)
                    del self._runs[id_]
            except VoltplanError as error:
                self.show_fault(error)
            self._list()

    def _show_run(self, state: DayState, warning: str) -> None:
        document = self._document
        if state.day != document.state.day:
            document.path = None  # or Save would write this day over the other one's file
        document.select(Selection())
        document.edit(tr("Reopen from the history"), **vars(state))
        document.opened.emit()
        if warning:
            document.notice.emit(warning)
        self.accept()

    def _chosen(self) -> list[Run]:
        ids = dict.fromkeys(item.data(0, _RUNS)[0] for item in self.table.selectedItems())
        return [self._runs[id_] for id_ in ids]

    def _list(self) -> None:
        self.table.clear()
        days: dict[tuple[datetime.date, str], list[Run]] = {}
        for run in self._runs.values():
            days.setdefault((run.date or run.created.date(), run.name), []).append(run)
        for (date, name), runs in sorted(days.items(), key=lambda day: day[0][0], reverse=True):
            day = self._add(_title(date, name), runs)
            for run in runs if len(runs) > 1 else ():
                made = (
                    f"{run.created:%H:%M}"
                    if run.created.date() == date
                    else f"{run.created:%Y-%m-%d %H:%M}"
                )
                self._add(f"{made}  {run.label or tr('Planned')}", [run], day)
        self.table.fit_columns()
        if self._runs:
            self.table.selectRow(0)
        self._filter()

    def _add(
        self, title: str, runs: list[Run], day: QTreeWidgetItem | None = None
    ) -> QTreeWidgetItem:
        run = runs[0]
        counts = figure(run.served), figure(run.unserved) if run.unserved else "", figure(run.vans)
        shown = title if run.feasible else tr("{plan} (breaks a limit)", plan=title)
        item = self.table.add_row(
            [shown, *counts, distance(run.km), money(run.cost, run.currency)], day
        )
        item.setData(0, _RUNS, [each.id for each in runs])
        made = tr("Made {when:%Y-%m-%d %H:%M}, with seed {seed}", when=run.created, seed=run.seed)
        item.setToolTip(0, messages.plain_tip(f"{shown}\n{run.label}\n{made}"))
        item.setForeground(2, tone_colour("warning"))
        if not run.feasible:
            item.setForeground(0, tone_colour("fault"))
        return item

    def _filter(self) -> None:
        wanted = self.search.text().casefold()
        for day in self.table.rows():
            runs = [self._runs[id_] for id_ in day.data(0, _RUNS)]
            texts = [day.text(0), *(f"{run.name} {run.label} {run.created}" for run in runs)]
            day.setHidden(not any(wanted in text.casefold() for text in texts))
            if day.isHidden():
                for item in filter(None, (day, *map(day.child, range(day.childCount())))):
                    item.setSelected(False)
        self._enable()

    def _enable(self) -> None:
        count = len(self._chosen())
        self.open_button.setEnabled(count == 1)
        self.delete_button.setEnabled(count > 0)
        has_plan = self._document.state.plan is not None
        self.compare_button.setEnabled(count == 2 or (count == 1 and has_plan))
        self.compare_button.setText(
            tr("Compare") if count > 1 else tr("Compare with the plan on view")
        )


def _title(date: datetime.date, name: str) -> str:
    """A day that the firm began is named after its date, which is then not said twice."""
    is_dated = str(date.day) in name and name.endswith(str(date.year))
    return " · ".join(filter(None, (shown_words().date(date), "" if is_dated else name)))
