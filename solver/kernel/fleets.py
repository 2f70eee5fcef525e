"""Hand a problem's vans to the kernel."""

import math
from dataclasses import dataclass

import numpy as np

from solver.engine import VehicleType
from solver.engine.features.charging import charging_bill
from solver.engine.reserve import lows, morning_level
from solver.engine.rest import used_up
from solver.kernel import _native as native
from solver.kernel.arrays import NONE, Arrays, filled
from solver.kernel.weights import Weights
from solver.model import CostFunction, Costs, VanState
from solver.model.clock import HOUR, MINUTE
from solver.model.costs import MEASURES

# Where charge in hand has a price, charging is also planned for these multiples of the margin that
# halves it, but never so as to stay above this share of the battery.
MARGINS_TRIED, HIGHEST_FLOOR = (0.5, 1.5, 4), 0.7


@dataclass(frozen=True)
class FleetTranslation:
    """See `Translation` for the two switches."""

    arrays: Arrays
    costs: Costs
    weights: Weights
    any_order: bool
    buffered: bool

    def translated(self, fleet: VehicleType) -> native.VehicleType:
        vehicle, costs = fleet.vehicle, _steered(fleet, fleet.own_costs(self.costs))
        finished = fleet.state and fleet.state.finished
        kernel_fleet = filled(
            native.VehicleType(),
            count=len(fleet.vans),
            start=fleet.start,
            ends=()
            if finished
            else [end if vehicle.returns else self.arrays.nowhere for end in fleet.ends],
            reloadDepots=fleet.reload_depots,
            serves=self.arrays.by_node(
                (fleet.reaches if self.any_order else fleet.serves).astype(np.uint8)
            ),
            costs=_costs(costs, costs.vehicle + self.weights.per_vehicle),
            earliest=fleet.earliest_departure,
            shiftEnd=min(vehicle.shift.end, fleet.turn.close),
            restRules=_rest_rules(fleet),
            unfamiliar=self._unfamiliar(fleet),
            evenFrom=fleet.steering.even_from,
            evenRate=fleet.steering.even_rate,
            maxDuration=fleet.max_duration,
            reloadSeconds=(vehicle.reload_min or 0.0) * MINUTE,
            breaks=[
                native.Break(native.Span(*window), seconds) for window, seconds in fleet.breaks
            ],
            leavesEarly=vehicle.leave == "early",
            leastPaid=(vehicle.paid_hours or 0.0) * HOUR,
            secondsPerKm=fleet.seconds_per_km,
            capacity=fleet.capacity.tolist(),
            carried=fleet.carried_at_start.tolist(),
            collected=fleet.collected_at_start.tolist(),
            peakDone=[0.0] * len(fleet.capacity),
            **self._battery(fleet, costs),
            **({} if self.any_order else _round_rules(fleet)),
        )
        return (
            filled(kernel_fleet, **_past(fleet, fleet.state, costs))
            if fleet.state
            else kernel_fleet
        )

    def _unfamiliar(self, fleet: VehicleType) -> list[float]:
        steering, van = fleet.steering, fleet.vans[0]
        nodes = range(self.arrays.size if steering.usual_vans else 0)
        return [steering.unfamiliar(van, node) for node in nodes]

    def _battery(self, fleet: VehicleType, costs: Costs) -> dict[str, object]:
        problem = fleet.problem
        index_of = {
            curve: index for index, curve in enumerate(dict.fromkeys(fleet.curves.values()))
        }
        curve_of = [NONE] * self.arrays.size
        for node, curve in fleet.curves.items():
            curve_of[node] = index_of[curve]
        charger_at = [NONE] * self.arrays.size
        for node, nearby in problem.chargers_at.items():
            if usable := [charger for charger in nearby if charger in fleet.curves]:
                charger_at[node] = min(usable, key=lambda near: fleet.curves[near].seconds[-1])
        if problem.day.benchmark and not fleet.reload_depots:  # its day starts when the van does
            charger_at[fleet.start] = NONE
        posts = [post for post in problem.chargers_at.get(fleet.start, ()) if post in fleet.curves]
        posts.sort(key=lambda post: fleet.curves[post].seconds[-1])
        fields: dict[str, object] = {
            "curveOf": curve_of,
            "chargerAt": charger_at,
            "yardPosts": posts,
        }
        if fleet.energy is None:
            return fields
        lowest, hills = fleet.lowest_allowed(costs), fleet.energy.hills
        buffer = fleet.buffer if self.buffered else 0.0
        may_fall_short = fleet.may_fall_short and bool(lowest or buffer)
        if hills:
            fields["hills"] = native.Hills(
                *(self.arrays.matrix(m, signed=True) for m in hills.matrices)
            )
        return fields | {
            "battery": fleet.battery,
            "startLevel": fleet.start_level,
            "morningLevel": fleet.start_level,
            "reserve": fleet.reserve,
            "fullLevel": fleet.vehicle.max_soc * fleet.battery,
            "plugSeconds": fleet.vehicle.plug_in_min * MINUTE,
            "lowestAllowed": lowest,
            "floors": _floors(fleet, costs, lowest),
            "kwh": self.arrays.matrix(fleet.energy.kwh, signed=True),
            "hilly": bool(hills or fleet.energy.kwh.min() < 0),
            "buffer": buffer,
            "mayFallShort": may_fall_short,
            "mayFallShortHome": may_fall_short and fleet.may_fall_short_home,
            "shortfallJump": self.weights.shortfall_jump,
            "shortfallRate": self.weights.shortfall_per_point * 100 / fleet.battery,
            "kwhPerKgKm": fleet.energy.kwh_per_kg_km,
            "curves": [native.Curve(curve.levels, curve.seconds) for curve in index_of],
        }


def _steered(fleet: VehicleType, costs: Costs) -> Costs:
    """With what else a late stop costs, and with no overtime past the end of its driver's turn."""
    if extra := sum(fleet.steering.lateness.values()):
        jump = {"jump": costs.lateness.jump + extra}
        costs = costs.model_copy(update={"lateness": costs.lateness.model_copy(update=jump)})
    minutes = max(fleet.turn.close - fleet.vehicle.shift.end, 0.0) / MINUTE
    if minutes < costs.overtime.ceiling:
        return costs.replace(overtime=costs.overtime.replace(hard=False, limit=minutes))
    return costs


def _rest_rules(fleet: VehicleType) -> list[native.RestRule]:
    state = fleet.state
    limits = (
        r for r in fleet.rest_limits if not state or state.done[0].departure >= r.leaving_from
    )
    return [native.RestRule(*limit, used_up(limit, state)) for limit in limits]


def _round_rules(fleet: VehicleType) -> dict[str, object]:
    return {
        "startsLoaded": fleet.starts_loaded,
        "reloads": fleet.vehicle.reload_min is not None,
        "loadsOnce": fleet.loads_once,
        "mustUnload": fleet.must_unload,
        "hasCollected": fleet.has_collected,
        "homes": fleet.homes,
    } | ({} if fleet.stops_left is None else {"mostStops": fleet.stops_left})


def _floors(fleet: VehicleType, costs: Costs, lowest: float) -> list[float]:
    """Where the depth of the battery is priced, charging is planned for a few depths."""
    point = fleet.battery / 100
    floors = [max(fleet.reserve - costs.battery.threshold * point, lowest), lowest]
    if costs.battery_margin.cost:
        margins = (share * costs.battery_margin.half * point for share in MARGINS_TRIED)
        floors += [
            fleet.reserve + m for m in margins if fleet.reserve + m < HIGHEST_FLOOR * fleet.battery
        ]
    return list(dict.fromkeys(floors))


def _past(fleet: VehicleType, state: VanState, costs: Costs) -> dict[str, object]:
    """What a van that is under way has behind it."""
    done, problem = state.done, fleet.problem
    lateness = sum(costs.lateness.price(s.late / MINUTE, MEASURES["lateness"]) for s in done)
    levels = [low.level for low in lows(fleet, done)]
    return {
        "underWay": True,
        "departed": done[0].departure,
        "kmDone": sum(stop.km for stop in done) + state.extra_km,
        "spent": lateness + charging_bill(problem, done),
        "morningLevel": morning_level(fleet, done[0]),
        "lowestDone": min(levels, default=math.inf),
        "peakDone": [max(s.load.get(name, 0.0) for s in done) for name in problem.cargo.dimensions],
    }


def _costs(costs: Costs, fixed: float) -> native.Costs:
    def priced(name: str) -> native.CostFunction:
        return _function(getattr(costs, name), MEASURES[name].unit == "min")

    time, distance, energy, battery, overtime, lateness, load = map(priced, MEASURES)
    return native.Costs(
        *(time, distance, energy, battery, overtime, lateness, load),
        native.Margin(costs.time_margin.cost, costs.time_margin.half * MINUTE),
        native.Margin(costs.battery_margin.cost, costs.battery_margin.half),
        fixed,
        costs.balance,
    )


def _function(f: CostFunction, is_time: bool) -> native.CostFunction:
    unit, scale = (MINUTE, 1 / HOUR) if is_time else (1.0, 1.0)
    return native.CostFunction(f.threshold * unit, f.rate, f.power, f.jump, f.ceiling * unit, scale)
