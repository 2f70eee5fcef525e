"""Cut an area out of one or more extracts, so that all later work follows the area kept.

Kept are the nodes in the area, the ways that touch it, and the turn restrictions and outlines that
such a way belongs to. Two more passes then fetch what these lack, so that a ferry reaches the other
shore and a lake is whole. What several extracts hold is kept once, from the first of them.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from solver.model import InputError
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.regions import tags as meaning
from solver.regions.preparation.pbf import (
    UNITS_PER_DEGREE,
    Batch,
    Block,
    Kind,
    Nodes,
    Span,
    Unsupported,
    spans,
)
from solver.regions.preparation.protobuf import Damage, Mask, Numbers
from solver.regions.results import Box

_EARTH = Box(-90, -180, 90, 180)
_FIRST_PASS_SHARE, _SECOND_PASS_SHARE = 0.7, 0.05


@dataclass(frozen=True)
class Cut:
    node_ids: Numbers  # in order
    positions: NDArray[np.int32]  # of those nodes: latitude and longitude, in the format's units
    tagged_nodes: list[Batch]
    ways: list[Batch]
    relations: list[Batch]

    def locate(self, ids: Numbers) -> tuple[NDArray[np.float64], Mask]:
        """The nodes' degrees, and whether the extracts have them at all."""
        rows, found = _look_up(ids, self.node_ids)
        positions = self.positions[rows] if found.any() else np.zeros((len(ids), 2))
        return positions / UNITS_PER_DEGREE, found


def cut_out(extracts: Sequence[Path], box: Box | None, job: JobControl) -> Cut:
    blocks: list[Span] = []
    for extract in extracts:
        with blaming(extract):
            for span in spans(extract):
                job.check()
                blocks.append(span)
    cutter = _Cutter(box or _EARTH)
    for span, block in _read(blocks, job, 0.0, _FIRST_PASS_SHARE):
        with blaming(span.path):
            cutter.sift(span, block)
    cutter.complete_outlines(job, _FIRST_PASS_SHARE, _FIRST_PASS_SHARE + _SECOND_PASS_SHARE)
    cutter.complete_ways(job, _FIRST_PASS_SHARE + _SECOND_PASS_SHARE, 1.0)
    return cutter.result(job)


@contextmanager
def blaming(extract: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            tr("cannot be read: {cause}", cause=error.strerror), file=extract
        ) from error
    except (ValueError, LookupError, OverflowError) as error:
        raise damaged(extract, error) from error


def damaged(extract: str | Path, error: Exception) -> InputError:
    if isinstance(error, Unsupported):
        return InputError(str(error), file=extract)
    cause = str(error) if isinstance(error, Damage) else tr("a block cannot be read")
    advice = tr("the extract is damaged: {cause}; download or copy it again", cause=cause)
    return InputError(advice, file=extract)


class _IdSet:
    """Ids as one sorted array. A bit for every possible id would take gigabytes."""

    def __init__(self) -> None:
        self._sorted: Numbers = np.zeros(0, np.int64)
        self._added: list[Numbers] = []

    def add(self, ids: Numbers) -> None:
        self._added.append(ids)

    @property
    def ids(self) -> Numbers:
        if self._added:
            self._sorted, self._added = np.concatenate([self._sorted, *self._added]), []
            self._sorted.sort(kind="stable")  # which is quick on runs that are in order already
        return self._sorted

    def has(self, ids: Numbers) -> Mask:
        return _look_up(ids, self.ids)[1]

    def has_any_between(self, low: int, high: int) -> bool:
        return bool(np.searchsorted(self.ids, low) < np.searchsorted(self.ids, high, "right"))


class _Cutter:
    def __init__(self, box: Box) -> None:
        self._box = [round(degrees * UNITS_PER_DEGREE) for degrees in box]
        self._node_ids, self._way_ids = _IdSet(), _IdSet()
        self._positions: list[tuple[Numbers, NDArray[np.int32]]] = []
        self._batches: dict[Kind, list[Batch]] = {kind: [] for kind in Kind}
        # The lowest and highest id in each block of which something was left out.
        self._left_out: dict[Kind, list[tuple[Span, int, int]]] = {kind: [] for kind in Kind}

    def sift(self, span: Span, block: Block) -> None:
        south, west, north, east = self._box
        for nodes in block.nodes():
            lats, lons = nodes.lats, nodes.lons
            inside = (lats >= south) & (lats <= north) & (lons >= west) & (lons <= east)
            self._keep_nodes(nodes, inside)
            self._note_rest(Kind.NODE, span, nodes.ids[~inside])
        for ways in block.ways():
            touching = ways.members.any(self._node_ids.has(ways.members.values))
            self._keep_ways(ways, touching)
            self._note_rest(Kind.WAY, span, ways.ids[~touching])
        for relations in block.relations():
            members, is_way = relations.members, relations.details[0].values == Kind.WAY
            if (touching := members.any(is_way & self._way_ids.has(members.values))).any():
                near = relations.take(touching)
                wanted = [_is_wanted(tags) for tags in near.tags()]
                self._batches[Kind.RELATION].append(near.take(np.array(wanted)))

    def complete_outlines(self, job: JobControl, start: float, end: float) -> None:
        lacking = _IdSet()
        for relations in self._batches[Kind.RELATION]:
            job.check()
            outlines = relations.take(np.array([*map(meaning.is_outline, relations.tags())], bool))
            ways = outlines.members.values[outlines.details[0].values == Kind.WAY]
            lacking.add(ways[~self._way_ids.has(ways)])
        for _, block in _read(self._holding(Kind.WAY, lacking), job, start, end):
            for batch in block.ways():
                self._keep_ways(batch, lacking.has(batch.ids))

    def complete_ways(self, job: JobControl, start: float, end: float) -> None:
        lacking = _IdSet()
        for ways in self._batches[Kind.WAY]:
            job.check()
            lacking.add(ways.members.values[~self._node_ids.has(ways.members.values)])
        for span, block in _read(self._holding(Kind.NODE, lacking), job, start, end):
            with blaming(span.path):
                for nodes in block.nodes():
                    self._keep_nodes(nodes, lacking.has(nodes.ids) & _on_earth(nodes))

    def result(self, job: JobControl) -> Cut:
        self._node_ids = _IdSet()  # to make room
        ids = np.concatenate([np.zeros(0, np.int64), *(ids for ids, _ in self._positions)])
        positions = np.concatenate([np.zeros((0, 2), np.int32), *(p for _, p in self._positions)])
        self._positions.clear()
        firsts = _firsts(ids, job)
        job.check()
        batches = (_distinct(self._batches.pop(kind), job) for kind in Kind)
        return Cut(ids[firsts], positions[firsts], *batches)

    def _keep_nodes(self, nodes: Nodes, kept: Mask) -> None:
        if kept.any():
            ids = nodes.ids[kept]
            positions = np.column_stack([nodes.lats[kept], nodes.lons[kept]]).astype(np.int32)
            self._node_ids.add(ids)
            self._positions.append((ids, positions))
            batch = nodes.with_tags()
            if (tagged := kept & (batch.keys.sizes > 0)).any():
                self._batches[Kind.NODE].append(batch.take(tagged))

    def _keep_ways(self, ways: Batch, kept: Mask) -> None:
        if kept.any():
            self._batches[Kind.WAY].append(ways.take(kept))
            self._way_ids.add(ways.ids[kept])

    def _note_rest(self, kind: Kind, span: Span, ids: Numbers) -> None:
        if len(ids):
            self._left_out[kind].append((span, int(ids.min()), int(ids.max())))

    def _holding(self, kind: Kind, wanted: _IdSet) -> list[Span]:
        return [span for span, *ids in self._left_out[kind] if wanted.has_any_between(*ids)]


def _read(
    blocks: Sequence[Span], job: JobControl, start: float, end: float
) -> Iterator[tuple[Span, Block]]:
    total, done = sum(span.size for span in blocks), 0
    for span in blocks:
        job.step(start + (end - start) * done / total, tr("Cutting your area out of the map"))
        with blaming(span.path):
            block = Block(span)
        yield span, block
        done += span.size


def _is_wanted(relation: meaning.Tags) -> bool:
    names_houses = relation.get("type") in ("associatedStreet", "street")
    return names_houses or meaning.is_restriction(relation) or meaning.is_outline(relation)


def _on_earth(nodes: Nodes) -> Mask:
    lats, lons = abs(nodes.lats) / UNITS_PER_DEGREE, abs(nodes.lons) / UNITS_PER_DEGREE
    return (lats <= _EARTH.north) & (lons <= _EARTH.east)


def _look_up(ids: Numbers, among: Numbers) -> tuple[Numbers, Mask]:
    """Where ids lie in a sorted array, and whether they are in it."""
    if not len(among):
        return np.zeros_like(ids), np.zeros(len(ids), bool)
    rows = np.minimum(np.searchsorted(among, ids), len(among) - 1)
    return rows, among[rows] == ids


def _firsts(ids: Numbers, job: JobControl) -> Numbers:
    """Where each id comes first, in the order of the ids. Each step is slow on millions."""
    job.check()
    order = np.argsort(ids, kind="stable")
    job.check()
    in_order = ids[order]
    job.check()
    is_first = np.ones(len(ids), bool)
    is_first[1:] = in_order[1:] != in_order[:-1]
    return order[is_first]


def _distinct(batches: list[Batch], job: JobControl) -> list[Batch]:
    ids = np.concatenate([np.zeros(0, np.int64), *(batch.ids for batch in batches)])
    is_first = np.zeros(len(ids), bool)
    is_first[_firsts(ids, job)] = True
    start = 0
    for index, batch in enumerate(batches):
        job.check()
        kept, start = is_first[start : start + len(batch.ids)], start + len(batch.ids)
        if not kept.all():
            batches[index] = batch.take(kept)
    return [batch for batch in batches if len(batch.ids)]
