"""Planning for drivers who are named on several vans.

The kernel's routes know nothing of each other's times. So the day is first planned as if each van
had a driver. Where rounds then clash, the driver's day is divided into a turn for each van, and
the search goes on within those.
"""

import math
from collections.abc import Iterator
from itertools import islice, permutations

from solver.engine import Problem, reprice
from solver.engine.drivers import shared_drivers
from solver.engine.spans import Span
from solver.model import Plan, Route
from solver.model.clock import MINUTE
from solver.search.ranking import rank
from solver.search.stages import Search, with_fleets

FIRST_SHARE = 0.4  # of the budget
MOST_ORDERS = 6  # of one driver's vans, that are tried
_NEVER = Span(0.0, 0.0)

Turns = dict[str, Span]


def plan_in_turns(search: Search, problem: Problem, start: Plan | None, part: float) -> Plan:
    plan = search(problem, start, part * FIRST_SHARE)
    if not _clashes(plan):
        better = search(problem, plan, part * (1 - FIRST_SHARE))
        return plan if _clashes(better) else better
    turns: Turns = {}
    for vans in shared_drivers(problem.day):
        options = [turns | own for own in _divisions(problem, plan, vans)]
        trials = [(search(_held_to(problem, option), plan, 0.0), option) for option in options]
        plan, turns = min(trials, key=lambda trial: rank(problem, trial[0])[1:])
    return reprice(problem, search(_held_to(problem, turns), plan, part * (1 - FIRST_SHARE)))


def _clashes(plan: Plan) -> bool:
    return any(v.hard and v.kind == "driver" for route in plan.routes for v in route.violations)


def _divisions(problem: Problem, plan: Plan, vans: list[str]) -> Iterator[Turns]:
    """In each order of the driver's rounds, each keeps the time that it needs, if there is any."""
    routes = [route for route in plan.routes if route.vehicle in vans]
    begun = [route for route in routes if problem.fleet_of[route.vehicle].state]
    ahead = sorted((route for route in routes if route not in begun), key=lambda route: route.end)
    rest = max((rule.minutes * MINUTE for rule in problem.day.rules.rest), default=0.0)
    for order in islice(permutations(ahead), MOST_ORDERS):
        turns, free = dict.fromkeys(vans, _NEVER), 0.0
        for route in (*begun, *order):
            fleet = problem.fleet_of[route.vehicle]
            opens = max(free, fleet.earliest_departure)
            end = route.end if fleet.state else max(route.end, opens + _needs(route))
            end = math.inf if route is (*begun, *order)[-1] else end + 1
            turns[route.vehicle], free = Span(opens, end), max(free, end + rest)
        yield turns if routes else turns | {vans[0]: Span(0.0, math.inf)}


def _needs(route: Route) -> float:
    """With any charge in the yard."""
    return route.end - route.stops[0].start


def _held_to(problem: Problem, turns: Turns) -> Problem:
    return with_fleets(problem, lambda fleet: {"turn": turns.get(fleet.vans[0], fleet.turn)})
