"""The recorded days: what was driven on each date, kept once and apart from History's trials."""

import datetime
import sqlite3
import warnings
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from solver.model import Day, InputError, Plan
from solver.model.base import Id, Value
from solver.model.goods import orders_of, served_and_missed
from solver.model.words import tr
from solver.model.working_day import working_day
from solver.storage.database import Database, Step
from solver.storage.folders import data_folder

FILE_NAME = "recorded.sqlite"
# JSON, since a year of day files takes minutes to parse. zlib's checksum tells of damage.
VERSIONS: list[list[Step]] = [["CREATE TABLE days (date TEXT PRIMARY KEY, content BLOB NOT NULL)"]]


class RecordedDay(Value):
    """What the drivers answered in the evening is on the firm's shelf `EVENINGS`, by date."""

    date: datetime.date
    day: Day  # as ordered, with its events
    plan: Plan
    undelivered: tuple[Id, ...] = ()  # planned orders that came back

    def served_and_missed(self) -> tuple[set[str], set[str]]:
        served, missed = served_and_missed(self.day, self.plan)
        return served.difference(self.undelivered), missed.union(self.undelivered)

    def drivers(self) -> dict[str, str]:
        """By van: who drove it, or its own id where the day names nobody."""
        return {van: vehicle.driver or van for van, vehicle in self.day.vans.items()}


class RecordedDays:
    """Safe to use from any thread. `warn` is told of a damaged day or file."""

    def __init__(self, folder: Path | None = None, warn: Callable[[str], None] | None = None):
        self.path = (folder or data_folder()) / FILE_NAME
        self._database = Database(self.path, tr("the file of recorded days"), VERSIONS)
        self._warn = warn or warnings.warn

    def keep(self, day: Day, plan: Plan, undelivered: Collection[str] | None = None) -> RecordedDay:
        """Replace the record of the day's date. What came back stays noted, unless it is given."""
        if day.date is None:
            raise InputError(tr("the day has no date, so it cannot be recorded; give it `date:`"))
        if day.benchmark:
            raise InputError(tr("a benchmark instance was never driven, so it cannot be recorded"))
        _check_belongs(day, plan)
        if undelivered is None:
            earlier = self.on(day.date)
            undelivered = earlier.undelivered if earlier else ()
        back = sorted({order.id for order in orders_of(day)}.intersection(undelivered))
        day = day.model_copy(update={"learned": None})  # the firm has the lessons
        record = RecordedDay(date=day.date, day=day, plan=plan, undelivered=tuple(back))
        self._put(record)
        return record

    def keep_promises(self, day: Day, plan: Plan) -> None:
        """Note what customers have been told, if these are the rounds that were recorded."""
        record = self.on(day.date) if day.date else None
        if record and _rounds(record.plan) == _rounds(plan):
            self._put(record.replace(day=record.day.replace(promises=day.promises)))

    def on(self, date: datetime.date) -> RecordedDay | None:
        return next(self.between(date, date), None)

    def between(self, first: datetime.date, last: datetime.date) -> Iterator[RecordedDay]:
        """By date, both ends included. Each day is parsed when its turn comes."""
        for date, text in self._texts(first, last):
            if text:
                yield self._parsed(date, text)
            else:
                self._warn(tr("The record of {date} is damaged, and is left out.", date=date))

    def dates(self) -> list[datetime.date]:
        rows = self._read("SELECT date FROM days ORDER BY date")
        return [datetime.date.fromisoformat(date) for (date,) in rows]

    def remove(self, date: datetime.date) -> None:
        self._run(lambda file: file.execute("DELETE FROM days WHERE date = ?", (str(date),)))

    def rewrite(
        self, may_change: Callable[[str], bool], change: Callable[[RecordedDay], RecordedDay]
    ) -> None:
        """Leave no trace of the old content. A damaged day goes, since it cannot be searched."""
        for date, text in self._texts(datetime.date.min, datetime.date.max):
            if not text:
                self.remove(datetime.date.fromisoformat(date))
            elif may_change(text) and (new := change(old := self._parsed(date, text))) != old:
                self._put(new)
        self._read("VACUUM")

    def snapshot(self) -> bytes:
        return self._run(lambda file: file.serialize())

    def take_in(self, content: bytes) -> None:
        """Add a snapshot's days, in place of those of the same dates."""
        with closing(sqlite3.connect(":memory:")) as other:
            other.deserialize(content)
            self._database.upgrade(other)
            rows = other.execute("SELECT date, content FROM days").fetchall()
        self._run(lambda file: file.executemany("REPLACE INTO days VALUES (?, ?)", rows))

    def _put(self, record: RecordedDay) -> None:
        text = record.model_dump_json(exclude_defaults=True)
        row = str(record.date), zlib.compress(text.encode())
        self._run(lambda file: file.execute("REPLACE INTO days VALUES (?, ?)", row))

    def _texts(self, first: datetime.date, last: datetime.date) -> Iterator[tuple[str, str]]:
        """The text of a damaged day is empty."""
        query = "SELECT date, content FROM days WHERE date BETWEEN ? AND ? ORDER BY date"
        for date, content in self._read(query, str(first), str(last)):
            try:
                text = zlib.decompress(content).decode()
            except (zlib.error, TypeError):
                text = ""
            yield date, text

    def _parsed(self, date: str, text: str) -> RecordedDay:
        try:
            return RecordedDay.model_validate_json(text)
        except ValidationError as error:
            cause = tr("the record of {date} is from a newer Voltplan", date=date)
            raise InputError(cause, file=self.path) from error

    def _read(self, statement: str, *values: str) -> list[Any]:
        """Reading leaves no file where there was none."""
        if not self.path.exists():
            return []
        return self._run(lambda file: file.execute(statement, values).fetchall())

    def _run[T](self, work: Callable[[sqlite3.Connection], T]) -> T:
        result = self._database.run(work)
        while self._database.notices:
            self._warn(self._database.notices.pop(0))
        return result


def _rounds(plan: Plan) -> dict[str, tuple[str, ...]]:
    return {route.vehicle: route.customers for route in plan.routes}


def _check_belongs(day: Day, plan: Plan) -> None:
    now = working_day(day)
    vans, orders = now.vans, {order.id for order in now.customers}
    for route in plan.routes:
        if route.vehicle not in vans:
            raise InputError(tr("the plan is for another day: there is no van {!r}", route.vehicle))
        for id_ in route.customers:
            if id_ not in orders:
                raise InputError(tr("the plan is for another day: there is no order {!r}", id_))
