"""Time, distance and energy between all of a day's places."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, get_args

import numpy as np
from numpy.typing import NDArray

from solver.model.words import Message

Matrix = NDArray[np.float64]
Pair = tuple[int, int]
ArcOrigin = Literal["estimate", "roads", "iternio", "osrm", "matrix", "benchmark"]
ARC_ORIGINS: tuple[ArcOrigin, ...] = get_args(ArcOrigin)


class WhyOffRoad(str):
    """Why no van gets to a place, to follow its name: "is 2.3 km from any road".

    Programs get English text. The message is kept, so that a plan's reason can be translated.
    """

    said: Message

    @classmethod
    def of(cls, said: Message) -> "WhyOffRoad":
        why = cls(said.message)
        why.said = said
        return why


class LegEnergy(NamedTuple):
    """One cell of `Energy.kwh` and of each matrix of `Hills`."""

    kwh: float
    kwh_per_kg: float = 0.0
    dip: float = 0.0
    dip_per_kg: float = 0.0
    tail: float = 0.0
    tail_per_kg: float = 0.0


@dataclass(frozen=True, eq=False)
class Hills:
    """What heights do to one kind of van on each arc, beyond the empty van's `Energy.kwh`.

    Following every leg's way would take too long. So the matrices hold what the heights of the
    ends tell, with no dip or tail, except for the legs that have been `surveyed`.
    """

    kwh_per_kg: Matrix  # what each kg on board adds to `kwh_per_kg_km`; negative on the way down
    dip: Matrix  # kWh by which the charge on a pass lies under the lower of the leg's two ends
    dip_per_kg: Matrix
    tail: Matrix  # kWh used after the charge was at its highest, which a full battery caps
    tail_per_kg: Matrix | None = None
    survey: Callable[[int, int], LegEnergy] | None = None  # a leg's figures along its way
    surveyed: frozenset[Pair] = frozenset()

    @property
    def matrices(self) -> tuple[Matrix, ...]:
        last = np.zeros(self.tail.shape) if self.tail_per_kg is None else self.tail_per_kg
        return self.kwh_per_kg, self.dip, self.dip_per_kg, self.tail, last


@dataclass(frozen=True, eq=False)
class Energy:
    """One kind of van's use on each arc, and what each kg on board adds."""

    kwh: Matrix  # negative where a leg gains charge
    kwh_per_kg_km: float = 0.0
    hills: Hills | None = None

    def leg(self, origin: int, destination: int) -> LegEnergy:
        """The best figures that can be had, whether or not the matrices hold them yet."""
        pair, hills = (origin, destination), self.hills
        if hills is None:
            return LegEnergy(self.kwh.item(pair))
        if hills.survey and pair not in hills.surveyed:
            return hills.survey(*pair)
        return LegEnergy(*(matrix.item(pair) for matrix in (self.kwh, *hills.matrices)))

    def unsurveyed(self, pairs: Iterable[Pair]) -> set[Pair]:
        return set(pairs) - self.hills.surveyed if self.hills and self.hills.survey else set()

    def with_legs(self, legs: Mapping[Pair, LegEnergy]) -> "Energy":
        """A copy whose matrices hold these figures, as final ones."""
        if not legs:
            return self
        hills, cells = self.hills, tuple(np.array(list(legs)).T)
        matrices = [matrix.copy() for matrix in (self.kwh, *(hills.matrices if hills else ()))]
        for matrix, figures in zip(matrices, np.array(list(legs.values())).T, strict=False):
            matrix[cells] = figures
        if hills:
            kwh_per_kg, dip, dip_per_kg, tail, tail_per_kg = matrices[1:]
            surveyed = hills.surveyed.union(legs)
            hills = Hills(kwh_per_kg, dip, dip_per_kg, tail, tail_per_kg, hills.survey, surveyed)
        return Energy(matrices[0], self.kwh_per_kg_km, hills)


@dataclass(frozen=True, eq=False)
class Arcs:
    """Square matrices in the order of `Day.points`. Infinity marks a pair with no road."""

    km: Matrix
    seconds: Matrix  # by day
    energy: Mapping[str, Energy]  # by `Vehicle.id`, for electric vans; like vans share one object
    origin: NDArray[np.uint8]  # where each arc's figures came from, as an index in ARC_ORIGINS
    off_road: Mapping[int, str] = field(default_factory=dict)  # point -> a `WhyOffRoad`, or text
    notes: tuple[str, ...] = ()  # warnings for the user
    quiet: NDArray[np.uint8] | None = None  # % of `seconds` that a leg takes on empty roads
    heights: Callable[[int, int], Matrix] | None = None  # of a leg's way, at even steps, in metres
    # For a point that is a good way from where its van stops: that lat and lon, and the metres.
    on_foot: Mapping[int, tuple[float, float, float]] = field(default_factory=dict)

    def why_off_road(self, point: int) -> Message | str:
        why = self.off_road[point]
        return why.said if isinstance(why, WhyOffRoad) else why

    def surveyed(self, pairs: Iterable[Pair]) -> "Arcs":
        """These arcs with the ways of these legs in their matrices; the same object if they are."""
        wanted = set(pairs)
        return self.with_energy(lambda e: e.with_legs({p: e.leg(*p) for p in e.unsurveyed(wanted)}))

    def as_known(self) -> "Arcs":
        """These arcs as the kernel sees them: no further leg's way is looked at."""

        def known(energy: Energy) -> Energy:
            if energy.hills and energy.hills.survey:
                return replace(energy, hills=replace(energy.hills, survey=None))
            return energy

        return self.with_energy(known)

    def with_energy(self, change: Callable[[Energy], Energy]) -> "Arcs":
        changed = {old: change(old) for old in set(self.energy.values())}
        if all(new is old for old, new in changed.items()):
            return self
        return replace(self, energy={van: changed[old] for van, old in self.energy.items()})
