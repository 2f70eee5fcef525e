"""Route prices under the penalties of the present phase, and charger repair."""

import math
from collections.abc import Callable

from solver.engine import Problem
from solver.kernel import Pricer
from solver.model import CostFunction, Costs
from solver.model.base import LARGEST
from solver.model.clock import MINUTE
from solver.search.penalties import softened
from solver.search.thesis.graph import Graph
from solver.search.thesis.solution import Nodes, Route, Solution, inserted

_LARGEST_EXCESS = 0.15  # of the shortest shift, or of the smallest capacity
_REPAIRS_KEPT = 100_000
_CHARGERS_ADDED_AT_MOST = 20


class Interrupted(Exception):
    """The search's time is up, or the user has stopped it."""


def _own_costs(problem: Problem) -> Costs:
    """The day's own limits. The kernel prices any shortfall that costs allow, even below empty."""
    costs = problem.day.costs.for_search()
    to_empty = min((100 * f.vehicle.min_soc for f in problem.fleets if f.battery), default=math.inf)
    if costs.battery.ceiling <= to_empty:
        return costs
    return costs.replace(battery=costs.battery.replace(hard=False, limit=to_empty))


def _eased_costs(problem: Problem, relaxation: float) -> Costs:
    """Penalties for limits, behind the filter of section 4.4 that refuses a large excess.

    Without it, one van takes every stop wherever penalties are cheaper than a second van.
    """
    fleets, costs = problem.fleets, softened(problem, relaxation)
    day = min(min(f.vehicle.shift.end - f.vehicle.shift.start, f.max_duration) for f in fleets)
    capacity = min(min(fleet.capacity, default=math.inf) for fleet in fleets)
    bounded = {}
    for name, scale in (("overtime", day / MINUTE), ("lateness", day / MINUTE), ("load", capacity)):
        limit = getattr(problem.day.costs.for_search(), name).ceiling + _LARGEST_EXCESS * scale
        if limit < LARGEST:
            bounded[name] = getattr(costs, name).replace(limit=float(limit))
    return costs.replace(**bounded)


class Pricing:
    """One worker's view of the kernel."""

    def __init__(self, graph: Graph, interrupted: Callable[[], bool]) -> None:
        self.graph = graph
        self.relaxation: float | None = None
        self._interrupted = interrupted
        self._pricers: dict[float | None, Pricer] = {}
        self._pricer = self._pricer_at(None)
        self._soft = Pricer(graph.problem, softened(graph.problem))
        free_battery = _eased_costs(graph.problem, 0.0).replace(battery=CostFunction())
        self._carefree = Pricer(graph.problem, free_battery)
        self._repairs: dict[tuple[int, Nodes], Nodes] = {}
        self._calls = 0

    def relax(self, solution: Solution, relaxation: float | None) -> None:
        """Price the solution, and all that follows, with limits as eased penalties.

        With no relaxation at all, the day's own limits hold.
        """
        if relaxation is not None:
            relaxation = max(round(relaxation, 1), 0.0)  # each level needs a pricer of its own
        self.relaxation = relaxation
        self._pricer = self._pricer_at(relaxation)
        solution.routes = [self.changed(route, route.nodes) for route in solution.routes]

    def changed(self, route: Route, nodes: Nodes) -> Route:
        """The same van on other nodes."""
        self._count_call()
        fleet, _, end, _ = route
        if self.graph.customers.isdisjoint(nodes) and fleet not in self.graph.under_way:
            return Route(fleet, (), end, 0.0)
        return Route(fleet, nodes, end, self._pricer.price_with_chargers(fleet, nodes, end))

    def route(self, fleet: int, nodes: Nodes = ()) -> Route:
        """A van of the fleet on these nodes, to its cheapest end depot."""
        ends = self.graph.problem.fleets[fleet].ends
        routes = (self.changed(Route(fleet, (), end, 0.0), nodes) for end in ends)
        return min(routes, key=lambda route: route.cost)

    def soft_price(self, fleet: int, nodes: Nodes) -> float:
        """The price under full penalties, which tells a near miss from a bad one."""
        self._count_call()
        return self._soft.price_with_chargers(fleet, nodes)

    def ignoring_battery(self, route: Route) -> float:
        """The price if running short cost nothing: about the least that a repair can reach."""
        if not route.nodes:
            return route.cost
        return self._carefree.price_with_chargers(route.fleet, route.nodes, route.end)

    def runs_short(self, route: Route) -> bool:
        return self._soft.first_shortfall(route.fleet, route.nodes) >= 0

    def repaired(self, route: Route) -> Route:
        """The route, or one with its chargers placed anew if it runs short and that is cheaper."""
        if not self.graph.chargers or not self.runs_short(route):
            return route
        key = (route.fleet, self.graph.without_chargers(route.nodes))
        if key not in self._repairs:
            if len(self._repairs) > _REPAIRS_KEPT:
                self._repairs.clear()
            self._repairs[key] = self._with_chargers(*key)
        repaired = self.route(route.fleet, self._repairs[key])
        return repaired if repaired.cost < route.cost else route

    def with_optimal_charging(self, route: Route) -> Route:
        """The route at the price of the kernel's own choice of chargers, under the real limits."""
        self._stop_if_interrupted()
        nodes = self.graph.without_chargers(route.nodes)
        return route._replace(cost=self._pricer_at(None).price(route.fleet, nodes))

    def _with_chargers(self, fleet: int, nodes: Nodes) -> Nodes:
        for _ in range(_CHARGERS_ADDED_AT_MOST):
            short = self._soft.first_shortfall(fleet, nodes)
            if short < 0 or (better := self._with_next_charger(fleet, nodes, short)) is None:
                break
            nodes = better
        return nodes

    def _with_next_charger(self, fleet: int, nodes: Nodes, short: int) -> Nodes | None:
        """Put the cheapest charger in reach before the shortfall, stepping back until one is."""
        for position in range(short, -1, -1):
            options = [
                inserted(nodes, position, charger)
                for charger in self.graph.chargers_on_the_way(fleet, nodes, position)
            ]
            in_reach = [
                (self.soft_price(fleet, option), option)
                for option in options
                if not 0 <= self._soft.first_shortfall(fleet, option) <= position
            ]
            price, best = min(in_reach, default=(math.inf, nodes))
            if price < self.soft_price(fleet, nodes):
                return best
            if position and nodes[position - 1] in self.graph.chargers:
                break
        # None is in reach: the one that misses least gives the search something to work on.
        chargers = self.graph.chargers_on_the_way(fleet, nodes, short)
        options = [nodes, *(inserted(nodes, short, charger) for charger in chargers)]
        best = min(options, key=lambda option: self.soft_price(fleet, option))
        return None if best is nodes else best

    def _pricer_at(self, relaxation: float | None) -> Pricer:
        if relaxation not in self._pricers:
            problem = self.graph.problem
            costs = _own_costs(problem) if relaxation is None else _eased_costs(problem, relaxation)
            self._pricers[relaxation] = Pricer(problem, costs)
        return self._pricers[relaxation]

    def _count_call(self) -> None:
        self._calls += 1
        if not self._calls % 256:
            self._stop_if_interrupted()

    def _stop_if_interrupted(self) -> None:
        if self._interrupted():
            raise Interrupted
