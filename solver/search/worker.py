"""One thread of the default search: the kernel's slices, run against a budget."""

import math
import random
from collections.abc import Callable, Iterator

from solver.kernel import _native as native
from solver.search.monitor import SLICE_SECONDS, Monitor, Rounds

SLICE_ITERATIONS = 100  # where no clock may decide, so that runs repeat exactly
COOLING = 1.4  # a power of what is left of an epoch, which so lingers at low temperatures
# While an epoch is hot, optional stops seem worth this much more: one is sooner dropped than won.
FAVOUR = 0.8
ANY_NUMBER = 2**31 - 1
# Beside a number of iterations, a time limit takes over only once it is this far ahead.
CLOCK_LEAD = 0.2


class Worker:
    """Each job lasts `until` a share of the whole budget is used."""

    def __init__(self, monitor: Monitor, number: int) -> None:
        self.monitor, self.number = monitor, number
        self.search = native.Search(monitor.neighbours, monitor.seed + number * 0x9E3779B9)
        self.dice = random.Random(f"{monitor.seed} {number}")
        self.iterations = 0
        self.share_per_iteration = 1.0  # as last measured

    def share(self) -> float:
        """Counted from this thread's own iterations, so that the others' pace has no bearing."""
        monitor = self.monitor
        timed = monitor.elapsed() / monitor.seconds
        if math.isinf(monitor.most_iterations):
            return timed
        counted = self.iterations / monitor.most_iterations if monitor.most_iterations else 1.0
        return max(counted, (timed - CLOCK_LEAD) / (1 - CLOCK_LEAD))

    def part_of(self, until: float, part: float) -> float:
        """The share at which this part of the way to `until` is done."""
        now = self.share()
        return now + part * (until - now)

    def leg_cost(self) -> float:
        """The scale of temperatures. With no route yet, any scale serves."""
        return self.search.typical_costs()[0] or 1.0

    def start_from(self, rounds: Rounds) -> None:
        self.search.allow_routes(ANY_NUMBER)
        self.search.load(rounds)
        self.search.forget_best()

    def construct(self, rounds: Rounds) -> None:
        self.start_from(rounds)
        if rounds:
            self.fill()
        else:
            self.fill_eagerly()

    def fill_eagerly(self) -> None:
        """Let every optional stop in, and then drop those that are far from paying."""
        self.search.favour_optional(1 + FAVOUR)
        self.fill(eager=True)

    def fill(self, eager: bool = False) -> None:
        """Insert the stops that are left out. The clock does not cut a first plan short."""
        cancel = self.monitor.cancel
        while not cancel.is_set() and not self.search.fill(SLICE_SECONDS, False, eager):
            self.monitor.count(0)

    def anneal(
        self,
        until: float,
        hot: float,
        cold: float,
        pool_below: float,
        most: float = math.inf,
        steer: Callable[[float], None] = lambda _: None,
    ) -> None:
        """Cool from `hot` to `cold` in at most `most` iterations, telling `steer` the progress."""
        first_share, first = self.share(), self.iterations
        for iterations, seconds, begin, end in self._slices(until):
            start, stop = (cold + (hot - cold) * (1 - at) ** COOLING for at in (begin, end))
            iterations = int(min(iterations, first + most - self.iterations))
            if iterations <= 0:
                break
            steer(begin)
            self._count(self.search.anneal(iterations, seconds, start, stop, stop < pool_below))
        if self.iterations > first:
            self.share_per_iteration = (self.share() - first_share) / (self.iterations - first)

    def anneal_until_whole(self, until: float, heat: float, most: float) -> None:
        """Stay at one temperature until every stop is served within the limits."""
        search, last = self.search, self.iterations + most
        for iterations, seconds, _, _ in self._slices(until):
            if self.iterations >= last or not (search.missing() or search.passes_limit()):
                break
            self._count(
                search.anneal(min(iterations, SLICE_ITERATIONS), seconds, heat, heat, False)
            )

    def squeeze_or_return(self, until: float) -> bool:
        """Make room for the absent stops. If that fails, go back to the best plan."""
        for iterations, seconds, _, _ in self._slices(until):
            if not self.search.missing():
                break
            self._count(self.search.squeeze(iterations, seconds))
        if self.search.missing():
            self.start_from(self.search.best_rounds())
            return False
        self.search.allow_routes(ANY_NUMBER)
        return True

    def shed_route(self, until: float) -> bool:
        """Try to do with one van fewer."""
        return self.search.drop_route() and self.squeeze_or_return(until)

    def _count(self, iterations: int) -> None:
        self.iterations += iterations
        if self.monitor.wants_plan():
            self.monitor.show(self.search)
        self.monitor.count(iterations)

    def _slices(self, until: float) -> Iterator[tuple[int, float, float, float]]:
        """Each slice's iterations and seconds, and the job's progress at its start and end."""
        monitor, first = self.monitor, self.share()
        span = until - first
        while (share := self.share()) < until - 1e-14 and not monitor.cancel.is_set():
            step, progress = min(span / 20, until - share), (share - first) / span
            if math.isfinite(monitor.most_iterations):
                iterations = min(math.ceil(step * monitor.most_iterations), SLICE_ITERATIONS)
                seconds, step = math.inf, iterations / monitor.most_iterations
            else:
                iterations, seconds = ANY_NUMBER, min(step * monitor.seconds, SLICE_SECONDS)
                step = seconds / monitor.seconds
            yield iterations, seconds, progress, min(progress + step / span, 1.0)
