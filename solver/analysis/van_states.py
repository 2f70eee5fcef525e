"""The place, charge and load of each van that has left its depot."""

from collections.abc import Iterable
from itertools import takewhile

from solver.analysis.changes import Changes, Reported
from solver.analysis.journey import Journey
from solver.model import Customer, Day, InputError, Plan, Route, Stop, VanState


def van_states(day: Day, plan: Plan, changes: Changes) -> list[VanState]:
    """`day` still holds the cancelled orders; the loads returned do not."""
    earlier = {state.vehicle: state for state in day.under_way}
    reports = {report.vehicle: report for report in changes.reported}
    states = []
    for route in plan.routes:
        report = reports.get(route.vehicle) or Reported(vehicle=route.vehicle)
        before = earlier.get(route.vehicle)
        _check_continues(route, before)
        if before and before.finished and not is_home(before):
            states.append(before)
        elif before or route.stops[0].departure < changes.at or is_on_the_road(report):
            states.append(_state(day, Journey(route, changes.at, before), before, report, changes))
    # What a driver says is on board is on no other van.
    carrier = {id_: report.vehicle for report in changes.reported for id_ in report.on_board or ()}
    return [
        s.replace(on_board=[id_ for id_ in s.on_board if carrier.get(id_, s.vehicle) == s.vehicle])
        for s in states
    ]


def is_on_the_road(report: Reported) -> bool:
    return report.lat is not None or report.last_done is not None


def is_home(state: VanState) -> bool:
    return len(state.done) > 1 and state.done[-1].kind == "depot"


def served(stops: Iterable[Stop]) -> set[str]:
    return {stop.id for stop in stops if stop.kind == "customer"}


def depot_deliveries(customers: Iterable[Customer]) -> set[str]:
    """Orders that are loaded at a depot. One that names no amounts at all is taken for a parcel."""
    customers = list(customers)
    pickups = {customer.pickup for customer in customers}
    return {
        c.id
        for c in customers
        if not c.pickup and (any(c.demand.values()) or not (c.collect or c.id in pickups))
    }


def _check_continues(route: Route, before: VanState | None) -> None:
    if before is None:
        if len(route.stops) < 2 or route.stops[-1].kind != "depot":
            raise InputError(
                f"the route of {route.vehicle} ends on the road; give the day that was saved "
                "when this van was taken out"
            )
    elif [s.id for s in route.stops[: len(before.done)]] != [s.id for s in before.done]:
        raise InputError(
            f"the route of {route.vehicle} does not begin with the stops that the day lists as "
            "done; give the plan that was made for this day"
        )


def _state(
    day: Day, journey: Journey, before: VanState | None, report: Reported, changes: Changes
) -> VanState:
    _amend(day, journey, report, changes)
    state, done = journey.state(), served(journey.done)
    trip = served(takewhile(lambda stop: stop.kind != "depot", journey.ahead))
    loaded = {*(trip & depot_deliveries(day.customers)), *(before.on_board if before else ())}
    loaded |= {customer.id for customer in day.customers if customer.pickup in done}
    on_board = [c for c in day.customers if c.id in loaded - done - {*changes.cancelled}]
    other_load = {
        name: rest
        for name, amount in journey.done[-1].load.items()
        if (rest := round(amount - sum(c.demand.get(name, 0.0) for c in on_board), 6)) > 0
    }
    if before and len(before.done) == len(state.done) and not {*changes.cancelled} & loaded:
        other_load = before.other_load
    carried = [c.id for c in on_board] if report.on_board is None else report.on_board
    return state.replace(
        time=max(state.time, report.time or 0.0),
        on_board=[id_ for id_ in carried if id_ not in done and id_ not in changes.cancelled],
        other_load=other_load if report.other_load is None else report.other_load,
        finished=not journey.ahead or report.vehicle in changes.vans_out,
    )


def _amend(day: Day, journey: Journey, report: Reported, changes: Changes) -> None:
    wanted = {customer.id for customer in day.customers} - {*changes.cancelled}
    usable = {charger.id for charger in day.chargers if not charger.closed}
    if report.last_done is not None:
        journey.report_last_done(report.last_done)
    if report.lat is not None and report.lon is not None:
        journey.report_place(report.lat, report.lon)
    if report.vehicle in changes.vans_out:
        journey.halt()
    for delay in changes.delays:
        journey.delay(delay)
    journey.avoid(lambda stop: stop.kind == "customer" and stop.id not in wanted)
    journey.avoid(lambda stop: stop.charger is not None and stop.charger not in usable)
    if report.soc is not None:
        journey.report_charge(report.soc)
