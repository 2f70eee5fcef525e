"""What each stop does to a van's load."""

from collections.abc import Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from solver.model import Customer, Day
from solver.model.goods import comes_from_depot, pickups_among

Amounts = NDArray[np.float64]  # one entry per dimension


class Cargo:
    """Rows are nodes and columns are dimensions."""

    def __init__(
        self,
        day: Day,
        size: int,
        to_do: Mapping[int, Customer],
        pickup_of: Mapping[int, int],
        on_board: Mapping[int, str],
    ) -> None:
        named = {name for c in day.customers for name in (*c.demand, *c.collect)}
        self.dimensions = tuple(sorted(named.union(*(s.other_load for s in day.under_way))))
        shape = (size, len(self.dimensions))
        self.from_depot = np.zeros(shape)  # loaded where the trip starts, dropped here
        self.to_depot = np.zeros(shape)  # taken on here, dropped where the trip ends
        self.carried = np.zeros(shape)  # taken on (+) or dropped (-) here, whatever the depots
        self.on_board_load = np.zeros(shape)  # already in a van, and dropped here
        self.pickup_of: dict[int, int] = {}  # delivery -> pickup, where both are still to do
        self.on_board = dict(on_board)  # delivery -> the van that has it
        self.needs_depot: set[int] = set()  # deliveries that wait at a depot
        self.linehauls: set[int] = set()  # deliveries of goods from a depot, on board or not
        pickups = pickups_among(day.customers)
        for node, customer in to_do.items():
            demand = self.amounts(customer.demand)
            self.to_depot[node] = self.amounts(customer.collect)
            if demand.any() and not customer.pickup:
                self.linehauls.add(node)
            if node in self.on_board:
                self.carried[node] -= demand
                self.on_board_load[node] = demand
            elif customer.pickup:
                self.pickup_of[node] = pickup_of[node]
                self.carried[node] -= demand
                self.carried[self.pickup_of[node]] += demand
            else:
                self.from_depot[node] = demand
                if comes_from_depot(customer, pickups, day):
                    self.needs_depot.add(node)
        # Of several deliveries, the last. `Network.job` has them all.
        self.delivery_of = {pickup: delivery for delivery, pickup in self.pickup_of.items()}

    def partner(self, node: int) -> int | None:
        return self.pickup_of.get(node, self.delivery_of.get(node))

    def amounts(self, load: Mapping[str, float], missing: float = 0.0) -> Amounts:
        return np.array([load.get(name, missing) for name in self.dimensions], dtype=np.float64)

    def kilograms(self, load: Amounts) -> float:
        return round(load.item(self.dimensions.index("kg")), 9) if "kg" in self.dimensions else 0.0

    def loads(
        self, nodes: Sequence[int], depots: Sequence[bool], carried: Amounts, collected: Amounts
    ) -> Amounts:
        """The load on leaving each node of a route. `depots` marks where trips start and end."""
        loads = np.cumsum(self.carried[nodes], axis=0) + carried
        starts = [0, *(index for index in range(1, len(nodes)) if depots[index])]
        for start, end in zip(starts, [*starts[1:], len(nodes)], strict=True):
            trip = nodes[start:end]
            dropped = np.cumsum(self.from_depot[trip], axis=0)
            loads[start:end] += dropped[-1] - dropped + np.cumsum(self.to_depot[trip], axis=0)
            if start == 0:
                loads[start:end] += collected
        return loads
