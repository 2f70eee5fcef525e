"""A day with one more event, and with its vans as they stand at that time."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass

from pydantic import ValidationError

from solver.analysis.replan.handing_over import Orders
from solver.analysis.replan.journey import charged_until
from solver.analysis.replan.van_states import (
    is_on_the_road,
    served,
    van_states,
)
from solver.analysis.what_if import WhatIf, changed_day
from solver.engine.yard import with_earlier_charge, without_earlier_charge
from solver.model import (
    Customer,
    Day,
    InputError,
    Plan,
    Route,
    Stop,
    VanState,
)
from solver.model.edits import remove_rows, with_partners
from solver.model.events import Changes, Event
from solver.model.goods import depot_deliveries
from solver.model.vehicles import served_whole
from solver.model.words import tr
from solver.model.working_day import with_benchmark, working_day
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


def _snapshot(before: Day, plan: Plan, changes: Changes) -> Snapshot:
    ordered = _with_new_orders(before, changes.new_orders)
    mishaps = WhatIf(legs=changes.delays, closed_chargers=changes.chargers_out)
    day = changed_day(working_day(ordered), mishaps)
    changes = changes.replace(cancelled=[*{*changes.cancelled} - before.taken_out("customers")])
    _check_names(day, plan, changes)
    made = (id_ for id_, order in ordered.origins.items() if order in changes.cancelled)
    changes = changes.replace(cancelled=sorted(with_partners(day, {*changes.cancelled, *made})))
    taken = {order.id for order in ordered.customers} | ordered.origins.keys()
    orders = Orders(day, van_states(day, plan, changes), taken)
    orders.cancel(changes.cancelled)
    for van in filter(orders.states.__contains__, changes.vans_out):
        orders.hand_over(van)
    customers, states = tuple(orders.by_id.values()), list(orders.states.values())
    unplanned, vans = _unplanned(plan, customers, states, changes), day.vans
    reloading = {route.vehicle for route in plan.routes if _reloads(day, route)}
    if unplanned & depot_deliveries(day.model_copy(update={"customers": customers})):
        reloading |= orders.states.keys()
        if any(vans[van].reload_min is None for van in orders.states):
            orders.notes.append(
                tr("Vans under way may come back to load, in {:g} min.", changes.reload_min)
            )
    known = {id_ for r in plan.routes for id_ in r.customers} | {u.id for u in plan.unassigned}
    event = Event(
        **{name: value for name, value in changes if name in Event.model_fields} | orders.event,
        added=tuple(order.id for order in day.customers if order.id not in known),
        reloading={
            v: changes.reload_min for v in vans if v in reloading and vans[v].reload_min is None
        },
    )
    in_yard = _charged_in_yard(day, plan, states, changes)
    now = ordered.replace(
        events=(*ordered.events, event), under_way=states, charged_in_yard=in_yard
    )
    return Snapshot(with_benchmark(before, now), frozenset(unplanned), tuple(orders.notes))


def _with_new_orders(day: Day, new: Sequence[Customer]) -> Day:
    """An order may come again under the id of one that was cancelled."""
    again = day.taken_out("customers") & {order.id for order in new}
    kept = remove_rows(day, "customers", again) if again else day
    return with_benchmark(day, kept.replace(customers=(*kept.customers, *new)))


def _check_names(day: Day, plan: Plan, changes: Changes) -> None:
    def check(kind: str, ids: Iterable[str], known: Container[str]) -> None:
        for id_ in ids:
            if id_ not in known:
                of_van = tr("the day has no van with the id {!r}", id_)
                of_order = tr("the day has no order with the id {!r}", id_)
                raise InputError(of_van if kind == "van" else of_order)

    vans, routed = day.vans, {route.vehicle for route in plan.routes}
    orders = {customer.id for customer in day.customers}
    check("van", [*changes.vans_out, *(report.vehicle for report in changes.reported)], vans)
    check("order", changes.cancelled, orders)
    for report in changes.reported:
        check("order", report.on_board or (), orders)
        if is_on_the_road(report) and report.vehicle not in routed:
            raise InputError(tr("{} is reported on the road, but has no route", report.vehicle))
    for van in {state.vehicle for state in day.under_way} - routed:
        raise InputError(tr("the day has {} under way, but the plan has no route for it", van))
    for route in plan.routes:
        if route.vehicle not in vans and route.stops[0].departure < changes.at:
            raise InputError(
                tr(
                    "{} has left its depot but is no longer in the day; put it back, and take it "
                    "out in the re-plan",
                    route.vehicle,
                )
            )


def _unplanned(
    plan: Plan, customers: Sequence[Customer], states: list[VanState], changes: Changes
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
