"""Locking stops, so that a search leaves them where they are."""

from collections.abc import Sequence

from solver.model import Day, InputError, Lock, Plan, Stop
from solver.model.edits import bring_back
from solver.model.vehicles import locks_without
from solver.model.words import tr
from solver.model.working_day import working_day


def lock_of(day: Day, stop_id: str) -> Lock | None:
    return next((lock for lock in day.locks if stop_id in lock.stops), None)


def lock_stop(day: Day, stop_id: str, van: str) -> Day:
    """Let only this van serve the stop."""
    check_van(day, van)
    if all(customer.id != stop_id for customer in working_day(day).customers):
        raise InputError(tr("the day has no customer with the id {!r}", stop_id))
    present = lock_of(day, stop_id)
    if present and present.vehicle == van:
        return day
    locks = locks_without(day.locks, {stop_id})
    return day.replace(locks=[*locks, Lock(vehicle=van, stops=(stop_id,))])


def lock_route(day: Day, plan: Plan, van: str) -> Day:
    """Keep the van's stops in their order, and give it no others."""
    check_van(day, van)
    known = {customer.id for customer in working_day(day).customers}
    calls = (stop for route in plan.routes if route.vehicle == van for stop in route.stops)
    stops = [stop for stop in calls if stop.kind == "customer" and stop.id in known]
    shared = {id_ for lock in day.locks for id_ in lock.parts}
    others = locks_without(day.locks, {stop.id for stop in stops} - shared)
    lock = lock_on(van, stops).replace(ordered=True, closed=True)
    return day.replace(locks=[*(other for other in others if other.vehicle != van), lock])


def lock_on(van: str, stops: Sequence[Stop]) -> Lock:
    """Of a split order it holds only these parts."""
    split = (stop.id for stop in stops if stop.part)
    parts = {id_: tuple(stop.part for stop in stops if stop.id == id_) for id_ in split}
    return Lock(vehicle=van, stops=tuple(stop.id for stop in stops), parts=parts)


def unlock(day: Day, *, stop_id: str | None = None, van: str | None = None) -> Day:
    """Free one stop, or one van's stops, or with neither everything."""
    if stop_id is not None:
        return day.replace(locks=locks_without(day.locks, {stop_id}))
    day = bring_back(day, "vehicles", [van] if van else day.vans)
    return day.replace(locks=[lock for lock in day.locks if van not in (None, lock.vehicle)])


def check_van(day: Day, van: str) -> None:
    if van not in day.vans:
        raise InputError(tr("the day has no van with the id {!r}", van))
