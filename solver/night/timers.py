"""The night at ordinary posts: for each van one unbroken charge at full power, from a quarter hour.

Every such charge is a column of a packing problem. Diving through its linear relaxation gives a
night at once, and a short branch and bound over the promising columns improves on it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import highspy
import numpy as np
from numpy.typing import NDArray

from solver.night.program import new_highs, solution_of
from solver.night.yard import LEAST_KWH, QUARTER, Draw, Numbers, Socket, Yard, next_quarter

Indices = NDArray[np.intp]

_NEAR_ENOUGH = 0.003  # of the bill
_SMALL_FLEET, _NEAR_ENOUGH_FOR_MORE = 20, 0.008  # a larger one is slow to branch on
# Beyond so many columns, a charge that is cut short has fewer lengths to choose from.
_MOST_COLUMNS, _MOST_QUICK_COLUMNS = 8000, 1500
_MOST_BRANCHED_COLUMNS = 600
_GROUP, _GROUPS, _QUICK_GROUPS = 5, 100, 10  # the vans that are placed anew together, and how often


def timed_night(yard: Yard, known: Sequence[Draw] = (), *, quick: bool = False) -> list[Draw]:
    """`known` is a night to improve on."""
    if max(yard.potentials.values()) <= LEAST_KWH:
        return []
    full = _Packing(yard, [d for s in yard.sockets for d in _charges(s, yard.potentials[s.van.id])])
    if (chosen := full.any() if quick else full.cheapest()) is not None:
        return full.draws(chosen)
    needed = [d for s in yard.sockets for d in _charges(s, min(s.van.need, s.van.room))]
    cut = _of_any_length(yard, _MOST_QUICK_COLUMNS if quick else _MOST_COLUMNS)
    scarce = _Packing(yard, [*known, *needed, *cut], may_idle=True)
    draws = scarce.draws(scarce.fullest(_QUICK_GROUPS if quick else _GROUPS, len(known)))
    if quick or not draws:
        return draws
    # Filling outweighs the bill so far that the bill is best settled on its own.
    moved = [d for each in draws for d in _charges(each.socket, _kwh(each))]
    again = _Packing(yard, [*draws, *moved])
    return again.draws(again.regrouped(np.arange(len(draws)), _GROUPS // 4))


def usable_supply(yard: Yard) -> float:
    """The most that whole charges can draw together."""
    sums = {0.0}
    for van in yard.vans if math.isfinite(yard.supply) else ():
        own = {round(s.outlet.kw, 2) for s in yard.sockets if s.van.id == van.id}
        sums |= {round(a + kw, 2) for a in sums for kw in own if a + kw <= yard.supply + 0.1}
    return min(max(sums) + 0.005 * len(yard.vans), yard.supply) if len(sums) > 1 else yard.supply


def _kwh(draw: Draw) -> float:
    return draw.socket.kwh(draw.end - draw.start)


def _starts(socket: Socket) -> Iterator[tuple[float, float]]:
    """Each quarter hour at which a charge may start, and when it must then end."""
    for opens, closes in socket.spans:
        first = next_quarter(opens)
        for step in range(math.ceil((closes - first) / QUARTER)):
            yield first + step * QUARTER, closes


def _charges(socket: Socket, kwh: float) -> list[Draw]:
    seconds = socket.seconds(kwh)
    starts = _starts(socket) if kwh > LEAST_KWH else ()
    return [
        Draw(socket, s, min(s + seconds, end)) for s, end in starts if s + seconds <= end + 1e-6
    ]


def _of_any_length(yard: Yard, most: int) -> Iterator[Draw]:
    longest = [
        Draw(socket, start, min(start + socket.seconds(socket.van.room), closes))
        for socket in yard.sockets
        for start, closes in _starts(socket)
    ]
    step = math.ceil(sum(d.end - d.start for d in longest) / QUARTER / most) or 1
    for number, draw in enumerate(longest):
        yield draw
        # Staggered, so that every length is still to be had at some start.
        for quarters in range(
            1 + number % step, math.ceil((draw.end - draw.start) / QUARTER), step
        ):
            yield Draw(draw.socket, draw.start, draw.start + quarters * QUARTER)


@dataclass
class _Relaxed:
    highs: highspy.Highs
    values: Numbers
    bound: float
    reduced_costs: Numbers


class _Packing:
    """One column for each van. Rows are the vans, the kinds of post, and the quarter hours."""

    def __init__(self, yard: Yard, draws: list[Draw], *, may_idle: bool = False) -> None:
        self._draws, self._may_idle = draws, may_idle
        charging = set(_ids(draws))
        vans = [van for van in yard.vans if van.id in charging]
        self._count, number = len(vans), {van.id: n for n, van in enumerate(vans)}
        idle = list(range(len(vans))) if may_idle else []
        self._van = np.array([*(number[id_] for id_ in _ids(draws)), *idle], dtype=np.intp)
        self._all = np.arange(len(self._van))
        none = [0.0] * len(idle)
        kwh = np.array([*map(_kwh, draws), *none])
        self._costs = yard.weight_of_money * np.array(
            [*(d.socket.cost(d.start, d.end) for d in draws), *none]
        )
        for n, van in enumerate(vans if may_idle else ()):
            own = self._van == n
            self._costs[own] += van.lack(kwh[own]) - van.lack(yard.potentials[van.id])
        uses, self._limits = _uses(yard, draws)
        self._uses = np.vstack([uses, np.zeros((len(idle), len(self._limits)))])

    def draws(self, chosen: Indices) -> list[Draw]:
        return [self._draws[column] for column in chosen if column < len(self._draws)]

    def any(self) -> Indices | None:
        """None if no way was found to give every van one of its charges."""
        relaxed = self._relaxed(self._all, self._limits)
        return self._dive(self._all, self._limits, relaxed) if relaxed else None

    def cheapest(self) -> Indices | None:
        relaxed = self._relaxed(self._all, self._limits)
        if relaxed is None:
            return None
        best = self._dive(self._all, self._limits, relaxed)
        share = _NEAR_ENOUGH if self._count <= _SMALL_FLEET else _NEAR_ENOUGH_FOR_MORE
        gap = share * abs(relaxed.bound)
        if best is not None:
            best = self.regrouped(best, _GROUPS, relaxed.bound + gap)
            if self._cost(best) <= relaxed.bound + gap or self._count > _SMALL_FLEET:
                return best
        return self._branched(relaxed, best, gap)

    def fullest(self, groups: int, known: int) -> Indices:
        """The first `known` columns make a night, and the last let each van go without."""
        idle = np.delete(self._all[-self._count :], self._van[:known])
        starts = [np.concatenate([self._all[:known], idle])]
        if (dived := self.any()) is not None:
            starts = [*starts, dived] if known else [dived]
        return min((self.regrouped(start, groups) for start in starts), key=self._cost)

    def _cost(self, chosen: Indices) -> float:
        return float(self._costs[chosen].sum())

    def _fitting(self, columns: Indices, left: Numbers) -> NDArray[np.bool_]:
        return np.asarray((self._uses[columns] <= left + 1e-6).all(axis=1))

    def regrouped(self, best: Indices, groups: int, enough: float = -math.inf) -> Indices:
        """A few vans at a time are placed anew, in the room that the others leave."""
        chance = np.random.default_rng(0)
        for turn in range(min(groups, self._count**2)):
            if self._cost(best) <= enough:
                break
            group = chance.permutation(self._count)[: chance.integers(2, _GROUP + 1)]
            if self._may_idle and turn % 3:  # the van that fares worst has most to gain
                group = np.append(group[1:], self._van[best[self._costs[best].argmax()]])
            kept = best[~np.isin(self._van[best], group)]
            left = self._limits - self._uses[kept].sum(axis=0)
            columns = np.flatnonzero(np.isin(self._van, group))
            columns = columns[self._fitting(columns, left)]
            relaxed = self._relaxed(columns, left)
            if relaxed and self._cost(kept) + relaxed.bound < self._cost(best) - 1e-6:
                placed = self._dive(columns, left, relaxed)
                if placed is not None:
                    best = min(np.concatenate([kept, placed]), best, key=self._cost)
        return best

    def _dive(self, columns: Indices, left: Numbers, relaxed: _Relaxed) -> Indices | None:
        """Settle the van of which the relaxation is surest, and solve again."""
        values: Numbers | None = relaxed.values
        is_open, chosen = np.ones(len(columns), dtype=np.bool_), []
        wanted, highs = len(set(self._van[columns])), relaxed.highs
        while values is not None:
            was_open = is_open.copy()
            order = np.argsort(-values * is_open, kind="stable")
            for index in order[: max(int((values[is_open] > 0.999).sum()), 1)]:
                column = columns[index]
                if is_open[index] and self._fitting(columns[[index]], left)[0]:
                    chosen.append(column)
                    left = left - self._uses[column]
                    is_open &= self._van[columns] != self._van[column]
                    highs.changeColBounds(int(index), 1, 1)
                    was_open[index] = False
            if len(chosen) == wanted:
                return np.array(chosen)
            is_open[is_open] = self._fitting(columns[is_open], left)
            shut = np.flatnonzero(was_open & ~is_open).astype(np.int32)
            highs.changeColsBounds(len(shut), shut, np.zeros(len(shut)), np.zeros(len(shut)))
            values = solution_of(highs) if is_open.any() else None
        return None

    def _branched(self, relaxed: _Relaxed, best: Indices | None, gap: float) -> Indices | None:
        columns = np.argsort(relaxed.reduced_costs, kind="stable")[:_MOST_BRANCHED_COLUMNS]
        columns = np.union1d(columns, np.flatnonzero(relaxed.values > 1e-6))
        columns = columns if best is None else np.union1d(columns, best)
        highs, count = self._highs(columns, self._limits, gap), len(columns)
        highs.changeColsIntegrality(
            count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8)
        )
        if best is not None:
            start = highspy.HighsSolution()
            start.col_value = np.isin(columns, best).astype(float)
            highs.setSolution(start)
        values = solution_of(highs)
        return best if values is None else columns[values > 0.5]

    def _relaxed(self, columns: Indices, left: Numbers) -> _Relaxed | None:
        highs = self._highs(columns, left)
        highs.setOptionValue("presolve", "off")
        if (values := solution_of(highs)) is None:
            return None
        reduced = np.array(highs.getSolution().col_dual)
        return _Relaxed(highs, values, highs.getInfo().objective_function_value, reduced)

    def _highs(self, columns: Indices, left: Numbers, gap: float = 0.0) -> highspy.Highs:
        vans, count = np.unique(self._van[columns]), len(columns)
        matrix = np.hstack([self._van[columns, None] == vans, self._uses[columns]])
        ones = np.ones(len(vans))
        lower = np.concatenate([ones, np.full(len(left), -np.inf)])
        highs = new_highs(lower, np.concatenate([ones, left.clip(min=0) + 1e-6]), gap)
        owners, rows = np.nonzero(matrix)
        starts = np.searchsorted(owners, np.arange(count)).astype(np.int32)
        ranges = self._costs[columns], np.zeros(count), np.ones(count)
        highs.addCols(
            count, *ranges, len(rows), starts, rows.astype(np.int32), matrix[owners, rows]
        )
        return highs


def _ids(draws: list[Draw]) -> Iterator[str]:
    return (draw.socket.van.id for draw in draws)


def _uses(yard: Yard, draws: list[Draw]) -> tuple[Numbers, Numbers]:
    """What each charge takes of the stalls and of each quarter hour's supply, and what there is."""
    kinds = np.array([draw.socket.kind for draw in draws])
    uses = [(kinds[:, None] == np.arange(len(yard.kinds))).astype(np.float64)]
    limits = [float(yard.stalls(kind)) for kind in range(len(yard.kinds))]
    if math.isfinite(yard.supply) and draws:
        start, end, kw = np.array([(d.start, d.end, d.socket.outlet.kw) for d in draws]).T
        quarters = np.arange(start.min(), start.max() + 1, QUARTER)
        drawing = (start[:, None] <= quarters) & (quarters < end[:, None] - 1e-6)
        for weights, limit in _supply_rows(kw, usable_supply(yard)):
            uses.append(drawing * weights[:, None])
            limits += [limit] * len(quarters)
    return np.hstack(uses), np.array(limits)


def _supply_rows(kw: Numbers, supply: float) -> Iterator[tuple[Numbers, float]]:
    """The supply's limit, as the convex hull of how many charges of the two commonest powers fit.

    With kW alone the relaxation fills the last few with a part of a van, and misleads the dive.
    """
    powers, counts = np.unique(kw, return_counts=True)
    if len(powers) != 2:
        yield kw, supply
    if len(powers) < 2:
        return
    weak, strong = np.sort(powers[np.argsort(-counts, kind="stable")[:2]])
    most = math.floor(supply / strong + 1e-6)
    fitting = [math.floor((supply - count * strong) / weak + 1e-6) for count in range(most + 1)]
    is_strong, is_weak, count = 1.0 * (kw >= strong), 1.0 * ((weak <= kw) & (kw < strong)), 0
    yield is_strong, float(most)
    while count < most:
        slopes = {n: (fitting[n] - fitting[count]) / (n - count) for n in range(most, count, -1)}
        corner = max(slopes, key=slopes.__getitem__)
        yield is_weak - slopes[corner] * is_strong, fitting[count] - slopes[corner] * count
        count = corner
