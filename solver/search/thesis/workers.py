"""The loop of the thesis's Figure 4.2: workers make passes, and share what they find."""

import math
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from random import Random

from solver.engine import Problem
from solver.model import Plan
from solver.search.monitor import Monitor
from solver.search.routing import round_of
from solver.search.thesis.ants import Colony
from solver.search.thesis.fleet_size import FleetSearch
from solver.search.thesis.graph import Graph
from solver.search.thesis.intra_route import is_cheaper
from solver.search.thesis.parts import Parts, Search, Status
from solver.search.thesis.phases import Steps
from solver.search.thesis.pricing import Interrupted, Pricing
from solver.search.thesis.settling import settle
from solver.search.thesis.solution import Solution

_IDLE_PASSES_PER_STOP = 30  # with `stop_early`


class _Worker:
    def __init__(self, graph: Graph, monitor: Monitor, number: int) -> None:
        def interrupted() -> bool:
            return monitor.cancel.is_set() or monitor.elapsed() >= monitor.seconds

        settings, random = graph.problem.day.search.thesis, Random(f"{monitor.seed}/{number}")
        self.search = Search(graph, Pricing(graph, interrupted), settings, random)
        self.steps: Steps | None = None  # the rest of its pass
        self.best: Solution | None = None  # of that pass

    def step(self) -> Solution | None:
        assert self.steps
        try:
            found = next(self.steps)
        except StopIteration:
            self.steps = found = None
        if found:
            self.best = min(self.best or found, found, key=self.search.graph.total_cost)
        return found


class _Team:
    """Workers move in step, one operator each, and share only between steps.

    The result therefore does not depend on how their threads are scheduled.
    """

    def __init__(self, graph: Graph, monitor: Monitor, parts: Parts) -> None:
        self._graph, self._monitor, self._parts = graph, monitor, parts
        settings = graph.problem.day.search
        self._knowledge = (
            Colony(graph, parts, settings.thesis.ants)
            if settings.algorithm == "aco"
            else FleetSearch(graph, parts, settings.thesis.kappa)
        )
        # Python's threads take turns, so more workers widen the search without speeding it up.
        self._workers = [_Worker(graph, monitor, n) for n in range(settings.threads or 1)]
        self._best_cost = math.inf
        self._steps = self._passes = self._passes_at_best = 0

    def start_from(self, plan: Plan) -> None:
        problem, search = self._graph.problem, self._workers[0].search
        self._monitor.offer(
            [(problem.fleet_of[r.vehicle].index, round_of(problem, r)) for r in plan.routes]
        )
        rounds = self._monitor.best_rounds
        served = {node for _, nodes in rounds for node in nodes}
        solution = Solution(
            [
                search.pricing.route(f, tuple(nodes))
                for f, nodes in rounds
                if f in self._graph.fleets
            ],
            self._graph.jobs_of(sorted(self._graph.customers - served)),
        )
        settle(search, solution)
        self._knowledge.learn(solution)

    def work(self) -> None:
        with ThreadPoolExecutor(len(self._workers), "thesis") as threads:
            each = threads.map if len(self._workers) > 1 else map
            while not self._steps or not self._is_done():
                for worker in self._workers:
                    worker.steps = worker.steps or self._knowledge.begin(worker.search)
                found = list(each(_Worker.step, self._workers))
                for worker, solution in zip(self._workers, found, strict=True):
                    self._share(worker, solution)
                self._steps += 1
                self._monitor.count(len(self._workers))

    def _share(self, worker: _Worker, found: Solution | None) -> None:
        graph = self._graph
        if found:
            if is_cheaper(cost := graph.total_cost(found), self._best_cost):
                self._best_cost, self._passes_at_best = cost, self._passes + 1
            # A dearer one too: optimal charging and queues for stalls can change the ranking.
            rounds = [(r.fleet, graph.without_chargers(r.nodes)) for r in found.routes if r.nodes]
            self._monitor.offer(rounds)
        if worker.steps is None and worker.best:
            self._knowledge.learn(worker.best)
            worker.best = None
            self._passes += 1

    def _is_done(self) -> bool:
        settings = self._graph.problem.day.search
        if self._monitor.should_stop() or self._steps >= self._monitor.most_iterations:
            return True
        idle = max(self._passes - self._passes_at_best, 0)
        if self._parts.stop:
            return self._parts.stop(Status(self._monitor.iterations, self._passes, idle))
        patience: float = settings.thesis.stop_after_idle_passes or math.inf
        if math.isinf(patience) and settings.stop_early and settings.iterations is None:
            patience = _IDLE_PASSES_PER_STOP * len(self._graph.customers)
        return idle >= patience or self._passes >= (settings.thesis.stop_after_passes or math.inf)


def run(
    problem: Problem, monitor: Monitor, *, start: Plan | None = None, parts: Parts | None = None
) -> None:
    """Search with the day's algorithm, `thesis` or `aco`, and offer each plan found."""
    graph = Graph(problem, problem.day.search.thesis.neighbours)
    if graph.customers:
        team = _Team(graph, monitor, parts or Parts())
        with suppress(Interrupted):
            if start:
                team.start_from(start)
            team.work()
