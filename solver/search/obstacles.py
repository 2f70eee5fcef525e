"""Which one rule keeps a stop from being served, found by lifting each in turn."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from solver.engine import Problem, VehicleType
from solver.kernel import Pricer
from solver.model import Break, Day
from solver.model.clock import MINUTE, format_clock, format_duration
from solver.model.plan import Reason

Verdict = tuple[Reason, str]
Stops = tuple[int, ...]  # a customer, after its pickup if it has one
Wording = Callable[[VehicleType, Stops], str]


@dataclass
class Rule:
    """A rule of the day, and the day without it, which is set up when first needed."""

    problem: Problem
    reason: Reason
    lift: Callable[[Day], Day]
    wording: Wording

    @cached_property
    def _without(self) -> tuple[Problem, Pricer]:
        problem = Problem(self.lift(self.problem.day), self.problem.arcs)
        return problem, Pricer(problem)

    def verdict(self, fleets: list[VehicleType], stops: Stops) -> Verdict | None:
        problem, pricer = self._without
        for fleet in fleets:
            freed = problem.fleet_of[fleet.vans[0]]
            if pricer.price_part(freed.index, freed.with_depot_calls(stops)) < math.inf:
                return self.reason, self.wording(fleet, stops)
        return None


def rules_of(problem: Problem) -> Iterator[Rule]:
    """Those that the day uses."""
    day = problem.day
    for reason, key, wording in _OF_ORDERS:
        if any(getattr(customer, key) is not None for customer in day.customers):
            yield Rule(problem, reason, _with_all("customers", {key: None}), wording)
    if day.rules.finish_in_window:
        yield Rule(problem, "window", _with_rule({"finish_in_window": False}), _finish)
    if day.rules.confidence:
        yield Rule(problem, "range", _with_rule({"confidence": None}), _confidence)
    if any(vehicle.top_speed_kmh for vehicle in day.vehicles):
        yield Rule(problem, "window", _with_all("vehicles", {"top_speed_kmh": None}), _top_speed)
    breaks = list(dict.fromkeys(rest for vehicle in day.vehicles for rest in vehicle.breaks))
    for lifted in [[rest] for rest in breaks] + [breaks] * (len(breaks) > 1):
        yield _break_rule(problem, lifted)
    if any(vehicle.leave == "early" for vehicle in day.vehicles):
        yield Rule(problem, "shift", _with_all("vehicles", {"leave": "late"}), _early)


def _with_all(table: str, changes: dict[str, object]) -> Callable[[Day], Day]:
    return lambda day: day.model_copy(
        update={table: tuple(row.model_copy(update=changes) for row in getattr(day, table))}
    )


def _with_rule(changes: dict[str, object]) -> Callable[[Day], Day]:
    return lambda day: day.model_copy(update={"rules": day.rules.replace(**changes)})


def _break_rule(problem: Problem, lifted: list[Break]) -> Rule:
    def lift(day: Day) -> Day:
        vans = (v.replace(break_=[b for b in v.breaks if b not in lifted]) for v in day.vehicles)
        return day.model_copy(update={"vehicles": tuple(vans)})

    def wording(fleet: VehicleType, stops: Stops) -> str:
        own = (rest for rest in fleet.vehicle.breaks if rest in lifted)
        breaks = " and ".join(f"the {b.minutes:g} min break that starts {b.window}" for b in own)
        there, work = format_clock(_arrival(fleet, stops)), problem.customer(stops[-1]).service_min
        job = f"with {work:g} min of work here"
        return f"A van can be there at {there}, but {job} its driver cannot take {breaks}"

    return Rule(problem, "shift", lift, wording)


def _driving(fleet: VehicleType, path: Stops) -> float:
    legs, pairs = fleet.problem.legs, pairwise(path)
    return sum(max(legs.seconds.item(p), legs.km.item(p) * fleet.seconds_per_km) for p in pairs)


def _arrival(fleet: VehicleType, stops: Stops) -> float:
    path = (fleet.start, *fleet.with_depot_calls(stops))
    return fleet.earliest_departure + _driving(fleet, path[: path.index(stops[-1]) + 1])


def _ride(fleet: VehicleType, stops: Stops) -> str:
    problem = fleet.problem
    node = next((n for n in stops[::-1] if problem.customer(n).max_ride_min is not None), stops[-1])
    order, path = problem.customer(node), (fleet.start, *fleet.with_depot_calls(stops))
    allowed = f"The longest ride for {order.label} is {order.max_ride_min or 0:g} min"
    if node in problem.loaded_at:
        return f"{allowed}, and it was loaded at {format_clock(problem.loaded_at[node])}"
    origin = path[path.index(node) - 1]
    drive = _driving(fleet, (origin, node))
    start = "where the van is" if origin in problem.positions else problem.place(origin).label
    more = (
        "" if drive > MINUTE * (order.max_ride_min or 0) else ", before any parking, wait or charge"
    )
    return f"{allowed}, but the drive from {start} takes {format_duration(drive)}{more}"


def _ready(fleet: VehicleType, stops: Stops) -> str:
    orders = [fleet.problem.customer(node) for node in stops]
    ready = format_clock(max(order.ready or 0.0 for order in orders))
    window = f"the window {orders[-1].windows[-1]} or " if orders[-1].windows else ""
    shift = f"a shift that ends at {format_clock(fleet.vehicle.shift.end)}"
    return f"The goods are ready at {ready}, too late for {window}{shift}"


def _depot(fleet: VehicleType, stops: Stops) -> str:
    depot = next((fleet.problem.waits_at[n] for n in stops if n in fleet.problem.waits_at), 0)
    label = fleet.problem.place(depot).label
    return f"It waits at {label}, and no van has the time or charge to fetch it there"


def _finish(fleet: VehicleType, stops: Stops) -> str:
    order, there = fleet.problem.customer(stops[-1]), format_clock(_arrival(fleet, stops))
    work = f"{order.service_min:g} min of service"
    return f"A van can be there at {there}, but cannot finish {work} within the window"


def _confidence(fleet: VehicleType, stops: Stops) -> str:
    sure = 100 * (fleet.problem.day.rules.confidence or 0.0)
    return f"A van could do it on an ordinary day, but not be {sure:g}% sure of getting home"


def _top_speed(fleet: VehicleType, stops: Stops) -> str:
    speed, there = fleet.vehicle.top_speed_kmh or 0.0, format_clock(_arrival(fleet, stops))
    return f"At its top speed of {speed:g} km/h, {fleet.vans[0]} is too slow: there at {there}"


def _early(fleet: VehicleType, stops: Stops) -> str:
    leaves = format_clock(fleet.earliest_departure)
    return f"{fleet.vans[0]} must leave early, at {leaves}, and this needs a later start"


_OF_ORDERS: tuple[tuple[Reason, str, Wording], ...] = (
    ("window", "max_ride_min", _ride),
    ("window", "ready", _ready),
    ("fleet", "depot", _depot),
)
