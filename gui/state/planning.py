"""Runs the search in a thread, and shows its best plan as it improves."""

import threading
import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.widgets.formatting import money
from solver.arcs import build_arcs, fits
from solver.firm.history import History
from solver.firm.nights import with_passed_night
from solver.firm.store import Firm
from solver.model import Arcs, Day, Plan, Progress, Report, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import tr
from solver.night.planning import solve, with_night_settled
from solver.search.fetching import solve_with_iternio
from solver.storage.day_warnings import impossible_figures

_LEAST_PAUSE_MS = 250  # between two plans on view
_PAUSE_MS_PER_ORDER = 1  # a large plan takes longer to draw, so it is drawn less often


class Planner(QObject):
    running_changed = Signal()
    finished = Signal()  # a search has ended by itself, and its plan is on view
    failed = Signal(object)  # the exception
    _streamed = Signal(object, object, object)  # from the thread: cancel event, arcs, progress

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._job: Job | None = None
        self._day = document.state.day
        self._best: tuple[Arcs, Plan] | None = None
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._show_best)
        self._streamed.connect(self._take_progress)
        document.opened.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._job is not None

    def start(self, *, from_present_plan: bool = False, max_calls: int | None = None) -> None:
        """`max_calls` is the number of billed Iternio calls that the user has agreed to."""
        if self.running:
            return
        state = self._document.state
        self._day = state.day
        start = state.plan if from_present_plan else None
        description = tr("Optimise the plan") if start else tr("Plan the day")
        work = partial(self._search, state, start, max_calls)
        done = partial(self._keep, description)
        self._job = run_job(self._window, tr("Planning"), work, done, self._fail)
        self._document.progressed.emit(None)
        self.running_changed.emit()

    def abandon(self) -> None:
        """End the search and drop what it found."""
        if self._job:
            self._job.abandon()
            self._end()

    def _search(
        self,
        state: DayState,
        start: Plan | None,
        max_calls: int | None,
        report: Report,
        cancel: threading.Event,
    ) -> tuple[DayState, list[str]]:
        day = state.day
        arcs = arcs_for(day, state, report, cancel)
        began = time.monotonic()

        def on_progress(progress: Progress) -> None:
            self._streamed.emit(cancel, arcs, progress)
            seconds = time.monotonic() - began
            if best := progress.best:
                cost = money(best.money, day.costs.currency)
                step = tr("best {cost}, {seconds:.0f} s", cost=cost, seconds=seconds)
            else:
                step = tr("first plan, {seconds:.0f} s", seconds=seconds)
            report(progress.share, step)

        parked = with_passed_night(Firm(), day)
        if max_calls is None:
            plan = solve(parked, arcs, start=start, on_progress=on_progress, cancel=cancel)
        else:
            arcs, plan = solve_with_iternio(
                with_night_settled(parked, cancel),
                max_calls=max_calls,
                start=start,
                on_progress=on_progress,
                report=report,
                cancel=cancel,
            )
        notes = [f"{doubt[:1].upper()}{doubt[1:]}." for doubt in impossible_figures(day)]
        return DayState(day, plan, arcs, day), [*notes, *(() if arcs is state.arcs else arcs.notes)]

    def _take_progress(self, cancel: threading.Event, arcs: Arcs, progress: Progress) -> None:
        if self._job is None or self._job.cancel is not cancel:
            return  # from a search that was abandoned
        self._document.progressed.emit(progress)
        if progress.best is not None:
            self._best = arcs, progress.best
            if not self._pause.isActive():
                self._show_best()

    def _show_best(self) -> None:
        if self._best and self._best[1] is not self._document.state.plan:
            self._document.stream(self._day, *self._best)
            self._pause.start(max(_LEAST_PAUSE_MS, _PAUSE_MS_PER_ORDER * len(self._day.customers)))

    def _keep(self, description: str, outcome: tuple[DayState, list[str]]) -> None:
        result, notes = outcome
        stopped = self._job is None or self._job.cancel.is_set()
        self._end(description, result)
        for note in notes:
            self._document.notice.emit(note)
        # A job of its own, so that Stop shows the plan without waiting for the disk.
        work = partial(_record, result, description, self._document.notice.emit)
        run_job(self._window, tr("Adding the plan to History"), work, lambda _: None)
        if not stopped:
            self.finished.emit()

    def _fail(self, error: Exception) -> None:
        if self._best:  # a search that breaks down keeps what it had found
            arcs, plan = self._best
            self._end(tr("Plan the day"), DayState(self._day, plan, arcs, self._day))
        else:
            self._end()
        self.failed.emit(error)

    def _end(self, description: str = "", result: DayState | None = None) -> None:
        self._job = self._best = None
        self._pause.stop()
        self._document.end_stream(description, result)
        self.running_changed.emit()


def arcs_for(day: Day, known: DayState, report: Report, cancel: threading.Event) -> Arcs:
    """The arcs of a day: those of the known state if its places, roads and vans are the same."""
    if known.arcs and fits(known.arcs, day):
        return known.arcs
    return build_arcs(day, report=report, cancel=cancel)


def _record(
    state: DayState,
    label: str,
    warn: Callable[[str], None],
    report: Report,
    cancel: threading.Event,
) -> None:
    try:
        if state.plan:
            History(warn=warn).record(state.day, state.plan, label)
    except (VoltplanError, OSError) as error:
        warn(tr("The plan was not added to History: {cause}", cause=error))
