"""The one SQLite file that keeps whatever a service has answered.

Arcs are kept by position, so they outlive the day that asked for them. A row holds a batch of
arcs from one place, which keeps a table of a million arcs quick to read. Later rows win.
"""

import sqlite3
import zlib
from collections.abc import Sequence
from enum import IntEnum
from operator import methodcaller
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from solver.arcs.source import Indices, Position
from solver.model.words import tr
from solver.storage.database import Damaged, Database
from solver.storage.folders import data_folder

Records = NDArray[np.void]
RECORD = np.dtype(
    [
        ("start", "<i8"),
        ("end", "<i8"),
        ("state", "u1"),
        ("km", "<f8"),
        ("seconds", "<f8"),
        ("kwh", "<f4"),
        ("temperature_c", "<f4"),
    ]
)
_VERSIONS = [
    [
        "CREATE TABLE arcs (id INTEGER PRIMARY KEY AUTOINCREMENT, scope TEXT NOT NULL,"
        " start INTEGER NOT NULL, records BLOB NOT NULL, checksum INTEGER NOT NULL)",
        "CREATE INDEX arcs_by_start ON arcs (scope, start)",
        "CREATE TABLE plans (day TEXT PRIMARY KEY, plan TEXT NOT NULL)",
    ]
]
_PLANS_KEPT = 200


class State(IntEnum):
    UNASKED = 0
    FOUND = 1
    NO_ROAD = 2
    ASK_ALONE = 3  # spoilt by a charging stop, which the rest of its chain may have caused
    UNUSABLE = 4  # spoilt even alone: it stays an estimate


class Places:
    """A day's points by position, to a tenth of a metre. Arcs join the first point at each."""

    def __init__(self, points: Sequence[Position]) -> None:
        self.points = points
        micro = np.rint(np.array(points, dtype=np.float64).reshape(-1, 2) * 1e6).astype(np.int64)
        self.keys: Indices = (micro[:, 0] + 90_000_000) << 29 | (micro[:, 1] + 180_000_000)
        self.distinct_keys, self.distinct, same = np.unique(
            self.keys, return_index=True, return_inverse=True
        )
        self.first: Indices = self.distinct[same]

    def records(self, starts: Indices, ends: Indices) -> Records:
        """Blank records for the arcs between these points."""
        records = np.zeros(len(starts), dtype=RECORD)
        records["start"], records["end"] = self.keys[starts], self.keys[ends]
        return records

    def nodes(self, records: Records) -> tuple[Indices, Indices]:
        return (
            self.distinct[np.searchsorted(self.distinct_keys, records["start"])],
            self.distinct[np.searchsorted(self.distinct_keys, records["end"])],
        )

    def spread(self, *matrices: NDArray[np.generic]) -> None:
        """Give each point the arcs of the first point at its position."""
        others = np.flatnonzero(self.first != np.arange(len(self.first)))
        for matrix in matrices:
            matrix[others] = matrix[self.first[others]]
            matrix[:, others] = matrix[:, self.first[others]]


class ArcCache:
    """A scope names who answered, and for which van."""

    def __init__(self, path: Path | None = None) -> None:
        self._database = Database(
            path or data_folder() / "arcs.sqlite", tr("the cache of roads"), _VERSIONS
        )
        self.notices = self._database.notices

    def read(self, scope: str, places: Places) -> Records:
        """What is known of each arc between these places."""

        def batches(connection: sqlite3.Connection) -> list[Records]:
            query = "SELECT records, checksum FROM arcs WHERE scope=? AND start=? ORDER BY id"
            return [
                _latest(connection.execute(query, (scope, start)).fetchall(), places)
                for start in places.distinct_keys.tolist()
            ]

        return np.concatenate([np.zeros(0, RECORD), *self._database.run(batches)])

    def write(self, scope: str, records: Records) -> None:
        starts = np.unique(records["start"]).tolist()
        blobs = [(start, records[records["start"] == start].tobytes()) for start in starts]
        rows = [(scope, start, blob, zlib.crc32(blob)) for start, blob in blobs]
        insert = "INSERT INTO arcs (scope, start, records, checksum) VALUES (?, ?, ?, ?)"
        self._database.run(lambda connection: connection.executemany(insert, rows))

    def plan_for(self, day_digest: str) -> str | None:
        query = "SELECT plan FROM plans WHERE day=?"
        row = self._database.run(lambda c: c.execute(query, (day_digest,)).fetchone())
        return str(row[0]) if row else None

    def keep_plan(self, day_digest: str, plan: str) -> None:
        def keep(connection: sqlite3.Connection) -> None:
            connection.execute("REPLACE INTO plans VALUES (?, ?)", (day_digest, plan))
            connection.execute(
                "DELETE FROM plans WHERE rowid <= (SELECT max(rowid) FROM plans) - ?",
                (_PLANS_KEPT,),
            )

        self._database.run(keep)

    def forget_plans(self) -> None:
        """They name customers. The arcs do not, and they are what was paid for."""
        for statement in ("DELETE FROM plans", "VACUUM"):
            self._database.run(methodcaller("execute", statement))

    def forget(self, scope_prefix: str) -> None:
        query = "DELETE FROM arcs WHERE instr(scope, ?) = 1"
        self._database.run(lambda connection: connection.execute(query, (scope_prefix,)))


def _latest(rows: list[tuple[object, int]], places: Places) -> Records:
    blobs = [blob for blob, checksum in rows if isinstance(blob, bytes)]
    if [zlib.crc32(blob) for blob in blobs] != [checksum for _, checksum in rows]:
        raise Damaged
    records = np.frombuffer(b"".join(blobs), dtype=RECORD)[::-1]
    # A spoilt answer must not hide a good one that an earlier call brought.
    records = records[np.argsort(records["state"] != State.FOUND, kind="stable")]
    ends, newest = np.unique(records["end"], return_index=True)
    return np.asarray(records[newest[np.isin(ends, places.distinct_keys, assume_unique=True)]])
