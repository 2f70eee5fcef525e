"""Capacity, in each named dimension."""

from solver.engine.features import TOLERANCE, Findings, Run
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    for dimension, capacity in run.fleet.vehicle.capacity.items():
        loads = [stop.load.get(dimension, 0.0) for stop in run.stops]
        peak = max(loads)
        if peak > capacity + TOLERANCE:
            yield run.price("load", peak - capacity)
            still_ahead = max(loads[run.first_open :], default=0.0)
            hard = run.is_too_much("load", still_ahead - capacity, run.last)
            message = f"{peak:g} {dimension} on board; the van takes {capacity:g}"
            yield Violation(kind="load", stop=loads.index(peak), hard=hard, message=message)
