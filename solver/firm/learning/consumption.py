"""Each van's consumption, and how much energy varies."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.firm.learning.sample import Sample, day_sd, leg_sd
from solver.model.experience import Drive
from solver.model.spread import Spread
from solver.model.vehicles import POSSIBLE_KWH_PER_KM

_USUAL = Spread()  # what counts as odd must not depend on a spread that the user has narrowed
_DAY_KM = 100.0  # a longer day counts for more, by the square root
_PRIOR_DAYS = 2.5  # what the stated consumption is worth
_LONGEST_DAY_KM = 500.0  # a longer row sums up several days, and so hides their spread


class Consumption(NamedTuple):
    by_van: dict[str, float]
    energy_sd: float
    day_energy_sd: float
    odd: frozenset[str]  # the keys of the drives that were set aside
    impossible: dict[str, float]  # by van, the kWh per km that its drives would have taught


def fit_consumption(
    drives: Sequence[Drive], stated: Mapping[str, float], spread: Spread
) -> Consumption:
    by_van, odd, scatter, days = dict(stated), set[str](), list[float](), []
    seen, impossible = set[str](), dict[str, float]()
    for van, figure in stated.items():
        # A log may name a kind of van, which then stands for each of them.
        names = {van, *({van.rpartition("-")[0]} - stated.keys())}
        own = [drive for drive in drives if drive.consumption and drive.van in names]
        if not own:
            continue
        sample, km = _sample(own, figure), np.array([drive.km for drive in own])
        least, most = POSSIBLE_KWH_PER_KM
        if not min(least, figure / 2) <= figure * sample.ratio <= max(most, 2 * figure):
            odd |= {drive.key for drive in own}
            impossible[van] = figure * sample.ratio
            continue
        worth = float(np.sqrt(sample.by_day(km) / _DAY_KM).sum())
        factor = sample.ratio ** (worth / (worth + _PRIOR_DAYS))
        by_van[van] = round(figure * factor, 4) if worth else figure
        odd |= {drive.key for drive, kept in zip(own, sample.kept, strict=True) if not kept}
        if own[0].key not in seen:
            seen.add(own[0].key)
            trips = np.array([drive.legs == 1 for drive in own])
            scatter += sample.scatter(trips, sample.noise / _USUAL.energy_sd)
            measured = np.where(km > _LONGEST_DAY_KM, np.nan, sample.measured / factor)
            days.append(replace(sample, measured=measured).days())
    excess, noise = np.concatenate(days, axis=1) if days else np.empty((2, 0))
    spreads = leg_sd(spread.energy_sd, scatter), day_sd(spread.day_energy_sd, excess, noise)
    return Consumption(by_van, *spreads, frozenset(odd), impossible)


def _sample(drives: Sequence[Drive], stated: float) -> Sample:
    expected = np.array([drive.km * stated for drive in drives])
    measured = np.array([drive.km * drive.consumption for drive in drives])
    noise = np.array([_USUAL.leg_energy_sd(kwh) for kwh in expected])
    sample = Sample.of(drives, expected, measured, noise)
    return sample.without_odd_drives(_USUAL.day_energy_sd).without_odd_days(_USUAL.day_energy_sd)
