"""The MAX-MIN ant system (section 2.9; Stützle and Hoos 2000), with the improvement phase."""

import math
from collections.abc import Sequence

import numpy as np

from solver.model.thesis_settings import AntSettings
from solver.search.thesis.fleet_size import idle_fleet
from solver.search.thesis.graph import Graph
from solver.search.thesis.nearest_neighbour import fill_vans
from solver.search.thesis.parts import Parts, Search
from solver.search.thesis.phases import LocalSearch, Steps
from solver.search.thesis.solution import Solution


class Colony:
    """The trails that all workers share. The best plan so far lays a trail of strength 1."""

    def __init__(self, graph: Graph, parts: Parts, settings: AntSettings) -> None:
        self._graph, self._parts, self._settings = graph, parts, settings
        self.strongest = 1 / (1 - settings.persistence)
        choices = max(len(graph.customers), 4)
        right_turn = math.pow(settings.best_chance, 1 / choices)
        weakest = self.strongest * (1 - right_turn) / ((choices / 2 - 1) * right_turn)
        self.weakest = min(weakest, self.strongest)
        self.trails = np.full(graph.problem.legs.seconds.shape, self.strongest, dtype=np.float32)
        self._best: Solution | None = None
        self._updates = 0
        self._global_due = 0.0

    def begin(self, search: Search) -> Steps:
        """One pass of a worker: its ants build plans, and the best of them is improved."""
        built = []
        for _ in range(self._settings.count):
            built.append(self._send_ant(search))
            yield LocalSearch(search, self._parts, built[0]).report() if len(built) == 1 else None
        best = min(built, key=self._graph.total_cost)
        yield from LocalSearch(search, self._parts, best).improve()

    def learn(self, solution: Solution) -> None:
        """Evaporate, then let the pass's best plan lay its trail, or ever more often the best."""
        cost_of = self._graph.total_cost
        self._best = min(self._best or solution, solution, key=cost_of)
        self._updates += 1
        self._global_due += min(self._updates / self._settings.global_best_after, 1.0)
        if self._global_due >= 1:
            self._global_due -= 1
            solution = self._best
        deposit = cost_of(self._best) / cost_of(solution) if cost_of(solution) else 1.0
        self.trails *= self._settings.persistence
        for route in solution.routes:
            start = self._graph.problem.fleets[route.fleet].start
            path = [start, *(job[0] for job in self._graph.jobs_of(route.nodes))]
            self.trails[path[:-1], path[1:]] += deposit
        np.clip(self.trails, self.weakest, self.strongest, out=self.trails)

    def _send_ant(self, search: Search) -> Solution:
        noise = np.random.default_rng(search.random.getrandbits(64))
        seconds, settings = self._graph.problem.legs.seconds, self._settings

        def preference(here: int, nodes: Sequence[int]) -> list[int]:
            # Gumbel noise on the logarithm draws in proportion to trail^alpha * nearness^beta,
            # so the first node that fits is a draw among those that fit.
            appeal = settings.alpha * np.log(self.trails[here, nodes])
            appeal = appeal - settings.beta * np.log(np.clip(seconds[here, nodes], 1, 1e12))
            return [nodes[at] for at in np.argsort(-appeal - noise.gumbel(size=len(nodes)))]

        tied = len(self._graph.tied_fleets)
        solution = idle_fleet(search, tied + len(self._graph.customers))
        fill_vans(search, solution, preference)
        # An ant fills each van to the brim. An idle van of each fleet lets a route be split.
        others = solution.routes[tied:]
        idle = {route.fleet: route for route in others if not route.nodes}
        solution.routes[tied:] = [*(route for route in others if route.nodes), *idle.values()]
        return solution
