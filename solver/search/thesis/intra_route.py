"""The operators within a route (Appendix A.1). Each keeps a change as soon as it is cheaper."""

from collections.abc import Callable, Iterator

from solver.model.thesis_settings import IntraRouteName
from solver.search.thesis.parts import IntraRoute, Search
from solver.search.thesis.solution import Nodes, Route, Solution, inserted

SAVING = 1e-9  # the share of a cost that a change must save; less is rounding


def is_cheaper(new: float, old: float) -> bool:
    return new < old * (1 - SAVING)


def two_opt(search: Search, solution: Solution, route: Route) -> Route:
    """Reverse a stretch of the route."""
    return _greedy(search, route, lambda n, i, j: n[:i] + n[i : j + 1][::-1] + n[j + 1 :])


def swap(search: Search, solution: Solution, route: Route) -> Route:
    """Let two nodes change places."""
    return _greedy(search, route, lambda n, i, j: (*n[:i], n[j], *n[i + 1 : j], n[i], *n[j + 1 :]))


def insert(search: Search, solution: Solution, route: Route) -> Route:
    """Move one node to an earlier place, or to a later one."""
    route = _greedy(search, route, lambda n, i, j: (*n[:i], n[j], *n[i:j], *n[j + 1 :]))
    return _greedy(search, route, lambda n, i, j: (*n[:i], *n[i + 1 : j + 1], n[i], *n[j + 1 :]))


def reverse(search: Search, solution: Solution, route: Route) -> Route:
    """Drive the route the other way round, which can charge on a faster part of the curve."""
    return _cheaper_of(route, search.pricing.changed(route, route.nodes[::-1]))


def swap_chargers(search: Search, solution: Solution, route: Route) -> Route:
    """Remove, replace or move each charger, and likewise each stop to reload."""
    route = search.pricing.repaired(route)
    for position in reversed(range(len(route.nodes))):
        if position < len(route.nodes) and route.nodes[position] not in search.graph.customers:
            for option in _charger_options(search, route, position):
                route = _cheaper_of(route, option)
    return route


def swap_vehicle(search: Search, solution: Solution, route: Route) -> Route:
    """Give the route to a van that is not in use, with its cheapest end depot."""
    if route.fleet in search.graph.under_way:
        return route
    for fleet in search.graph.fleets_to_spare(other for other in solution.routes if other.nodes):
        if fleet != route.fleet and search.graph.may_serve(fleet, route.nodes):
            other = search.pricing.route(fleet, search.graph.without_chargers(route.nodes))
            route = _cheaper_of(route, search.pricing.repaired(other))
    return route


def swap_end_depot(search: Search, solution: Solution, route: Route) -> Route:
    return _cheaper_of(route, search.pricing.route(route.fleet, route.nodes))


OPERATORS: dict[IntraRouteName, IntraRoute] = {
    "two_opt": two_opt,
    "reverse": reverse,
    "swap": swap,
    "insert": insert,
    "swap_chargers": swap_chargers,
    "swap_vehicle": swap_vehicle,
    "swap_end_depot": swap_end_depot,
}


def _cheaper_of(route: Route, other: Route) -> Route:
    return other if is_cheaper(other.cost, route.cost) else route


def _greedy(search: Search, route: Route, change: Callable[[Nodes, int, int], Nodes]) -> Route:
    """Try a position with each later one. Stay on it while that helps, and never look back."""
    graph = search.graph
    first = 0
    while first < len(route.nodes) - 1:
        nodes = route.nodes
        previous = nodes[first - 1] if first else None
        for second in range(first + 1, len(nodes)):
            if graph.may_follow(previous, nodes[second]):
                new = search.pricing.changed(route, change(nodes, first, second))
                if is_cheaper(new.cost, route.cost):
                    route = new
                    break
        else:
            first += 1
    return route


def _charger_options(search: Search, route: Route, position: int) -> Iterator[Route]:
    """The route without this charger, and with each near one slid both ways while that helps."""
    graph, changed = search.graph, search.pricing.changed
    node = route.nodes[position]
    rest = route.nodes[:position] + route.nodes[position + 1 :]
    yield changed(route, rest)
    if node in graph.chargers:
        others = graph.chargers_on_the_way(route.fleet, rest, position)
    else:
        others = graph.reload_depots(route.fleet)
    for charger in dict.fromkeys((node, *others)):
        here = changed(route, inserted(rest, position, charger))
        for onward in (range(position + 1, len(rest) + 1), range(position - 1, -1, -1)):
            best = here
            for at in onward:
                moved = changed(route, inserted(rest, at, charger))
                if not is_cheaper(moved.cost, best.cost):
                    break
                best = moved
            yield best
