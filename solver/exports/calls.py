"""A stop of a route as its driver is told it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise

from solver.model import Customer, Route, Stop
from solver.model.clock import format_clock
from solver.model.directions import LatLon, Leg

ROUNDING = 1e-6


@dataclass(frozen=True)
class Call:
    """One stop of a route, in words."""

    stop: Stop
    order: Customer | None
    name: str
    address: str
    number: int | None  # customers are counted from 1, alike on map, sheet and list
    leg: Leg  # the way here
    km: float  # since the call before; a route's calls add up to its total
    driven_to: bool  # it has a place to navigate to
    done: bool  # it lies behind a van that is under way
    goods: dict[str, float]  # what is handed over here
    from_depot: bool  # the delivery is loaded where its trip starts
    part: str  # says so if this is a part of a split order
    charging: str
    work: tuple[str, ...]
    window: str
    remarks: tuple[str, ...]  # waiting, and the place's own notes
    faults: tuple[str, ...]  # limits that are passed here
    forbidden: bool  # one of them is hard
    source: str  # where the leg's figures came from
    collects: bool = False  # goods come on board here
    cash: float = 0.0
    joined: tuple["Call", ...] = ()  # the calls that this one stands for, if there are several

    @property
    def order_numbers(self) -> list[str]:
        calls = self.joined or (self,)
        return [call.stop.id for call in calls if call.order and not call.order.from_van]

    @property
    def numbers(self) -> str:
        last = self.joined[-1].number if self.joined else self.number
        return "–".join(map(str, dict.fromkeys(filter(None, (self.number, last)))))

    @property
    def parking(self) -> LatLon:
        """Where the van is driven to."""
        return self.stop.parked_at or self.position

    @property
    def position(self) -> LatLon:
        return self.stop.lat, self.stop.lon

    @property
    def title(self) -> str:
        return f"{self.numbers}. {self.name}" if self.number else self.name

    @property
    def phone(self) -> str:
        orders = (call.order for call in self.joined or (self,))
        return ", ".join(dict.fromkeys(order.phone for order in orders if order and order.phone))

    @property
    def tasks(self) -> tuple[str, ...]:
        return tuple(filter(None, (*self.work, self.window, *self.remarks)))

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(filter(None, (*self.faults, self.charging, *self.tasks)))

    @property
    def load_notes(self) -> str:
        """What the one who loads the van should know, such as the items of an order."""
        return " · ".join(filter(None, (self.part, self.remarks[-1])))

    @property
    def times(self) -> str:
        ends = format_clock(self.stop.arrival), format_clock(self.stop.departure)
        return "–".join(dict.fromkeys(ends))

    @property
    def battery(self) -> str:
        stop = self.stop
        if stop.soc_arrival is None or stop.on_leg:
            return ""
        return f"{percent(stop.soc_arrival)}%" + (f" » {self.level}%" if self.charging else "")

    @property
    def level(self) -> int:
        """Percent on leaving. A target rounds up: stopping short would eat into the reserve."""
        share = self.stop.soc_departure or 0.0
        return target_percent(share) if self.charging else percent(share)


def percent(share: float) -> int:
    """A charge in whole percent. One below zero never rounds to a harmless 0."""
    return math.floor(share * 100) if share < -ROUNDING else round(share * 100)


def target_percent(share: float) -> int:
    return math.ceil(share * 100 - 1e-4)


def rounded_parts(parts: Iterable[float], decimals: int) -> list[float]:
    """Round so that the parts still add up to their rounded total."""
    totals = (round(total, decimals) for total in accumulate(parts, initial=0.0))
    return [round(after - before, decimals) for before, after in pairwise(totals)]


def line_of(calls: list[Call]) -> list[LatLon]:
    """A whole route as one line."""
    line = [calls[0].position]
    for call in calls:
        line += call.leg.line[1:]
    return line


def host_of(route: Route, index: int) -> Stop:
    """The stop itself, or for a break the stop at or on the way to which it is taken."""
    stops = route.stops
    if stops[index].kind != "break":
        return stops[index]
    ahead, behind = stops[index:], stops[index::-1]
    nearest = (
        (*ahead, *behind) if stops[index].on_arrival or stops[index].on_leg else (*behind, *ahead)
    )
    return next((stop for stop in nearest if stop.kind != "break"), stops[index])
