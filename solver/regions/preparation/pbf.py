"""An .osm.pbf file as blocks of arrays.

The format is described at https://wiki.openstreetmap.org/wiki/PBF_Format. The osmium library hands
Python one object at a time and holds the interpreter's lock while it reads. Arrays let a whole
country be sifted in well under a minute, with a chance to stop after every block.
"""

import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

import numpy as np

from solver.model import InputError
from solver.model.words import printable, tr
from solver.regions.preparation import protobuf
from solver.regions.preparation.protobuf import (
    Damage,
    Mask,
    Messages,
    Numbers,
    Rows,
    fields,
    signed,
)

UNITS_PER_DEGREE = 10_000_000
_NANODEGREES_PER_UNIT = 100
# The format's own limits.
_MAX_HEADER_BYTES = 64 * 1024
_MAX_BLOB_BYTES = 32 * 1024 * 1024
_FIRST_BLOB = b"\x0a\x09OSMHeader"
_FEATURES = {"OsmSchema-V0.6", "DenseNodes", "LocationsOnWays"}

# The fields of the format's messages.
_BLOB_TYPE, _BLOB_SIZE = 1, 3
_RAW, _ZLIB = 1, 3
_OTHER_PACKINGS = {4: "lzma", 5: "bzip2", 6: "lz4", 7: "zstd"}
_REQUIRED_FEATURE = 4
_STRINGS, _GROUP, _GRANULARITY, _LAT_OFFSET, _LON_OFFSET = 1, 2, 17, 19, 20
_PLAIN_NODES, _DENSE_NODES, _WAYS, _RELATIONS = 1, 2, 3, 4
_ID, _KEYS, _VALUES = 1, 2, 3
_LAT, _LON, _DENSE_TAGS = 8, 9, 10
_WAY_NODES, _WAY_LATS, _WAY_LONS = 8, 9, 10
_ROLES, _MEMBERS, _MEMBER_KINDS = 8, 9, 10


class Unsupported(ValueError):
    """A sound file of a kind that is not read. The text says what to do."""


class Kind(IntEnum):
    """Numbered as the format numbers a relation's members."""

    NODE = 0
    WAY = 1
    RELATION = 2


_NO_NUMBERS = np.zeros(0, np.int64)


@dataclass(frozen=True)
class Batch:
    """Objects of one kind, from one block."""

    ids: Numbers
    keys: Rows  # these and `values` point into the strings
    values: Rows
    string_table: bytes
    members: Rows  # a way's nodes, or a relation's members
    details: tuple[Rows, ...] = ()  # those members' kinds and roles

    def take(self, rows: Mask) -> "Batch":
        return Batch(
            self.ids[rows],
            self.keys.take(rows),
            self.values.take(rows),
            self.string_table,
            self.members.take(rows),
            tuple(detail.take(rows) for detail in self.details),
        )

    def strings(self) -> list[str]:
        table = memoryview(self.string_table)
        return [str(text, "utf-8", "replace") for _, _, text in fields(table)]

    def tags(self) -> Iterator[dict[str, str]]:
        text = self.strings().__getitem__
        for keys, values in zip(self.keys.lists(), self.values.lists(), strict=True):
            yield dict(zip(map(text, keys), map(text, values), strict=True))


@dataclass(frozen=True)
class Nodes:
    ids: Numbers
    lats: Numbers  # in units
    lons: Numbers
    with_tags: Callable[[], Batch]  # most blocks are passed over before their tags are read


@dataclass(frozen=True)
class Span:
    """Where a block lies."""

    path: Path
    start: int
    size: int


def check_start(start: bytes, source: str | Path) -> None:
    """Refuse anything whose first bytes are not those of an extract."""
    if _FIRST_BLOB not in start[:64]:
        raise InputError(
            tr("this is not an OpenStreetMap extract; take a file whose name ends in .osm.pbf"),
            file=source,
        )


def spans(path: Path) -> Iterator[Span]:
    """The blocks of data. Only their headers are read, so a cut-off file is soon found out."""
    end = path.stat().st_size
    with path.open("rb") as file:
        check_start(file.read(64), path)
        at = 0
        while at < end:
            file.seek(at)
            header = _read(file, int.from_bytes(_read(file, 4, 4)), _MAX_HEADER_BYTES)
            parts = {key: (value, data) for key, value, data in fields(header)}
            size = parts[_BLOB_SIZE][0]
            at = file.tell() + size
            if size <= 0 or at > end:
                raise Damage(tr("it ends too early, as after a broken download"))
            if bytes(parts[_BLOB_TYPE][1]) == b"OSMData":
                yield Span(path, at - size, size)
            elif bytes(parts[_BLOB_TYPE][1]) == b"OSMHeader":
                _check_features(_unpacked(_read(file, size, _MAX_BLOB_BYTES)))


def _check_features(header: memoryview) -> None:
    """A file names what a reader must understand, lest it be misread."""
    needed = {
        str(data, "utf-8", "replace") for key, _, data in fields(header) if key == _REQUIRED_FEATURE
    }
    if "HistoricalInformation" in needed:
        raise Unsupported(
            tr(
                "this is a history file, which also holds roads that have been changed or deleted; "
                "take an ordinary extract, or make one with `osmium time-filter`"
            )
        )
    if unknown := sorted(map(printable, needed - _FEATURES)):
        raise Unsupported(
            tr(
                "the extract needs a feature that Voltplan does not read ({features:list}); "
                "take an ordinary extract",
                features=unknown,
            )
        )


class Block:
    def __init__(self, span: Span) -> None:
        with span.path.open("rb") as file:
            file.seek(span.start)
            content = _unpacked(_read(file, span.size, _MAX_BLOB_BYTES))
        self._groups: list[tuple[int, memoryview]] = []
        self._scale = {_GRANULARITY: _NANODEGREES_PER_UNIT, _LAT_OFFSET: 0, _LON_OFFSET: 0}
        self._strings = b""
        for key, value, data in fields(content):
            if key == _STRINGS:
                self._strings = bytes(data)
            elif key == _GROUP and data:
                self._groups.append((data[0] >> 3, data))
            elif key in self._scale:
                self._scale[key] = value

    def nodes(self) -> Iterator[Nodes]:
        for group, data in self._groups:
            if group == _DENSE_NODES:
                yield from (self._dense_nodes(dense) for _, _, dense in fields(data))
            elif group == _PLAIN_NODES:
                yield self._plain_nodes(Messages(data))
        for ways in self._ways:
            if len(ways.rows(_WAY_LATS).values):
                yield self._nodes_on(ways)

    def ways(self) -> Iterator[Batch]:
        for ways in self._ways:
            yield self._batch(ways, ways.column(_ID), ways.rows(_WAY_NODES).summed())

    def relations(self) -> Iterator[Batch]:
        for found in self._messages(_RELATIONS):
            details = found.rows(_MEMBER_KINDS), found.rows(_ROLES)
            yield self._batch(found, found.column(_ID), found.rows(_MEMBERS).summed(), *details)

    @cached_property
    def _ways(self) -> list[Messages]:
        return list(self._messages(_WAYS))

    def _nodes_on(self, ways: Messages) -> Nodes:
        """Ways may carry their own positions, and the nodes without tags are then left out."""
        ids, lats, lons = (ways.rows(key).summed() for key in (_WAY_NODES, _WAY_LATS, _WAY_LONS))
        located = ids.take(lats.sizes > 0).values
        if not len(located) == len(lats.values) == len(lons.values):
            raise Damage(tr("a block cannot be read"))
        bare = _no_rows(located)
        return self._nodes(
            located, lats.values, lons.values, lambda: Batch(located, bare, bare, b"", bare)
        )

    def _messages(self, wanted: int) -> Iterator[Messages]:
        return (Messages(data) for group, data in self._groups if group == wanted)

    def _batch(self, found: Messages, ids: Numbers, members: Rows, *details: Rows) -> Batch:
        return Batch(ids, found.rows(_KEYS), found.rows(_VALUES), self._strings, members, details)

    def _plain_nodes(self, found: Messages) -> Nodes:
        ids, lats, lons = (signed(found.column(key)) for key in (_ID, _LAT, _LON))
        return self._nodes(ids, lats, lons, lambda: self._batch(found, ids, _no_rows(ids)))

    def _dense_nodes(self, data: memoryview) -> Nodes:
        parts = {key: content for key, _, content in fields(data)}

        def column(key: int) -> Numbers:
            return protobuf.numbers(parts[key]) if key in parts else _NO_NUMBERS

        def with_tags() -> Batch:
            """Each node's keys and values alternate, and end with a zero."""
            tags = column(_DENSE_TAGS)
            ends = _ends_of_tags(tags) if len(tags) else np.arange(len(ids))
            sizes = (np.diff(ends, prepend=-1) - 1) // 2
            pairs = np.delete(tags, ends) if len(tags) else tags
            if len(sizes) != len(ids):
                raise Damage(tr("the tags do not fit their nodes"))
            keys, values = Rows(pairs[::2], sizes), Rows(pairs[1::2], sizes)
            return Batch(ids, keys, values, self._strings, _no_rows(ids))

        ids, lats, lons = (np.cumsum(signed(column(key))) for key in (_ID, _LAT, _LON))
        return self._nodes(ids, lats, lons, with_tags)

    def _nodes(
        self, ids: Numbers, lats: Numbers, lons: Numbers, tags: Callable[[], Batch]
    ) -> Nodes:
        step, north, east = self._scale.values()
        if (step, north, east) != (_NANODEGREES_PER_UNIT, 0, 0):
            lats = (lats * step + north) // _NANODEGREES_PER_UNIT
            lons = (lons * step + east) // _NANODEGREES_PER_UNIT
        return Nodes(ids, lats, lons, tags)


def _no_rows(ids: Numbers) -> Rows:
    return Rows(_NO_NUMBERS, np.zeros_like(ids))


def _ends_of_tags(tags: Numbers) -> Numbers:
    """The zeros in a key's place. One in a value's place is an empty text."""
    zeros = np.flatnonzero(tags == 0)
    if (np.diff(zeros, prepend=-1) % 2).all():
        return zeros
    ends, start = [], 0
    for zero in zeros.tolist():
        if (zero - start) % 2 == 0:
            ends.append(zero)
            start = zero + 1
    return np.array(ends, np.int64)


def _unpacked(blob: memoryview) -> memoryview:
    parts = {key: data for key, _, data in fields(blob)}
    if _RAW in parts:
        return parts[_RAW]
    if _ZLIB not in parts:
        if packing := next((name for key, name in _OTHER_PACKINGS.items() if key in parts), None):
            raise Unsupported(
                tr(
                    "the extract is packed with {packing}, and Voltplan reads only zlib; take an "
                    "ordinary extract, or pack it anew with `osmium cat`",
                    packing=packing,
                )
            )
        raise Damage(tr("a block cannot be unpacked"))
    unpacker = zlib.decompressobj()
    try:
        content = unpacker.decompress(parts[_ZLIB], _MAX_BLOB_BYTES)
    except zlib.error as error:
        raise Damage(tr("a block cannot be unpacked")) from error
    if not unpacker.eof:
        raise Damage(tr("a block cannot be unpacked"))
    return memoryview(content)


def _read(file: BinaryIO, count: int, limit: int) -> memoryview:
    if not 0 < count <= limit:
        raise Damage(tr("a block has an impossible size"))
    data = file.read(count)
    if len(data) < count:
        raise Damage(tr("it ends too early, as after a broken download"))
    return memoryview(data)
