"""Days, plans and backdrops as the JSON that the map's scripts draw.

Long lists are encoded item by item. One large `json.dumps` would hold the interpreter's lock,
and so stall the window from any thread.
"""

import base64
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain

import numpy as np

from solver.exports.calls import Call, host_of, line_of
from solver.exports.handover import Handover
from solver.exports.maps.backdrop import backdrop
from solver.exports.maps.features import Box, Streets
from solver.model import Charger, Customer, Place, Route
from solver.model.directions import LatLon
from solver.model.halts import halts, hand_overs_of
from solver.model.words import Words

_LONGEST_TIP_LINE = 300
_encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def join_object(parts: dict[str, str]) -> str:
    """An object whose values are JSON already."""
    return "{" + ",".join(f'"{key}":{value}' for key, value in parts.items()) + "}"


def places_json(handover: Handover, *, links: bool = False) -> str:
    day = handover.day
    marks = (
        {
            "kind": kind,
            "id": place.id,
            "name": place.name,
            "at": (place.lat, place.lon),
            "tip": _tip(_about(handover, place)),
            "closed": isinstance(place, Charger) and place.closed,
            "link": handover.link((place.lat, place.lon)) if links else "",
        }
        for (kind, _), place in handover.places.items()
    )
    return join_object({"plane": _encode(day.benchmark is not None), "marks": _array(marks)})


def points_json(points: Sequence[tuple[float, float, str, bool]]) -> str:
    """Loose points as places, each with its index as id. Those not in order look unserved."""
    marks = (
        {"kind": "customer", "id": str(row), "name": label, "at": (lat, lon), "tip": []}
        | {"unserved": not fine}
        for row, (lat, lon, label, fine) in enumerate(points)
        if abs(lat) <= 90 and abs(lon) <= 180
    )
    return join_object({"plane": "false", "marks": _array(marks)})


def plan_json(handover: Handover, *, stale: bool = False) -> str:
    hand_overs = hand_overs_of(handover.day)
    routes = (_route(handover, route, hand_overs) for route in handover.plan.routes)
    unserved = (
        {
            "id": left.id,
            "tip": _tip([f"{handover.words('Not served')}: {handover.words.tell(left)}"]),
        }
        for left in handover.plan.unassigned
    )
    return join_object(
        {
            "routes": _array(routes),
            "unserved": _array(unserved),
            "warning": _encode(handover.warning()),
            "stale": _encode(stale),
        }
    )


def words_json(words: Words) -> str:
    """What the map itself says, by the names that its scripts use."""
    return _encode(
        {
            "zoom-in": words("Zoom in"),
            "zoom-out": words("Zoom out"),
            "fit": words("Show everything (Home)"),
            "lasso": words("Select several stops by drawing round them (or hold Shift and drag)"),
            "whole": words("Give the map the whole window, or the panels back (F11)"),
            "several": words("Orders selected: {count}. Move or lock ▾", count="#"),
            "drag": words("Drag to move it"),
            "select": words("Click to select"),
            "more": words("Right-click for more"),
        }
    )


def backdrop_json(box: Box, zoom: float, streets: Streets | None) -> str:
    """A feature has the lengths of its lines. Their points follow each other in `points`."""
    found = backdrop(box, zoom, streets)
    features = [(kind, name, [*map(len, lines)]) for kind, name, lines in found.features]
    points = chain.from_iterable(line for _, _, lines in found.features for line in lines)
    plain = {"box": box, "zoom": zoom, "sea": found.sea, "credits": found.credits}
    return _encode(plain | {"features": features, "points": _packed(points, box)})


def _packed(points: Iterable[LatLon], box: Box) -> str:
    """Degrees from the box's corner as 32-bit floats: half the size of text, and far quicker."""
    degrees = np.fromiter(chain.from_iterable(points), np.float64).reshape(-1, 2)
    return base64.b64encode((degrees - box[:2]).astype("<f4").tobytes()).decode()


def _route(handover: Handover, route: Route, hand_overs: Mapping[str, str]) -> dict[str, object]:
    calls = handover.calls(route)
    return {
        "van": route.vehicle,
        "colour": handover.colour(route),
        "summary": handover.summary(route),
        "warning": handover.warning(route),
        "line": _flat(line_of(calls)),
        "calls": list(_calls(route, calls, halts(route, hand_overs))),
    }


def _calls(
    route: Route, calls: list[Call], together: list[list[int]]
) -> Iterator[dict[str, object]]:
    first = {index: route.stops[halt[0]].id for halt in together for index in halt[1:]}
    for index, call in enumerate(calls):
        place = host_of(route, index)  # a break has no mark of its own
        heading = " · ".join(filter(None, (route.vehicle, call.times, call.battery)))
        yield {
            "kind": place.kind,
            "id": place.id,
            "number": call.number,
            "with": first.get(index),  # the order whose mark stands for this one too
            "fault": "hard" if call.forbidden else "soft" if call.faults else "",
            "tip": _tip([heading, *call.notes]),
        }


def _about(handover: Handover, place: Place) -> Iterator[str]:
    yield place.address
    if isinstance(place, Customer):
        yield place.phone
    if isinstance(place, Charger):
        yield " · ".join((f"{handover.words.number(place.power_kw)} kW", *place.plugs))
    if isinstance(place, Customer) and not handover.plan.routes:
        yield from handover.briefing.order_details(place)


def _tip(lines: Iterable[str]) -> list[str]:
    return [line[:_LONGEST_TIP_LINE] for line in lines if line]


def _flat(line: Iterable[LatLon]) -> list[float]:
    return [round(degrees, 6) for point in line for degrees in point]


def _array(items: Iterable[object]) -> str:
    return "[" + ",".join(map(_encode, items)) + "]"
