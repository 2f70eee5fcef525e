"""Moving and locking several orders at once."""

from collections.abc import Collection

from solver.analysis.adjust import lock_stop, move_stop, unlock
from solver.engine import Problem
from solver.model import Day, Plan
from solver.model.job_control import JobControl
from solver.model.words import tr


def move_orders(
    problem: Problem,
    plan: Plan,
    orders: Collection[str],
    van: str,
    position: int | None,
    job: JobControl,
    from_van: str | None = None,
) -> Plan:
    """Put orders on a van: each where it is cheapest, or in a row as they were planned.

    `position` counts the van's other orders. Of a split order, the part on `from_van` moves.
    """
    others = [order for order in _orders_of(plan, van) if order not in orders]
    planned = [order for route in plan.routes for order in route.customers if order in orders]
    in_turn = list(dict.fromkeys([*planned, *orders]))
    for done, order in enumerate(in_turn):
        job.step(done / len(in_turn), tr("Moving to {van}", van=van))
        present = _orders_of(plan, van)
        rest = [other for other in present if other != order]
        part = _part_on(problem, plan, from_van, order)
        if position is not None:
            follower = next((other for other in others[position:] if other in rest), None)
            place = len(rest) if follower is None else rest.index(follower)
            plan = move_stop(problem, plan, order, van, place, part)
        elif order not in present or len(in_turn) == 1:
            plan = move_stop(problem, plan, order, van, part=part)
    return plan


def lock_orders(day: Day, plan: Plan, orders: Collection[str]) -> Day:
    """Lock each order that is served to the van that serves it."""
    for route in plan.routes:
        for order in route.customers:
            if order in orders:
                day = lock_stop(day, order, route.vehicle)
    return day


def unlock_orders(day: Day, orders: Collection[str]) -> Day:
    for order in orders:
        day = unlock(day, stop_id=order)
    return day


def _part_on(problem: Problem, plan: Plan, van: str | None, order: str) -> int:
    """The last, which is the least likely to be loaded already. 0 if there is none to do."""
    stops = [s for r in plan.routes if r.vehicle == van for s in r.stops if s.id == order]
    to_do = (s.part for s in reversed(stops) if problem.find_stop(s) in problem.customers)
    return next(to_do, 0)


def _orders_of(plan: Plan, van: str) -> tuple[str, ...]:
    return next((route.customers for route in plan.routes if route.vehicle == van), ())
