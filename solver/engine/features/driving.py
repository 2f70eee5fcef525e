"""The van itself, its distance, and the roads and depots that it may use."""

from itertools import pairwise

from solver.engine.features import Cost, Findings, Run
from solver.model import Violation


def judge(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    km = route_km(run)
    yield Cost("vehicle", fleet.costs.vehicle)
    yield run.price("distance", km)
    if run.is_too_much("distance", km, run.last):
        message = f"{km:.0f} km; at most {fleet.costs.distance.ceiling:.0f} km is allowed"
        yield Violation(kind="distance", stop=run.last, hard=True, message=message)
    arrivals = [i for i in range(run.first_open, len(run.stops)) if run.stops[i].source]
    for index, (origin, node) in zip(arrivals, pairwise(run.nodes), strict=True):
        label = problem.place(node).label
        if (origin, node) in problem.legs.closed:
            message = f"The road to {label} is closed"
            yield Violation(kind="road", stop=index, hard=True, message=message)
        allowed = fleet.ends if index == arrivals[-1] else fleet.reload_depots
        if node in problem.depots and node not in allowed:
            message = f"This van may not {'end' if index == arrivals[-1] else 'reload'} at {label}"
            yield Violation(kind="depot", stop=index, hard=True, message=message)


def route_km(run: Run) -> float:
    return sum(stop.km for stop in run.stops) + (run.fleet.state.extra_km if run.fleet.state else 0)
