"""Plans from given orders of stops, with charging, breaks and departures solved again."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from weakref import WeakKeyDictionary

from solver.engine import Itinerary, Problem, Visit, evaluate, itinerary_of
from solver.kernel import Pricer
from solver.model import Plan, Route
from solver.search.penalties import softened

_strict: WeakKeyDictionary[Problem, Pricer] = WeakKeyDictionary()
_lenient: WeakKeyDictionary[Problem, Pricer] = WeakKeyDictionary()


def plan_rounds(
    problem: Problem, rounds: Mapping[str, Sequence[int]], keep: Plan | None = None
) -> Plan:
    """Route the named vans, and keep the other routes. Broken limits come back as violations."""
    problem = problem.after_night(keep) if keep else problem
    kept = [
        itinerary_of(problem, r) for r in (keep.routes if keep else ()) if r.vehicle not in rounds
    ]
    planned = [plan_round(problem, van, nodes) for van, nodes in rounds.items()]
    return evaluate(problem, [*kept, *planned], keep.unassigned if keep else ())


def plan_round(problem: Problem, van: str, nodes: Sequence[int]) -> Itinerary:
    """Within the limits if that is possible, or else passing them as little as may be."""
    itinerary = _planned(problem, van, nodes)
    # The kernel knows the passes of a leg only once its way has been looked at.
    arcs = problem.arcs.surveyed(pairwise(problem.point_of[v.node] for v in itinerary.visits))
    return itinerary if arcs is problem.arcs else plan_round(Problem(problem.day, arcs), van, nodes)


def _planned(problem: Problem, van: str, nodes: Sequence[int]) -> Itinerary:
    fleet = problem.fleet_of[van]
    if itinerary := pricer_for(problem).plan(fleet.index, van, nodes):
        return itinerary
    if problem not in _lenient:
        # A round that breaks a limit is shown at once, rather than with the finest charging.
        costs = softened(problem)
        _lenient[problem] = Pricer(problem, costs, any_order=True, buffered=False, refines=False)
    if itinerary := _lenient[problem].plan(fleet.index, van, nodes):
        return itinerary
    bare = (fleet.start, *nodes, next(iter(fleet.ends), fleet.home))
    return Itinerary(van, fleet.earliest_departure, tuple(map(Visit, bare)))


def pricer_for(problem: Problem) -> Pricer:
    if problem not in _strict:
        _strict[problem] = Pricer(problem)
    return _strict[problem]


def round_of(problem: Problem, route: Route) -> list[int]:
    """A route's customers and reloads that are still to do."""
    visits = itinerary_of(problem, route).visits[1:-1]
    return [visit.node for visit in visits if visit.node not in problem.chargers]
