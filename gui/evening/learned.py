"""What Voltplan has learned, a way to teach it a trip log, and a way to undo a lesson."""

import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPlainTextEdit, QPushButton, QWidget

from gui.importing import ask_for_trips
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from solver.firm.address_book import AddressBook
from solver.firm.learning.keeping import experience_of, revise
from solver.firm.learning.logs import lesson_from_log
from solver.firm.learning.teaching import Teaching, teach, untaught, with_lesson
from solver.firm.learning.words import learned_in_words, lesson_in_words
from solver.firm.store import Firm
from solver.importing.trips import Trip
from solver.model import Report
from solver.model.experience import Experience
from solver.model.words import tr

Work = Callable[[Report, threading.Event], tuple[Teaching, list[str]]]


class LearnedDialog(JobDialog):
    """`notes` say what the evening that was just saved has taught."""

    def __init__(self, parent: QWidget, document: Document, notes: Sequence[str] = ()) -> None:
        firm, state = Firm(), document.settled
        day, experience = state.planned_day or state.day, experience_of(firm)
        intro = tr("New days are planned with what Voltplan learns. This day stays as it is.")
        super().__init__(parent, tr("What Voltplan has learned"), intro)
        self._firm, self._document, self._day = firm, document, day
        self.learned = QPlainTextEdit(readOnly=True)
        self.learned.setAccessibleName(self.windowTitle())
        self.lessons = QComboBox()
        self.lessons.setAccessibleName(tr("What was learned from"))
        self.undo_button = QPushButton(tr("Undo what it taught"), autoDefault=False)
        self.undo_button.clicked.connect(self.undo)
        undoing = QHBoxLayout()
        undoing.addWidget(self.lessons, 1)
        undoing.addWidget(self.undo_button)
        self.body.addWidget(self.learned)
        self.body.addLayout(undoing)
        self.log_button = self.add_button(tr("Learn from a trip log…"), self.ask_for_log)
        self.close_button.setText(tr("Close"))
        self.resize(760, 480)
        self._show(teach(day, experience), list(notes))

    def ask_for_log(self, path: Path | None = None) -> None:
        ask_for_trips(self, self._document, self.learn_from_trips, path)

    def learn_from_trips(self, trips: list[Trip], title: str) -> None:
        firm, day = self._firm, self._day

        def work(report: Report, cancel: threading.Event) -> tuple[Teaching, list[str]]:
            notes, before, places = list[str](), experience_of(firm), AddressBook(firm).entries()
            lesson = lesson_from_log(
                untaught(day, before), trips, title, notes.append, known=places
            )
            teaching = revise(firm, day, lambda known: with_lesson(known, lesson))
            if teaching.experience.lessons == before.lessons:
                return teaching, [*notes, tr("{file} holds nothing new to learn from.", file=title)]
            return teaching, [*notes, *lesson_in_words(lesson, teaching)]

        self._run(tr("Learning from the log"), work, tr("{file} has been read.", file=title))

    def undo(self) -> None:
        firm, day, chosen = self._firm, self._day, self._listed[self.lessons.currentIndex()]

        def without(known: Experience) -> Experience:
            return known.replace(lessons=[lesson for lesson in known.lessons if lesson != chosen])

        outcome = tr("Undone: {lesson}.", lesson=chosen.title)
        self._run(tr("Undoing"), lambda *_: (revise(firm, day, without), []), outcome)

    def set_busy(self, busy: bool) -> None:
        super().set_busy(busy)
        self.stop_button.hide()  # the work is short, and is saved as a whole
        self.log_button.setDisabled(busy)
        self.undo_button.setDisabled(busy or not self._listed)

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
