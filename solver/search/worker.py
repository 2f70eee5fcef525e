"""One thread of the default search: the kernel's slices, run against a budget."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from solver.kernel import _native as native
from solver.search.monitor import SLICE_SECONDS, Monitor, Rounds

SLICE_ITERATIONS = 250  # where no clock may decide, so that runs repeat exactly
ANY_NUMBER = 2**31 - 1


@dataclass(frozen=True)
class Stint:
    """Work that ends at a share of the whole budget or after some iterations, whichever is first."""

    until_share: float
    iterations: float


class Worker:
    def __init__(self, monitor: Monitor, number: int) -> None:
        self.monitor, self.number = monitor, number
        self.search = native.Search(monitor.vicinity, monitor.seed + number * 0x9E3779B9)
        self.iterations = 0

    def share(self) -> float:
        """Counted from this thread's own iterations, so that the others' pace has no bearing."""
        monitor = self.monitor
        counted = self.iterations / monitor.most_iterations if monitor.most_iterations else 1.0
        return max(monitor.elapsed() / monitor.seconds, counted)

    def start_from(self, rounds: Rounds) -> None:
        self.search.allow_routes(ANY_NUMBER)
        self.search.load(rounds)
        self.search.forget_best()

    def complete(self) -> None:
        """Insert the absent stops. The clock does not cut a first plan short."""
        while not self.monitor.cancel.is_set() and not self.search.fill(SLICE_SECONDS, False):
            self.monitor.count(0)

    def anneal(self, stint: Stint, hot: float, cold: float, pool_below: float) -> None:
        for iterations, seconds, begin, end in self._slices(stint):
            first, last = (hot * (cold / hot) ** progress for progress in (begin, end))
            self._count(self.search.anneal(iterations, seconds, first, last, last < pool_below))

    def squeeze(self, stint: Stint) -> bool:
        """Make room for the absent stops. True if all are in."""
        for iterations, seconds, _, _ in self._slices(stint):
            if not self.search.missing():
                break
            self._count(self.search.squeeze(iterations, seconds))
        return not self.search.missing()

    def shed_route(self, stint: Stint) -> bool:
        """Try to do with one van fewer. If that fails, go back to the best plan."""
        if self.search.drop_route() and self.squeeze(stint):
            self.search.allow_routes(ANY_NUMBER)
            return True
        self.start_from(self.search.best_rounds())
        return False

    def _count(self, iterations: int) -> None:
        self.iterations += iterations
        if self.monitor.wants_plan():
            self.monitor.show(self.search)
        self.monitor.count(iterations)

    def _slices(self, stint: Stint) -> Iterator[tuple[int, float, float, float]]:
        """Each slice's iterations and seconds, and the stint's progress at its start and end."""
        monitor, first_share, first_iteration = self.monitor, self.share(), self.iterations
        span = stint.until_share - first_share
        allowed = min(stint.iterations, span * monitor.most_iterations) if span > 0 else 0
        timed = math.isfinite(monitor.seconds)
        while allowed > 0 and not monitor.cancel.is_set():
            done, share = self.iterations - first_iteration, self.share()
            progress = max(done / allowed, (share - first_share) / span)
            if progress >= 1 - 1e-9:
                return
            iterations = math.ceil(min(allowed - done, allowed / 20 if timed else SLICE_ITERATIONS))
            seconds, end = math.inf, (done + iterations) / allowed
            if timed:
                seconds = min(
                    SLICE_SECONDS, min(span / 20, stint.until_share - share) * monitor.seconds
                )
                end = progress  # the clock may cut the slice short, so it keeps one temperature
            yield iterations, seconds, progress, end
