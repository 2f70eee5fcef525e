"""Who usually serves each customer and each neighbourhood, as the recorded days teach.

A driver's claim is their share of the visits on the days when they were at work. So an absence
costs them nothing, and a stand-in gains little.
"""

import datetime
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.analysis.steadiness import USUAL_LEVEL, price_at
from solver.firm.address_book import NAMELESS, folded, key_of
from solver.firm.districts import DISTRICTS
from solver.firm.recorded import RecordedDay, RecordedDays
from solver.firm.store import Firm, Shelf
from solver.model import Customer, Day
from solver.model.base import Value
from solver.regions.geometry import in_metres
from solver.text.decoding import Warn, ignore

HALF_LIFE_DAYS = 14
REMEMBERED = datetime.timedelta(weeks=8)
NEIGHBOURHOOD_METRES = 300.0
_GROUND = 0.3  # a neighbourhood counts as this many fresh visits to the customer
_DOUBT = 0.1  # visits to nobody's credit, so that thin and old claims are weak ones


class Renamed(Value):
    """The recorded days keep the old name, since they say who worked which hours."""

    to: str  # folded
    on: datetime.date  # after which the old name may be someone else's


FORMER_NAMES = Shelf("former name", Renamed)  # by the folded old name


class Habits:
    """What the firm knows on the morning of a date."""

    def __init__(self, firm: Firm, date: datetime.date, warn: Warn = ignore) -> None:
        first = max(date, datetime.date.min + REMEMBERED) - REMEMBERED
        recorded = RecordedDays(firm.folder, warn)
        self.has_records = any(each < date for each in recorded.dates())
        records = [record for record in recorded.between(first, date) if record.date < date]
        self._districts = sorted(firm.all(DISTRICTS).values(), key=lambda each: each.size)
        former = firm.all(FORMER_NAMES)
        visits = [(n, *visit) for n, each in enumerate(records) for visit in _visits(each, former)]
        self._names = sorted({name for _, name, _ in visits})
        self._day = np.array([number for number, _, _ in visits], dtype=np.intp)
        self._driver = np.searchsorted(self._names, [name for _, name, _ in visits])
        self._places = np.array([(order.lat, order.lon) for *_, order in visits]).reshape(-1, 2)
        self._keys = np.array([key_of(order.name, order.address) for *_, order in visits])
        self._weight = np.array([0.5 ** ((date - r.date).days / HALF_LIFE_DAYS) for r in records])
        self._at_work = np.zeros((len(records), len(self._names)))
        self._at_work[self._day, self._driver] = 1.0

    def driver_for(self, order: Customer, day: Day) -> str:
        """Among the day's drivers. A drawn district comes before what was learned."""
        today = {folded(name): name for name in drivers_of(day)}
        drawn = (folded(d.driver) for d in self._districts if d.holds(order.lat, order.lon))
        return next(
            (today[name] for name in (*drawn, *self._claimants(order)) if name in today), ""
        )

    def _claimants(self, order: Customer) -> list[str]:
        """Those who have been there, with the strongest claim first."""
        if not self._names:
            return []
        offsets = in_metres(self._places, (order.lat, order.lon))
        near = np.hypot(*offsets.T) <= NEIGHBOURHOOD_METRES
        made, could_have = self._tally(near)
        claims = made / (could_have + _DOUBT)
        if (key := key_of(order.name, order.address)) != NAMELESS:
            near = np.flatnonzero(near)  # a namesake elsewhere is another customer
            made, could_have = self._tally(near[self._keys[near] == key])
            claims = (made + _GROUND * claims) / (could_have + _GROUND)
        return [self._names[n] for n in np.argsort(-claims, kind="stable") if claims[n] > 0]

    def _tally(self, which: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """By driver: of these visits, those that they made, and those of their days at work."""
        days = self._day[which]
        weights = self._weight[days]
        made = np.bincount(self._driver[which], weights, len(self._names))
        return made, weights @ self._at_work[days]


def drivers_of(day: Day) -> list[str]:
    return list(dict.fromkeys(vehicle.driver or van for van, vehicle in day.vans.items()))


def with_usual_drivers(habits: Habits, day: Day, before: Day | None = None) -> Day:
    """Fill in the orders that name no driver, and the price where the day states none.

    `before` is this day with the vans that it had when it was last filled in. What was chosen
    among those is chosen anew.
    """
    stale = before if before and drivers_of(before) != drivers_of(day) else None

    def filled(order: Customer) -> Customer:
        named = order.usual_driver
        if order.from_van or (named and not (stale and named == habits.driver_for(order, stale))):
            return order
        return order.replace(usual_driver=habits.driver_for(order, day))

    orders, costs = tuple(map(filled, day.customers)), day.costs
    if costs.unfamiliar is None and (habits.has_records or any(o.usual_driver for o in orders)):
        costs = costs.replace(unfamiliar=price_at(USUAL_LEVEL, day))
    if (orders, costs) == (day.customers, day.costs):
        return day
    return day.replace(customers=orders, costs=costs)


def _visits(record: RecordedDay, former: Mapping[str, Renamed]) -> Iterator[tuple[str, Customer]]:
    """What a driver took over when another dropped out in the day teaches nothing."""
    drivers, orders = record.drivers(), {order.id: order for order in record.day.customers}
    out = record.day.taken_out("vehicles")
    handed = {each.order for event in record.day.events for each in event.hand_overs}
    for route in (route for route in record.plan.routes if route.vehicle not in out):
        name = folded(drivers.get(route.vehicle, route.vehicle))
        if name in former and record.date <= former[name].on:
            name = former[name].to
        yield from ((name, orders[i]) for i in route.customers if i in orders and i not in handed)
