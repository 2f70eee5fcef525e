"""What OpenStreetMap's tags mean for the street map and the atlas."""

import math
from collections.abc import Mapping

from solver.regions.results import Box, FeatureKind

Tags = Mapping[str, str]
Drawn = tuple[FeatureKind, int]  # and the lowest zoom that shows it

ROAD_KINDS: frozenset[FeatureKind] = frozenset(
    {"service", "street", "tertiary", "secondary", "primary", "motorway"}
)

_LINES: dict[str, dict[str, Drawn]] = {
    "highway": {
        "motorway": ("motorway", 5),
        "trunk": ("motorway", 6),
        "primary": ("primary", 8),
        "secondary": ("secondary", 9),
        "tertiary": ("tertiary", 10),
        "motorway_link": ("primary", 12),
        "trunk_link": ("primary", 12),
        "primary_link": ("primary", 12),
        "secondary_link": ("secondary", 12),
        "tertiary_link": ("tertiary", 12),
        "unclassified": ("street", 12),
        "residential": ("street", 12),
        "living_street": ("street", 13),
        "road": ("street", 13),
        "service": ("service", 15),
        "pedestrian": ("path", 14),
        "track": ("path", 15),
    },
    "route": {"ferry": ("ferry", 9)},
    "railway": {"rail": ("rail", 11), "light_rail": ("rail", 13), "narrow_gauge": ("rail", 13)},
    "waterway": {"river": ("river", 9), "canal": ("river", 12), "stream": ("river", 15)},
    "natural": {"coastline": ("coast", 5)},
}
_GREEN = {
    "landuse": {"forest", "grass", "cemetery", "recreation_ground", "allotments"},
    "leisure": {"park", "garden", "golf_course", "pitch"},
    "natural": {"wood"},
}
_WATER = {"natural": {"water"}, "waterway": {"riverbank"}, "landuse": {"reservoir", "basin"}}
_BUILDING_ZOOM = 16
_SMALLEST_AREA_PIXELS = 8

# The lowest zoom that names a place, and how many metres from its middle an address may lie.
PLACES = {
    "country": (99, math.inf),
    "city": (5, 15_000),
    "town": (9, 6_000),
    "village": (11, 3_000),
    "suburb": (12, 2_000),
    "hamlet": (14, 1_000),
    "quarter": (14, 1_000),
    "neighbourhood": (15, 800),
}

# An object with none of these is never looked at.
_HOUSE_KEYS = frozenset({"addr:housenumber", "addr:housename", "addr:conscriptionnumber"})
_KEYS = frozenset(
    {*_LINES, *_GREEN, *_HOUSE_KEYS, "addr:interpolation", "building", "place", "amenity"}
)
_FOOTWAYS = {"footway", "path", "steps", "cycleway", "bridleway", "platform", "corridor"}
_OPENING_KEYS = frozenset({"goods", "motorcar", "motor_vehicle", "vehicle", "access", "bridge"})
_ANY_BOX = Box(0, 0, 1, 1)

LIGHT_VAN_KG = 3500  # laden; above this, the signs for lorries apply


def is_wanted(tags: Tags) -> bool:
    return not _KEYS.isdisjoint(tags)


def may_be_driven(tags: Tags) -> bool:
    """The road engine has the last word. This only spares it the plainest footways."""
    if tags.get("route") in ("ferry", "shuttle_train"):
        return True
    is_footway = tags.get("highway") in _FOOTWAYS and _OPENING_KEYS.isdisjoint(
        key.removesuffix(":conditional") for key in tags
    )
    return "highway" in tags and not is_footway


def is_restriction(tags: Tags) -> bool:
    return tags.get("type", "").startswith("restriction")


def is_outline(tags: Tags) -> bool:
    """Whether a relation is an area of several ways that the atlas has a use for."""
    is_site = not _HOUSE_KEYS.isdisjoint(tags) or tags.get("amenity") == "charging_station"
    return tags.get("type") == "multipolygon" and (is_site or bool(area_kind(tags, _ANY_BOX)))


def town_of(tags: Tags) -> str:
    return tags.get("addr:city") or tags.get("addr:suburb", "")


def line_kind(tags: Tags) -> Drawn | None:
    if tags.get("area") == "yes":
        return None
    for key, kinds in _LINES.items():
        if drawn := kinds.get(tags.get(key, "")):
            hidden = drawn[0] in ("rail", "river", "service") and tags.get("tunnel", "no") != "no"
            siding = drawn[0] == "rail" and "service" in tags
            return None if hidden else ("rail", 15) if siding else drawn
    return None


def area_kind(tags: Tags, box: Box) -> Drawn | None:
    if tags.get("building", "no") != "no":
        return "building", _BUILDING_ZOOM
    degrees = max(box.north - box.south, box.east - box.west, 1e-6)
    zoom = math.ceil(math.log2(_SMALLEST_AREA_PIXELS * 360 / 256 / degrees))
    if any(tags.get(key) in values for key, values in _WATER.items()):
        return "water", min(max(zoom, 5), 17)
    if any(tags.get(key) in values for key, values in _GREEN.items()):
        return "green", min(max(zoom + 1, 9), 17)
    return None


def other_names(tags: Tags) -> set[str]:
    """Names in other languages, and other names in use."""
    keys = ("alt_name", "official_name", "short_name", "int_name")
    # Language codes are short, unlike the likes of name:etymology.
    values = (v for k, v in tags.items() if k in keys or (k.startswith("name:") and len(k) <= 8))
    return {name.strip() for value in values for name in value.split(";")} - {tags.get("name"), ""}
