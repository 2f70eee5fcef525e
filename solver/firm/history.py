"""Every run with its day, costs, seed and plan, in SQLite."""

import datetime
import json
import re
import sqlite3
import time
import warnings
import zlib
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from solver.model import Day, Depot, InputError, Plan, Report, VoltplanError
from solver.model.goods import served_and_missed
from solver.model.words import tr
from solver.storage.database import Database, Step
from solver.storage.day_file import day_from_text, day_to_text
from solver.storage.folders import data_folder
from solver.storage.plan_file import plan_from_text, plan_to_text

FILE_NAME = "history.sqlite"
_HEAD = re.compile(r"^(?:date|depots):.*(?:\n[ -].*)*", re.MULTILINE)  # as `day_to_text` writes it
_LARGEST_ID = 2**63 - 1


@dataclass(frozen=True)
class Run:
    id: int
    created: datetime.datetime  # in local time
    name: str  # of the day
    label: str  # how the plan came about, such as "Re-planned at 11:00"
    cost: float  # what is paid
    currency: str
    vans: int
    km: float
    served: int
    unserved: int
    feasible: bool
    seed: int
    algorithm: str
    date: datetime.date | None  # of the day
    depots: tuple[Depot, ...]  # which tell the firm's days from others


class _DamagedRun(VoltplanError):
    pass


class History:
    """Safe to use from any thread. `warn` is told when a damaged file has been set aside."""

    def __init__(self, path: Path | None = None, warn: Callable[[str], None] | None = None) -> None:
        self._database = Database(path or data_folder() / FILE_NAME, tr("the history"), VERSIONS)
        self._warn = warn or warnings.warn

    def record(self, day: Day, plan: Plan, label: str = "") -> int:
        """Keep a run, and return its id."""
        served, missed = served_and_missed(day, plan)
        row = {
            "created": time.time(),
            "name": day.name,
            "label": label,
            "cost": plan.money,
            "currency": day.costs.currency,
            "vans": len(plan.routes),
            "km": plan.km,
            "served": len(served),
            "unserved": len(missed),
            "feasible": plan.feasible,
            "seed": day.search.seed,
            "algorithm": day.search.algorithm,
            **_where_and_when(day),
            **_packed(day, plan),
        }
        marks = ", ".join("?" * len(row))
        insert = f"INSERT INTO runs ({', '.join(row)}) VALUES ({marks}) RETURNING id"
        return int(self._execute(insert, *row.values())[0]["id"])

    def runs(self) -> list[Run]:
        """All runs, newest first."""
        return self._runs("ORDER BY id DESC")

    def between(self, first: datetime.date, last: datetime.date) -> list[Run]:
        """The runs of the days from one date to another, by date and then newest first."""
        dates = first.isoformat(), last.isoformat()
        return self._runs("WHERE date BETWEEN ? AND ? ORDER BY date, id DESC", *dates)

    def snapshot(self) -> bytes:
        return self._database.run(lambda connection: connection.serialize())

    def take_in(self, content: bytes) -> None:
        """Add the runs of a snapshot that are not here yet."""

        def add(connection: sqlite3.Connection) -> None:
            known = set(connection.execute("SELECT created, name FROM runs"))
            insert = (
                f"INSERT INTO runs ({', '.join(columns)}) VALUES ({', '.join('?' * len(columns))})"
            )
            connection.executemany(insert, (row for row in rows if row[:2] not in known))

        columns = [*(field.name for field in fields(Run)), "day", "plan"][1:]
        with closing(sqlite3.connect(":memory:")) as other:
            other.deserialize(content)
            self._database.upgrade(other)
            rows = other.execute(f"SELECT {', '.join(columns)} FROM runs ORDER BY id").fetchall()
        self._database.run(add)

    def load(self, run_id: int) -> tuple[Day, Plan]:
        day_text, plan_text = self._texts(run_id)
        day = day_from_text(day_text)
        return day, plan_from_text(plan_text, day)

    def delete(self, run_id: int) -> None:
        self._only_row("DELETE FROM runs WHERE id = ? RETURNING id", run_id)

    def rewrite(
        self,
        may_change: Callable[[str], bool],
        change: Callable[[Day, Plan], tuple[Day, Plan | None]],
        report: Report | None = None,
    ) -> int:
        """Change runs so that no trace of their old content stays, and return how many.

        `may_change` gets a day's text, and spares the slow reading of most. A damaged run is
        deleted, since it may hold what has to go. Any other fault in reading stops the work.
        """
        runs, changed = self.runs(), 0
        for number, run in enumerate(runs):
            if report:
                report(number / len(runs), tr("Going through History"))
            try:
                if not may_change(self._texts(run.id)[0]):
                    continue
                old = self.load(run.id)
            except _DamagedRun:
                self._execute("DELETE FROM runs WHERE id = ?", run.id)
                changed += 1
                continue
            day, plan = change(*old)
            if plan and (day, plan) != old:
                update = "UPDATE runs SET day = ?, plan = ? WHERE id = ?"
                self._execute(update, *_packed(day, plan).values(), run.id)
                changed += 1
        self._execute("VACUUM")  # the free pages hold the runs that were ever deleted
        return changed

    def _runs(self, clause: str, *values: str) -> list[Run]:
        columns = ", ".join(field.name for field in fields(Run))
        return list(map(_run_of, self._execute(f"SELECT {columns} FROM runs {clause}", *values)))

    def _texts(self, run_id: int) -> list[str]:
        row = self._only_row("SELECT day, plan FROM runs WHERE id = ?", run_id)
        try:
            return [zlib.decompress(row[key]).decode() for key in ("day", "plan")]
        except (zlib.error, TypeError) as error:
            raise _DamagedRun(tr("{}: run {} is damaged", self._database.path, run_id)) from error

    def _only_row(self, statement: str, run_id: int) -> dict[str, Any]:
        rows = self._execute(statement, run_id) if 0 < run_id <= _LARGEST_ID else []
        if not rows:
            raise InputError(tr("there is no run {}", run_id), file=self._database.path)
        return rows[0]

    def _execute(self, statement: str, *values: object) -> list[dict[str, Any]]:
        def work(connection: sqlite3.Connection) -> list[dict[str, Any]]:
            connection.row_factory = sqlite3.Row
            return [dict(row) for row in connection.execute(statement, values)]

        rows = self._database.run(work)
        while self._database.notices:
            self._warn(self._database.notices.pop(0))
        return rows


def _packed(day: Day, plan: Plan) -> dict[str, bytes]:
    texts = {"day": day_to_text(day), "plan": plan_to_text(plan, day)}
    return {key: zlib.compress(text.encode()) for key, text in texts.items()}


def _run_of(row: dict[str, Any]) -> Run:
    created = datetime.datetime.fromtimestamp(row.pop("created"))
    row["date"] = row["date"] and datetime.date.fromisoformat(row["date"])
    row["depots"] = tuple(Depot(**depot) for depot in json.loads(row["depots"]))
    return Run(created=created, feasible=bool(row.pop("feasible")), **row)


def _date_old_runs(connection: sqlite3.Connection) -> None:
    """Only the head of each day is parsed, so that years of runs take a moment."""
    for (id_,) in connection.execute("SELECT id FROM runs").fetchall():
        (packed,) = connection.execute("SELECT day FROM runs WHERE id = ?", (id_,)).fetchone()
        with suppress(zlib.error, TypeError, UnicodeError, VoltplanError):  # a damaged run stays
            head = day_from_text("\n".join(_HEAD.findall(zlib.decompress(packed).decode())))
            update = "UPDATE runs SET date = ?, depots = ? WHERE id = ?"
            connection.execute(update, (*_where_and_when(head).values(), id_))


def _where_and_when(day: Day) -> dict[str, str | None]:
    depots = [depot.model_dump(include={"id", "lat", "lon"}) for depot in day.depots]
    return {"date": day.date.isoformat() if day.date else None, "depots": json.dumps(depots)}


# The day and the plan are kept in their file formats, which carry versions of their own.
VERSIONS: list[list[Step]] = [
    [
        """CREATE TABLE runs (
            id INTEGER PRIMARY KEY AUTOINCREMENT, created REAL NOT NULL, name TEXT NOT NULL,
            label TEXT NOT NULL, cost REAL NOT NULL, currency TEXT NOT NULL, vans INTEGER NOT NULL,
            km REAL NOT NULL, served INTEGER NOT NULL, unserved INTEGER NOT NULL,
            feasible INTEGER NOT NULL, seed INTEGER NOT NULL, algorithm TEXT NOT NULL,
            day BLOB NOT NULL, plan BLOB NOT NULL)"""
    ],
    [
        "ALTER TABLE runs ADD date TEXT",
        "ALTER TABLE runs ADD depots TEXT NOT NULL DEFAULT '[]'",
        _date_old_runs,
        "CREATE INDEX runs_by_date ON runs (date)",
    ],
]
