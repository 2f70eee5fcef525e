"""Read a cut of the map: its roads go to a file for OSRM, and all else into the atlas."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from solver.model import InputError
from solver.model.directions import LatLon
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import tags as meaning
from solver.regions.addresses.houses import Houses
from solver.regions.atlas import AtlasWriter
from solver.regions.geometry import Line, bounds, closed_rings, is_ring, joined, overlap
from solver.regions.preparation.cutting import Cut
from solver.regions.preparation.pbf import Batch, Kind
from solver.regions.preparation.roads_file import RoadsFile
from solver.regions.preparation.sea import sea_rings
from solver.regions.results import Box
from solver.regions.tags import Drawn, Tags

_POINTS_PER_LINE = 200
_READING_SHARE = 0.85


@dataclass(frozen=True)
class Findings:
    box: Box
    roads: int
    ferries: list[tuple[LatLon, LatLon]]  # the two ends of each line


def read_cut(
    cut: Cut, roads: RoadsFile, atlas: AtlasWriter, clip: Box | None, job: JobControl
) -> Findings:
    reader = _CutReader(cut, roads, atlas, clip, job)
    work = [
        *((reader.read_nodes, batch) for batch in cut.tagged_nodes),
        *((reader.read_ways, batch) for batch in cut.ways),
        *((reader.read_outlines, batch) for batch in cut.relations),
    ]
    total, done = sum(len(batch.ids) for _, batch in work), 0
    for read, batch in work:
        job.step(_READING_SHARE * done / total, tr("Reading streets and addresses"))
        read(batch)
        done += len(batch.ids)
    return reader.finish()


class _CutReader:
    def __init__(
        self, cut: Cut, roads: RoadsFile, atlas: AtlasWriter, clip: Box | None, job: JobControl
    ) -> None:
        self._cut, self._roads, self._atlas, self._clip, self._job = cut, roads, atlas, clip, job
        self._houses = Houses(cut, atlas)
        self._lines: dict[tuple[Drawn, str], list[Line]] = defaultdict(list)
        # The ways that outlines are made of. A line is filled in once its way is read whole.
        self._borders: dict[int, Line | None] = {
            way: None for batch in cut.relations for _, _, ways in _outlines(batch) for way in ways
        }

    def read_nodes(self, batch: Batch) -> None:
        degrees, _ = self._cut.locate(batch.ids)
        for id_, (lat, lon), tags in zip(
            batch.ids.tolist(), degrees.tolist(), batch.tags(), strict=True
        ):
            if meaning.is_wanted(tags) and self._within(box := Box(lat, lon, lat, lon)):
                self._site(f"node/{id_}", tags, box)
                if tags.get("place") in meaning.PLACES and (name := tags.get("name")):
                    zoom, reach = meaning.PLACES[tags["place"]]
                    self._atlas.add_feature("place", zoom, name, [np.array([[lat, lon]])], box)
                    for known_as in (name, *sorted(meaning.other_names(tags))):
                        self._atlas.add("places", known_as, name, lat, lon, reach)

    def read_ways(self, batch: Batch) -> None:
        batch = batch.take(batch.members.sizes > 1)
        nodes, edges = batch.members.values, batch.members.edges
        degrees, found = self._cut.locate(nodes)
        boxes = np.hstack([edge.reduceat(degrees, edges[:-1]) for edge in (np.minimum, np.maximum)])
        columns = (batch.ids, edges[:-1], edges[1:], boxes, batch.members.any(~found))
        for tags, id_, start, end, box, has_gaps in zip(
            batch.tags(), *(column.tolist() for column in columns), strict=True
        ):
            self._job.check()
            line = degrees[start:end]
            if id_ in self._borders and not has_gaps:
                self._borders[id_] = line.copy()
            if not meaning.is_wanted(tags):
                continue
            if "addr:interpolation" in tags and not has_gaps and self._within(Box(*box)):
                self._houses.add_line(nodes[start:end], line, tags)
            if lines := _stretches(line, found[start:end]) if has_gaps else [line.copy()]:
                self._way(
                    id_, tags, lines, bounds(np.concatenate(lines)) if has_gaps else Box(*box)
                )
                if meaning.may_be_driven(tags):
                    self._roads.add_way(id_, nodes[start:end], tags)

    def _way(self, id_: int, tags: Tags, lines: list[Line], box: Box) -> None:
        if not self._within(box):
            return
        name = tags.get("name", "")
        if drawn := meaning.line_kind(tags):
            self._lines[drawn, name].extend(lines)
        elif is_ring(lines[0]) and (drawn := meaning.area_kind(tags, box)):
            self._atlas.add_feature(*drawn, name, lines[:1], box)
        if name and "highway" in tags:
            self._atlas.add("streets", name, *lines[0][len(lines[0]) // 2].tolist())
            for known_as in meaning.other_names(tags):
                self._atlas.add("street_names", known_as, name)
        self._site(f"way/{id_}", tags, box)

    def read_outlines(self, batch: Batch) -> None:
        for id_, tags, ways in _outlines(batch):
            self._job.check()
            lines = [line for way in ways if (line := self._borders[way]) is not None]
            if len(lines) == len(ways) and (rings := closed_rings(lines)):
                box = bounds(np.concatenate(rings))
                if drawn := meaning.area_kind(tags, box):
                    self._atlas.add_feature(*drawn, tags.get("name", ""), rings, box)
                self._site(f"relation/{id_}", tags, box)

    def _site(self, osm_id: str, tags: Tags, box: Box) -> None:
        """Keep an object's address, and the object itself if it is a charging station."""
        middle = round((box.south + box.north) / 2, 7), round((box.west + box.east) / 2, 7)
        self._houses.add(osm_id, tags, middle)
        if tags.get("amenity") == "charging_station":
            self._atlas.add("chargers", osm_id, *middle, json.dumps(tags))

    def _within(self, box: Box) -> bool:
        return self._clip is None or overlap(box, self._clip) is not None

    def finish(self) -> Findings:
        roads = self._of_kinds(*meaning.ROAD_KINDS)
        if not roads:
            if self._clip:
                raise InputError(
                    tr("the extract has no roads in the chosen area; take one that covers it")
                )
            raise InputError(tr("the extract has no roads"))
        self._houses.finish(self._job)
        road_points = np.concatenate(roads)
        self._job.check()
        box = bounds(road_points)
        box = overlap(box, self._clip or box) or box
        for done, ((drawn, name), lines) in enumerate(self._lines.items()):
            share = _READING_SHARE + (1 - _READING_SHARE) * done / len(self._lines)
            self._job.step(share, tr("Drawing the street map"))
            for line in joined(lines, _POINTS_PER_LINE):
                self._job.check()
                self._atlas.add_feature(*drawn, name, [line], bounds(line))
        self._add_sea(box, road_points)
        ferries = [
            (tuple(line[0].tolist()), tuple(line[-1].tolist()))
            for parts in [self._of_kinds("ferry")]
            for line in (*parts, *joined(parts))
        ]
        return Findings(box, len(roads), list(dict.fromkeys(ferries)))

    def _add_sea(self, box: Box, road_points: Line) -> None:
        coasts = list(joined(self._of_kinds("coast")))
        if coasts and all(map(is_ring, coasts)):
            # Islands alone: the sea lies all round them.
            south, west, north, east = bounds(np.concatenate(coasts))
            margin = max(north - south, east - west)
            box = Box(south - margin, west - margin, north + margin, east + margin)
            box = overlap(box, self._clip or box) or box
        if rings := sea_rings(coasts, box, road_points):
            self._atlas.add_feature("water", 0, "", rings, box)

    def _of_kinds(self, *kinds: str) -> list[Line]:
        groups = self._lines.items()
        return [line for ((kind, _), _), lines in groups if kind in kinds for line in lines]


def _outlines(batch: Batch) -> Iterator[tuple[int, Tags, list[int]]]:
    """The areas that are made of several ways: each one's id, tags and ways."""
    for id_, tags, members, kinds in zip(
        batch.ids.tolist(),
        batch.tags(),
        batch.members.lists(),
        batch.details[0].lists(),
        strict=True,
    ):
        if meaning.is_outline(tags):
            ways = (way for way, kind in zip(members, kinds, strict=True) if kind == Kind.WAY)
            yield id_, tags, list(dict.fromkeys(ways))


def _stretches(line: Line, found: np.ndarray) -> list[Line]:
    """The parts of a way whose extract has left some nodes out."""
    changes = np.flatnonzero(np.diff(found, prepend=False, append=False)).reshape(-1, 2)
    return [line[start:end].copy() for start, end in changes if end - start > 1]
