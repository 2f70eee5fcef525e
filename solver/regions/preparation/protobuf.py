"""Protocol buffers, read with NumPy: thousands of messages at a time, and none as an object."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from solver.model.words import tr

Numbers = NDArray[np.int64]
Mask = NDArray[np.bool_]

_NUMBER, _BYTES = 0, 2  # the only wire types that OpenStreetMap's messages use
_MORE = 0x80  # set in every byte of a number but its last
_LONGEST_NUMBER = 10


class Damage(ValueError):
    """A fault in a file, in words that a user may be shown."""


@dataclass(frozen=True)
class Rows:
    """Rows of numbers, of any lengths, laid end to end."""

    values: Numbers
    sizes: Numbers

    @classmethod
    def cut_from(cls, numbers: Numbers, starts: Numbers, sizes: Numbers) -> "Rows":
        shifts = np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
        return cls(numbers[np.arange(len(shifts)) + shifts], sizes)

    @cached_property
    def edges(self) -> Numbers:
        """Row n is `values[edges[n] : edges[n + 1]]`."""
        return np.concatenate([[0], np.cumsum(self.sizes)])

    def take(self, rows: Mask) -> "Rows":
        return Rows(self.values[np.repeat(rows, self.sizes)], self.sizes[rows])

    def any(self, flags: Mask) -> Mask:
        """For each row, whether any of its values is flagged."""
        return np.diff(np.searchsorted(np.flatnonzero(flags), self.edges)) > 0

    def summed(self) -> "Rows":
        """Rows of signed steps as the numbers that they lead to."""
        totals = np.concatenate([[0], np.cumsum(signed(self.values))])
        return Rows(totals[1:] - np.repeat(totals[self.edges[:-1]], self.sizes), self.sizes)

    def lists(self) -> Iterator[list[int]]:
        values, edges = self.values.tolist(), self.edges.tolist()
        return (values[edges[row] : edges[row + 1]] for row in range(len(self.sizes)))


def fields(data: memoryview) -> Iterator[tuple[int, int, memoryview]]:
    """One message's fields: the key, the number or length, and any bytes."""
    at = 0
    while at < len(data):
        key, at = _number(data, at)
        value, at = _number(data, at)
        size = value if key & 7 == _BYTES else 0
        if key & 7 not in (_NUMBER, _BYTES) or at + size > len(data):
            raise Damage(tr("a block cannot be read"))
        yield key >> 3, value, data[at : at + size]
        at += size


def numbers(data: memoryview) -> Numbers:
    return _numbers_and_ends(data)[0]


def signed(values: Numbers) -> Numbers:
    return (values >> 1) ^ -(values & 1)


class Messages:
    """A run of like messages that hold numbers only, and so are one long list of numbers."""

    def __init__(self, data: memoryview) -> None:
        self._numbers, ends = _numbers_and_ends(data)
        starts = np.searchsorted(ends, _starts(data))
        self._count = len(starts)
        self._spans: dict[int, Numbers] = {}  # by field: where it starts and its size, in each
        # Each round reads the next field of all messages that have one.
        rows, at, stops = np.arange(self._count), starts + 2, np.r_[starts[1:], len(ends)]
        while len(rows := rows[at[rows] < stops[rows]]):
            keys, first = self._numbers[at[rows]], at[rows] + 1
            packed = keys & 7 == _BYTES
            last = np.searchsorted(ends, ends[first] + np.where(packed, self._numbers[first], 0))
            first += packed
            at[rows] = np.maximum(last + 1, first)
            for field in np.unique(keys >> 3).tolist():
                span = self._spans.setdefault(field, np.zeros((2, self._count), np.int64))
                has = keys >> 3 == field
                span[:, rows[has]] = first[has], at[rows[has]] - first[has]

    def column(self, field: int) -> Numbers:
        """A field that every message has once."""
        rows = self.rows(field)
        if (rows.sizes != 1).any():
            raise Damage(tr("an object lacks its id or position"))
        return rows.values

    def rows(self, field: int) -> Rows:
        starts, sizes = self._spans.get(field, np.zeros((2, self._count), np.int64))
        return Rows.cut_from(self._numbers, starts, sizes)


def _starts(data: memoryview) -> list[int]:
    """Each message begins with a key of one byte, and its length."""
    starts, at, end = [], 0, len(data)
    while at < end:
        starts.append(at)
        size = data[at + 1]
        if size < _MORE:
            at += size + 2
        else:
            at = sum(_number(data, at + 1))
    return starts


def _number(data: memoryview, at: int) -> tuple[int, int]:
    if data[at] < _MORE:
        return data[at], at + 1
    value = 0
    for place, byte in enumerate(data[at : at + _LONGEST_NUMBER]):
        value |= (byte - _MORE if byte >= _MORE else byte) << 7 * place
        if byte < _MORE:
            return value - (1 << 64) * (value >> 63 == 1), at + place + 1
    raise Damage(tr("a number has no end"))


def _numbers_and_ends(data: memoryview) -> tuple[Numbers, Numbers]:
    """A number's last byte is its highest, so each is built from there backwards."""
    octets = np.frombuffer(data, np.uint8)
    if len(octets) and octets[-1] >= _MORE:
        raise Damage(tr("a number has no end"))
    ends = np.flatnonzero(octets < _MORE)
    values = octets[ends].astype(np.int64)
    # Before the first byte comes, for NumPy, the last, which ends a number as it should.
    longer = np.flatnonzero(octets[ends - 1] >= _MORE)
    at = ends[longer] - 1
    for _ in range(_LONGEST_NUMBER):
        if not len(longer):
            return values, ends
        values[longer] = values[longer] << 7 | octets[at] & ~np.uint8(_MORE)
        going_on = np.flatnonzero(octets[at - 1] >= _MORE)
        longer, at = longer[going_on], at[going_on] - 1
    raise Damage(tr("a number is too long"))
