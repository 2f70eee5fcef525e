"""The temperature that a day is planned for."""

import datetime
import math
from typing import NamedTuple

from solver.model import Day
from solver.model.arc_settings import MILD_C
from solver.model.words import tr

# Round figures for the working hours of lowland towns. docs/arc-sources.md gives their limits.
TROPICAL_C, TROPICS_END_DEGREES, COOLER_PER_DEGREE = 28.0, 15.0, 0.47
SWING_PER_DEGREE, LARGEST_SWING_C = 0.21, 10.0  # from the year's mean to its coldest day
SOUTHERN_SWING = 0.55  # the south is mostly sea, which evens out its seasons
COLDEST_DAY_OF_YEAR = 20  # in the north


class Temperature(NamedTuple):
    celsius: float
    typical: bool  # taken from the season, since the day gives none


def temperature_of(day: Day) -> Temperature:
    """The day's own temperature, or else a typical one if it has a date and a place."""
    arcs = day.arcs
    given = arcs.temperature_given or arcs.temperature_c != MILD_C
    place = next(iter(day.depots or day.customers), None)
    if given or day.benchmark or day.date is None or place is None:
        return Temperature(arcs.temperature_c, typical=False)
    return Temperature(typical_temperature(day.date, place.lat), typical=True)


def typical_temperature(date: datetime.date, latitude: float) -> float:
    """In whole degrees, since it is no forecast."""
    mean = TROPICAL_C - COOLER_PER_DEGREE * max(abs(latitude) - TROPICS_END_DEGREES, 0.0)
    swing = min(SWING_PER_DEGREE * abs(latitude), LARGEST_SWING_C)
    if latitude < 0:
        swing *= -SOUTHERN_SWING
    winter = math.cos(math.tau * (date.timetuple().tm_yday - COLDEST_DAY_OF_YEAR) / 365.25)
    return float(round(mean - swing * winter))


def weather_notes(day: Day) -> list[str]:
    celsius, typical = temperature_of(day)
    if not (typical and any(vehicle.electric for vehicle in day.vehicles)):
        return []
    return [
        tr(
            "No temperature is given, so the day is planned for {celsius:.0f} °C, which is typical "
            "here at this time of year.",
            celsius=celsius,
        )
    ]
