"""The prices that nobody pays: for another driver, a zone in pieces and an uneven day."""

import copy
from collections import defaultdict
from functools import cached_property

import numpy as np

from solver.engine.drivers import name_key, vans_by_name, working_vans
from solver.engine.network import Network
from solver.model.clock import HOUR, MINUTE

USUAL_KMH = 30.0  # turns a price per km into one per hour
# A day is held against this share of what an even one is expected to take. Each further such time
# beyond that makes a minute dearer by its own price again.
EVEN_FROM, STEEPER_AFTER = 0.9, 15 * MINUTE


class Steering:
    def __init__(self, problem: Network) -> None:
        self._problem, self._day = problem, problem.day

    @cached_property
    def usual_vans(self) -> dict[int, frozenset[str]]:
        """By order. One whose driver is absent has none, and costs nothing on any van."""
        if not self._day.costs.unfamiliar:
            return {}
        problem, vans = self._problem, vans_by_name(self._day)
        names = {node: name_key(problem.customer(node).usual_driver) for node in problem.customers}
        return {node: vans[name] for node, name in names.items() if name in vans}

    def unfamiliar(self, van: str, node: int) -> float:
        if van in self.usual_vans.get(node, (van,)):
            return 0.0
        return (self._day.costs.unfamiliar or 0.0) * self._problem.part(node).share

    @cached_property
    def zones(self) -> list[list[int]]:
        """The orders of each, and the positions of the vans that have begun on it."""
        if not self._day.rules.whole_zones:
            return []
        problem, zones = self._problem, defaultdict(list)
        for node in problem.customers:
            zones[name_key(problem.customer(node).zone)].append(node)
        for position, state in zip(problem.positions, self._day.under_way, strict=True):
            calls = [stop for stop in state.done if stop.kind in ("customer", "depot")]
            last = problem.find_stop(calls[-1]) if calls and not state.finished else None
            if last is not None and last in problem.all_customers:
                zones.get(name_key(problem.customer(last).zone), []).append(position)
        return [nodes for name, nodes in zones.items() if name and len(nodes) > 1]

    @cached_property
    def zone_of(self) -> dict[int, int]:
        return {node: number for number, nodes in enumerate(self.zones) for node in nodes}

    @cached_property
    def zone_price(self) -> float:
        """Of each entry into a zone: the trip to the farthest, so more than one can save."""
        if not self.zones:
            return 0.0
        legs, cells = self._problem.legs, np.ix_(self._problem.depots, list(self.zone_of))
        km, seconds = (
            float(np.max(m, where=np.isfinite(m), initial=0))
            for m in (legs.km[cells], legs.seconds[cells])
        )
        costs, vans = self._day.costs, self._day.vehicles
        per_km = max(costs.distance.rate, *(van.cost_per_km or 0.0 for van in vans))
        return max(2 * (per_km * km + self._hour * seconds / HOUR), self._hour / 4)

    @cached_property
    def zone_credit(self) -> dict[int, float]:
        """A zone's stops earn one entry back between them, so that a whole zone costs nothing."""
        problem, credit = self._problem, dict[int, float]()
        for nodes in self.zones:
            sure = [n for n in nodes if n in problem.positions or problem.skip_cost(n) is None]
            credit |= dict.fromkeys(sure or nodes, self.zone_price / len(sure or nodes))
        return credit

    @cached_property
    def even_rate(self) -> float:
        """For each second beyond `even_from`, squared."""
        return self._hour / HOUR / (2 * STEEPER_AFTER) if self._day.rules.share_evenly else 0.0

    @cached_property
    def even_from(self) -> float:
        """Somewhat less than each driver's share of the day's work, which is only guessed here."""
        if not self.even_rate:
            return 0.0
        problem, day = self._problem, self._day
        vans = [day.vans[van] for van in working_vans(day)] or day.vehicles
        seconds = problem.legs.seconds
        out = (seconds[problem.depots, :] + seconds[:, problem.depots].T).min(axis=0) / 2
        shift = float(np.mean([van.shift.end - van.shift.start for van in vans]))
        nodes = [
            n for n in problem.customers if problem.skip_cost(n) is None and out[n] < shift / 2
        ]
        work = sum(map(problem.service_seconds, nodes))
        work += sum({problem.site[n]: problem.parking_seconds(0, n) for n in nodes}.values())
        work += sum(s.time - s.done[0].departure for s in day.under_way if not s.finished)
        if nodes:
            work += _spanning_tree(seconds[np.ix_(nodes, nodes)])
            work += float(out[nodes].mean()) * min(len(vans), len(nodes))
        return EVEN_FROM * min(work / len(vans), 0.9 * shift)

    def aimed_at(self, even_from: float, factor: float) -> "Steering":
        """With a day's length held against this time, and so many times as firmly."""
        other = copy.copy(self)
        other.even_from, other.even_rate = even_from, self.even_rate * factor
        other.lateness = self.lateness | {"evenness": self.lateness["evenness"] * factor}
        return other

    def unevenness(self, duration: float) -> float:
        return self.even_rate * max(duration - self.even_from, 0.0) ** 2

    @cached_property
    def lateness(self) -> dict[str, float]:
        """What a late stop costs besides, so that no window is missed for these rules."""
        prices = {"zones": 2 * self.zone_price, "evenness": self._hour * bool(self.even_rate)}
        return {attribute: price for attribute, price in prices.items() if price}

    @cached_property
    def _hour(self) -> float:
        """About what an hour on the road costs."""
        costs = self._day.costs
        wage = max(costs.time.rate, *(van.cost_per_hour or 0.0 for van in self._day.vehicles))
        return min(wage + costs.distance.rate * USUAL_KMH, 1e6) or 1.0


def _spanning_tree(seconds: np.ndarray) -> float:
    """Its length, by Prim's method. No set of rounds is much shorter."""
    nearest, total = np.full(len(seconds), np.inf), 0.0
    outside, node = np.ones(len(seconds), dtype=np.bool_), 0
    for _ in range(len(seconds) - 1):
        outside[node] = False
        nearest = np.where(outside, np.minimum(nearest, seconds[node]), np.inf)
        node = int(nearest.argmin())
        if not np.isfinite(nearest[node]):
            break
        total += float(nearest[node])
    return total
