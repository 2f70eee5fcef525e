"""Costs under which a route may pass its limits, at a price."""

import math

import numpy as np

from solver.engine import Problem
from solver.model import CostFunction, Costs, Penalties
from solver.model.clock import HOUR


def softened(problem: Problem, relaxation: float = 0.0) -> Costs:
    """The day's costs with no ceiling on battery, overtime, lateness and load.

    Where the day names no penalty for a limit that has a ceiling, a steep one stands in.
    """
    costs, hour = problem.day.costs, _value_of_an_hour(problem)
    capacity = min((min(f.capacity, default=math.inf) for f in problem.fleets), default=math.inf)
    steep_rates = {
        "battery": 0.5 * hour,
        "overtime": 10 * hour,
        "lateness": 10 * hour,
        "load": 50 * hour / max(capacity, 1.0) if math.isfinite(capacity) else hour,
    }
    lifted, penalties = dict[str, CostFunction](), dict[str, CostFunction]()
    for name, rate in steep_rates.items():
        function: CostFunction = getattr(costs, name)
        penalty: CostFunction = getattr(costs.penalties, name) or function
        if math.isfinite(penalty.ceiling):
            penalty = penalty.replace(rate=min(max(rate, penalty.rate), 1e9), jump=0.25 * hour)
        lifted[name] = function.replace(hard=False, limit=None)
        penalties[name] = penalty.replace(hard=False, limit=None)
    return costs.replace(**lifted, penalties=Penalties(**penalties)).for_search(relaxation)


def _value_of_an_hour(problem: Problem) -> float:
    """What an hour of driving costs the dearest van."""
    km, seconds = problem.legs.km[0], problem.legs.seconds[0]
    known = np.isfinite(seconds)
    speed = float(km[known].sum() / max(seconds[known].sum(), 1.0) * HOUR)
    value = max(f.costs.time.rate + f.costs.distance.rate * speed for f in problem.fleets)
    return min(value or 1.0, 1e8)
