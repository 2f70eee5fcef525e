"""The default search: rounds of ruin and recreate under annealing, on the whole plan and on parts.

Threads meet after each round, so that a run that no clock limits repeats exactly.
"""

import math
import os
import random
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from solver.kernel import _native as native
from solver.search.monitor import Monitor, Rounds
from solver.search.recombination import recombine
from solver.search.worker import Worker

# Temperatures and prices, in costs of a typical leg.
HOT_WHOLE, HOT_PART, POOL_BELOW, COLD = 2.0, 0.8, 0.5, 0.04
ABSENCE_PRICE = 1.5
SMALLEST_PART, LARGEST_PART = 40, 100  # stops
# Shares of the budget: the most for one round on a plan that has parts, and where rounds end.
LONGEST_ROUND, LAST_ROUND = 0.35, 0.97
PATIENCE = 40  # fruitless rounds on the whole plan, over all threads


def run(monitor: Monitor, start: Rounds) -> None:
    with ThreadPoolExecutor(monitor.threads, "search", _give_way) as threads:
        try:
            _Annealing(monitor, threads).run(start)
        except BaseException:
            monitor.cancel.set()  # or the other threads would work on to the end
            raise


def _give_way() -> None:
    """Let the window and the map go first when every core is searching."""
    if sys.platform == "linux":  # elsewhere this would slow the whole process
        os.nice(5)


class _Annealing:
    def __init__(self, monitor: Monitor, threads: ThreadPoolExecutor) -> None:
        self.monitor, self.threads = monitor, threads
        self.workers = list(threads.map(lambda n: Worker(monitor, n), range(monitor.threads)))
        self.pool, self.dice = native.Pool(), random.Random(monitor.seed)
        self.stops, self.rounds = len(monitor.problem.customers), 0
        self.has_parts = self.stops > 1.5 * SMALLEST_PART

    def run(self, start: Rounds) -> None:
        monitor, stop_early = self.monitor, self.monitor.problem.day.search.stop_early
        self._everyone(Worker.construct, start)
        if not self.stops:
            return
        monitor.count(0)
        # A few iterations show how long a round will take.
        self._everyone(_polish, self._share() + 0.01, monitor.best_rounds, 300)
        fruitless = 0
        while not self._is_late():
            before = monitor.best_cost
            self._round_on_whole()
            self._rounds_on_parts()
            fruitless = 0 if monitor.best_cost < before - 1e-6 else fruitless + 1
            if stop_early and fruitless >= max(PATIENCE / monitor.threads, 6):
                return
        self._everyone(self._finish, monitor.best_rounds)

    def _round_on_whole(self) -> None:
        length = self._length(self.stops)
        if not self.has_parts:
            self._round(self.stops, length)
        elif self.rounds == 0 or self._share() + 1.5 * length < LAST_ROUND:
            self._round(self.stops, min(length, LONGEST_ROUND))

    def _rounds_on_parts(self) -> None:
        """In a large plan, gains in one corner drown in losses in others unless kept apart."""
        until = self._share() + self._length(self.stops) * self.stops / (1.5 * LARGEST_PART)
        largest = min(self.stops / 1.5, LARGEST_PART)
        while self.has_parts and self._share() < until and not self._is_late():
            size = round(SMALLEST_PART * (largest / SMALLEST_PART) ** self.dice.random())
            self._round(size, self._length(size))

    def _round(self, stops: int, length: float) -> None:
        monitor = self.monitor
        base, before = monitor.best_rounds, monitor.best_cost
        self._everyone(self._anneal, stops, min(self._share() + length, LAST_ROUND), base)
        self.rounds += 1
        # Threads that have improved different routes can all be right.
        for search in (worker.search for worker in self.workers):
            if search.best_cost() < before - 1e-6:
                monitor.offer(_merged(base, search.best_rounds(), monitor.best_rounds))

    def _anneal(self, worker: Worker, stops: int, until: float, best: Rounds) -> None:
        is_whole, is_first = stops == self.stops, self.rounds == 0
        if is_whole and not is_first and worker.number == 0:
            best = self._recombined(worker.part_of(until, 0.3))
        if is_whole and not is_first and worker.dice.random() < 0.5:
            worker.construct(())
        else:
            worker.start_from(best)
        worker.search.focus(stops)
        is_complete = not worker.search.missing()
        if not is_complete:
            is_complete = worker.squeeze_or_return(worker.part_of(until, 0.3))
        else:
            self._vary_fleet(worker, until, is_whole, is_lead=is_first and worker.number == 0)
        worker.search.focus(stops)  # again, if a failure has led back to the best plan
        leg = worker.leg_cost()
        if is_complete:
            # Absence must cost more than service does, which with balancing is twice its mean.
            worker.search.allow_absence(ABSENCE_PRICE * leg + 2 * worker.search.typical_costs()[1])
        hot = HOT_WHOLE if is_whole else HOT_PART
        worker.anneal(until, hot * leg, COLD * leg, POOL_BELOW * leg)

    def _vary_fleet(self, worker: Worker, until: float, is_whole: bool, is_lead: bool) -> None:
        """Annealing seldom changes the number of vans, so rounds start from different numbers."""
        draw = 1.0 if is_lead else worker.dice.random()
        vehicles_first = self.monitor.translation.weights.per_vehicle > 0
        if draw < 0.4 and not (vehicles_first and self.rounds == 0):
            worker.search.drop_route()  # its stops come back as their absence grows dear
        elif vehicles_first:
            squeeze_until = worker.part_of(until, 0.3)
            while is_whole and worker.shed_route(squeeze_until):
                pass
        elif draw < 0.5:
            worker.shed_route(worker.part_of(until, 0.1))
        elif draw < 0.65:
            worker.search.split_route()

    def _finish(self, worker: Worker, best: Rounds) -> None:
        _polish(worker, 1.0, self._recombined(0.99) if worker.number == 0 else best)

    def _recombined(self, until: float) -> Rounds:
        monitor = self.monitor
        if monitor.cancel.is_set():
            return monitor.best_rounds
        columns = monitor.pool_best(self.pool)
        deadline = monitor.seconds * (until if math.isinf(monitor.most_iterations) else 1)
        if rounds := recombine(monitor, self.pool, columns, deadline):
            monitor.offer(rounds)
        return monitor.best_rounds

    def _length(self, stops: int) -> float:
        """The share of the budget that a round over this many stops takes."""
        return (500 + 2 * stops**2) * max(worker.share_per_iteration for worker in self.workers)

    def _share(self) -> float:
        return max(worker.share() for worker in self.workers)

    def _is_late(self) -> bool:
        return self.monitor.cancel.is_set() or self._share() >= LAST_ROUND - 1e-3

    def _everyone(self, work: Callable[..., None], *arguments: object) -> None:
        list(self.threads.map(lambda worker: work(worker, *arguments), self.workers))
        for worker in self.workers:
            self.monitor.adopt(worker.search)
            self.pool.collect(worker.search)


def _polish(worker: Worker, until: float, best: Rounds, iterations: float = math.inf) -> None:
    worker.start_from(best)
    cold = COLD * worker.leg_cost()
    worker.anneal(min(until, 1.0), cold, cold / 3, 0, iterations)


def _merged(base: Rounds, changed: Rounds, best: Rounds) -> Rounds:
    """`best` with the changes from `base` to `changed`, if it still has the routes they replace."""
    old, new, kept = ({(fleet, tuple(nodes)) for fleet, nodes in r} for r in (base, changed, best))
    return sorted(kept - (old - new) | (new - old)) if old - new <= kept else best
