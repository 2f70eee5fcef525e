"""The permutation and improvement phases of the local search (section 4.2)."""

import math
from collections.abc import Iterator

from solver.model import VoltplanError
from solver.search.thesis import inter_route, intra_route
from solver.search.thesis.intra_route import is_cheaper
from solver.search.thesis.parts import Acceptance, Parts, Search
from solver.search.thesis.settling import settle
from solver.search.thesis.solution import Move, Solution

# A phase yields after each operator, and at times a solution that keeps the day's own limits.
Steps = Iterator[Solution | None]

# On a large day one phase can outlast the time limit, so it reports along the way.
_OPERATORS_BETWEEN_REPORTS = 20


def accept_by_factor(search: Search, old: float, new: float, factor: float) -> bool:
    return new * factor < old


def accept_by_annealing(search: Search, old: float, new: float, factor: float) -> bool:
    """Take a dearer move by chance; the factor's allowance serves as the temperature."""
    return new < old + old * (1 - factor) * search.random.expovariate()


def _accept_cheaper(search: Search, old: float, new: float, factor: float) -> bool:
    return is_cheaper(new, old)


class LocalSearch:
    """One worker's operators, at work on one solution."""

    def __init__(self, search: Search, parts: Parts, solution: Solution) -> None:
        self._search, self._solution = search, solution
        settings = search.settings
        named = settings.inter_route.items()
        inter = [(inter_route.OPERATORS[name], targets) for name, targets in named]
        self._inter = [entry for entry in (*inter, *parts.inter_route) if entry[1].weight]
        self._intra = [intra_route.OPERATORS[name] for name in settings.intra_route]
        self._intra += parts.intra_route
        rules = {"factor": accept_by_factor, "annealing": accept_by_annealing}
        self._acceptance = parts.acceptance or rules[settings.acceptance]

    def permute(self, operators: int, relaxation: float, factor: float) -> Steps:
        """Leave a local optimum: ease the penalties, and accept somewhat dearer moves."""
        self._search.pricing.relax(self._solution, relaxation)
        for _ in range(operators):
            self._apply_operator(self._acceptance, factor)
            yield None

    def improve(self) -> Steps:
        """Accept only cheaper moves while the penalties rise, and end within the day's limits."""
        settings = self._search.settings
        yield from self._descend(settings.start_relaxation, settings.end_relaxation)
        if settle(self._search, self._solution):
            yield self._solution.copy()
            yield from self._descend(None, None)
        yield self._solution.copy()

    def report(self) -> Solution:
        """What the solution is worth within the day's limits. The search goes on as it was."""
        pricing, copy = self._search.pricing, self._solution.copy()
        relaxation = pricing.relaxation
        settle(self._search, copy)
        pricing.relax(Solution([]), relaxation)
        return copy

    def _descend(self, first: float | None, last: float | None) -> Steps:
        search, solution = self._search, self._solution
        limit = search.settings.improvement_operators
        if first is not None:
            search.pricing.relax(solution, first)
        for index in range(len(solution.routes)):
            self._improve_route(index)
        applied = counted = 0
        while counted < limit:
            if first is not None and last is not None and first != last and applied < limit:
                search.pricing.relax(solution, first + (last - first) * (applied + 1) / limit)
            improved = self._apply_operator(_accept_cheaper, 1.0)
            applied += 1
            counted = 0 if improved and search.settings.improvement_counter else counted + 1
            yield None if applied % _OPERATORS_BETWEEN_REPORTS else self.report()

    def _apply_operator(self, accepts: Acceptance, factor: float) -> bool:
        """Draw an operator and try it on its customers. Say whether any move was made."""
        search, solution = self._search, self._solution
        if not self._inter:
            return False
        weights = [targets.weight for _, targets in self._inter]
        ((operator, targets),) = search.random.choices(self._inter, weights)
        modified: set[int] = set()
        for customer in inter_route.draw_customers(search, solution, targets):
            for proposed in operator(search, solution, customer):
                if move := self._accepted(proposed, accepts, factor):
                    self._make(move)
                    modified |= move.keys()
                    break
        for index in sorted(modified):
            self._improve_route(index)
        return bool(modified)

    def _accepted(self, move: Move, accepts: Acceptance, factor: float) -> Move | None:
        """The move, with its chargers repaired if only the battery stands in its way, or None."""
        search, old, new = self._search, 0.0, 0.0
        for index, route in move.items():
            old, new = old + self._solution.routes[index].cost, new + route.cost
        if new < math.inf and accepts(search, old, new, factor):
            return move
        if search.graph.chargers and search.settings.repair_moves:
            hoped = sum(map(search.pricing.ignoring_battery, move.values()))
            if hoped < new and accepts(search, old, hoped, factor):
                move = {index: search.pricing.repaired(route) for index, route in move.items()}
                new = sum(route.cost for route in move.values())
                if new < math.inf and accepts(search, old, new, factor):
                    return move
        return None

    def _improve_route(self, index: int) -> None:
        search, routes = self._search, self._solution.routes
        for operator in self._intra:
            old = routes[index]
            if old.nodes and (new := operator(search, self._solution, old)) is not old:
                self._make({index: new})
                if (surplus := search.graph.surplus_van(routes, new.fleet)) is not None:
                    routes[surplus] = search.pricing.route(old.fleet)

    def _make(self, move: Move) -> None:
        routes, customers_of = self._solution.routes, self._search.graph.customers_of
        before = sorted(node for index in move for node in customers_of(routes[index].nodes))
        if before != sorted(node for route in move.values() for node in customers_of(route.nodes)):
            raise VoltplanError("an operator's move must hold the same customers as before")
        for index, route in move.items():
            routes[index] = route
