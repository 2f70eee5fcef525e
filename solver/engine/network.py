"""The legs, windows, cargo and locks that join a day's nodes."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Literal

import numpy as np

from solver.engine.cargo import Cargo
from solver.engine.jobs import Job, by_name, jobs_of
from solver.engine.legs import Legs
from solver.engine.nodes import Nodes
from solver.engine.parts import arcs_by_node
from solver.engine.sites import Sites, Ties
from solver.engine.spans import ALWAYS, Span, ending_in_time, not_before, spans_of
from solver.model import Arcs, Day, InputError, Lock
from solver.model.clock import DAY, MINUTE
from solver.model.words import tr

AT_THE_DEPOT_KM = 0.15  # a charger this near can be used while loading
AT_THE_DOOR_KM = 0.05  # and this near, while the driver works at a customer's
MOST_DAYS = 14  # windows and traffic repeat for no longer


class Network(Nodes):
    def __init__(self, day: Day, arcs: Arcs) -> None:
        if not day.depots or not day.vehicles:
            raise InputError(tr("a day needs at least one depot and one van"))
        super().__init__(day)
        day = self.day
        if arcs.km.shape != (len(day.points),) * 2:
            raise InputError(tr("the arcs were made for a day with other places"))
        self.arcs = arcs
        self._read_orders()
        self._read_locks()
        ties = Ties(frozenset(self.customers), self.locked_to, self.rank)
        self.sites = Sites(self, arcs, ties)
        self.point_of = [self.point_of[node] for node in self.sites.stands_at]
        self.node_arcs = self.sites.in_turn(arcs_by_node(arcs, self.point_of))
        sites: dict[tuple[float, float], int] = {}
        self.site = [sites.setdefault(self.sites.position(n), n) for n in range(len(self.points))]
        last_end = max(vehicle.shift.end for vehicle in day.vehicles)
        days = min(max(math.ceil(last_end / DAY), 1), MOST_DAYS)
        self.legs = Legs(day, self.node_arcs, days, self._nodes_at)
        self.spans = [self._spans(node, days) for node in range(len(self.points))]
        self._wait_for_goods()

    def price_per_kwh(self, charger: int) -> float:
        price = self.charger(charger).price_per_kwh
        return self.day.costs.public_kwh if price is None else price

    def parking_seconds(self, previous: int, node: int) -> float:
        if node not in self.all_customers or self.site[previous] == self.site[node]:
            return 0.0
        return self.sites.parking[node]

    def service_seconds(self, node: int) -> float:
        """From the start of a stop to its end, with any walk to the door and back."""
        return self.sites.service[node]

    def job(self, node: int) -> Job:
        """The stops that one van serves with this one, all or none."""
        return self._jobs.get(node, (node,))

    def position(self, node: int) -> Literal["first", "last"] | None:
        """Goods that should have been first, but are still on board, are delivered anyway."""
        position = self.customer(node).position
        has_begun = self.cargo.on_board.get(node) in self.done_by.values()
        return None if position == "first" and has_begun else position

    def skip_cost(self, node: int) -> float | None:
        """What leaving a stop out costs; None if it must be served. A pair is optional as one."""
        own, pickup_of = self.customer(node).skip_cost, self.cargo.pickup_of
        if own is not None or node not in self._jobs:
            return own
        others = [n for n in self.job(node) if node == pickup_of.get(n) or n == pickup_of.get(node)]
        costs = [self.customer(other).skip_cost for other in others]
        return 0.0 if costs and None not in costs else None

    @cached_property
    def chargers_at(self) -> dict[int, list[int]]:
        """By depot or customer, the chargers to use during the work there."""
        km, chargers = self.legs.km, np.array(self.chargers, dtype=np.intp)
        limits = dict.fromkeys(self.depots, AT_THE_DEPOT_KM)
        if self.chargers and not self.day.benchmark:  # whose rules know of no such charging
            limits |= {n: AT_THE_DOOR_KM for n in self.customers if self.service_seconds(n)}
        near = {node: chargers[km[node, chargers] <= limit] for node, limit in limits.items()}
        return {node: found.tolist() for node, found in near.items() if len(found)}

    def _read_orders(self) -> None:
        """What is done, what is on board since when, and what waits where."""
        pickup_of = {
            node: self.parts[pickup][self.parts[self.place(node).id].index(node)]
            for node in self.all_customers
            if (pickup := self.customer(node).pickup)
        }
        self.done_by: dict[int, str] = {}
        left: dict[int, float] = {}
        for state in self.day.under_way:
            for stop in (stop for stop in state.done if stop.kind == "customer"):
                # A pickup is whole again once its split delivery is cancelled.
                node = self.find("customer", stop.id)
                if node is not None and self.part(node).number:
                    node = self.find_stop(stop)
                if node is not None:
                    self.done_by[node], left[node] = state.vehicle, stop.departure
        self.customers = tuple(node for node in self.all_customers if node not in self.done_by)
        on_board: dict[int, str] = {}
        self.loaded_at: dict[int, float] = {}
        for state in self.day.under_way:
            loaded = max((s.departure for s in state.done if s.kind == "depot"), default=state.time)
            for id_ in state.on_board:
                free = [n for n in self.parts[id_] if n not in self.done_by and n not in on_board]
                named = [
                    n for n in free if self.part(n).number in state.parts_on_board.get(id_, ())
                ]
                for node in named or free[:1]:
                    on_board[node], self.loaded_at[node] = state.vehicle, loaded
        for node, fetched in pickup_of.items():
            if fetched in self.done_by and node not in self.done_by:
                on_board.setdefault(node, self.done_by[fetched])
                self.loaded_at[node] = left[fetched]
        to_do = {node: self.customer(node) for node in self.customers}
        self.cargo = Cargo(self.day, len(self.points), to_do, pickup_of, on_board)
        self.waits_at = {
            node: self.node("depot", customer.depot)
            for node, customer in to_do.items()
            if customer.depot and node in self.cargo.needs_depot
        }

    def _wait_for_goods(self) -> None:
        """Goods set off once they are ready, and no sooner than their longest ride allows."""
        self.ready: dict[int, float] = {}  # by delivery: when it can leave the depot
        for node in (node for node in self.customers if node not in self.cargo.on_board):
            customer, pickup = self.customer(node), self.cargo.pickup_of.get(node)
            ready, ride = self._on_the_day(customer.ready or 0.0), customer.max_ride_min
            sets_off = 0.0 if ride is None else self.spans[node][0].open - ride * MINUTE
            if node in self.cargo.needs_depot:
                if max(ready, sets_off) > 0:
                    self.ready[node] = max(ready, sets_off)
            elif pickup is not None and (ready or sets_off > 0):
                spans, service = self.spans[pickup], self.service_seconds(pickup)
                opens = max(ready, min(sets_off - service, spans[-1].close))
                self.spans[pickup] = not_before(spans, opens)
            elif ready:  # goods that are fetched are ready at their own place
                self.spans[node] = not_before(self.spans[node], ready)

    def _on_the_day(self, time: float) -> float:
        """On a night shift, 01:00 is after midnight and not the morning before."""
        shifts = (vehicle.shift for vehicle in self.day.vehicles)
        at_night = time and all(time < s.start and time + DAY <= s.end for s in shifts)
        return time + DAY if at_night else time

    def _nodes_at(self, id_: str) -> list[int]:
        named = next(nodes[id_] for nodes in self._nodes.values() if id_ in nodes)
        return [node for node, site in enumerate(self.site) if site == self.site[named]]

    def _spans(self, node: int, days: int) -> tuple[Span, ...]:
        if node in self.all_customers:
            customer = self.customer(node)
            spans = spans_of(customer.windows, 1 if self.day.benchmark else days)
            if self.day.rules.finish_in_window:
                return ending_in_time(spans, self.service_seconds(node))
            if walk := self.sites.walks.get(node):  # the driver must be at the door in time
                return tuple(Span(s.open, max(s.open, s.close - walk.seconds)) for s in spans)
            return spans
        if node not in self.chargers:
            return ALWAYS
        hours = self.charger(node).hours
        if self.day.benchmark:
            return spans_of(hours, 1)
        # Opening hours that began yesterday evening still hold this morning.
        return tuple(Span(s.open - DAY, s.close - DAY) for s in spans_of(hours, days + 2))

    def _nodes_of(self, lock: Lock) -> Iterator[int]:
        numbers = {id_: iter(parts) for id_, parts in lock.parts.items()}
        for id_ in lock.stops:
            if id_ not in numbers:
                yield from self.parts[id_]
            elif (node := self.find_part(id_, next(numbers[id_], 0))) is not None:
                yield node

    def _read_locks(self) -> None:
        self.locked_to = dict(self.cargo.on_board)
        self.rank: dict[int, int] = {}  # ranks rise along a route
        self.closed_vans = {lock.vehicle for lock in self.day.locks if lock.closed}
        for lock in self.day.locks:
            for node in self._nodes_of(lock):
                self.locked_to.setdefault(node, lock.vehicle)
                if lock.ordered:
                    self.rank[node] = len(self.rank)
        # Once a van has begun on orders that go together, the rest are locked to it.
        begun, together = self.cargo.on_board | self.done_by, []
        for nodes in by_name({node: self.customer(node).together for node in self.all_customers}):
            if van := next(filter(None, map(begun.get, nodes)), None):
                self.locked_to |= {node: van for node in nodes if node not in begun}
            else:
                together.append(nodes)
        self._jobs = jobs_of(self.cargo.pickup_of, together)
