"""Groups of vans that are alike in everything that bears on a route."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.engine.breaks import OwedBreak, breaks_owed
from solver.engine.cargo import Amounts
from solver.engine.curves import Curve, charging_curve
from solver.engine.drivers import shared_drivers
from solver.engine.energy import LegUse, leg_use
from solver.engine.network import Network
from solver.engine.rest import RestLimit, rest_limits
from solver.engine.spans import ALWAYS, Span, is_open
from solver.engine.steering import Steering
from solver.model import Costs, Energy, Stop, VanState, Vehicle
from solver.model.clock import HOUR
from solver.model.night import as_charged

SHORT_CHARGE = HOUR / 2
LOW_AT_THE_START = 0.25  # of the battery above its reserve; a fuller van can simply stay home


@dataclass(frozen=True, eq=False)
class VehicleType:
    """Levels are in kWh and times in seconds. A van without a battery has a size of 0."""

    problem: Network
    index: int
    vehicle: Vehicle
    vans: tuple[str, ...]
    state: VanState | None  # a van that is under way is a fleet of its own
    steering: Steering
    shares_driver: bool = False  # with another van
    turn: Span = ALWAYS[0]  # to which a search holds such a van

    @cached_property
    def home(self) -> int:
        depot = self.vehicle.start_depot
        return self.problem.node("depot", depot) if depot else 0

    @cached_property
    def start(self) -> int:
        if self.state is None:
            return self.home
        return self.problem.positions[self.problem.day.under_way.index(self.state)]

    @cached_property
    def ends(self) -> tuple[int, ...]:
        """A van that does not return is given its home, and is not driven there."""
        named = self.vehicle.end_depots if self.vehicle.returns else ()
        ends = [self.problem.node("depot", depot) for depot in named]
        return tuple(end for end in ends or [self.home] if self.reaches[end])

    @cached_property
    def homes(self) -> tuple[int, ...]:
        """The ends where collected goods cannot be left, though they can elsewhere."""
        loading = self.problem.loading_depots
        collects = self.has_collected or self.problem.cargo.to_depot.any()
        if not (self.vehicle.returns and loading and collects):
            return ()
        return tuple(end for end in self.ends if end not in loading)

    @property
    def earlier_charge(self) -> Stop | None:
        """In the yard, before a re-plan. `start_level` includes it."""
        return None if self.state else self.problem.day.charged_in_yard.get(self.vans[0])

    @property
    def has_collected(self) -> bool:
        return bool(self.collected_at_start.any())

    @property
    def starts_loaded(self) -> bool:
        return self.start in self.problem.loading_depots

    @cached_property
    def loads_once(self) -> bool:
        """Whether it has yet to fetch its first goods, which even a van for one trip may do."""
        done = (stop for stop in self.state.done if stop.kind == "depot") if self.state else ()
        depots = {self.home, *map(self.problem.find_stop, done)}
        return depots.isdisjoint(self.problem.loading_depots)

    @property
    def must_unload(self) -> bool:
        """Whether collections take a call at a depot on the way home."""
        return bool(self.homes) and self.homes == self.ends

    @cached_property
    def reload_depots(self) -> tuple[int, ...]:
        """Where it may call on the way: its own depots or else any, and where orders wait."""
        if self.vehicle.reload_min is None and not (self.loads_once or self.must_unload):
            return ()
        loading = self.problem.loading_depots
        own = [depot for depot in (self.home, *self.ends) if depot in loading]
        depots = dict.fromkeys((*(own or loading), *self.problem.waits_at.values()))
        return tuple(depot for depot in depots if self.reaches[depot])

    def with_depot_calls(self, nodes: tuple[int, ...]) -> tuple[int, ...]:
        """A round with the call that fetches its first goods, and the one that leaves its last."""
        problem, seconds = self.problem, self.problem.legs.seconds
        if not self.reload_depots:
            return nodes
        depots, cargo = problem.depots, problem.cargo
        first = next((n for n in nodes if n in depots or n in cargo.needs_depot), None)
        if first in cargo.needs_depot:
            own = self.start if self.starts_loaded else None
            depot = problem.waits_at.get(first, own)
            if depot is None:
                depot = min(self.reload_depots, key=seconds[self.start].__getitem__)
            nodes = nodes if depot == own else (depot, *nodes)
        if self.must_unload:
            last = next((n for n in nodes[::-1] if n in depots or cargo.to_depot[n].any()), None)
            if self.has_collected if last is None else last not in depots:
                here = (self.start, *nodes)[-1]
                return (*nodes, min(self.reload_depots, key=seconds[here].__getitem__))
        return nodes

    @property
    def earliest_departure(self) -> float:
        return self.state.time if self.state else max(self.vehicle.shift.start, self.turn.open)

    @property
    def max_duration(self) -> float:
        return math.inf if self.vehicle.max_hours is None else self.vehicle.max_hours * HOUR

    @cached_property
    def stops_left(self) -> int | None:
        done = sum(van == self.vans[0] for van in self.problem.done_by.values())
        return None if self.vehicle.max_stops is None else max(self.vehicle.max_stops - done, 0)

    @property
    def seconds_per_km(self) -> float:
        """At its top speed."""
        return HOUR / (self.vehicle.top_speed_kmh or math.inf)

    @cached_property
    def breaks(self) -> tuple[OwedBreak, ...]:
        """Those still to be taken, in order."""
        return breaks_owed(self.vehicle, self.state)

    def breaks_from(self, departure: float) -> list[OwedBreak]:
        """A break is not owed if its window has closed when the day begins."""
        return [rest for rest in self.breaks if self.state or rest.window.close > departure]

    @cached_property
    def rest_limits(self) -> tuple[RestLimit, ...]:
        ordered = self.problem.ordered.vans[self.vans[0]] if self.vehicle.breaks else self.vehicle
        return rest_limits(self.problem.day, self.vehicle, ordered.shift.start)

    @property
    def break_window(self) -> Span | None:
        return self.breaks[0].window if self.breaks else None

    @property
    def battery(self) -> float:
        return (self.vehicle.battery_kwh or 0.0) if self.vehicle.electric else 0.0

    @property
    def start_level(self) -> float:
        soc = self.state.soc if self.state else self.vehicle.start_soc
        if soc is None and self.state:
            soc = self.state.done[-1].soc_departure
        return self.battery * (self.vehicle.start_soc if soc is None else soc)

    @property
    def reserve(self) -> float:
        return self.battery * self.vehicle.min_soc

    @property
    def energy(self) -> Energy | None:
        return self.problem.legs.energy[self.vehicle.id] if self.battery else None

    def use(self, origin: int, destination: int, kg: float) -> LegUse:
        energy, pair = self.energy, (origin, destination)
        if energy is None:
            return LegUse(0.0, 0.0, 0.0)
        return leg_use(energy, pair, self.problem.legs.km.item(pair), kg, self.battery)

    def lowest_allowed(self, costs: Costs) -> float:
        return max(self.reserve - costs.battery.ceiling / 100 * self.battery, 0.0)

    @cached_property
    def buffer(self) -> float:
        """The charge to keep in hand, as a share of the energy drawn since the last charge."""
        day = self.problem.day
        if day.rules.confidence is None or not self.battery:
            return 0.0
        only_charge = None if self.curves else self.start_level
        return day.spread.energy_buffer(day.rules.confidence, self.reserve, only_charge)

    @cached_property
    def may_fall_short(self) -> bool:
        """Whether it may pass its reserve and buffer on the way to its first charge.

        A van that can keep them, by going to a charger or home, is never sent under them.
        """
        state, level = self.state, self.start_level
        if not (self.lowest_allowed(self.costs) or self.buffer) or (state and state.finished):
            return False
        still_open = (node for node in self.curves if not state or self._is_open_on_arrival(node))
        if any(map(self._gets_to, still_open)):
            return False
        if state and self.vehicle.returns:
            if not any(map(self._gets_to, self.ends)):
                return True
            has_charged = any(stop.charged for stop in state.done[1:])
            level = self.battery * (1.0 if has_charged else state.done[0].soc_departure or 0.0)
        return bool(self.curves) and level <= self.reserve + LOW_AT_THE_START * self.battery

    @cached_property
    def may_fall_short_home(self) -> bool:
        """Whether it is on the road and cannot even drive straight home within its limits."""
        is_out = bool(self.state) and self.may_fall_short and self.vehicle.returns
        return is_out and not any(map(self._gets_to, self.ends))

    def _is_open_on_arrival(self, charger: int) -> bool:
        there = self.earliest_departure + self.problem.legs.seconds.item(self.start, charger)
        return is_open(self.problem.spans[charger], there, there + SHORT_CHARGE)

    def _gets_to(self, node: int) -> bool:
        """Straight from the start, within the battery's limits."""
        legs, pair = self.problem.legs, (self.start, node)
        kg = self.problem.cargo.kilograms(self.carried_at_start + self.collected_at_start)
        _, factor = legs.profile(*pair).drive(legs.seconds.item(pair), self.earliest_departure)
        _, lowest = self.use(*pair, kg).drive(self.start_level, factor)
        buffer = self.buffer * (self.start_level - lowest)
        return bool(lowest >= max(self.lowest_allowed(self.costs), buffer))

    @cached_property
    def curves(self) -> dict[int, Curve]:
        """The chargers that these vans can use."""
        if not self.battery:
            return {}
        usable = (node for node in self.problem.chargers if self.reaches[node])
        found = {n: charging_curve(self.vehicle, self.problem.charger(n)) for n in usable}
        return {node: curve for node, curve in found.items() if curve}

    @cached_property
    def capacity(self) -> Amounts:
        return self.problem.cargo.amounts(self.vehicle.capacity, missing=math.inf)

    @cached_property
    def carried_at_start(self) -> Amounts:
        cargo = self.problem.cargo
        nodes = [node for node, van in cargo.on_board.items() if van in self.vans]
        total: Amounts = cargo.on_board_load[nodes].sum(axis=0)
        return total

    @cached_property
    def collected_at_start(self) -> Amounts:
        return self.problem.cargo.amounts(self.state.other_load if self.state else {})

    def loads_along(self, nodes: Sequence[int]) -> Amounts:
        """The load on leaving each node of a route that begins at the van's start."""
        depots = [node in self.problem.depots for node in nodes]
        cargo = self.problem.cargo
        return cargo.loads(nodes, depots, self.carried_at_start, self.collected_at_start)

    @cached_property
    def reaches(self) -> NDArray[np.bool_]:
        """The nodes that have a road from the start and back."""
        seconds = self.problem.legs.seconds
        reaches: NDArray[np.bool_] = np.isfinite(seconds[self.start] + seconds[:, self.start])
        reaches[list(self.problem.node_arcs.off_road)] = False
        return reaches

    @cached_property
    def serves(self) -> NDArray[np.bool_]:
        """The customers that roads, skills and locks allow these vans."""
        serves = np.zeros(len(self.reaches), dtype=np.bool_)
        if self.ends and not (self.state and self.state.finished):
            for node in self.problem.customers:
                is_allowed = self.may_take(node) and self.can_still_place(node)
                serves[node] = self.reaches[node] and self.has_skills(node) and is_allowed
        return serves

    def has_skills(self, node: int) -> bool:
        return all(skill in self.vehicle.skills for skill in self.problem.customer(node).skills)

    def may_take(self, node: int) -> bool:
        van = self.problem.locked_to.get(node)
        return self.vans[0] not in self.problem.closed_vans if van is None else van == self.vans[0]

    def can_still_place(self, node: int) -> bool:
        """A van that has begun takes no first stop, and one that has made its last takes none."""
        if not self._positions_done or node in self.problem.cargo.on_board:
            return True
        return self.problem.position(node) != "first" and "last" not in self._positions_done

    @cached_property
    def _positions_done(self) -> set[str | None]:
        done = (node for node, van in self.problem.done_by.items() if van == self.vans[0])
        return {self.problem.customer(node).position for node in done}

    def own_costs(self, costs: Costs) -> Costs:
        """The day's costs with this van's own prices in place."""
        vehicle, own = self.vehicle, dict[str, object]()
        if vehicle.fixed_cost is not None:
            own["vehicle"] = vehicle.fixed_cost
        if vehicle.cost_per_hour is not None:
            own["time"] = costs.time.replace(rate=vehicle.cost_per_hour)
        if vehicle.cost_per_km is not None:
            own["distance"] = costs.distance.replace(rate=vehicle.cost_per_km)
        return costs.replace(**own) if own else costs

    @cached_property
    def costs(self) -> Costs:
        return self.own_costs(self.problem.day.costs)


def group_vans(problem: Network) -> tuple[VehicleType, ...]:
    day = problem.day
    states = {state.vehicle: state for state in day.under_way}
    singled_out = {*states, *day.charged_in_yard, *(lock.vehicle for lock in day.locks)}
    steering, shared = Steering(problem), {van for vans in shared_drivers(day) for van in vans}
    singled_out |= shared
    usual = list(dict.fromkeys(steering.usual_vans.values()))
    vehicles = {van: as_charged(vehicle, van, day.night) for van, vehicle in day.vans.items()}
    groups: dict[object, list[str]] = defaultdict(list)
    for vehicle in day.vehicles:
        likeness = vehicle.model_dump_json(exclude={"id", "count", "driver", "colour", "parked"})
        for van in vehicle.van_ids:
            known = tuple(van in vans for vans in usual)
            kind = (likeness, known, vehicles[van].start_soc)
            groups[(van,) if van in singled_out else kind].append(van)
    return tuple(
        VehicleType(
            problem,
            index,
            vehicles[vans[0]],
            tuple(vans),
            states.get(vans[0]),
            steering,
            vans[0] in shared,
        )
        for index, vans in enumerate(groups.values())
    )
