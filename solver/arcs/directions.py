"""Lines and turns for a plan: on roads where the day has them, and straight where not."""

import threading
from collections.abc import Callable, Iterator
from itertools import pairwise

from solver.arcs.roads import region_for
from solver.model import Cancelled, Day, Plan, Report, Route, VanState
from solver.model.directions import Directions, LatLon, Leg

Router = Callable[[LatLon, LatLon, str], Leg | None]


def directions_for(
    day: Day,
    plan: Plan,
    language: str = "en",
    *,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> Directions:
    """For each van, the leg that ends at each of its stops. `language` is "en" or "sv"."""
    region = region_for(day, report=report, cancel=cancel)
    router = region.leg if region else None
    states = {state.vehicle: state for state in day.under_way}
    directions = {}
    for route in plan.routes:
        if cancel and cancel.is_set():
            raise Cancelled("Stopped before the directions were ready")
        ways = _ways(route, states.get(route.vehicle))
        directions[route.vehicle] = tuple(_leg(way, router, language) for way in ways)
    return directions


def _ways(route: Route, state: VanState | None) -> Iterator[list[LatLon]]:
    """For each stop, the positions that the van passes on its way there."""
    way: list[LatLon] = []
    for index, stop in enumerate(route.stops):
        if state and index == len(state.done):
            way.append((state.lat, state.lon))
        if stop.kind == "break" and stop.source is None:
            yield []
            continue
        way.append((stop.lat, stop.lon))
        yield way
        way = way[-1:]


def _leg(way: list[LatLon], router: Router | None, language: str) -> Leg:
    parts = [
        (router and router(start, end, language)) or Leg(line=(start, end))
        for start, end in pairwise(way)
        if start != end
    ]
    if len(parts) < 2:
        return parts[0] if parts else Leg()
    # The driver has already come as far as the reported position, so only the rest is worded.
    driven, ahead = parts
    return Leg(driven.line + ahead.line[1:], ahead.turns, ahead.on_roads)
