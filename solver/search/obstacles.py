"""What keeps a stop from being served even on a trip of its own."""

import math
from functools import cached_property
from itertools import pairwise

from solver.engine import Problem, VehicleType, evaluate
from solver.engine.features import hooks
from solver.engine.obstacle import Obstacle, Stops
from solver.kernel import Pricer
from solver.model import Route
from solver.model.plan import Reason
from solver.model.words import Message, message

Verdict = tuple[Reason, Message]
_PLAINEST_FIRST = ("shift", "window", "fleet", "unreachable")


class Obstacles:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        rules = (rule for of in hooks(problem.day, "obstacles") for rule in of(problem.day))
        self._rules: list[Obstacle] = sorted(rules, key=lambda rule: rule.part)
        self._without: dict[Obstacle, tuple[Problem, Pricer]] = {}  # set up when first needed

    def verdict(self, fleets: list[VehicleType], stops: Stops) -> Verdict:
        """The first rule whose lifting is enough; or else what the trip itself breaks."""
        for rule in self._rules:
            if fleet := next((f for f in fleets if self._is_freed(f, stops, rule)), None):
                return rule.reason, rule.wording(fleet, stops)
        verdicts = []
        for fleet in fleets:
            van, nodes = fleet.vans[0], list(fleet.with_depot_calls(stops))
            if itinerary := self._unhurried.plan(fleet.index, van, nodes):
                routes = evaluate(self.problem, [itinerary]).routes
                verdicts.append(_first_broken(fleet, next(r for r in routes if r.vehicle == van)))
        if verdicts:
            return min(verdicts, key=lambda verdict: _PLAINEST_FIRST.index(verdict[0]))
        return "range", _too_far(max(fleets, key=lambda f: f.start_level - f.reserve), stops)

    def _is_freed(self, fleet: VehicleType, stops: Stops, rule: Obstacle) -> bool:
        if rule not in self._without:
            problem = Problem(rule.lifted(self.problem.day), self.problem.arcs)
            self._without[rule] = problem, Pricer(problem)
        problem, pricer = self._without[rule]
        freed = problem.fleet_of[fleet.vans[0]]
        return pricer.price_part(freed.index, freed.with_depot_calls(stops)) < math.inf

    @cached_property
    def _unhurried(self) -> Pricer:
        """Prices rounds as if only the battery set limits."""
        costs = self.problem.day.costs.for_search()
        names = ("time", "overtime", "lateness", "load")
        lifted = {n: getattr(costs, n).replace(hard=False, limit=None, rate=1) for n in names}
        return Pricer(self.problem, costs.replace(**lifted), any_order=True)


def _first_broken(fleet: VehicleType, route: Route) -> Verdict:
    hard = {broken.kind: broken for broken in reversed(route.violations) if broken.hard}
    charges = any(stop.charged for stop in route.stops)
    charging = message("with charging", ", with the charging it needs") if charges else ""
    if "road" in hard:
        return "unreachable", hard["road"]
    if "lateness" in hard:
        stop = route.stops[hard["lateness"].stop]
        closes = stop.start - stop.late
        limit = message("closes", "The window closes at {time:clock}", time=closes)
        if fleet.problem.day.rules.finish_in_window:
            limit = message(
                "start by", "To finish in time it must start by {time:clock}", time=closes
            )
        return "window", message(
            "too late",
            "{limit}; the earliest a van gets there is {time:clock}{charging}",
            limit=limit,
            time=stop.start,
            charging=charging,
        )
    if kind := next((kind for kind in ("load", "ride", "depot") if kind in hard), None):
        return "fleet", hard[kind]
    if route.end <= fleet.vehicle.shift.end:
        return "shift", message(
            "long trip",
            "The trip takes {time:duration}{charging}, longer than a van may work",
            time=route.duration,
            charging=charging,
        )
    return _past_the_shift(fleet, route, charging)


def _past_the_shift(fleet: VehicleType, route: Route, charging: Message | str) -> Verdict:
    last, end = [s for s in route.stops if s.kind == "customer"][-1], fleet.vehicle.shift.end
    over = message("would be done", "a van would be done at {time:clock}", time=route.end)
    if fleet.vehicle.returns:
        over = message("would be back", "a van would be back at {time:clock}", time=route.end)
    parts = {"over": over, "charging": charging, "end": end}
    if end >= fleet.earliest_departure + route.duration - last.wait:
        return "window", message(
            "opens late",
            "The window opens at {opens:clock}, so {over}{charging}; its shift ends at {end:clock}",
            opens=last.start,
            **parts,
        )
    return "shift", message(
        "past shift", "Serving this alone, {over}{charging}; its shift ends at {end:clock}", **parts
    )


def _too_far(fleet: VehicleType, stops: Stops) -> Message:
    problem, most = fleet.problem, fleet.costs.distance.ceiling
    path = [fleet.start, *fleet.with_depot_calls(stops), *fleet.ends[: fleet.vehicle.returns]]
    km = float(problem.legs.km[path[:-1], path[1:]].sum())
    if fleet.energy is None or km > most:
        return message(
            "trip too far",
            "The trip is {km:.0f} km; at most {most:.0f} km is allowed",
            km=km,
            most=min(most, km),
        )
    # Over hills, what counts is the energy to the lowest point.
    level, kwh = fleet.start_level, 0.0
    for pair, load in zip(pairwise(path), fleet.loads_along(path), strict=False):
        level, lowest = fleet.use(*pair, problem.cargo.kilograms(load)).drive(level)
        kwh = max(kwh, fleet.start_level - lowest)
    gap = message("charger gap", "no usable charger bridges the gap")
    return message(
        "out of range",
        "The trip is {km:.0f} km and takes {kwh:.1f} kWh; the best van has {spare:.1f} kWh above "
        "its reserve, and {chargers}",
        km=km,
        kwh=kwh,
        spare=max(fleet.start_level - fleet.reserve, 0),
        chargers=gap if fleet.curves else message("no charger", "no charger it can use"),
    )
