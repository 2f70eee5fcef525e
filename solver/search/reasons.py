"""Why a stop is not in the plan, found by trying it."""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise

import numpy as np

from solver.engine import Problem, VehicleType, evaluate
from solver.engine.cargo import Amounts
from solver.kernel import Pricer
from solver.model import Plan, Route, Unassigned
from solver.model.clock import format_clock, format_duration
from solver.model.contradictions import Contradiction, contradictions
from solver.search.obstacles import Rule, Verdict, rules_of
from solver.search.routing import pricer_for, round_of


def with_reasons(problem: Problem, plan: Plan, *, interrupted: bool = False) -> Plan:
    if not plan.unassigned:
        return plan
    trial, entries = _Trial(problem, plan, interrupted), []
    served = {problem.find_stop(s) for r in plan.routes for s in r.stops if s.kind == "customer"}
    for entry in plan.unassigned:
        parts = problem.parts[entry.id]
        node, *others = [part for part in parts if part not in served] or parts
        reason, message = trial.evaluate(node)
        if len(parts) > 1:
            message = f"{1 + len(others)} of its {len(parts)} parts left out: {message}"
        row = problem.customer(node).row
        if row is not None and reason == "unreachable":
            message += f" (row {row} of the order sheet)"
        entries.append(Unassigned(id=entry.id, reason=reason, message=message))
    return plan.model_copy(update={"unassigned": tuple(entries)})


class _Trial:
    def __init__(self, problem: Problem, plan: Plan, interrupted: bool) -> None:
        self.problem, self.plan, self.interrupted = problem, plan, interrupted
        self.pricer = pricer_for(problem)

    def evaluate(self, node: int) -> Verdict:
        """The first obstacle that no van gets past: the stop's own, or one of its job's."""
        problem, job = self.problem, self.problem.job(node)
        for contradiction in self._contradictions:
            if any(problem.place(member).id in contradiction.orders for member in job):
                return "fleet", contradiction.message
        cargo, fleets = problem.cargo, list(problem.fleets)
        for member in sorted(set(job) - cargo.delivery_of.keys(), key=lambda n: n != node):
            stops = [cargo.pickup_of[member], member] if member in cargo.pickup_of else [member]
            found = self._able(node if node in stops else member, stops)
            if isinstance(found, list):
                fleets = [fleet for fleet in fleets if fleet in found]
            elif node == member or len(stops) == len(job):
                return found
            else:
                other = problem.place(member).label
                return found[
                    0
                ], f"It goes on one van with {other}, which cannot be served. {found[1]}"
        return self._too_many(fleets, job) or self._no_room(node, fleets, list(job))

    @cached_property
    def _contradictions(self) -> list[Contradiction]:
        return contradictions(self.problem.day)

    @cached_property
    def _rules(self) -> list[Rule]:
        return list(rules_of(self.problem))

    def _too_many(self, fleets: list[VehicleType], job: tuple[int, ...]) -> Verdict | None:
        """Each stop of the job is possible alone."""
        if fleets and len(job) == 1:
            return None
        names = " and ".join(dict.fromkeys(self.problem.place(node).label for node in job))
        if not fleets:
            return "fleet", f"{names} go on one van, but no van can take them all"
        most = max(math.inf if f.stops_left is None else f.stops_left for f in fleets)
        if most < len(job):
            return "fleet", f"{names} go on one van, but no van makes more than {most} stops"
        if all(fleet.vehicle.reload_min is None for fleet in fleets):
            amounts = self.problem.cargo.from_depot[list(job)].sum(axis=0)
            if too_much := self._too_much(fleets, amounts):
                return "load", f"{names} go on one van: {too_much}"
        return None

    def _able(self, node: int, stops: list[int]) -> list[VehicleType] | Verdict:
        """The fleets that could serve these stops alone, or why there is none."""
        problem, cargo = self.problem, self.problem.cargo
        fleets = [f for f in problem.fleets if f.ends and f.reaches[stops].all()]
        if not fleets:
            return "unreachable", self._no_road(stops)
        fleets = [f for f in fleets if all(map(f.has_skills, stops))]
        if not fleets:
            needs = ", ".join(dict.fromkeys(s for n in stops for s in problem.customer(n).skills))
            return "skill", f"Needs {needs}; no van that gets there has that"
        fleets = [f for f in fleets if f.serves[stops].all() and self._can_load(f, stops)]
        if not fleets:
            return "fleet", self._no_van(node)
        loads = [cargo.from_depot[stops], cargo.to_depot[stops], cargo.carried[stops]]
        if too_much := self._too_much(fleets, np.max(loads, (0, 1))):
            return "load", too_much
        price = self.pricer.price_part
        if able := [f for f in fleets if price(f.index, self._alone(f, stops)) < math.inf]:
            return able if len(problem.job(node)) > len(stops) else fleets
        verdicts = (rule.verdict(fleets, tuple(stops)) for rule in self._rules)
        return next(filter(None, verdicts), None) or self._out_of_reach(fleets, stops)

    def _no_road(self, stops: list[int]) -> str:
        off_road = self.problem.node_arcs.off_road
        for node in (*stops, *self.problem.depots):
            if node in off_road:
                return f"{self.problem.place(node).label} {off_road[node]}"
        return f"No road leads from a depot to {self.problem.place(stops[-1]).label} and back"

    def _no_van(self, node: int) -> str:
        problem = self.problem
        van = problem.locked_to.get(node)
        if van and node not in problem.waits_at:
            return f"It belongs to {van}, which can no longer serve it"
        if node in problem.waits_at:
            depot = problem.place(problem.waits_at[node]).label
            return f"It waits at {depot}, where {van or 'each van'} neither starts nor may reload"
        if node in problem.cargo.needs_depot and not problem.loading_depots:
            return "Its goods wait at a depot, but every depot has loading switched off"
        if problem.position(node) == "first" and problem.day.under_way:
            return "It must be a van's first stop, and the vans that could take it have begun"
        if all(fleet.stops_left is not None and fleet.stops_left < 2 for fleet in problem.fleets):
            return "No van may make that many more stops"
        return "The vans that could take it are locked, finished, or cannot fetch it"

    def _can_load(self, fleet: VehicleType, stops: list[int]) -> bool:
        if fleet.stops_left is not None and fleet.stops_left < len(stops):
            return False
        if self.problem.cargo.needs_depot.isdisjoint(stops):
            return True
        may_fetch = fleet.loads_once or fleet.vehicle.reload_min is not None
        depots = {*(fleet.reload_depots if may_fetch else ()), *[fleet.start] * fleet.starts_loaded}
        waits_at = self.problem.waits_at
        return bool(depots) and all(waits_at[node] in depots for node in stops if node in waits_at)

    def _alone(self, fleet: VehicleType, stops: list[int]) -> list[int]:
        return list(fleet.with_depot_calls(tuple(stops)))

    def _too_much(self, fleets: list[VehicleType], amounts: Amounts) -> str | None:
        cargo = self.problem.cargo
        ceiling = self.problem.day.costs.load.ceiling
        if any((amounts <= fleet.capacity + ceiling + 1e-7).all() for fleet in fleets):
            return None
        largest = np.max([fleet.capacity for fleet in fleets], axis=0)
        for name, amount, most in zip(cargo.dimensions, amounts, largest, strict=True):
            if amount > most + ceiling:
                return f"{amount:g} {name}; the largest van takes {most:g} {name}"
        load = " and ".join(
            f"{a:g} {n}" for n, a in zip(cargo.dimensions, amounts, strict=True) if a
        )
        return f"No one van takes {load}"

    def _no_room(self, node: int, fleets: list[VehicleType], stops: list[int]) -> Verdict:
        if self.interrupted:
            return "fleet", "The search was stopped before it found a place for this"
        if self.problem.skip_cost(node) is not None:
            added = self._cost_to_serve(node)
            if added < math.inf:
                skip = sum(self.problem.skip_cost(stop) or 0.0 for stop in stops)
                money = self.problem.day.costs.currency
                return (
                    "cost",
                    f"Serving it adds {added:.2f} {money}; skipping it costs {skip:.2f} {money}",
                )
        count = sum(len(fleet.vans) for fleet in fleets)
        vans = (
            "the one van that can take it has"
            if count == 1
            else f"the {count} vans that can take it have"
        )
        if all(self._has_no_stops_left(fleet, len(stops)) for fleet in fleets):
            return "fleet", f"Possible on its own, but {vans} reached the most stops in a day"
        position = self.problem.position(node)
        if position and all(self._has(van, position) for fleet in fleets for van in fleet.vans):
            return "fleet", f"It must be {position}, but {vans} a {position} stop already"
        names = [self.problem.place(stop).label for stop in stops if stop != node]
        goes_with = (
            f" for it with {' and '.join(names)}"
            if len(names) > (self.problem.cargo.partner(node) is not None)
            else ""
        )
        return (
            "fleet",
            f"Possible on its own, but {vans} no load, time or charge to spare{goes_with}",
        )

    def _stops_of(self, van: str) -> list[int]:
        return [node for node in self._rounds.get(van, ()) if node in self.problem.all_customers]

    def _has_no_stops_left(self, fleet: VehicleType, wanted: int) -> bool:
        left = fleet.stops_left
        return left is not None and all(len(self._stops_of(v)) + wanted > left for v in fleet.vans)

    def _has(self, van: str, position: str) -> bool:
        return any(self.problem.position(node) == position for node in self._stops_of(van))

    @cached_property
    def _rounds(self) -> dict[str, list[int]]:
        return {route.vehicle: round_of(self.problem, route) for route in self.plan.routes}

    @cached_property
    def _cost_to_serve(self) -> Callable[[int], float]:
        rounds = [(self.problem.fleet_of[van].index, nodes) for van, nodes in self._rounds.items()]
        return self.pricer.holding(rounds).cost_to_serve

    @cached_property
    def _unhurried(self) -> Pricer:
        """Prices rounds as if only the battery set limits."""
        costs = self.problem.day.costs.for_search()
        names = ("time", "overtime", "lateness", "load")
        lifted = {
            name: getattr(costs, name).replace(hard=False, limit=None, rate=1) for name in names
        }
        return Pricer(self.problem, costs.replace(**lifted), any_order=True)

    def _out_of_reach(self, fleets: list[VehicleType], stops: list[int]) -> Verdict:
        verdicts = []
        for fleet in fleets:
            van = fleet.vans[0]
            if itinerary := self._unhurried.plan(fleet.index, van, self._alone(fleet, stops)):
                route = next(
                    r for r in evaluate(self.problem, [itinerary]).routes if r.vehicle == van
                )
                verdicts.append(self._first_obstacle(fleet, route))
        if verdicts:
            return min(
                verdicts,
                key=lambda verdict: ("shift", "window", "fleet", "unreachable").index(verdict[0]),
            )
        return "range", self._too_far(max(fleets, key=lambda f: f.start_level - f.reserve), stops)

    def _first_obstacle(self, fleet: VehicleType, route: Route) -> Verdict:
        hard = {
            violation.kind: violation for violation in reversed(route.violations) if violation.hard
        }
        charging = (
            ", with the charging it needs" if any(stop.charged for stop in route.stops) else ""
        )
        last = [stop for stop in route.stops if stop.kind == "customer"][-1]
        back, shift_end = route.end, fleet.vehicle.shift.end
        if "road" in hard:
            return "unreachable", hard["road"].message
        if "lateness" in hard:
            stop = route.stops[hard["lateness"].stop]
            must_finish = self.problem.day.rules.finish_in_window
            limit = "To finish in time it must start by" if must_finish else "The window closes at"
            closes = f"{limit} {format_clock(stop.start - stop.late)}"
            earliest = f"the earliest a van gets there is {format_clock(stop.start)}{charging}"
            return "window", f"{closes}; {earliest}"
        if kind := next((kind for kind in ("load", "ride", "depot") if kind in hard), None):
            return "fleet", hard[kind].message
        state = "back" if fleet.vehicle.returns else "done"
        home = f"a van would be {state} at {format_clock(back)}{charging}"
        ends = f"{home}; its shift ends at {format_clock(shift_end)}"
        if back > shift_end >= fleet.earliest_departure + route.duration - last.wait:
            return "window", f"The window opens at {format_clock(last.start)}, so {ends}"
        if back > shift_end:
            return "shift", f"Serving this alone, {ends}"
        takes = f"The trip takes {format_duration(route.duration)}{charging}"
        return "shift", f"{takes}, longer than a van may work"

    def _too_far(self, fleet: VehicleType, stops: list[int]) -> str:
        path = [fleet.start, *self._alone(fleet, stops), *fleet.ends[: fleet.vehicle.returns]]
        km = float(self.problem.legs.km[path[:-1], path[1:]].sum())
        if fleet.energy is None or km > fleet.costs.distance.ceiling:
            return (
                f"The trip is {km:.0f} km; at most {fleet.costs.distance.ceiling:.0f} km is allowed"
            )
        # Over hills, what counts is the energy to the lowest point.
        cargo, level, kwh = self.problem.cargo, fleet.start_level, 0.0
        depots = [node in self.problem.depots for node in path]
        loads = cargo.loads(path, depots, fleet.carried_at_start, fleet.collected_at_start)
        for pair, load in zip(pairwise(path), loads, strict=False):
            kg = dict(zip(cargo.dimensions, load, strict=True)).get("kg", 0.0)
            level, lowest = fleet.use(*pair, kg).drive(level)
            kwh = max(kwh, fleet.start_level - lowest)
        chargers = "no usable charger bridges the gap" if fleet.curves else "no charger it can use"
        return (
            f"The trip is {km:.0f} km and takes {kwh:.1f} kWh; the best van has "
            f"{max(fleet.start_level - fleet.reserve, 0):.1f} kWh above its reserve, and {chargers}"
        )
