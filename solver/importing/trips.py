"""Trip logs: logbooks, and the exports of fleet systems. docs/trip-logs.md has the columns."""

from collections.abc import Mapping

from solver.importing.orders import Recall
from solver.importing.orders.lookup import Found, Locate
from solver.importing.stray_positions import Point
from solver.importing.tables.outcome import Problem, Reading
from solver.importing.tables.table import listed, open_sheet
from solver.importing.trip_logs.columns import TRIPS, trip_table
from solver.importing.trip_logs.rows import Trip, read_trips
from solver.model import Day, InputError
from solver.model.words import tr
from solver.text.decoding import FilePath, Warn, ignore

__all__ = ["TRIPS", "Trip", "load_trips", "read_trips", "sure_ends", "trip_table"]


def load_trips(
    path: FilePath,
    warn: Warn = ignore,
    columns: Mapping[str, str] | None = None,
    *,
    day: Day | None = None,
    sheet: str = "",
    locate: Locate | None = None,
    recall: Recall | None = None,
) -> list[Trip]:
    """The trips that can teach something. A faulty row is passed over, and named."""
    table = trip_table(open_sheet(path, TRIPS, sheet)).with_roles(columns or {})
    file, reading = table.sheet.file, read_trips(table, recall=recall)
    if reading.missing and table.rows:
        raise InputError(reading.missing, file=file)
    if reading.unplaced and locate:
        texts = list(dict.fromkeys(reading.unplaced.values()))
        matches = dict(zip(texts, locate(day or Day(), texts), strict=True))
        if found := sure_ends(reading, matches):
            reading = read_trips(table, found=found, recall=recall)
    first_faults = {p.row: p for p in reversed(reading.problems) if p.blocks}
    faults = [_named(reading, first_faults[row]) for row in sorted(first_faults)]
    if not reading.places:
        rows = listed(faults, 3) or tr("no rows")
        raise InputError(tr("it holds no usable trip: {rows}", rows=rows), file=file)
    notes = [tr("passed over {rows}", rows=listed(faults, 5))] if faults else []
    if lost := [repr(text[:60]) for text in dict.fromkeys(reading.unplaced.values())]:
        notes.append(
            tr(
                "no driving times are learned to or from these addresses, which have no sure "
                "position on the day's map or in the address book: {addresses}",
                addresses=listed(lost, 5),
            )
        )
    for note in (*notes, *reading.notes):
        warn(f"{file}: {note}")
    return reading.places


def sure_ends(reading: Reading[Trip], matches: Mapping[str, Found | None]) -> dict[int, Point]:
    """A doubtful match is not used, since a wrong end would teach a wrong driving time."""
    found = ((stop, matches.get(text)) for stop, text in reading.unplaced.items())
    return {stop: (match.lat, match.lon) for stop, match in found if match and not match.doubt}


def _named(reading: Reading[Trip], fault: Problem) -> str:
    column = "" if fault.column is None else f"{reading.table.label(fault.column)}: "
    return f"{reading.table.sheet.place_of(fault.row)} ({column}{fault.cause})"
