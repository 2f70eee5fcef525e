"""Driving instructions as a table, with a row for each stop."""

from collections.abc import Iterator
from os import PathLike

from solver.exports.calls import Call, percent
from solver.exports.handover import Handover
from solver.exports.tables import ExportTable, Link, Row, Time, table_csv
from solver.model import Day, Plan, Route
from solver.model.clock import MINUTE
from solver.model.directions import Directions, LatLon
from solver.model.words import phrase
from solver.storage.atomic import write_atomically

_BEFORE_LOAD = (
    phrase("Van"),
    phrase("Order"),
    phrase("Stop"),
    phrase("Address"),
    phrase("Arrival"),
    phrase("Start"),
    phrase("Departure"),
    "km",
    phrase("Charge on arrival (%)"),
    phrase("Charge on departure (%)"),
    phrase("kWh to charge"),
    phrase("Minutes to charge"),
)
_AFTER_LOAD = (
    phrase("Notes"),
    phrase("Directions"),
    phrase("Figures from"),
    phrase("Kind"),
    phrase("Id"),
    phrase("Number on map"),
    phrase("Latitude"),
    phrase("Longitude"),
    phrase("Navigate"),
    phrase("Phone"),
    phrase("Driver"),
    phrase("Date"),
)


_KINDS = {
    "depot": phrase("depot"),
    "customer": phrase("customer"),
    "charger": phrase("charger"),
    "break": phrase("break"),
}


def write_instructions(
    day: Day,
    plan: Plan,
    path: str | PathLike[str],
    *,
    directions: Directions | None = None,
    van: str | None = None,
    separator: str = ",",
    language: str = "en",
) -> None:
    """Write one van's instructions, or all. A semicolon brings decimal commas with it."""
    handover = Handover(day, plan, directions, language, separator)
    write_atomically(path, instructions_csv(handover.for_van(van) if van else handover))


def instructions_csv(handover: Handover) -> bytes:
    return table_csv(stops_table(handover), handover.separator)


def stops_table(handover: Handover) -> ExportTable:
    words, routes = handover.words, handover.plan.routes
    units = dict.fromkeys(unit for route in routes for stop in route.stops for unit in stop.load)
    headings = {heading: words(heading) for heading in _BEFORE_LOAD}
    headings |= {f"Load {u}": f"{words('Load')} ({words.unit(u)})" for u in units} or {
        "Load": words("Load")
    }
    headings |= {heading: words(heading) for heading in _AFTER_LOAD}
    rows = [row for route in routes for row in _route_rows(handover, route)]
    return ExportTable(words("Stops"), headings, [*rows, *_unserved_rows(handover)])


def _route_rows(handover: Handover, route: Route) -> Iterator[Row]:
    warning = handover.warning(route)
    for order, call in enumerate(handover.calls(route), start=1):
        stop = call.stop
        yield {
            "Van": route.vehicle,
            "Order": order,
            "Stop": call.name,
            "Address": call.address,
            "Arrival": Time(stop.arrival),
            "Start": Time(stop.start),
            "Departure": Time(stop.departure),
            "km": round(call.km, 2),
            **_battery_cells(call),
            **{f"Load {unit}": round(amount, 3) for unit, amount in stop.load.items()},
            "Notes": " | ".join(filter(None, (warning, *call.notes))),
            "Directions": " | ".join(handover.turns(call)),
            "Figures from": call.source,
            "Kind": handover.words(_KINDS[stop.kind]),
            "Id": stop.id,
            "Number on map": call.number,
            **_position_cells(handover, call.position, call.parking),
            "Phone": call.phone,
            "Driver": handover.driver(route),
            "Date": handover.day.date,
        }


def _battery_cells(call: Call) -> Row:
    stop = call.stop
    if stop.soc_arrival is None or stop.on_leg:
        return {}
    return {
        "Charge on arrival (%)": percent(stop.soc_arrival),
        "Charge on departure (%)": call.level,
        "kWh to charge": round(stop.charged, 2) if call.charging else None,
        "Minutes to charge": round(stop.charge_seconds / MINUTE) if call.charging else None,
    }


def _position_cells(handover: Handover, position: LatLon, parking: LatLon | None = None) -> Row:
    link = handover.link(parking or position)
    if not link:
        return {}
    return {"Latitude": position[0], "Longitude": position[1], "Navigate": Link(link)}


def _unserved_rows(handover: Handover) -> Iterator[Row]:
    not_served = handover.words("Not served")
    for left, place in handover.unserved():
        yield {
            "Stop": place.label if place else left.id,
            "Address": place.address if place else "",
            "Notes": f"{not_served}: {handover.words.tell(left)}",
            "Kind": not_served.lower(),
            "Id": left.id,
            **(_position_cells(handover, (place.lat, place.lon)) if place else {}),
            "Phone": place.phone if place else "",
            "Date": handover.day.date,
        }
