"""Why a stop is not in the plan, found by trying it."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from solver.engine import Fleet, Problem, evaluate
from solver.kernel import Pricer
from solver.model import Plan, Route, Unassigned
from solver.model.clock import format_clock, format_duration
from solver.model.plan import Reason
from solver.search.routing import pricer_for, round_of

Verdict = tuple[Reason, str]


def with_reasons(problem: Problem, plan: Plan, *, interrupted: bool = False) -> Plan:
    if not plan.unassigned:
        return plan
    trial, entries = _Trial(problem, plan, interrupted), []
    for entry in plan.unassigned:
        node = problem.node("customer", entry.id)
        reason, message = trial.judge(node)
        row = problem.customer(node).row
        if row is not None and reason == "unreachable":
            message += f" (row {row} of the order sheet)"
        entries.append(Unassigned(id=entry.id, reason=reason, message=message))
    return plan.model_copy(update={"unassigned": tuple(entries)})


class _Trial:
    def __init__(self, problem: Problem, plan: Plan, interrupted: bool) -> None:
        self.problem, self.plan, self.interrupted = problem, plan, interrupted
        self.pricer = pricer_for(problem)

    def judge(self, node: int) -> Verdict:
        """The first obstacle that no van gets past."""
        problem, cargo = self.problem, self.problem.cargo
        pickup = cargo.pickup_of.get(node, node)
        stops = [pickup, cargo.delivery_of[pickup]] if pickup in cargo.delivery_of else [node]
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
        if too_much := self._too_much(fleets, stops):
            return "load", too_much
        if any(self.pricer.price(f.index, self._alone(f, stops)) < math.inf for f in fleets):
            return self._no_room(node, fleets, stops)
        return self._out_of_reach(fleets, stops)

    def _no_road(self, stops: list[int]) -> str:
        off_road = self.problem.arcs.off_road
        for node in (*stops, *self.problem.depots):
            if node in off_road:
                return f"{self.problem.place(node).label} {off_road[node]}"
        return f"No road leads from a depot to {self.problem.place(stops[-1]).label} and back"

    def _no_van(self, node: int) -> str:
        van = self.problem.locked_to.get(node)
        if van is None:
            return "The vans that could take it are locked, finished, or cannot fetch it"
        return f"It belongs to {van}, which can no longer serve it"

    def _needs_fetching(self, fleet: Fleet, stops: list[int]) -> bool:
        return fleet.state is not None and not self.problem.cargo.needs_depot.isdisjoint(stops)

    def _can_load(self, fleet: Fleet, stops: list[int]) -> bool:
        return bool(fleet.reload_depots) or not self._needs_fetching(fleet, stops)

    def _alone(self, fleet: Fleet, stops: list[int]) -> list[int]:
        return [fleet.reload_depots[0], *stops] if self._needs_fetching(fleet, stops) else stops

    def _too_much(self, fleets: list[Fleet], stops: list[int]) -> str | None:
        cargo = self.problem.cargo
        amounts = np.max(
            [cargo.from_depot[stops], cargo.to_depot[stops], cargo.carried[stops]], (0, 1)
        )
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

    def _no_room(self, node: int, fleets: list[Fleet], stops: list[int]) -> Verdict:
        if self.interrupted:
            return "fleet", "The search was stopped before it found a place for this"
        if self.problem.skip_cost(node) is not None:
            added = min(self._insertion_costs(fleets, stops), default=math.inf)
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
        return "fleet", f"Possible on its own, but {vans} no load, time or charge to spare"

    @cached_property
    def _rounds(self) -> dict[str, list[int]]:
        return {route.vehicle: round_of(self.problem, route) for route in self.plan.routes}

    def _insertion_costs(self, fleets: list[Fleet], stops: list[int]) -> Iterator[float]:
        for fleet in fleets:
            if any(van not in self._rounds for van in fleet.vans):
                yield self.pricer.price(fleet.index, self._alone(fleet, stops))
            for nodes in (self._rounds[van] for van in fleet.vans if van in self._rounds):
                before = self.pricer.price(fleet.index, nodes)
                for at in range(len(nodes) + 1 if before < math.inf else 0):
                    for end in range(at, len(nodes) + 1) if len(stops) == 2 else [at]:
                        longer = [*nodes[:at], stops[0], *nodes[at:end], *stops[1:], *nodes[end:]]
                        yield self.pricer.price(fleet.index, longer) - before

    @cached_property
    def _unhurried(self) -> Pricer:
        """Prices rounds as if only the battery set limits."""
        costs = self.problem.day.costs.for_search()
        names = ("time", "overtime", "lateness", "load")
        lifted = {
            name: getattr(costs, name).replace(hard=False, limit=None, rate=1) for name in names
        }
        return Pricer(self.problem, costs.replace(**lifted), any_order=True)

    def _out_of_reach(self, fleets: list[Fleet], stops: list[int]) -> Verdict:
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

    def _first_obstacle(self, fleet: Fleet, route: Route) -> Verdict:
        hard = {
            violation.kind: violation for violation in reversed(route.violations) if violation.hard
        }
        charging = (
            ", with the charging it needs" if any(stop.charged for stop in route.stops) else ""
        )
        last = [stop for stop in route.stops if stop.kind == "customer"][-1]
        back, shift_end = route.stops[-1].arrival, fleet.vehicle.shift.end
        if "road" in hard:
            return "unreachable", hard["road"].message
        if "lateness" in hard:
            stop = route.stops[hard["lateness"].stop]
            closes = f"The window closes at {format_clock(stop.start - stop.late)}"
            earliest = f"the earliest a van gets there is {format_clock(stop.start)}{charging}"
            return "window", f"{closes}; {earliest}"
        if "load" in hard:
            return "fleet", hard["load"].message
        home = f"a van would be back at {format_clock(back)}{charging}"
        ends = f"{home}; its shift ends at {format_clock(shift_end)}"
        if back > shift_end >= fleet.earliest_departure + route.duration - last.wait:
            return "window", f"The window opens at {format_clock(last.start)}, so {ends}"
        if back > shift_end:
            return "shift", f"Serving this alone, {ends}"
        takes = f"The trip takes {format_duration(route.duration)}{charging}"
        return "shift", f"{takes}, longer than a van may work"

    def _too_far(self, fleet: Fleet, stops: list[int]) -> str:
        path = [fleet.start, *self._alone(fleet, stops), fleet.ends[0]]
        km = float(self.problem.legs.km[path[:-1], path[1:]].sum())
        if fleet.energy is None or km > fleet.costs.distance.ceiling:
            return (
                f"The trip is {km:.0f} km; at most {fleet.costs.distance.ceiling:.0f} km is allowed"
            )
        kwh = float(fleet.energy.kwh[path[:-1], path[1:]].sum())
        chargers = "no usable charger bridges the gap" if fleet.curves else "no charger it can use"
        return (
            f"The trip is {km:.0f} km and takes {kwh:.1f} kWh; the best van has "
            f"{max(fleet.start_level - fleet.reserve, 0):.1f} kWh above its reserve, and {chargers}"
        )
