"""A night for given needs, and the night that nobody plans."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from solver.model.yard import Night
from solver.night.sharing import shared_night
from solver.night.timers import timed_night
from solver.night.yard import Draw, Socket, Yard


def plan_night(
    yards: Iterable[Yard],
    needs: Mapping[str, float] | None = None,
    known: Night = (),
    *,
    quick: bool = False,
) -> Night:
    """First the kWh that vans need, then all as full as may be, and then the lowest bill.

    A quick night keeps every limit too, but timers are placed with less care. With `known`, they
    are placed no worse than there.
    """
    rows = []
    for yard in (yard.needing(needs or {}) for yard in yards):
        if yard.depot.shares_power:
            rows += yard.rows(shared_night(yard))
        else:
            rows += yard.rows(timed_night(yard, yard.draws(known), quick=quick))
    return tuple(rows)


def equal_shares(yards: Iterable[Yard], total: float) -> dict[str, float]:
    """The same kWh for each van. What one cannot take goes to the others."""
    most = {van: kwh for yard in yards for van, kwh in yard.potentials.items()}
    shares: dict[str, float] = {}
    for van in sorted(most, key=most.__getitem__):
        shares[van] = min(most[van], (total - sum(shares.values())) / (len(most) - len(shares)))
    return shares


def gains(night: Night) -> dict[str, float]:
    """The kWh that each van is given."""
    given: dict[str, float] = {}
    for row in night:
        given[row.vehicle] = given.get(row.vehicle, 0.0) + row.kwh
    return given


def on_arrival(yards: Iterable[Yard], amounts: Mapping[str, float] | None = None) -> Night:
    """First come, first served: each takes the strongest free post, and what supply is left.

    It charges until it is full or has its amount. At ordinary posts it waits until it can have its
    full power.
    """
    rows = []
    for yard in yards:
        draws, taken = list[Draw](), Counter[int]()
        for van in sorted(yard.vans, key=lambda van: van.since):
            kwh = van.room if amounts is None else amounts.get(van.id, 0.0)
            own = (s for s in yard.sockets if s.van.id == van.id)
            free = [socket for socket in own if taken[socket.kind] < yard.stalls(socket.kind)]
            if free and kwh:
                socket = max(free, key=lambda socket: socket.outlet.gain)
                taken[socket.kind] += 1
                draws += _at_once(yard, socket, kwh, draws)
        rows += yard.rows(draws)
    return tuple(rows)


def _at_once(yard: Yard, socket: Socket, kwh: float, others: Sequence[Draw]) -> list[Draw]:
    draws, changes = [], sorted({time for draw in others for time in (draw.start, draw.end)})
    for start, closes in socket.spans:
        for end in (*(time for time in changes if start < time < closes), closes):
            drawn = sum(d.share * d.socket.outlet.kw for d in others if d.start <= start < d.end)
            share = min((yard.supply - drawn) / socket.outlet.kw, 1.0)
            if kwh > 1e-6 and share > (1e-6 if yard.depot.shares_power else 1 - 1e-6):
                draws.append(
                    Draw(socket, start, min(end, start + socket.seconds(kwh) / share), share)
                )
                kwh -= socket.kwh(draws[-1].end - start, share)
            start = end
    return draws
