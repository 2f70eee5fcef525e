"""The price of power in a yard, by the clock."""

import datetime
from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, pairwise

from solver.model.clock import DAY, HOUR
from solver.model.places import Depot
from solver.model.yard import Band

_SUNDAY = 6


@dataclass(frozen=True)
class ClockChange:
    at: float  # seconds from midnight
    by: float  # positive where the clocks go forward


def clock_change(depot: Depot, date: datetime.date | None) -> ClockChange | None:
    """A day names no time zone, so this goes by the rules of the depot's part of the world."""
    if date is None or date.weekday() != _SUNDAY:
        return None
    lat, lon = depot.lat, depot.lon
    # The month, and the first day of the week that holds the Sunday.
    if 34 <= lat <= 72 and -11 <= lon <= 34:
        forward, back = (3, 25), (10, 25)
    elif 25 <= lat <= 72 and -170 <= lon <= -52:
        forward, back = (3, 8), (11, 1)
    elif lat <= -29 and 135 <= lon <= 160:
        forward, back = (10, 1), (4, 1)
    elif lat <= -34 and lon >= 165:
        forward, back = (9, 24), (4, 1)
    else:
        return None
    changes = {forward: ClockChange(2 * HOUR, HOUR), back: ClockChange(3 * HOUR, -HOUR)}
    found = (
        c for (month, day), c in changes.items() if month == date.month and 0 <= date.day - day < 7
    )
    return next(found, None)


@dataclass(frozen=True)
class Tariff:
    """Prices that repeat daily."""

    edges: tuple[float, ...]  # from 0 to a whole day
    prices: tuple[float, ...]  # between them
    sums: tuple[float, ...]  # price times seconds, up to each edge
    change: ClockChange | None = None  # after it, times are off the clock by an hour

    def bill(self, start: float, end: float, kw: float) -> float:
        return (self._sum_until(end) - self._sum_until(start)) * kw / HOUR

    def mean(self, start: float, end: float) -> float:
        end = max(end, start + 1)
        return self.bill(start, end, HOUR / (end - start))

    def steps(self, start: float, end: float) -> list[float]:
        """The times between these at which the price may change."""
        days = range(int(start // DAY) - 1, int(end // DAY) + 2)
        times = {day * DAY + edge for day in days for edge in self.edges}
        if change := self.change:
            later = {t - change.by for t in times if t - change.by > change.at}
            times = {t for t in times if t < change.at} | {change.at} | later
        return sorted(time for time in times if start < time < end)

    def _sum_until(self, time: float) -> float:
        change = self.change
        if change is None or time <= change.at:
            return self._by_the_clock(time)
        since = self._by_the_clock(time + change.by) - self._by_the_clock(change.at + change.by)
        return self._by_the_clock(change.at) + since

    def _by_the_clock(self, time: float) -> float:
        days, rest = divmod(time, DAY)
        band = min(bisect_right(self.edges, rest), len(self.prices)) - 1
        within = self.prices[band] * (rest - self.edges[band])
        return days * self.sums[-1] + self.sums[band] + within


@lru_cache(maxsize=32)
def tariff_of(bands: tuple[Band, ...], other: float, change: ClockChange | None = None) -> Tariff:
    """Where bands overlap, the shorter one holds. Hours in none cost the other price."""

    def length(band: Band) -> float:
        return band.window.end - band.window.start or DAY

    def price(time: float) -> float:
        held = (b for b in bands if (time - b.window.start) % DAY < length(b))
        band = min(held, key=length, default=None)
        return other if band is None else band.price

    ends = {end % DAY for band in bands for end in (band.window.start, band.window.end)}
    edges = sorted({0.0, DAY, *ends})
    prices = [price((start + end) / 2) for start, end in pairwise(edges)]
    parts = (p * (end - start) for p, (start, end) in zip(prices, pairwise(edges), strict=True))
    return Tariff(tuple(edges), tuple(prices), (0.0, *accumulate(parts)), change)
