"""The van itself, its distance, and the roads and depots that it may use."""

from collections.abc import Iterator
from itertools import pairwise

from solver.engine.features import Cost, Findings, Run, violation
from solver.engine.fleet import VehicleType
from solver.engine.obstacle import Obstacle, Stops, earliest_arrival
from solver.model import Day
from solver.model.words import Message, message


def is_used(day: Day) -> bool:
    return True


def evaluate(run: Run) -> Findings:
    fleet, problem = run.fleet, run.fleet.problem
    km = route_km(run)
    yield Cost("vehicle", fleet.costs.vehicle)
    yield run.price("distance", km)
    if run.is_too_much("distance", km, run.last):
        most = fleet.costs.distance.ceiling
        said = message("too far", "{km:.0f} km; at most {most:.0f} km is allowed", km=km, most=most)
        yield violation("distance", run.last, said)
    arrivals = [i for i in range(run.first_open, len(run.stops)) if run.stops[i].source]
    calls = 0
    for index, (origin, node) in zip(arrivals, pairwise(run.nodes), strict=True):
        label = problem.place(node).label
        if (origin, node) in problem.legs.closed:
            said = message("road closed", "The road to {name} is closed", name=label)
            yield violation("road", index, said)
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
            said = message("no reload", "This van may not reload at {name}", name=label)
            if is_end:
                said = message("no end", "This van may not end at {name}", name=label)
            yield violation("depot", index, said)


def _serves_after(run: Run, index: int) -> bool:
    return any(stop.kind in ("customer", "depot") for stop in run.stops[index + 1 : -1])


def route_km(run: Run) -> float:
    return sum(stop.km for stop in run.stops)


def obstacles(day: Day) -> Iterator[Obstacle]:
    if any(vehicle.top_speed_kmh for vehicle in day.vehicles):
        yield Obstacle("window", "vehicles", lambda _: {"top_speed_kmh": None}, _too_slow)


def _too_slow(fleet: VehicleType, stops: Stops) -> Message:
    return message(
        "too slow",
        "At its top speed of {kmh:g} km/h, {van} is too slow: there at {time:clock}",
        kmh=fleet.vehicle.top_speed_kmh or 0.0,
        van=fleet.vans[0],
        time=earliest_arrival(fleet, stops),
    )
