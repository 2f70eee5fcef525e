"""How long goods are on board."""

import math
from collections.abc import Iterator
from typing import Any

from solver.engine.features import Findings, Run, violation
from solver.engine.fleet import VehicleType
from solver.engine.obstacle import Obstacle, Stops, driving_seconds
from solver.model import Customer, Day
from solver.model.clock import MINUTE
from solver.model.words import Message, message

TOLERANCE = 1e-4  # seconds


def is_used(day: Day) -> bool:
    return any(order.max_ride_min is not None for order in day.customers)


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
        elif stop.kind == "customer":
            order, origin = problem.customer(here), problem.cargo.pickup_of.get(here, trip_start)
            loaded = problem.loaded_at.get(here, left.get(origin, math.inf))
            if is_too_late(order, stop.start, loaded):
                said = message(
                    "long ride",
                    "The goods for {name} ride {ride:duration}; at most {most:duration} is allowed",
                    name=stop.label,
                    ride=stop.start - loaded,
                    most=_longest(order),
                )
                yield violation("ride", index, said)


def is_too_late(order: Customer, start: Any, loaded: Any) -> Any:
    """The times may be arrays, for many days at once."""
    return start - loaded > _longest(order) + TOLERANCE


def kernel_fields(order: Customer) -> dict[str, object]:
    return {"longestRide": _longest(order)}


def obstacles(day: Day) -> Iterator[Obstacle]:
    yield Obstacle("window", "customers", lambda _: {"max_ride_min": None}, _too_long)


def _longest(order: Customer) -> float:
    return math.inf if order.max_ride_min is None else order.max_ride_min * MINUTE


def _too_long(fleet: VehicleType, stops: Stops) -> Message:
    problem = fleet.problem
    node = next((n for n in stops[::-1] if problem.customer(n).max_ride_min is not None), stops[-1])
    order, path = problem.customer(node), (fleet.start, *fleet.with_depot_calls(stops))
    limit = {"name": order.label, "minutes": order.max_ride_min or 0}
    if node in problem.loaded_at:
        return message(
            "ride begun",
            "The longest ride for {name} is {minutes:g} min, and it was loaded at {time:clock}",
            time=problem.loaded_at[node],
            **limit,
        )
    origin = path[path.index(node) - 1]
    drive, here = driving_seconds(fleet, (origin, node)), message("here", "where the van is")
    said = message(
        "ride too short",
        "The longest ride for {name} is {minutes:g} min, but the drive from {origin} takes "
        "{drive:duration}",
        origin=here if origin in problem.positions else problem.place(origin).label,
        drive=drive,
        **limit,
    )
    if drive > _longest(order):
        return said
    return message("ride tight", "{cause}, before any parking, wait or charge", cause=said)
