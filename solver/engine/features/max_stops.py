"""The most stops that a van makes in a day."""

from solver.engine.features import Findings, Run
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    stops, left = list(run.open_stops("customer")), run.fleet.stops_left
    if left is not None and len(stops) > left:
        count = sum(stop.kind == "customer" for stop in run.stops)
        message = f"{count} stops; this van makes at most {run.fleet.vehicle.max_stops}"
        yield Violation(kind="stops", stop=stops[left][0], hard=True, message=message)
