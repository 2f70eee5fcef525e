"""SQLite files that carry a version and survive damage."""

import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path

from solver.file_system import replace_file
from solver.model.errors import InputError, VoltplanError
from solver.model.words import tr

_DAMAGE = {sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB}
_SIGNS = ("no such table", "no such column", "Could not decode", "unsupported file format")
_LOCK_WAIT_SECONDS = 15.0
Step = str | Callable[[sqlite3.Connection], None]


class Damaged(sqlite3.DatabaseError):
    """Raised by work that finds rows which SQLite accepts, but which cannot be right."""


class Database:
    """Each `run` has a connection of its own, so threads and processes may share the file.

    `versions[n]` holds the steps from version n to n + 1, all taken in one transaction. A damaged
    file is renamed, never deleted; work goes on in a new one, and `notices` says so.
    """

    def __init__(self, path: Path, title: str, versions: Sequence[Sequence[Step]]) -> None:
        self.path = path
        self.notices: list[str] = []
        self._title = title
        self._versions = versions

    def run[T](self, work: Callable[[sqlite3.Connection], T]) -> T:
        """Do `work` as one transaction. It is done again if the file proves to be damaged."""
        try:
            try:
                return self._attempt(work)
            except sqlite3.DatabaseError as error:
                if not is_damage(error):
                    raise
            self.notices.append(
                tr(
                    "{} was damaged, so a new one was started. The old file is kept as {}.",
                    self._title[:1].upper() + self._title[1:],
                    self.set_aside(),
                )
            )
            return self._attempt(work)
        except (sqlite3.Error, OSError) as error:
            raise VoltplanError(
                tr("{}: {} cannot be used: {}", self.path, self._title, error)
            ) from error

    @contextmanager
    def connected(self) -> Iterator[sqlite3.Connection]:
        """A connection to the file in its newest format. Damage is left to the caller."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(self.path, timeout=_LOCK_WAIT_SECONDS)) as connection:
            try:
                connection.execute("PRAGMA secure_delete = ON")  # what is deleted leaves the disk
                self.upgrade(connection)
                yield connection
            except UnicodeDecodeError as error:  # SQLite's message quotes the broken bytes
                raise Damaged("its table definitions are broken") from error

    def upgrade(self, connection: sqlite3.Connection) -> None:
        if self._version(connection) == len(self._versions):
            return
        with connection:
            # Another process may have upgraded the file before this one got the lock.
            connection.execute("BEGIN IMMEDIATE")
            for statements in self._versions[self._version(connection) :]:
                for statement in statements:
                    statement(connection) if callable(statement) else connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {len(self._versions)}")

    def set_aside(self) -> Path:
        names = (self.path.with_name(f"{self.path.name}.damaged-{n}") for n in count(1))
        kept = next(name for name in names if not name.exists())
        for suffix in ("-journal", "-wal", "-shm", ""):
            part = self.path.with_name(self.path.name + suffix)
            if part.exists():
                replace_file(part, kept.with_name(kept.name + suffix))
        return kept

    def _attempt[T](self, work: Callable[[sqlite3.Connection], T]) -> T:
        with self.connected() as connection, connection:
            return work(connection)

    def _version(self, connection: sqlite3.Connection) -> int:
        version: int = connection.execute("PRAGMA user_version").fetchone()[0]
        if version > len(self._versions):
            raise InputError(
                tr(
                    "{} has format {}, from a newer Voltplan; this one reads format {}",
                    self._title,
                    version,
                    len(self._versions),
                ),
                file=self.path,
            )
        return version


def is_damage(error: sqlite3.DatabaseError) -> bool:
    primary_code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    return isinstance(error, Damaged) or primary_code in _DAMAGE or str(error).startswith(_SIGNS)
