"""The steps from an order table to customers."""

from collections.abc import Collection, Mapping

from solver.importing.orders.asking import asked_about_columns
from solver.importing.orders.dating import Dating
from solver.importing.orders.ends import Ends, Recall
from solver.importing.orders.fields import (
    Fields,
    ids_for,
    is_collection,
    money_fields,
    name_of,
    order_fields,
    pickup_id,
    visit_fields,
)
from solver.importing.orders.jobs import Stop, grouped_jobs, link_groups, link_named, whole_jobs
from solver.importing.orders.lines import Loads, grouped_lines
from solver.importing.orders.selection import (
    Reader,
    depot_rows,
    remaining,
    still_open,
    without_group_rows,
)
from solver.importing.stray_positions import Point
from solver.importing.tables.column_notes import request_for_columns
from solver.importing.tables.outcome import Reading
from solver.importing.tables.reading import unused_id
from solver.importing.tables.table import ImportTable
from solver.model import Customer, Day, Depot, Place
from solver.model.words import trn


def read_orders(
    table: ImportTable,
    day: Day | None = None,
    *,
    swap: bool | None = None,
    found: Mapping[int, Point] | None = None,
    placed: Collection[int] = (),
    left_out: Collection[int] = (),
    adding: bool = False,
    answers: Mapping[str, str] | None = None,
    recall: Recall | None = None,
) -> Reading[Customer]:
    """Read every row but those `left_out`. With `adding`, the day's ids are taken.

    `found` places the stops that have no position, and overrules that of the stops in `placed`.
    """
    reader = asked_about_columns(table, day, answers or {})
    reading = reader.reading
    # A name alone will do where the address book knows it.
    names = [(name_of(reader, row), "") for row in table.rows if not reader.table.has_place]
    if not (reader.table.has_place or (recall and any(recall(names)))):
        reading.missing = request_for_columns(reader.table)
        return reading
    orders = grouped_lines(reader, without_group_rows(reader, table.rows), left_out)
    dating = Dating(reader)
    orders = dating.on_one_date(still_open(reader, orders))
    depots = depot_rows(reader, orders)
    ends = Ends(reader, remaining(reader, orders))
    ends.place(swap, found or {}, placed, recall)
    stops = _linked_stops(reader, ends, dating, depots, adding)
    ends.report()
    _build(reader, stops, depots)
    if (rows := sum(map(len, ends.orders.values()))) > len(ends.orders):
        reading.notes.append(
            trn(
                "{rows:,} rows of items make {count:,} order",
                "{rows:,} rows of items make {count:,} orders",
                len(ends.orders),
                rows=rows,
            )
        )
    reading.problems.sort(key=lambda problem: (problem.row, not problem.blocks))
    return reading


def _linked_stops(
    reader: Reader, ends: Ends, dating: Dating, depots: set[int], adding: bool
) -> list[Stop]:
    rows = [own[0] for own in ends.orders.values()]
    jobs = grouped_jobs(reader, [row for row in rows if row.number not in depots])
    shared = {
        pickup.number
        for pickups, deliveries in jobs.values()
        for pickup in pickups
        if reader.line(pickup, "id") == reader.line(deliveries[0], "id") != ""
    }
    taken = {customer.id for customer in reader.day.customers} if adding else set()
    ids, loads = ids_for(reader, rows, taken, shared), Loads(reader, ends.orders)
    stops = []
    for row in rows:
        lines, number = ends.orders[row.number], row.number
        demand, collect = loads.of(lines, "demand:"), loads.of(lines, "collect:")
        if is_collection(reader, row) or number in ends.collected:
            demand, collect = (
                ({}, demand | collect) if -number not in ends.of else (demand, collect)
            )
        own = {"id": ids[number], "demand": demand, "collect": collect} | order_fields(reader, row)
        own |= money_fields(reader, lines)
        if -number in ends.of:
            own["pickup"] = unused_id(pickup_id(ids[number]), taken, {})
            shares = {key: own[key] for key in ("skills", "priority", "account")}
            stops.append(Stop(-number, row, {"id": own["pickup"], **shares}))
        stops.append(Stop(number, row, own))
    for stop in stops:
        items = loads.items_of(ends.orders[stop.row.number])
        stop.fields = _with_visit(reader, ends, dating, stop, items)
    link_named(reader, stops)
    stops = link_groups(reader, jobs, stops, taken)
    for stop in stops:
        faulty = any(row.number in reader.bad_rows for row in ends.orders[stop.row.number])
        stop.is_sound = not (faulty or stop.row.number in ends.of[stop.key].reader.bad_rows)
    return stops


def _with_visit(reader: Reader, ends: Ends, dating: Dating, stop: Stop, items: str) -> Fields:
    """The sheet's own values, and where it has none, what is known of the place."""
    name, address = reader.reading.written[stop.key]
    lat, lon = reader.reading.positions.get(stop.key, (0, 0))
    own = stop.fields | visit_fields(ends.of[stop.key].reader, ends.orders[stop.row.number], dating)
    if stop.key > 0:
        phones = (own["phone"], *(reader.line(stop.row, r) for r in ("phone", "billing.phone")))
        own["phone"] = next(filter(None, phones), "")
    own |= {"name": name, "address": address, "lat": lat, "lon": lon, "row": stop.row.number}
    known = ends.known.get(stop.key, {})
    own |= {key: value for key, value in known.items() if own.get(key) in (None, "", [])}
    if known.get("address") and (known.get("lat"), known.get("lon")) == (lat, lon):
        own["address"] = known["address"]  # as it was mended
    return own | {"items": items}


def _build(reader: Reader, stops: list[Stop], depots: set[int]) -> None:
    reading, built = reader.reading, {}
    for stop in stops:
        built[stop] = reader.build(stop.row, Customer, stop.fields)
        stop.is_sound &= built[stop] is not None
    for stop in whole_jobs(reader, stops):
        if (customer := built[stop]) and stop.key in depots:
            reading.depots.append(Depot(**customer.model_dump(include=set(Place.model_fields))))
        elif customer:
            reading.places.append(customer)
            reading.stop_of[customer.id] = stop.key
