"""The place, charge and load of each van that has left its depot."""

from collections.abc import Iterable
from itertools import takewhile
from typing import NamedTuple

from solver.analysis.replan.journey import Journey
from solver.model import Day, InputError, Plan, Route, Stop, VanState
from solver.model.events import Changes, Reported
from solver.model.goods import depot_deliveries
from solver.model.vehicles import served_whole
from solver.model.words import tr


def van_states(day: Day, plan: Plan, changes: Changes) -> list[VanState]:
    """`day` still holds the cancelled orders; the loads returned do not."""
    earlier = {state.vehicle: state for state in day.under_way}
    reports = {report.vehicle: report for report in changes.reported}
    states = []
    for route in plan.routes:
        report = reports.get(route.vehicle) or Reported(vehicle=route.vehicle)
        before = earlier.get(route.vehicle)
        _check_continues(day, route, before)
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
    """The orders that are served, if only in part."""
    return {stop.id for stop in stops if stop.kind == "customer"}


def _check_continues(day: Day, route: Route, before: VanState | None) -> None:
    if before is None:
        returns = getattr(day.vans.get(route.vehicle), "returns", True)
        if len(route.stops) < 2 or (returns and route.stops[-1].kind != "depot"):
            raise InputError(
                tr(
                    "the route of {} ends on the road; give the day that was saved when this van "
                    "was taken out",
                    route.vehicle,
                )
            )
    elif [s.id for s in route.stops[: len(before.done)]] != [s.id for s in before.done]:
        raise InputError(
            tr(
                "the route of {} does not begin with the stops that the day lists as done; give "
                "the plan that was made for this day",
                route.vehicle,
            )
        )


def _state(
    day: Day, journey: Journey, before: VanState | None, report: Reported, changes: Changes
) -> VanState:
    _amend(day, journey, report, changes)
    state, done = journey.state(), served_whole(journey.done)
    loaded = _loaded(day, journey, before)
    on_board = [stop for stop in loaded if stop.id not in changes.cancelled]
    demand = {customer.id: customer.demand for customer in day.customers}
    other_load = {
        name: rest
        for name, amount in journey.done[-1].load.items()
        if (rest := round(amount - sum(demand[s.id].get(name, 0) * s.share for s in on_board), 6))
        > 0
    }
    if before and len(before.done) == len(state.done) and on_board == loaded:
        other_load = before.other_load
    ids = {stop.id for stop in on_board}
    carried = [id_ for id_ in demand if id_ in ids] if report.on_board is None else report.on_board
    parts = {id_: {s.part: s.share for s in on_board if s.id == id_ and s.part} for id_ in carried}
    return state.replace(
        time=max(state.time, report.time or 0.0),
        on_board=[id_ for id_ in carried if id_ not in done and id_ not in changes.cancelled],
        parts_on_board={id_: numbers for id_, numbers in parts.items() if numbers},
        other_load=other_load if report.other_load is None else report.other_load,
        finished=not journey.ahead or report.vehicle in changes.vans_out,
    )


class _Parcel(NamedTuple):
    id: str
    part: int = 0
    share: float = 1.0


def _loaded(day: Day, journey: Journey, before: VanState | None) -> list[_Parcel]:
    """The deliveries that the van has taken on, and not yet made."""
    orders = {customer.id: customer for customer in day.customers}
    made = {(stop.id, stop.part) for stop in journey.done if stop.kind == "customer"}
    planned = {(s.id, s.part): s.share for s in journey.route.stops if s.kind == "customer"}
    for id_, shares in before.parts_on_board.items() if before else ():
        planned |= {(id_, part): share for part, share in shares.items()}
    trip = takewhile(lambda stop: stop.kind != "depot", journey.ahead)
    from_depot = depot_deliveries(day)
    keys = {(s.id, s.part) for s in trip if s.kind == "customer" and s.id in from_depot}
    keys |= {
        (c.id, part) for c in day.customers if c.pickup for id_, part in made if id_ == c.pickup
    }
    for id_ in before.on_board if before else ():
        keys |= {(id_, part) for part in (before and before.parts_on_board.get(id_)) or (0,)}
    return [_Parcel(*key, planned.get(key, 1.0)) for key in sorted(keys - made) if key[0] in orders]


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
