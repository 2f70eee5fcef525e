"""The import dialog: what was read, where it lies, and what still needs the user."""

import datetime
import threading
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QPlainTextEdit,
    QPushButton,
    QRadioButton,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from gui.importing import wording
from gui.importing.addresses import MapOffer
from gui.importing.choices import FileChoices
from gui.importing.draft import draft_from, draft_of, reviewed
from gui.importing.findings import Findings, sentence
from gui.importing.grid import Grid
from gui.importing.placing import PlacingMap
from gui.importing.questions import Questions
from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.widgets import messages
from gui.widgets.theme import MAIN_BUTTON, Note, heading
from solver.importing.draft import Draft, Imported, day_with, imported
from solver.importing.orders import Recall
from solver.importing.tables.outcome import IgnoredNote, Problem, Reading, SwapNote
from solver.importing.tables.table import listed
from solver.model import Day, Report, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import tr, trn
from solver.regions.addresses.search import can_locate
from solver.storage.column_choices import remember_answers, remember_roles

OnDone = Callable[[Imported], None]
Before = Callable[[datetime.date | None], bool]  # told the sheet's date; may open another day


class ImportDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        document: Document,
        draft: Draft,
        recall: Recall | None = None,
        on_done: OnDone | None = None,
        before: Before | None = None,
    ) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._document, self._recall, self._on_done = document, recall, on_done
        self._before = before
        self._kind = draft.table.kind.key
        self._job: Job | None = None
        self._fits_map = True
        self.draft = draft
        self.reading: Reading[Any] | None = None
        self.setWindowTitle(wording.title(self._kind, Path(draft.table.sheet.file).name))

        self.choices = FileChoices(draft.table.sheet)
        self.map_offer = MapOffer(document)
        self.questions = Questions()
        self.grid = Grid(draft, sorted({d for v in self._day.vehicles for d in v.capacity}))
        self.findings = Findings(lambda: self.draft)
        self.map = PlacingMap()
        self.preview = self.map.preview
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName(tr("About this file"))
        self._present = len(getattr(self._day, self._kind, ()))  # a day holds no trips
        self.replacing = QRadioButton(wording.replacing(self._kind, self._present))
        self.replacing.setChecked(True)
        self.adding = QRadioButton(tr("&Add to them"))
        self.status = Note("", wrap=False)
        self.cancel_button = QPushButton(tr("Cancel"), autoDefault=False)
        self.import_button = QPushButton(wording.button(self._kind, 0), autoDefault=False)
        self.import_button.setStyleSheet(MAIN_BUTTON)
        self._lay_out()
        self._connect()
        self.change(draft)

    def is_idle(self) -> bool:
        return self._job is None

    def change(self, draft: Draft) -> None:
        """Show a changed draft at once, and read it again in a thread."""
        self.draft = draft
        self.grid.show_draft(draft)
        self._run(lambda: draft)

    def accept(self) -> None:
        draft, reading = self.draft, self.reading
        if not (reading and self.import_button.isEnabled() and self._may_lose(reading)):
            return
        if draft.is_orders and not draft.adding and self._before and not self._before(reading.date):
            return
        try:
            day = day_with(self._day, draft, reading)
        except ValueError as error:
            messages.show_error(self, str(error))
            return
        outcome = imported(draft, reading, self._day) if draft.is_orders else None
        self._finish(reading)
        if self._document.state.day.benchmark:
            self._document.open(DayState(Day()))
        self._document.edit(
            tr("Import orders") if draft.is_orders else tr("Import chargers"), day=day
        )
        self._document.notice.emit(_summary(draft, reading))
        super().accept()
        if self._on_done and outcome:
            self._on_done(outcome)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends the editing of a cell, so it imports only on the button, or with Ctrl."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.accept()
        elif isinstance(button := self.focusWidget(), QPushButton):
            button.click()

    def done(self, result: int) -> None:
        if self._job:
            self._job.abandon()
        self.preview.shut_down()
        super().done(result)

    @property
    def _day(self) -> Day:
        """A benchmark lies on a plane, so real places start a day of their own."""
        day = self._document.state.day
        return Day() if day.benchmark else day

    def _finish(self, reading: Reading[Any]) -> None:
        """Keep the user's choices for the next file with these headings."""
        draft = self.draft
        if draft.columns_chosen or "columns" in draft.answers:
            remember_roles(replace(draft.table, roles=reading.table.roles))
        remember_answers(draft.table, draft.answers)
        self._document.day_changed.disconnect(self._search_again)

    def _may_lose(self, reading: Reading[Any]) -> bool:
        bad = sorted(
            {problem.row for problem in reading.problems if problem.blocks and not problem.unplaced}
        )
        question = trn(
            "{count:,} row could not be read ({rows}). Import only the others?",
            "{count:,} rows could not be read ({rows}). Import only the others?",
            len(bad),
            rows=listed(bad),
        )
        return not bad or messages.ask(self, question, tr("Import the others"), tr("Go back"))

    def _run(self, make: Callable[[], Draft]) -> None:
        def work(report: Report, cancel: threading.Event) -> tuple[Draft, Reading[Any]]:
            return reviewed(make(), day, self._recall, report, cancel)

        day = self._day
        if self._job:
            self._job.abandon()
        self._job = run_job(self, tr("Checking the rows"), work, self._show, self._fail)
        self._job.progressed.connect(self._show_progress)
        self.status.say(tr("Checking the rows…"), "quiet")
        self.import_button.setEnabled(False)

    def _show_progress(self, share: float, step: str) -> None:
        if self._job:
            self.status.say(f"{sentence(step)} ({share:.0%})")

    def _fail(self, error: Exception) -> None:
        self._job = None
        if isinstance(error, VoltplanError):
            messages.show_error(self, str(error))
        if self.reading:
            self._show((self.draft, self.reading))

    def _show(self, outcome: tuple[Draft, Reading[Any]]) -> None:
        self._job = None
        draft, reading = self.draft, self.reading = outcome
        # Rows that have not been looked up yet are no fault of the user's.
        waiting = {s: text for s, text in reading.unplaced.items() if text not in draft.matches}
        problems = [p for p in reading.problems if not (p.unplaced and p.stop in waiting)]
        self.choices.show_reading(draft, reading)
        open_rows = (*reading.unplaced.values(), *reading.doubtful.values())
        self.map_offer.offer(
            list({abs(stop): text for stop, text in waiting.items()}.values()),  # one a row
            has_failed=bool(waiting) and can_locate(self._day),
            matches=map(draft.matches.get, open_rows),
        )
        self.questions.show_questions(reading.questions)
        self.grid.show_draft(draft, problems, reading.passed)
        self.grid.set_tab_order(self.choices.swap)
        before = self.findings.current
        self.findings.show_reading(reading, problems, len(waiting))
        self.map.show_reading(reading, {p.stop for p in problems}, self._day, fit=self._fits_map)
        self._fits_map = True
        if self.findings.current and self.findings.current != before:
            self._go_to(self.findings.current, edit=False)
        by_length = sorted(reading.notes, key=lambda note: isinstance(note, IgnoredNote))
        notes = [sentence(note) for note in by_length if not isinstance(note, SwapNote)]
        self.notes.setPlainText(
            "\n".join(f"• {note}" for note in notes) or tr("All columns are used.")
        )
        self._show_status(reading)

    def _show_status(self, reading: Reading[Any]) -> None:
        is_open = any(question.insists for question in reading.questions)
        lost = {problem.row for problem in reading.problems if problem.blocks}
        if is_open:
            self.status.say(tr("Answer the question at the top first."), "warning")
        elif lost and reading.places:
            text = trn(
                "{count:,} row will be left out.", "{count:,} rows will be left out.", len(lost)
            )
            self.status.say(text, "fault")
        else:
            self.status.say("")
        self.import_button.setText(wording.button(self._kind, len(reading.places)))
        self.import_button.setEnabled(bool(reading.places) and not is_open)

    def _connect(self) -> None:
        self.choices.sheets.textActivated.connect(self._choose_sheet)
        self.choices.header_row.valueChanged.connect(self._choose_header)
        self.choices.swap.clicked.connect(lambda on: self.change(replace(self.draft, swap=on)))
        self.adding.toggled.connect(lambda on: self.change(replace(self.draft, adding=on)))
        self.questions.answered.connect(lambda *said: self.change(self.draft.with_answer(*said)))
        self.grid.role_chosen.connect(self._choose_role)
        self.grid.rows.cell_edited.connect(self._edit_cell)
        self.grid.rows.use_changed.connect(self._use_row)
        self.grid.stop_selected.connect(self.map.select)
        self.findings.mended.connect(self.change)
        self.findings.picked.connect(self._go_to)
        self.findings.placed.connect(self._place)
        self.map.placed.connect(self._place)
        self.map.stop_clicked.connect(self.grid.select_stop)
        self.map_offer.search_wanted.connect(self._search_again)
        self._document.day_changed.connect(self._search_again)
        self.import_button.clicked.connect(self.accept)
        self.cancel_button.clicked.connect(self.reject)

    def _choose_sheet(self, name: str) -> None:
        table, day, adding = self.draft.table, self._day, self.draft.adding
        file = Path(table.sheet.file)
        self._run(lambda: replace(draft_from(file, table.kind.key, day, name), adding=adding))

    def _choose_header(self, row: int) -> None:
        table, day, adding = self.draft.table, self._day, self.draft.adding
        self._run(lambda: replace(draft_of(table.sheet, table.kind, day, row), adding=adding))

    def _choose_role(self, column: int, role: str) -> None:
        table = self.draft.table.with_role(column, role)
        self.change(replace(self.draft, table=table, columns_chosen=True))

    def _edit_cell(self, row: int, column: int, text: str) -> None:
        self.change(self.draft.with_cells(row, {column: text}))

    def _use_row(self, row: int, used: bool) -> None:
        left_out = self.draft.left_out - {row} if used else self.draft.left_out | {row}
        self.change(replace(self.draft, left_out=left_out))

    def _place(self, stop: int, lat: float, lon: float) -> None:
        if self.reading:
            self._fits_map = False
            self.change(self.draft.with_position(self.reading, stop, (lat, lon)))

    def _go_to(self, problem: Problem, edit: bool) -> None:
        index = self.grid.rows.index_of(problem.row, problem.column)
        if not self.grid.is_editing:
            self.grid.setCurrentIndex(index)
            self.grid.scrollTo(index)
            self.map.select(problem.stop)
        if edit and problem.column is not None:
            self.grid.setFocus()
            self.grid.edit(index)

    def _search_again(self) -> None:
        found = {text: m for text, m in self.draft.matches.items() if m and not m.doubt}
        self.change(replace(self.draft, matches=found))

    def _lay_out(self) -> None:
        remarks = QWidget()
        column = QVBoxLayout(remarks)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(heading(tr("About this file")))
        column.addWidget(self.notes)
        left = _split(Qt.Orientation.Vertical, (self.grid, 370), (self.findings, 200))
        right = _split(Qt.Orientation.Vertical, (self.map, 430), (remarks, 140))

        footer = QHBoxLayout()
        for option in (self.replacing, self.adding):
            footer.addWidget(option)
            option.setHidden(not self._present)
        footer.addStretch()
        for ending in (self.status, self.cancel_button, self.import_button):
            footer.addWidget(ending)

        page = QVBoxLayout(self)
        for top in (self.choices, self.map_offer, self.questions):
            page.addWidget(top)
        page.addWidget(_split(Qt.Orientation.Horizontal, (left, 790), (right, 420)), 1)
        page.addLayout(footer)
        room = self.screen().availableSize()
        self.resize(min(1240, room.width() - 40), min(680, room.height() - 60))
        self.grid.setFocus()


def _split(orientation: Qt.Orientation, *parts: tuple[QWidget, int]) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False, handleWidth=8)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([size for _, size in parts])
    splitter.setStretchFactor(0, 1)
    return splitter


def _summary(draft: Draft, reading: Reading[Any]) -> str:
    lost = {problem.row for problem in reading.problems if problem.blocks}
    parts = [wording.imported(draft.table.kind.key, len(reading.places))]
    if left := len(lost | draft.left_out | reading.passed.keys()):
        parts.append(trn("Left out {count:,} row.", "Left out {count:,} rows.", left))
    if unplaced := list(reading.unplaced.values()):
        parts.append(tr("Not found: {addresses}.", addresses=listed(unplaced, 3)))
    if doubtful := list(reading.doubtful.values()):
        parts.append(tr("To check: {addresses}.", addresses=listed(doubtful, 3)))
    return " ".join(parts)
