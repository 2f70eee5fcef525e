"""What the firm knows at night, what that teaches, and a way to undo it."""

import threading
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QFileDialog,
    QGridLayout,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from gui.learning.answers import AnswerForm
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.state.starting_plan import basis_of
from gui.widgets import messages
from gui.widgets.editable_table import Column, EditableTable, Row
from gui.widgets.formatting import counted
from gui.widgets.theme import heading
from solver.firm.learning.evenings import EVENINGS, Evening, date_of, lesson_from_evening
from solver.firm.learning.keeping import experience_of, revise
from solver.firm.learning.logs import lesson_from_log
from solver.firm.learning.teaching import Teaching, teach, untaught, with_lesson
from solver.firm.learning.words import learned_in_words, lesson_in_words
from solver.firm.left_over import mark_undelivered, undelivered_ids
from solver.firm.store import Firm
from solver.importing.trips import load_trips
from solver.model import InputError, Plan, Report, VoltplanError
from solver.model.experience import Experience
from solver.model.goods import orders_of

_INTRO = (
    "Fill in what you know, and leave the rest empty. New days are planned with what Voltplan "
    "learns; this day stays as it is."
)
_NO_PLAN = "This day has no plan to compare with, but Voltplan can learn from a trip log."
_LOG_FILTER = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods *.json);;All files (*)"

Work = Callable[[Report, threading.Event], tuple[Teaching, list[str]]]


def how_did_it_go(parent: QWidget, document: Document) -> "LearningDialog | None":
    try:
        dialog = LearningDialog(parent, document)
    except VoltplanError as error:
        messages.show_error(parent, str(error))
        return None
    dialog.open()
    return dialog


class LearningDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        firm, state = Firm(), document.settled
        day = state.planned_day or state.day
        plan = state.plan or Plan(cost=0, feasible=True, routes=())
        earlier = firm.get(EVENINGS, str(date_of(day))) or Evening()
        undelivered, experience = undelivered_ids(firm, day), experience_of(firm)
        super().__init__(parent, "How did it go?", _INTRO if plan.routes else _NO_PLAN)
        self._firm, self._state, self._day, self._unsaved = firm, state, day, False
        self.form = AnswerForm(plan, earlier.answers)
        self.orders = EditableTable("Order", [Column("Missed")])
        labels = {c.id: ", ".join(filter(None, (c.label, c.address))) for c in orders_of(day)}
        self._rows = {
            id_: Row(f"{labels[id_]} ({route.vehicle})", (id_ in undelivered,))
            for route in plan.routes
            for id_ in route.customers
            if id_ in labels
        }
        self.orders.set_rows(self._rows)
        self.learned = QPlainTextEdit(readOnly=True)
        self.lessons = QComboBox()
        self.lessons.setAccessibleName("What was learned from")
        self.undo_button = QPushButton("Undo what it taught", autoDefault=False)
        self._lay_out(bool(plan.routes))
        self.log_button = self.add_button("Learn from a trip log…", self.ask_for_log)
        self.save_button = self.add_button("Save and learn", self.save, default=True)
        self.save_button.setVisible(bool(plan.routes))
        self.close_button.setText("Close")
        self.undo_button.clicked.connect(self.undo)
        self.form.edited.connect(self._note_edit)
        self.orders.edited.connect(self._note_edit)
        self._show(teach(day, experience), [])

    def save(self) -> None:
        try:
            answers = self.form.answers()
        except InputError as error:
            self.show_fault(error)
            return
        ticks = {id_: row.values for id_, row in self._rows.items()} | self.orders.changes()
        undelivered = {id_ for id_, (ticked,) in ticks.items() if ticked}
        firm, day, state = self._firm, self._day, self._state

        def work(report: Report, cancel: threading.Event) -> tuple[Teaching, list[str]]:
            mark_undelivered(firm, day, undelivered)
            firm.put(EVENINGS, str(date_of(day)), Evening(answers=tuple(answers)))
            notes = []
            if undelivered:
                notes.append(f"{counted(len(undelivered), 'order')} will be offered the next day.")
            basis = basis_of(state, report, cancel)
            lesson = lesson_from_evening(*basis, answers, undelivered, notes.append)
            teaching = revise(firm, day, lambda known: with_lesson(known, lesson, replacing=True))
            return teaching, [*notes, *lesson_in_words(lesson, teaching)]

        self._unsaved = False
        self._run("Saving", work, "Saved.")

    def ask_for_log(self) -> None:
        name, _ = QFileDialog.getOpenFileName(self, "Choose a trip log", "", _LOG_FILTER)
        if name:
            self.learn_from_log(Path(name))

    def learn_from_log(self, path: Path) -> None:
        firm, day = self._firm, self._day

        def work(report: Report, cancel: threading.Event) -> tuple[Teaching, list[str]]:
            notes, before = list[str](), experience_of(firm)
            trips = load_trips(path, notes.append)
            lesson = lesson_from_log(untaught(day, before), trips, path.name, notes.append)
            teaching = revise(firm, day, lambda known: with_lesson(known, lesson))
            if teaching.experience.lessons == before.lessons:
                return teaching, [*notes, f"{path.name} holds nothing new to learn from."]
            return teaching, [*notes, *lesson_in_words(lesson, teaching)]

        self._run("Learning from the log", work, f"{path.name} has been read.")

    def undo(self) -> None:
        firm, day, chosen = self._firm, self._day, self._listed[self.lessons.currentIndex()]

        def without(known: Experience) -> Experience:
            return known.replace(lessons=[lesson for lesson in known.lessons if lesson != chosen])

        self._run(
            "Undoing", lambda *_: (revise(firm, day, without), []), f"Undone: {chosen.title}."
        )

    def reject(self) -> None:
        if not self._unsaved or messages.ask(self, "Close without saving?", "Close", "Go back"):
            super().reject()

    def set_busy(self, busy: bool) -> None:
        super().set_busy(busy)
        self.stop_button.hide()  # the work is short, and is saved as a whole
        for button in (self.save_button, self.log_button):
            button.setDisabled(busy)
        self.undo_button.setDisabled(busy or not self._listed)

    def _note_edit(self) -> None:
        self._unsaved = True
        self.note.say("")

    def _run(self, title: str, work: Work, outcome: str) -> None:
        def done(found: tuple[Teaching, list[str]]) -> None:
            self._show(*found)
            self.note.say(outcome, "good")

        self.start(title, work, done)

    def _show(self, teaching: Teaching, notes: list[str]) -> None:
        parts = ("\n".join(notes), "\n".join(learned_in_words(teaching)))
        self.learned.setPlainText("\n\n".join(filter(None, parts)))
        self._listed = teaching.experience.lessons[::-1]
        self.lessons.clear()
        self.lessons.addItems([lesson.title for lesson in self._listed])
        self.lessons.setEnabled(bool(self._listed))
        self.undo_button.setEnabled(bool(self._listed))

    def _lay_out(self, has_plan: bool) -> None:
        undoing, grid = QHBoxLayout(), QGridLayout()
        undoing.addWidget(self.lessons, 1)
        undoing.addWidget(self.undo_button)
        if has_plan:
            grid.addWidget(self.form, 0, 0, 1, 2)
            grid.addWidget(heading("Orders that were not delivered"), 1, 0)
            grid.addWidget(self.orders, 2, 0, 2, 1)
            grid.setRowStretch(0, min(2 + len(self.form.boxes), 10))
            grid.setColumnStretch(0, 2)
            self.form.setFocus(Qt.FocusReason.OtherFocusReason)
        grid.addWidget(heading("What Voltplan has learned"), 1, 1)
        grid.addWidget(self.learned, 2, 1)
        grid.addLayout(undoing, 3, 1)
        grid.setRowStretch(2, 8)
        grid.setColumnStretch(1, 3)
        self.body.addLayout(grid)
