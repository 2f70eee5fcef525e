"""Arcs as they are driven: with the user's changes, and through the day's traffic."""

import math
from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from solver.model import Arcs, Day, Energy, Period
from solver.model.clock import DAY, MINUTE
from solver.model.traffic import Leg

Pair = tuple[int, int]


@dataclass(frozen=True)
class Profile:
    """Factors on time and energy. Each holds until its `ends`, the last one for ever."""

    ends: tuple[float, ...] = (math.inf,)
    time: tuple[float, ...] = (1.0,)
    energy: tuple[float, ...] = (1.0,)

    def drive(self, plain_seconds: float, departure: float) -> tuple[float, float]:
        """The leg's seconds and its factor on energy.

        Speed is integrated across periods, so that leaving later never arrives earlier.
        """
        if plain_seconds <= 0 or len(self.ends) == 1:
            return plain_seconds, 1.0
        clock, left, weighted = departure, plain_seconds, 0.0
        for period in range(bisect_right(self.ends, departure), len(self.ends)):
            driven = min(left, (self.ends[period] - clock) / self.time[period])
            clock += driven * self.time[period]
            weighted += driven * self.energy[period]
            left -= driven
            if left <= 0:
                break
        return clock - departure, weighted / plain_seconds


def profile_of(periods: Sequence[Period], days: int) -> Profile:
    rows: list[tuple[float, float, float]] = []
    # Yesterday's periods may run past midnight, and overtime may run into tomorrow's.
    for day in range(-1, days + 1):
        for period in sorted(periods, key=lambda period: period.window.start):
            rows.append((period.window.start + day * DAY, 1.0, 1.0))
            rows.append((period.window.end + day * DAY, period.time, period.energy))
    ends, time, energy = zip(*sorted(rows, key=lambda r: r[0]), (math.inf, 1.0, 1.0), strict=True)
    return Profile(ends, time, energy)


class Legs:
    def __init__(
        self, day: Day, arcs: Arcs, days: int, nodes_at: Callable[[str], list[int]]
    ) -> None:
        def pairs(leg: Leg) -> list[Pair]:
            origins, destinations = nodes_at(leg.origin), nodes_at(leg.destination)
            return [(a, b) for a in origins for b in destinations if a != b]

        traffic = day.traffic
        self.km, self.seconds, self.energy = arcs.km, arcs.seconds, dict(arcs.energy)
        self.day_profile = profile_of(traffic.periods if traffic.enabled else (), days)
        self.own_profiles: dict[Pair, Profile] = {}
        self.closed = {pair for leg in day.leg_changes if leg.closed for pair in pairs(leg)}
        for leg in traffic.legs if traffic.enabled else ():
            self.own_profiles |= dict.fromkeys(pairs(leg), profile_of(leg.periods, days))
        if not day.leg_changes:
            return
        self.seconds = arcs.seconds.copy()
        copies = {old: Energy(old.kwh.copy(), old.kwh_per_kg_km) for old in {*arcs.energy.values()}}
        self.energy = {vehicle: copies[old] for vehicle, old in arcs.energy.items()}
        for change in day.leg_changes:
            for pair in pairs(change):
                self.seconds[pair] = self.seconds[pair] * change.time + change.delay_min * MINUTE
                for energy in copies.values():
                    energy.kwh[pair] *= change.energy

    def profile(self, origin: int, destination: int) -> Profile:
        return self.own_profiles.get((origin, destination), self.day_profile)
