"""Sharing the work evenly.

A route is priced alone, so it is held against a guess at the even share. The first plan tells the
true share, and where its days still differ, the search goes on against that.
"""

from statistics import fmean

from solver.engine import Problem, reprice
from solver.engine.steering import Steering
from solver.model import Plan
from solver.model.clock import MINUTE
from solver.search.ranking import missed
from solver.search.stages import Search, with_fleets

FIRST_SHARE, LATER_SHARES = 0.5, (0.3, 0.2)  # of the budget
EVEN_ENOUGH = 35 * MINUTE  # between the longest day and the shortest
UNDER_THE_MEAN, STEEPER = 10 * MINUTE, 2.5
FEWEST_ORDERS = 10  # with fewer there is little to trade


def needs_evening_out(problem: Problem) -> bool:
    day, orders = problem.day, len(problem.customers)
    return day.rules.share_evenly and not day.under_way and orders >= FEWEST_ORDERS


def plan_evenly(search: Search, problem: Problem, start: Plan | None, part: float) -> Plan:
    def merit(plan: Plan) -> tuple[object, ...]:
        uneven = max(_spread(plan), EVEN_ENOUGH)
        return not plan.feasible, missed(problem, plan), -len(plan.routes), uneven, plan.cost

    held, steering = problem, problem.fleets[0].steering
    best = plan = search(problem, start, part * FIRST_SHARE)
    for share in LATER_SHARES:
        if _spread(plan) > EVEN_ENOUGH:
            mean = fmean(route.duration for route in plan.routes)
            steering = steering.aimed_at(mean - UNDER_THE_MEAN, STEEPER)
            held = _steered(problem, steering)
        plan = reprice(problem, search(held, plan, part * share))
        best = min(best, plan, key=merit)
    return best


def _steered(problem: Problem, steering: Steering) -> Problem:
    return with_fleets(problem, lambda _: {"steering": steering})


def _spread(plan: Plan) -> float:
    durations = [route.duration for route in plan.routes] or [0.0]
    return max(durations) - min(durations)
