"""A region's streets, houses and towns, looked up by their keys."""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz, process

from solver.model.directions import LatLon
from solver.regions.addresses.beyond import Surroundings
from solver.regions.addresses.index import LEADING_NUMBER, postal_areas, street_keys
from solver.regions.addresses.postcodes import Postcodes, code_key
from solver.regions.addresses.spelling import house_numbers, key, leading_number
from solver.regions.addresses.towns import town_keys
from solver.regions.atlas import Atlas
from solver.regions.geometry import METRES_PER_DEGREE, box_around, metres_between
from solver.regions.tags import PLACES

TOWN_REACH = PLACES["village"][1]  # less is a district or hamlet
CITY_REACH = PLACES["city"][1]
_SAME_TOWN_METRES = 1500
_LEAST_LIKENESS = 80  # percent
_LONGEST_RANGE = 40  # of numbers on one house, such as 12-16
_CELLS_PER_DEGREE = 100
_REMEMBERED = 2000
_TOWN_MIDDLE_KM = 0.5
_HOUSES = "SELECT street, number, postcode, town, lat, lon FROM addresses WHERE street = ?"


class House(NamedTuple):
    """An address on the map, or a point of a street if it has no number."""

    street: str
    number: str
    postcode: str
    town: str
    lat: float
    lon: float

    @property
    def at(self) -> LatLon:
        return self.lat, self.lon


class Place(NamedTuple):
    name: str
    at: LatLon
    reach: float  # metres


class Gazetteer:
    def __init__(self, atlas: Atlas) -> None:
        self._atlas = atlas
        self.streets: dict[str, list[str]] = defaultdict(list)
        for name, street in street_keys(atlas):
            self.streets[name].append(street)
        self._street_keys = list(self.streets)
        self.places: dict[str, list[Place]] = defaultdict(list)
        for known_as, name, lat, lon, reach in atlas.rows("SELECT * FROM places"):
            place = Place(name, (lat, lon), reach)
            for form in town_keys(known_as).own if known_as == name else [key(known_as)]:
                self.places[form].append(place)
        everywhere = {place for places in self.places.values() for place in places}
        self._towns = [p for p in sorted(everywhere) if TOWN_REACH <= p.reach <= CITY_REACH]
        self.countries = {
            name
            for name, places in self.places.items()
            if all(place.reach > CITY_REACH for place in places)
        }
        # The middles of the addresses that have each postcode, and each town.
        self.postcodes: dict[str, list[LatLon]] = defaultdict(list)
        self.postal_towns: dict[str, list[Place]] = defaultdict(list)
        areas = postal_areas(atlas)
        self.codes = Postcodes(area[0] for area in areas)
        for postcode, town, lat, lon, *_ in areas:
            self.postcodes[code_key(postcode)].append((lat, lon))
            for name in frozenset.union(*town_keys(town)):
                self.postal_towns[name].append(Place(town, (lat, lon), TOWN_REACH))
        self.stretches = lru_cache(_REMEMBERED)(self._stretches)
        self.alike = lru_cache(_REMEMBERED)(self._alike)
        self.town_near = lru_cache(_REMEMBERED)(self._town_near)
        self.has_streets_at = lru_cache(_REMEMBERED)(self._has_streets_at)
        self.named_houses = lru_cache(_REMEMBERED)(self._named_houses)
        some = "SELECT lat, lon FROM streets UNION ALL SELECT lat, lon FROM addresses LIMIT 2000"
        [(lat, lon)] = atlas.rows(f"SELECT avg(lat), avg(lon) FROM ({some})")
        self.surroundings = Surroundings((lat or 0.0, lon or 0.0))
        self.country = self.surroundings.country

    def is_town(self, name: str) -> bool:
        return name in self.places or name in self.postal_towns

    def houses(self, street: str, number: str) -> list[House]:
        """Those with just this number, in any town."""
        first = leading_number(number)
        rows = self._atlas.rows(
            f"{_HOUSES} AND {LEADING_NUMBER} BETWEEN ? AND ? "
            f"AND ({LEADING_NUMBER} = ? OR number GLOB '*[^0-9]*[0-9]*')",
            street,
            first - _LONGEST_RANGE,
            first,
            first,
        )
        return [House(*row) for row in rows if number in house_numbers(row[1])]

    def in_street(self, house: House) -> list[House]:
        """The houses of its street in its town."""
        stretches = self.stretches(house.street)
        return [other for houses in stretches if houses[0].town == house.town for other in houses]

    def _named_houses(self, street: str) -> list[House]:
        """Those that have a name in place of a number."""
        rows = self._atlas.rows(f"{_HOUSES} AND {LEADING_NUMBER} = 0", street)
        return [House(*row) for row in rows if not row[1][:1].isdigit()]

    def _has_streets_at(self, at: LatLon) -> bool:
        south, west, north, east = box_around([at], _TOWN_MIDDLE_KM)
        query = "SELECT 1 FROM streets WHERE lat BETWEEN ? AND ? AND lon BETWEEN ? AND ? LIMIT 1"
        return bool(self._atlas.rows(query, south, north, west, east))

    def namesakes(self, house: House) -> list[LatLon]:
        """Where other towns have a street of this name, in which the map may lack the house."""
        stretches = [houses for houses in self.stretches(house.street) if houses[0].town]
        own = [houses[0].at for houses in stretches if houses[0].town == house.town]
        number = leading_number(house.number)

        def only_runs_on(houses: list[House]) -> bool:
            numbers = [leading_number(other.number) for other in houses]
            joins = any(metres_between(at, houses[0].at) < _SAME_TOWN_METRES for at in own)
            return joins and not min(numbers) <= number <= max(numbers)

        return [
            houses[0].at
            for houses in stretches
            if house.town not in ("", houses[0].town)
            and metres_between(houses[0].at, house.at) > _SAME_TOWN_METRES
            and not only_runs_on(houses)
        ]

    def _stretches(self, street: str) -> list[list[House]]:
        """A street's houses, in groups that lie together and share postcode and town."""
        points = "SELECT street, '', '', '', lat, lon FROM streets WHERE street = ?"
        groups = defaultdict(list)
        for house in map(
            House._make, self._atlas.rows(f"{_HOUSES} UNION ALL {points}", *[street] * 2)
        ):
            if house.number and not house.number[0].isdigit():
                house = house._replace(number="")  # a name says nothing of where numbers lie
            cell = round(house.lat * _CELLS_PER_DEGREE), round(house.lon * _CELLS_PER_DEGREE)
            groups[house.postcode, house.town, cell, bool(house.number)].append(house)
        return list(groups.values())

    def _alike(self, name: str) -> list[tuple[str, float]]:
        """The keys of the streets that are spelt most like this, with their likeness."""
        found = process.extract(
            name, self._street_keys, scorer=fuzz.ratio, score_cutoff=_LEAST_LIKENESS, limit=6
        )
        return [(other, likeness) for other, likeness, _ in found if other != name]

    def _town_near(self, at: LatLon) -> str:
        """The town that a position most likely belongs to, a large one reaching farther."""
        band = CITY_REACH / METRES_PER_DEGREE
        near = (town for town in self._towns if abs(town.at[0] - at[0]) < band)
        share, name = min(
            ((metres_between(town.at, at) / town.reach, town.name) for town in near),
            default=(2.0, ""),
        )
        return name if share <= 1 else ""
