"""Why a stop is not in the plan, found by trying it."""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np

from solver.engine import Problem, VehicleType
from solver.engine.cargo import Amounts
from solver.model import Plan, Unassigned
from solver.model.contradictions import POSITIONS, Contradiction, contradictions
from solver.model.words import Message, message
from solver.search.obstacles import Obstacles, Verdict
from solver.search.routing import pricer_for, round_of


def with_reasons(problem: Problem, plan: Plan, *, interrupted: bool = False) -> Plan:
    if not plan.unassigned:
        return plan
    trial, entries = _Trial(problem, plan, interrupted), []
    served = {problem.find_stop(s) for r in plan.routes for s in r.stops if s.kind == "customer"}
    for entry in plan.unassigned:
        parts = problem.parts[entry.id]
        node, *others = [part for part in parts if part not in served] or parts
        reason, said = trial.evaluate(node)
        if len(parts) > 1:
            counts = {"left": 1 + len(others), "parts": len(parts), "cause": said}
            said = message("parts left", "{left} of its {parts} parts left out: {cause}", **counts)
        row = problem.customer(node).row
        if row is not None and reason == "unreachable":
            said = message("in row", "{cause} (row {row} of the order sheet)", cause=said, row=row)
        words = said.model_dump(include=set(Message.model_fields))
        entries.append(Unassigned(id=entry.id, reason=reason, **words))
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
                return "fleet", contradiction.said
        cargo, fleets = problem.cargo, list(problem.fleets)
        for member in sorted(set(job) - cargo.delivery_of.keys(), key=lambda n: n != node):
            stops = [cargo.pickup_of[member], member] if member in cargo.pickup_of else [member]
            found = self._able(node if node in stops else member, stops)
            if isinstance(found, list):
                fleets = [fleet for fleet in fleets if fleet in found]
            elif node == member or len(stops) == len(job):
                return found
            else:
                return found[0], message(
                    "partner left",
                    "It goes on one van with {name}, which cannot be served. {cause}",
                    name=problem.place(member).label,
                    cause=found[1],
                )
        return self._too_many(fleets, job) or self._no_room(node, fleets, list(job))

    @cached_property
    def _contradictions(self) -> list[Contradiction]:
        return contradictions(self.problem.day)

    @cached_property
    def _obstacles(self) -> Obstacles:
        return Obstacles(self.problem)

    def _too_many(self, fleets: list[VehicleType], job: tuple[int, ...]) -> Verdict | None:
        """Each stop of the job is possible alone."""
        if fleets and len(job) == 1:
            return None
        names = list(dict.fromkeys(self.problem.place(node).label for node in job))
        if not fleets:
            return "fleet", message(
                "no van for all",
                "{names:and} go on one van, but no van can take them all",
                names=names,
            )
        most = max(math.inf if f.stops_left is None else f.stops_left for f in fleets)
        if most < len(job):
            return "fleet", message(
                "group too long",
                "{names:and} go on one van, but no van makes more than {most} stops",
                names=names,
                most=most,
            )
        amounts = self.problem.cargo.from_depot[list(job)].sum(axis=0)
        if all(f.vehicle.reload_min is None for f in fleets) and (
            why := self._too_much(fleets, amounts)
        ):
            return "load", message(
                "group", "{names:and} go on one van: {why}", names=names, why=why
            )
        return None

    def _able(self, node: int, stops: list[int]) -> list[VehicleType] | Verdict:
        """The fleets that could serve these stops alone, or why there is none."""
        problem, cargo = self.problem, self.problem.cargo
        fleets = [f for f in problem.fleets if f.ends and f.reaches[stops].all()]
        if not fleets:
            return "unreachable", self._no_road(stops)
        fleets = [f for f in fleets if all(map(f.has_skills, stops))]
        if not fleets:
            needs = list(dict.fromkeys(s for n in stops for s in problem.customer(n).skills))
            return "skill", message(
                "no skill", "Needs {skills:list}; no van that gets there has that", skills=needs
            )
        fleets = [f for f in fleets if f.serves[stops].all() and self._can_load(f, stops)]
        if not fleets:
            return "fleet", self._no_van(node)
        loads = [cargo.from_depot[stops], cargo.to_depot[stops], cargo.carried[stops]]
        if too_much := self._too_much(fleets, np.max(loads, (0, 1))):
            return "load", too_much
        price = self.pricer.price_part
        if able := [
            f for f in fleets if price(f.index, f.with_depot_calls(tuple(stops))) < math.inf
        ]:
            return able if len(problem.job(node)) > len(stops) else fleets
        return self._obstacles.verdict(fleets, tuple(stops))

    def _no_road(self, stops: list[int]) -> Message:
        off_road, place = self.problem.node_arcs.off_road, self.problem.place
        for node in (*stops, *self.problem.depots):
            if node in off_road:
                return message(
                    "off road",
                    "{name} {why}",
                    name=place(node).label,
                    why=self.problem.node_arcs.why_off_road(node),
                )
        name = place(stops[-1]).label
        return message("no road", "No road leads from a depot to {name} and back", name=name)

    def _no_van(self, node: int) -> Message:
        problem, van = self.problem, self.problem.locked_to.get(node)
        if van and node not in problem.waits_at:
            return message("van gone", "It belongs to {van}, which can no longer serve it", van=van)
        if node in problem.waits_at:
            return message(
                "waits elsewhere",
                "It waits at {depot}, where {van} neither starts nor may reload",
                depot=problem.place(problem.waits_at[node]).label,
                van=van or message("each van", "each van"),
            )
        if node in problem.cargo.needs_depot and not problem.loading_depots:
            return message(
                "no loading", "Its goods wait at a depot, but every depot has loading switched off"
            )
        if problem.position(node) == "first" and problem.day.under_way:
            return message(
                "all begun",
                "It must be a van's first stop, and the vans that could take it have begun",
            )
        if all(fleet.stops_left is not None and fleet.stops_left < 2 for fleet in problem.fleets):
            return message("no stops left", "No van may make that many more stops")
        return message(
            "no van", "The vans that could take it are locked, finished, or cannot fetch it"
        )

    def _can_load(self, fleet: VehicleType, stops: list[int]) -> bool:
        if fleet.stops_left is not None and fleet.stops_left < len(stops):
            return False
        if self.problem.cargo.needs_depot.isdisjoint(stops):
            return True
        may_fetch = fleet.loads_once or fleet.vehicle.reload_min is not None
        depots = {*(fleet.reload_depots if may_fetch else ()), *[fleet.start] * fleet.starts_loaded}
        waits_at = self.problem.waits_at
        return bool(depots) and all(waits_at[node] in depots for node in stops if node in waits_at)

    def _too_much(self, fleets: list[VehicleType], amounts: Amounts) -> Message | None:
        cargo = self.problem.cargo
        ceiling = self.problem.day.costs.load.ceiling
        if any((amounts <= fleet.capacity + ceiling + 1e-7).all() for fleet in fleets):
            return None
        largest = np.max([fleet.capacity for fleet in fleets], axis=0)
        for name, amount, most in zip(cargo.dimensions, amounts, largest, strict=True):
            if amount > most + ceiling:
                figures = {"load": amount, "unit": name, "most": most}
                return message(
                    "too large", "{load:g} {unit}; the largest van takes {most:g} {unit}", **figures
                )
        load = [f"{a:g} {n}" for n, a in zip(cargo.dimensions, amounts, strict=True) if a]
        return message("no van takes", "No one van takes {load:and}", load=load)

    def _no_room(self, node: int, fleets: list[VehicleType], stops: list[int]) -> Verdict:
        problem = self.problem
        if self.interrupted:
            return "fleet", message(
                "stopped", "The search was stopped before it found a place for this"
            )
        if problem.skip_cost(node) is not None and (added := self._cost_to_serve(node)) < math.inf:
            return "cost", message(
                "too dear",
                "Serving it adds {added:.2f} {currency}; skipping it costs {skip:.2f} {currency}",
                added=added,
                skip=sum(problem.skip_cost(stop) or 0.0 for stop in stops),
                currency=problem.day.costs.currency,
            )
        count, position = sum(len(fleet.vans) for fleet in fleets), problem.position(node)
        if all(self._has_no_stops_left(fleet, len(stops)) for fleet in fleets):
            lack = message("most stops", "reached the most stops in a day")
        elif position and all(self._has(van, position) for f in fleets for van in f.vans):
            return "fleet", message(
                "position taken",
                "It must be {position}, but the one van that can take it has a {position} stop "
                "already",
                "It must be {position}, but the {count} vans that can take it have a {position} "
                "stop already",
                count=count,
                position=POSITIONS[position],
            )
        elif idle := [f for f in fleets if f.shares_driver and f.vans[0] not in self._rounds]:
            return "fleet", message(
                "driver taken",
                "{van} could take it, but its driver {driver} has no time for another van",
                van=idle[0].vans[0],
                driver=idle[0].vehicle.driver,
            )
        else:
            lack = message("nothing spare", "no load, time or charge to spare")
            names = [problem.place(stop).label for stop in stops if stop != node]
            if len(names) > (problem.cargo.partner(node) is not None):
                lack = message(
                    "for group", "{lack} for it with {names:and}", lack=lack, names=names
                )
        return "fleet", message(
            "no room",
            "Possible on its own, but the one van that can take it has {lack}",
            "Possible on its own, but the {count} vans that can take it have {lack}",
            count=count,
            lack=lack,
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
