"""What it costs to be sure of getting home."""

import threading
from typing import NamedTuple

from solver.engine import Problem, reprice
from solver.model import Arcs, Day, Plan
from solver.search import solve

_QUICK_SEARCH = {"algorithm": "default", "seconds": 1.0, "iterations": 2000, "threads": 1}


class Price(NamedTuple):
    cost: float = 0.0
    orders: int = 0  # that could be served with less in hand


def with_confidence(day: Day, confidence: float | None) -> Day:
    return day.replace(rules=day.rules.replace(confidence=confidence))


def price_of_confidence(
    day: Day, arcs: Arcs, plan: Plan, cancel: threading.Event | None = None
) -> Price:
    """What a short search saves once `rules.confidence` is lifted. A longer one may save more."""
    problem = Problem(day, arcs).after_night(plan)
    if day.rules.confidence is None or _has_plenty(problem, plan, day.rules.confidence):
        return Price()
    carefree = with_confidence(day, None)
    search = day.search.replace(**_QUICK_SEARCH)
    found = solve(carefree.replace(search=search), arcs, start=plan, cancel=cancel)
    if _faults(reprice(problem, found)) <= _faults(found):
        return Price()  # whatever it saves, the confidence was not in the way
    orders = max(len(plan.unassigned) - len(found.unassigned), 0)
    return Price(0.0 if orders else max(plan.money - found.money, 0.0), orders)


def _has_plenty(problem: Problem, plan: Plan, confidence: float) -> bool:
    """Whether no van charges, and any could drive the two hungriest routes on end."""
    if plan.unassigned or any(stop.charger for route in plan.routes for stop in route.stops):
        return False
    used = sorted(sum(max(stop.kwh, 0.0) for stop in route.stops) for route in plan.routes)
    needed = sum(used[-2:]) * (1 + problem.day.spread.energy_buffer(confidence))
    return all(needed <= fleet.start_level for fleet in problem.fleet_of.values() if fleet.battery)


def _faults(plan: Plan) -> int:
    return sum(len(route.violations) for route in plan.routes)
