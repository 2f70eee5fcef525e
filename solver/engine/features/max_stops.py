"""The most stops that a van makes in a day."""

from solver.engine.features import Findings, Run, violation
from solver.model import Day
from solver.model.words import message


def is_used(day: Day) -> bool:
    return any(vehicle.max_stops for vehicle in day.vehicles)


def evaluate(run: Run) -> Findings:
    stops, left = list(run.open_stops("customer")), run.fleet.stops_left
    if left is not None and len(stops) > left:
        count = sum(stop.kind == "customer" for stop in run.stops)
        figures = {"stops": count, "most": run.fleet.vehicle.max_stops}
        said = message("many stops", "{stops} stops; this van makes at most {most}", **figures)
        yield violation("stops", stops[left][0], said)
