"""The step "Under way": say what has happened, and read what changes for whom."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.desk import replan_dialog
from gui.desk.clock_edit import ClockEdit, likely_time
from gui.desk.new_orders import found_in_words
from gui.exporting import ExportMenu
from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.state.starting_plan import adopt, planned
from gui.under_way.calls import CallList
from gui.under_way.outcome import Outcome, Quotes
from gui.under_way.questions import RushJob, WhichOrder, WhichVan
from gui.widgets.formatting import money
from gui.widgets.forms.fold import scrolling
from gui.widgets.messages import plain_label
from gui.widgets.offer_strip import Offer
from gui.widgets.theme import Note, heading
from solver.analysis.replan import Changes, Replanned, happenings, replan
from solver.analysis.replan.offers import Offer as Quote
from solver.analysis.replan.offers import offers
from solver.model import Cancelled, Day, InputError, Place, Plan, Report, VoltplanError
from solver.model.clock import MINUTE
from solver.model.day_state import DayState
from solver.model.words import tr, trn

_SECONDS = 10.0  # at most, for the searches; someone is waiting on the phone
_WORTH_OFFERING = 0.03  # of the day's cost, that a free re-plan must save


class UnderWayPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._seen = document, document.settled
        self._job: Job | None = None
        self._time_is_typed = False
        self.question: QWidget | None = None
        self.outcome: Outcome | None = None
        self.time = ClockEdit(tr("When it happened"))
        titles = {
            "sick": tr("Driver is sick"),
            "late": tr("Driver is late"),
            "broken": tr("Van broke down"),
            "rush": tr("Rush job"),
            "cancelled": tr("Cancellation"),
        }
        self.buttons = {kind: QPushButton(text) for kind, text in titles.items()}
        self.more_button = QPushButton(tr("Something else…"))
        self.note, self.quotes, self.calls = Note(), Quotes(), CallList(document)
        self._export = ExportMenu(self, document)
        self._lay_out()
        for kind, button in self.buttons.items():
            button.setCheckable(True)
            button.clicked.connect(lambda on, kind=kind: self.ask(kind if on else None))
        self.more_button.clicked.connect(lambda: replan_dialog(self.window(), document))
        self.time.textEdited.connect(lambda: setattr(self, "_time_is_typed", True))
        self.time.timeChanged.connect(self.quotes.offer)
        for signal in (document.plan_changed, document.day_changed):
            signal.connect(self._follow)
        self._start_over()

    def ask(self, kind: str | None) -> None:
        """Show the question for one kind of news, or none."""
        self._drop_job()
        self.quotes.offer()
        self.note.say("")
        for each, button in self.buttons.items():
            button.setChecked(each == kind)
        _discard(self.question)
        self.question = None
        if kind:
            day, plan = self._basis()
            if not self._time_is_typed:
                self.time.show_seconds(likely_time(day, plan, early=kind == "sick"))
            self.question = self._question(kind, day, plan)
            self._asking.addWidget(self.question)
            self.question.setFocus()
        if self.outcome:
            self.outcome.setHidden(bool(kind))

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.calls.refresh()

    def _lay_out(self) -> None:
        body, top, grid = QWidget(), QHBoxLayout(), QGridLayout()
        label = plain_label(tr("&Time"), wrap=False)
        label.setBuddy(self.time)
        top.addWidget(heading(tr("What has happened?"), 1.15), 1)
        top.addWidget(label)
        top.addWidget(self.time)
        for number, button in enumerate((*self.buttons.values(), self.more_button)):
            button.setMinimumHeight(30)
            grid.addWidget(button, *divmod(number, 2))
        self._asking, self._telling, column = QVBoxLayout(), QVBoxLayout(), QVBoxLayout(body)
        column.setContentsMargins(0, 0, 0, 0)
        for layout in (top, grid, self._asking):
            column.addLayout(layout)
        column.addWidget(self.note)
        column.addWidget(self.quotes)
        column.addLayout(self._telling)
        column.addWidget(self.calls)
        area, outer = scrolling(body), QVBoxLayout(self)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        outer.setContentsMargins(0, 0, 0, 0)
        outer.addWidget(area)

    def _basis(self) -> tuple[Day, Plan]:
        """The day as it now stands, which may have orders that the plan has not."""
        state = self._document.settled
        return state.day, planned(state)[1]

    def _follow(self) -> None:
        before, state = self._seen, self._document.settled
        self._seen = state
        if state is before:
            return
        if state.plan is not before.plan or state.stale:
            self._start_over()
        if self.isVisible():
            self.calls.refresh()

    def _start_over(self) -> None:
        """Whatever was asked, quoted or told was about another plan."""
        state = self._document.settled
        _discard(self.outcome)
        self.outcome, self._time_is_typed = None, False
        self.ask(None)
        drives = bool(state.plan and state.plan.routes)
        for widget in (*self.buttons.values(), self.more_button, self.time):
            widget.setEnabled(drives)
        if drives:
            self.time.show_seconds(likely_time(*self._basis()))
        else:
            self.note.say(tr("Plan the day first."), "quiet")

    def _question(self, kind: str, day: Day, plan: Plan) -> QWidget:
        if kind == "rush":
            rush = RushJob(day)
            rush.asked.connect(lambda: self._guarded(partial(self._quote, rush)))
            rush.edited.connect(self._withdraw_quotes)
            return rush
        if kind == "cancelled":
            orders = WhichOrder(day, plan)
            orders.chosen.connect(lambda id_: self._guarded(partial(self._cancel, id_)))
            return orders
        questions = {
            "sick": tr("Who is sick?"),
            "late": tr("Who is held up?"),
            "broken": tr("Which van has broken down?"),
        }
        vans = WhichVan(questions[kind], day, plan, with_minutes=kind == "late")
        vans.chosen.connect(lambda van: self._guarded(partial(self._befall, kind, van, vans)))
        return vans

    def _guarded(self, act: Callable[[float], None]) -> None:
        day, plan = self._basis()
        try:
            at = self.time.during(plan)
            if day.events and at < day.events[-1].at:
                raise InputError(
                    tr(
                        "The day was last re-planned at {:clock}. Give a time from then on, or "
                        "undo that.",
                        day.events[-1].at,
                    )
                )
            act(at)
        except VoltplanError as error:
            self._fail(error)

    def _befall(self, kind: str, van: str, asked: WhichVan, at: float) -> None:
        day, plan = self._basis()
        who, minutes = day.vans[van].driver or van, asked.minutes.value()
        if kind == "sick":
            self._replan(tr("{} is sick", who), happenings.sick(day, van, at))
        elif kind == "broken":
            self._replan(tr("{} has broken down", van), happenings.broken_down(van, at))
        else:
            changes = happenings.late(day, plan, van, at, minutes * MINUTE)
            self._replan(tr("{} is {} min late", who, minutes), changes)

    def _cancel(self, id_: str, at: float) -> None:
        name = next(order.label for order in self._basis()[0].customers if order.id == id_)
        self._replan(tr("{} is cancelled", name), Changes(at=at, keep="most", cancelled=(id_,)))

    def _quote(self, rush: RushJob, at: float) -> None:
        (day, plan), look_up = self._basis(), rush.job(at)

        def work(_: Report, cancel: threading.Event) -> tuple[Changes, list[Place], list[Quote]]:
            orders, places = look_up(cancel)
            changes = Changes(at=at, keep="most", new_orders=tuple(orders))
            return changes, places, offers(day, plan, changes, cancel)

        def show(found: tuple[Changes, list[Place], list[Quote]]) -> None:
            changes, places, quotes = found
            title = tr("Rush job for {}", changes.new_orders[-1].label)
            self.note.say(*found_in_words(places))
            self.quotes.show_quotes(quotes, lambda quote: self._take(title, plan, quote.replanned))
            if not quotes:
                text = tr("No van can fit it into its round. Other orders would have to give way.")
                self.quotes.offer(Offer(text, tr("Re-plan"), partial(self._replan, title, changes)))

        self.quotes.offer()
        self._start(tr("Finding the best vans"), work, show)

    def _withdraw_quotes(self) -> None:
        self._drop_job()
        self.note.say("")
        self.quotes.offer()

    def _replan(self, title: str, changes: Changes) -> None:
        day, plan = self._basis()

        def done(new: Replanned) -> None:
            self._take(title, plan, new)
            self._look_for_cheaper(title, day, plan, changes, new)

        self._start(tr("Planning the rest of the day"), partial(_briefly, day, plan, changes), done)

    def _take(self, title: str, before: Plan, new: Replanned) -> None:
        adopt(self, self._document, title, DayState(new.day, new.plan, new.arcs, new.day))
        stack = self._document.undo_stack
        self.outcome = outcome = Outcome(title, before, new)
        self._telling.addWidget(outcome)
        outcome.sheets_button.clicked.connect(self._export.sheets.trigger)
        outcome.undo_button.clicked.connect(partial(stack.setIndex, stack.index() - 1))
        outcome.sheets_button.setFocus()

    def _look_for_cheaper(
        self, title: str, day: Day, plan: Plan, changes: Changes, kept: Replanned
    ) -> None:
        free, told = changes.replace(keep="nothing"), day.replace(promises=kept.day.promises)

        def work(report: Report, cancel: threading.Event) -> tuple[Replanned, int]:
            new = _briefly(told, plan, free, report, cancel)
            return new, len(new.calls)

        def offer(found: tuple[Replanned, int]) -> None:
            (new, calls), self._job = found, None
            saving = kept.plan.money - new.plan.money
            is_as_good = new.plan.feasible and len(new.plan.unassigned) <= len(kept.plan.unassigned)
            if self.outcome and is_as_good and saving > _WORTH_OFFERING * kept.plan.money:
                text = trn(
                    "Planning afresh would save {amount}, with {count} customer to call.",
                    "Planning afresh would save {amount}, with {count} customers to call.",
                    calls,
                    amount=money(saving, day.costs.currency),
                )
                take = partial(self._take, title, plan, new)
                self.outcome.cheaper.offer(Offer(text, tr("Use that plan"), take))

        self._job = run_job(self, tr("Looking for a cheaper plan"), work, offer, lambda _: None)

    def _start[T](
        self, title: str, work: Callable[[Report, threading.Event], T], done: Callable[[T], None]
    ) -> None:
        def succeeded(result: T) -> None:
            self._job = None
            self.note.say("")
            done(result)

        self._drop_job()
        self.note.say(f"{title}…", "quiet")
        self._job = run_job(self, title, work, succeeded, self._fail)

    def _drop_job(self) -> None:
        if self._job:
            self._job.abandon()
            self._job = None

    def _fail(self, error: Exception) -> None:
        self._drop_job()
        is_told = isinstance(error, VoltplanError) and not isinstance(error, Cancelled)
        text = str(error) if is_told else ""
        self.note.say(text[:1].upper() + text[1:], "fault")


def _briefly(
    day: Day, plan: Plan, changes: Changes, report: Report, cancel: threading.Event
) -> Replanned:
    """The day keeps its own search settings."""
    limit = day.search.time_limit
    new = replan(
        day, plan, changes, report=report, cancel=cancel, seconds=limit and min(limit, _SECONDS)
    )
    if cancel.is_set():
        raise Cancelled(tr("The re-plan was stopped"))
    return replace(new, day=new.day.replace(search=day.search))


def _discard(widget: QWidget | None) -> None:
    if widget:
        widget.hide()
        widget.deleteLater()
