"""The costs and rules of a route, one module each. A day loads only those that it uses."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from typing import NamedTuple

from solver.engine.fleet import VehicleType
from solver.model import Day, Stop, Violation
from solver.model.costs import MEASURES

TOLERANCE = 1e-6  # in an attribute's own unit


class Cost(NamedTuple):
    attribute: str
    amount: float


@dataclass(frozen=True)
class Run:
    """A scheduled route, as features see it."""

    fleet: VehicleType
    stops: Sequence[Stop]
    nodes: Sequence[int]  # of its visits, from where the van now is
    first_open: int  # stops before this index are done, and can no longer break a hard limit

    @property
    def last(self) -> int:
        return len(self.stops) - 1

    @property
    def end(self) -> float:
        if self.fleet.vehicle.returns:
            return self.stops[-1].arrival
        free = self.fleet.earliest_departure if self.nodes else 0.0
        return max(free, *(stop.departure for stop in self.stops))

    def where_lowest(self, index: int) -> str:
        stop = self.stops[index]
        return f"{'at' if stop.soc_lowest is None else 'on the way to'} {stop.name or stop.id}"

    def open_stops(self, kind: str) -> Iterator[tuple[int, Stop]]:
        for index in range(self.first_open, len(self.stops)):
            if self.stops[index].kind == kind:
                yield index, self.stops[index]

    def price(self, attribute: str, amount: float) -> Cost:
        function = getattr(self.fleet.costs, attribute)
        return Cost(attribute, function.price(amount, MEASURES[attribute]))

    def is_too_much(self, attribute: str, amount: float, stop: int) -> bool:
        ceiling: float = getattr(self.fleet.costs, attribute).ceiling
        return stop >= self.first_open and amount > ceiling + TOLERANCE


Findings = Iterator[Cost | Violation]
Feature = Callable[[Run], Findings]

IS_USED: dict[str, Callable[[Day], object]] = {
    "driving": lambda day: True,
    "shift": lambda day: True,
    "battery": lambda day: any(vehicle.electric for vehicle in day.vehicles),
    "charging": lambda day: day.chargers,
    "windows": lambda day: day.under_way or any(customer.windows for customer in day.customers),
    "load": lambda day: any(vehicle.capacity for vehicle in day.vehicles),
    "breaks": lambda day: any(vehicle.breaks for vehicle in day.vehicles),
    "assignment": lambda day: day.locks or day.under_way or any(c.skills for c in day.customers),
    "order": lambda day: (
        day.locks or day.rules.backhauls_last or any(c.pickup or c.together for c in day.customers)
    ),
    "confidence": lambda day: day.rules.confidence,
    "depots": lambda day: (
        day.under_way or any(c.depot for c in day.customers) or not all(d.loads for d in day.depots)
    ),
    "position": lambda day: any(customer.position for customer in day.customers),
    "max_stops": lambda day: any(vehicle.max_stops for vehicle in day.vehicles),
    "rides": lambda day: any(customer.max_ride_min is not None for customer in day.customers),
}


def features_of(day: Day) -> list[Feature]:
    used = (name for name, is_used in IS_USED.items() if is_used(day))
    return [import_module(f"{__name__}.{name}").evaluate for name in used]
