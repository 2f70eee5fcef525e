"""The prices that put serving stops, priorities and vehicle counts ahead of money."""

import math

import numpy as np

from solver.engine import Problem
from solver.model.clock import HOUR

PRIORITY_RANGE = 1e6  # between the lowest and highest priority; more would cost precision


class Weights:
    def __init__(self, problem: Problem) -> None:
        benchmark, round_trip = problem.day.benchmark, _dearest_round_trip(problem)
        self.per_vehicle = 10 * round_trip if benchmark and benchmark.vehicles_first else 0.0
        levels = sorted({problem.customer(node).priority for node in problem.customers})
        step = min(len(problem.customers) + 1, PRIORITY_RANGE ** (1 / max(len(levels) - 1, 1)))
        weight_of = {
            level: math.ceil(1000 * round_trip * step**rank) for rank, level in enumerate(levels)
        }
        self.skip: dict[int, float] = {}  # by customer: the price of leaving it out
        for node in problem.customers:
            cost = problem.skip_cost(node)
            self.skip[node] = weight_of[problem.customer(node).priority] if cost is None else cost


def _dearest_round_trip(problem: Problem) -> float:
    """About what a van costs for a trip to the farthest stop alone."""
    dearest = 1.0
    for fleet in problem.fleets:
        km, seconds = (
            2 * float(np.max(matrix[fleet.start], where=fleet.reaches, initial=0))
            for matrix in (problem.legs.km, problem.legs.seconds)
        )
        costs = fleet.costs
        per_km = costs.distance.rate + costs.energy.rate
        dearest = max(dearest, costs.vehicle + per_km * km + costs.time.rate * seconds / HOUR)
    return float(math.ceil(dearest))
