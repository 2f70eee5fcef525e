"""What lies round a map: its country, and the towns that an address may name instead."""

import math
import re
from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.directions import LatLon
from solver.regions import world
from solver.regions.addresses.spelling import key
from solver.regions.addresses.towns import town_keys
from solver.regions.geometry import METRES_PER_DEGREE

_NEAR_KM = 200  # in any country
_SAME_COUNTRY_KM = 1500
_KNOWN_EVERYWHERE = 1500  # the world's largest towns


class FarTown(NamedTuple):
    name: str
    at: LatLon
    is_near: bool  # or in the map's country. Only then is its name unlikely to mean something else


class Surroundings:
    def __init__(self, middle: LatLon) -> None:
        north, east = (world.towns().positions - middle).T
        east = east * math.cos(math.radians(middle[0]))
        self._km = np.hypot(north, east) * METRES_PER_DEGREE / 1000
        self._country = world.towns().countries[int(np.argmin(self._km))]
        self.country = key(self._country)

    def town(self, name: str) -> FarTown | None:
        """Of namesakes, the nearest. A town's own name counts before what others call it."""
        found = self._by_name.get(name)
        return min(found)[-1] if found else None

    @cached_property
    def _by_name(self) -> dict[str, list[tuple[bool, bool, float, FarTown]]]:
        towns, index = world.towns(), defaultdict(list)
        is_home = np.array(towns.countries) == self._country
        is_near = (self._km < _NEAR_KM) | (is_home & (self._km < _SAME_COUNTRY_KM))
        is_large = np.arange(len(is_near)) < _KNOWN_EVERYWHERE
        for n in np.flatnonzero(is_near | is_large).tolist():
            name, (lat, lon) = towns.names[n], towns.positions[n].tolist()
            town = FarTown(name, (lat, lon), bool(is_near[n]))
            own = {key(name), key(re.split(r" \(|/", name)[0])}
            others = set(frozenset.union(*town_keys(name))) if " " in name or is_large[n] else set()
            if town.is_near:
                others |= {form for form in map(key, towns.other_names[n].split("|")) if form[3:]}
            for form in own | others:
                index[form].append((not town.is_near, form not in own, float(self._km[n]), town))
        return dict(index)
