"""From what a firm knows at night to a lesson."""

import datetime
from collections.abc import Collection, Iterable
from itertools import pairwise

import numpy as np

from solver.analysis.simulation.random_days import RandomDays
from solver.analysis.simulation.random_drive import drive
from solver.arcs.trips import trip_seconds
from solver.arcs.weather import temperature_of
from solver.engine import Problem, reprice
from solver.firm.dates import today
from solver.firm.learning.measuring import has_modelled_legs, implied_consumption, town_parts
from solver.firm.learning.teaching import fingerprint
from solver.firm.store import Shelf
from solver.model import Arcs, Day, Plan, Route
from solver.model.base import Amount, Share, Value
from solver.model.clock import DAY, HOUR, MINUTE, Clock
from solver.model.experience import Drive, Lesson
from solver.model.spread import Spread
from solver.text.decoding import Warn, ignore

_NO_SPREAD = Spread(time_sd=0, day_time_sd=0, energy_sd=0, day_energy_sd=0)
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


class Evening(Value):
    answers: tuple[Answer, ...] = ()


EVENINGS = Shelf("evenings", Evening)  # by date, so that a slip can be mended later


def date_of(day: Day) -> datetime.date:
    return day.date or today()


def title_of(day: Day) -> str:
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
        warn("Nothing is learned, since this day's times and energy are not Voltplan's own.")
        return Lesson(title=title_of(day))
    problem = Problem(day, arcs)
    routes = {route.vehicle: route for route in reprice(problem, plan).routes}
    drives = []
    for answer in answers:
        route = routes.get(answer.van)
        if route is None or not route.km:
            continue
        figures = _use(day, route, answer, warn) | _timing(
            problem, route, answer, undelivered, warn
        )
        if figures:
            legs = max(sum(stop.source is not None for stop in route.stops), 2)
            key = fingerprint(answer.van, date_of(day))
            drives.append(Drive(key=key, van=answer.van, date=date_of(day), legs=legs, **figures))
    return Lesson(title=title_of(day), drives=tuple(drives))


def _use(day: Day, route: Route, answer: Answer, warn: Warn) -> dict[str, object]:
    vehicle, stops = day.vans[answer.van], route.stops
    if answer.soc is None or not (vehicle.electric and vehicle.battery_kwh):
        return {}
    if answer.bought_kwh is None and any(stop.charged for stop in stops[1:]):
        warn(f"{answer.van} was to charge on the way, so give the kWh bought, or 0.")
        return {}
    kwh = ((stops[0].soc_departure or 0.0) - answer.soc) * vehicle.battery_kwh
    kwh += answer.bought_kwh or 0.0
    if kwh <= 0:
        warn(f"{answer.van} cannot come home this full unless it has charged.")
        return {}
    km = answer.km or route.km
    seconds = sum(stop.drive_seconds for stop in stops) * km / route.km
    expected = sum(stop.kwh for stop in stops) * km / route.km
    celsius = temperature_of(day).celsius
    consumption = implied_consumption(vehicle, celsius, km, seconds, kwh, expected=expected)
    return {"km": round(km, 2), "kwh": round(kwh, 3), "consumption": consumption}


def _timing(
    problem: Problem, route: Route, answer: Answer, undelivered: Collection[str], warn: Warn
) -> dict[str, object]:
    if answer.home is None:
        return {}
    missed = sum(id_ in undelivered for id_ in route.customers) / max(len(route.customers), 1)
    if max(abs((answer.km or route.km) / route.km - 1), missed) > _OTHER_ROUND:
        warn(f"{answer.van} seems to have driven another round, so its time is not used.")
        return {}
    home = answer.home + DAY * (answer.home < route.stops[0].departure)
    past = len(state.done) if (state := problem.fleet_of[answer.van].state) else 1
    legs = [(a, b) for a, b in pairwise(route.stops[past - 1 :]) if b.drive_seconds]
    seconds = np.array([stop.drive_seconds for _, stop in legs])
    factor = _factor_that_ends_at(problem, route, home, float(seconds.sum())) if legs else None
    if factor is None:
        warn(f"{answer.van}: its time home says little about driving, which was too small a part.")
        return {}
    clock = [(stop.arrival - stop.drive_seconds / 2) % DAY for _, stop in legs]
    starts, ends = ([(leg[end].lat, leg[end].lon) for leg in legs] for end in (0, 1))
    plain, town = town_parts(problem.day, lambda day: trip_seconds(day, starts, ends, clock))
    if np.isinf(plain).any():
        return {}
    return {
        "hours": sorted({int(moment // HOUR) for moment in clock}),
        "plain_min": round(float(plain.sum()) / MINUTE, 2),
        "town_min": round(float(town.sum()) / MINUTE, 2),
        "driven_min": round(factor * float(seconds.sum()) / MINUTE, 2),
    }


def _factor_that_ends_at(
    problem: Problem, route: Route, home: float, driving: float
) -> float | None:
    """The route is driven at many speeds at once, since waiting for a window hides a delay."""
    days = RandomDays(problem, _NO_SPREAD, len(_TIME_FACTORS), seed=0)
    days.day_time = _TIME_FACTORS
    *_, last = drive(days, route)
    factor = float(np.interp(home, last.departure, _TIME_FACTORS))
    felt = np.interp(factor, _TIME_FACTORS, np.gradient(last.departure, _TIME_FACTORS))
    return factor if felt >= _LEAST_FELT * driving else None
