"""What every source of arcs gives, and what it is given."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from solver.model import ARC_ORIGINS, ArcOrigin, Cancelled, Day, Energy, Report
from solver.model.arcs import Matrix

Position = tuple[float, float]  # latitude, longitude
Indices = NDArray[np.int64]
_BLOCK_CELLS = 1 << 16
_POLL_SECONDS = 0.1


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

    def cut_off(self, point: int, why: str) -> None:
        self.off_road[point] = why
        for matrix in (self.km, self.seconds, *(energy.kwh for energy in self.energy.values())):
            matrix[point] = matrix[:, point] = np.inf
            matrix[point, point] = 0.0


@dataclass
class Watch:
    """The link between a long job and whoever started it."""

    report: Report | None = None
    cancel: threading.Event | None = None
    share: float = 0.0

    @property
    def stopped(self) -> bool:
        return self.cancel is not None and self.cancel.is_set()

    def check(self) -> None:
        if self.stopped:
            raise Cancelled("stopped before the roads were ready")

    def step(self, share: float, words: str) -> None:
        self.check()
        self.share = float(share)
        if self.report:
            self.report(self.share, words)

    def pause(self, seconds: float, words: str = "") -> None:
        if words:
            self.step(self.share, words)
        (self.cancel or threading.Event()).wait(seconds)
        self.check()

    def wait_for[T](self, work: Callable[[], T], grace: float = 0.0) -> T:
        """Do blocking work. A stop waits only `grace` seconds, but the work runs on to its end."""
        self.check()
        if self.cancel is None:
            return work()
        future = Future[T]()

        def run() -> None:
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        while not wait([future], _POLL_SECONDS).done:
            if self.stopped and not wait([future], grace).done:
                self.check()
        return future.result()


Source = Callable[[Day, Watch], Table]


def code(origin: ArcOrigin) -> int:
    return ARC_ORIGINS.index(origin)


def positions(day: Day) -> list[Position]:
    return [(point.lat, point.lon) for point in day.points]


def row_blocks(size: int) -> Iterator[slice]:
    """Slices of a square matrix, so that temporaries stay small on a day of thousands of stops."""
    height = max(1, _BLOCK_CELLS // max(size, 1))
    return (slice(top, top + height) for top in range(0, size, height))
