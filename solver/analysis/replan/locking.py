"""The locks by which a re-plan keeps vans and sequences. They hold for its search only."""

import math

from solver.analysis.adjust import lock_on
from solver.engine.parts import parts_of
from solver.model import Day, Lock, Plan, Stop
from solver.model.events import Keep
from solver.model.vehicles import locks_without


def locks_that_keep(keep: Keep, before: Day, day: Day, plan: Plan) -> list[Lock]:
    """`before` is the working day that `plan` was made for. The day's own locks stay."""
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

    off_duty = vans_off_duty(day)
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


def vans_off_duty(day: Day) -> set[str]:
    return {lock.vehicle for lock in day.locks if lock.closed and not lock.stops}
