"""The customers whose told window no longer holds. Each stays listed until ticked off."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.widgets.plan_labels import span_of
from gui.widgets.table import TableWidget
from gui.widgets.theme import Note, heading
from solver.analysis.promises import BrokenPromise, broken_promises, not_kept
from solver.exports.arrivals import apology
from solver.model.words import Words, tr, trn
from solver.storage.settings import saved_settings

_MOST_ROWS = 6  # on view


class CallList(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._job: Job | None = None
        self.calls: list[BrokenPromise] = []
        self.title, self.message = heading(), Note()
        self.table = TableWidget([tr("Customer"), tr("Was told"), tr("Now")])
        self.table.setAccessibleName(tr("Customers to call"))
        self.message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.copy_button = QPushButton(tr("Copy the message"))
        self.told_button, self.all_button = QPushButton(tr("Told")), QPushButton(tr("All told"))
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 6, 0, 0)
        for part in (self.title, self.table, self.message):
            column.addWidget(part)
        for button in (self.copy_button, self.told_button, self.all_button):
            row.addWidget(button)
        column.addLayout(row)
        self.table.itemSelectionChanged.connect(self._show_message)
        self.copy_button.clicked.connect(self._copy)
        self.told_button.clicked.connect(lambda: self._tick_off(self._chosen()))
        self.all_button.clicked.connect(lambda: self._tick_off(self.calls))
        self._show([])

    def refresh(self) -> None:
        state = self._document.settled
        day, plan = state.planned_day or state.day, state.plan
        day = day.replace(promises=state.day.promises)
        if self._job:
            self._job.abandon()
            self._job = None
        if plan is None or not not_kept(day, plan, day.promises):
            self._show([])
            return
        self._job = run_job(
            self,
            tr("Finding whom to call"),
            lambda *_: broken_promises(day, plan, state.arcs),
            self._show,
        )

    def _show(self, calls: list[BrokenPromise]) -> None:
        self.calls, self._job = calls, None
        self.table.clear()
        self.setVisible(bool(calls))
        self.title.setText(trn("{count} customer to call", "{count} customers to call", len(calls)))
        for call in calls:
            now = span_of(call.window.start, call.window.end) if call.window else tr("Not today")
            self.table.add_row([call.order.label, span_of(call.told.start, call.told.end), now])
        if calls:
            self.table.fit_columns()
            rows = self.table.sizeHintForRow(0) * min(len(calls), _MOST_ROWS)
            self.table.setFixedHeight(rows + self.table.header().sizeHint().height() + 6)
            self.table.selectRow(0)

    def _chosen(self) -> list[BrokenPromise]:
        return [self.calls[row] for row in self.table.selected_rows() if row < len(self.calls)]

    def _show_message(self) -> None:
        chosen = self._chosen()
        lines = [line for call in chosen for line in (call.order.phone, _message(call))]
        self.message.say("\n".join(filter(None, lines)))
        for button in (self.copy_button, self.told_button):
            button.setEnabled(bool(chosen))

    def _copy(self) -> None:
        QApplication.clipboard().setText("\n".join(map(_message, self._chosen())))
        self._document.notice.emit(tr("The message is copied."))

    def _tick_off(self, told: list[BrokenPromise]) -> None:
        day = self._document.settled.day
        now = {**day.promises, **{call.order.id: call.window for call in told}}
        promises = {id_: window for id_, window in now.items() if window}
        self._show([call for call in self.calls if call not in told])
        self._document.edit_day(tr("Tell customers a new time"), day.replace(promises=promises))


def _message(call: BrokenPromise) -> str:
    return apology(call, Words(saved_settings().language))
