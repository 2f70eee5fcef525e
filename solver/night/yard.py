"""A yard's night in numbers: who stands there, what each post can give them, and at what price."""

import datetime
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solver.engine.posts import Outlet, outlet
from solver.model import Charger, Day, Depot, Vehicle
from solver.model.clock import DAY, HOUR
from solver.model.night import home_of, is_parked, posts_of
from solver.model.tariff import ClockChange, Tariff, clock_change, tariff_of
from solver.model.yard import Night, NightCharge

Numbers = NDArray[np.float64]
Span = tuple[float, float]

QUARTER = HOUR / 4
IN_HAND = HOUR / 2  # between the end of a charge and the shift
LEAST_KWH = 0.01
# The three aims lie so far apart that a lesser one decides only between equals.
_WORTH_OF_A_NEEDED_KWH, _WORTH_OF_A_KWH, _DEAREST_KWH = 2000.0, 25.0, 0.4
_FAIRNESS = 12  # how much more a kWh is worth to an empty van than to a full one


@dataclass(frozen=True)
class Van:
    """Amounts are kWh into the battery, on top of what it came home with."""

    id: str
    vehicle: Vehicle
    soc: float  # on parking
    since: float
    until: float
    need: float = 0.0  # what comes before filling anybody

    @property
    def battery(self) -> float:
        return self.vehicle.battery_kwh or 0.0

    @property
    def room(self) -> float:
        return max(self.vehicle.max_soc - self.soc, 0.0) * self.battery

    def lack(self, kwh: ArrayLike) -> Numbers:
        """How bad it is to get only so much. A kWh is worth more the emptier the van still is."""
        given = np.asarray(kwh, dtype=np.float64)
        empty = (1 - self.soc) * self.battery - given
        need = min(self.need, self.room)
        missing = np.maximum(need - given, 0.0)
        unfilled = empty + _FAIRNESS * empty**2 / (2 * self.battery)
        unmet = missing + missing**2 / (2 * max(need, LEAST_KWH))
        return np.asarray(_WORTH_OF_A_KWH * unfilled + _WORTH_OF_A_NEEDED_KWH * unmet)


@dataclass(frozen=True)
class Socket:
    """One van at one kind of post."""

    van: Van
    kind: int  # in `Yard.kinds`
    outlet: Outlet
    spans: tuple[Span, ...]  # when it may charge
    tariff: Tariff

    def kwh(self, seconds: float, share: float = 1.0) -> float:
        return share * self.outlet.gain * seconds / HOUR

    def seconds(self, kwh: float) -> float:
        return HOUR * kwh / self.outlet.gain

    def cost(self, start: float, end: float, share: float = 1.0) -> float:
        return self.tariff.bill(start, end, share * self.outlet.gain / self.outlet.efficiency)


@dataclass(frozen=True)
class Draw:
    socket: Socket
    start: float
    end: float
    share: float = 1.0  # of full power


@dataclass(frozen=True)
class Yard:
    depot: Depot
    vans: tuple[Van, ...]
    kinds: tuple[tuple[Charger, ...], ...]  # posts that are alike
    sockets: tuple[Socket, ...]
    tariff: Tariff

    @property
    def supply(self) -> float:
        return self.depot.grid_kw or math.inf

    def stalls(self, kind: int) -> int:
        return min(sum(post.stalls or len(self.vans) for post in self.kinds[kind]), len(self.vans))

    def most(self, socket: Socket) -> float:
        """The kWh that a van could have there if it had the yard to itself."""
        if self.depot.shares_power:
            seconds = sum(end - start for start, end in socket.spans)
            kwh = socket.kwh(seconds, min(self.supply / socket.outlet.kw, 1.0))
        else:
            kwh = socket.kwh(max(end - next_quarter(start) for start, end in socket.spans))
        return min(max(kwh, 0.0), socket.van.room)

    @cached_property
    def potentials(self) -> dict[str, float]:
        """By van, the most that any post could give it."""
        most = dict.fromkeys((van.id for van in self.vans), 0.0)
        for socket in self.sockets:
            most[socket.van.id] = max(most[socket.van.id], self.most(socket))
        return most

    @cached_property
    def weight_of_money(self) -> float:
        prices = (abs(price) for socket in self.sockets for price in socket.tariff.prices)
        return _DEAREST_KWH / (max(prices, default=0.0) or 1.0)

    def needing(self, needs: Mapping[str, float]) -> "Yard":
        vans = {van.id: replace(van, need=needs.get(van.id, 0.0)) for van in self.vans}
        sockets = tuple(replace(socket, van=vans[socket.van.id]) for socket in self.sockets)
        return replace(self, vans=tuple(vans.values()), sockets=sockets)

    def draws(self, night: Night) -> list[Draw]:
        """This yard's part of a night that was planned for it."""
        kind_of = {post.id: kind for kind, posts in enumerate(self.kinds) for post in posts}
        sockets = {(socket.van.id, socket.kind): socket for socket in self.sockets}
        found = ((sockets.get((row.vehicle, kind_of.get(row.charger, -1))), row) for row in night)
        return [Draw(s, row.start, row.end, row.kw / s.outlet.kw) for s, row in found if s]

    def rows(self, draws: list[Draw]) -> list[NightCharge]:
        """Each van is given a post of its kind, in the order of the day's lists."""
        count = len(self.vans)
        stalls = [
            iter([post.id for post in posts for _ in range(min(post.stalls or count, count))])
            for posts in self.kinds
        ]
        rows = []
        for van in self.vans:
            own = sorted((d for d in draws if d.socket.van.id == van.id), key=lambda d: d.start)
            post = next(stalls[own[0].socket.kind]) if own else ""
            rows += [_row(draw, post) for draw in own]
        return rows


def yards_of(day: Day) -> list[Yard]:
    """Those in which a van is parked."""
    parked = defaultdict[str, dict[str, Vehicle]](dict)
    for van, vehicle in day.vans.items():
        if is_parked(vehicle):
            parked[home_of(day, vehicle).id][van] = vehicle
    return [_yard(day, depot, parked[depot.id]) for depot in day.depots if depot.id in parked]


def next_quarter(time: float) -> float:
    return math.ceil(time / QUARTER - 1e-9) * QUARTER


def _yard(day: Day, depot: Depot, vehicles: dict[str, Vehicle]) -> Yard:
    change = clock_change(depot, day.date)
    vans = tuple(_van(id_, vehicle, change) for id_, vehicle in vehicles.items())
    tariff, alike = tariff_of(depot.tariff, day.costs.energy.rate, change), defaultdict(list)
    for post in posts_of(day, depot):
        apart = {"id", "name", "address", "lat", "lon", "doubt", "stalls", "notes"}
        alike[post.model_dump_json(exclude=apart)].append(post)
    kinds, sockets = tuple(map(tuple, alike.values())), []
    for kind, (post, *_) in enumerate(kinds):
        prices = tariff if post.price_per_kwh is None else tariff_of((), post.price_per_kwh)
        for van in (van for van in vans if van.room > LEAST_KWH):
            found, spans = outlet(van.vehicle, post, van.soc), _open(post, day.date, van, change)
            fits = found and (depot.shares_power or found.kw <= (depot.grid_kw or math.inf) + 1e-6)
            if found and fits and spans:
                sockets.append(Socket(van, kind, found, spans, prices))
    return Yard(depot, vans, kinds, tuple(sockets), tariff)


def _van(id_: str, vehicle: Vehicle, change: ClockChange | None) -> Van:
    assert vehicle.parked
    shift = vehicle.shift.start
    since = shift - ((shift - vehicle.parked.since) % DAY or DAY)
    since, until = _late(since, change), _early(shift, change) - IN_HAND
    return Van(id_, vehicle, vehicle.parked.soc, since, until)


# Times run on evenly from the evening. Where the clocks change, a limit is kept by both clocks.
def _early(clock: float, change: ClockChange | None) -> float:
    return max(clock - max(change.by, 0.0), change.at) if change and clock > change.at else clock


def _late(clock: float, change: ClockChange | None) -> float:
    return clock - min(change.by, 0.0) if change and clock >= change.at else clock


def _open(
    post: Charger, date: datetime.date | None, van: Van, change: ClockChange | None
) -> tuple[Span, ...]:
    """The parts of the van's night in which the post is open."""
    hours: list[Span] = []
    for days in range(math.floor(van.since / DAY) - 1, math.floor(van.until / DAY) + 1):
        on = date and datetime.date.fromordinal(min(max(date.toordinal() + days, 1), 3652059))
        own = [(window.start, window.end) for window in post.on(on).hours] or [(0.0, DAY)]
        hours += [(start + days * DAY, end + days * DAY) for start, end in own]
    joined: list[Span] = []
    for start, end in sorted(hours):
        if joined and start <= joined[-1][1]:
            start, end = joined[-1][0], max(end, joined.pop()[1])
        joined.append((start, end))
    spans = (
        (max(_late(start, change), van.since), min(_early(end, change), van.until))
        for start, end in joined
    )
    return tuple((start, end) for start, end in spans if start < end)


def _row(draw: Draw, post: str) -> NightCharge:
    socket = draw.socket
    return NightCharge(
        vehicle=socket.van.id,
        charger=post,
        start=draw.start,
        end=draw.end,
        kw=round(draw.share * socket.outlet.kw, 9),
        kwh=round(socket.kwh(draw.end - draw.start, draw.share), 9),
        cost=round(socket.cost(draw.start, draw.end, draw.share), 9),
    )
