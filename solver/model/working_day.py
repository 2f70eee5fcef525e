"""The day as its events have left it. This is what is planned, and it is never saved."""

from collections.abc import Iterable
from typing import Any

from solver.model.benchmark import Benchmark
from solver.model.clock import DAY, Window
from solver.model.day import Day
from solver.model.errors import InputError
from solver.model.events import Event, HandOver
from solver.model.places import Customer
from solver.model.vehicles import Lock, Vehicle, locks_without, served_whole
from solver.model.words import tr

Orders = dict[str, Customer]
_AT_THE_VAN = {"service_min": 1.0, "parking_min": 5.0}


def working_day(day: Day) -> Day:
    """The very same object, if the day has no events."""
    if not day.events:
        return day
    orders = {order.id: order for order in day.customers}
    for event in day.events:
        _apply(event, orders)
    for id_ in day.events[-1].held.keys() & orders.keys():
        orders[id_] = orders[id_].replace(windows=[day.events[-1].held[id_]])
    shut = day.taken_out("chargers")
    places = {place.id for place in (*day.depots, *day.chargers)} | orders.keys()
    changes = [*day.leg_changes, *(delay for event in day.events for delay in event.delays)]

    def between_places(legs: Iterable[Any]) -> tuple[Any, ...]:
        latest = {(leg.origin, leg.destination): leg for leg in legs}
        return tuple(leg for ends, leg in latest.items() if places.issuperset(ends))

    states = (s.replace(on_board=[i for i in s.on_board if i in orders]) for s in day.under_way)
    fields = {
        "events": (),
        "promises": {id_: window for id_, window in day.promises.items() if id_ in orders},
        "customers": tuple(orders.values()),
        "vehicles": tuple(row for vehicle in day.vehicles for row in _rows_now(day, vehicle)),
        "chargers": tuple(c.replace(closed=True) if c.id in shut else c for c in day.chargers),
        "locks": _locks(day, orders),
        "under_way": tuple(states),
        "leg_changes": between_places(changes),
        "traffic": day.traffic.replace(legs=between_places(day.traffic.legs)),
    }
    return with_benchmark(day, day.model_copy(update=fields))


def with_benchmark(before: Day, day: Day) -> Day:
    """A benchmark's coordinates go by the day's points, and must follow when those change."""
    plane: Benchmark | None = before.benchmark
    if plane is None:
        return day
    xy = {(p.lat, p.lon): xy for p, xy in zip(before.points, plane.xy, strict=False)}
    if any((point.lat, point.lon) not in xy for point in day.points):
        raise InputError(tr("a benchmark instance has no places but its own"))
    plane = plane.replace(xy=[xy[point.lat, point.lon] for point in day.points])
    return day.model_copy(update={"benchmark": plane})


def hand_over(handed: HandOver, orders: Orders) -> None:
    """Make the goods the delivery of a pair whose pickup is at the van."""
    order = goods = orders[handed.order]
    if handed.goods:  # a stop can be in only one pair
        is_part = handed.share < 1
        rest = order.scaled(1 - handed.share) if is_part else order.replace(demand={}, depot=None)
        goods = order.scaled(handed.share) if is_part else order.replace(collect={})
        goods = goods.replace(id=handed.goods, name=order.label, together="", position=None)
        orders[order.id] = rest
    name = tr("Pickup at {van} for {name}", van=handed.van, name=order.label)
    call = Customer(id=handed.stop, name=name, lat=handed.lat, lon=handed.lon, from_van=handed.van)
    orders[call.id] = call.replace(priority=order.priority, **_AT_THE_VAN)
    # Goods on a van's floor wait at no depot, and can be no van's first stop.
    orders[goods.id] = goods.replace(
        pickup=call.id,
        depot=None,
        ready=None,
        position=None if goods.position == "first" else goods.position,
        windows=_closing_by(goods.windows, handed.until),
    )


def _apply(event: Event, orders: Orders) -> None:
    for order in list(orders.values()):
        if order.id in event.cancelled or order.pickup in event.cancelled:
            del orders[order.id]
        elif order.id in event.cut:
            orders[order.id] = order.scaled(event.cut[order.id])
    for handed in event.hand_overs:
        if handed.order in orders:
            hand_over(handed, orders)
    for id_ in event.waived.keys() & orders.keys():
        unset = {key: Customer.model_fields[key].default for key in event.waived[id_]}
        orders[id_] = orders[id_].replace(**unset)


def _closing_by(windows: tuple[Window, ...], end: float | None) -> tuple[Window, ...]:
    if end is None:
        return windows
    windows = windows or (Window(start=0, end=max(end, DAY)),)
    return tuple(w.replace(end=min(w.end, end)) for w in windows if w.start <= end) or windows


def _rows_now(day: Day, vehicle: Vehicle) -> list[Vehicle]:
    """Like vans stay one row as long as they are still alike."""
    each = {van: _van_now(day, van, vehicle) for van in vehicle.van_ids}
    first = each[vehicle.van_ids[0]]
    if all(other == first for other in each.values()):
        return [first]
    return [own.replace(id=van, count=1) for van, own in each.items()]


def _van_now(day: Day, van: str, vehicle: Vehicle) -> Vehicle:
    for event in day.events:
        if vehicle.reload_min is None and van in event.reloading:
            vehicle = vehicle.replace(reload_min=event.reloading[van])
    if any(state.vehicle == van for state in day.under_way):
        return vehicle
    levels = [r.soc for event in day.events for r in event.reported if r.vehicle == van]
    soc = [vehicle.start_soc, *(level for level in levels if level is not None)][-1]
    start = max(vehicle.shift.start, _free_from(day, van))
    if yard := day.charged_in_yard.get(van):
        soc = min(yard.soc_departure or 0.0, 1.0)
        start = max(start, yard.plugged_in + yard.charge_seconds)
    shift = vehicle.shift.replace(start=min(start, vehicle.shift.end))
    parked = None if yard or any(level is not None for level in levels) else vehicle.parked
    return vehicle.replace(shift=shift, start_soc=soc, parked=parked)


def _free_from(day: Day, van: str) -> float:
    reports = (r for event in day.events for r in event.reported if r.vehicle == van)
    return max([event.at for event in day.events] + [report.time or 0.0 for report in reports])


def _locks(day: Day, orders: Orders) -> tuple[Lock, ...]:
    """A closed lock with no stops keeps a van that is out, or off duty, from being used."""
    gone = {id_ for lock in day.locks for id_ in lock.stops} - orders.keys()
    gone |= served_whole(stop for state in day.under_way for stop in state.done)
    out, under_way = day.taken_out("vehicles"), {state.vehicle for state in day.under_way}
    off = [
        van
        for van, vehicle in day.vans.items()
        if van in out or (van not in under_way and vehicle.shift.end < _free_from(day, van))
    ]
    locks = [lock for lock in locks_without(day.locks, gone) if lock.vehicle not in off]
    return (*locks, *(Lock(vehicle=van, stops=(), closed=True) for van in off))
