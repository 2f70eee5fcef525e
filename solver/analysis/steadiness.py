"""From the cheapest day to the steadiest: the price of another driver, and what that costs."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass

from solver.arcs import build_arcs
from solver.model import Day, Plan
from solver.model.costs import Costs
from solver.search import solve
from solver.search.planning import limit_for_each

# The minutes of a driver's time that it is worth to keep one order with its usual driver.
LEVELS = (0, 2, 9, 30, 120)
USUAL_LEVEL = 2
_TRIAL_SECONDS = 15.0  # for all levels


@dataclass(frozen=True)
class Trial:
    level: int
    money: float
    familiar: float  # the share of the orders with a usual driver that this driver serves
    unserved: int


def price_at(level: int, day: Day) -> float:
    wages = [van.cost_per_hour or day.costs.time.rate for van in day.vehicles]
    return round((max(wages, default=0.0) or Costs().time.rate) * LEVELS[level] / 60, 2)


def level_of(day: Day) -> int:
    if (price := day.costs.unfamiliar) is None:
        return USUAL_LEVEL
    return min(range(len(LEVELS)), key=lambda level: abs(price_at(level, day) - price))


def familiar_share(day: Day, plan: Plan) -> float:
    usual = {order.id: order.usual_driver for order in day.customers if order.usual_driver}
    drivers = {van: vehicle.driver or van for van, vehicle in day.vans.items()}
    kept = [
        usual[id_].casefold() == drivers[route.vehicle].casefold()
        for route in plan.routes
        for id_ in route.customers
        if id_ in usual
    ]
    return sum(kept) / len(kept) if kept else 1.0


def trials(day: Day, cancel: threading.Event | None = None) -> Iterator[Trial]:
    """Plan the day briefly at each level. Each search goes on from the plan of the one before."""
    arcs, plan = build_arcs(day, cancel=cancel), None
    limit = limit_for_each(day, day.search.time_limit and _TRIAL_SECONDS, len(LEVELS))
    for level in reversed(range(len(LEVELS))):
        priced = day.replace(costs=day.costs.replace(unfamiliar=price_at(level, day)))
        plan = solve(priced, arcs, start=plan, cancel=cancel, **limit)
        if cancel and cancel.is_set():
            return
        yield Trial(level, plan.money, familiar_share(day, plan), len(plan.unassigned))
