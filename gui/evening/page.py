"""The step "Evening": the manager types what came back, and prints who plugs in where."""

import threading
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QUrl, Signal
from PySide6.QtGui import QDesktopServices, QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QGridLayout,
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from gui.evening.answers import AnswerForm
from gui.evening.learned import LearnedDialog
from gui.evening.tonight import NO_PLAN, TonightPanel, lies_ahead
from gui.state.document import Document
from gui.state.jobs import run_job
from gui.state.starting_plan import basis_of
from gui.widgets.editable_table import Column, EditableTable, Row
from gui.widgets.messages import UNATTENDED
from gui.widgets.theme import MAIN_BUTTON, Note, Tone, heading
from solver.exports.handover import Handover
from solver.firm.earlier import is_only_an_example, record_if_the_firms
from solver.firm.learning.evenings import EVENINGS, Answer, Evening, date_of, lesson_from_evening
from solver.firm.learning.keeping import revise
from solver.firm.learning.teaching import with_lesson
from solver.firm.learning.words import lesson_in_words
from solver.firm.left_over import mark_undelivered, undelivered_ids
from solver.firm.nights import Tonight
from solver.firm.recorded import RecordedDays
from solver.firm.store import Firm
from solver.model import Day, InputError, Plan, Report, VoltplanError
from solver.model.day_state import DayState
from solver.model.goods import orders_of
from solver.model.words import tr, trn
from solver.storage.atomic import write_atomically
from solver.storage.settings import load_settings


class EveningPage(QWidget):
    """It follows the document only while it is on view."""

    saved = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._state: DayState | None = None  # what the questions are about
        self._unsaved, self._taught = False, list[str]()
        self._is_example = False  # whose answers must not reach the firm
        self._rows: dict[str, Row] = {}
        self.form = AnswerForm(Day(), NO_PLAN, ())
        self.orders = EditableTable(tr("Orders"), [Column(tr("Missed"))])
        self.orders.search.setAccessibleName(tr("Find an order by its number or name"))
        self.orders.view.setAccessibleName(tr("Orders that were not delivered"))
        self.night, self.note = TonightPanel(document), Note()
        self.learned_button = QPushButton(tr("What Voltplan has learned…"))
        self.save_button = QPushButton(tr("Save and learn"))
        self.sheet_button = QPushButton(tr("Save and make the plug sheet…"))
        self._questions = QWidget()
        self._questions.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self._grid, self._column = QGridLayout(self._questions), QVBoxLayout(self)
        self._lay_out()
        self.learned_button.clicked.connect(self.show_learned)
        self.save_button.clicked.connect(lambda: self.save())
        self.sheet_button.clicked.connect(self._ask_for_sheet)
        self.orders.edited.connect(self._note_edit)
        self.night.changed.connect(self._arrange)
        for signal in (document.day_changed, document.plan_changed):
            signal.connect(self._follow)
        self._arrange()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow(again=not event.spontaneous())

    def hideEvent(self, event: QHideEvent) -> None:
        self._keep_typing()
        super().hideEvent(event)

    def save(self, sheet: Path | None = None) -> None:
        """Keep the answers and the night, write the plug sheet if asked, and learn."""
        if self._state is None or (answers := self._answers()) is None:
            return
        state, missed, asked = self._state, self._missed(), self._questions.isVisibleTo(self)
        asked = asked and not self._is_example
        self.night.follow(answers)
        firm, settle = Firm(), self.night.settling()

        def work(report: Report, cancel: threading.Event) -> tuple[Tonight | None, list[str]]:
            if asked:
                _keep(firm, state, answers, missed)
            tonight = settle()
            if tonight and sheet:
                _write_sheet(tonight, sheet)
            if not asked:
                return tonight, []
            notes, (day, arcs, plan) = list[str](), basis_of(state, report, cancel)
            lesson = lesson_from_evening(day, arcs, plan, answers, missed, notes.append)
            teaching = revise(firm, day, lambda known: with_lesson(known, lesson, replacing=True))
            return tonight, [*notes, *lesson_in_words(lesson, teaching)]

        def done(outcome: tuple[Tonight | None, list[str]]) -> None:
            tonight, self._taught = outcome
            self._unsaved = False
            self._end(" ".join(_outcome(sheet, len(missed) if asked else 0, self._taught)), "good")
            self.night.show_night(tonight)
            self.saved.emit()
            if sheet and not UNATTENDED.is_set():
                QDesktopServices.openUrl(QUrl.fromLocalFile(sheet))

        self.setEnabled(False)
        run_job(
            self, tr("Saving the evening"), work, done, lambda error: self._end(str(error), "fault")
        )

    def show_learned(self) -> LearnedDialog | None:
        try:
            dialog = LearnedDialog(self, self._document, self._taught)
        except VoltplanError as error:
            self.note.say(str(error), "fault")
            return None
        dialog.open()
        return dialog

    def _follow(self, again: bool = False) -> None:
        state = self._document.settled
        if not self.isVisible() or (state is self._state and not again):
            return
        if state is not self._state:
            self._keep_typing()
            try:
                self._ask_about(state)
            except VoltplanError as error:
                self.note.say(str(error), "fault")
                return
        self._plan_night(at_once=True)

    def _ask_about(self, state: DayState) -> None:
        firm, day, plan = Firm(), state.planned_day or state.day, state.plan or NO_PLAN
        earlier, missed = firm.get(EVENINGS, str(date_of(day))), undelivered_ids(firm, day)
        self._is_example = is_only_an_example(firm, day)
        if self._is_example:
            earlier, missed = None, set()
        self._state, self._unsaved, self._taught = state, False, []
        old, self.form = self.form, AnswerForm(day, plan, earlier.answers if earlier else ())
        self._grid.replaceWidget(old, self.form)
        old.hide()
        old.deleteLater()
        self.form.edited.connect(self._note_edit)
        self.form.edited.connect(self._plan_night)
        self.form.come_before(self.orders.search)
        self._rows = _rows_of(day, plan, missed)
        self.orders.model.entered.clear()
        self.orders.set_rows(self._rows)
        has_questions = bool(plan.routes) and not lies_ahead(state)
        self._questions.setVisible(has_questions)
        self.save_button.setVisible(has_questions)
        self.save_button.setEnabled(not self._is_example)
        no_plan = tr(
            "This day has no plan to compare with, but Voltplan can learn from a trip log."
        )
        self.note.say("" if plan.routes or lies_ahead(state) else no_plan, "quiet")
        if self._is_example and has_questions:
            self.note.say(tr("This is an example, so your answers are not kept."), "quiet")

    def _plan_night(self, at_once: bool = False) -> None:
        with suppress(InputError):  # its box shows the slip, and saving names it
            self.night.follow(self.form.answers(), at_once=at_once)

    def _answers(self) -> list[Answer] | None:
        try:
            return self.form.answers()
        except InputError as error:
            self.note.say(str(error), "fault")
            return None

    def _missed(self) -> set[str]:
        ticks = {id_: row.values for id_, row in self._rows.items()} | self.orders.changes()
        return {id_ for id_, (ticked,) in ticks.items() if ticked}

    def _note_edit(self) -> None:
        if not self._is_example:
            self._unsaved = True
            self.note.say("")

    def _keep_typing(self) -> None:
        """What was typed is not lost by going to another step or day."""
        if self._unsaved and self._state:
            try:
                _keep(Firm(), self._state, self.form.answers(), self._missed())
                self._unsaved = False
            except VoltplanError as error:
                self._document.notice.emit(tr("The evening was not saved. {cause}", cause=error))

    def _ask_for_sheet(self) -> None:
        if self.night.tonight and self._answers() is not None:
            folder = self._document.path.parent if self._document.path else Path.home()
            name = f"{date_of(self.night.tonight.day)}-plugs.pdf"
            title = tr("Save the plug sheet")
            chosen, _ = QFileDialog.getSaveFileName(self, title, str(folder / name), "PDF (*.pdf)")
            if chosen:
                self.save(Path(chosen if chosen.lower().endswith(".pdf") else f"{chosen}.pdf"))

    def _end(self, text: str, tone: Tone) -> None:
        self.setEnabled(True)
        self.note.say(text, tone)

    def _arrange(self) -> None:
        """Until a yard is described, the night is one line."""
        has_night = bool(self.night.tonight and self.night.tonight.report.yards)
        self.sheet_button.setVisible(has_night)
        self.sheet_button.setStyleSheet(MAIN_BUTTON)
        self.save_button.setStyleSheet("" if has_night else MAIN_BUTTON)
        self._column.setStretchFactor(self.night, 100 * has_night)

    def _lay_out(self) -> None:
        grid, foot = self._grid, QHBoxLayout()
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(heading(tr("What came back"), 1.2), 0, 0)
        grid.addWidget(
            Note(tr("Fill in what you know, and leave the rest empty."), wrap=False), 0, 1
        )
        grid.addWidget(heading(self.orders.view.accessibleName()), 0, 2)
        grid.addWidget(self.form, 1, 0, 1, 2)
        grid.addWidget(self.orders, 1, 2)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(2, 1)
        grid.setRowStretch(1, 1)
        foot.addWidget(self.learned_button)
        foot.addWidget(self.note, 100)
        foot.addStretch(1)
        foot.addWidget(self.save_button)
        foot.addWidget(self.sheet_button)
        self._column.addWidget(self._questions, 80)
        self._column.addWidget(self.night)
        self._column.addStretch(1)
        self._column.addLayout(foot)


def _rows_of(day: Day, plan: Plan, missed: set[str]) -> dict[str, Row]:
    """An order is found by its number as well as by its name."""
    names = {c.id: ", ".join(filter(None, (c.name, c.address))) for c in orders_of(day)}
    return {
        id_: Row(" · ".join(filter(None, (id_, names[id_], route.vehicle))), (id_ in missed,))
        for route in plan.routes
        for id_ in route.customers
        if id_ in names
    }


def _keep(firm: Firm, state: DayState, answers: list[Answer], missed: set[str]) -> None:
    day = state.planned_day or state.day
    if state.plan and RecordedDays(firm.folder).on(date_of(day)) is None:
        record_if_the_firms(firm, day, state.plan)
    mark_undelivered(firm, day, missed)
    firm.put(EVENINGS, str(date_of(day)), Evening(answers=tuple(answers)))


def _write_sheet(tonight: Tonight, path: Path) -> None:
    from solver.exports.pdf.plug_sheet import plug_sheet  # reportlab is slow to import

    handover = Handover(tonight.day, tonight.plan, language=load_settings().language)
    write_atomically(path, plug_sheet(handover, tonight.report))


def _outcome(sheet: Path | None, missed: int, taught: list[str]) -> list[str]:
    saved = tr("Saved. The plug sheet is {file}.", file=sheet.name) if sheet else tr("Saved.")
    offered = trn(
        "{count} order will be offered the next day.",
        "{count} orders will be offered the next day.",
        missed,
    )
    return [saved, *([offered] if missed else taught[:1])]
