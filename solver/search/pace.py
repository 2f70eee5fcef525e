"""How much longer than on empty roads a plan's vans are under way."""

from itertools import pairwise

from solver.engine import Problem
from solver.model import Plan
from solver.search.routing import round_of

SLOWEST = 3.0


def pace_of(problem: Problem, plan: Plan) -> float:
    """The time that is no work, wait or break, for each second between the stops."""
    taken = plain = 0.0
    for route in plan.routes:
        fleet = problem.fleet_of[route.vehicle]
        taken += route.duration
        for stop in route.stops:
            taken -= stop.departure - stop.start if stop.kind == "break" else stop.wait
        for before, node in pairwise([fleet.start, *round_of(problem, route), fleet.home]):
            plain += problem.legs.seconds.item(before, node)
            if node in problem.all_customers:
                taken -= problem.service_seconds(node) + problem.parking_seconds(before, node)
    return min(max(taken / plain, 1 / SLOWEST), SLOWEST) if plain > 0 else 1.0
