"""Edits that keep a day valid: whatever names a row follows its new id, or goes with it."""

from collections.abc import Collection, Iterable, Mapping
from itertools import count, zip_longest
from statistics import median
from typing import Any

from pydantic import ValidationError

from solver.model import Day, Place, Vehicle
from solver.model.day import OUT_OF
from solver.model.events import LONGEST_STEM, Event
from solver.model.fields import faults_of
from solver.model.plan import Stop
from solver.model.words import tr

Renamed = Mapping[str, str | None]  # old id -> new id, or None for a row that is gone
KINDS = {"depots": "depot", "customers": "customer", "chargers": "charger"}
RELOAD_MIN = 15.0


def changed(day: Day, **changes: object) -> Day:
    """Like `Day.replace`, but its ValueError has words for the user."""
    try:
        return day.replace(**changes)
    except ValidationError as error:
        raise ValueError(" ".join(faults_of(error, Day).values())) from None


def add_row(day: Day, table: str, row: Place | Vehicle) -> Day:
    _refuse_on_benchmark(day, table)
    return changed(day, **{table: (*getattr(day, table), row)})


def replace_row(day: Day, table: str, index: int, row: Any) -> Day:
    rows = list(getattr(day, table))
    old, rows[index] = rows[index], row
    if row.id != old.id and any(other.id == row.id for other in getattr(day, table)):
        raise ValueError(tr("Another row already has the id {}.", row.id))
    if table == "vehicles":
        vans = zip_longest(old.van_ids, row.van_ids[: old.count])
        return _with_vans(day, rows, dict(vans))
    if (row.lat, row.lon) != (old.lat, old.lon):
        _refuse_on_benchmark(day, table)
        rows[index] = row.replace(doubt="")  # the user has placed it
    return _with_places(day, table, rows, {old.id: row.id} if row.id != old.id else {})


def remove_rows(day: Day, table: str, ids: Collection[str]) -> Day:
    _refuse_on_benchmark(day, table)
    gone = with_partners(day, ids) if table == "customers" else set(ids)
    rows = [row for row in getattr(day, table) if row.id not in gone]
    if table == "vehicles":
        vans = (van for van, vehicle in day.vans.items() if vehicle.id in gone)
        return _with_vans(day, rows, dict.fromkeys(vans))
    return _with_places(day, table, rows, dict.fromkeys(gone))


def with_partners(day: Day, ids: Iterable[str]) -> set[str]:
    """A pickup takes its deliveries with it, and goes itself with the last of them."""
    gone = set(ids)
    gone |= {customer.id for customer in day.customers if customer.pickup in gone}
    needed = {customer.pickup for customer in day.customers if customer.id not in gone}
    return gone | {c.pickup for c in day.customers if c.pickup and c.pickup not in needed}


def bring_back(day: Day, table: str, ids: Collection[str]) -> Day:
    """Undo the cancelling of orders, or the taking out of vans or chargers."""
    back = set(ids)
    if table == "customers":
        back |= {order.pickup for order in day.customers if order.id in ids and order.pickup}
        back |= {made for made, order in day.origins.items() if order in ids}
    kept = ([id_ for id_ in getattr(e, OUT_OF[table]) if id_ not in back] for e in day.events)
    events = [e.replace(**{OUT_OF[table]: out}) for e, out in zip(day.events, kept, strict=True)]
    return changed(day, events=events)


def with_ids_made_from(day: Day, renamed: Renamed) -> Renamed:
    """The ids that hand-overs have made from an order's go the way of the order's."""
    made: dict[str, str | None] = {}
    for id_, order in day.origins.items():
        if order in renamed:
            new = renamed[order]
            made[id_] = new and new[:LONGEST_STEM] + id_.removeprefix(order[:LONGEST_STEM])
    return {**renamed, **made}


def with_reloading(day: Day) -> Day:
    vans = [v.replace(reload_min=RELOAD_MIN) if v.reload_min is None else v for v in day.vehicles]
    return day.replace(vehicles=vans)


def free_id(day: Day, stem: str) -> str:
    """An id that no place or van has: "order-7" for the stem "order"."""
    rows: tuple[Place | Vehicle, ...] = (*day.depots, *day.customers, *day.chargers, *day.vehicles)
    taken = {row.id for row in rows} | day.vans.keys() | day.origins.keys()
    names = (f"{stem}-{number}" if number else stem for number in count(stem == "order"))
    return next(name for name in names if name not in taken)


def middle_of(day: Day) -> dict[str, float]:
    """Where to put a new place until the user moves it."""
    places: tuple[Place, ...] = day.customers or day.depots or day.chargers
    return {
        axis: round(median([getattr(place, axis) for place in places] or [0.0]), 5)
        for axis in ("lat", "lon")
    }


def _refuse_on_benchmark(day: Day, table: str) -> None:
    if day.benchmark and table != "vehicles":
        raise ValueError(tr("A benchmark's places are fixed."))


def _follow(ids: Iterable[str], renamed: Renamed) -> tuple[str, ...]:
    return tuple(filter(None, (renamed.get(id_, id_) for id_ in ids)))


def _with_vans(day: Day, vehicles: list[Vehicle], renamed: Renamed) -> Day:
    for state in day.under_way:
        if renamed.get(state.vehicle, "") is None:
            raise ValueError(tr("{} has left its depot. Take it out with Re-plan.", state.vehicle))

    events = [
        event.replace(
            reported=_following(event.reported, "vehicle", renamed),
            vans_out=_follow(event.vans_out, renamed),
            hand_overs=_following(event.hand_overs, "van", renamed),
            reloading=_rekeyed(event.reloading, renamed),
        )
        for event in day.events
    ]
    return changed(
        day,
        vehicles=vehicles,
        locks=_following(day.locks, "vehicle", renamed),
        under_way=_following(day.under_way, "vehicle", renamed),
        charged_in_yard=_rekeyed(day.charged_in_yard, renamed),
        night=day.night and _following(day.night, "vehicle", renamed),
        events=events,
    )


def _following(values: Iterable[Any], key: str, renamed: Renamed) -> list[Any]:
    pairs = ((value, renamed.get(getattr(value, key), getattr(value, key))) for value in values)
    return [value.replace(**{key: id_}) for value, id_ in pairs if id_]


def _with_places(day: Day, table: str, rows: list[Any], renamed: Renamed) -> Day:
    changes: dict[str, Any] = {table: rows}
    if not renamed:
        return changed(day, **changes)
    renamed = with_ids_made_from(day, renamed) if table == "customers" else renamed
    changes |= _legs(day, table, renamed)
    changes["events"] = [_event(event, table, renamed) for event in changes["events"]]
    yard = day.charged_in_yard.items()
    changes["charged_in_yard"] = {van: _made(stop, van, table, renamed) for van, stop in yard}
    changes["under_way"] = [_van_state(state, table, renamed) for state in day.under_way]
    if table == "chargers" and day.night:
        changes["night"] = [
            row.replace(charger=renamed.get(row.charger) or row.charger) for row in day.night
        ]
    if table == "depots":
        changes["vehicles"] = [
            vehicle.replace(
                start_depot=renamed.get(vehicle.start_depot or "", vehicle.start_depot),
                end_depots=_follow(vehicle.end_depots, renamed),
            )
            for vehicle in day.vehicles
        ]
        changes["customers"] = [
            row.replace(depot=renamed[row.depot]) if row.depot and row.depot in renamed else row
            for row in day.customers
        ]
    if table == "customers":
        changes[table] = [
            row.replace(pickup=renamed[row.pickup]) if row.pickup in renamed else row
            for row in rows
        ]
        changes["promises"] = _rekeyed(day.promises, renamed)
        locks = (
            lock.replace(stops=_follow(lock.stops, renamed), parts=_rekeyed(lock.parts, renamed))
            for lock in day.locks
        )
        changes["locks"] = [lock for lock in locks if lock.stops]
    return changed(day, **changes)


def _legs(day: Day, table: str, renamed: Renamed) -> dict[str, Any]:
    # A leg names places by id alone, so it stays while a place of another kind has that id.
    others = {place.id for other in KINDS if other != table for place in getattr(day, other)}
    renamed = {old: new for old, new in renamed.items() if old not in others}

    def follow(legs: Iterable[Any]) -> list[Any]:
        pairs = ((leg, _follow((leg.origin, leg.destination), renamed)) for leg in legs)
        return [
            leg.replace(origin=ends[0], destination=ends[1])
            for leg, ends in pairs
            if len(ends) == 2
        ]

    return {
        "traffic": day.traffic.replace(legs=follow(day.traffic.legs)),
        "leg_changes": follow(day.leg_changes),
        "events": [event.replace(delays=follow(event.delays)) for event in day.events],
    }


def _event(event: Event, table: str, renamed: Renamed) -> Event:
    if table == "chargers":
        return event.replace(chargers_out=_follow(event.chargers_out, renamed))
    orders = renamed if table == "customers" else {}
    handed = _following(_following(event.hand_overs, "order", orders), "stop", orders)
    reported = [
        report.replace(
            last_done=renamed.get(report.last_done or "", report.last_done),
            on_board=report.on_board and _follow(report.on_board, orders),
        )
        for report in event.reported
    ]
    return event.replace(
        **{key: _follow(getattr(event, key), orders) for key in ("added", "cancelled")},
        **{key: _rekeyed(getattr(event, key), orders) for key in ("cut", "waived", "held")},
        hand_overs=[each.replace(goods=orders.get(each.goods, each.goods)) for each in handed],
        reported=reported,
    )


def _made(stop: Stop, van: str, table: str, renamed: Renamed) -> Stop:
    """A stop that lies behind a van."""
    for key in ["id"] * (stop.kind == KINDS[table]) + ["charger"] * (table == "chargers"):
        if (old := getattr(stop, key)) in renamed:
            if renamed[old] is None:
                raise ValueError(tr("{van} has already been to {name}.", van=van, name=stop.label))
            stop = stop.replace(**{key: renamed[old]})
    return stop


def _van_state(state: Any, table: str, renamed: Renamed) -> Any:
    done = [_made(stop, state.vehicle, table, renamed) for stop in state.done]
    orders = renamed if table == "customers" else {}
    parts = _rekeyed(state.parts_on_board, orders)
    return state.replace(done=done, on_board=_follow(state.on_board, orders), parts_on_board=parts)


def _rekeyed[T](by_id: dict[str, T], renamed: Renamed) -> dict[str, T]:
    return {new: value for old, value in by_id.items() if (new := renamed.get(old, old))}
