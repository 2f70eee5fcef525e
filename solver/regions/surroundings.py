"""What a region's street map shows round a place."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import get_args

import numpy as np

from solver.model.directions import LatLon
from solver.regions.atlas import Atlas
from solver.regions.geometry import Line, bounds, box_around, in_metres, metres_between
from solver.regions.results import Box, FeatureKind
from solver.regions.tags import ROAD_KINDS

_UNITS_PER_DEGREE = 1e6  # of the atlas's lines
_AT_THE_HOUSE_KM = 0.05
_WIDEST_POND_METRES = 120  # that a driver walks round


def shapes(
    atlas: Atlas, box: Box, kinds: Collection[FeatureKind]
) -> Iterator[tuple[str, list[Line]]]:
    """The name and the lines or rings of all that reaches into a box, in full detail."""
    numbers = ", ".join(str(get_args(FeatureKind).index(kind)) for kind in kinds)
    for name, sizes, points in atlas.rows(
        "SELECT name, sizes, points FROM extents JOIN features USING (id) "
        f"WHERE north >= ? AND east >= ? AND south <= ? AND west <= ? AND kind IN ({numbers})",
        *box,
    ):
        line = np.frombuffer(points, "<i4").reshape(-1, 2) / _UNITS_PER_DEGREE
        ends = np.frombuffer(sizes, "<i4")[:-1]
        yield name, np.split(line, np.cumsum(ends)) if len(ends) else [line]


def named_streets(atlas: Atlas, box: Box) -> dict[str, list[Line]]:
    streets = defaultdict[str, list[Line]](list)
    for name, lines in shapes(atlas, box, {*ROAD_KINDS, "path"}):
        if name:
            streets[name] += lines
    return dict(streets)


def other_names(atlas: Atlas) -> dict[str, list[str]]:
    """By street, its names in other languages."""
    names = defaultdict[str, list[str]](list)
    for known_as, street in atlas.rows("SELECT known_as, street FROM street_names"):
        names[street].append(known_as)
    return dict(names)


def has_house(atlas: Atlas, point: LatLon) -> bool:
    box = box_around([point], _AT_THE_HOUSE_KM)
    query = "SELECT 1 FROM addresses WHERE lat >= ? AND lon >= ? AND lat <= ? AND lon <= ? LIMIT 1"
    return any(shapes(atlas, box, {"building"})) or bool(atlas.rows(query, *box))


def water_between(atlas: Atlas, road: LatLon, door: LatLon) -> bool:
    """Whether the straight way crosses a coast, or more water than a pond."""
    box = box_around([road, door], 0.001)
    for _, lines in shapes(atlas, box, {"coast"}):
        if len(_crossings(lines, road, door)):
            return True
    for _, rings in shapes(atlas, box, {"water"}):
        shores = _crossings(rings, road, door)
        if len(shores) % 2 or (len(shores) and not _is_pond(rings)):
            return True
    return False


def _is_pond(rings: list[Line]) -> bool:
    box = bounds(np.concatenate(rings))
    return metres_between(box[:2], box[2:]) < _WIDEST_POND_METRES


def _crossings(lines: list[Line], start: LatLon, end: LatLon) -> Line:
    """Where lines cross the way from start to end, as shares of that way."""
    north, east = way = in_metres(np.array(end), start)
    turned = np.array([[north, east], [east, -north]]) / (way @ way)
    # Now the way runs from 0 to 1 on the first axis.
    a = in_metres(np.concatenate([line[:-1] for line in lines]), start) @ turned
    b = in_metres(np.concatenate([line[1:] for line in lines]), start) @ turned
    cut = (a[:, 1] > 0) != (b[:, 1] > 0)
    a, b = a[cut], b[cut]
    shares = a[:, 0] + (b[:, 0] - a[:, 0]) * a[:, 1] / (a[:, 1] - b[:, 1])
    return np.asarray(shares[(shares > 0) & (shares <= 1)])
