"""From what a firm knows at night to a lesson."""

import datetime
from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.analysis.simulation.random_days import RandomDays, Runs
from solver.analysis.simulation.random_drive import drive
from solver.arcs.trips import trip_seconds
from solver.arcs.weather import temperature_of
from solver.engine import Problem, reprice
from solver.firm.dates import today
from solver.firm.learning.gaps import with_work
from solver.firm.learning.marks import fingerprint
from solver.firm.learning.measuring import has_modelled_legs, implied_consumption, town_parts
from solver.firm.learning.stops import expected_min
from solver.firm.store import Shelf
from solver.model import Arcs, Day, Plan, Route, Stop
from solver.model.base import Amount, Share, Value
from solver.model.clock import DAY, HOUR, MINUTE, Clock
from solver.model.experience import Drive, Lesson, Stay
from solver.model.service import goods_handled
from solver.model.spread import Spread
from solver.model.words import tr
from solver.text.decoding import Warn, ignore

_NO_SPREAD = Spread(time_sd=0, day_time_sd=0, energy_sd=0, day_energy_sd=0, shape="normal")
# How far off a firm's planned driving, and its time at doors, are expected to be. Assumed.
_DRIVING_DOUBT, _SERVICE_DOUBT = 0.15, 0.5
_TIME_FACTORS = np.geomspace(0.2, 5, 161)
_LEAST_FELT = 0.4  # of a delay on the road, that must show in the time home
_OTHER_ROUND = 0.25  # a van that is this far off its km, or its orders, drove another round


class Answer(Value):
    """What is known of one van. Anything may be missing."""

    van: str
    km: Amount | None = None
    home: Clock | None = None
    soc: Share | None = None
    bought_kwh: Amount | None = None


class Pace(NamedTuple):
    """Factors on a van's planned times."""

    driving: float
    service: float


class Evening(Value):
    answers: tuple[Answer, ...] = ()


EVENINGS = Shelf("evenings", Evening)  # by date, so that a slip can be mended later


def date_of(day: Day) -> datetime.date:
    return day.date or today()


def title_of(day: Day) -> str:
    """Stored, and matched when an evening is saved again, so it is in no other language."""
    return f"The day of {date_of(day)}"


def lesson_from_evening(
    day: Day,
    arcs: Arcs,
    plan: Plan,
    answers: Iterable[Answer],
    undelivered: Collection[str] = (),
    warn: Warn = ignore,
) -> Lesson:
    if not has_modelled_legs(day):
        warn(tr("Nothing is learned, since this day's times and energy are not Voltplan's own."))
        return Lesson(title=title_of(day))
    problem = Problem(day, arcs)
    routes = {route.vehicle: route for route in reprice(problem, plan).routes}
    drives, stays = [], []
    for answer in answers:
        route = routes.get(answer.van)
        if route is None or not route.km:
            continue
        key = fingerprint(answer.van, date_of(day))
        figures = _use(day, route, answer, warn)
        if pace := _pace(problem, route, answer, undelivered, warn):
            figures |= _timing(problem, route, pace.driving)
            stay = Stay(key=key, van=answer.van, date=date_of(day), is_round=True)
            stays += _stays(problem, route, stay, pace.service)
        if figures:
            legs = max(sum(stop.source is not None for stop in route.stops), 2)
            drives.append(Drive(key=key, van=answer.van, date=date_of(day), legs=legs, **figures))
    return Lesson(title=title_of(day), drives=tuple(drives), stays=tuple(stays))


def _use(day: Day, route: Route, answer: Answer, warn: Warn) -> dict[str, object]:
    vehicle, stops = day.vans[answer.van], route.stops
    if answer.soc is None or not (vehicle.electric and vehicle.battery_kwh):
        return {}
    if answer.bought_kwh is None and any(stop.charged for stop in stops[1:]):
        warn(tr("{van} was to charge on the way, so give the kWh bought, or 0.", van=answer.van))
        return {}
    kwh = ((stops[0].soc_departure or 0.0) - answer.soc) * vehicle.battery_kwh
    kwh += answer.bought_kwh or 0.0
    if kwh <= 0:
        warn(tr("{van} cannot come home this full unless it has charged.", van=answer.van))
        return {}
    km = answer.km or route.km
    seconds = sum(stop.drive_seconds for stop in stops) * km / route.km
    expected = sum(stop.kwh for stop in stops) * km / route.km
    celsius = temperature_of(day).celsius
    consumption = implied_consumption(vehicle, celsius, km, seconds, kwh, expected=expected)
    return {"km": round(km, 2), "kwh": round(kwh, 3), "consumption": consumption}


def _pace(
    problem: Problem, route: Route, answer: Answer, undelivered: Collection[str], warn: Warn
) -> Pace | None:
    if answer.home is None:
        return None
    missed = sum(id_ in undelivered for id_ in route.customers) / max(len(route.customers), 1)
    if max(abs((answer.km or route.km) / route.km - 1), missed) > _OTHER_ROUND:
        warn(
            tr("{van} seems to have driven another round, so its time is not used.", van=answer.van)
        )
        return None
    home = answer.home + DAY * (answer.home < route.stops[0].departure)
    if (pace := _pace_that_ends_at(problem, route, home)) is None:
        warn(
            tr("{van}: its time home says little, since most of its day was fixed.", van=answer.van)
        )
    return pace


def _pace_that_ends_at(problem: Problem, route: Route, home: float) -> Pace | None:
    """The route is driven at many paces at once, since waiting for a window hides a delay.

    One time home cannot tell driving from doors, so each takes a part of the delay by its
    length and by how much it is in doubt.
    """
    driving = sum(stop.drive_seconds for _, stop in _legs(problem, route))
    doors = _door_seconds(problem, route)
    service = sum(doors.values())
    pulls = np.array([_DRIVING_DOUBT**2 * driving, _SERVICE_DOUBT**2 * service])
    if not pulls.any():
        return None
    on_driving, on_service = pulls / pulls.max()
    days = _PacedDays(problem, doors, _TIME_FACTORS**on_driving, _TIME_FACTORS**on_service)
    *_, last = drive(days, route)
    factor = float(np.interp(home, last.departure, _TIME_FACTORS))
    unhindered = days.day_time * driving + days.at_doors * service
    felt = np.gradient(last.departure) / np.gradient(unhindered)
    if np.interp(factor, _TIME_FACTORS, felt) < _LEAST_FELT:
        return None
    return Pace(float(factor**on_driving), float(factor**on_service))


class _PacedDays(RandomDays):
    def __init__(
        self, problem: Problem, doors: dict[int, float], driving: Runs, at_doors: Runs
    ) -> None:
        super().__init__(problem, _NO_SPREAD, len(driving), seed=0)
        self._doors, self.day_time, self.at_doors = doors, driving, at_doors

    def service(self, node: int, seconds: float) -> Runs:
        return seconds + (self.at_doors - 1) * self._doors.get(node, 0.0)


def _to_come(problem: Problem, route: Route) -> tuple[Stop, ...]:
    """From the stop at which the plan began, or was last made again."""
    state = problem.fleet_of[route.vehicle].state
    return route.stops[len(state.done) - 1 if state else 0 :]


def _legs(problem: Problem, route: Route) -> list[tuple[Stop, Stop]]:
    return [(a, b) for a, b in pairwise(_to_come(problem, route)) if b.drive_seconds]


def _door_seconds(problem: Problem, route: Route) -> dict[int, float]:
    """By node, the time that the day's `service` gives. Orders' own times are taken as true."""
    stops = (stop for stop in _to_come(problem, route)[1:] if stop.kind == "customer")
    nodes = (
        node for node in map(problem.node_of, stops) if not problem.customer(node).has_own_time
    )
    return {
        node: problem.service_seconds(node) - problem.sites.walking_seconds(node) for node in nodes
    }


def _stays(problem: Problem, route: Route, stay: Stay, factor: float) -> list[Stay]:
    if not (doors := _door_seconds(problem, route)):
        return []
    orders = [problem.customer(node) for node in doors]
    stay = with_work(stay, list(zip(orders, goods_handled(orders), strict=True)))
    return [stay.replace(minutes=round(factor * expected_min(stay, problem.day.service), 2))]


def _timing(problem: Problem, route: Route, factor: float) -> dict[str, object]:
    if not (legs := _legs(problem, route)):
        return {}
    clock = [(stop.arrival - stop.drive_seconds / 2) % DAY for _, stop in legs]
    starts, ends = (
        [leg[end].parked_at or (leg[end].lat, leg[end].lon) for leg in legs] for end in (0, 1)
    )
    plain, town = town_parts(problem.day, lambda day: trip_seconds(day, starts, ends, clock))
    if np.isinf(plain).any():
        return {}
    return {
        "hours": sorted({int(moment // HOUR) for moment in clock}),
        "plain_min": round(float(plain.sum()) / MINUTE, 2),
        "town_min": round(float(town.sum()) / MINUTE, 2),
        "driven_min": round(factor * sum(stop.drive_seconds for _, stop in legs) / MINUTE, 2),
    }
