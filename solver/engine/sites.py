"""Sites: the orders that are served from one parking place. docs/stops.md explains them.

Every order stays a node, so the search may still part what it must. One order of each visit to a
door has the time that they share as its service. The others have it as parking, which is not
paid after a stop at the same site.
"""

import math
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from solver.engine.nodes import Nodes
from solver.model import Arcs, Customer
from solver.model.arcs import Pair
from solver.model.clock import MINUTE
from solver.model.directions import LatLon
from solver.model.service import door_times, goods_handled
from solver.regions.geometry import METRES_PER_DEGREE, metres_between

WALKING_M_PER_S = 1.3
WALK_DETOUR = 1.2  # over the straight line
PULLING_IN_SECONDS = 25.0  # of the time for a stop, where no parking is stated beside it
MOST_CARRIED_KG = 30.0  # the van drives up to a door that gets more
_SAME_PLACE_KM = 0.02  # a matrix may hold apart what has one position
_NEIGHBOURS = 6  # the stops that a van may come from, or go on to
_MOST_IN_A_CALL, _OPEN_CALLS = 200, 8  # keep a day quick that has thousands at one position

Call = list[int]  # the nodes of one visit to one door


class Walk(NamedTuple):
    parked_at: LatLon
    metres: float  # one way, as the crow flies
    spared: float = 0.0  # seconds of the stop's usual time, since the van is not moved

    @property
    def seconds(self) -> float:
        return self.metres * WALK_DETOUR / WALKING_M_PER_S

    @property
    def added(self) -> float:
        """The seconds that the way there and back adds to a stop."""
        return 2 * self.seconds - min(self.spared, self.seconds)


@dataclass(frozen=True)
class Ties:
    """What the day's locks and events say about its nodes."""

    to_do: frozenset[int]
    van: Mapping[int, str]
    rank: Mapping[int, int]


class Sites:
    def __init__(self, nodes: Nodes, arcs: Arcs, ties: Ties) -> None:
        self._nodes, self._arcs, self._ties = nodes, arcs, ties
        self._orders = {node: nodes.customer(node) for node in nodes.all_customers}
        orders = list(self._orders.values())
        self._goods = dict(zip(self._orders, goods_handled(orders), strict=True))
        self._times = dict(zip(self._orders, door_times(nodes.day.service, orders), strict=True))
        self.stands_at = list(range(len(nodes.points)))  # the node at whose place the van stops
        self.walks = {
            node: Walk(far[:2], far[2])
            for node in self._orders
            if (far := arcs.on_foot.get(nodes.point_of[node]))
        }
        calls = list(self._calls())
        # Iternio's legs arrive while the search runs, and the sites must not change under it.
        if (
            nodes.day.rules.walk_m
            and not nodes.day.benchmark
            and nodes.day.arcs.source != "iternio"
        ):
            self._park_and_walk([call for call in calls if self._is_in_a_street(call)])
        self.service: dict[int, float] = {}  # seconds
        self.parking: dict[int, float] = {}  # seconds, after a stop at another site
        self._firsts: set[int] = set()
        latest = (state.done[-1] for state in nodes.day.under_way if not state.finished)
        self._just_served = {stop.id for stop in latest if stop.kind == "customer"}
        self._out_of_turn: list[Pair] = []
        for call in calls:
            self._share_time(call)

    def position(self, node: int) -> LatLon:
        point = self._nodes.points[self.stands_at[node]]
        return point.lat, point.lon

    def in_turn(self, arcs: Arcs) -> Arcs:
        """Where time costs nothing, a metre keeps the first order of each visit in front."""
        if self._nodes.day.costs.time.rate or not self._out_of_turn:
            return arcs
        km = arcs.km.copy()
        km[tuple(np.transpose(self._out_of_turn))] += 0.001
        return replace(arcs, km=km)

    def walking_seconds(self, node: int) -> float:
        """The part of a stop's service that is the way to its door and back."""
        return self.walks[node].added if node in self.walks and node in self._firsts else 0.0

    def stop_fields(self, node: int) -> dict[str, Any]:
        """The site's name stays through a re-plan, and tells nothing of a customer."""
        fields: dict[str, Any] = {"site": f"{zlib.crc32(repr(self.position(node)).encode()):08x}"}
        if walk := self.walks.get(node):
            fields |= {"parked_at": walk.parked_at, "walk_m": round(walk.metres, 1)}
        return fields

    def _calls(self) -> Iterator[Call]:
        """The orders at each door, in as few visits as their windows, loads and vans allow."""
        by_place: dict[LatLon, list[int]] = defaultdict(list)
        for node in self._orders:
            by_place[self.position(node)].append(node)
        for there in by_place.values():
            calls: list[Call] = []
            for node in sorted(there, key=self._turn) if there[1:] else there:
                fitting = (c for c in calls[-_OPEN_CALLS:] if self._is_one_door(c[0], node))
                if call := next((c for c in fitting if self._may_share([*c, node])), None):
                    call.append(node)
                else:
                    calls.append([node])
            yield from calls

    def _turn(self, node: int) -> tuple[float, ...]:
        """Sorts first the order that a visit would begin with."""
        order = self._orders[node]
        return (
            {"first": 0, None: 1, "last": 2}[order.position],
            self._ties.rank.get(node, math.inf),
            max((window.end for window in order.windows), default=math.inf),
            order.skip_cost is not None,
            -order.priority,
        )

    def _is_one_door(self, node: int, other: int) -> bool:
        """A search may put two houses, or two flats, at one position. Their numbers differ."""
        point_of = self._nodes.point_of
        if self._arcs.km.item(point_of[node], point_of[other]) > _SAME_PLACE_KM:
            return False
        one, two = (set(re.findall(r"\d+", self._orders[n].address)) for n in (node, other))
        return one <= two or two <= one

    def _may_share(self, nodes: Sequence[int]) -> bool:
        if len(nodes) > _MOST_IN_A_CALL:
            return False
        orders = [self._orders[node] for node in nodes]
        vans = {self._ties.van[node] for node in nodes if node in self._ties.van}
        if len(vans) > 1 or len({order.id for order in orders}) < len(orders):
            return False
        skills = {skill for order in orders for skill in order.skills}
        load: dict[str, float] = defaultdict(float)
        for name, amount in (item for node in nodes for item in self._goods[node].items()):
            load[name] += amount
        return _have_a_common_time(orders) and any(
            skills.issubset(vehicle.skills)
            and all(load[name] <= room for name, room in vehicle.capacity.items())
            and vans.issubset(vehicle.van_ids)
            for vehicle in self._nodes.day.vehicles
        )

    def _share_time(self, call: Call) -> None:
        to_do = [node for node in call if node in self._ties.to_do]
        # A van that stands at the door has spent the time for the stop already.
        begun = [n for n in call if self._orders[n].id in self._just_served and n not in to_do]
        first = max(begun or to_do or call, key=lambda node: self._times[node].shared)
        self._firsts.add(first)
        if self._times[first].shared or first in self.walks:
            self._out_of_turn += [(node, first) for node in call if node != first]
        for node in call:
            shared, own = (minutes * MINUTE for minutes in self._times[node])
            shared += self.walks[node].added if node in self.walks else 0.0
            self.service[node] = own + shared * (node == first)
            self.parking[node] = self._orders[node].parking_min * MINUTE + shared * (node != first)

    def _is_in_a_street(self, call: Call) -> bool:
        node = call[0]
        is_off = node in self.walks or self._nodes.point_of[node] in self._arcs.off_road
        return not (is_off or self._orders[node].from_van)

    def _park_and_walk(self, calls: Sequence[Call]) -> None:
        """Join doors to parking places, those that save the most time first."""
        served: dict[int, list[int]] = {}  # by the call at which the van stands
        on_foot: set[int] = set()
        for _, walk, stand, door in sorted(self._savings(calls), reverse=True):
            if stand in on_foot or door in on_foot or door in served:
                continue
            together = [*served.get(stand, calls[stand]), *calls[door]]
            if self._may_share(together):
                served[stand] = together
                on_foot.add(door)
                for node in calls[door]:
                    self.stands_at[node] = calls[stand][0]
                    self.walks[node] = walk

    def _savings(self, calls: Sequence[Call]) -> Iterator[tuple[float, Walk, int, int]]:
        """The seconds saved and the walk, for each call from which a walk to another pays."""
        places = [self.position(call[0]) for call in calls]
        points = np.array([self._nodes.point_of[call[0]] for call in calls], dtype=np.intp)
        lat, lon = np.array(places).reshape(-1, 2).T
        limit = self._nodes.day.rules.walk_m
        for door, call in enumerate(calls):
            if sum(self._goods[node].get("kg", 0.0) for node in call) > MOST_CARRIED_KG:
                continue
            east = (lon - lon[door]) * math.cos(math.radians(lat[door]))
            apart = np.hypot(lat - lat[door], east) * METRES_PER_DEGREE
            parking = max(self._orders[node].parking_min for node in call) * MINUTE
            shared = max(self._times[node].shared for node in call) * MINUTE
            spared = 0.0 if parking else min(shared, PULLING_IN_SECONDS)
            nearest = np.argsort(apart, kind="stable")
            for stand in nearest[apart[nearest] <= limit][: 2 * _NEIGHBOURS].tolist():
                walk = Walk(places[stand], metres_between(places[stand], places[door]), spared)
                if not 0 < walk.metres <= limit:
                    continue
                others = [n for n in nearest[: _NEIGHBOURS + 2] if n not in (stand, door)]
                around = points[others].tolist() or list(self._nodes.depots)
                saved = parking + self._detour(points[stand], points[door], around)
                if saved > walk.added:
                    yield saved - walk.added, walk, stand, door

    def _detour(self, stand: int, door: int, around: Sequence[int]) -> float:
        """What driving to a door just before or after another adds at the least.

        A mean would be too hopeful, since the search finds the best way past the two.
        """
        seconds = self._arcs.seconds
        with np.errstate(invalid="ignore"):  # where there is no road
            before = seconds[around, door] + seconds[door, stand] - seconds[around, stand]
            after = seconds[stand, door] + seconds[door, around] - seconds[stand, around]
        added = np.concatenate((before, after))
        added = added[np.isfinite(added)]
        return float(added.min()) if len(added) else -math.inf


def _have_a_common_time(orders: Sequence[Customer]) -> bool:
    common = {(-math.inf, math.inf)}
    for windows in {order.windows for order in orders if order.windows}:
        cuts = ((max(a, w.start), min(b, w.end)) for (a, b), w in product(common, windows))
        common = {
            (a, b) for a, b in cuts if a < b or any(w.start == w.end == a == b for w in windows)
        }
    return bool(common)
