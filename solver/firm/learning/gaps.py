"""The time that a van stood between two trips of a log, where that was time at a door."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from statistics import median
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from solver.engine.sites import Walk
from solver.firm.address_book import Entry
from solver.firm.learning.marks import fingerprint, mark_of
from solver.model import Customer, Day
from solver.model.clock import HOUR, MINUTE
from solver.model.directions import LatLon
from solver.model.experience import Stay
from solver.model.service import goods_handled
from solver.regions.geometry import METRES_PER_DEGREE, metres_between

if TYPE_CHECKING:  # the readers of tables are slow to import
    from solver.importing.trips import Trip

_AT_THE_DEPOT_M, _AT_A_CHARGER_M, _AT_A_DOOR_M = 200.0, 100.0, 75.0
_MOVED_M = 300.0  # the next trip starts this far away if a trip is missing from the log
_SHORTEST_MIN, _LONGEST_MIN = 0.25, 180.0
_FEWEST_GAPS = 3
_CHARGED = 0.02  # of the battery; a gauge flickers by less
_LUNCH_MIN = 20.0  # over the day's usual stop
_LUNCH_HOURS, _LUNCH_AFTER_HOURS = (10.5, 14.5), (3.0, 6.5)  # by the clock, or into the shift


class Gap(NamedTuple):
    begins: datetime.datetime
    minutes: float
    at: LatLon | None
    door: LatLon | None  # of a known customer


def stays_in(
    day: Day, trips: Sequence["Trip"], vans: Mapping[str, str], known: Sequence[Entry]
) -> list[Stay]:
    """`trips` are in order of time. `known` adds places to those of the day's orders."""
    doors, rounds = _Doors(day, known), defaultdict(list)
    for trip in trips:
        if trip.start and trip.is_clocked:
            rounds[trip.van, trip.start.date()].append(trip)
    stays = []
    for (name, date), driven in rounds.items():
        gaps, van = list(_gaps(day, driven, doors)), vans.get(name, name)
        # Among few gaps lunch does not stand out, and in some logs each trip lasts until the next.
        if len(gaps) < _FEWEST_GAPS or median(gap.minutes for gap in gaps) <= 0:
            continue
        lunch = _lunch(gaps, driven[0].start or gaps[0].begins)
        parked_at = {gap.door for gap in gaps}
        for gap in (gap for gap in gaps if gap is not lunch):
            key = fingerprint("stay", van, f"{gap.begins:%F %T}")
            stay = Stay(key=key, van=van, date=date, minutes=max(gap.minutes, _SHORTEST_MIN))
            stays.append(doors.described(stay, gap.door, parked_at))
    return stays


def with_work(stay: Stay, orders: Sequence[tuple[Customer, Mapping[str, float]]]) -> Stay:
    """The stay with the doors and goods of these orders."""
    goods = Counter[str]()
    for _, handled in orders:
        goods.update(handled)
    return stay.replace(
        doors=len({(order.lat, order.lon) for order, _ in orders}),
        orders=len(orders),
        goods={name: round(amount / len(orders), 2) for name, amount in goods.items() if amount},
    )


def _gaps(day: Day, trips: Sequence["Trip"], doors: "_Doors") -> Iterator[Gap]:
    """Those that are not spent loading or charging."""
    for trip, following in pairwise(trips):
        assert trip.start and following.start
        minutes = (following.start - trip.start).total_seconds() / MINUTE - (trip.minutes or 0)
        if not 0 <= round(minutes, 2) <= _LONGEST_MIN or _has_charged(trip, following):
            continue
        at = trip.destination or following.origin
        door = at and doors.near(at)
        if at:
            to_door = metres_between(at, door) if door else np.inf
            to_depot, to_charger = (
                min((metres_between(at, (p.lat, p.lon)) for p in places), default=np.inf)
                for places in (day.depots, day.chargers)
            )
            if to_depot <= min(_AT_THE_DEPOT_M, to_door) or to_charger <= min(
                _AT_A_CHARGER_M, to_door
            ):
                continue
            if metres_between(at, following.origin or at) > _MOVED_M:
                continue
        begins = following.start - datetime.timedelta(minutes=minutes)
        yield Gap(begins, round(minutes, 2), at, door)


def _has_charged(trip: "Trip", following: "Trip") -> bool:
    before, after = trip.soc_end, following.soc_start
    return before is not None and after is not None and after - before > _CHARGED


def _lunch(gaps: Sequence[Gap], set_off: datetime.datetime) -> Gap | None:
    """One long gap in the middle of the day, and sooner one that is at nobody's door."""

    def is_midday(gap: Gap) -> bool:
        hour = gap.begins.hour + gap.begins.minute / 60
        into_shift = (gap.begins - set_off).total_seconds() / HOUR
        spans = (_LUNCH_HOURS, hour), (_LUNCH_AFTER_HOURS, into_shift)
        return any(first <= moment <= last for (first, last), moment in spans)

    least = median(gap.minutes for gap in gaps) + _LUNCH_MIN
    long = [gap for gap in gaps if gap.minutes >= least and is_midday(gap)]
    return max(long, key=lambda gap: (gap.door is None, gap.minutes), default=None)


class _Doors:
    """Who is known to be where, and what is delivered there."""

    def __init__(self, day: Day, known: Sequence[Entry]) -> None:
        self._walk_m = day.rules.walk_m
        self._orders: dict[LatLon, list[tuple[Customer, Mapping[str, float]]]] = defaultdict(list)
        handled = list(zip(day.customers, goods_handled(day.customers), strict=True))
        for order, goods in handled:
            self._orders[order.lat, order.lon].append((order, goods))
        self._todays = list(self._orders)
        usual = [each for each in handled if not each[0].has_own_time]
        self._usual_goods = with_work(Stay(key=""), usual).goods
        for entry in [entry for entry in known if (entry.lat, entry.lon) not in self._orders]:
            # Its time in the book may be a learned one, which the log must be free to amend.
            fields = entry.model_dump(include={"name", "address", "lat", "lon"})
            order = Customer(id="known", parking_min=entry.parking_min or 0.0, **fields)
            self._orders[entry.lat, entry.lon].append((order, self._usual_goods))
        self._places = list(self._orders)
        self._points = np.array(self._places).reshape(-1, 2)

    def near(self, at: LatLon) -> LatLon | None:
        apart = self._metres_from(at)
        return self._places[int(apart.argmin())] if (apart <= _AT_A_DOOR_M).any() else None

    def described(self, stay: Stay, door: LatLon | None, parked_at: set[LatLon | None]) -> Stay:
        """Near doors at which the van did not stop were served on foot, where that is allowed."""
        if door is None:
            return stay.replace(goods=self._usual_goods)
        there, apart = self._orders[door], self._metres_from(door)[: len(self._todays)]
        marks = {mark_of(order) for order, _ in there}
        if door not in self._todays and len(there) > 1:  # any one of several firms in a house
            return stay.replace(goods=self._usual_goods)
        unplanned = max(order.parking_min for order, _ in there)
        for index in np.flatnonzero(apart <= self._walk_m).tolist():
            if self._places[index] not in parked_at:
                there = [*there, *self._orders[self._places[index]]]
                unplanned += Walk(door, float(apart[index])).added / MINUTE
        usual = [each for each in there if not each[0].has_own_time]
        own = sum(order.service_min for order, _ in there if order.has_own_time)
        return with_work(stay, usual).replace(
            minutes=round(max(stay.minutes - unplanned - own * bool(usual), _SHORTEST_MIN), 2),
            own_min=0.0 if usual else own,
            customer=marks.pop() if len(marks) == 1 and len(there) == 1 else "",
        )

    def _metres_from(self, at: LatLon) -> np.ndarray:
        north, east = (self._points - at).T
        return np.asarray(np.hypot(north, east * np.cos(np.radians(at[0]))) * METRES_PER_DEGREE)
