"""The van itself, its distance, and the roads and depots that it may use."""

from itertools import pairwise

from solver.engine.features import Cost, Findings, Run
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    km = route_km(run)
    yield Cost("vehicle", fleet.costs.vehicle)
    yield run.price("distance", km)
    if run.is_too_much("distance", km, run.last):
        message = f"{km:.0f} km; at most {fleet.costs.distance.ceiling:.0f} km is allowed"
        yield Violation(kind="distance", stop=run.last, hard=True, message=message)
    arrivals = [i for i in range(run.first_open, len(run.stops)) if run.stops[i].source]
    calls = 0
    for index, (origin, node) in zip(arrivals, pairwise(run.nodes), strict=True):
        label = problem.place(node).label
        if (origin, node) in problem.legs.closed:
            message = f"The road to {label} is closed"
            yield Violation(kind="road", stop=index, hard=True, message=message)
        if node not in problem.depots:
            continue
        is_end = index == arrivals[-1] and fleet.vehicle.returns
        may_call = (
            fleet.vehicle.reload_min is not None
            or (fleet.loads_once and calls == 0)
            or (fleet.must_unload and not _serves_after(run, index))
        )
        calls += 1
        if node not in (fleet.ends if is_end else fleet.reload_depots if may_call else ()):
            message = f"This van may not {'end' if is_end else 'reload'} at {label}"
            yield Violation(kind="depot", stop=index, hard=True, message=message)


def _serves_after(run: Run, index: int) -> bool:
    return any(stop.kind in ("customer", "depot") for stop in run.stops[index + 1 : -1])


def route_km(run: Run) -> float:
    return sum(stop.km for stop in run.stops)
