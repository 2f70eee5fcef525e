"""How long goods are on board."""

import math

from solver.engine.features import Findings, Run
from solver.model import Violation
from solver.model.clock import MINUTE, format_duration

TOLERANCE = 1e-4  # seconds


def evaluate(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    left: dict[int, float] = {}  # when the van drove off from each node
    here = trip_start = fleet.start
    clock = fleet.earliest_departure
    for index in range(run.first_open, len(run.stops)):
        stop = run.stops[index]
        if stop.source:
            left[here] = clock
        if not stop.on_leg:
            clock = max(clock, stop.departure)
        if stop.kind == "break":
            continue
        here = problem.node_of(stop)
        if stop.kind == "depot":
            trip_start = here
        elif stop.kind == "customer" and (most := problem.customer(here).max_ride_min) is not None:
            origin = problem.cargo.pickup_of.get(here, trip_start)
            ride = stop.start - problem.loaded_at.get(here, left.get(origin, math.inf))
            if ride > most * MINUTE + TOLERANCE:
                message = (
                    f"The goods for {stop.name or stop.id} ride {format_duration(ride)}; "
                    f"at most {format_duration(most * MINUTE)} is allowed"
                )
                yield Violation(kind="ride", stop=index, hard=True, message=message)
