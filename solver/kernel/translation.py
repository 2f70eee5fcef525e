"""Hand a problem to the kernel."""

import math
from typing import Any

import numpy as np

from solver.engine import Fleet, Problem
from solver.engine.features.charging import charging_bill
from solver.engine.stalls import Stalls
from solver.kernel import _native as native
from solver.kernel.weights import Weights
from solver.model import CostFunction, Costs, VanState
from solver.model.arcs import Matrix
from solver.model.clock import HOUR, MINUTE
from solver.model.costs import MEASURES

NONE = -1
CLOSED = 0xFFFF


class Translation:
    """Owns the kernel's problem and the arrays that it points into.

    With `any_order`, skills, locks, pairs and the order of stops are left to the engine to judge.
    """

    def __init__(
        self, problem: Problem, costs: Costs | None = None, any_order: bool = False
    ) -> None:
        self.weights = Weights(problem)
        self._costs = costs or problem.day.costs.for_search()
        self._any_order = any_order
        self._arrays: dict[int, Any] = {}
        day, cargo = problem.day, problem.cargo
        self.native = _filled(
            native.Problem(),
            nodes=self._nodes(problem),
            fleets=[self._fleet(fleet) for fleet in problem.fleets],
            customers=problem.customers,
            depots=len(problem.depots),
            firstCharger=problem.chargers.start,
            km=self._matrix(problem.legs.km),
            seconds=self._matrix(problem.legs.seconds),
            dimensions=len(cargo.dimensions),
            kgDimension=cargo.dimensions.index("kg") if "kg" in cargo.dimensions else NONE,
            fromDepot=cargo.from_depot.ravel().tolist(),
            toDepot=cargo.to_depot.ravel().tolist(),
            carried=cargo.carried.ravel().tolist(),
            backhaulsLast=day.rules.backhauls_last and not any_order,
            fullRecharge=day.rules.full_recharge,
            serviceIsFree=bool(day.benchmark and day.benchmark.service_is_free),
        )
        self._set_traffic(problem)
        self.native.prepare()

    def _matrix(self, matrix: Matrix) -> native.Matrix:
        if id(matrix) not in self._arrays:
            cells = np.ascontiguousarray(matrix, dtype=np.float64)
            if not cells.min() >= 0:
                raise ValueError("arcs hold a negative figure or NaN")
            if math.isinf(cells.max()):
                # A van serves only what it can reach and return from, so it never meets these.
                cells = np.where(
                    np.isinf(cells), cells.max(where=np.isfinite(cells), initial=0), cells
                )
            self._arrays[id(matrix)] = (matrix, cells)
        return native.Matrix(self._arrays[id(matrix)][1])

    def _set_traffic(self, problem: Problem) -> None:
        legs = problem.legs
        profiles = list(dict.fromkeys([legs.day_profile, *legs.own_profiles.values()]))
        self.native.profiles = [native.Profile(p.ends, p.time, p.energy) for p in profiles]
        closed = set() if self._any_order else legs.closed
        if legs.own_profiles or closed:
            index_of = {profile: index for index, profile in enumerate(profiles)}
            cells = self._arrays[NONE] = np.zeros(legs.km.shape, dtype=np.uint16)
            for pair, profile in legs.own_profiles.items():
                cells[pair] = index_of[profile]
            for pair in closed:
                cells[pair] = CLOSED
            self.native.set_profile_of_arc(cells)

    def _nodes(self, problem: Problem) -> list[native.Node]:
        cargo, turns = problem.cargo, Stalls(problem).turns
        nodes = [
            _filled(native.Node(), site=site, spans=[native.Span(*span) for span in spans])
            for site, spans in zip(problem.site, problem.spans, strict=True)
        ]
        collects = cargo.to_depot.any(axis=1).tolist()
        for node in problem.customers:
            customer, partner = problem.customer(node), cargo.partner(node)
            _filled(
                nodes[node],
                service=customer.service_min * MINUTE,
                parking=customer.parking_min * MINUTE,
                delivers=node in cargo.linehauls,
                collects=collects[node],
                isPickup=node in cargo.delivery_of,
                optional=problem.skip_cost(node) is not None,
                skipCost=self.weights.skip[node],
            )
            if not self._any_order:
                _filled(
                    nodes[node],
                    partner=NONE if partner is None else partner,
                    rank=problem.rank.get(node, NONE),
                    needsDepot=node in cargo.needs_depot,
                )
        electric = sum(len(fleet.vans) for fleet in problem.fleets if fleet.battery)
        for node in problem.chargers:
            stalls = problem.charger(node).stalls or electric
            _filled(
                nodes[node],
                price=problem.price_per_kwh(node),
                stalls=stalls if stalls < electric else 0,
                booked=[native.Span(*turn) for turn in turns[node]],
            )
        return nodes

    def _fleet(self, fleet: Fleet) -> native.Fleet:
        vehicle, costs, window = fleet.vehicle, fleet.own_costs(self._costs), fleet.break_window
        finished = fleet.state and fleet.state.finished
        kernel_fleet = _filled(
            native.Fleet(),
            count=len(fleet.vans),
            start=fleet.start,
            ends=() if finished else fleet.ends,
            reloadDepots=fleet.reload_depots,
            serves=(fleet.reaches if self._any_order else fleet.serves).astype(np.uint8).tolist(),
            costs=_costs(costs, costs.vehicle + self.weights.per_vehicle),
            earliest=fleet.earliest_departure,
            shiftEnd=vehicle.shift.end,
            maxDuration=fleet.max_duration,
            reloadSeconds=(vehicle.reload_min or 0.0) * MINUTE,
            breakSeconds=vehicle.break_.minutes * MINUTE if vehicle.break_ and window else 0.0,
            breakWindow=native.Span(*(window or (0.0, 0.0))),
            capacity=fleet.capacity.tolist(),
            carried=fleet.carried_at_start.tolist(),
            collected=fleet.collected_at_start.tolist(),
            peakDone=[0.0] * len(fleet.capacity),
            **self._battery(fleet, costs),
        )
        return (
            _filled(kernel_fleet, **_past(fleet, fleet.state, costs))
            if fleet.state
            else kernel_fleet
        )

    def _battery(self, fleet: Fleet, costs: Costs) -> dict[str, object]:
        problem = fleet.problem
        index_of = {
            curve: index for index, curve in enumerate(dict.fromkeys(fleet.curves.values()))
        }
        curve_of = [NONE] * len(problem.points)
        for node, curve in fleet.curves.items():
            curve_of[node] = index_of[curve]
        at_depots = [
            min(usable, key=lambda node: fleet.curves[node].seconds[-1]) if usable else NONE
            for nearby in problem.depot_chargers.values()
            for usable in [[node for node in nearby if node in fleet.curves]]
        ]
        fields: dict[str, object] = {"curveOf": curve_of, "chargerAt": at_depots}
        if fleet.energy is None:
            return fields
        lowest = max(fleet.reserve - costs.battery.ceiling / 100 * fleet.battery, 0.0)
        return fields | {
            "battery": fleet.battery,
            "startLevel": fleet.start_level,
            "morningLevel": fleet.start_level,
            "reserve": fleet.reserve,
            "fullLevel": fleet.vehicle.max_soc * fleet.battery,
            "plugSeconds": fleet.vehicle.plug_in_min * MINUTE,
            "lowestAllowed": lowest,
            "floors": _floors(fleet, costs, lowest),
            "kwh": self._matrix(fleet.energy.kwh),
            "kwhPerKgKm": fleet.energy.kwh_per_kg_km,
            "curves": [native.Curve(curve.levels, curve.seconds) for curve in index_of],
        }


def _floors(fleet: Fleet, costs: Costs, lowest: float) -> list[float]:
    """Where the depth of the battery is priced, charging is planned for a few depths."""
    point = fleet.battery / 100
    floors = [max(fleet.reserve - costs.battery.threshold * point, lowest), lowest]
    if costs.battery_margin.cost:
        margins = (share * costs.battery_margin.half * point for share in (0.5, 1.5, 4))
        floors += [fleet.reserve + m for m in margins if fleet.reserve + m < 0.7 * fleet.battery]
    return list(dict.fromkeys(floors))


def _past(fleet: Fleet, state: VanState, costs: Costs) -> dict[str, object]:
    """What a van that is under way has behind it."""
    done, problem = state.done, fleet.problem
    lateness = sum(costs.lateness.price(s.late / MINUTE, MEASURES["lateness"]) for s in done)
    levels = [(stop.soc_arrival or 0.0) * fleet.battery for stop in done if stop.kwh > 0]
    return {
        "underWay": True,
        "departed": done[0].departure,
        "kmDone": sum(stop.km for stop in done) + state.extra_km,
        "spent": lateness + charging_bill(problem, done),
        "morningLevel": (done[0].soc_departure or 0.0) * fleet.battery,
        "lowestDone": min(levels, default=math.inf),
        "peakDone": [max(s.load.get(name, 0.0) for s in done) for name in problem.cargo.dimensions],
    }


def _costs(costs: Costs, fixed: float) -> native.Costs:
    return native.Costs(
        *(_function(getattr(costs, name), MEASURES[name].unit == "min") for name in MEASURES),
        native.Margin(costs.time_margin.cost, costs.time_margin.half * MINUTE),
        native.Margin(costs.battery_margin.cost, costs.battery_margin.half),
        fixed,
        costs.balance,
    )


def _function(f: CostFunction, is_time: bool) -> native.CostFunction:
    unit, scale = (MINUTE, 1 / HOUR) if is_time else (1.0, 1.0)
    return native.CostFunction(f.threshold * unit, f.rate, f.power, f.jump, f.ceiling * unit, scale)


def _filled[T](target: T, **fields: object) -> T:
    for name, value in fields.items():
        setattr(target, name, value)
    return target
