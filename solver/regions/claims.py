"""Whether a region's data is still being written, by this program or another.

A build holds a lock that the system lets go when the program ends, however it ends. SQLite's lock
is used, as it works alike on all systems.
"""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from solver.file_system import remove_file
from solver.regions.manifest import CLAIM_FILE

_UNCLAIMED_SECONDS = 24 * 3600  # earlier releases took no lock


@contextmanager
def claimed(data: Path) -> Iterator[None]:
    # Until the lock is held, the file's being empty keeps others from taking it for a dead one.
    with closing(sqlite3.connect(data / CLAIM_FILE, isolation_level=None)) as lock:
        for setting in ("journal_mode = OFF", "locking_mode = EXCLUSIVE", "user_version = 1"):
            lock.execute(f"PRAGMA {setting}")
        yield
    with suppress(OSError):
        remove_file(data / CLAIM_FILE)


def is_abandoned(data: Path) -> bool:
    claim = data / CLAIM_FILE
    if not (claim.is_file() and claim.stat().st_size):
        return time.time() - data.stat().st_mtime > _UNCLAIMED_SECONDS
    try:
        with closing(sqlite3.connect(claim, timeout=0)) as lock:
            lock.execute("PRAGMA user_version")
    except sqlite3.Error as error:
        return error.sqlite_errorcode != sqlite3.SQLITE_BUSY
    return True
