"""What all vans meet on each simulated day: weather, traffic and each other at the chargers."""

from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from solver.engine import Problem
from solver.engine.energy import LegUse
from solver.engine.legs import Profile
from solver.engine.spans import TOLERANCE
from solver.engine.stalls import Stalls
from solver.model.clock import MINUTE
from solver.model.spread import Spread

Runs = NDArray[np.float64]  # one value for each simulated day
Flags = NDArray[np.bool_]

_FAR_AHEAD = 1e12  # seconds
_DRAWN_AHEAD = 500_000  # numbers


class RandomDays:
    def __init__(self, problem: Problem, spread: Spread, runs: int, seed: int) -> None:
        spread = spread.with_service(problem.day.service is not None)
        self.problem, self.runs, self._spread = problem, runs, spread
        self._scores = _normal_scores(seed, runs)
        self.day_time = self._factors(1.0, spread.day_time_sd)
        self._day_energy = self._factors(1.0, spread.day_energy_sd)
        self._day_service = self._factors(1.0, spread.day_service_sd or 0.0)
        self._turns: dict[int, list[tuple[Runs, Runs]]] = defaultdict(list)
        for charger, turns in Stalls(problem).turns.items():
            self._turns[charger] = [(self.always(t.open), self.always(t.close)) for t in turns]

    def service(self, node: int, seconds: float) -> Runs:
        """The time at a customer's stop that is planned to take these seconds."""
        walking = self.problem.sites.walking_seconds(node)
        sd = self._spread.stop_time_sd((seconds - walking) / MINUTE)
        return walking + (seconds - walking) * self._day_service * self._factors(1.0, sd)

    def always(self, value: float) -> Runs:
        return np.full(self.runs, value, dtype=np.float64)

    def leg(self, origin: int, destination: int, departure: Runs) -> tuple[Runs, Runs | float]:
        """The arrival, and the traffic's factor on the leg's energy."""
        legs, spread = self.problem.legs, self._spread
        seconds = float(legs.seconds[origin, destination])
        sd = spread.leg_time_sd(seconds / MINUTE)
        plain = seconds * self.day_time * self._factors(spread.time_mean, sd)
        profile = legs.profile(origin, destination)
        if seconds <= 0 or len(profile.ends) == 1:
            return departure + plain, 1.0
        clock, driven, used = _integrals(profile)
        begin = np.interp(departure, clock, driven)
        end = begin + plain
        busy = (np.interp(end, driven, used) - np.interp(begin, driven, used)) / plain
        return np.interp(end, driven, clock), busy

    def energy_factor(self, use: LegUse) -> Runs:
        """The factor on a leg's energy, for `LegUse.drive`."""
        spread = self._spread
        sd = spread.leg_energy_sd(abs(use.kwh) + use.dip)
        factors = self._day_energy * self._factors(spread.energy_mean, sd)
        # A gain is divided by the factor, which would otherwise make it larger on average.
        return factors * (1 + sd**2) if use.kwh < 0 and spread.shape == "measured" else factors

    def book(self, charger: int, ready: Runs, seconds: Runs, until: float) -> tuple[Runs, Flags]:
        """The start of the first turn that fits, and the days on which the hours allow none.

        Nobody waits for a charger that opens after `until`.
        """
        hours, turns = self.problem.spans[charger], self._turns[charger]
        openings = [self.always(span.open) for span in hours if 0 < span.open < until]
        others = [turn for turn in turns if (turn[1] > ready).any()]
        first_free = first_open = self.always(np.inf)
        for moment in (ready, *openings, *(end for _, end in others)):
            start = np.maximum(ready, moment)
            end = start + seconds
            free = _is_free(self.problem.charger(charger).stalls, others, start, end)
            is_open = np.zeros(self.runs, dtype=np.bool_)
            for span in hours:
                is_open |= (span.open <= start + TOLERANCE) & (end <= span.close + TOLERANCE)
            first_free = np.minimum(first_free, np.where(free, start, np.inf))
            first_open = np.minimum(first_open, np.where(free & is_open, start, np.inf))
            if (first_open <= ready).all():
                break
        shut = np.isinf(first_open)
        start = np.where(shut, first_free, first_open)
        if self.problem.charger(charger).stalls is not None:
            turns.append((start, start + seconds))
        return start, shut

    def _factors(self, mean: float, sd: float) -> Runs:
        if sd == 0:
            return self.always(mean)
        return self._spread.factors(mean, sd, next(self._scores))


def _normal_scores(seed: int, runs: int) -> Iterator[Runs]:
    """Drawing takes a third of a simulation's time, so another core does it ahead."""
    draw, rows = np.random.default_rng(seed).standard_normal, max(min(_DRAWN_AHEAD // runs, 50), 1)
    block = draw((rows, runs))
    while True:
        helper = ThreadPoolExecutor(1, "scores")
        ahead = helper.submit(draw, (rows, runs))
        helper.shutdown(wait=False)
        yield from block
        block = ahead.result()


def _is_free(stalls: int | None, turns: list[tuple[Runs, Runs]], start: Runs, end: Runs) -> Flags:
    free = np.ones(len(start), dtype=np.bool_)
    if stalls is None or len(turns) < stalls:
        return free
    # The crowd is at its largest just after somebody has plugged in.
    for plugged, unplugged in turns:
        overlaps = free & (plugged < end - TOLERANCE) & (unplugged > start + TOLERANCE)
        if overlaps.any():
            moment = np.maximum(plugged, start) + TOLERANCE
            crowd = np.sum([(a <= moment) & (moment < b) for a, b in turns], axis=0)
            free &= ~overlaps | (crowd < stalls)
    return free


@lru_cache(maxsize=256)
def _integrals(profile: Profile) -> tuple[NDArray[np.float64], ...]:
    """At each change of period: the clock, the plain seconds driven so far, and their energy."""
    clock = np.array([min(profile.ends[0], 0.0), *profile.ends[:-1], _FAR_AHEAD])
    driven = np.diff(clock) / profile.time
    return clock, np.cumsum([0, *driven]), np.cumsum([0, *(driven * profile.energy)])
