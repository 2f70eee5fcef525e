"""The few changes that a manager could make, tried on a plan that is short or wasteful."""

import threading
from dataclasses import dataclass
from itertools import combinations

from solver.arcs import build_arcs, fits
from solver.engine import Problem, reprice
from solver.model import Arcs, Day, InputError, Plan, Report, Vehicle
from solver.model.clock import HOUR, MINUTE
from solver.model.edits import RELOAD_MIN, free_id, with_reloading
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.search import solve
from solver.search.planning import limit_for_each
from solver.search.ranking import missed

_LONGER = 30 * MINUTE
_WORTH_SAYING = 0.02  # of the plan's cost
_SECONDS_FOR_ALL = 10.0  # each search starts from the plan, so it needs little time


@dataclass(frozen=True)
class Advice:
    title: str
    day: Day  # with the change made
    arcs: Arcs
    plan: Plan  # of that day: applying the advice gives this very plan
    more_served: int
    saving: float  # below 0 where serving more costs more
    fewer_vans: int


def changes_to_try(day: Day, plan: Plan) -> dict[str, Day]:
    """Changed days by title. A plan that serves all and wastes nothing plainly gets none."""
    if day.benchmark or day.under_way or not day.vehicles:
        return {}
    optional = {order.id for order in day.customers if order.skip_cost is not None}
    reasons = {entry.reason for entry in plan.unassigned if entry.id not in optional}
    short = bool(reasons - {"skill", "unreachable"})
    charges = any(stop.kind == "charger" for route in plan.routes for stop in route.stops)
    pressed = plan.costs.get("overtime", 0) + plan.costs.get("lateness", 0) > 0
    spare = _one_could_drive_two(day, plan, _LONGER)
    tries = {}
    if short or _one_could_drive_two(day, plan, 0):
        tries[tr("Let the vans reload at the depot ({:g} min)", RELOAD_MIN)] = with_reloading(day)
    if short or spare or plan.costs.get("overtime", 0) > 0:
        longer = [_with_longer_day(van) for van in day.vehicles]
        tries[tr("Let the shifts end half an hour later")] = day.replace(vehicles=longer)
    if (short or pressed) and (van := _van_to_add(day, plan)):
        extra = van.replace(id=free_id(day, "extra van"), count=1, driver="")
        tries[tr("Add one more van like {}", van.id)] = day.replace(vehicles=[*day.vehicles, extra])
    if short or charges or spare:
        full = [v.replace(start_soc=1.0) if v.electric else v for v in day.vehicles]
        tries[tr("Charge the vans fully before they leave")] = day.replace(vehicles=full)
    return {title: changed for title, changed in tries.items() if changed != day}


def find_advice(
    day: Day,
    arcs: Arcs,
    plan: Plan,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> list[Advice]:
    """The changes that help, the most helpful first. A cancel returns those found so far."""
    job, problem, tries = JobControl(report, cancel), Problem(day, arcs), changes_to_try(day, plan)
    seconds = day.search.time_limit and min(day.search.time_limit, _SECONDS_FOR_ALL)
    found = []
    for number, (title, changed) in enumerate(tries.items()):
        if job.stopped:
            break
        job.step(number / len(tries), title)
        own_arcs = arcs if fits(arcs, changed) else build_arcs(changed, cancel=cancel)
        limit = limit_for_each(day, seconds, len(tries))
        new = solve(changed, own_arcs, start=plan, cancel=cancel, algorithm="default", **limit)
        before, after = missed(problem, plan), missed(Problem(changed, own_arcs), new)
        saving = plan.cost - new.cost
        helps = after < before or (after == before and saving > _WORTH_SAYING * plan.cost)
        if new.feasible and helps and _needs_the_change(problem, new):
            served = len(plan.unassigned) - len(new.unassigned)
            vans = len(plan.routes) - len(new.routes)
            found.append(Advice(title, changed, own_arcs, new, served, saving, vans))
    return sorted(found, key=lambda advice: (-advice.more_served, -advice.saving))


def _needs_the_change(unchanged: Problem, plan: Plan) -> bool:
    """A gain that comes of searching longer must not be put down to the change."""
    if any(route.vehicle not in unchanged.fleet_of for route in plan.routes):
        return True
    try:
        without = reprice(unchanged, plan)
    except InputError:
        return True
    return not without.feasible or without.cost > plan.cost * (1 + _WORTH_SAYING / 2)


def _one_could_drive_two(day: Day, plan: Plan, leeway: float) -> bool:
    """Whether two routes would fit one shift, or the work would fit fewer shifts."""
    vans = day.vans
    hours = {route.vehicle: _longest_day(vans[route.vehicle]) + leeway for route in plan.routes}
    pairs = combinations(sorted(plan.routes, key=lambda route: route.duration)[:3], 2)
    if any(a.duration + b.duration <= max(hours[a.vehicle], hours[b.vehicle]) for a, b in pairs):
        return True
    work = sum(route.duration for route in plan.routes)
    return len(hours) > 1 and work <= sum(hours.values()) - min(hours.values())


def _longest_day(van: Vehicle) -> float:
    shift = van.shift.end - van.shift.start
    return min(shift, van.max_hours * HOUR) if van.max_hours else shift


def _with_longer_day(van: Vehicle) -> Vehicle:
    shift = van.shift.replace(end=van.shift.end + _LONGER)
    return van.replace(shift=shift, max_hours=van.max_hours and van.max_hours + _LONGER / HOUR)


def _van_to_add(day: Day, plan: Plan) -> Vehicle | None:
    """The ablest kind of van of which none is left at home."""
    used = {route.vehicle for route in plan.routes}
    left_out = {entry.id for entry in plan.unassigned}
    needs = [set(order.skills) for order in day.customers if order.id in left_out]
    return max(
        (van for van in day.vehicles if used >= set(van.van_ids)),
        key=lambda van: (
            sum(need <= set(van.skills) for need in needs),
            sum(van.capacity.values()) or float("inf"),
            _longest_day(van),
        ),
        default=None,
    )
