"""Plan the rest of a day that is under way."""

import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any

from solver.analysis.adjust import lock_on
from solver.analysis.bare_plans import completed
from solver.analysis.compare import DriverChange, driver_changes
from solver.analysis.margins import charge_margin
from solver.analysis.replan.handing_over import overdue_rides
from solver.analysis.replan.snapshot import Snapshot, snapshot
from solver.analysis.replan.van_states import is_home, served, van_states
from solver.arcs import build_arcs
from solver.engine import Problem, reprice
from solver.engine.parts import parts_of
from solver.model import Arcs, Day, Lock, Plan, Progress, Report, Stop, VanState
from solver.model.clock import DAY, HOUR
from solver.model.events import Changes, Keep
from solver.model.night import after_night
from solver.model.vehicles import locks_without
from solver.model.words import tr
from solver.model.working_day import working_day
from solver.search import solve
from solver.search.planning import limit_for_each
from solver.search.ranking import rank

_NOTICEABLE_POINTS, _AMPLE_POINTS = 1, 10  # of charge above the reserve

# Plans a day, going on from a plan.
Planner = Callable[[Day, Plan], tuple[Arcs, Plan]]


@dataclass(frozen=True)
class Replanned:
    day: Day  # with one more event; a later re-plan starts from this day and plan
    arcs: Arcs
    plan: Plan  # the whole day, done stops included
    drivers: tuple[DriverChange, ...]
    notes: tuple[str, ...]


def planned_states(day: Day, plan: Plan, at: float) -> tuple[VanState, ...]:
    """Each van that has left its depot, as planned, after the stop that it is bound for."""
    day = working_day(after_night(day, plan))
    return tuple(van_states(day, completed(day, plan), Changes(at=_on_the_plans_day(day, at))))


def replan(
    day: Day,
    plan: Plan,
    changes: Changes,
    *,
    report: Report | None = None,
    cancel: threading.Event | None = None,
    **search_settings: Any,
) -> Replanned:
    """`day` is the day as it now stands, and may have other orders than `plan` was made for."""

    def on_progress(progress: Progress) -> None:
        if report:
            report(progress.share, "Planning the rest of the day")

    def planner(now: Day, start: Plan) -> tuple[Arcs, Plan]:
        arcs = build_arcs(now, report=report)
        return arcs, solve(now, arcs, start=start, on_progress=on_progress, cancel=cancel)

    day = day.replace(search=day.search.replace(**search_settings))
    return replan_with(planner, day, plan, changes)


def replan_with(planner: Planner, day: Day, plan: Plan, changes: Changes) -> Replanned:
    day = after_night(day, plan)
    changes = changes.replace(at=_on_the_plans_day(day, changes.at))
    plan = completed(day, plan)
    now = snapshot(day, plan, changes)
    new = _searched(planner, day, plan, changes, now)
    if lenient := _with_overdue_rides_late(now, new.plan):
        second = _searched(planner, day, plan, changes, lenient)
        return second if len(second.plan.unassigned) < len(new.plan.unassigned) else new
    return new


def _with_overdue_rides_late(now: Snapshot, found: Plan) -> Snapshot | None:
    waived, note = overdue_rides(working_day(now.day), found)
    if not waived:
        return None
    *earlier, event = now.day.events
    day = now.day.replace(events=(*earlier, event.replace(waived=event.waived | waived)))
    return replace(now, day=day, notes=(*now.notes, note))


def _searched(planner: Planner, day: Day, plan: Plan, changes: Changes, now: Snapshot) -> Replanned:
    working = working_day(now.day)
    vans = working.vans
    routes = [route for route in plan.routes if route.vehicle in vans]
    start = plan.replace(routes=routes)
    locks = _locks_that_keep(changes.keep, working_day(day), working, start)
    # A van that is home costs nothing more while it stays there, but is paid for the whole wait
    # if it goes out again. One search cannot weigh that, so both ways are tried.
    options = [working.under_way]
    if now.unplanned and (again := _with_home_vans_ready(working, changes.at)) != options[0]:
        options.append(again)
    search = day.search.replace(**limit_for_each(day, None, len(options)))
    results = []
    for states in options:
        arcs, found = planner(working.replace(under_way=states, locks=locks, search=search), start)
        final = now.day.replace(under_way=_idle_ones_finished(now.day, states, found))
        problem = Problem(final, arcs)
        found = reprice(problem, found)
        results.append((rank(problem, found), final, arcs, found))
    _, final, arcs, best = min(results, key=lambda result: result[0])
    drivers = [_told(change, changes) for change in driver_changes(plan, best)]
    return Replanned(final, arcs, best, tuple(drivers), (*now.notes, *_thinner(final, start, best)))


def _on_the_plans_day(day: Day, at: float) -> float:
    """On a night shift, 01:00 is after midnight and not the morning before."""
    shifts = [vehicle.shift for vehicle in day.vehicles]
    is_before_all = all(at < shift.start for shift in shifts)
    return at + DAY if is_before_all and any(at + DAY <= shift.end for shift in shifts) else at


def _locks_that_keep(keep: Keep, before: Day, day: Day, plan: Plan) -> list[Lock]:
    """The day's locks, and those that hold for this search only."""
    locks = list(day.locks)
    if keep == "nothing":
        return locks
    owner = {id_: lock.vehicle for lock in locks for id_ in lock.stops}
    owner |= {
        id_: state.vehicle
        for state in day.under_way
        for id_ in state.on_board
        if id_ not in state.parts_on_board
    }
    # An order that is divided anew has no place to keep.
    to_do = {(part.customer.id, part.number): part.share for part in parts_of(day)}
    for stop in (s for state in day.under_way for s in state.done if s.kind == "customer"):
        to_do.pop((stop.id, stop.part), None)
    sizes = {order.id: (order.demand, order.collect) for order in day.customers}
    resized = {c.id for c in before.customers if sizes.get(c.id) != (c.demand, c.collect)}

    def stays(stop: Stop, van: str) -> bool:
        is_same = math.isclose(to_do.get((stop.id, stop.part), 0.0), stop.share)
        is_same &= not (stop.part and stop.id in resized)
        return stop.kind == "customer" and is_same and owner.get(stop.id, van) == van

    off_duty = {lock.vehicle for lock in locks if lock.closed and not lock.stops}
    for route in (route for route in plan.routes if route.vehicle not in off_duty):
        van = route.vehicle
        stops = [stop for stop in route.stops if stays(stop, van)]
        if keep == "order":
            # The lock of a split order stays, as it decides the size of the parts.
            locks = locks_without(locks, {stop.id for stop in stops if not stop.part})
            locks = [k.replace(ordered=False) if k.vehicle == van else k for k in locks]
        locked = {id_ for lock in locks for id_ in lock.stops}
        if stops := [stop for stop in stops if stop.part or stop.id not in locked]:
            locks.append(lock_on(van, stops).replace(ordered=keep == "order"))
    return locks


def _with_home_vans_ready(day: Day, at: float) -> tuple[VanState, ...]:
    vans, closed = day.vans, {lock.vehicle for lock in day.locks if lock.closed}

    def may_go_again(state: VanState) -> bool:
        van = vans[state.vehicle]
        end = state.done[0].departure + van.max_hours * HOUR if van.max_hours else van.shift.end
        has_time = max(state.time, at) < min(end, van.shift.end)
        return (is_home(state) or not van.returns) and has_time and state.vehicle not in closed

    return tuple(
        state.replace(finished=False, time=max(state.time, at)) if may_go_again(state) else state
        for state in day.under_way
    )


def _idle_ones_finished(day: Day, states: Iterable[VanState], plan: Plan) -> list[VanState]:
    vans, routes = day.vans, {route.vehicle: route.stops for route in plan.routes}

    def is_idle(state: VanState) -> bool:
        ahead = routes.get(state.vehicle, ())[len(state.done) :]
        if not vans[state.vehicle].returns:
            return not ahead
        stays = all(s.kind != "depot" or s.id == state.done[-1].id for s in ahead)
        return is_home(state) and stays and not served(ahead)

    return [state.replace(finished=True) if is_idle(state) else state for state in states]


def _told(change: DriverChange, changes: Changes) -> DriverChange:
    if change.vehicle not in changes.vans_out:
        return change
    lines = (tr("Taken out at {:clock}.", changes.at), *filter(None, [change.lost]))
    return replace(change, changed=True, lines=lines)


def _thinner(day: Day, before: Plan, after: Plan) -> list[str]:
    """A re-plan seeks the lowest cost, and so gives up what a safer plan had in hand."""
    was, now = charge_margin(day, before), charge_margin(day, after)
    if was is None or now is None or was - now < _NOTICEABLE_POINTS or now > _AMPLE_POINTS:
        return []
    if now > -0.5:
        return [
            f"The lowest charge is now {now:z.0f} points above the reserve, down from {was:.0f}."
        ]
    return [f"The lowest charge is now {-now:.1f} points under the reserve."]
