"""What every algorithm shares: its budget, the best plan so far, and reports of progress."""

import copy
import math
import os
import threading
import time
from collections.abc import Callable, Sequence

from solver.engine import Itinerary, Problem, evaluate
from solver.kernel import Translation
from solver.kernel import _native as native
from solver.kernel.pricer import Planned, itinerary_from
from solver.model import Plan, Progress
from solver.search.routing import plan_round

MOST_DEFAULT_THREADS = 8
SLICE_SECONDS = 0.03
REPORT_SECONDS, PREVIEW_SECONDS, PREVIEW_FILLING = 0.2, 1.5, 0.2
# Past the time limit, as shares of it: the last try at absent stops, and then the final charging.
LAST_TRY, LAST_CHARGING = 0.03, 0.05
WRAPPING_UP = 4  # what follows a search takes about so many times as long as writing out a plan
LARGE_DAY, WRAPPING_UP_LARGE = 1000, 17  # stops; simulating and keeping such a plan take long too
CAREFUL_UP_TO = 20  # stops; a larger day gains more from quick charging plans than from the best
REFINED_UP_TO = 6  # stops, and as many chargers: so few rounds can all have the final plan's care

Rounds = Sequence[tuple[int, Sequence[int]]]  # a fleet's index, and its customers and reloads


class Monitor:
    """Safe to call from any thread."""

    def __init__(
        self,
        problem: Problem,
        on_progress: Callable[[Progress], None] | None = None,
        cancel: threading.Event | None = None,
        started: float | None = None,
    ) -> None:
        settings = problem.day.search
        self.problem, self.seed = problem, settings.seed
        self.threads = settings.threads or min(_cores(), MOST_DEFAULT_THREADS)
        self.seconds = settings.time_limit or math.inf
        self.most_iterations = math.inf if settings.iterations is None else settings.iterations
        self.cancel = cancel or threading.Event()
        self._started = time.perf_counter() if started is None else started
        self.translation = Translation(problem)
        self.vans_count_first = self.translation.weights.per_vehicle > 0
        self.all_vans_go = self.translation.weights.per_vehicle < 0
        if len(problem.customers) <= CAREFUL_UP_TO:
            self.translation.native.be_careful()
        size = max(len(problem.customers), len(problem.chargers))
        self.translation.native.always_refines = size <= REFINED_UP_TO
        self.neighbours = native.Neighbours(self.translation.native)
        self.stops, self.is_outline = len(problem.customers), False
        self.iterations = 0
        self.best_cost = math.inf  # the search's, with penalties and prices for absent stops
        self.best_rounds: Rounds = ()
        self._best: list[tuple[int, Planned]] = []
        self._shown, self._shown_cost = self._best, math.inf
        self._reported = self._shown
        self._reported_plan: Plan | None = None
        self._on_progress, self._next_report = on_progress, 0.0
        self._lock, self._reporting = threading.RLock(), threading.Lock()
        self._next_preview = PREVIEW_SECONDS
        self._settler: native.Search | None = None
        self._whole: Monitor | None = None  # of an outline

    def in_outline(self, neighbours: native.Neighbours, stops: int, share: float) -> "Monitor":
        """For a search of a simpler day, with a share of the budget. It shows no plans."""
        other = copy.copy(self)
        other.neighbours, other.stops, other.is_outline = neighbours, stops, True
        other._started, other.seconds = time.perf_counter(), (self.seconds - self.elapsed()) * share
        other.most_iterations, other.iterations = self.most_iterations * share, 0
        other.best_cost, other.best_rounds = math.inf, ()
        other._on_progress, other._settler, other._whole = None, None, self
        return other

    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    def share(self) -> float:
        """How much of the time or the iterations is used."""
        allowed = self.most_iterations * self.threads
        return max(self.elapsed() / self.seconds, self.iterations / allowed if allowed else 1.0)

    def should_stop(self) -> bool:
        return self.cancel.is_set() or self.share() >= 1

    def is_past_limit(self, grace: float) -> bool:
        """Whether the user has stopped the search, or time is up by this share and a slice."""
        late = self.elapsed() - self.seconds
        return self.cancel.is_set() or late > max(grace * self.seconds, SLICE_SECONDS)

    def set_time_aside(self) -> None:
        """Shorten the search by what it will take to hand a plan of this size over."""
        if math.isfinite(self.seconds) and not self.is_outline:
            began = self.elapsed()
            self.best_plan()
            times = WRAPPING_UP_LARGE if self.stops >= LARGE_DAY else WRAPPING_UP
            self.seconds -= min(times * (self.elapsed() - began), self.seconds / 2)

    def count(self, iterations: int) -> None:
        with self._lock:
            self.iterations += iterations
        if self._whole:
            self._whole.count(iterations)
        self._report()

    def offer(self, rounds: Rounds) -> float:
        """Price rounds under the real limits, less the stops that break them. Keeps the best."""
        with self._lock:
            search = self._settled(rounds)
            self.adopt(search)
            return search.best_cost()

    def adopt(self, search: native.Search) -> None:
        """Keep a search's best plan if it is the best so far."""
        with self._lock:
            if search.best_cost() < self.best_cost - 1e-7:
                self.best_cost, self.best_rounds = search.best_cost(), search.best_rounds()
                self._best = search.best_itineraries()
                if self.best_cost < self._shown_cost:
                    self._shown_cost, self._shown = self.best_cost, self._best

    def show(self, search: native.Search) -> None:
        """Put an unfinished search's best plan in the next report. It has no bearing on the result,
        which must not depend on when reports happen to fall."""
        if search.best_cost() < min(self.best_cost, self._shown_cost) - 1e-7:
            cost, routes = search.best_cost(), search.best_itineraries()
            with self._lock:
                if cost < self._shown_cost:
                    self._shown_cost, self._shown = cost, routes

    def preview(self, rounds: Rounds) -> None:
        """Show, now and then, a plan whose stops may not all fit. Stop keeps it."""
        is_due = self._on_progress and self.elapsed() >= self._next_preview
        if is_due or self.cancel.is_set():
            search = native.Search(self.neighbours, self.seed)
            search.load(rounds)
            search.fill(PREVIEW_FILLING, False, False)
            search.forget_best()
            (self.adopt if self.cancel.is_set() else self.show)(search)
            self._next_preview = self.elapsed() + PREVIEW_SECONDS

    def pool_best(self, pool: native.Pool) -> list[int]:
        """Add the best plan's routes to the pool, and return their columns."""
        with self._lock:
            return pool.include_best(self._settled(self.best_rounds))

    def fill_gaps(self) -> None:
        """Try every van and position for each stop that the best plan leaves out.

        Time cuts this short only where there is a plan already.
        """
        grace, before = LAST_TRY if self.best_rounds else math.inf, math.inf
        while self.best_cost < before or before == math.inf:
            served = sum(n in self.problem.all_customers for _, r in self.best_rounds for n in r)
            if served == len(self.problem.customers) and self.best_cost < math.inf:
                return
            search = self._settled(self.best_rounds)
            self.adopt(search)
            before = self.best_cost
            while not self.is_past_limit(grace) and not search.fill(SLICE_SECONDS, True, False):
                self._report()
            self.adopt(search)

    def misses_stops(self) -> bool:
        """Whether the best plan leaves out one that must and could be served."""
        with self._lock:
            search = self._settled(self.best_rounds)
            search.fill(math.inf, False, False)
            return search.missing() > 0

    def best_plan(self) -> Plan:
        return evaluate(self.problem, self._itineraries(self._best))

    def wants_plan(self) -> bool:
        """Whether a report is due, so that it is worth handing in an unfinished search's best."""
        return self._on_progress is not None and self.elapsed() >= self._next_report

    def _settled(self, rounds: Rounds) -> native.Search:
        self._settler = self._settler or native.Search(self.neighbours, self.seed)
        self._settler.load(rounds)
        self._settler.forget_best()
        return self._settler

    def _itineraries(self, best: list[tuple[int, "Planned"]]) -> list[Itinerary]:
        idle = [iter(fleet.vans) for fleet in self.problem.fleets]
        itineraries = []
        for fleet, planned in sorted(best, key=lambda route: (route[0], route[1][1])):
            van = next(idle[fleet])
            # A van on the road must come home even where it cannot within its limits.
            itineraries.append(itinerary_from(van, planned) or plan_round(self.problem, van, []))
        return itineraries

    def _report(self) -> None:
        if self._on_progress is None or not self.wants_plan() or not self._reporting.acquire(False):
            return
        try:
            began = self.elapsed()
            if self._reported is not self._shown:
                self._reported = self._shown
                self._reported_plan = evaluate(self.problem, self._itineraries(self._reported))
            plan = self._reported_plan
            self._on_progress(Progress(began, min(self.share(), 1.0), self.iterations, plan))
            # Large plans take long to schedule, and must not starve the search or the window.
            pause = max(REPORT_SECONDS, 12 * (self.elapsed() - began))
            self._next_report = began + pause if plan else 0.0
        finally:
            self._reporting.release()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
