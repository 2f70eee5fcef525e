"""The map as one HTML file that needs no network."""

import json
from collections.abc import Iterator

from solver.exports.handover import Handover
from solver.exports.maps.features import map_resource, project, unproject, view_of
from solver.exports.maps.page import map_page
from solver.exports.maps.scene import backdrop_json, join_object, places_json, plan_json, words_json
from solver.model.directions import LatLon

_SCREEN = 1600, 1000
_STREET_ZOOM = 15
_MOST_BACKDROP_BYTES = 8_000_000  # the file should still go by mail


def html_map(handover: Handover) -> bytes:
    plan, words = handover.plan, handover.words
    left_out = ", ".join(place.label if place else left.id for left, place in handover.unserved())
    remarks = [f"{words('Not served')}: {left_out}" if left_out else ""]
    remarks.append(handover.sources(*plan.routes))
    title = handover.dated_name or "Voltplan"
    content = {
        "title": json.dumps(title),
        "remarks": json.dumps([remark for remark in remarks if remark]),
        "navigate": json.dumps(words("Navigate")),
        "words": words_json(words),
        "places": places_json(handover, links=True),
        "plan": plan_json(handover),
        "backdrops": "[" + ",".join(_affordable_backdrops(handover)) + "]",
    }
    page = map_page(map_resource("standalone.js"), title=title, content=join_object(content))
    return page.encode("utf-8", errors="replace")


def _affordable_backdrops(handover: Handover) -> Iterator[str]:
    positions = [(p.lat, p.lon) for (kind, _), p in handover.places.items() if kind != "charger"]
    if handover.day.benchmark or not positions:
        return
    size = 0
    for level in _backdrops(handover, positions):
        handover.check_cancel()
        yield level
        size += len(level)
        if size > _MOST_BACKDROP_BYTES:
            return


def _backdrops(handover: Handover, positions: list[LatLon]) -> Iterator[str]:
    """The surroundings, the day's area, and then the streets round each stop."""
    (south, west, north, east), zoom = view_of(positions, *_SCREEN)
    for reach, detail in ((8, zoom - 3), (0.5, zoom)):
        up, across = reach * (north - south), reach * (east - west)
        box = max(south - up, -85), west - across, min(north + up, 85), east + across
        yield backdrop_json(box, detail, handover.streets)
    if handover.streets and zoom < _STREET_ZOOM:
        cells = 2**_STREET_ZOOM
        near = dict.fromkeys(
            (int(x * cells + dx), int(y * cells + dy))
            for x, y in map(project, positions)
            for dx in (-0.3, 0.3)
            for dy in (-0.3, 0.3)
        )
        for x, y in near:
            box = *unproject(x / cells, (y + 1) / cells), *unproject((x + 1) / cells, y / cells)
            yield backdrop_json(box, _STREET_ZOOM, handover.streets)
