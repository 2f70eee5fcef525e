"""How built-up a place is, by the streets around it on a region's map."""

import math
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from solver.arcs.source import Position
from solver.arcs.town import USUALLY_BUILT_UP
from solver.model.arcs import Matrix
from solver.regions import Box, Region
from solver.regions.geometry import METRES_PER_DEGREE, box_around, holds
from solver.regions.results import FeatureKind
from solver.regions.surroundings import shapes

AROUND_KM = 0.7
CITY_STREET_KM_PER_KM2 = 12.0
_STREETS: tuple[FeatureKind, ...] = ("street", "tertiary", "secondary", "primary")
_KM_PER_DEGREE = METRES_PER_DEGREE / 1000
_LEAST_MAPPED_SHARE = 0.25
_SQUARE_DEGREES = 0.02  # the places in one such square share a look at the map

_known: WeakKeyDictionary[Region, dict[Position, float]] = WeakKeyDictionary()


def built_up(region: Region, points: Sequence[Position]) -> Matrix:
    """From 0 in open country to 1 in a city.

    Denser streets have more junctions, and more traffic at each, so the density counts twice.
    """
    known = _known.setdefault(region, {})
    squares: dict[tuple[float, ...], list[Position]] = {}
    for point in set(points) - known.keys():
        squares.setdefault(tuple(x // _SQUARE_DEGREES for x in point), []).append(point)
    for places in squares.values():
        streets = _streets(region, places)
        known.update({place: _built_up(streets, place, region.box) for place in places})
    return np.array([known[point] for point in points])


def _streets(region: Region, near: Sequence[Position]) -> Matrix:
    """The straight pieces of street near these places: rows for their middles and their extents."""
    found = shapes(region.atlas, box_around(near, AROUND_KM), _STREETS)
    lines = [line for _, parts in found for line in parts]
    if not lines:
        return np.zeros((4, 0))
    starts = np.concatenate([line[:-1] for line in lines])
    ends = np.concatenate([line[1:] for line in lines])
    return np.vstack([(starts + ends).T / 2, (ends - starts).T]).copy(order="C")


def _built_up(streets: Matrix, place: Position, box: Box) -> float:
    if not holds(box, place):
        return USUALLY_BUILT_UP
    scale = _KM_PER_DEGREE * np.array([1, math.cos(math.radians(place[0]))])
    north, east = (streets[0] - place[0]) * scale[0], (streets[1] - place[1]) * scale[1]
    near = north * north + east * east < AROUND_KM**2
    km = np.minimum(np.hypot(*(streets[2:, near] * scale[:, None])), 2 * AROUND_KM).sum()
    # Beyond the region's edge the map is blank, which does not make it country.
    corners = ((np.reshape(box, (2, 2)) - place) * scale / AROUND_KM).clip(-1, 1)
    mapped = max(np.diff(corners, axis=0).prod() / 4, _LEAST_MAPPED_SHARE)
    return float(min(km / (mapped * math.pi * AROUND_KM**2) / CITY_STREET_KM_PER_KM2, 1) ** 2)
