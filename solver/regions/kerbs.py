"""Where a van stops for a door: on the street of its address, and short of a house with no road."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.model.directions import LatLon
from solver.regions import surroundings
from solver.regions.addresses.spelling import key, short_keys, words
from solver.regions.atlas import Atlas
from solver.regions.geometry import Line, box_around, from_metres, in_metres, metres_between
from solver.regions.results import Box, Kerb
from solver.regions.router import FARTHEST_FROM_ROAD_METRES, LONGEST_WALK_METRES, Router

OWN_STREET_METRES = 100
_FROM_CORNER_METRES = 6.0  # on the very junction, a van could as well stand in the other street
_ON_THE_ROAD_METRES = 2
_SPOTS_TRIED = 6
_SQUARE_DEGREES, _SQUARES_REMEMBERED = 0.01, 1024
_WORTH_A_DRIVE_METRES = 30  # of walking saved
_LONGEST_NAME_WORDS = 7
_LONGEST_ADDRESS = 300
_MISSPELT = 0.85  # how like a street's name some words must be


class Door(NamedTuple):
    at: LatLon
    address: str = ""
    may_walk: bool = False  # an order can be carried there; a depot or a charger needs the van


class _Spot(NamedTuple):
    at: LatLon
    street: str


class Kerbs:
    def __init__(self, router: Router, atlas: Atlas, box: Box) -> None:
        self._router, self._atlas = router, atlas
        self._far_apart = [box[:2], box[2:]]
        self._aims: dict[Door, LatLon] = {}
        self._other_names = surroundings.other_names(atlas)
        self._streets_in = lru_cache(_SQUARES_REMEMBERED)(self._read_square)

    def aims(self, doors: Sequence[Door]) -> list[LatLon]:
        """The points to route to. A door whose nearest road is the right one is its own aim."""
        if new := [door for door in dict.fromkeys(doors) if door not in self._aims]:
            nearest = dict(zip(new, self._kerbs([door.at for door in new]), strict=True))
            own = self._first_open({door: self._spots_for(door, nearest[door]) for door in new})
            self._aims |= {door: self._aim(door, nearest[door], own.get(door)) for door in new}
        return [self._aims[door] for door in doors]

    def _kerbs(self, points: list[LatLon]) -> list[Kerb]:
        """OSRM leaves points on a scrap of road if all of them are on it, so others are added."""
        return self._router.kerbs([*points, *self._far_apart])[: len(points)]

    def _aim(self, door: Door, nearest: Kerb, own: Kerb | None) -> LatLon:
        if nearest.metres > FARTHEST_FROM_ROAD_METRES:
            return nearest.at if door.may_walk and self._can_walk(nearest, door.at) else door.at
        return own.at if own and not self._is_drive_off(own, nearest, door.at) else door.at

    def _spots_for(self, door: Door, nearest: Kerb) -> list[_Spot]:
        """Places on the door's own street, the nearest first; none if `nearest` will do."""
        if not door.address or nearest.metres > OWN_STREET_METRES:
            return []
        streets = self._streets_in(*(degrees // _SQUARE_DEGREES for degrees in door.at))
        for name in streets.named_in(door.address):
            # A door farther off may lie beyond the street's end, and be nearest to a junction.
            if name == nearest.street and nearest.metres < _WORTH_A_DRIVE_METRES:
                break
            if spots := _spots(streets.lines[name], door.at):
                return [_Spot(at, name) for at in spots]
        return []

    def _first_open(self, spots: dict[Door, list[_Spot]]) -> dict[Door, Kerb]:
        """The map also draws the parts of a street that are closed, or in a tunnel."""
        found: dict[Door, Kerb] = {}
        for turn in range(_SPOTS_TRIED):
            tried = {d: row[turn] for d, row in spots.items() if row[turn:] and d not in found}
            kerbs = self._kerbs([spot.at for spot in tried.values()]) if tried else []
            for (door, spot), kerb in zip(tried.items(), kerbs, strict=True):
                if kerb.metres < _ON_THE_ROAD_METRES and key(kerb.street) == key(spot.street):
                    found[door] = kerb
        return found

    def _can_walk(self, kerb: Kerb, door: LatLon) -> bool:
        """A far point with no house is more likely a slip than a farm."""
        return (
            kerb.metres <= LONGEST_WALK_METRES
            and surroundings.has_house(self._atlas, door)
            and not surroundings.water_between(self._atlas, kerb.at, door)
        )

    def _is_drive_off(self, street: Kerb, nearest: Kerb, door: LatLon) -> bool:
        """Whether the nearest road is the house's own drive, and so long that a van takes it."""
        walk = metres_between(street.at, door)
        if nearest.street or walk - nearest.metres < _WORTH_A_DRIVE_METRES:
            return False
        steps = self._router.steps(street.at, nearest.at)
        is_short = bool(steps) and sum(step["distance"] for step in steps) < 2 * walk
        return is_short and all(step["name"] in ("", street.street) for step in steps)

    def _read_square(self, row: float, column: float) -> "_Streets":
        corners = [((row + n) * _SQUARE_DEGREES, (column + n) * _SQUARE_DEGREES) for n in (0, 1)]
        box = box_around(corners, OWN_STREET_METRES / 1000)
        return _Streets(surroundings.named_streets(self._atlas, box), self._other_names)


class _Streets:
    """Those of one square of the map."""

    def __init__(self, lines: dict[str, list[Line]], other_names: dict[str, list[str]]) -> None:
        self.lines = lines
        self._spelt = defaultdict[str, list[str]](list)
        for street in lines:
            for text in _spellings(street, *other_names.get(street, ())):
                self._spelt[text].append(street)

    def named_in(self, address: str) -> list[str]:
        """The likeliest first: one beside a number, and "Old Mill Lane" before "Mill Lane"."""
        phrases = _phrases(address)
        found = [text for text in phrases if text in self._spelt]
        found.sort(key=lambda text: (phrases[text], len(text)), reverse=True)
        if found:
            return [street for text in found for street in self._spelt[text]]
        alike = {street: _likeness(key(street), phrases) for street in self.lines}
        return sorted(filter(alike.get, alike), key=alike.__getitem__, reverse=True)


@lru_cache(maxsize=8192)
def _spellings(*names: str) -> frozenset[str]:
    return frozenset(text for name in names for text in (key(name), *short_keys(name)))


def _phrases(address: str) -> dict[str, bool]:
    """The key of each run of words within one part, and whether a number stands beside it."""
    typed, found = words(address[:_LONGEST_ADDRESS]), dict[str, bool]()
    for start, first in enumerate(typed):
        text = ""
        for end, word in enumerate(typed[start : start + _LONGEST_NAME_WORDS], start):
            if word.part != first.part:
                break
            text += word.text
            beside = (*typed[max(start - 1, 0) : start], *typed[end + 1 : end + 2])
            if not text.isdigit():
                found[text] = found.get(text, False) or any(other.is_number for other in beside)
    return found


def _likeness(street: str, phrases: Iterable[str]) -> float:
    """0 unless some words begin as the name does and are nearly the same."""
    begun = (text for text in phrases if text[0] == street[:1] and abs(len(text) - len(street)) < 4)
    best = max((SequenceMatcher(a=text, b=street).ratio() for text in begun), default=0.0)
    return best if best >= _MISSPELT else 0.0


def _spots(lines: Sequence[Line], door: LatLon) -> list[LatLon]:
    """On each straight piece of a street the point nearest to the door, the nearest first."""
    starts = in_metres(np.concatenate([line[:-1] for line in lines]), door)
    along = in_metres(np.concatenate([line[1:] for line in lines]), door) - starts
    lengths = np.maximum(np.hypot(*along.T), 0.01)
    margin = np.minimum(_FROM_CORNER_METRES / lengths, 0.5)
    share = np.clip(-(starts * along).sum(axis=1) / lengths**2, margin, 1 - margin)
    spots = starts + share[:, None] * along
    metres = np.hypot(*spots.T)
    nearest = np.argsort(metres, kind="stable")[:_SPOTS_TRIED]
    degrees = from_metres(spots[nearest[metres[nearest] <= OWN_STREET_METRES]], door)
    return [(lat, lon) for lat, lon in degrees.round(6).tolist()]
