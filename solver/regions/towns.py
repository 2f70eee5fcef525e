"""Finding a town by its name with no region at hand, and guessing it from a sheet's addresses."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np
from rapidfuzz import fuzz, process

from solver import web
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import world
from solver.regions.addresses.spelling import key, words
from solver.regions.coverage import MOST_KM
from solver.regions.geometry import METRES_PER_DEGREE, Circle, metres_between
from solver.storage.settings import load_settings

_MOST_OFFERED = 8
_LEAST_LIKENESS = 80  # of 100, for a misspelt name
_LONGEST_NAME_WORDS = 5
_LONGEST_CODE = 3  # letters, in a postcode
_HOUSE = re.compile(r"[^\W\d]{5}\.? \d{1,3}\s?[a-z]?\s*$")  # the street, after a firm's name
_MOST_ROWS_READ = 500
_MOST_NAMES_WEIGHED = 30
_ONE_FIRM_KM = 60  # towns this near each other may be on one firm's rounds
_MARGIN_KM, _LEAST_GUESS_KM = 8, 15
_LARGE_TOWNS = 1000  # the first of the list, which have about half a million people or more
_SMALL_TOWNS = 20_000  # from here on, they have under about 25,000
_LARGE_TOWN_KM = 25
# GeoNames' own spelling of countries is English. These are what people type instead.
_COUNTRIES = {"uk": "United Kingdom", "england": "United Kingdom", "usa": "United States"}


class Town(NamedTuple):
    name: str
    where: str  # enough to tell it from its namesakes
    lat: float
    lon: float

    @property
    def label(self) -> str:
        return f"{self.name}, {self.where}" if self.where else self.name


def find_towns(text: str) -> list[Town]:
    """The towns of exactly this name, the largest first. A country may follow a comma."""
    name, _, where = text.partition(",")
    found = [_town(index) for index in _index().get(_name_key(name), ())]
    if country := key(_COUNTRIES.get(key(where), where)):
        found = [town for town in found if _fits(town.where, country)]
    return found


def suggest_towns(text: str) -> list[Town]:
    """For a list under a search box: exact names, then beginnings, or else like spellings."""
    typed, index = _name_key(text.partition(",")[0]), _index()
    if len(typed) < 2:
        return []
    exact = find_towns(text)
    if exact and "," in text:
        return exact[:_MOST_OFFERED]
    names = world.towns().names
    begun = {n for name, towns in index.items() if name.startswith(typed) for n in towns}
    others = sorted(begun, key=lambda n: (not key(names[n]).startswith(typed), n))
    if not others:
        alike = process.extract(typed, list(index), scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS)
        others = [n for name, _, _ in alike for n in index[name]]
    return list(dict.fromkeys([*exact, *map(_town, others[:_MOST_OFFERED])]))[:_MOST_OFFERED]


def search_online(text: str, job: JobControl) -> list[Town]:
    """Ask Photon, which knows every village. Only for when the user has asked for it."""
    url = web.checked_url(load_settings().photon_url, tr("the online search")).removesuffix("/api")
    query = {"q": text, "limit": str(_MOST_OFFERED), "osm_tag": "place"}
    reply = job.wait_for(lambda: web.call(tr("the online search"), f"{url}/api", job, query=query))
    found = []
    try:
        for feature in reply.body["features"]:
            lon, lat = map(float, feature["geometry"]["coordinates"][:2])
            name, *where = (feature["properties"].get(k) for k in ("name", "state", "country"))
            if name and abs(lat) <= 90 and abs(lon) <= 180:
                found.append(Town(str(name), ", ".join(map(str, filter(None, where))), lat, lon))
    except (LookupError, TypeError, ValueError, AttributeError):
        cause = tr("the online search sent nonsense; click the place on the map instead")
        if reply.status != 200:
            cause = tr(
                "the online search answered HTTP {status}; click the place on the map instead",
                status=reply.status,
            )
        raise web.ServiceError(cause) from None
    return found


def nearest_town(lat: float, lon: float) -> str:
    return world.towns().names[int(np.argmin(_km_from(lat, lon)))]


def guess_area(addresses: Sequence[str]) -> tuple[Town, Circle] | None:
    """The most central of the towns that a sheet names often, and a circle that holds the rest.

    Of namesakes it takes the one with most of the sheet's other towns nearby, and then the largest.
    """
    rows = addresses[:: max(1, len(addresses) // _MOST_ROWS_READ)]
    counts = Counter(name for address in rows if (name := _town_named(address)))
    named = dict(counts.most_common(_MOST_NAMES_WEIGHED))
    if not named:
        return None
    positions, index = world.towns().positions.tolist(), _index()

    def km_to(middle: int, name: str) -> float:
        return min(metres_between(positions[middle], positions[n]) for n in index[name]) / 1000

    def spread(middle: int) -> tuple[int, float]:
        """How many rows lie near, and how far the farthest of them."""
        near = {name: km for name in named if (km := km_to(middle, name)) < _ONE_FIRM_KM}
        return sum(named[name] for name in near), max(near.values())

    def merit(name: str, middle: int) -> tuple[float, ...]:
        rows, reach = spread(middle)
        is_main = named[name] >= max(named.values()) / 2
        return rows, is_main, -round(reach), named[name], -index[name].index(middle)

    _, best = max(((name, n) for name in named for n in index[name]), key=lambda it: merit(*it))
    reach = spread(best)[1]
    least = _LARGE_TOWN_KM if best < _LARGE_TOWNS else _LEAST_GUESS_KM
    town = _town(best)
    return town, Circle(town.lat, town.lon, min(max(math.ceil(reach + _MARGIN_KM), least), MOST_KM))


def _town_named(address: str) -> str:
    """The first town after the street, so that London Road, or the county of Kent, has no vote."""
    parts = [part for part in re.split(r"[,;\n]", address) if part.strip()]
    if len(parts) == 1:
        parts = re.split(r"\d\w*", address)
    phrases = [
        [word.text for word in words(part) if not word.is_number]
        for part in parts[1:]
        if not _HOUSE.search(part)
    ]
    # A whole part is the surest. Else a name may stand with a district or a postcode's letters.
    whole = ("".join(phrase) for phrase in phrases)
    pieces = (
        name
        for phrase in phrases
        for size in range(min(len(phrase), _LONGEST_NAME_WORDS), 0, -1)
        for start in range(len(phrase) - size + 1)
        if len(name := "".join(phrase[start : start + size])) > _LONGEST_CODE
    )
    names = (name for name in chain(whole, pieces) if len(name) >= _LONGEST_CODE)
    return next((name for name in names if name in _index() and name not in _COUNTRIES), "")


@cache
def _index() -> dict[str, list[int]]:
    """For each name, first the towns that bear it as their own, and then as another."""
    towns, index = world.towns(), defaultdict(list)
    for number, name in enumerate(towns.names):
        index[key(name)].append(number)
    for number, (name, others) in enumerate(zip(towns.names, towns.other_names, strict=True)):
        short = re.split(r" \(| am | an der | im | upon |-sur-|/", name)[0]
        for other in {*others.split("|"), short} - {"", name}:
            if number not in index[key(other)]:
                index[key(other)].append(number)
    # Wien is first of all Vienna, and not a village; but Lund is not London, whoever calls it so.
    for name, numbers in index.items():
        if min(numbers) < _LARGE_TOWNS and numbers[0] > _SMALL_TOWNS:
            index[name] = sorted(numbers)
    return dict(index)


def _name_key(text: str) -> str:
    return "".join(word.text for word in words(text) if not word.is_number)


def _fits(where: str, typed: str) -> bool:
    return key(where).startswith(typed) or any(key(p).startswith(typed) for p in where.split(","))


def _town(index: int) -> Town:
    towns = world.towns()
    name, country = towns.names[index], towns.countries[index]
    lat, lon = towns.positions[index].tolist()
    alike = [(towns.names[n], towns.countries[n]) for n in _index()[key(name)]]
    if alike.count((name, country)) > 1 and index > _LARGE_TOWNS:
        larger = int(np.argmin(_km_from(lat, lon)[: min(index, 5 * _LARGE_TOWNS)]))
        country = tr("{country}, near {town}", country=country, town=towns.names[larger])
    return Town(name, country, lat, lon)


def _km_from(lat: float, lon: float) -> np.ndarray:
    north, east = (world.towns().positions - (lat, lon)).T
    return np.asarray(
        np.hypot(north, east * math.cos(math.radians(lat))) * METRES_PER_DEGREE / 1000
    )
