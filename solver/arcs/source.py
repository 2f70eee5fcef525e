"""What every source of arcs gives, and what it is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from solver.model import ARC_ORIGINS, ArcOrigin, Day, Energy
from solver.model.arcs import Matrix, WhyOffRoad
from solver.model.job_control import JobControl
from solver.model.words import Message

Position = tuple[float, float]  # latitude, longitude
Indices = NDArray[np.int64]
_BLOCK_CELLS = 1 << 16


@dataclass(eq=False)
class ArcTable:
    """Arcs under construction. The physical model supplies any energy that a source does not."""

    km: Matrix
    seconds: Matrix
    origin: NDArray[np.uint8]
    energy: dict[str, Energy] = field(default_factory=dict)
    off_road: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    quiet: NDArray[np.uint8] | None = None  # as `Arcs.quiet`
    on_foot: dict[int, tuple[float, float, float]] = field(default_factory=dict)  # as in `Arcs`

    @classmethod
    def blank(cls, size: int, origin: ArcOrigin) -> "ArcTable":
        shape = (size, size)
        return cls(np.zeros(shape), np.zeros(shape), np.full(shape, code(origin), dtype=np.uint8))

    def cut_off(self, point: int, why: Message) -> None:
        self.off_road[point] = WhyOffRoad.of(why)
        for matrix in (self.km, self.seconds, *(energy.kwh for energy in self.energy.values())):
            matrix[point] = matrix[:, point] = np.inf
            matrix[point, point] = 0.0


Source = Callable[[Day, JobControl], ArcTable]


def code(origin: ArcOrigin) -> int:
    return ARC_ORIGINS.index(origin)


def positions(day: Day) -> list[Position]:
    return [(point.lat, point.lon) for point in day.points]


def row_blocks(size: int) -> Iterator[slice]:
    """Slices of a square matrix, so that temporaries stay small on a day of thousands of stops."""
    height = max(1, _BLOCK_CELLS // max(size, 1))
    return (slice(top, top + height) for top in range(0, size, height))
