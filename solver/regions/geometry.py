"""Lines as arrays of (latitude, longitude) rows."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.model.directions import LatLon
from solver.regions.results import Box

Line = NDArray[np.float64]
METRES_PER_DEGREE = 111_195.0
CLIP_MARGIN_KM = 15  # round a day's places, for the bypasses and bridges that routes may take


class Circle(NamedTuple):
    """Where a firm delivers."""

    lat: float
    lon: float
    km: float

    @property
    def box(self) -> Box:
        return box_around([(self.lat, self.lon)], self.km)

    def holds(self, point: LatLon) -> bool:
        return self.km_to(point) <= self.km

    def km_to(self, point: LatLon) -> float:
        """From the middle."""
        return metres_between((self.lat, self.lon), point) / 1000


def metres_between(a: LatLon, b: LatLon) -> float:
    """Treats the earth as flat, which is close enough within a region."""
    east = (a[1] - b[1]) * math.cos(math.radians((a[0] + b[0]) / 2))
    return math.hypot(a[0] - b[0], east) * METRES_PER_DEGREE


def in_metres(points: Line, origin: LatLon) -> Line:
    """How far north and east of the origin they lie."""
    return np.asarray((points - origin) * _metres_per_degree(origin))


def from_metres(offsets: Line, origin: LatLon) -> Line:
    return np.asarray(offsets / _metres_per_degree(origin) + origin)


def _metres_per_degree(at: LatLon) -> tuple[float, float]:
    return METRES_PER_DEGREE, METRES_PER_DEGREE * math.cos(math.radians(at[0]))


def distance_in_words(metres: float) -> str:
    if metres < 995:
        return f"{round(metres, -1):.0f} m"
    return f"{metres / 1000:.1f} km" if metres < 99_950 else f"{metres / 1000:,.0f} km"


def bounds(points: Line) -> Box:
    return Box(*points.min(axis=0).tolist(), *points.max(axis=0).tolist())


def box_around(points: Sequence[LatLon], margin_km: float) -> Box:
    south, west, north, east = bounds(np.array(points))
    up = margin_km * 1000 / METRES_PER_DEGREE
    across = up / max(math.cos(math.radians(max(-south, north))), 0.01)
    return Box(
        max(south - up, -90), max(west - across, -180), min(north + up, 90), min(east + across, 180)
    )


def holds(box: Box, point: LatLon) -> bool:
    return box.south <= point[0] <= box.north and box.west <= point[1] <= box.east


def overlap(a: Box, b: Box) -> Box | None:
    box = Box(
        max(a.south, b.south), max(a.west, b.west), min(a.north, b.north), min(a.east, b.east)
    )
    return box if box.south <= box.north and box.west <= box.east else None


def is_ring(line: Line) -> bool:
    return len(line) > 3 and line[0].tobytes() == line[-1].tobytes()


def closed_rings(lines: Sequence[Line]) -> list[Line]:
    """Join lines at their ends, whichever way they run. There are no rings unless all close."""
    ending_at: dict[bytes, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        for end in (line[0], line[-1]):
            ending_at[end.tobytes()].append(index)
    rings, unused = [], set(range(len(lines)))
    for first in range(len(lines)):
        if first not in unused:
            continue
        unused.remove(first)
        chain = [lines[first]]
        while (tip := chain[-1][-1].tobytes()) != chain[0][0].tobytes():
            onward = next((index for index in ending_at[tip] if index in unused), None)
            if onward is None:
                return []
            unused.remove(onward)
            line = lines[onward]
            chain.append(line[1:] if line[0].tobytes() == tip else line[-2::-1])
        rings.append(np.concatenate(chain))
    return rings


def joined(lines: Sequence[Line], longest: float = math.inf) -> Iterator[Line]:
    """Join lines head to tail, until they have about `longest` points."""
    starting_at: dict[bytes, list[int]] = defaultdict(list)
    for index, line in enumerate(lines):
        starting_at[line[0].tobytes()].append(index)
    ends = {line[-1].tobytes() for line in lines}
    unused = set(range(len(lines)))
    for first in sorted(unused, key=lambda index: lines[index][0].tobytes() in ends):
        if first not in unused:
            continue
        unused.remove(first)
        chain, points = [lines[first]], len(lines[first])
        while points < longest:
            onward = [n for n in starting_at.get(chain[-1][-1].tobytes(), ()) if n in unused]
            if not onward:
                break
            unused.remove(onward[0])
            chain.append(lines[onward[0]][1:])
            points += len(chain[-1])
        yield np.concatenate(chain)
