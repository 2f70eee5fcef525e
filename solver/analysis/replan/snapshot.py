"""The day as it stands at a given time: vans under way, orders and fleet brought up to date."""

from collections.abc import Container, Iterable
from dataclasses import dataclass

from pydantic import ValidationError

from solver.analysis.replan.changes import Changes
from solver.analysis.replan.handing_over import Orders
from solver.analysis.replan.journey import charged_until
from solver.analysis.replan.van_states import (
    depot_deliveries,
    is_on_the_road,
    served,
    served_whole,
    van_states,
)
from solver.analysis.what_if import WhatIf, changed_day
from solver.engine.yard import with_earlier_charge, without_earlier_charge
from solver.model import (
    Benchmark,
    Customer,
    Day,
    InputError,
    Lock,
    Plan,
    Route,
    Stop,
    VanState,
    Vehicle,
)
from solver.model.vehicles import locks_without
from solver.text.validation import describe


@dataclass(frozen=True)
class Snapshot:
    day: Day
    unplanned: frozenset[str]  # orders that are new, or have lost their place on a van
    notes: tuple[str, ...]


def snapshot(day: Day, plan: Plan, changes: Changes) -> Snapshot:
    try:
        return _snapshot(day, plan, changes)
    except ValidationError as error:
        raise InputError(describe(error)) from error


def _snapshot(day: Day, plan: Plan, changes: Changes) -> Snapshot:
    day = day.replace(customers=(*day.customers, *changes.new_orders))
    day = changed_day(day, WhatIf(legs=changes.delays, closed_chargers=changes.chargers_out))
    _check_names(day, plan, changes)
    changes = changes.replace(cancelled=_with_partners(day, changes.cancelled))
    orders = Orders(day, van_states(day, plan, changes))
    orders.cancel(changes.cancelled)
    for van in filter(orders.states.__contains__, changes.vans_out):
        orders.hand_over(van)
    customers, states = list(orders.by_id.values()), list(orders.states.values())
    notes, in_yard = orders.notes, _charged_in_yard(day, plan, states, changes)
    unplanned = _unplanned(plan, customers, states, changes)
    must_fetch = bool(unplanned & depot_deliveries(customers))
    vehicles = _vehicles(day, plan, states, changes, in_yard, must_fetch)
    vans = day.vans
    if must_fetch and any(vans[state.vehicle].reload_min is None for state in states):
        notes.append(f"Vans under way may come back to load, in {changes.reload_min:g} min.")
    places = {place.id for place in (*day.depots, *customers, *day.chargers)}
    now = day.replace(
        customers=customers,
        vehicles=vehicles,
        under_way=states,
        charged_in_yard=in_yard,
        locks=_locks(day, customers, states, changes),
        leg_changes=[leg for leg in day.leg_changes if {leg.origin, leg.destination} <= places],
        traffic=day.traffic.replace(
            legs=[leg for leg in day.traffic.legs if {leg.origin, leg.destination} <= places]
        ),
    )
    now = now.model_copy(update={"benchmark": _benchmark(day, now)})
    return Snapshot(now, frozenset(unplanned), tuple(notes))


def _check_names(day: Day, plan: Plan, changes: Changes) -> None:
    def check(kind: str, ids: Iterable[str], known: Container[str]) -> None:
        for id_ in ids:
            if id_ not in known:
                raise InputError(f"the day has no {kind} with the id {id_!r}")

    vans, routed = day.vans, {route.vehicle for route in plan.routes}
    orders = {customer.id for customer in day.customers}
    check("van", [*changes.vans_out, *(report.vehicle for report in changes.reported)], vans)
    check("order", changes.cancelled, orders)
    for report in changes.reported:
        check("order", report.on_board or (), orders)
        if is_on_the_road(report) and report.vehicle not in routed:
            raise InputError(f"{report.vehicle} is reported on the road, but has no route")
    for van in {state.vehicle for state in day.under_way} - routed:
        raise InputError(f"the day has {van} under way, but the plan has no route for it")
    for route in plan.routes:
        if route.vehicle not in vans and route.stops[0].departure < changes.at:
            raise InputError(
                f"{route.vehicle} has left its depot but is no longer in the day; "
                "put it back, and take it out in the re-plan"
            )


def _with_partners(day: Day, ids: Iterable[str]) -> list[str]:
    """A pickup takes its deliveries along, and goes itself with the last of them."""
    gone = set(ids)
    gone |= {customer.id for customer in day.customers if customer.pickup in gone}
    needed = {customer.pickup for customer in day.customers if customer.id not in gone}
    return sorted(gone | {c.pickup for c in day.customers if c.pickup and c.pickup not in needed})


def _unplanned(
    plan: Plan, customers: list[Customer], states: list[VanState], changes: Changes
) -> set[str]:
    """Also the orders of which only a part has lost its place."""
    unsure = {*changes.vans_out, *(r.vehicle for r in changes.reported if r.on_board is not None)}
    placed = {entry.id for entry in plan.unassigned}
    placed |= served(stop for state in states for stop in state.done)
    placed |= {id_ for state in states for id_ in state.on_board}
    placed |= {id_ for r in plan.routes if r.vehicle not in unsure for id_ in r.customers}
    made = {state.vehicle: len(state.done) for state in states}
    for route in (route for route in plan.routes if route.vehicle in changes.vans_out):
        placed -= {stop.id for stop in route.stops[made.get(route.vehicle, 0) :] if stop.part}
    placed |= served_whole(stop for state in states for stop in state.done)
    return {customer.id for customer in customers} - placed


def _vehicles(
    day: Day,
    plan: Plan,
    states: list[VanState],
    changes: Changes,
    in_yard: dict[str, Stop],
    must_fetch: bool,
) -> list[Vehicle]:
    """Like vans stay one entry as long as they are still alike."""
    under_way = {state.vehicle for state in states}
    reports = {report.vehicle: report for report in changes.reported}
    reloading = {route.vehicle for route in plan.routes if _reloads(day, route)}

    def now(van: str, vehicle: Vehicle) -> Vehicle:
        if vehicle.reload_min is None and (van in reloading or (must_fetch and van in under_way)):
            vehicle = vehicle.replace(reload_min=changes.reload_min)
        if van in under_way:
            return vehicle
        report, shift = reports.get(van), vehicle.shift
        start = max(shift.start, changes.at, (report.time or 0.0) if report else 0.0)
        if (yard := in_yard.get(van)) and yard != day.charged_in_yard.get(van):
            vehicle = vehicle.replace(start_soc=min(yard.soc_departure or 0.0, 1.0))
            start = max(start, yard.plugged_in + yard.charge_seconds)
        if report and report.soc is not None:
            vehicle = vehicle.replace(start_soc=report.soc)
        return vehicle.replace(shift=shift.replace(start=min(start, shift.end)))

    vehicles = []
    for vehicle in day.vehicles:
        each = {van: now(van, vehicle) for van in vehicle.van_ids}
        first = each[vehicle.van_ids[0]]
        alike = all(other == first for other in each.values())
        vehicles += [first] if alike else [v.replace(id=van, count=1) for van, v in each.items()]
    return vehicles


def _reloads(day: Day, route: Route) -> bool:
    """A call to fetch a van's first goods, or to leave its last, is no reload."""
    loading = {depot.id for depot in day.depots if depot.loads}
    trips, has_loaded = 0, False
    for stop in route.stops:
        if stop.kind == "depot" and stop.id in loading:
            has_loaded = True
        elif stop.kind == "customer" and has_loaded:
            trips, has_loaded = trips + 1, False
    return trips > 1


def _charged_in_yard(
    day: Day, plan: Plan, states: list[VanState], changes: Changes
) -> dict[str, Stop]:
    """A charge under way goes on, unless its charger or van is out or a level is reported."""
    left, charges = {state.vehicle for state in states}, dict(day.charged_in_yard)
    levels = {report.vehicle: report.soc for report in changes.reported if report.soc is not None}
    unplugged, vans = {*changes.vans_out, *levels}, day.vans
    for route in (route for route in plan.routes if route.vehicle not in left):
        earlier = charges.get(route.vehicle)
        yard = without_earlier_charge(route.stops[0], earlier)
        if yard.charged and yard.plugged_in < changes.at:
            if route.vehicle in unplugged or yard.charger in changes.chargers_out:
                yard = charged_until(yard, changes.at)
            charges[route.vehicle] = with_earlier_charge(yard, earlier)
    charges = {van: stop for van, stop in charges.items() if van in vans and van not in left}
    for van in levels.keys() & charges.keys():
        gain = (levels[van] - (charges[van].soc_arrival or 0.0)) * (vans[van].battery_kwh or 0.0)
        charges[van] = charges[van].replace(charged=gain, soc_departure=levels[van])
    return {van: stop for van, stop in charges.items() if stop.charged > 0}


def _locks(
    day: Day, customers: list[Customer], states: list[VanState], changes: Changes
) -> list[Lock]:
    """A closed lock with no stops keeps a van that is out, or off duty, from being used."""
    gone = {c.id for c in day.customers} - {c.id for c in customers}
    gone |= served_whole(stop for state in states for stop in state.done)
    free = {r.vehicle: r.time for r in changes.reported if r.time is not None}
    under_way = {state.vehicle for state in states}
    off = [
        van
        for van, vehicle in day.vans.items()
        if van in changes.vans_out
        or (van not in under_way and vehicle.shift.end < max(changes.at, free.get(van, 0.0)))
    ]
    locks = [lock for lock in locks_without(day.locks, gone) if lock.vehicle not in off]
    return [*locks, *(Lock(vehicle=van, stops=(), closed=True) for van in off)]


def _benchmark(day: Day, now: Day) -> Benchmark | None:
    if day.benchmark is None:
        return None
    xy = {(p.lat, p.lon): xy for p, xy in zip(day.points, day.benchmark.xy, strict=False)}
    if any((point.lat, point.lon) not in xy for point in now.points):
        raise InputError("a benchmark instance has no places but its own")
    return day.benchmark.replace(xy=[xy[point.lat, point.lon] for point in now.points])
