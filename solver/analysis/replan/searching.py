"""Plan the rest of a day that is under way."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from solver.analysis.bare_plans import completed
from solver.analysis.compare import DriverChange, driver_changes
from solver.analysis.margins import charge_margin
from solver.analysis.promises import BrokenPromise, broken_promises, promises_of
from solver.analysis.replan.doors import repriced_by_door
from solver.analysis.replan.handing_over import overdue_rides
from solver.analysis.replan.least_change import SEARCHES, LeastChange, Planner
from solver.analysis.replan.locking import locks_that_keep
from solver.analysis.replan.snapshot import Snapshot, snapshot
from solver.analysis.replan.van_states import is_home, served, van_states
from solver.arcs import build_arcs
from solver.engine import Problem
from solver.model import Arcs, Day, Lock, Plan, Progress, Report, VanState
from solver.model.clock import DAY, HOUR
from solver.model.edits import remove_rows
from solver.model.events import Changes
from solver.model.night import after_night
from solver.model.words import tr
from solver.model.working_day import working_day
from solver.search import solve
from solver.search.planning import limit_for_each
from solver.search.ranking import rank

_NOTICEABLE_POINTS, _AMPLE_POINTS = 1, 10  # of charge above the reserve


@dataclass(frozen=True)
class Replanned:
    day: Day  # with one more event; a later re-plan starts from this day and plan
    arcs: Arcs
    plan: Plan  # the whole day, done stops included
    drivers: tuple[DriverChange, ...]
    notes: tuple[str, ...]

    @cached_property
    def calls(self) -> list[BrokenPromise]:
        """The customers whose told window no longer holds."""
        return broken_promises(self.day, self.plan, self.arcs)

    @cached_property
    def day_once_told(self) -> Day:
        """The day after those calls have been made."""
        return self.day.replace(promises=promises_of(self.day, self.plan, self.arcs))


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
            report(progress.share, tr("Planning the rest of the day"))

    def planner(now: Day, start: Plan) -> tuple[Arcs, Plan]:
        arcs = build_arcs(now, report=report)
        return arcs, solve(now, arcs, start=start, on_progress=on_progress, cancel=cancel)

    day = day.replace(search=day.search.replace(**search_settings))
    return replan_with(planner, day, plan, changes)


def with_promises(day: Day, plan: Plan, arcs: Arcs | None = None) -> Day:
    """Where a day holds no promises, its plan's arrival windows count as told."""
    if day.promises or not plan.routes:
        return day
    known = {id_ for route in plan.routes for id_ in route.customers}
    known |= {entry.id for entry in plan.unassigned} | day.taken_out("customers")
    newer = [order.id for order in day.customers if order.id not in known]
    planned = remove_rows(day, "customers", newer) if newer and not day.benchmark else day
    vans = day.vans
    plan = plan.replace(routes=[route for route in plan.routes if route.vehicle in vans])
    return day.replace(promises=promises_of(planned, completed(planned, plan), arcs))


def replan_with(
    planner: Planner, day: Day, plan: Plan, changes: Changes, *, only_van: str | None = None
) -> Replanned:
    """With `only_van`, that van takes all that has no place yet, and no other round changes."""
    day = after_night(day, plan)
    changes = changes.replace(at=_on_the_plans_day(day, changes.at))
    plan = completed(day, plan)
    if changes.keep == "most":
        day = with_promises(day, plan)
    now = snapshot(day, plan, changes)
    new = _searched(planner, day, plan, changes, now, only_van)
    if lenient := _with_overdue_rides_late(now, new.plan):
        second = _searched(planner, day, plan, changes, lenient, only_van)
        return second if len(second.plan.unassigned) < len(new.plan.unassigned) else new
    return new


def _with_overdue_rides_late(now: Snapshot, found: Plan) -> Snapshot | None:
    waived, note = overdue_rides(working_day(now.day), found)
    if not waived:
        return None
    day = _amended(now.day, waived=now.day.events[-1].waived | waived)
    return replace(now, day=day, notes=(*now.notes, note))


def _amended(day: Day, **fields: object) -> Day:
    *earlier, event = day.events
    return day.replace(events=(*earlier, event.replace(**fields)))


def _searched(
    planner: Planner, day: Day, plan: Plan, changes: Changes, now: Snapshot, only_van: str | None
) -> Replanned:
    before, working = working_day(day), working_day(now.day)
    vans = working.vans
    start = plan.replace(routes=[route for route in plan.routes if route.vehicle in vans])
    # A van that is home costs nothing more while it stays there, but is paid for the whole wait
    # if it goes out again. One search cannot weigh that, so both ways are tried.
    options = [working.under_way]
    if now.unplanned and (again := _with_home_vans_ready(working, changes.at)) != options[0]:
        options.append(again)
    searches = len(options) * (SEARCHES if changes.keep == "most" else 1)
    working = working.replace(search=day.search.replace(**limit_for_each(day, None, searches)))
    if only_van:
        planner = _closed_but_for(
            only_van, planner, locks_that_keep("order", before, working, start)
        )
    results: list[tuple[Any, Day, Arcs, Plan]] = []
    for states in options:
        ready, kept = working.replace(under_way=states), None
        if changes.keep == "most":
            search = LeastChange(planner, before, ready, start, day.promises)
            kept = search.best(may_move=not only_van)
            arcs, found, final = kept.arcs, kept.plan, _amended(now.day, held=kept.held)
        else:
            locks = locks_that_keep(changes.keep, before, ready, start)
            (arcs, found), final = planner(ready.replace(locks=locks), start), now.day
        final = final.replace(under_way=_idle_ones_finished(now.day, states, found))
        problem = Problem(final, arcs)
        found = repriced_by_door(problem, found)
        results.append((kept.rank if kept else rank(problem, found), final, arcs, found))
    _, final, arcs, best = min(results, key=lambda result: result[0])
    drivers = [_told(change, changes) for change in driver_changes(plan, best)]
    return Replanned(final, arcs, best, tuple(drivers), (*now.notes, *_thinner(final, start, best)))


def _closed_but_for(van: str, planner: Planner, kept: list[Lock]) -> Planner:
    def closed(day: Day, start: Plan) -> tuple[Arcs, Plan]:
        locks = [lock for lock in day.locks if lock.vehicle == van]
        locks += [lock.replace(closed=True) for lock in kept if lock.vehicle != van]
        idle = day.vans.keys() - {van, *(lock.vehicle for lock in locks)}
        locks += [Lock(vehicle=other, stops=(), closed=True) for other in sorted(idle)]
        return planner(day.model_copy(update={"locks": tuple(locks)}), start)

    return closed


def _on_the_plans_day(day: Day, at: float) -> float:
    """On a night shift, 01:00 is after midnight and not the morning before."""
    shifts = [vehicle.shift for vehicle in day.vehicles]
    is_before_all = all(at < shift.start for shift in shifts)
    return at + DAY if is_before_all and any(at + DAY <= shift.end for shift in shifts) else at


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
        phrase = tr(
            "The lowest charge is now {:z.0f} points above the reserve, down from {:.0f}.", now, was
        )
        return [phrase]
    return [tr("The lowest charge is now {:.1f} points under the reserve.", -now)]
