"""Hand a problem to the kernel."""

import math

import numpy as np

from solver.engine import Problem
from solver.engine.features import hooks
from solver.engine.spans import ALWAYS
from solver.engine.stalls import Stalls
from solver.kernel import _native as native
from solver.kernel.arrays import NONE, Arrays, filled
from solver.kernel.fleets import FleetTranslation
from solver.kernel.weights import Weights
from solver.model import Costs

CLOSED = 0xFFFF


class Translation:
    """Owns the kernel's problem and the arrays that it points into.

    With `any_order`, skills, locks, pairs, rides and the order of stops are left to the engine to
    judge. So is the day's confidence unless `buffered`.
    """

    def __init__(
        self,
        problem: Problem,
        costs: Costs | None = None,
        any_order: bool = False,
        buffered: bool = True,
    ) -> None:
        self.weights = Weights(problem)
        self._any_order, self._arrays = any_order, Arrays(problem)
        self.size = self._arrays.size
        costs = costs or problem.day.costs.for_search()
        fleets = FleetTranslation(self._arrays, costs, self.weights, any_order, buffered)
        jobs = () if any_order else dict.fromkeys(map(problem.job, problem.customers))
        self._groups = [job for job in jobs if len(job) > 1 and not _is_pair(problem, job)]
        day, cargo, steering = problem.day, problem.cargo, problem.fleets[0].steering
        self.native = filled(
            native.Problem(),
            nodes=self._nodes(problem),
            fleets=[fleets.translated(fleet) for fleet in problem.fleets],
            customers=problem.customers,
            groups=self._groups,
            zones=[[n for n in zone if n in problem.all_customers] for zone in steering.zones],
            zonePrice=steering.zone_price,
            nowhere=self._arrays.nowhere,
            depots=len(problem.depots),
            firstCharger=problem.chargers.start,
            km=self._arrays.matrix(problem.legs.km),
            seconds=self._arrays.matrix(problem.legs.seconds),
            dimensions=len(cargo.dimensions),
            kgDimension=cargo.dimensions.index("kg") if "kg" in cargo.dimensions else NONE,
            fromDepot=self._arrays.by_node(cargo.from_depot),
            toDepot=self._arrays.by_node(cargo.to_depot),
            carried=self._arrays.by_node(cargo.carried),
            backhaulsLast=day.rules.backhauls_last and not any_order,
            fullRecharge=day.rules.full_recharge,
            serviceIsFree=bool(day.benchmark and day.benchmark.service_is_free),
        )
        self._set_traffic(problem)
        self.native.prepare()

    def _set_traffic(self, problem: Problem) -> None:
        legs = problem.legs
        self.native.profiles = [native.Profile(p.ends, p.time, p.energy) for p in legs.profiles]
        closed = set() if self._any_order else legs.closed
        self.native.has_own_legs = bool(closed or legs.own_profiles)
        if legs.profile_of_arc is not None or closed:
            cells = self._profile_of_arc = np.zeros((self.size, self.size), dtype=np.uint16)
            if legs.profile_of_arc is not None:
                cells[: len(legs.km), : len(legs.km)] = legs.profile_of_arc
            for pair in closed:
                cells[pair] = CLOSED
            self.native.set_profile_of_arc(cells)

    def _nodes(self, problem: Problem) -> list[native.Node]:
        cargo, turns = problem.cargo, Stalls(problem).turns
        nodes = [
            filled(native.Node(), site=site, spans=[native.Span(*span) for span in spans])
            for site, spans in zip([*problem.site, NONE], [*problem.spans, ALWAYS], strict=True)
        ][: self.size]
        own_fields = hooks(problem.day, "kernel_fields")
        collects = cargo.to_depot.any(axis=1).tolist()
        for node in problem.customers:
            customer, job = problem.customer(node), problem.job(node)
            filled(
                nodes[node],
                service=problem.service_seconds(node),
                parking=problem.sites.parking[node],
                delivers=node in cargo.linehauls,
                collects=collects[node],
                isPickup=node in cargo.delivery_of,
                optional=None not in map(problem.skip_cost, job),
                ready=problem.ready.get(node, 0.0),
                skipCost=self.weights.skip[node],
            )
            if not self._any_order:
                filled(nodes[node], **_rules(problem, node))
                for fields in own_fields:
                    filled(nodes[node], **fields(customer))
        for number, group in enumerate(self._groups):
            for node in group:
                nodes[node].group = number
        steering = problem.fleets[0].steering
        for node, zone in steering.zone_of.items():
            filled(nodes[node], zone=zone, zoneCredit=steering.zone_credit.get(node, 0.0))
        electric = sum(len(fleet.vans) for fleet in problem.fleets if fleet.battery)
        for node in problem.chargers:
            stalls = problem.charger(node).stalls or electric
            filled(
                nodes[node],
                price=problem.price_per_kwh(node),
                stalls=stalls if stalls < electric else 0,
                booked=[native.Span(*turn) for turn in turns[node]],
            )
        return nodes


def _is_pair(problem: Problem, job: tuple[int, ...]) -> bool:
    return len(job) == 2 and job[1] in problem.cargo.pickup_of


def _rules(problem: Problem, node: int) -> dict[str, object]:
    """What ties a customer to other stops and to depots."""
    job = problem.job(node)
    return {
        "partner": job[job[0] == node] if _is_pair(problem, job) else NONE,
        "pickup": problem.cargo.pickup_of.get(node, NONE),
        "rank": problem.rank.get(node, NONE),
        "needsDepot": node in problem.cargo.needs_depot,
        "depot": problem.waits_at.get(node, NONE),
        "position": native.Position[problem.position(node) or "any"],
        "loadedAt": problem.loaded_at.get(node, math.inf),
    }
