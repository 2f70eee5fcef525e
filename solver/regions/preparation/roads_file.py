"""The roads of a cut, as the OpenStreetMap XML file that OSRM reads."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from xml.sax.saxutils import quoteattr

import numpy as np

from solver.model.job_control import JobControl
from solver.regions import tags as meaning
from solver.regions.preparation.cutting import Cut
from solver.regions.preparation.pbf import Kind
from solver.regions.preparation.signs import for_van, node_for_van, turn_ban_for_van
from solver.regions.tags import Tags

_NODES_AT_A_TIME = 50_000
_NOT_IN_XML = re.compile("[\x00-\x1f\ufffe\uffff]")
_LONGEST_TEXT = 255  # OpenStreetMap's own limit


class RoadsFile:
    """Takes ways as they are read. Their nodes come first in the file, so it is written last."""

    def __init__(self, van_kg: float) -> None:
        self._van_kg = van_kg
        self._ways: list[str] = []
        self._nodes: list[np.ndarray] = []

    def add_way(self, id_: int, nodes: np.ndarray, tags: Tags) -> None:
        references = "".join([f'<nd ref="{node}"/>' for node in nodes.tolist()])
        signs = _tag_elements(for_van(tags, self._van_kg))
        self._ways.append(f'<way id="{id_}">{references}{signs}</way>\n')
        self._nodes.append(nodes)

    def write(self, path: Path, cut: Cut, job: JobControl) -> None:
        with path.open("w", encoding="utf-8") as file:
            file.write('<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n')
            for part in (
                self._node_elements(cut, job),
                self._ways,
                _restrictions(cut, self._van_kg),
            ):
                for text in part:
                    job.check()
                    file.write(text)
            file.write("</osm>\n")

    def _node_elements(self, cut: Cut, job: JobControl) -> Iterator[str]:
        used = np.sort(np.concatenate(self._nodes))
        used = used[np.r_[True, used[1:] != used[:-1]]]
        tags: dict[int, str] = {}
        for batch in cut.tagged_nodes:
            job.check()
            rows = np.searchsorted(used, batch.ids).clip(max=len(used) - 1)
            on_road = batch.take(used[rows] == batch.ids)
            tags.update(
                zip(on_road.ids.tolist(), map(self._node_signs, on_road.tags()), strict=True)
            )
        for start in range(0, len(used), _NODES_AT_A_TIME):
            ids = used[start : start + _NODES_AT_A_TIME]
            degrees, found = cut.locate(ids)
            yield "".join(
                f'<node id="{id_}" lat="{lat:.7f}" lon="{lon:.7f}">{tags.get(id_, "")}</node>\n'
                for id_, (lat, lon) in zip(
                    ids[found].tolist(), degrees[found].tolist(), strict=True
                )
            )

    def _node_signs(self, tags: Tags) -> str:
        return _tag_elements(node_for_van(tags, self._van_kg))


def _restrictions(cut: Cut, van_kg: float) -> Iterator[str]:
    for batch in cut.relations:
        strings = batch.strings()
        columns = (rows.lists() for rows in (batch.members, *batch.details))
        for id_, tags, *parts in zip(batch.ids.tolist(), batch.tags(), *columns, strict=True):
            if meaning.is_restriction(tags) and (ban := turn_ban_for_van(tags, van_kg)):
                members = "".join(
                    f'<member type="{Kind(kind).name.lower()}" ref="{member}" '
                    f"role={_quoted(strings[role])}/>"
                    for member, kind, role in zip(*parts, strict=True)
                )
                signs = _tag_elements({"type": "restriction", "restriction": ban})
                yield f'<relation id="{id_}">{members}{signs}</relation>\n'


def _tag_elements(tags: Tags) -> str:
    return "".join([f"<tag k={_quoted(key)} v={_quoted(value)}/>" for key, value in tags.items()])


@lru_cache(maxsize=4096)
def _quoted(text: str) -> str:
    return quoteattr(_NOT_IN_XML.sub(" ", text[:_LONGEST_TEXT]))
