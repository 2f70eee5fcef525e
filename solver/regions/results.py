"""What a region answers with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from solver.model.arcs import Matrix
from solver.model.directions import LatLon

ATTRIBUTION = "© OpenStreetMap contributors"


class Box(NamedTuple):
    south: float
    west: float
    north: float
    east: float


class Kerb(NamedTuple):
    """The place on the roads that a point was moved to."""

    at: LatLon
    metres: float  # from that point
    street: str


@dataclass(frozen=True, eq=False)
class RoadTable:
    """Square matrices in the order of the points asked for. Infinity marks a pair with no road."""

    km: Matrix  # driven; a ferry crossing adds to the seconds only
    seconds: Matrix
    off_road: Mapping[int, str]  # point -> why no van gets there, as in `Arcs`
    notes: tuple[str, ...] = ()
    kerbs: Sequence[Kerb] = ()  # of each point


# In the order of drawing, from the bottom up.
FeatureKind = Literal[
    "green",  # area
    "water",  # area
    "building",  # area
    "coast",
    "river",
    "rail",
    "ferry",
    "path",  # not for vans
    "service",
    "street",
    "tertiary",
    "secondary",
    "primary",
    "motorway",
    "place",  # the name of a town or district, at one point
]
AREA_KINDS: frozenset[FeatureKind] = frozenset({"green", "water", "building"})


class Feature(NamedTuple):
    """One thing on the street map."""

    kind: FeatureKind
    name: str
    lines: list[list[LatLon]]  # one line, or an area's rings, to be filled by the even-odd rule


@dataclass(frozen=True)
class Match:
    """Where an address was found."""

    lat: float
    lon: float
    label: str  # the address as the map has it
    doubt: str = ""  # why the user should check it; empty for a sure match
    others: tuple["Match", ...] = ()  # what else a doubtful address may mean, likeliest first
    outside: LatLon | None = None  # a town that the address names, and that the map does not reach

    @property
    def is_off_the_map(self) -> bool:
        """Then this is only the middle of that town, and no place to send a van to."""
        return self.outside == (self.lat, self.lon)
