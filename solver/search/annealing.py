"""The default search: rounds of ruin and recreate under annealing, recombined after each."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from solver.kernel import _native as native
from solver.search.monitor import Monitor, Rounds
from solver.search.recombination import recombine
from solver.search.worker import Stint, Worker


def T(name: str, value: float) -> float:
    return float(os.environ.get("T_" + name, value))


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
        stops = len(self.problem.customers)
        self.round_iterations = 500 + T("round", 15) * stops**2
        self.vehicles_first = monitor.translation.weights.per_vehicle > 0

    def run(self, start: Rounds) -> None:
        monitor = self.monitor
        self._everyone(lambda worker: (worker.start_from(start), worker.complete()))
        if not monitor.best_rounds:
            return
        monitor.count(0)
        fruitless = number = 0
        while not self._is_over() and (
            fruitless < T("patience", 8) or not self.problem.day.search.stop_early
        ):
            before = monitor.best_cost
            self._round(number)
            fruitless = 0 if monitor.best_cost < before - 1e-6 else fruitless + 1
            number += 1

    def _is_over(self) -> bool:
        return self.monitor.cancel.is_set() or self._share() >= 0.995

    def _share(self) -> float:
        return max(worker.share() for worker in self.workers)

    def _round(self, number: int) -> None:
        monitor, best = self.monitor, self.monitor.best_rounds
        end = 1 - T("spShare", 0.0)

        def work(worker: Worker) -> None:
            worker.start_from(best)
            self._fit_fleet(worker, number)
            leg = max(worker.search.mean_leg_cost(), 1e-9)
            hot, cold = T("hot", 0.7) * leg, T("cold", 0.01) * leg
            worker.anneal(Stint(end, self.round_iterations), hot, cold, T("poolBelow", 0.15) * leg)

        self._everyone(work)
        for worker in self.workers:
            self.pool.collect(worker.search)
        if T("sp", 0) and (rounds := recombine(monitor, self.pool, T("spSeconds", 0.5))):
            monitor.offer(rounds)

    def _fit_fleet(self, worker: Worker, number: int) -> None:
        left = 1 - worker.share()
        stint = Stint(
            1 - left * (1 - T("squeezeShare", 0.3)), self.round_iterations * T("squeezeIters", 0.4)
        )
        if worker.search.missing():
            if not worker.squeeze(stint):
                worker.start_from(worker.search.best_rounds())
        elif self.vehicles_first:
            while worker.shed_route(stint):
                pass
        elif (number + worker.number) % 2 and any(f.costs.vehicle for f in self.problem.fleets):
            worker.shed_route(Stint(1 - 0.95 * left, self.round_iterations / 20))

    def _everyone(self, work: Callable[[Worker], object]) -> None:
        list(self.threads.map(work, self.workers))
        for worker in self.workers:
            self.monitor.adopt(worker.search)
