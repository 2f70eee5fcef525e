"""The index of addresses, which is written into a region's atlas when the region is built."""

import re
import sqlite3
from collections.abc import Iterable, Iterator

from solver.regions.addresses.spelling import key, short_keys
from solver.regions.atlas import Atlas

# SQLite uses an index on an expression only for queries that spell it in the same way.
LEADING_NUMBER = "CAST(number AS INTEGER)"

_STREET_NAMES = (
    "SELECT DISTINCT street, street FROM addresses UNION SELECT street, street FROM streets "
    "UNION SELECT known_as, street FROM street_names"
)
_POSTAL_AREAS = "SELECT postcode, town, avg(lat), avg(lon) FROM addresses GROUP BY postcode, town"
# Raised when streets get other short forms. An older region has its keys worked out when it opens.
_KEYS_EDITION = 2


def write_index(database: sqlite3.Connection) -> None:
    """Call this once the tables of addresses, streets and street names are full."""
    keys = _keys(database.execute(_STREET_NAMES).fetchall())
    database.execute("CREATE TABLE street_keys (key, street)")
    database.executemany("INSERT INTO street_keys VALUES (?, ?)", keys)
    database.execute(f"CREATE TABLE postal_areas AS {_POSTAL_AREAS}")
    database.execute(f"PRAGMA user_version = {_KEYS_EDITION}")
    database.execute(f"CREATE INDEX addresses_by_number ON addresses (street, {LEADING_NUMBER})")


def street_keys(atlas: Atlas) -> Iterable[tuple[str, str]]:
    """Each way to type a street, and the street."""
    if atlas.rows("PRAGMA user_version")[0][0] == _KEYS_EDITION:
        return atlas.rows("SELECT key, street FROM street_keys")
    return _keys(atlas.rows(_STREET_NAMES))


def postal_areas(atlas: Atlas) -> list[tuple[str, str, float, float]]:
    """Each pair of postcode and town, with its middle."""
    return atlas.rows("SELECT * FROM postal_areas" if _has_index(atlas) else _POSTAL_AREAS)


def _has_index(atlas: Atlas) -> bool:
    return bool(atlas.rows("SELECT 1 FROM sqlite_master WHERE name = 'street_keys'"))


def _keys(names: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    for known_as, street in names:
        forms = {re.sub("[-/]", "", form) for form in (key(known_as), *short_keys(known_as))}
        yield from ((form, street) for form in sorted(forms))
