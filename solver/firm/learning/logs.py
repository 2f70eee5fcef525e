"""From a trip log to a lesson."""

import math
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta

import numpy as np

from solver.arcs.trips import trip_seconds
from solver.arcs.weather import temperature_of, typical_temperature
from solver.firm.address_book import Entry
from solver.firm.learning.believing import FASTEST_KMH, believable
from solver.firm.learning.gaps import stays_in
from solver.firm.learning.marks import fingerprint
from solver.firm.learning.measuring import has_modelled_legs, implied_consumption, town_parts
from solver.importing.tables.headings import squash
from solver.importing.tables.table import listed
from solver.importing.trips import Trip
from solver.model import Day
from solver.model.clock import HOUR, MINUTE
from solver.model.experience import Drive, Lesson
from solver.model.words import tr
from solver.regions.geometry import metres_between
from solver.text.decoding import Warn, ignore

MOST_TRIPS = 2000  # of one log; the latest are taken
_USUAL_KMH, _POSSIBLE_KMH = 40.0, (3.0, FASTEST_KMH)
_SHORTEST_KM, _SHORTEST_KM_BY_CHARGE = 0.5, 10.0  # a battery's gauge shows whole percents
_SHORTEST_MIN = 0.5
_LONGEST_DETOUR = 3.0  # driven km over the straight line; beyond it the van called elsewhere
_CABIN_COOLS = timedelta(hours=1)


def lesson_from_log(
    day: Day, trips: Sequence[Trip], title: str, warn: Warn = ignore, known: Sequence[Entry] = ()
) -> Lesson:
    """`day` gives the vans and the roads, with its figures as stated.

    Stops are put down to the day's customers, and to the `known` ones of the address book.
    """
    trips = sorted(trips, key=lambda trip: trip.start or datetime.min)
    if len(trips) > MOST_TRIPS:
        warn(
            tr(
                "{log}: of its {trips:,} trips, the latest {used:,} were used",
                log=title,
                trips=len(trips),
                used=MOST_TRIPS,
            )
        )
        trips = trips[-MOST_TRIPS:]
    trips = believable(day, trips, lambda text: warn(f"{title}: {text}"))
    vans = _vans_by_name(day, trips, lambda text: warn(f"{title}: {text}"))
    timings = _timings(day, trips, lambda text: warn(f"{title}: {text}"))
    drives, parked, repeats = dict[str, Drive](), dict[str, datetime](), Counter[Trip]()
    for index, trip in enumerate(trips):
        van, cold = vans.get(trip.van, ""), True
        if trip.start:
            cold = trip.van not in parked or trip.start - parked[trip.van] > _CABIN_COOLS
            parked[trip.van] = trip.start + timedelta(minutes=min(trip.minutes or 0, 1e6))
        else:
            repeats[trip] += 1  # with no time to tell them apart, like rows are different trips
        if figures := timings.get(index, {}) | _use(day, van, trip, cold):
            key = _key(trip, van, repeats[trip])
            drives[key] = Drive(key=key, van=van, date=trip.start and trip.start.date(), **figures)
    stays = [] if day.benchmark else stays_in(day, trips, vans, known)
    return Lesson(title=title, drives=tuple(drives.values()), stays=tuple(stays))


def _key(trip: Trip, van: str, repeat: int) -> str:
    """A row whose kWh were corrected is still the same trip, if it has a time."""
    ends = [round(angle, 3) for end in (trip.origin, trip.destination) for angle in end or ()]
    told_by = (f"{trip.start:%F %R}", ends) if trip.start else (trip.kwh, repeat)
    return fingerprint(van or trip.van, *told_by, round(trip.km or 0, 1), round(trip.minutes or 0))


def _vans_by_name(day: Day, trips: Sequence[Trip], warn: Warn) -> dict[str, str]:
    kinds = {van.rpartition("-")[0] for van in day.vans if van.rpartition("-")[2].isdigit()}
    known = {squash(name): name for name in (*kinds, *day.vans)}
    names = {trip.van for trip in trips}
    vans = {name: known[squash(name)] for name in names if name and squash(name) in known}
    strangers = sorted({trip.van for trip in trips if trip.is_metered} - vans.keys())
    only = set(day.vans) if len(day.vans) == 1 else {_kind_of(day, van) for van in day.vans}
    if strangers and len(names) == len(only) == 1 and (len(day.vans) == 1 or strangers == [""]):
        (name,), (van,) = names, only
        if name:
            warn(tr("its van {name!r} was taken to be {van!r}", name=name, van=van))
        return {name: van}
    if strangers:
        who = listed([name or tr("trips without a van") for name in strangers])
        warn(
            tr(
                "no consumption is learned for {who}; the day's vans are {vans}",
                who=who,
                vans=listed(list(day.vans)),
            )
        )
    return vans


def _kind_of(day: Day, van: str) -> str:
    kind, _, number = van.rpartition("-")
    return kind if number.isdigit() and kind not in day.vans else van


def _timings(day: Day, trips: Sequence[Trip], warn: Warn) -> dict[int, dict[str, object]]:
    direct = {index: trip for index, trip in enumerate(trips) if _is_direct(trip)}
    if not direct:
        return {}
    if not has_modelled_legs(day):
        warn(tr("no driving times are learned, since this day's times are not Voltplan's own"))
        return {}
    starts = [trip.origin for trip in direct.values() if trip.origin]
    ends = [trip.destination for trip in direct.values() if trip.destination]
    clock = [_middle(trip) for trip in direct.values()]
    plain, town = town_parts(day, lambda plain_day: trip_seconds(plain_day, starts, ends, clock))
    if lost := int(np.isinf(plain).sum()):
        warn(
            tr(
                "{count:,} of its trips lie off the day's roads, and teach nothing about times",
                count=lost,
            )
        )
    return {
        index: {
            "hours": (int(clock[n] // HOUR),),
            "plain_min": round(plain[n] / MINUTE, 2),
            "town_min": round(town[n] / MINUTE, 2),
            "driven_min": round(trip.minutes or 0, 2),
        }
        for n, (index, trip) in enumerate(direct.items())
        if _SHORTEST_MIN * MINUTE <= plain[n] < math.inf
    }


def _is_direct(trip: Trip) -> bool:
    if not (trip.is_timed and trip.origin and trip.destination and trip.minutes):
        return False
    line = metres_between(trip.origin, trip.destination) / 1000
    return trip.minutes < 24 * 60 and (trip.km or 0) <= _LONGEST_DETOUR * line + _SHORTEST_KM


def _middle(trip: Trip) -> float:
    middle = (trip.start or datetime.min) + timedelta(minutes=(trip.minutes or 0) / 2)
    return middle.hour * HOUR + middle.minute * MINUTE


def _use(day: Day, van: str, trip: Trip, cold: bool) -> dict[str, object]:
    vehicle = day.vans.get(van) or day.vans.get(f"{van}-1")
    km, kwh = trip.km or 0.0, trip.kwh
    if not (vehicle and vehicle.electric) or km < _SHORTEST_KM:
        return {}
    if kwh is None and trip.soc_used is not None and km >= _SHORTEST_KM_BY_CHARGE:
        kwh = trip.soc_used * (vehicle.battery_kwh or 0.0)
    if kwh is None or kwh <= 0:  # trackers write 0 for a van that does not tell
        return {}
    kmh = 60 * km / trip.minutes if trip.minutes else math.inf
    seconds = km / (kmh if _POSSIBLE_KMH[0] <= kmh <= _POSSIBLE_KMH[1] else _USUAL_KMH) * HOUR
    celsius = _temperature(day, trip)
    consumption = implied_consumption(vehicle, celsius, km, seconds, kwh, cold=cold)
    return {"km": round(km, 2), "kwh": round(kwh, 3), "consumption": consumption}


def _temperature(day: Day, trip: Trip) -> float:
    if trip.temperature_c is not None:
        return trip.temperature_c
    lat = trip.origin[0] if trip.origin else next((depot.lat for depot in day.depots), None)
    if trip.start is None or lat is None or trip.start.date() == day.date:
        return temperature_of(day).celsius
    return typical_temperature(trip.start.date(), lat)
