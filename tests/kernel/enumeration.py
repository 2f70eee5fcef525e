"""The best plan of a tiny day, by pricing every order of every set of stops on every van."""

import math
from functools import cache
from itertools import combinations, permutations, product, zip_longest

from solver.kernel import Pricer


def rounds_through(problem, fleet, stops):
    """Every order of the stops, with or without a call at a depot before each and at the end."""
    depots = (None, *fleet.reload_depots)
    # A call where the van has just loaded would only be a way of waiting for traffic to clear.
    elsewhere = [depot for depot in depots if depot != fleet.start]
    first = elsewhere if problem.waits_at or not fleet.starts_loaded else (None,)
    last = depots if fleet.must_unload else (None,)
    for order in permutations(stops):
        for reloads in product(first, *[depots] * (len(order) - 1), last):
            yield [n for pair in zip_longest(reloads, order) for n in pair if n is not None]


def cheapest_by_enumeration(problem):
    pricer = Pricer(problem)
    vans = [fleet for fleet in problem.fleets for _ in fleet.vans]

    @cache
    def route(fleet, stops):
        if not stops:
            home = pricer.price(fleet.index, fleet.with_depot_calls(())) if fleet.state else 0.0
            return home if home < math.inf else 0.0
        return min(pricer.price(fleet.index, r) for r in rounds_through(problem, fleet, stops))

    @cache
    def best(van, left):
        if van == len(vans):
            return sum(pricer.weights.skip[node] for node in left)
        return min(
            route(vans[van], stops) + best(van + 1, tuple(n for n in left if n not in stops))
            for size in range(len(left) + 1)
            for stops in combinations(left, size)
        )

    return best(0, problem.customers)


def search_cost(problem, plan):
    """A plan's cost as the search counts it, with the price of every stop left out."""
    weights = Pricer(problem).weights
    served = {problem.node_of(s) for r in plan.routes for s in r.stops if s.kind == "customer"}
    routes = sum(
        route.cost + weights.shortfall(route) + weights.per_vehicle
        for route in plan.routes
        if route.feasible
    )
    return routes + sum(weights.skip[node] for node in problem.customers if node not in served)
