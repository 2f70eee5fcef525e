"""A reply's route, in the form that both versions share, and its legs between our places."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.arcs.iternio.profiles import Profile
from solver.model.arcs import Matrix
from solver.model.base import LARGEST

# Two readings in whole percent hide up to one point between them.
SOC_STEP = 0.01


@dataclass(frozen=True)
class Drive:
    """From one of the route's stops to the next. Iternio adds stops of its own."""

    waypoint: bool  # it starts at one of our places
    km: float  # on the road, so none on a ferry
    seconds: float  # with any wait for a ferry
    soc_drop: float | None
    kwh: float | None  # what the reply says of this drive alone, if anything
    spoilt: bool  # it starts at an added charger, or cannot be driven


class Trip(NamedTuple):
    drives: Sequence[Drive]
    kwh: float | None


class Leg(NamedTuple):
    km: float
    seconds: float
    kwh: float  # NaN if the reply says nothing of energy


def number(value: object, least: float = 0.0) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise TypeError("not a number")
    if not least <= value <= LARGEST:
        raise ValueError("out of range")
    return float(value)


def signed(value: object) -> float | None:
    """An optional figure that may be negative, as energy is on the way downhill."""
    return None if value is None else number(value, -LARGEST)


def legs_of(trip: Trip, profile: Profile) -> list[Leg | None]:
    """One leg from each of our places to the next; None where it holds a detour to a charger."""
    kwh = _energy(trip, profile)
    starts = [index for index, drive in enumerate(trip.drives) if drive.waypoint]
    legs: list[Leg | None] = []
    for start, end in pairwise([*starts, len(trip.drives)]):
        drives = trip.drives[start:end]
        km, seconds = sum(d.km for d in drives), sum(d.seconds for d in drives)
        leg = Leg(km, seconds, float(np.maximum(kwh[start:end].sum(), 0.0)))
        legs.append(None if any(drive.spoilt for drive in drives) else leg)
    return legs


def _energy(trip: Trip, profile: Profile) -> Matrix:
    """Each drive's kWh: as stated if that agrees with the charge, else a share of the total."""
    km = np.array([drive.km for drive in trip.drives])
    seconds = np.array([drive.seconds if drive.km else 0.0 for drive in trip.drives])
    drop = np.array([drive.soc_drop for drive in trip.drives], dtype=np.float64)
    stated = np.array([drive.kwh for drive in trip.drives], dtype=np.float64)
    stated[(km == 0) & np.isnan(stated)] = 0.0
    battery, total = profile.battery_kwh, trip.kwh
    if total is not None and total > 0 and drop.sum() > 10 * SOC_STEP:
        battery = total / drop.sum()  # Iternio's own idea of the battery
    if _agrees(stated, drop * battery, SOC_STEP * battery, total):
        return stated
    if total is None:
        total = float(drop.sum()) * battery
    percent = drop[~np.isnan(drop)] / SOC_STEP
    blur = SOC_STEP if np.allclose(percent, np.round(percent), atol=1e-6) else SOC_STEP / 10
    if math.isnan(total) or (trip.kwh is None and total < 3 * blur * battery):
        return np.full(len(km), np.nan)  # too little to tell from rounding
    return _shared(total, profile.model.kwh(km, seconds), drop * battery, blur * battery)


def _agrees(stated: Matrix, by_charge: Matrix, step: float, total: float | None) -> bool:
    if np.isnan(stated).any():
        return False
    if total is not None:
        return math.isclose(stated.sum(), total, rel_tol=0.1, abs_tol=0.01)
    return not (np.abs(stated - by_charge) > step + 0.3 * np.abs(by_charge)).any()


def _shared(total: float, expected: Matrix, by_charge: Matrix, blur: float) -> Matrix:
    """Split a total in the physical model's proportions, as far as the charge readings allow."""
    low = np.nan_to_num(by_charge - blur, nan=0.0)
    high = np.nan_to_num(by_charge + blur, nan=np.inf)
    kwh = expected
    for _ in range(30):
        if kwh.sum() > 0:
            kwh = kwh * total / kwh.sum()
        kwh = np.clip(kwh, low, high)
    return kwh * total / kwh.sum() if kwh.sum() > 0 else kwh
