"""Whether a region suits a day: do its stops lie in it, and do its routes allow for the vans?"""

import math
from collections.abc import Sequence
from pathlib import Path

from solver.model import Customer, Day, Depot, Vehicle
from solver.model.directions import LatLon
from solver.model.words import tr, trn
from solver.regions.geometry import Circle, box_around, holds
from solver.regions.library import prepared_regions
from solver.regions.manifest import Manifest
from solver.regions.results import Box
from solver.regions.tags import LIGHT_VAN_KG

LEAST_KM, USUAL_KM, MOST_KM = 2, 25, 150  # a circle's radius
_SLACK_KM = 1
_EDGE_KM = 0.15  # a house may stand this far behind the outermost road
_MOST_NAMED = 3
_MARGIN_KM = 5  # beyond the farthest stop, for the roads that lead to it


def heaviest_van_kg(vans: Sequence[Vehicle]) -> float:
    """The most that any van may weigh when laden, and at least what a light van may."""
    weights = (van.gross_kg or (van.mass_kg or 0) + van.capacity.get("kg", 0) for van in vans)
    return max([LIGHT_VAN_KG, *weights])


def places_outside(day: Day, manifest: Manifest) -> list[Depot | Customer]:
    reach = box_around([manifest.box[:2], manifest.box[2:]], _EDGE_KM)
    places: list[Depot | Customer] = [*day.depots, *day.customers]
    return [place for place in places if not holds(reach, (place.lat, place.lon))]


def outside_in_words(day: Day, manifest: Manifest) -> str:
    outside = places_outside(day, manifest)
    if not outside:
        return ""
    names, rest = [place.label for place in outside[:_MOST_NAMED]], len(outside) - _MOST_NAMED
    if rest > 0:
        return tr(
            "{names:list} and {count} more lie outside the map of {map}.",
            names=names,
            count=rest,
            map=manifest.name,
        )
    return trn(
        "{names:list} lies outside the map of {map}.",
        "{names:list} lie outside the map of {map}.",
        len(names),
        names=names,
        map=manifest.name,
    )


def overweight_in_words(day: Day, manifest: Manifest) -> str:
    if (heaviest := heaviest_van_kg(day.vehicles)) <= manifest.van_kg:
        return ""
    return tr(
        "The map of {map} was prepared for vans of up to {limit:g} t, and one weighs {weight:g} t. "
        "Routes may pass weight limits and lorry bans.",
        map=manifest.name,
        limit=manifest.van_kg / 1000,
        weight=heaviest / 1000,
    )


def circle_of(manifest: Manifest) -> Circle:
    """What it was made for, or else the circle whose box holds all of it."""
    if manifest.circle:
        return manifest.circle
    south, west, north, east = Box(*manifest.box)
    middle = Circle((south + north) / 2, (west + east) / 2, 0)
    km = max(middle.km_to((north, middle.lon)), middle.km_to((middle.lat, east)))
    return middle._replace(km=min(max(math.ceil(km), LEAST_KM), MOST_KM))


def region_holding(circle: Circle, van_kg: float) -> Path | None:
    """A prepared region that would do for this circle, so that nothing need be downloaded."""
    for folder, manifest in prepared_regions().items():
        own = circle_of(manifest)
        has_room = own.km_to(circle[:2]) + circle.km <= own.km + _SLACK_KM
        if has_room and holds(Box(*manifest.box), circle[:2]) and van_kg <= manifest.van_kg:
            return folder
    return None


def widened(circle: Circle, points: Sequence[LatLon]) -> Circle:
    """To hold these points. One that is out of any circle's reach is most likely a slip."""
    reaches = (math.ceil(circle.km_to(point) + _MARGIN_KM) for point in points)
    return circle._replace(km=max([circle.km, *(km for km in reaches if km <= MOST_KM)]))
