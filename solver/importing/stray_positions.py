"""Positions that are legal but can hardly be meant: far off, or with the coordinates swapped."""

import math
from collections.abc import Sequence
from statistics import median_low
from typing import NamedTuple

from solver.model.words import tr

Point = tuple[float, float]  # latitude, longitude

EARTH_RADIUS_KM = 6371.0
_FAR_KM = 300.0  # more than a van drives out and back in a day
_SPREAD_FACTOR = 8


class Stray(NamedTuple):
    number: int  # its index among the points
    cause: str
    swapped: bool


def km_between(a: Point, b: Point) -> float:
    lat_a, lat_b = math.radians(a[0]), math.radians(b[0])
    across = math.cos(lat_a) * math.cos(lat_b) * math.sin(math.radians(b[1] - a[1]) / 2) ** 2
    share = math.sin((lat_b - lat_a) / 2) ** 2 + across
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(max(share, 0.0), 1.0)))


def centre_of(points: Sequence[Point]) -> Point | None:
    if not points:
        return None
    middle = median_low(lat for lat, _ in points), median_low(lon for _, lon in points)
    return min(points[:2000], key=lambda point: km_between(point, middle))


def spread_km(points: Sequence[Point]) -> float:
    """How far the usual point lies from the middle."""
    centre = centre_of(points)
    return median_low(km_between(point, centre) for point in points) if centre else 0.0


def is_uninhabited(point: Sequence[float]) -> bool:
    return not -60 < point[0] < 79


def is_swapped(point: Point, home: Point) -> bool:
    """Whether a point is far from home, but much nearer with its coordinates exchanged."""
    if abs(point[1]) > 90:
        return False
    as_written = math.inf if abs(point[0]) > 90 else km_between(point, home)
    exchanged = km_between((point[1], point[0]), home)
    return as_written > _FAR_KM and exchanged < min(as_written / 5, 3 * _FAR_KM)


def strays(points: Sequence[Point], home: Point | None = None) -> list[Stray]:
    """The points that lie far from the depot, or without one, from the rest."""
    centre = centre_of(points)
    if centre is None:
        return []
    anchor = home or centre
    distances = [km_between(point, anchor) for point in points]
    far = max(_FAR_KM, _SPREAD_FACTOR * spread_km(points))
    found = []
    for index, (point, km) in enumerate(zip(points, distances, strict=True)):
        if is_swapped(point, anchor):
            cause = tr("it is {km:,.0f} km away; latitude and longitude seem swapped", km=km)
            found.append(Stray(index, cause, True))
        elif km > far:
            cause = (
                tr("it is {km:,.0f} km from the depot", km=km)
                if home
                else tr("it is {km:,.0f} km from the other places", km=km)
            )
            found.append(Stray(index, cause, False))
    return found
