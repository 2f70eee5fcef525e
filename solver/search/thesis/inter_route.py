"""The operators between routes (Appendix A.2), and the choice of where to try them."""

import math
from collections.abc import Iterator, Sequence
from random import Random

from solver.model.thesis_settings import InterRouteName, Targets
from solver.search.thesis.insertion import placements
from solver.search.thesis.parts import InterRoute, Search
from solver.search.thesis.solution import Move, Nodes, Route, Solution, without


def swap_nodes(search: Search, solution: Solution, node: int) -> Iterator[Move]:
    """Exchange a customer with a neighbour on another route, or a pair with a pair."""
    jobs, changed = search.graph.jobs, search.pricing.changed
    places = solution.places()
    index, _ = places[node]
    route = solution.routes[index]
    for neighbour, other, _ in _neighbours(search, places, node):
        if other != index and len(jobs[neighbour]) == len(jobs[node]):
            other_route = solution.routes[other]
            ours, theirs = list(route.nodes), list(other_route.nodes)
            for one, another in zip(jobs[node], jobs[neighbour], strict=True):
                ours[places[one][1]], theirs[places[another][1]] = another, one
            yield {index: changed(route, tuple(ours)), other: changed(other_route, tuple(theirs))}


def two_opt(search: Search, solution: Solution, node: int) -> Iterator[Move]:
    """Exchange two routes' tails, so that a neighbour follows the customer.

    Each van keeps its own depots, and no route is cut between a pickup and its delivery.
    """
    places = solution.places()
    index, position = places[node]
    route = solution.routes[index]
    head, tail = route.nodes[: position + 1], route.nodes[position + 1 :]
    if search.graph.splits_a_pair(head):
        return
    cuts = [(other, at) for _, other, at in _neighbours(search, places, node) if other != index]
    for other, at in (*cuts, *((idle, 0) for idle in _idle_vans(solution))):
        other_route = solution.routes[other]
        other_head, other_tail = other_route.nodes[:at], other_route.nodes[at:]
        if not search.graph.splits_a_pair(other_head):
            yield {
                index: search.pricing.changed(route, head + other_tail),
                other: search.pricing.changed(other_route, other_head + tail),
            }


def insert(search: Search, solution: Solution, node: int) -> Iterator[Move]:
    """Move a customer, or its pair, beside a neighbour on another route or to an idle van."""
    job = search.graph.jobs[node]
    places = solution.places()
    index, _ = places[node]
    rest = search.pricing.changed(
        solution.routes[index], without(solution.routes[index].nodes, job)
    )
    spots = dict.fromkeys(
        (other, at + side)
        for _, other, at in _neighbours(search, places, job[0])
        for side in (0, 1)
        if other != index
    )
    for other, at in (*spots, *((idle, 0) for idle in _idle_vans(solution))):
        if search.graph.may_serve(solution.routes[other].fleet, job):
            for new in placements(search, solution.routes[other], job, (at,)):
                yield {index: rest, other: new}
    if not spots:
        # With no other route near, as on a day for one van, only this can shake the route.
        positions = search.random.sample(range(len(rest.nodes) + 1), len(rest.nodes) + 1)
        for new in placements(search, rest, job, positions):
            if new.nodes != solution.routes[index].nodes:
                yield {index: new}


def insert_endpoints(search: Search, solution: Solution, node: int) -> Iterator[Move]:
    """Insert, but only a route's first and last customer."""
    nodes = next(route.nodes for route in solution.routes if node in route.nodes)
    customers = search.graph.customers_of(nodes)
    if node in (customers[0], customers[-1]):
        yield from insert(search, solution, node)


OPERATORS: dict[InterRouteName, InterRoute] = {
    "swap_nodes": swap_nodes,
    "two_opt": two_opt,
    "insert": insert,
    "insert_costly": insert,  # the same move; its targets draw nodes by cost
    "insert_endpoints": insert_endpoints,
}


def draw_customers(search: Search, solution: Solution, targets: Targets) -> Nodes:
    """The customers that an operator is tried on (Table B.4)."""
    routes = [route for route in solution.routes if route.nodes]
    by_cost = targets.route_choice == "cost"
    weights = [route.cost if by_cost else 1.0 for route in routes]
    drawn: list[int] = []
    for route in _sample(search.random, routes, weights, targets.routes):
        customers = search.graph.customers_of(route.nodes)
        by_cost = targets.node_choice == "cost"
        weights = [_cost_of(search, route, node) if by_cost else 1.0 for node in customers]
        drawn += _sample(search.random, customers, weights, targets.nodes)
    return tuple(drawn)


def _cost_of(search: Search, route: Route, node: int) -> float:
    rest = without(route.nodes, search.graph.jobs[node])
    return route.cost - search.pricing.changed(route, rest).cost


def _sample[T](
    random: Random, items: Sequence[T], weights: Sequence[float], count: int | None
) -> list[T]:
    """Draw without replacement, in proportion to weight, by a race of exponential clocks."""
    times = [random.expovariate() / w if 0 < w < math.inf else math.inf for w in weights]
    return [items[index] for index in sorted(range(len(items)), key=times.__getitem__)[:count]]


def _neighbours(
    search: Search, places: dict[int, tuple[int, int]], node: int
) -> list[tuple[int, int, int]]:
    """The served customers of the node's neighbourhood, with route and position."""
    return [(other, *places[other]) for other in search.graph.neighbours(node) if other in places]


def _idle_vans(solution: Solution) -> list[int]:
    """One idle van of each fleet."""
    idle = {route.fleet: index for index, route in enumerate(solution.routes) if not route.nodes}
    return list(idle.values())
