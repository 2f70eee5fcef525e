"""What every source of arcs gives, and what it is given."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from solver.model import ARC_ORIGINS, ArcOrigin, Cancelled, Day, Energy, Report
from solver.model.arcs import Matrix

Position = tuple[float, float]  # latitude, longitude
_BLOCK_CELLS = 1 << 16


@dataclass(eq=False)
class Table:
    """Arcs under construction. The physical model supplies any energy that a source does not."""

    km: Matrix
    seconds: Matrix
    origin: NDArray[np.uint8]
    energy: dict[str, Energy] = field(default_factory=dict)
    off_road: dict[int, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    @classmethod
    def blank(cls, size: int, origin: ArcOrigin) -> "Table":
        shape = (size, size)
        return cls(np.zeros(shape), np.zeros(shape), np.full(shape, code(origin), dtype=np.uint8))


@dataclass(frozen=True)
class Watch:
    """The link between a long job and whoever started it."""

    report: Report | None = None
    cancel: threading.Event | None = None

    @property
    def stopped(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    def step(self, share: float, words: str) -> None:
        if self.stopped:
            raise Cancelled("stopped before the roads were ready")
        if self.report:
            self.report(share, words)

    def pause(self, seconds: float) -> None:
        if (self.cancel or threading.Event()).wait(seconds):
            raise Cancelled("stopped before the roads were ready")


Source = Callable[[Day, Watch], Table]


def code(origin: ArcOrigin) -> int:
    return ARC_ORIGINS.index(origin)


def positions(day: Day) -> list[Position]:
    return [(point.lat, point.lon) for point in day.points]


def row_blocks(size: int) -> Iterator[slice]:
    """Slices of a square matrix, so that temporaries stay small on a day of thousands of stops."""
    height = max(1, _BLOCK_CELLS // max(size, 1))
    return (slice(top, top + height) for top in range(0, size, height))
