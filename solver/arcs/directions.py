"""Lines and turns for a plan: on roads where the day has them, and straight where not."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby, pairwise

from solver.arcs.offline import doors
from solver.arcs.osrm_legs import ServerLegs
from solver.arcs.servers import osrm_url
from solver.model import Day, Plan, Report, Route, VanState
from solver.model.directions import Directions, LatLon, Leg
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.model.working_day import working_day
from solver.regions import region_for
from solver.regions.turns import following_on

_MOVED_METRES = 3

# The legs from each position to the next; None where it knows no road.
Router = Callable[[Sequence[LatLon]], Sequence[Leg | None]]


def directions_for(
    day: Day,
    plan: Plan,
    language: str = "en",
    *,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> Directions:
    """For each van, the leg that ends at each of its stops. It is empty for a walk."""
    job = JobControl(report, cancel)
    router = _router(day, language, job)
    states = {state.vehicle: state for state in day.under_way}
    directions = {}
    for done, route in enumerate(plan.routes):
        job.step(done / len(plan.routes), tr("Working out the turns"))
        ways = list(_ways(route, states.get(route.vehicle)))
        points = [point for point, _ in groupby(point for way in ways for point in way)]
        legs = dict(zip(pairwise(points), router(points), strict=True))
        to_stops = (
            _joined([legs[pair] or Leg(line=pair) for pair in pairwise(way) if pair in legs])
            for way in ways
        )
        directions[route.vehicle] = tuple(_with_turning_round(to_stops, language))
    return directions


def _with_turning_round(legs: Iterable[Leg], language: str) -> Iterator[Leg]:
    before = Leg()
    for leg in legs:
        yield following_on(before, leg, language)
        # Between two stops at one kerb the van stays as it stands.
        if leg.line and not (
            leg.on_roads and sum(turn.metres for turn in leg.turns) < _MOVED_METRES
        ):
            before = leg


def _router(day: Day, language: str, job: JobControl) -> Router:
    if region := region_for(day, report=job.report, cancel=job.cancel):
        places = [*doors(day), *doors(working_day(day))]
        aims = {
            door.at: aim
            for door, aim in zip(places, region.aims(places), strict=True)
            if aim != door.at
        }
        return lambda points: [region.leg(*pair, language, aims) for pair in pairwise(points)]
    if day.arcs.source == "osrm" and osrm_url():
        return ServerLegs(osrm_url(), language, job)
    return lambda points: [None] * (len(points) - 1)


def _ways(route: Route, state: VanState | None) -> Iterator[list[LatLon]]:
    """For each stop, the positions that the van passes on its way there."""
    way: list[LatLon] = []
    for index, stop in enumerate(route.stops):
        if state and index == len(state.done):
            way.append((state.lat, state.lon))
        if stop.kind == "break" and stop.source is None:
            yield []
            continue
        way.append(stop.parked_at or (stop.lat, stop.lon))
        yield way
        way = way[-1:]


def _joined(parts: list[Leg]) -> Leg:
    if len(parts) < 2:
        return parts[0] if parts else Leg()
    # The driver has already come as far as the reported position, so only the rest is worded.
    driven, ahead = parts
    return Leg(driven.line + ahead.line[1:], ahead.turns, ahead.on_roads)
