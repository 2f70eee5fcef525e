"""The loading lists: for each van and trip, its goods with the last stop's first."""

from collections.abc import Iterator
from typing import Any

from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Spacer, Table

from solver.exports.handover import Handover
from solver.exports.loading import Trip, trips_to_load
from solver.exports.pdf.pages import (
    BODY,
    HEADING,
    LEAD,
    ROWS,
    SMALL,
    STRONG,
    TITLE,
    Section,
    TickBox,
    lines,
    pdf_of,
    text,
)
from solver.model import Route
from solver.model.clock import format_clock
from solver.model.words import phrase

_COLUMNS = {
    "": 7,
    phrase("Stop"): 11,
    phrase("Order no."): 33,
    phrase("Customer"): 57,
    phrase("Goods"): 30,
    phrase("Notes"): 50,
}  # mm
_ZONE = "#e3e6ea"
_ROOM_TO_START_A_TRIP = 35 * mm


def pdf_loading_list(handover: Handover) -> bytes:
    sections: list[Section] = [
        (route, list(_van(handover.for_van(route.vehicle), route, trips)))
        for route in handover.plan.routes
        if (trips := trips_to_load(handover, route))
    ]
    nothing = text(handover.words("Nothing is to be loaded at a depot."), LEAD)
    return pdf_of(handover, sections or [(None, [nothing])])


def _van(handover: Handover, route: Route, trips: list[Trip]) -> Iterator[Any]:
    words = handover.words
    yield text(f"{words('Loading list')} · {handover.title(route)}", TITLE, 150)
    about = handover.dated_name[:200], words("Load the last stop first")
    yield text(" · ".join(filter(None, about)), LEAD)
    for trip in trips:
        yield Spacer(0, 4 * mm)
        yield CondPageBreak(_ROOM_TO_START_A_TRIP)
        yield _trip(handover, trip)


def _trip(handover: Handover, trip: Trip) -> Any:
    words, depot = handover.words, trip.depot
    leaves = format_clock(depot.stop.departure)
    rows: list[list[Any]] = [
        [text(words("Trip {}: leaves {} at {}", trip.number, depot.name[:150], leaves), HEADING)],
        [text(words(heading), SMALL) for heading in _COLUMNS],
    ]
    look: list[tuple[Any, ...]] = [
        *ROWS,
        ("SPAN", (0, 0), (-1, 0)),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 4),
    ]
    zone = ""
    for call in trip.deliveries:
        if zone != (zone := call.order.zone if call.order else ""):
            look += [
                ("SPAN", (0, len(rows)), (-1, len(rows))),
                ("BACKGROUND", (0, len(rows)), (-1, len(rows)), _ZONE),
            ]
            rows.append([text(words("Zone {}", zone) if zone else words("No zone"), HEADING, 150)])
        rows.append(
            [
                TickBox(),
                text(str(call.number), HEADING),
                text(call.stop.id, HEADING),
                lines((call.name, STRONG, 150), (call.address, BODY, 150)),
                text(words.load(call.goods), STRONG, 150),
                text(call.load_notes, BODY, 1000),
            ]
        )
    count = len(trip.deliveries)
    total = words("Total"), words.plural("{count} stop", "{count} stops", count)
    rows.append(["", "", *(text(cell, STRONG, 150) for cell in (*total, words.load(trip.total)))])
    return Table(rows, [width * mm for width in _COLUMNS.values()], style=look, repeatRows=2)
