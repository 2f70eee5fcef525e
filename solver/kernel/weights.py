"""The prices that put serving stops, priorities and vehicle counts ahead of money."""

import math
import weakref

import numpy as np

from solver.engine import Problem
from solver.engine.reserve import lows
from solver.model import Plan, Route
from solver.model.clock import HOUR

PRIORITY_RANGE = 1e6  # between the lowest and highest priority; more would cost precision
# In costs of the dearest round trip. A low van goes a long way round to keep its reserve, but
# passes it sooner than leave an order out.
VEHICLE, MISSED_STOP, SHORTFALL, SHORTFALL_PER_POINT = 10, 1000, 10, 0.25
GOING_OUT = 2


class Weights:
    def __init__(self, problem: Problem) -> None:
        benchmark, round_trip = problem.day.benchmark, _dearest_round_trip(problem)
        self.per_vehicle = VEHICLE * round_trip if benchmark and benchmark.vehicles_first else 0.0
        if problem.day.rules.share_evenly and not problem.day.under_way:  # every van goes out
            self.per_vehicle = -GOING_OUT * round_trip
        self.shortfall_jump, self.shortfall_per_point = (
            SHORTFALL * round_trip,
            SHORTFALL_PER_POINT * round_trip,
        )
        self._problem = weakref.proxy(problem)  # a pricer is kept for as long as its problem lives
        levels = sorted({problem.customer(node).priority for node in problem.customers})
        step = min(len(problem.customers) + 1, PRIORITY_RANGE ** (1 / max(len(levels) - 1, 1)))
        weight_of = {
            level: math.ceil(MISSED_STOP * round_trip * step**rank)
            for rank, level in enumerate(levels)
        }
        self.skip: dict[int, float] = {}  # by customer: the price of leaving it out
        for node in problem.customers:
            cost = problem.skip_cost(node)
            self.skip[node] = weight_of[problem.customer(node).priority] if cost is None else cost

    def shortfall(self, route: Route) -> float:
        """What the search adds to a route's cost if a low van passes its limits."""
        fleet = self._problem.fleet_of[route.vehicle]
        if not fleet.may_fall_short:
            return 0.0
        floor = fleet.lowest_allowed(fleet.costs)
        excused = (low for low in lows(fleet, route.stops) if low.is_excused)
        kwh = max((max(floor, low.buffer) - low.level for low in excused), default=0.0)
        return (
            self.shortfall_jump + self.shortfall_per_point * 100 * kwh / fleet.battery
            if kwh > 1e-9
            else 0.0
        )

    def shortfalls(self, plan: Plan) -> float:
        return sum(map(self.shortfall, plan.routes))


def _dearest_round_trip(problem: Problem) -> float:
    """About what a van costs for a trip to the farthest stop alone."""
    steering = problem.fleets[0].steering
    dearest = max(
        1.0, steering.zone_price, (problem.day.costs.unfamiliar or 0.0) * bool(steering.usual_vans)
    )
    for fleet in problem.fleets:
        km, seconds = (
            2 * float(np.max(matrix[fleet.start], where=fleet.reaches, initial=0))
            for matrix in (problem.legs.km, problem.legs.seconds)
        )
        costs = fleet.costs
        per_km = costs.distance.rate + costs.energy.rate
        dearest = max(dearest, costs.vehicle + per_km * km + costs.time.rate * seconds / HOUR)
    return float(math.ceil(dearest))
