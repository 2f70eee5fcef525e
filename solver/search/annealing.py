"""The default search: rounds of ruin and recreate under annealing, recombined after each."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from itertools import count

from solver.kernel import _native as native
from solver.search.monitor import Monitor, Rounds
from solver.search.recombination import recombine
from solver.search.worker import Worker


def T(name: str, value: float) -> float:
    return float(os.environ.get("T_" + name, value))


LAST_SHARE = T("last", 0.95)  # of the budget; the rest goes to a last recombination


def run(monitor: Monitor, start: Rounds) -> None:
    with ThreadPoolExecutor(monitor.threads, "search") as threads:
        try:
            _Annealing(monitor, threads).run(start)
        except BaseException:
            monitor.cancel.set()  # or the other threads would work on to the end
            raise


class _Annealing:
    def __init__(self, monitor: Monitor, threads: ThreadPoolExecutor) -> None:
        self.monitor, self.threads, self.problem = monitor, threads, monitor.problem
        self.workers = list(threads.map(lambda n: Worker(monitor, n), range(monitor.threads)))
        self.pool = native.Pool()
        self.vehicles_first = monitor.translation.weights.per_vehicle > 0

    def run(self, start: Rounds) -> None:
        monitor, fruitless = self.monitor, 0
        self._everyone(self._construct, start)
        if not self.problem.customers:
            return
        monitor.count(0)
        self._everyone(self._polish, min(self._share() + 0.01, 1), monitor.best_rounds, 300)
        for number in count():
            before = monitor.best_cost
            if monitor.cancel.is_set() or self._share() >= LAST_SHARE - 1e-3:
                break
            self._everyone(self._round, number, self._end_of_round(), monitor.best_rounds)
            fruitless = 0 if monitor.best_cost < before - 1e-6 else fruitless + 1
            if self.problem.day.search.stop_early and fruitless >= max(
                T("patience", 16) / monitor.threads, 6
            ):
                return
        self._everyone(self._finish, monitor.best_rounds)

    def _construct(self, worker: Worker, start: Rounds) -> None:
        worker.start_from(start)
        worker.complete()

    def _round(self, worker: Worker, number: int, until: float, best: Rounds) -> None:
        if worker.number == 0 and number > 0:
            best = self._recombined(worker.part_of(until, T("spPart", 0.3)))
        turn = number * len(self.workers) + worker.number
        fresh = number > 0 and turn % T("freshEvery", 1000) == 0
        worker.start_from(() if fresh else best)
        if fresh:
            worker.complete()
        self._fit_fleet(worker, turn, until)
        leg = worker.leg_cost()
        if not worker.search.missing():
            worker.search.allow_absence(T("absent", 2) * leg)
        hot = (
            T("hot", 1) if number == 0 or fresh or turn % T("hotEvery", 1) == 0 else T("warm", 0.3)
        )
        worker.anneal(until, hot * leg, T("cold", 0.03) * leg, T("poolBelow", 0.5) * leg)

    def _fit_fleet(self, worker: Worker, turn: int, until: float) -> None:
        """Annealing seldom changes the number of vans, so rounds start from different numbers."""
        squeeze_until = worker.part_of(until, T("squeeze", 0.4))
        if worker.search.missing():
            if not worker.squeeze(squeeze_until):
                worker.start_from(worker.search.best_rounds())
        elif self.vehicles_first:
            while worker.shed_route(squeeze_until):
                pass
        elif turn % 3 == 1:
            worker.shed_route(worker.part_of(until, T("shed", 0.1)))
        elif turn % 3 == 2:
            worker.search.split_route()

    def _finish(self, worker: Worker, best: Rounds) -> None:
        self._polish(worker, 1.0, self._recombined(0.99) if worker.number == 0 else best)

    def _polish(
        self, worker: Worker, until: float, best: Rounds, iterations: float = math.inf
    ) -> None:
        worker.start_from(best)
        cold = T("cold", 0.03) * worker.leg_cost()
        worker.anneal(until, cold, cold / 3, 0, iterations)

    def _recombined(self, until: float) -> Rounds:
        monitor = self.monitor
        if T("sp", 1) and (
            rounds := recombine(
                monitor, self.pool, monitor.pool_best(self.pool), until * monitor.seconds
            )
        ):
            monitor.offer(rounds)
        return monitor.best_rounds

    def _end_of_round(self) -> float:
        """Rounds grow with the day, and are stretched so that none is left half done."""
        iterations = 500 + T("round", 3) * len(self.problem.customers) ** 2
        now = self._share()
        length = iterations * max(worker.share_per_iteration for worker in self.workers)
        return now + (LAST_SHARE - now) / max(round((LAST_SHARE - now) / length), 1)

    def _share(self) -> float:
        return max(worker.share() for worker in self.workers)

    def _everyone[*Arguments](
        self, work: Callable[[Worker, *Arguments], None], *arguments: *Arguments
    ) -> None:
        list(self.threads.map(lambda worker: work(worker, *arguments), self.workers))
        for worker in self.workers:
            self.monitor.adopt(worker.search)
            self.pool.collect(worker.search)
