"""Orders that no van takes whole, divided into parts that are then planned as stops."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from solver.model import Arcs, Customer, Day, Energy, Vehicle
from solver.model.arcs import Hills

MOST_PARTS = 50
ROUNDING = 1e-9


class Part(NamedTuple):
    customer: Customer  # with this part's amounts, under the order's id
    order: int  # its index in `Day.customers`
    number: int = 0  # from 1, or 0 for a whole order
    share: float = 1.0


def parts_of(day: Day) -> list[Part]:
    """The day's orders in their sequence. Each part of a delivery has its own visit to a pickup."""
    served_whole = {stop.id for state in day.under_way for stop in state.done if not stop.part}
    deliveries = Counter(customer.pickup for customer in day.customers if customer.pickup)
    shares: dict[str, dict[int, float]] = {}
    for customer in (c for c in day.customers if c.split):
        is_tied = customer.id in deliveries or deliveries[customer.pickup or ""] > 1
        if not is_tied and served_whole.isdisjoint((customer.id, customer.pickup)):
            found = _numbered_shares(day, customer)
            shares |= dict.fromkeys(filter(None, (customer.id, customer.pickup)), found)
    parts = []
    for index, customer in enumerate(day.customers):
        for number, share in shares.get(customer.id, {}).items():
            parts.append(Part(customer.scaled(share), index, number, share))
        if not shares.get(customer.id):
            parts.append(Part(customer, index))
    return parts


def _numbered_shares(day: Day, customer: Customer) -> dict[int, float]:
    """Empty for a whole order. Parts that are served or loaded stay, though the fleet changes."""
    fixed, taken = dict[int, float](), set[int]()
    for state in day.under_way:
        made = [stop for stop in state.done if stop.part]
        fixed |= {stop.part: stop.share for stop in made if stop.id == customer.id}
        fixed |= state.parts_on_board.get(customer.id, {})
        taken |= {stop.part for stop in made if stop.id == customer.pickup}
    shares = dict(enumerate(_shares(day, customer), 1))
    if not (taken := taken | fixed.keys()):
        return shares if len(shares) > 1 else {}
    if all(n in fixed and math.isclose(shares.get(n, 0.0), fixed[n]) for n in taken):
        return shares
    if (left := 1 - sum(fixed.values())) > ROUNDING:
        free = (number for number in count(1) if number not in taken)
        fixed |= {next(free): left * s for s in [*_shares(day, customer.scaled(left))] or [1.0]}
    return dict(sorted(fixed.items()))


def _vans_for(day: Day, customer: Customer) -> list[Vehicle]:
    locked = {k.vehicle for k in day.locks if customer.id in k.stops and customer.id not in k.parts}
    out = {lock.vehicle for lock in day.locks if lock.closed and not lock.stops}
    out -= {state.vehicle for state in day.under_way if customer.id in state.on_board}
    return [
        vehicle
        for van, vehicle in day.vans.items()
        if set(customer.skills) <= set(vehicle.skills)
        and (van in locked if locked else van not in out)
    ]


def _shares(day: Day, customer: Customer) -> Iterator[float]:
    """Fills the largest vans first, and one that can reload as often as it takes."""
    vans = _vans_for(day, customer)
    if any(_share_in(van, customer, day.costs.load.ceiling) >= 1 - ROUNDING for van in vans):
        return
    rooms = sorted(
        ((_in_whole_items(_share_in(van, customer), customer), van) for van in vans),
        key=lambda room: -room[0],
    )
    if not rooms or rooms[0][0] * MOST_PARTS < 1:
        return
    left = 1.0
    for _ in range(MOST_PARTS):
        share, van = rooms[0]
        if share >= left - ROUNDING:
            break
        yield share
        left -= share
        if van.reload_min is None and not customer.pickup and rooms[1:] and rooms[1][0] > 0:
            del rooms[0]
    yield left


def _amounts(customer: Customer) -> list[tuple[str, float]]:
    return [item for item in (*customer.demand.items(), *customer.collect.items()) if item[1]]


def _share_in(van: Vehicle, customer: Customer, overload: float = 0.0) -> float:
    amounts = _amounts(customer)
    rooms = ((van.capacity.get(name, math.inf) + overload) / amount for name, amount in amounts)
    return min([1.0, *rooms])


def _in_whole_items(share: float, customer: Customer) -> float:
    """Pallets and parcels are not cut in two."""
    counts = [n for name, n in _amounts(customer) if name != "kg" and n > 1 and n == round(n)]
    fewest = min(counts, default=0)
    return math.floor(share * fewest + ROUNDING) / fewest if share * fewest >= 1 else share


def arcs_by_node(arcs: Arcs, point_of: Sequence[int]) -> Arcs:
    """The arcs with a row and a column for each node, which are those of its point."""
    if list(point_of) == list(range(len(arcs.km))):
        return arcs
    cells = np.ix_(point_of, point_of)

    def energy_by_node(energy: Energy) -> Energy:
        hills = energy.hills
        if hills:
            kwh_per_kg, dip, dip_per_kg, tail, tail_per_kg = (m[cells] for m in hills.matrices)
            hills = Hills(kwh_per_kg, dip, dip_per_kg, tail, tail_per_kg)
            hills = replace(hills, survey=lambda a, b: energy.leg(point_of[a], point_of[b]))
        return replace(energy, kwh=energy.kwh[cells], hills=hills)

    return replace(
        arcs.with_energy(energy_by_node),
        km=arcs.km[cells],
        seconds=arcs.seconds[cells],
        origin=arcs.origin[cells],
        off_road={n: arcs.off_road[p] for n, p in enumerate(point_of) if p in arcs.off_road},
        quiet=None if arcs.quiet is None else arcs.quiet[cells],
        heights=None,
    )
