"""Building routes one stop at a time, as the nearest-neighbour rule and the ants do (2.9)."""

import math
from collections.abc import Callable, Iterable, Sequence

from solver.search.thesis.insertion import cheapest_insertion, placements
from solver.search.thesis.parts import Search
from solver.search.thesis.solution import Job, Route, Solution

# Puts the nodes that may come after a node in the order in which to try them.
Preference = Callable[[int, Sequence[int]], Iterable[int]]


def nearest_neighbour(search: Search, solution: Solution) -> None:
    """Go on to the nearest job that fits. What no van has room for is inserted at a penalty."""
    seconds, relaxation = search.graph.problem.legs.seconds, search.pricing.relaxation
    fill_vans(search, solution, lambda here, nodes: sorted(nodes, key=seconds[here].__getitem__))
    search.pricing.relax(solution, relaxation)
    cheapest_insertion(search, solution)


def fill_vans(search: Search, solution: Solution, preference: Preference) -> None:
    """Fill one van after another, within the day's own limits."""
    graph = search.graph
    search.pricing.relax(solution, None)
    waiting = {job[0]: job for job in solution.left_out}
    useless: set[int] = set()  # fleets whose idle vans can take nothing that is left
    for index, route in enumerate(solution.routes):
        here = graph.problem.fleets[route.fleet].start
        while route.fleet not in useless:
            near = [node for node in graph.neighbours(here) if node in waiting]
            for node in preference(here, near if near and route.nodes else list(waiting)):
                if longer := _extended(search, route, here, waiting[node]):
                    solution.routes[index] = route = longer
                    here = waiting.pop(node)[0]
                    break
            else:
                break
        if not route.nodes:
            useless.add(route.fleet)
    solution.left_out = list(waiting.values())


def _extended(search: Search, route: Route, here: int, job: Job) -> Route | None:
    """The route with the job after the last one's first stop, if that can be driven."""
    if not search.graph.may_serve(route.fleet, job):
        return None
    after = route.nodes.index(here) + 1 if here in route.nodes else 0
    options = list(placements(search, route, job, range(after, len(route.nodes) + 1)))
    best = min(options, key=lambda option: option.cost)
    if math.isinf(best.cost):
        best = search.pricing.repaired(options[0])
    return best if best.cost < math.inf else None
