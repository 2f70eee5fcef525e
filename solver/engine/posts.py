"""A yard's posts as the day may use them: at its tariff, within its supply, after the night."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from solver.engine.curves import AC_EFFICIENCY, HIGHEST_USUAL_AC_KW, charging_curve
from solver.model import Charger, Day, Depot, Stop, Vehicle, Window
from solver.model.clock import DAY, HOUR
from solver.model.night import home_of, is_parked, posts_of, yard_of
from solver.model.places import AC_PLUGS
from solver.model.tariff import Tariff, tariff_of


@dataclass(frozen=True)
class Outlet:
    """What one van gets from one post at full power."""

    kw: float  # the most that it draws
    gain: float  # kWh into the battery in an hour; on average, where the power tapers
    efficiency: float


def outlet(vehicle: Vehicle, post: Charger, soc: float = 0.0) -> Outlet | None:
    """For a charge from this level up to the van's highest."""
    curve = charging_curve(vehicle, post)
    if curve is None:
        return None
    top = vehicle.max_soc * curve.levels[-1]
    low = min(soc * curve.levels[-1], 0.99 * top)
    gain = HOUR * (top - low) / curve.between(low, top)
    ends = [low, *(level for level in curve.levels if low + 1e-6 < level < top - 1e-6), top]
    peak = max(HOUR * (b - a) / curve.between(a, b) for a, b in pairwise(ends))
    is_ac = _offers_ac(post) and (post.curve or peak <= vehicle.max_ac_kw * AC_EFFICIENCY + 1e-6)
    efficiency = AC_EFFICIENCY if is_ac else 1.0
    return Outlet(round(peak / efficiency, 9), gain, efficiency)


def posts_by_day(day: Day) -> dict[str, Charger]:
    """The posts of the yards that the day describes, by id."""
    found: dict[str, Charger] = {}
    for depot in (depot for depot in day.depots if _is_described(day, depot)):
        own = [van for van in day.vehicles if home_of(day, van).id == depot.id]
        first = min(van.shift.start for van in own or day.vehicles)
        # The search takes one price for a post. `tariff_bill` gives what is then paid.
        price = max(_tariff(day, depot).mean(first, first + HOUR), 0.0)
        posts = [
            p.replace(price_per_kwh=price / _efficiency(p)) if p.price_per_kwh is None else p
            for p in posts_of(day, depot)
        ]
        found |= {post.id: post for post in _within_limits(day, depot, posts, first)}
    return found


def tariff_bill(day: Day, charger: Charger, stop: Stop) -> float | None:
    """What a charge costs at the tariff of its very hours; None where no tariff holds."""
    depot = yard_of(day, charger) if charger.price_per_kwh is None else None
    if depot is None or not _is_described(day, depot):
        return None
    price = _tariff(day, depot).mean(stop.plugged_in, stop.plugged_in + stop.charge_seconds)
    return price * stop.charged / _efficiency(charger)


def _is_described(day: Day, depot: Depot) -> bool:
    parked = (van for van in day.vehicles if is_parked(van) and home_of(day, van).id == depot.id)
    return bool(depot.grid_kw or depot.tariff or depot.shares_power or any(parked))


def _tariff(day: Day, depot: Depot) -> Tariff:
    return tariff_of(depot.tariff, day.costs.energy.rate)


def _within_limits(day: Day, depot: Depot, posts: list[Charger], first: float) -> list[Charger]:
    """The search knows stalls and opening hours, so those are cut until no plan can pass a limit.

    Vans with a late shift may still be on their night's charge. A post that this leaves no room
    for opens when the night is over.
    """
    ids, supply = {post.id for post in posts}, depot.grid_kw or math.inf
    late = [row for row in day.night or () if row.charger in ids and row.end > first]
    drawn = (sum(r.kw for r in late if r.start <= row.start < r.end) for row in late)
    taken = Counter(post for post, _ in {(row.charger, row.vehicle) for row in late})
    if depot.shares_power:
        posts = [_throttled(post, supply) for post in posts]
    vans, kw = sum(v.count for v in day.vehicles if v.electric), dict[str, float]()
    for post in posts:
        outlets = (outlet(vehicle, post) for vehicle in day.vehicles if vehicle.electric)
        kw[post.id] = max((each.kw for each in outlets if each), default=0.0)
    stalls = {post.id: min(post.stalls or vans, vans) for post in posts if kw[post.id]}
    free = {id_: count - taken[id_] for id_, count in stalls.items()}
    at_once = _shared_out(free, kw, supply - max(drawn, default=0.0))
    left = supply - sum(kw[id_] * count for id_, count in at_once.items())
    later = _shared_out({id_: n for id_, n in stalls.items() if not at_once[id_]}, kw, left)

    def limited(post: Charger) -> Charger:
        if post.id not in stalls or at_once[post.id] == stalls[post.id]:
            return post
        if at_once[post.id]:
            return post.replace(stalls=at_once[post.id])
        if later[post.id] and (hours := _from(post, max(row.end for row in late))):
            return post.replace(stalls=later[post.id], hours=hours)
        return post.replace(closed=True)

    return [limited(post) for post in posts]


def _shared_out(stalls: dict[str, int], kw: dict[str, float], supply: float) -> Counter[str]:
    """The stalls that the supply feeds at once: one for each post in turn, the strongest first."""
    given = Counter[str]()
    for turn in range(max(stalls.values(), default=0)):
        for id_ in sorted(stalls, key=lambda id_: -kw[id_]):
            if turn < stalls[id_] and kw[id_] <= supply + 1e-6:
                given[id_] += 1
                supply -= kw[id_]
    return given


def _throttled(post: Charger, kw: float) -> Charger:
    if post.power_kw <= kw:
        return post
    plug_kw = {plug: min(power, kw) for plug, power in post.plug_kw.items()}
    return post.replace(power_kw=kw, plug_kw=plug_kw, current="ac" if _offers_ac(post) else "dc")


def _from(post: Charger, time: float) -> list[Window]:
    """Hours repeat daily, so these end at midnight."""
    hours = post.hours or [Window(start=0, end=DAY)]
    spans = ((max(window.start, time), min(window.end, DAY)) for window in hours)
    return [Window(start=start, end=end) for start, end in spans if start < end]


def _offers_ac(post: Charger) -> bool:
    if post.plugs:
        return not AC_PLUGS.isdisjoint(post.plugs)
    return post.current == "ac" or (post.current is None and post.power_kw <= HIGHEST_USUAL_AC_KW)


def _efficiency(post: Charger) -> float:
    return AC_EFFICIENCY if _offers_ac(post) and AC_PLUGS.issuperset(post.plugs) else 1.0
