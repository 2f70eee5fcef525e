"""The night at posts that share power: who gets which stall, and then one linear program."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from solver.night.program import Program
from solver.night.yard import Draw, Socket, Span, Van, Yard

_LEAST_SHARE = 1e-6
_HASTE = 1e-9  # for each kWh and second: at one price, sooner is safer


def shared_night(yard: Yard) -> list[Draw]:
    sockets, program = _plugged_in(yard), Program()
    slots, columns = slots_of(sockets, by_price=True), []
    first = slots[0][0] if slots else 0.0
    for socket in sockets:
        van = socket.van
        for slot in open_slots(socket, slots):
            kwh = socket.kwh(slot[1] - slot[0])
            cost = yard.weight_of_money * socket.cost(*slot) + _HASTE * kwh * (slot[0] - first)
            column = program.column(cost, {van.id: kwh, slot: socket.outlet.kw})
            columns.append((column, socket, slot))
        levels = _levels(van)
        for kwh, worth in zip(np.diff(levels), -np.diff(van.lack(levels)), strict=True):
            program.column(-worth / kwh, {van.id: -1.0}, upper=kwh)
    for slot in slots:
        program.bound(slot, upper=yard.supply)
    shares = program.solve()
    draws: list[Draw] = []
    for column, socket, (start, end) in columns if shares is not None else ():
        assert shares is not None
        if (share := min(float(shares[column]), 1.0)) > _LEAST_SHARE:
            last = draws[-1] if draws else None
            if (
                last
                and (last.socket, last.end) == (socket, start)
                and abs(last.share - share) < 1e-9
            ):
                start = draws.pop().start
            draws.append(Draw(socket, start, end, share))
    return _unthrottled(draws, yard.supply)


def slots_of(sockets: Sequence[Socket], *, by_price: bool) -> list[Span]:
    """The night, cut wherever a van comes or goes, and if asked wherever a price changes."""
    times = {time for socket in sockets for span in socket.spans for time in span}
    if by_price and times:
        first, last = min(times), max(times)
        times.update(*(tariff.steps(first, last) for tariff in {s.tariff for s in sockets}))
    return list(pairwise(sorted(times)))


def open_slots(socket: Socket, slots: Sequence[Span]) -> Iterator[Span]:
    for start, end in slots:
        if any(opens <= start and end <= closes for opens, closes in socket.spans):
            yield start, end


def _plugged_in(yard: Yard) -> list[Socket]:
    """The stalls go where they do most good, each van judged as if it had the supply alone."""
    program = Program()
    for socket in yard.sockets:
        van, kwh = socket.van, yard.most(socket)
        cost = float(van.lack(kwh) - van.lack(0)) + yard.weight_of_money * _cheapest(socket, kwh)
        # Between equals, a strong post goes to the van that has much to take in.
        haste = 1e-7 * socket.seconds(kwh)
        program.column(cost + haste, {van.id: 1.0, socket.kind: 1.0}, whole=True)
        program.bound(van.id, upper=1)
        program.bound(socket.kind, upper=yard.stalls(socket.kind))
    chosen = program.solve()
    return [] if chosen is None else [yard.sockets[i] for i in np.flatnonzero(chosen > 0.5)]


def _cheapest(socket: Socket, kwh: float) -> float:
    slots = open_slots(socket, slots_of([socket], by_price=True))
    seconds, cost = socket.seconds(kwh), 0.0
    for start, end in sorted(slots, key=lambda slot: socket.tariff.mean(*slot)):
        cost += socket.cost(start, min(end, start + seconds))
        seconds = max(seconds - (end - start), 0.0)
    return cost


def _levels(van: Van) -> list[float]:
    """The amounts that bring a van to each whole percent, to what it needs, and to full."""
    whole = ((percent / 100 - van.soc) * van.battery for percent in range(101))
    levels = [0.0]
    for level in sorted({van.need, *whole}):
        if levels[-1] + 1e-5 < level < van.room - 1e-5:
            levels.append(level)
    return [*levels, van.room]


def _unthrottled(draws: list[Draw], supply: float) -> list[Draw]:
    """Where the supply allows, a trickle becomes a short charge at full power."""
    for index, draw in enumerate(draws):
        socket, seconds = draw.socket, draw.share * (draw.end - draw.start)
        others = [d for d in draws if d is not draw and d.start < draw.end and d.end > draw.start]
        moments = [draw.start, *(d.start for d in others if d.start > draw.start)]
        peak = max(
            sum(d.share * d.socket.outlet.kw for d in others if d.start <= moment < d.end)
            for moment in moments
        )
        one_price = not socket.tariff.steps(draw.start, draw.end)
        if draw.share < 1 and one_price and seconds > 60 and peak + socket.outlet.kw <= supply:
            draws[index] = Draw(socket, draw.start, draw.start + seconds)
    return draws
