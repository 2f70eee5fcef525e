"""A map's addresses, in all the ways that OpenStreetMap has to give them."""

from array import array
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from solver.model.directions import LatLon
from solver.model.job_control import JobControl
from solver.regions import tags as meaning
from solver.regions.atlas import AtlasWriter
from solver.regions.geometry import Line, metres_between
from solver.regions.preparation.cutting import Cut
from solver.regions.preparation.pbf import Kind
from solver.regions.preparation.protobuf import Numbers
from solver.regions.tags import Tags

_KINDS = {"node": Kind.NODE, "way": Kind.WAY, "relation": Kind.RELATION}
# A Czech house has two numbers, and people write either or both. A name serves as a number.
_NUMBER_KEYS = ("housenumber", "streetnumber", "conscriptionnumber", "housename")
_STEPS = {"even": 2, "odd": 2, "all": 1}
_MOST_BETWEEN = 500  # houses between two given ones

Row = tuple[str, str, str, str, float, float]


class Houses:
    def __init__(self, cut: Cut, atlas: AtlasWriter) -> None:
        self._cut, self._atlas = cut, atlas
        self._streets = dict(_associated_streets(cut))
        self._lines: list[tuple[list[int], Line, Tags]] = []  # along which numbers are spread
        self._seen = array("q")  # hashes, as a large map has millions

    def add(self, osm_id: str, tags: Tags, at: LatLon) -> None:
        numbers = [number for name in _NUMBER_KEYS if (number := tags.get(f"addr:{name}"))]
        if numbers and (street := self._street(osm_id, tags)):
            postcode, town = tags.get("addr:postcode", ""), meaning.town_of(tags)
            for number in dict.fromkeys(numbers):
                row = street, number, postcode, town, *at
                self._atlas.add("addresses", *row)
                self._seen.append(_identity(row))

    def add_line(self, nodes: Numbers, line: Line, tags: Tags) -> None:
        self._lines.append((nodes.tolist(), line.copy(), tags))

    def finish(self, job: JobControl) -> None:
        """Spread the numbers along their lines, but for those that have a place of their own."""
        wanted = np.array([node for nodes, _, _ in self._lines for node in nodes], np.int64)
        given: dict[int, Tags] = {}
        for batch in self._cut.tagged_nodes if self._lines else ():
            job.check()
            if (is_wanted := np.isin(batch.ids, wanted)).any():
                found = batch.take(is_wanted)
                given.update(zip(found.ids.tolist(), found.tags(), strict=True))
        seen = np.sort(np.array(self._seen, np.int64))
        for nodes, line, tags in self._lines:
            job.check()
            for row in self._spread(nodes, line, tags, given):
                index = int(np.searchsorted(seen, identity := _identity(row)))
                if identity not in seen[index : index + 1]:
                    self._atlas.add("addresses", *row)

    def _spread(
        self, nodes: list[int], line: Line, tags: Tags, given: dict[int, Tags]
    ) -> Iterator[Row]:
        kind = tags["addr:interpolation"]
        step = int(kind) if kind.isdecimal() and len(kind) < 4 else _STEPS.get(kind, 0)
        along = np.cumsum([0, *map(metres_between, line[:-1].tolist(), line[1:].tolist())])
        ends = [
            (int(number), index)
            for index, node in enumerate(nodes)
            if (number := given.get(node, {}).get("addr:housenumber", "")[:9]).isdecimal()
        ]
        for (low, start), (high, end) in map(sorted, pairwise(ends)):
            about = {**given[nodes[start]], **tags}
            street = self._street(f"node/{nodes[start]}", about)
            if not (street and step) or (high - low) % step or high - low > step * _MOST_BETWEEN:
                continue
            postcode, town = about.get("addr:postcode", ""), meaning.town_of(about)
            for between in range(low + step, high, step):
                metres = np.interp(between, (low, high), (along[start], along[end]))
                lat, lon = (round(float(np.interp(metres, along, axis)), 7) for axis in line.T)
                yield street, str(between), postcode, town, lat, lon

    def _street(self, osm_id: str, tags: Tags) -> str:
        kind, _, id_ = osm_id.partition("/")
        own = tags.get("addr:street") or self._streets.get((_KINDS[kind], int(id_)))
        return own or tags.get("addr:place", "")


def _associated_streets(cut: Cut) -> Iterator[tuple[tuple[int, int], str]]:
    """Each member of a street's relation, by kind and id, with the street's name."""
    for batch in cut.relations:
        for tags, members, kinds in zip(
            batch.tags(), batch.members.lists(), batch.details[0].lists(), strict=True
        ):
            if tags.get("type") in ("associatedStreet", "street") and (name := tags.get("name")):
                yield from ((member, name) for member in zip(kinds, members, strict=True))


def _identity(row: Row) -> int:
    street, number, _, _, lat, lon = row
    return hash((street, number, round(lat, 1), round(lon, 1)))
