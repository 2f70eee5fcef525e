"""The thesis's own algorithm: a search over the number of vans (section 4.2)."""

import math

import numpy as np

from solver.search.thesis.graph import Graph
from solver.search.thesis.insertion import cheapest_insertion, insert_job
from solver.search.thesis.nearest_neighbour import nearest_neighbour
from solver.search.thesis.parts import Parts, Search
from solver.search.thesis.phases import LocalSearch, Steps
from solver.search.thesis.solution import Solution

_CONSTRUCTORS = {"cheapest_insertion": cheapest_insertion, "nearest_neighbour": nearest_neighbour}
_JOBS_RETRIED = 3


class FleetSearch:
    """Keeps the best solution of each fleet size, which all workers start from."""

    def __init__(self, graph: Graph, parts: Parts, kappa: int) -> None:
        self._graph, self._parts = graph, parts
        self._best: dict[int, tuple[float, Solution]] = {}
        self._most = _most_vans(graph)
        self._next = min(max(fewest_vans(graph), len(graph.tied_fleets)), self._most)
        self._failures_left = kappa

    def begin(self, search: Search) -> Steps:
        """One pass of a worker."""
        size = self._choose_size(search)
        known = self._best[size][1].copy() if size in self._best else None
        return self._steps(search, size, known)

    def learn(self, solution: Solution) -> None:
        size, cost = len(solution.routes), self._graph.total_cost(solution)
        if any(cost >= other for other, _ in self._best.values()):
            self._failures_left -= 1
        if size not in self._best or cost < self._best[size][0]:
            self._best[size] = cost, solution
        self._next = max(self._next, size + 1)

    def _choose_size(self, search: Search) -> int:
        if not self._best or (self._failures_left > 0 and self._next <= self._most):
            self._next += 1
            return min(self._next - 1, self._most)
        costs = [cost for cost, _ in self._best.values()]
        weights = size_weights(costs, search.settings.theta)
        (size,) = search.random.choices(list(self._best), weights)
        if self._parts.fleet_size:
            size = self._parts.fleet_size(size)
        else:
            size += search.random.choice(search.settings.fleet_shifts)
        return min(max(size, 1, len(self._graph.tied_fleets)), self._most)

    def _steps(self, search: Search, size: int, known: Solution | None) -> Steps:
        settings = search.settings
        solution = known or idle_fleet(search, size)
        local_search = LocalSearch(search, self._parts, solution)
        if known:
            search.pricing.relax(solution, settings.restart_relaxation)
            _retry_left_out(search, solution)
        else:
            search.pricing.relax(solution, settings.construction_relaxation)
            (self._parts.constructor or _CONSTRUCTORS[settings.constructor])(search, solution)
            yield local_search.report()
        yield from local_search.permute(
            settings.restart_operators, settings.restart_relaxation, settings.restart_acceptance
        )
        yield from local_search.improve()
        for _ in range(settings.permutations - 1):
            yield from local_search.permute(
                settings.permutation_operators,
                settings.permutation_relaxation,
                settings.permutation_acceptance,
            )
            yield from local_search.improve()


def size_weights(costs: list[float], theta: float) -> list[float]:
    """(best / cost) ** theta. The thesis prints the inverse, which would favour dear fleets."""
    return [(min(costs) / cost) ** theta if cost else 1.0 for cost in costs]


def idle_fleet(search: Search, size: int) -> Solution:
    """So many idle vans: those under way or with locked stops, and the rest at random."""
    graph = search.graph
    others = [
        fleet
        for fleet in graph.fleets
        if fleet not in graph.tied_fleets
        for _ in graph.problem.fleets[fleet].vans
    ]
    drawn = search.random.sample(others, min(size - len(graph.tied_fleets), len(others)))
    routes = [search.pricing.route(fleet) for fleet in (*graph.tied_fleets, *drawn)]
    return Solution(routes, graph.jobs_of(graph.jobs))


def fewest_vans(graph: Graph) -> int:
    """The vans that the load needs, or the service and each stop's shortest leg."""
    problem = graph.problem
    fleets = [problem.fleets[index] for index in graph.fleets]
    nodes = [node for node, job in graph.jobs.items() if not graph.is_optional(job)]
    if not nodes:
        return 1
    work = sum(map(problem.service_seconds, nodes))
    work += sum(np.partition(problem.legs.seconds[node], 1)[1] for node in nodes)
    hours = max(min(f.vehicle.shift.end - f.earliest_departure, f.max_duration) for f in fleets)
    needs = [(work, hours)]
    if not any(fleet.reload_depots for fleet in fleets):
        largest = np.max([fleet.capacity for fleet in fleets], axis=0)
        for loads in (problem.cargo.from_depot, problem.cargo.to_depot):
            needs += zip(loads[nodes].sum(axis=0), largest, strict=True)
    return max([1, *(math.ceil(need / each - 1e-9) for need, each in needs if each > 0)])


def _most_vans(graph: Graph) -> int:
    vans = sum(len(graph.problem.fleets[fleet].vans) for fleet in graph.fleets)
    return min(vans, len(graph.tied_fleets) + len(graph.jobs_of(graph.jobs)))


def _retry_left_out(search: Search, solution: Solution) -> None:
    """Force a few left-out jobs in at a penalty. The phases may make room, or others give way."""
    count = min(_JOBS_RETRIED, len(solution.left_out))
    for job in search.random.sample(solution.left_out, count):
        if insert_job(search, solution, job):
            solution.left_out.remove(job)
