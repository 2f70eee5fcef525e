"""A driver who is named on several vans is in one at a time, and rests across them all."""

from collections.abc import Iterator
from itertools import pairwise

from solver.engine.drivers import shared_drivers
from solver.engine.features import violation
from solver.engine.features.rest import TOLERANCE, too_long
from solver.engine.problem import Problem
from solver.engine.rest import length_of, spells_of, stretches
from solver.model import Route, Violation
from solver.model.words import message


def clashes(problem: Problem, routes: dict[str, Route]) -> Iterator[tuple[str, Violation]]:
    """Each van that cannot go as planned for what its driver does in another, and why."""
    for vans in shared_drivers(problem.day):
        own = sorted((routes[van] for van in vans if van in routes), key=_departure)
        for count, (first, second) in enumerate(pairwise(own), 2):
            fleet = problem.fleet_of[second.vehicle]
            if _departure(second) < first.end - TOLERANCE:
                said = message(
                    "two vans",
                    "{driver} is still out in {van} until {time:clock}",
                    driver=fleet.vehicle.driver,
                    van=first.vehicle,
                    time=first.end,
                )
                yield second.vehicle, violation("driver", 0, said, hard=not fleet.state)
            elif not fleet.state:
                yield from _unrested(problem, own[:count])


def _unrested(problem: Problem, routes: list[Route]) -> Iterator[tuple[str, Violation]]:
    """The time between two vans is a break."""
    spells, last = [], routes[-1]
    for route, following in zip(routes, [*map(_departure, routes[1:]), last.end], strict=True):
        *breaks, end = spells_of(route.stops, 0, _departure(route))
        spells += [*breaks, end._replace(end=following)]
    for limit in problem.fleet_of[last.vehicle].rest_limits[: len(problem.day.rules.rest)]:
        for stretch in stretches(limit, _departure(routes[0]), spells):
            length = length_of(limit, stretch)
            if stretch.start < _departure(last) < stretch.end and length > limit.limit + TOLERANCE:
                yield last.vehicle, violation("driver", 0, too_long(limit, length))


def _departure(route: Route) -> float:
    return route.stops[0].departure
