"""Capacity, in each named dimension."""

from solver.engine.features import TOLERANCE, Findings, Run, violation
from solver.model import Day
from solver.model.words import message


def is_used(day: Day) -> bool:
    return any(vehicle.capacity for vehicle in day.vehicles)


def evaluate(run: Run) -> Findings:
    for dimension, capacity in run.fleet.vehicle.capacity.items():
        loads = [stop.load.get(dimension, 0.0) for stop in run.stops]
        peak = max(loads)
        if peak > capacity + TOLERANCE:
            yield run.price("load", peak - capacity)
            still_ahead = max(loads[run.first_open :], default=0.0)
            hard = run.is_too_much("load", still_ahead - capacity, run.last)
            figures = {"load": peak, "unit": dimension, "most": capacity}
            said = message(
                "overload", "{load:g} {unit} on board; the van takes {most:g}", **figures
            )
            yield violation("load", loads.index(peak), said, hard=hard)
