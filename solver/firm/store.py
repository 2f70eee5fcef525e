"""The firm's file: values by shelf and key, in SQLite, with its last good copy beside it."""

import json
import sqlite3
import zlib
from collections.abc import Collection, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from solver.file_system import remove_file, replace_file
from solver.model import Customer, InputError, VoltplanError
from solver.model.base import Value
from solver.model.words import tr
from solver.storage.atomic import write_atomically
from solver.storage.database import Damaged, Database, Step, is_damage
from solver.storage.folders import data_folder
from solver.storage.migrations import order_from_format_1

FILE_NAME = "firm.sqlite"
_SMALLEST_PAGE = 512
_LAST_CHARACTER = "\U0010ffff"


@dataclass(frozen=True)
class Shelf[T: Value]:
    """One kind of record."""

    name: str
    kind: type[T]


class FirmDamaged(VoltplanError):
    """The firm's file has just been set aside."""


class Records:
    """The firm within one transaction."""

    def __init__(self, connection: sqlite3.Connection, file: Path) -> None:
        self._connection, self._file = connection, file

    def get[T: Value](self, shelf: Shelf[T], key: str) -> T | None:
        return self._select(shelf, "key = ?", key).get(key)

    def all[T: Value](self, shelf: Shelf[T], prefix: str = "") -> dict[str, T]:
        """By key, in the order of the keys."""
        return self._select(shelf, "key >= ? AND key < ?", prefix, prefix + _LAST_CHARACTER)

    def keys[T: Value](self, shelf: Shelf[T]) -> list[str]:
        query = "SELECT key FROM records WHERE shelf = ? ORDER BY key"
        return [key for (key,) in self._connection.execute(query, (shelf.name,))]

    def put[T: Value](self, shelf: Shelf[T], key: str, value: T) -> None:
        text = value.model_dump_json(exclude_defaults=True)
        self._connection.execute(
            "INSERT INTO records VALUES (?, ?, ?, ?) ON CONFLICT DO UPDATE "
            "SET value = excluded.value, crc = excluded.crc WHERE value != excluded.value",
            (shelf.name, key, text, _checksum(shelf.name, key, text)),
        )

    def remove[T: Value](self, shelf: Shelf[T], keys: str | Collection[str]) -> None:
        rows = [(shelf.name, key) for key in ([keys] if isinstance(keys, str) else keys)]
        self._connection.executemany("DELETE FROM records WHERE shelf = ? AND key = ?", rows)

    def _select[T: Value](self, shelf: Shelf[T], where: str, *values: str) -> dict[str, T]:
        query = f"SELECT key, value, crc FROM records WHERE shelf = ? AND {where} ORDER BY key"
        found = {}
        for key, text, crc in self._connection.execute(query, (shelf.name, *values)).fetchall():
            if crc != _checksum(shelf.name, key, text):
                raise Damaged("a checksum is wrong")
            try:
                found[key] = shelf.kind.model_validate_json(text)
            except ValidationError as error:
                cause = tr(
                    "the firm's record of the kind {!r} is from a newer Voltplan", shelf.name
                )
                raise InputError(cause, file=self._file) from error
        return found


class Firm:
    """Nothing is held in memory, so threads, windows and commands all see the same firm."""

    def __init__(self, folder: Path | None = None) -> None:
        self.folder = folder or data_folder()
        self.path = self.folder / FILE_NAME
        self.good_copy = self.folder / "firm.last-good.sqlite"
        # After damage the copy waits here, where the saves of a new firm cannot replace it.
        self.rescued_copy = self.folder / "firm.rescued.sqlite"
        self._database = _database(self.path)

    @property
    def exists(self) -> bool:
        """Whether anything has been stored. Reading a firm that does not exist leaves no file."""
        return self.path.exists() or self.good_copy.exists()

    def get[T: Value](self, shelf: Shelf[T], key: str) -> T | None:
        with self.reading() as records:
            return records.get(shelf, key)

    def all[T: Value](self, shelf: Shelf[T], prefix: str = "") -> dict[str, T]:
        with self.reading() as records:
            return records.all(shelf, prefix)

    def put[T: Value](self, shelf: Shelf[T], key: str, value: T) -> None:
        with self.changing() as records:
            records.put(shelf, key, value)

    @contextmanager
    def reading(self) -> Iterator[Records]:
        with self._connected() if self.exists else _empty() as connection:
            connection.execute("BEGIN")
            yield Records(connection, self.path)

    @contextmanager
    def changing(self) -> Iterator[Records]:
        """All of a change is saved or none of it. Other windows wait until it is over."""
        with self._connected() as connection:
            with connection:
                connection.execute("BEGIN IMMEDIATE")
                before = connection.total_changes
                yield Records(connection, self.path)
            if connection.total_changes > before:
                self._keep_good_copy(connection)

    def check(self) -> None:
        """Read the whole file, and raise `FirmDamaged` if it is not sound."""
        if self.exists:
            self.snapshot()

    def snapshot(self) -> bytes:
        """The whole firm, checked, as the content of a file."""
        with self._connected() as connection:
            connection.execute("BEGIN")
            _verify(connection)
            return connection.serialize()

    def replace_with(self, content: bytes, source: Path) -> None:
        """Become the firm in a snapshot. One that is not sound changes nothing."""
        with closing(sqlite3.connect(":memory:")) as other:
            try:
                other.deserialize(content)
                _database(source).upgrade(other)
                _verify(other)
            except (sqlite3.Error, MemoryError, UnicodeDecodeError) as error:
                raise InputError(tr("this copy of the firm is damaged"), file=source) from error
            rows = other.execute("SELECT shelf, key, value, crc FROM records").fetchall()
        with suppress(FirmDamaged):
            self.check()
        with self._connected() as connection:
            with connection:
                connection.execute("DELETE FROM records")
                connection.executemany("INSERT INTO records VALUES (?, ?, ?, ?)", rows)
            self._keep_good_copy(connection)

    def compact(self) -> None:
        """Write the file and its copy anew, so that no trace is left of what was removed."""
        with self._connected() as connection:
            connection.execute("VACUUM")
            self._keep_good_copy(connection)

    def restore_rescued(self) -> None:
        self.replace_with(self.rescued_copy.read_bytes(), self.rescued_copy)
        remove_file(self.rescued_copy)

    @contextmanager
    def _connected(self) -> Iterator[sqlite3.Connection]:
        try:
            try:
                if self._is_cut_short():
                    raise Damaged("the file is cut short")
                with self._database.connected() as connection:
                    yield connection
            except sqlite3.DatabaseError as error:
                if is_damage(error):
                    raise self._set_aside() from error
                raise
        except (sqlite3.Error, OSError) as error:
            raise VoltplanError(tr("{}: the firm cannot be used: {}", self.path, error)) from error

    def _is_cut_short(self) -> bool:
        """SQLite takes a lost or emptied file for a new one, and part of a page for a whole one."""
        size = self.path.stat().st_size if self.path.exists() else 0
        if not size:
            return self.good_copy.exists()
        # With a journal it is in the middle of a save, which SQLite completes or takes back. That
        # is asked last: on Windows even a look at the journal can get in another writer's way.
        journal = self.path.with_name(f"{FILE_NAME}-journal")
        return size % _SMALLEST_PAGE > 0 and not journal.exists()

    def _keep_good_copy(self, connection: sqlite3.Connection) -> None:
        with connection:
            connection.execute("BEGIN IMMEDIATE")  # so that an older copy cannot land last
            _verify(connection)
            try:
                write_atomically(self.good_copy, connection.serialize())
            except VoltplanError as error:
                raise VoltplanError(tr("The firm is saved, but not its copy. {}", error)) from error

    def _set_aside(self) -> FirmDamaged:
        if self.good_copy.exists():
            replace_file(self.good_copy, self.rescued_copy)
        if not self.path.exists():
            return FirmDamaged(tr("The firm's file, {}, is gone.", self.path))
        kept = self._database.set_aside()
        return FirmDamaged(tr("The firm's file was damaged, and has been set aside as {}.", kept))


def _to_format_2(connection: sqlite3.Connection) -> None:
    """The orders that wait, less those that a re-plan had made up."""
    _verify(connection)
    query = "SELECT shelf, key, value FROM records WHERE shelf IN ('left over', 'standing order')"
    for shelf, key, text in connection.execute(query).fetchall():
        record = json.loads(text)
        order = order_from_format_1(Customer.model_validate(record["order"]))
        text = json.dumps(record | {"order": order.model_dump(mode="json", exclude_defaults=True)})
        connection.execute("DELETE FROM records WHERE shelf = ? AND key = ?", (shelf, key))
        if not order.from_van:
            row = shelf, key, text, _checksum(shelf, key, text)
            connection.execute("INSERT INTO records VALUES (?, ?, ?, ?)", row)


VERSIONS: list[list[Step]] = [
    [
        # SQLite does not notice a changed digit inside a value, so each row has a checksum.
        """CREATE TABLE records (
            shelf TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, crc INTEGER NOT NULL,
            PRIMARY KEY (shelf, key)) WITHOUT ROWID"""
    ],
    [_to_format_2],
]


def _database(path: Path) -> Database:
    return Database(path, tr("the firm"), VERSIONS)


@contextmanager
def _empty() -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect(":memory:")) as connection:
        _database(Path()).upgrade(connection)
        yield connection


def _checksum(shelf: str, key: str, text: str) -> int:
    return zlib.crc32(f"{shelf}\n{key}\n{text}".encode())


def _verify(connection: sqlite3.Connection) -> None:
    if connection.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
        raise Damaged("the file's structure is broken")
    for shelf, key, text, crc in connection.execute("SELECT shelf, key, value, crc FROM records"):
        if crc != _checksum(shelf, key, text):
            raise Damaged("a checksum is wrong")
