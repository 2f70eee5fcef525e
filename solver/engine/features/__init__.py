"""The costs and rules of a route, one module each. A day pays only for those that it uses.

A module has `is_used(day)` and `evaluate(run)`. It may also have `obstacles(day)`, which explain
an unserved stop; `is_too_late(order, start, loaded)`, for the simulation; and
`kernel_fields(order)`, which the kernel's node is given.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from types import ModuleType
from typing import Any, NamedTuple

from solver.engine.fleet import VehicleType
from solver.model import Day, Stop, Violation
from solver.model.costs import MEASURES
from solver.model.words import Message, message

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
    def comes_home(self) -> bool:
        """Not so for a van that was taken out on the road."""
        return self.fleet.vehicle.returns and self.last > 0 and self.stops[-1].kind == "depot"

    @property
    def end(self) -> float:
        if self.comes_home:
            return self.stops[-1].arrival
        free = self.fleet.earliest_departure if self.nodes else 0.0
        return max(free, *(stop.departure for stop in self.stops))

    def where_lowest(self, index: int) -> Message:
        stop = self.stops[index]
        if stop.soc_lowest is None:
            return message("at", "at {name}", name=stop.label)
        return message("on the way", "on the way to {name}", name=stop.label)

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
_PRICED = ("driving", "shift", "battery", "charging", "windows", "load")  # in the order of a bill


def violation(kind: str, stop: int, said: Message, *, hard: bool = True) -> Violation:
    return Violation(kind=kind, stop=stop, hard=hard, **dict(said))


def hooks(day: Day, name: str) -> list[Callable[..., Any]]:
    """The functions of that name in the modules that the day uses."""
    return [getattr(m, name) for m in _modules() if hasattr(m, name) and m.is_used(day)]


@cache
def _modules() -> list[ModuleType]:
    names = dict.fromkeys([*_PRICED, *sorted(module.name for module in iter_modules(__path__))])
    return [import_module(f"{__name__}.{name}") for name in names]
