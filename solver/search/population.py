"""Good plans that differ from one another, and new plans made of their routes."""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations, pairwise
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from solver.search.monitor import Rounds

ENDS = -1  # stands for the depot at either end of a route
APART = 0.5  # of the founders' mean distance: what members keep between them at first
ALONE_FROM = 0.9  # of the way, only the best plan is left
MOST_GIVEN = 4  # routes


@dataclass(frozen=True)
class Member:
    cost: float
    rounds: Rounds

    @cached_property
    def legs(self) -> frozenset[tuple[int, int]]:
        pairs = (pair for _, nodes in self.rounds for pair in pairwise([ENDS, *nodes, ENDS]))
        return frozenset((min(pair), max(pair)) for pair in pairs)

    def distance(self, other: "Member") -> int:
        """The legs that only one of the two drives, in either direction."""
        return len(self.legs ^ other.legs)


class Population:
    """Members are in order of cost. As the search goes on, they grow fewer and more alike."""

    def __init__(self, founders: Sequence[Member], most: int) -> None:
        self.members, self._most = sorted(founders, key=lambda member: member.cost)[:most], most
        self._spread = fmean([a.distance(b) for a, b in combinations(self.members, 2)] or [0])

    def admit(self, newcomers: Sequence[Member], progress: float) -> None:
        """Keep the cheapest plans that are far enough apart. `progress` runs from 0 to 1.

        If too few are, those that differ most from the ones kept fill the places.
        """
        left = max(1 - progress / ALONE_FROM, 0)
        size, apart = max(math.ceil(self._most * left**0.5), 1), APART * self._spread * left
        dearest = self.members[-1].cost if len(self.members) >= size else math.inf
        waiting = [*self.members, *(member for member in newcomers if member.cost < dearest)]
        waiting.sort(key=lambda member: member.cost)
        kept = waiting[:1]
        nearest = [kept[0].distance(member) for member in waiting] if size > 1 else []
        while len(kept) < size and max(nearest) > 0:
            enough = min(max(apart, 1), max(nearest))
            chosen = next(m for m, d in zip(waiting, nearest, strict=True) if d >= enough)
            kept.append(chosen)
            nearest = [min(d, chosen.distance(m)) for m, d in zip(waiting, nearest, strict=True)]
        self.members = sorted(kept, key=lambda member: member.cost)

    def parents(self, dice: random.Random) -> tuple[Member, Member]:
        """A member that is likely among the cheaper, and any other if there is one."""
        first = self.members[min(dice.randrange(len(self.members)) for _ in range(2))]
        return first, dice.choice([m for m in self.members if m is not first] or [first])


def crossed(
    base: Rounds, donor: Rounds, km: NDArray[np.float64], dice: random.Random
) -> tuple[Rounds, list[int]]:
    """`base` with some neighbouring routes of `donor` in place of those most like them.

    Also returns the stops of all these routes. Stops may be missing or doubled: loading the rounds
    keeps the first of each.
    """
    own = _as_set(base)
    foreign = [r for r in donor if r[1] and (r[0], tuple(r[1])) not in own]
    if not foreign:
        return base, []
    centre = dice.choice(dice.choice(foreign)[1])
    foreign.sort(key=lambda route: km[centre, list(route[1])].min())
    given = foreign[: dice.randint(1, max(min(len(foreign) // 2, MOST_GIVEN), 1))]
    moved = {node for _, nodes in given for node in nodes}
    by_likeness = sorted(base, key=lambda r: -len(moved.intersection(r[1])) / (len(r[1]) or 1))
    lost, kept = by_likeness[: len(given)], by_likeness[len(given) :]
    rounds = [*given, *kept] if dice.random() < 0.7 else [*kept, *given]
    return rounds, sorted(moved.union(*(nodes for _, nodes in lost)))


def merged(base: Rounds, changed: Rounds, best: Rounds) -> Rounds | None:
    """`best` with the changes from `base` to `changed`, if it still has the routes they replace."""
    old, new, kept = map(_as_set, (base, changed, best))
    return sorted(kept - (old - new) | (new - old)) if old - new <= kept else None


def _as_set(rounds: Rounds) -> set[tuple[int, tuple[int, ...]]]:
    return {(fleet, tuple(nodes)) for fleet, nodes in rounds}
