"""The units of a log's figures. Where a heading names none, the figures themselves must tell."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from statistics import median, pstdev
from typing import NamedTuple

from solver.model.words import phrase

MILE = 1.609344
KILOMETRES = {"km": 1, "kms": 1, "m": 0.001, "meters": 0.001, "metres": 0.001}
KILOMETRES |= {"mi": MILE, "mile": MILE, "miles": MILE}
KILOWATT_HOURS = {"kwh": 1, "wh": 0.001}

_USUAL_KMH = 35
_POSSIBLE_KMH = (4, 140)
_POSSIBLE_KWH_PER_KM = (0.05, 1.5)
_FEWEST_TO_COMPARE = 4


class Rate(NamedTuple):
    """A way to state consumption."""

    title: str
    pattern: str  # in text without spaces, with "/" for "per"
    size: float  # of 1 in kWh/km, or if `inverse`, in km/kWh
    inverse: bool = False

    def kwh_per_km(self, figure: float) -> float:
        if self.inverse:
            return 1 / (figure * self.size) if figure else 0.0
        return figure * self.size


RATES = {
    "kwh_per_100km": Rate("kWh/100 km", r"kwh/?100/?km", 0.01),
    "kwh_per_100miles": Rate(phrase("kWh/100 miles"), r"kwh/?100/?mi", 0.01 / MILE),
    "kwh_per_km": Rate("kWh/km", r"kwh/?km", 1),
    "kwh_per_mile": Rate(phrase("kWh/mile"), r"kwh/?mi(?!n)", 1 / MILE),
    "wh_per_km": Rate("Wh/km", r"wh/?km", 0.001),
    "wh_per_mile": Rate(phrase("Wh/mile"), r"wh/?mi(?!n)", 0.001 / MILE),
    "km_per_kwh": Rate("km/kWh", r"km/?kwh", 1, inverse=True),
    "miles_per_kwh": Rate(phrase("Miles/kWh"), r"(?:mi|miles?|mp)/?kwh|m/kwh", MILE, inverse=True),
}


def rate_named(text: str) -> str:
    """The role whose unit stands in a heading or a cell, or ""."""
    plain = re.sub(r"[\s_.-]", "", re.sub("per|pro(?=.?[1k])", "/", text.lower()))
    return next((role for role, rate in RATES.items() if re.search(rate.pattern, plain)), "")


def says_miles(heading: str) -> bool:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower()
    return bool(re.search(r"(?<![a-z])(?:mi|mph|mile)(?![a-z])|miles", spaced))


def usual(figures: Iterable[float | None]) -> float:
    return median([figure for figure in figures if figure] or [0])


def likeliest_duration(
    km: Sequence[float | None], readings: Mapping[str, list[float | None]]
) -> str:
    """Of several ways to read the durations, the first that gives speeds that a van can have."""
    speeds = {
        unit: usual(60 * d / t for d, t in zip(km, minutes, strict=True) if d and t)
        for unit, minutes in readings.items()
    }
    possible = [unit for unit, kmh in speeds.items() if _POSSIBLE_KMH[0] <= kmh <= _POSSIBLE_KMH[1]]
    known = [unit for unit, kmh in speeds.items() if kmh]
    nearest = sorted(known, key=lambda unit: abs(math.log(speeds[unit] / _USUAL_KMH)))
    return next(iter([*possible, *nearest, *readings]))


def likeliest_energy(pairs: Sequence[tuple[float, float]], *, in_miles: bool) -> str:
    """What figures under a bare "Consumption" are, from pairs of km and figure.

    An amount grows with the distance, and a rate does not. Their size then tells the unit.
    """
    per_km = usual(figure / km for km, figure in pairs)
    amounts = (
        unit
        for unit, size in KILOWATT_HOURS.items()
        if _POSSIBLE_KWH_PER_KM[0] <= per_km * size <= _POSSIBLE_KWH_PER_KM[1]
    )
    if len(pairs) < _FEWEST_TO_COMPARE:
        return next(amounts, "kwh")
    as_rate = pstdev(math.log(figure) for _, figure in pairs)
    as_amount = pstdev(math.log(figure / km) for km, figure in pairs)
    if as_rate >= as_amount / 2 and (amount := next(amounts, "")):
        return amount
    if as_rate >= as_amount:
        return "kwh"
    size = usual(figure for _, figure in pairs)
    by_size = (
        (1.2, "kwh_per_km", "kwh_per_mile"),
        (9, "km_per_kwh", "miles_per_kwh"),
        (80, "kwh_per_100km", "kwh_per_100miles"),
        (math.inf, "wh_per_km", "wh_per_mile"),
    )
    return next(
        imperial if in_miles else metric for most, metric, imperial in by_size if size < most
    )
