"""Plans for other programs: GPX for navigation devices, GeoJSON for mapping tools."""

import json
from collections.abc import Iterator
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from solver.exports.calls import Call, line_of
from solver.exports.handover import Handover
from solver.model import InputError, Route
from solver.model.clock import format_clock
from solver.model.directions import LatLon
from solver.model.words import printable, tr

_GPX_NAMESPACE = "http://www.topografix.com/GPX/1/1"
_ROAD_CREDIT = "© OpenStreetMap contributors, ODbL"


def gpx(handover: Handover) -> bytes:
    """A waypoint for each stop, a route for each van, and a track where it follows roads."""
    _require_real_places(handover)
    root = Element("gpx", version="1.1", creator="Voltplan", xmlns=_GPX_NAMESPACE)
    routes = [(route, handover.calls(route)) for route in handover.plan.routes]
    tracks = [(route, calls) for route, calls in routes if _on_roads(calls)]
    about = handover.sources(*handover.plan.routes), _ROAD_CREDIT if tracks else ""
    _describe(SubElement(root, "metadata"), handover.day.name, handover.warning(), *about)
    for route, calls in routes:
        for call in calls:
            if call.stop.kind in ("customer", "charger"):
                _add_call(root, "wpt", call, route.vehicle)
    for route, calls in routes:
        element = _add_route(root, "rte", handover, route)
        for call in calls:
            if call.stop.kind != "break":
                _add_call(element, "rtept", call)
    for route, calls in tracks:
        segment = SubElement(_add_route(root, "trk", handover, route), "trkseg")
        for position in line_of(calls):
            _add_point(segment, "trkpt", position)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def _add_route(root: Element, tag: str, handover: Handover, route: Route) -> Element:
    element = SubElement(root, tag)
    # Devices list routes by name alone, so the warning goes there.
    name = " ".join(filter(None, (handover.warning(route), route.vehicle)))
    _describe(element, name, handover.summary(route), handover.sources(route))
    return element


def _add_call(parent: Element, tag: str, call: Call, van: str = "") -> None:
    point = _add_point(parent, tag, call.position)
    _describe(point, call.title, van, call.times, call.address, call.phone, *call.notes)
    SubElement(point, "type").text = call.stop.kind


def _add_point(parent: Element, tag: str, position: LatLon) -> Element:
    return SubElement(parent, tag, lat=f"{position[0]:.6f}", lon=f"{position[1]:.6f}")


def _describe(element: Element, name: str, *description: str) -> None:
    SubElement(element, "name").text = printable(name)
    SubElement(element, "desc").text = printable(" | ".join(filter(None, description)))


def geojson(handover: Handover) -> bytes:
    """A line for each van and a point for each stop, unserved ones included."""
    _require_real_places(handover)
    features = [f for route in handover.plan.routes for f in _route_features(handover, route)]
    for left, place in handover.unserved():
        point = _point((place.lat, place.lon)) if place else None
        name = place.label if place else left.id
        features.append(_feature(point, kind="unserved", name=name, **left.model_dump()))
    on_roads = any(leg.on_roads for legs in (handover.directions or {}).values() for leg in legs)
    collection = {
        "type": "FeatureCollection",
        "name": handover.day.name,
        "feasible": not handover.warning(),
        **({"attribution": _ROAD_CREDIT} if on_roads else {}),
        "features": features,
    }
    return json.dumps(collection, ensure_ascii=False).encode("utf-8", errors="replace")


def _route_features(handover: Handover, route: Route) -> Iterator[dict[str, object]]:
    calls = handover.calls(route)
    line = [_coordinates(position) for position in line_of(calls)]
    yield _feature(
        {"type": "LineString", "coordinates": line if len(line) > 1 else line * 2},
        kind="route",
        van=route.vehicle,
        driver=handover.driver(route),
        km=round(route.km, 2),
        feasible=not handover.warning(route),
        warning=handover.warning(route),
        on_roads=_on_roads(calls),
        figures=handover.sources(route),
        stroke=handover.colour(route),
    )
    for order, call in enumerate(calls, start=1):
        stop = call.stop
        yield _feature(
            _point(call.position),
            kind=stop.kind,
            van=route.vehicle,
            order=order,
            number=call.number,
            id=stop.id,
            name=call.name,
            address=call.address,
            phone=call.phone,
            arrival=format_clock(stop.arrival),
            start=format_clock(stop.start),
            departure=format_clock(stop.departure),
            soc_arrival=stop.soc_arrival,
            soc_departure=stop.soc_departure,
            charged=round(stop.charged, 2),
            load=stop.load,
            notes=" | ".join(call.notes),
            navigate=handover.link(call.position),
        )


def _feature(geometry: object, **properties: object) -> dict[str, object]:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _point(position: LatLon) -> dict[str, object]:
    return {"type": "Point", "coordinates": _coordinates(position)}


def _coordinates(position: LatLon) -> list[float]:
    return [round(position[1], 6), round(position[0], 6)]


def _on_roads(calls: list[Call]) -> bool:
    return any(call.leg.on_roads for call in calls)


def _require_real_places(handover: Handover) -> None:
    if handover.day.benchmark:
        raise InputError(tr("a benchmark's places are not on Earth, so it has no GPX or GeoJSON"))
