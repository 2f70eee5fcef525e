"""Where a van stops for a door: on the street of its address, and short of a house with no road."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.model.directions import LatLon
from solver.regions import surroundings
from solver.regions.addresses.spelling import key, short_keys, words
from solver.regions.atlas import Atlas
from solver.regions.geometry import Line, from_metres, in_metres, metres_between
from solver.regions.results import Box, Kerb
from solver.regions.router import FARTHEST_FROM_ROAD_METRES, LONGEST_WALK_METRES, Router

OWN_STREET_METRES = 100
_FROM_CORNER_METRES = 6.0  # on the very junction, a van could as well stand in the other street
_ON_THE_ROAD_METRES = 2
_SPOTS_TRIED = 6
_WORTH_A_DRIVE_METRES = 30  # of walking saved
_LONGEST_NAME_WORDS = 7
_LONGEST_ADDRESS = 300
_MISSPELT = 0.85  # how like a street's name some words must be


class Door(NamedTuple):
    at: LatLon
    address: str = ""
    may_walk: bool = False  # an order can be carried there; a depot or a charger needs the van


class Kerbs:
    def __init__(self, router: Router, atlas: Atlas, box: Box) -> None:
        self._router, self._atlas = router, atlas
        self._far_apart = [box[:2], box[2:]]
        self._aims: dict[Door, LatLon] = {}
        self._other_names = surroundings.other_names(atlas)

    def aims(self, doors: Sequence[Door]) -> list[LatLon]:
        """The points to route to. A door whose nearest road is the right one is its own aim."""
        if new := [door for door in dict.fromkeys(doors) if door not in self._aims]:
            for door, nearest in zip(new, self._kerbs([door.at for door in new]), strict=True):
                self._aims[door] = self._aim(door, nearest) or door.at
        return [self._aims[door] for door in doors]

    def _kerbs(self, points: list[LatLon]) -> list[Kerb]:
        """OSRM leaves points on a scrap of road if all of them are on it, so others are added."""
        return self._router.kerbs([*points, *self._far_apart])[: len(points)]

    def _aim(self, door: Door, nearest: Kerb) -> LatLon | None:
        if nearest.metres > FARTHEST_FROM_ROAD_METRES:
            return nearest.at if door.may_walk and self._can_walk(nearest, door.at) else None
        if not door.address or nearest.metres > OWN_STREET_METRES:
            return None
        phrases = _phrases(door.address)
        # A door beyond the end of its street is nearest to a junction, so only a close one is sure.
        if nearest.metres < _WORTH_A_DRIVE_METRES and self._fit(nearest.street, phrases) > 2:
            return None
        own = self._on_own_street(door.at, phrases)
        if own is None or self._is_drive_off(own, nearest, door.at):
            return None
        return own.at

    def _can_walk(self, kerb: Kerb, door: LatLon) -> bool:
        """A far point with no house is more likely a slip than a farm."""
        return (
            kerb.metres <= LONGEST_WALK_METRES
            and surroundings.has_house(self._atlas, door)
            and not surroundings.water_between(self._atlas, kerb.at, door)
        )

    def _on_own_street(self, door: LatLon, phrases: dict[str, bool]) -> Kerb | None:
        streets = surroundings.streets_near(self._atlas, door, OWN_STREET_METRES)
        fits = {name: self._fit(name, phrases) for name in streets}
        if not any(fits.values()):
            fits = {name: _likeness(key(name), phrases) for name in streets}
        best = max(fits.values(), default=0)
        names = [name for name, fit in fits.items() if fit == best > 0]
        spots = _spots([line for name in names for line in streets[name]], door) if names else []
        # The map also draws the parts of a street that are closed, or in a tunnel.
        for kerb in self._kerbs(spots) if spots else ():
            if kerb.metres < _ON_THE_ROAD_METRES and kerb.street in names:
                return kerb
        return None

    def _is_drive_off(self, street: Kerb, nearest: Kerb, door: LatLon) -> bool:
        """Whether the nearest road is the house's own drive, and so long that a van takes it."""
        walk = metres_between(street.at, door)
        if nearest.street or walk - nearest.metres < _WORTH_A_DRIVE_METRES:
            return False
        steps = self._router.steps(street.at, nearest.at)
        is_short = bool(steps) and sum(step["distance"] for step in steps) < 2 * walk
        return is_short and all(step["name"] in ("", street.street) for step in steps)

    def _fit(self, street: str, phrases: dict[str, bool]) -> float:
        """0 if the address does not name the street, and over 2 if it does beside a number.

        The longer name wins, so that "Old Mill Lane" is not taken for "Mill Lane".
        """
        found = _spellings(street, *self._other_names.get(street, ())) & phrases.keys()
        return max((2 + phrases[text] - 1 / len(text) for text in found), default=0.0)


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


def _likeness(street: str, phrases: dict[str, bool]) -> float:
    matcher, best = SequenceMatcher(b=street), 0.0
    for text in phrases:
        matcher.set_seq1(text)
        if matcher.real_quick_ratio() >= _MISSPELT and matcher.quick_ratio() >= _MISSPELT:
            best = max(best, matcher.ratio())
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
