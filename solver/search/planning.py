"""From a day to its plan."""

import math
import threading
import time
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from functools import partial, reduce
from itertools import takewhile
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from solver.arcs import build_arcs
from solver.engine import Problem, evaluate, itinerary_of, reprice
from solver.kernel import Weights
from solver.model import Arcs, Day, InputError, Plan, Progress
from solver.model.night import after_night, awaits_night
from solver.model.working_day import working_day
from solver.search import annealing
from solver.search.evening_out import needs_evening_out, plan_evenly
from solver.search.monitor import LAST_CHARGING, Monitor
from solver.search.ranking import rank
from solver.search.reasons import with_reasons
from solver.search.routing import pricer_for, round_of
from solver.search.stages import LEAST_SECONDS, Search, Stages
from solver.search.surveying import is_hilly, plan_over_hills
from solver.search.taking_turns import plan_in_turns
from solver.text.validation import describe

if TYPE_CHECKING:
    from solver.search.thesis import Parts


def solve(
    day: Day,
    arcs: Arcs | None = None,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    parts: "Parts | None" = None,
    **settings: Any,
) -> Plan:
    """Plan a day. `settings` replace fields of `day.search`, such as `seconds=5`.

    With `start` the search goes on from that plan, and returns nothing worse while it is still
    feasible. Setting `cancel` ends the search and returns the best plan so far. `on_progress` may
    be called from any of the search's threads, one call at a time.
    """
    day = working_day(after_night(day, start) if start and awaits_night(day) else day)
    if settings:
        try:
            day = day.model_copy(update={"search": day.search.replace(**settings)})
        except ValidationError as error:
            raise InputError(describe(error), place="search") from None
    arcs = arcs or build_arcs(day, cancel=cancel)
    if start:
        vans = day.vans
        start = start.model_copy(
            update={"routes": tuple(route for route in start.routes if route.vehicle in vans)}
        )
    search = _Search(day, on_progress, cancel or threading.Event(), parts)
    if is_hilly(arcs):
        arcs, plans = plan_over_hills(day, arcs, start, search)
        problem = Problem(day, arcs)
        plan = reduce(partial(_better, problem, Weights(problem)), reversed(plans))
    else:
        problem = Problem(day, arcs)
        plan = search.on(problem, start, 1.0, search.began)
    if start:
        plan = _better(problem, Weights(problem), _keeping_vans(problem, plan, start), start)
    plan = with_reasons(problem, plan, interrupted=search.cancel.is_set())
    search.report(Progress(0.0, 1.0, 0, plan), share=1.0)
    return plan


def limit_for_each(day: Day, seconds: float | None, searches: int) -> dict[str, Any]:
    """Settings for one of several searches. One limited by iterations alone stays repeatable."""
    seconds = seconds or day.search.seconds
    if seconds is None and day.search.iterations is not None:
        return {}
    return {"seconds": (seconds or day.search.time_limit or 0.0) / searches}


@dataclass
class _Search:
    """One or more searches, which share a day's budget and report as one."""

    day: Day
    on_progress: Callable[[Progress], None] | None
    cancel: threading.Event
    parts: "Parts | None"
    began: float = field(default_factory=time.perf_counter)
    share_used: float = 0.0
    iterations: int = 0

    def spare_seconds(self) -> float:
        if self.cancel.is_set():
            return 0.0
        return (self.day.search.time_limit or math.inf) - (time.perf_counter() - self.began)

    def run(self, arcs: Arcs, start: Plan | None, share: float, aside: float = 0.0) -> Plan:
        """With no share of the budget, the start's stops are kept and only mended."""
        settings, began = self.day.search, time.perf_counter()
        if share:
            of_the_rest = min(share / max(1 - self.share_used, share), 1.0)
            seconds = max((self.spare_seconds() - aside) * of_the_rest, LEAST_SECONDS)
            changes = {
                "seconds": settings.time_limit and seconds,
                "iterations": settings.iterations and int(settings.iterations * share),
            }
        else:
            changes = {"seconds": None, "iterations": 0}
            settings = settings.replace(algorithm="default", threads=1)
        day = self.day.model_copy(update={"search": settings.model_copy(update=changes)})
        return self.on(Problem(day, arcs), start, share, began)

    def on(self, problem: Problem, start: Plan | None, share: float, began: float) -> Plan:
        takes_turns = any(fleet.shares_driver for fleet in problem.fleets)
        evens_out = bool(share) and needs_evening_out(problem)
        if not (takes_turns or evens_out):
            return self._once(problem, start, share, began)
        search: Search = Stages(
            lambda held, plan, part, now: self._once(held, plan, share * part, now), began
        )
        if takes_turns:
            search = partial(plan_in_turns, search)
        return (partial(plan_evenly, search) if evens_out else search)(problem, start, 1.0)

    def _once(self, problem: Problem, start: Plan | None, share: float, began: float) -> Plan:
        relay = partial(self.report, share=share) if self.on_progress and share else None
        # A plan must hold even if the user has stopped the search, and mending is quick.
        monitor = Monitor(problem, relay, self.cancel if share else None, began)
        if problem.day.search.algorithm == "default":
            routes = start.routes if start else ()
            annealing.run(
                monitor, [(problem.fleet_of[r.vehicle].index, round_of(problem, r)) for r in routes]
            )
        else:
            from solver.search import thesis  # most days never need its many modules

            thesis.run(problem, monitor, start=start, parts=self.parts)
        monitor.fill_gaps()
        self.share_used += share
        self.iterations += monitor.iterations
        plan = monitor.best_plan()
        if monitor.is_past_limit(LAST_CHARGING) or monitor.translation.native.is_simple():
            return plan
        return _recharged(monitor, plan)

    def report(self, progress: Progress, share: float) -> None:
        if self.on_progress:
            done = min(self.share_used + share * progress.share, 1.0)
            seconds, iterations = time.perf_counter() - self.began, progress.iterations
            self.on_progress(Progress(seconds, done, self.iterations + iterations, progress.best))


def _recharged(monitor: Monitor, plan: Plan) -> Plan:
    """The plan with its charging and departures solved again, with more care than the search's."""
    problem = monitor.problem
    pricer, cheaper = pricer_for(problem), {}

    def has_time(_: object) -> bool:
        return not monitor.is_past_limit(LAST_CHARGING)

    for route in takewhile(has_time, plan.routes):
        fleet, nodes = problem.fleet_of[route.vehicle].index, round_of(problem, route)
        cost = route.cost + pricer.weights.shortfall(route) + min(pricer.weights.per_vehicle, 0.0)
        if pricer.price(fleet, nodes) < cost - 1e-6:
            cheaper[route.vehicle] = pricer.plan(fleet, route.vehicle, nodes)

    def changed(plan: Plan, vans: Collection[str]) -> Plan | None:
        itineraries = [
            (r.vehicle in vans and cheaper[r.vehicle]) or itinerary_of(problem, r)
            for r in plan.routes
        ]
        other = evaluate(problem, itineraries)
        new, old = (each.cost + pricer.weights.shortfalls(each) for each in (other, plan))
        return other if other.feasible and new < old - 1e-6 else None

    if cheaper and (whole := changed(plan, cheaper)):
        return whole
    for van in takewhile(has_time, cheaper):  # some would meet at a charger with too few stalls
        plan = changed(plan, [van]) or plan
    return plan


def _better(problem: Problem, weights: Weights, found: Plan, start: Plan) -> Plan:
    try:
        old = reprice(problem, start.model_copy(update={"night": found.night}))
    except InputError:  # it rests on roads or stops that are gone
        return found
    routed = {route.vehicle for route in old.routes}
    if not old.feasible or any(state.vehicle not in routed for state in problem.day.under_way):
        return found

    before = rank(problem, old, weights)
    return (
        found if rank(problem, found, weights) < before._replace(cost=before.cost - 1e-7) else old
    )


def _keeping_vans(problem: Problem, plan: Plan, start: Plan) -> Plan:
    """Hand the routes of like vans to those that had most of their stops before."""
    had = {stop: route.vehicle for route in start.routes for stop in route.customers}
    overlaps: dict[tuple[str, str], int] = {}
    for route in plan.routes:
        for van in filter(None, map(had.get, route.customers)):
            if problem.fleet_of[van] is problem.fleet_of[route.vehicle]:
                overlaps[route.vehicle, van] = overlaps.get((route.vehicle, van), 0) + 1
    new_van: dict[str, str] = {}
    free = dict.fromkeys(problem.day.vans)
    for old, van in sorted(overlaps, key=lambda pair: -overlaps[pair]):
        if old not in new_van and van in free:
            new_van[old] = van
            del free[van]
    routes = {}
    for route in plan.routes:
        if route.vehicle not in new_van:
            new_van[route.vehicle] = next(
                v for v in problem.fleet_of[route.vehicle].vans if v in free
            )
            del free[new_van[route.vehicle]]
        routes[new_van[route.vehicle]] = route.model_copy(
            update={"vehicle": new_van[route.vehicle]}
        )
    return plan.model_copy(
        update={"routes": tuple(routes[v] for v in problem.day.vans if v in routes)}
    )
