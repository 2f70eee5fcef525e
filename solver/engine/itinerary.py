"""The decisions of a route, from which the engine works out everything else."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from solver.engine.fleet import VehicleType
from solver.engine.problem import Problem
from solver.engine.rest import REST, ROUNDING
from solver.engine.yard import without_earlier_charge
from solver.model import InputError, Route, Stop
from solver.model.words import tr

# A break on the way to a visit, on arrival there, or after it, where it overlaps a charge.
Rest = Literal["leg", "before", "after"]


class Pause(NamedTuple):
    """A break that a rule for rest calls for. It comes after any fixed break in the same place.

    It lengthens a break that it directly follows, and lasts for as long as there is nothing to do.
    """

    when: Rest
    seconds: float  # at the least, in all
    driven: float = 0.0  # on its leg, since the stop or break before


@dataclass(frozen=True)
class Visit:
    node: int
    charged: float = 0.0  # kWh
    charger: int | None = None  # the node charged at: this one, or one beside it
    not_before: float = 0.0  # the start of a booked turn at the charger
    rests: tuple[Rest, ...] = ()
    pauses: tuple[Pause, ...] = ()

    def pauses_at(self, when: Rest) -> list[Pause]:
        return [pause for pause in self.pauses if pause.when == when]

    @property
    def rest(self) -> Rest | None:
        return self.rests[0] if self.rests else None


@dataclass(frozen=True)
class Itinerary:
    van: str
    departure: float
    visits: tuple[Visit, ...]  # from the van's start to its end depot, even if it does not return


def itinerary_of(problem: Problem, route: Route) -> Itinerary:
    """The decisions behind a route, without what is done and what has left the day."""
    fleet = problem.fleet_of.get(route.vehicle)
    if fleet is None:
        raise InputError(tr("the day has no van with the id {!r}", route.vehicle))
    done = fleet.state.done if fleet.state else route.stops[:1]
    shared = 0
    for mine, past in zip(route.stops, done, strict=False):
        if (mine.kind, mine.id) != (past.kind, past.id):
            break
        shared += 1
    to_do = set(problem.customers)
    in_yard = not fleet.state and route.stops[0].id == problem.place(fleet.start).id
    yard = without_earlier_charge(route.stops[0], fleet.earlier_charge)
    visits = [_visit(problem, fleet.start, yard) if in_yard else Visit(fleet.start)]
    ahead: list[Rest] = []  # the breaks that belong to the next visit
    pauses, pausing = dict(_pauses(fleet, route.stops, shared)), list[Pause]()
    for index, stop in enumerate(route.stops[shared:], shared):
        if stop.kind == "break" and stop.id == REST:
            if index in pauses and pauses[index].when == "after":
                visits[-1] = replace(visits[-1], pauses=(*visits[-1].pauses, pauses[index]))
            elif index in pauses:
                pausing.append(pauses[index])
            continue
        if stop.kind == "break":
            if fleet.breaks and (stop.on_leg or stop.on_arrival):
                ahead.append("leg" if stop.on_leg else "before")
            elif fleet.breaks:
                visits[-1] = replace(visits[-1], rests=(*visits[-1].rests, "after"))
            continue
        node = problem.find_stop(stop)
        if node is not None and (stop.kind != "customer" or node in to_do):
            visit = _visit(problem, node, stop)
            visits.append(replace(visit, rests=tuple(ahead), pauses=tuple(pausing)))
            ahead, pausing = [], []
    if len(visits) == 1 or visits[-1].node not in problem.depots:
        visits.append(Visit(next(iter(fleet.ends), fleet.home)))
    departure = max(route.stops[0].departure, fleet.earliest_departure)
    return Itinerary(route.vehicle, departure, tuple(visits))


def _pauses(fleet: VehicleType, stops: Sequence[Stop], first: int) -> Iterator[tuple[int, Pause]]:
    """By index. One that is longer than its rule asks only filled a wait."""
    if not fleet.rest_limits:
        return
    free = fleet.state.time if fleet.state else stops[0].departure
    since = until = -1.0
    for index, stop in enumerate(stops[first:], first):
        if stop.kind == "break":
            since, until = since if stop.start <= until + ROUNDING else stop.start, stop.departure
        if stop.kind == "break" and stop.id == REST:
            asked = (r.seconds for r in fleet.rest_limits if r.seconds <= until - since + ROUNDING)
            seconds = max(asked, default=until - since)
            when: Rest = "leg" if stop.on_leg else "before" if stop.on_arrival else "after"
            yield index, Pause(when, seconds, max(stop.start - free, 0.0) * stop.on_leg)
        free = max(free, stop.departure)


def _visit(problem: Problem, node: int, stop: Stop) -> Visit:
    charger = problem.find("charger", stop.charger) if stop.charger else None
    if stop.kind == "charger":
        charger = node
    if charger is None:
        return Visit(node)
    # Only a real wait was a booking; otherwise the van plugs in whenever it arrives.
    is_booked = stop.plugged_in > stop.arrival or (stop.kind == "depot" and stop.source is None)
    return Visit(node, stop.charged, charger, stop.plugged_in if is_booked else 0.0)
