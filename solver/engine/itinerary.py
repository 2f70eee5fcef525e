"""The decisions of a route, from which the engine works out everything else."""

from dataclasses import dataclass, replace
from typing import Literal

from solver.engine.problem import Problem
from solver.model import InputError, Route, Stop


@dataclass(frozen=True)
class Visit:
    node: int
    charged: float = 0.0  # kWh
    charger: int | None = None  # the node charged at: this one, or one beside this depot
    not_before: float = 0.0  # the start of a booked turn at the charger
    rest: Literal["before", "after"] | None = None  # "after" overlaps a charge


@dataclass(frozen=True)
class Itinerary:
    van: str
    departure: float
    visits: tuple[Visit, ...]  # from the van's start to its end depot


def itinerary_of(problem: Problem, route: Route) -> Itinerary:
    """The decisions behind a route, without what is done and what has left the day."""
    fleet = problem.fleet_of.get(route.vehicle)
    if fleet is None:
        raise InputError(f"the day has no van with the id {route.vehicle!r}")
    done = fleet.state.done if fleet.state else route.stops[:1]
    shared = 0
    for mine, past in zip(route.stops, done, strict=False):
        if (mine.kind, mine.id) != (past.kind, past.id):
            break
        shared += 1
    to_do = set(problem.customers)
    visits, rest_on_arrival = [Visit(fleet.start)], False
    for stop in route.stops[shared:]:
        if stop.kind == "break":
            if fleet.break_window and stop.on_arrival:
                rest_on_arrival = True
            elif fleet.break_window:
                visits[-1] = replace(visits[-1], rest="after")
            continue
        node = problem.find(stop.kind, stop.id)
        if node is not None and (stop.kind != "customer" or node in to_do):
            visit = _visit(problem, node, stop)
            visits.append(replace(visit, rest="before") if rest_on_arrival else visit)
            rest_on_arrival = False
    if len(visits) == 1 or visits[-1].node not in problem.depots:
        visits.append(Visit(next(iter(fleet.ends), fleet.home)))
    departure = max(route.stops[0].departure, fleet.earliest_departure)
    return Itinerary(route.vehicle, departure, tuple(visits))


def _visit(problem: Problem, node: int, stop: Stop) -> Visit:
    if stop.kind == "charger":
        # Only a real wait was a booking; otherwise the van plugs in whenever it arrives.
        return Visit(node, stop.charged, node, stop.start if stop.start > stop.arrival else 0.0)
    charger = problem.find("charger", stop.charger) if stop.charger else None
    if charger is None:
        return Visit(node)
    return Visit(node, stop.charged, charger, stop.start if stop.start > stop.arrival else 0.0)
