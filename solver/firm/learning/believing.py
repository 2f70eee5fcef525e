"""Sets aside the figures of a trip log that no van can have driven, and says which."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import median
from typing import Any

from solver.importing.stray_positions import is_swapped
from solver.importing.trips import Trip
from solver.model import Day
from solver.model.words import tr
from solver.regions.geometry import metres_between
from solver.text.decoding import Warn

FASTEST_KMH = 160.0
_SLOWEST_USUAL_KMH, _ROAD_TRIP_KM = 8.0, 2.0
_MOST_KWH_PER_KM, _MOST_KWH_TO_WARM_UP = 2.0, 5.0
_MOST_DOWNHILL = 0.5  # of a log's trips
_FIELDS = {"km": ("km",), "kwh": ("kwh",), "end": ("minutes",), "position": ("destination",)}


def believable(day: Day, trips: Sequence[Trip], warn: Warn) -> list[Trip]:
    trips, causes = _unswapped(day, trips, warn), Counter[str]()
    speeds = [
        60 * trip.km / trip.minutes
        for trip in trips
        if trip.minutes and trip.km and trip.km >= _ROAD_TRIP_KM and trip.is_timed
    ]
    is_slow = bool(speeds) and median(speeds) < _SLOWEST_USUAL_KMH
    metered = [trip.kwh for trip in trips if trip.kwh]
    is_signed = sum(kwh < 0 for kwh in metered) > _MOST_DOWNHILL * len(metered)
    for index, trip in enumerate(trips):
        for column, cause in _faults(trip, is_slow=is_slow, is_signed=is_signed):
            unset: dict[str, Any] = dict.fromkeys(_FIELDS[column])
            trips[index] = replace(trips[index], **unset)
            causes[cause] += 1
    for cause, count in causes.items():
        warn(tr("set aside in {:,} of its {:,} trips: {}", count, len(trips), cause))
    return trips


def _faults(trip: Trip, *, is_slow: bool, is_signed: bool) -> Iterator[tuple[str, str]]:
    # Some logs give times to the minute.
    most_km = FASTEST_KMH * (trip.minutes + 1) / 60 if trip.minutes else float("inf")
    km = trip.km if trip.km is not None and trip.km <= most_km else None
    if km != trip.km:
        yield (
            "km",
            tr(
                "the km column, since no van goes that far in the time; is it in "
                "metres, or an odometer's?"
            ),
        )
    if km and (trip.kwh or 0) > _MOST_KWH_PER_KM * km + _MOST_KWH_TO_WARM_UP:
        yield (
            "kwh",
            tr("the kwh column, since no van takes that much for the distance; is it in Wh?"),
        )
    if is_signed and trip.kwh:
        yield (
            "kwh",
            tr("the kwh column, since most of it is negative; write what was used without a minus"),
        )
    if is_slow and trip.minutes:
        yield (
            "end",
            tr("the start and end times, since the usual trip would be driven at walking pace"),
        )
    if trip.origin and trip.destination:
        line = metres_between(trip.origin, trip.destination) / 1000
        if line > min(most_km, 1.2 * km + 1 if km else most_km):
            yield (
                "position",
                tr("the positions, since they lie further apart than the trip is long"),
            )


def _unswapped(day: Day, trips: Sequence[Trip], warn: Warn) -> list[Trip]:
    starts = [trip.origin for trip in trips if trip.origin]
    homes = [(depot.lat, depot.lon) for depot in day.depots[:1]]
    if sum(is_swapped(start, home) for start in starts for home in homes) <= len(starts) / 2:
        return list(trips)
    warn(tr("latitude and longitude were swapped back: that way its trips lie near the depot"))
    return [
        replace(
            t, origin=t.origin and t.origin[::-1], destination=t.destination and t.destination[::-1]
        )
        for t in trips
    ]
