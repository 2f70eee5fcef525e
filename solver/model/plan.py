"""A plan as the engine has scheduled and priced it. Times are seconds from midnight."""

from typing import Literal

from solver.model.arcs import ArcOrigin
from solver.model.base import Value
from solver.model.words import Message
from solver.model.yard import Night

StopKind = Literal["depot", "customer", "charger", "break"]
Reason = Literal["load", "window", "range", "skill", "shift", "unreachable", "fleet", "cost"]
# The costs that nobody pays. "refill" is the depot energy of a van whose night is on the bill.
STEERING = frozenset(
    {"balance", "time_margin", "battery_margin", "unfamiliar", "zones", "evenness", "refill"}
)


class Stop(Value):
    """One line of a route. A break shares the place of the stop before or after it."""

    id: str
    kind: StopKind
    name: str = ""
    lat: float = 0.0
    lon: float = 0.0
    arrival: float
    start: float
    departure: float
    soc_arrival: float | None = None  # None for a van without a battery
    soc_departure: float | None = None
    soc_lowest: float | None = None  # on a pass of the leg, if that is lower than on arrival
    charged: float = 0.0  # kWh
    charge_seconds: float = 0.0  # plugging in included
    charger: str | None = None  # the id of the charger used, also while loading or working
    charge_start: float | None = None  # where that is not `start`
    km: float = 0.0  # this and the next three describe the leg that ends here
    drive_seconds: float = 0.0
    kwh: float = 0.0
    source: ArcOrigin | None = None  # None where no leg ends here
    load: dict[str, float] = {}  # on board when leaving
    wait: float = 0.0  # idle seconds before the start
    late: float = 0.0  # seconds after the window closed
    slack: float | None = None  # seconds from the start until the window closes
    on_arrival: bool = False  # of a break: taken at the next stop's place, before its service
    on_leg: bool = False  # of a break: taken in the course of the drive to the next stop
    part: int = 0  # of an order that is split, from 1
    share: float = 1.0  # of that order's amounts
    site: str | None = None  # equal for the orders that are served from one parking place
    parked_at: tuple[float, float] | None = None  # where the van stands, if the driver walks here
    walk_m: float = 0.0  # from the van to the door

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def plugged_in(self) -> float:
        """When the charge here starts."""
        return self.start if self.charge_start is None else self.charge_start

    @property
    def lowest_soc(self) -> float | None:
        """The lowest charge on the leg that ends here."""
        if self.soc_lowest is None or self.soc_arrival is None:
            return self.soc_arrival
        return min(self.soc_lowest, self.soc_arrival)


class Violation(Message):
    """A limit that a route passes. A soft one is paid for; a hard one makes it infeasible."""

    kind: str  # battery, flat, lateness, overtime, load, break, skill, charger, order, ...
    stop: int  # index in `Route.stops`
    hard: bool


class Route(Value):
    vehicle: str
    stops: tuple[Stop, ...]
    km: float = 0.0
    costs: dict[str, float] = {}  # by attribute
    violations: tuple[Violation, ...] = ()

    @property
    def cost(self) -> float:
        return sum(self.costs.values())

    @property
    def money(self) -> float:
        return self.cost - steering_in(self.costs)

    @property
    def feasible(self) -> bool:
        return not any(violation.hard for violation in self.violations)

    @property
    def end(self) -> float:
        """When the van is home, or done at its last stop if it does not return."""
        last = self.stops[-1]
        return last.arrival if last.kind == "depot" else last.departure

    @property
    def duration(self) -> float:
        return self.end - self.stops[0].departure

    @property
    def customers(self) -> tuple[str, ...]:
        return tuple(stop.id for stop in self.stops if stop.kind == "customer")


class Unassigned(Message):
    id: str
    reason: Reason


class Plan(Value):
    cost: float
    feasible: bool  # no route breaks a hard limit; stops may still be unassigned
    routes: tuple[Route, ...]
    unassigned: tuple[Unassigned, ...] = ()
    costs: dict[str, float] = {}  # by attribute, with "skipped" for optional stops left out
    night: Night = ()  # what parked vans are given; its bill is "night" in `costs`

    @property
    def money(self) -> float:
        """What is really paid: the cost without what only steers the search."""
        return self.cost - steering_in(self.costs)

    @property
    def km(self) -> float:
        return sum(route.km for route in self.routes)


def steering_in(costs: dict[str, float]) -> float:
    return sum(amount for attribute, amount in costs.items() if attribute in STEERING)
