"""Words for a place that has no address."""

import numpy as np

from solver.exports.maps.features import Streets
from solver.model.directions import LatLon
from solver.regions.geometry import box_around

_STREET_KM, _TOWN_KM = 0.15, 4.0
_STREET_ZOOM, _TOWN_ZOOM = 17, 12
_TOWNS = ("town", "place")
_STREETS = ("path", "service", "street", "tertiary", "secondary", "primary", "motorway")


def whereabouts(position: LatLon, streets: Streets | None) -> str:
    """The nearest street and town where a map is at hand, and the coordinates."""
    names = []
    for km, zoom, is_town in ((_STREET_KM, _STREET_ZOOM, False), (_TOWN_KM, _TOWN_ZOOM, True)):
        found = [
            (min(_distance(position, np.array(line)) for line in lines), name)
            for kind, name, lines in (
                streets.streets(box_around([position], km), zoom) if streets else ()
            )
            if name and kind in (_TOWNS if is_town else _STREETS)
        ]
        names += [name for distance, name in sorted(found)[:1] if distance <= km]
    coordinates = "{:.5f}, {:.5f}".format(*position)
    return f"{', '.join(names)} ({coordinates})" if names else coordinates


def _distance(position: LatLon, line: np.ndarray) -> float:
    """In km, to the nearest point on a line."""
    points = (line - position) * 111.2 * np.array([1, np.cos(np.radians(position[0]))])
    steps = np.diff(points, axis=0, append=points[-1:])
    along = -(points * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-12)
    return float(np.hypot(*(points + along.clip(0, 1)[:, None] * steps).T).min())
