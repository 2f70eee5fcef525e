"""Whole national registers, of which only the rows round a day's places are held."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from solver.importing.charger_lists.columns import CHARGERS
from solver.importing.charger_lists.nearby import Sifted, has_area, sifted
from solver.importing.charger_lists.registers import Register, quick_pair
from solver.importing.stray_positions import Point
from solver.importing.tables.coordinates import read_angle
from solver.importing.tables.delimited import stream_rows
from solver.importing.tables.sheet import MAX_TITLE_ROWS, Numbered, Row, Sheet, collect_rows
from solver.importing.tables.table import open_sheet, sheet_from_text, table_of
from solver.importing.tables.workbook import is_workbook
from solver.model import Day, InputError
from solver.model.words import tr
from solver.text.decoding import FilePath, check_size, decode, opened, text_pieces
from solver.text.json_text import stream_list
from solver.text.limits import MAX_FILE_BYTES, MAX_REGISTER_BYTES, MEGABYTE

Cells = Sequence[str]
Locator = Callable[[Cells], Point | None]

WHOLE_BYTES = 2 * MEGABYTE  # a smaller file is read in one go
HELD_ROWS = 20_000  # a list of no more is not sifted
_HELD_CHARACTERS = 30_000_000  # of JSON, which takes ten times its size in memory
_HEAD_BYTES = 300_000
_HEAD_ROWS = 1000
_USUAL_LIST = re.compile(
    r'"(?:chargers|features|elements|chargerstations|data|fuel_stations)"\s*:\s*\[(?=\s*\{)'
)
_ANY_LIST = re.compile(r"\[(?=\s*\{)")
_EMPTY_LINE = re.compile(rb"\n[\t;|, \r]*(?=\n)")
_POSITION_KEYS = (
    ("lat", "lon"),
    ("lat", "lng"),
    ("latitude", "longitude"),
    ("Latitude", "Longitude"),
    ("consolidated_latitude", "consolidated_longitude"),
)


def open_chargers(
    path: FilePath, day: Day | None = None, name: str = "", columns: Mapping[str, str] | None = None
) -> Sheet:
    """Read a charger list. `name` picks a workbook's sheet; `columns` are the user's choices."""
    area = day if has_area(day) else None
    if (size := _size_of_text(path)) > WHOLE_BYTES:
        check_size(size, MAX_REGISTER_BYTES, path)
        if sheet := _streamed(path, size, area, columns or {}):
            return sheet
    if not area:
        return open_sheet(path, CHARGERS, name)
    notes: dict[str, tuple[str, ...]] = {}  # by the name of a workbook's sheet

    def sift(sheet_name: str, rows: Numbered) -> Numbered:
        kept, notes[sheet_name] = _near_rows(iter(rows), str(path), area, columns or {})
        return kept

    sheet = open_sheet(path, CHARGERS._replace(limit=CHARGERS.limit._replace(sift=sift)), name)
    if sheet.name in notes or len(sheet.rows) <= HELD_ROWS:
        return replace(sheet, notes=(*sheet.notes, *notes.get(sheet.name, ())))
    header_row, locate = _locator(replace(sheet, rows=sheet.rows[:_HEAD_ROWS]), columns or {})
    if not locate:
        return sheet
    top = [row for row in sheet.rows[:MAX_TITLE_ROWS] if row.number <= header_row]
    CHARGERS.limit.check(len(sheet.rows) - len(top), sheet.file)
    near = sifted(area, ((row, locate(row.cells)) for row in sheet.rows[len(top) :]), HELD_ROWS)
    return replace(sheet, rows=(*top, *near.rows), notes=(*sheet.notes, *_notes(near)))


def _near_rows(
    rows: Iterator[tuple[int, Cells]], file: str, day: Day, columns: Mapping[str, str]
) -> tuple[Numbered, tuple[str, ...]]:
    """A long sheet's titles and the rows round the day's places, with notes on the rest."""
    first = list(islice(rows, HELD_ROWS + 1))
    if len(first) <= HELD_ROWS:
        return first, ()
    head = Sheet(file, collect_rows(first[:_HEAD_ROWS], file, CHARGERS.limit))
    header_row, locate = _locator(head, columns)
    if not locate:
        return chain(first, rows), ()
    below = (row for row in chain(first, rows) if row[0] > header_row)
    near = sifted(day, ((row, locate(row[1])) for row in below), HELD_ROWS)
    CHARGERS.limit.check(near.total, file)
    return [*(row for row in head.rows if row.number <= header_row), *near.rows], _notes(near)


def _size_of_text(path: FilePath) -> int:
    """0 for a workbook, and for a pipe, which can be read only once."""
    if not os.path.isfile(path):  # noqa: PTH113 (this one takes any text for a path)
        return 0
    with opened(path) as file:
        return 0 if is_workbook(file.read(8)) else file.seek(0, os.SEEK_END)


def _streamed(
    path: FilePath, size: int, day: Day | None, columns: Mapping[str, str]
) -> Sheet | None:
    """None for a file that must be read whole."""
    notes: list[str] = []
    pieces = text_pieces(path, notes.append)
    first = next(pieces, "")
    if first.lstrip().startswith(("{", "[")):
        sheet = _from_json(first, pieces, str(path), size, day)
    elif "\n" in first[:_HEAD_BYTES] and not first.lstrip().startswith("<"):
        sheet = _from_delimited(first, pieces, str(path), day, columns)
    else:
        return None
    return sheet and replace(sheet, notes=(*notes, *sheet.notes))


def _from_delimited(
    first: str, pieces: Iterator[str], file: str, day: Day | None, columns: Mapping[str, str]
) -> Sheet | None:
    top = decode(first[:_HEAD_BYTES].rpartition("\n")[0].encode(), file)
    head = sheet_from_text(top, file, CHARGERS)
    if not (head.separator and head.rows):
        return None
    header_row, locate = _locator(head, columns)
    _check_lines(file, header_row)
    every = stream_rows(chain([first], pieces), head.separator, file)
    rows: Iterable[tuple[int, Cells]] = (
        (number, tuple(cells)) for number, cells in every if number > header_row and any(cells)
    )
    if day and locate:
        near = sifted(day, ((row, locate(row[1])) for row in rows), HELD_ROWS)
        CHARGERS.limit.check(near.total, file)
        rows, head = near.rows, replace(head, notes=_notes(near))
    if register := Register.of(head):
        return register.plain(head, rows)
    titles = (row for row in head.rows if row.number <= header_row)
    return replace(head, rows=collect_rows(chain(titles, rows), file, CHARGERS.limit))


def _check_lines(path: str, header_row: int) -> None:
    """Counting is so much quicker than reading that a list beyond the limit is refused at once."""

    def count(of: Callable[[bytes], int]) -> int:
        with opened(path) as file:
            return sum(map(of, iter(lambda: file.read(WHOLE_BYTES), b"")))

    lines = count(lambda piece: piece.count(b"\n"))
    if lines > CHARGERS.limit.rows:
        lines -= count(lambda piece: len(_EMPTY_LINE.findall(piece)))
        CHARGERS.limit.check(lines - header_row, path)


def _locator(head: Sheet, columns: Mapping[str, str]) -> tuple[int, Locator | None]:
    """The header's row, and how to place a row quickly; None if most rows cannot be placed."""
    if register := Register.of(head):
        return register.header_row, lambda cells: _point(*register.position(cells))
    table = table_of(head, CHARGERS).with_roles(columns)
    lats, lons = table.columns("lat"), table.columns("lon")
    both = table.columns("position") + table.columns("position_xy")

    def locate(cells: Cells) -> Point | None:
        try:
            point = _point(cells[lats[0]], cells[lons[0]]) if lats and lons else None
            return point or quick_pair(cells[both[0]])
        except IndexError:
            return None

    placed = sum(bool(locate(row.cells)) for row in table.rows)
    return table.header_row, locate if placed > len(table.rows) / 2 else None


def _point(lat: Any, lon: Any) -> Point | None:
    try:
        point = float(str(lat).replace(",", ".")), float(str(lon).replace(",", "."))
    except ValueError:
        try:
            point = read_angle(str(lat)), read_angle(str(lon))
        except ValueError:
            return None
    return point if any(point) and abs(point[0]) <= 180 and abs(point[1]) <= 180 else None


def _from_json(
    first: str, pieces: Iterator[str], file: str, size: int, day: Day | None
) -> Sheet | None:
    in_object = first.lstrip().startswith("{")
    start = (in_object and _USUAL_LIST.search(first)) or _ANY_LIST.search(first)
    if not (day and start):
        if size > MAX_FILE_BYTES and start:
            cause = tr(
                "JSON of more than {limit} MB is read only for a day that has a depot or orders",
                limit=MAX_FILE_BYTES // MEGABYTE,
            )
            raise InputError(cause, file=file)
        return None
    entries = enumerate(stream_list(first[start.end() :], pieces, file), 1)
    sample = list(islice(entries, 100))
    if sum(bool(_position_in(value)) for _, (value, _) in sample) <= len(sample) / 2:
        return None
    usual_length = sum(len(text) for _, (_, text) in sample) // len(sample)

    def placed() -> Iterator[tuple[tuple[int, str], Point | None]]:
        for number, (value, text) in chain(sample, entries):
            CHARGERS.limit.check(number, file)
            yield (number, text), _position_in(value)

    near = sifted(day, placed(), min(HELD_ROWS, _HELD_CHARACTERS // usual_length))
    sheet = sheet_from_text(f"[{','.join(text for _, text in near.rows)}]", file, CHARGERS)
    rows = tuple(Row(near.rows[row.number - 1][0], row.cells) for row in sheet.rows)
    return replace(sheet, rows=rows, notes=(*sheet.notes, *_notes(near)))


def _position_in(record: Any) -> Point | None:
    """In the record or one step down, which is where all the known feeds have it."""
    if not isinstance(record, dict):
        return None
    for part in (record, *record.values()):
        if isinstance(part, dict):
            for lat, lon in _POSITION_KEYS:
                if lat in part:
                    return _point(part[lat], part.get(lon))
            corner = part.get("coordinates")
            while isinstance(corner, list) and corner:
                if len(corner) > 1 and not isinstance(corner[0], list):
                    return _point(corner[1], corner[0])
                corner = corner[0]
    return None


def _notes(near: Sifted[Any]) -> tuple[str, ...]:
    notes = []
    if len(near.rows) + near.unplaced < near.total:
        notes.append(
            tr(
                "of {total:,} rows, read the {count:,} round the day's places",
                total=near.total,
                count=len(near.rows),
            )
        )
    if near.unplaced:
        notes.append(
            tr(
                "left out {unplaced:,} further rows that have no readable position",
                unplaced=near.unplaced,
            )
        )
    return tuple(notes)
