"""Planning on Iternio's arcs with few billed calls.

Plan on estimates, fetch the legs that the plan drives, correct the other estimates, and plan
again. Each round doubts the estimates a little more, so the plan settles on fetched legs.
"""

import hashlib
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from solver.arcs.iternio.fetcher import Fetcher, Wishes
from solver.arcs.source import code
from solver.engine import Problem, reprice
from solver.model import Arcs, Day, Energy, Plan, Progress, Report
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.search import solve
from solver.search.ranking import Rank, rank

DOUBT_PER_ROUND = 0.02
DOUBT_WITHOUT_CALLS = 2.0
LEAST_SAVING = 0.001  # a plan that promises less is not worth more calls
FIRST_SHARE, LATER_SHARE = 0.35, 0.2  # of the search time that is left
ROUNDS_QUOTED = 8


@dataclass(frozen=True)
class Quote:
    calls: int  # for all legs asked for or, when fetching a plan's legs, for the first plan's
    limit: int  # a budget that should see the work through


def quote_calls(
    day: Day, *, report: Report | None = None, cancel: threading.Event | None = None
) -> Quote:
    """How many billable calls the day needs. This sends nothing."""
    rounds = _Rounds(Fetcher(day, 0, JobControl(report, cancel)), None)
    if day.arcs.fetch != "plan":
        calls = len(rounds.fetcher.calls_for(_neighbours(rounds.fetcher)))
        return Quote(calls, calls)
    if rounds.remembered():
        return Quote(0, 0)
    rounds.fetcher.job.step(0.5, tr("Counting the calls"))
    sketch = solve(day, rounds.fetcher.arcs, cancel=cancel, algorithm="default", seconds=1.0)
    rounds.fetcher.job.check()
    calls = rounds.calls_for(sketch)
    return Quote(calls, calls + ROUNDS_QUOTED * -(-calls // 2))


def solve_with_iternio(
    day: Day,
    *,
    max_calls: int,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> tuple[Arcs, Plan]:
    """Plan the day with at most `max_calls` billable calls. `Arcs.notes` gives the account.

    A fault is raised only if Iternio has given nothing for this day. Otherwise the day is
    planned on what there is, and the fault becomes a note.
    """
    return solve_through(Fetcher(day, max_calls, JobControl(report, cancel)), start, on_progress)


def solve_through(
    fetcher: Fetcher, start: Plan | None, on_progress: Callable[[Progress], None] | None
) -> tuple[Arcs, Plan]:
    day, rounds = fetcher.day, _Rounds(fetcher, on_progress)
    if day.arcs.fetch == "plan":
        plan = rounds.run(start)
        wishes = fetcher.driven(plan)
    else:
        wishes = _neighbours(fetcher)
        rounds.fetch(wishes)
        plan = rounds.search(fetcher.arcs, start, share=1.0)
    return replace(fetcher.arcs, notes=(*fetcher.arcs.notes, *_account(fetcher, wishes))), plan


def _neighbours(fetcher: Fetcher) -> Wishes:
    day = fetcher.day
    return fetcher.nearest(day.arcs.nearest if day.arcs.fetch == "nearest" else len(day.points))


class _Rounds:
    def __init__(self, fetcher: Fetcher, on_progress: Callable[[Progress], None] | None) -> None:
        self.fetcher, self.day, self._on_progress = fetcher, fetcher.day, on_progress
        self._best: Plan | None = None  # of those that need no more calls
        self._problem = Problem(self.day, fetcher.arcs)  # for ranking, which needs no true legs
        self._searched = 0.0
        self._seconds = self.day.search.time_limit
        essence = self.day.model_dump_json(exclude={"name", "notes", "search"})
        self._digest = hashlib.sha256(essence.encode()).hexdigest()

    def run(self, start: Plan | None) -> Plan:
        fetcher = self.fetcher
        if start is None and (known := self.remembered()):
            self._consider(known)
            self._consider(self._doubting(DOUBT_WITHOUT_CALLS, known, share=1.0))
            return self._finish(known)
        plan = self.search(fetcher.arcs, start, share=FIRST_SHARE if fetcher.calls_left else 1.0)
        if not fetcher.calls_left:
            self._consider(plan)
            return self._finish(plan)
        for number in count(1):
            doubt = DOUBT_PER_ROUND * number
            complete = self.fetch(fetcher.driven(plan))
            plan = self._doubting(doubt, plan, share=0.0)
            if self._consider(plan) and self._best:
                plan = self._best
            plan = self._doubting(doubt, plan, share=LATER_SHARE if complete else 1.0)
            self._consider(plan)
            if not (complete and self._worth_fetching(plan)):
                break
        return self._finish(plan)

    def fetch(self, wishes: Wishes) -> bool:
        complete = self.fetcher.fetch(wishes)
        if self.fetcher.fault and not (self.fetcher.arcs.origin == code("iternio")).any():
            raise self.fetcher.fault
        return complete

    def calls_for(self, plan: Plan) -> int:
        return len(self.fetcher.calls_for(self.fetcher.driven(plan)))

    def remembered(self) -> Plan | None:
        """The plan that this very day was given before, which makes planning it again free."""
        try:
            plan = Plan.model_validate_json(self.fetcher.known.cache.plan_for(self._digest) or "")
        except ValueError:
            return None
        plan = reprice(Problem(self.day, self.fetcher.arcs), plan)
        return plan if plan.feasible and not self.calls_for(plan) else None

    def search(self, arcs: Arcs, start: Plan | None, share: float) -> Plan:
        """With no share of the time, the start's stops are kept and only mended."""
        if not share:
            return solve(
                self.day, arcs, start=start, algorithm="default", iterations=0, seconds=None
            )
        seconds = self._seconds and max(0.02, share * (self._seconds - self._searched))
        began = time.monotonic()

        def relay(progress: Progress) -> None:
            so_far = self._searched + progress.seconds
            done = min(1.0, so_far / self._seconds) if self._seconds else progress.share
            # Doubted figures are the search's own business; users see only true ones.
            best = progress.best if arcs is self.fetcher.arcs else self._best
            if self._on_progress:
                self._on_progress(replace(progress, seconds=so_far, share=done, best=best))

        cancel = self.fetcher.job.cancel
        plan = solve(self.day, arcs, start=start, on_progress=relay, cancel=cancel, seconds=seconds)
        self._searched += time.monotonic() - began
        return plan

    def _doubting(self, doubt: float, start: Plan, share: float) -> Plan:
        """Search with estimates made worse, but leave no stop out for that reason alone."""
        plan = self.search(_doubted(self.fetcher.arcs, doubt), start, share)
        if not plan.unassigned:
            return plan
        plain = self.search(self.fetcher.arcs, plan, share=0.0)
        if {stop.id for stop in plain.unassigned} != {stop.id for stop in plan.unassigned}:
            return plain
        return plan.replace(unassigned=plain.unassigned)

    def _consider(self, plan: Plan) -> bool:
        """Keep the plan if it is the best that needs no more calls. False if it needs some."""
        if self.calls_for(plan):
            return False
        if not all(stop.source in (None, "iternio") for r in plan.routes for stop in r.stops):
            plan = reprice(Problem(self.day, self.fetcher.arcs), plan)
        self._best = min(self._best or plan, plan, key=self._rank)
        return True

    def _worth_fetching(self, plan: Plan) -> bool:
        if self._best is None or self._rank(plan)[:-1] < self._rank(self._best)[:-1]:
            return self.calls_for(plan) > 0 and self.fetcher.calls_left > 0
        cheaper = self._rank(plan, margin=LEAST_SAVING) < self._rank(self._best)
        return cheaper and 0 < self.calls_for(plan) <= self.fetcher.calls_left

    def _finish(self, latest: Plan) -> Plan:
        """The best plan on fetched legs, unless one with estimates in it serves more."""
        if self._best and self._rank(self._best)[:-1] <= self._rank(latest)[:-1]:
            plan = reprice(Problem(self.day, self.fetcher.arcs), self._best)
            if plan.feasible:
                self.fetcher.known.cache.keep_plan(self._digest, plan.model_dump_json())
                return plan
        return self.search(self.fetcher.arcs, latest, share=0.0)

    def _rank(self, plan: Plan, margin: float = 0.0) -> Rank:
        found = rank(self._problem, plan)
        return found._replace(cost=found.cost * (1 + margin))


def _doubted(arcs: Arcs, doubt: float) -> Arcs:
    factor = np.where(arcs.origin == code("iternio"), 1.0, 1.0 + doubt)
    worse = {e: Energy(e.kwh * factor, e.kwh_per_kg_km) for e in set(arcs.energy.values())}
    energy = {vehicle: worse[plain] for vehicle, plain in arcs.energy.items()}
    return replace(arcs, km=arcs.km * factor, seconds=arcs.seconds * factor, energy=energy)


def _account(fetcher: Fetcher, wishes: Wishes) -> list[str]:
    notes = [tr("Billable calls sent to Iternio: {:,}.", fetcher.sent)] if fetcher.sent else []
    if fetcher.fault:
        notes.append(
            tr("Fetching ended early: {}. The legs that had arrived are kept.", fetcher.fault)
        )
    if calls := len(fetcher.calls_for(wishes)):
        notes.append(
            tr("Some legs are still estimated. Billable calls to fetch them: {:,}.", calls)
        )
    return notes
