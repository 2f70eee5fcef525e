"""A sheet whose header has been found, and whose columns have been given meanings."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from solver.importing.tables.delimited import read_delimited
from solver.importing.tables.headings import UNITS, Headings, split_unit, squash
from solver.importing.tables.kml import is_kml, read_placemarks
from solver.importing.tables.markup import read_markup
from solver.importing.tables.numbers import is_blank
from solver.importing.tables.records import Record, find_records
from solver.importing.tables.sheet import MAX_TITLE_ROWS, Row, RowLimit, Sheet, column_letter
from solver.importing.tables.vocabulary import says
from solver.importing.tables.workbook import is_workbook, kml_within, read_workbook
from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.decoding import FilePath, decode, read_bytes
from solver.text.json_text import parse_json
from solver.text.validation import suggestion
from solver.text.yaml_text import Plain, parse_yaml

_SAMPLE = 30
PLACING = frozenset({"lat", "lon", "position", "position_xy", "street"})


class TableKind(NamedTuple):
    """What sets order sheets, charger lists and trip logs apart while they are being opened."""

    key: str  # the day file's key
    headings: Headings
    limit: RowLimit
    from_records: Callable[[list[Record], str, RowLimit], Sheet]


@dataclass(frozen=True)
class ImportTable:
    kind: TableKind
    sheet: Sheet
    header_row: int  # its number, or 0 if there is none
    headings: tuple[str, ...]  # "" where a column has none
    roles: tuple[str, ...]  # "" where a column is ignored
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    chosen: frozenset[int] = frozenset()  # columns whose role the user gave
    guessed: frozenset[int] = frozenset()  # and those whose role was guessed from their cells

    @property
    def has_place(self) -> bool:
        roles = set(self.roles)
        return roles >= {"lat", "lon"} or bool(
            roles & {"position", "position_xy", "street", "city"}
        )

    @property
    def has_headings(self) -> bool:
        return any(self.headings)

    def columns(self, role: str) -> list[int]:
        return [column for column, own in enumerate(self.roles) if own == role]

    def label(self, column: int) -> str:
        return " ".join(self.headings[column].split())[:60] or column_letter(column)

    def sample(self, column: int) -> list[str]:
        return list(islice(filter(None, (row.cell(column) for row in self.rows[:5000])), _SAMPLE))

    def with_role(self, column: int, role: str) -> "ImportTable":
        """Give a column a role, taking it from any other column that cannot share it."""
        shared = self.kind.headings.repeats(role)
        roles = [own if shared or own != role else "" for own in self.roles]
        roles[column] = role
        guessed = frozenset(n for n in self.guessed - {column} if roles[n])
        return replace(self, roles=tuple(roles), chosen=self.chosen | {column}, guessed=guessed)

    def with_roles(self, choices: Mapping[str, str]) -> "ImportTable":
        """Apply the user's choices, given by heading, column letter or column number."""
        table = self
        count = range(len(self.headings))
        names = {str(n + 1): n for n in count} | {column_letter(n).lower(): n for n in count}
        names |= {squash(heading): n for n, heading in enumerate(self.headings) if heading}
        for name, role in choices.items():
            if squash(name) not in names:
                known = suggestion(name, map(self.label, count))
                raise InputError(
                    tr("there is no column {name!r}; {known}", name=name, known=known),
                    file=self.sheet.file,
                )
            table = table.with_role(names[squash(name)], self._role_named(role))
        return table

    def _role_named(self, name: str) -> str:
        headings = self.kind.headings
        if name in ("", "-") or headings.allows(name):
            return name.removeprefix("-")
        if claims := headings.claims(name):
            return claims[0].role
        raise InputError(
            tr(
                "a column cannot mean {name!r}; {advice}",
                name=name,
                advice=suggestion(name, headings.roles),
            )
        )


def open_sheet(path: FilePath, kind: TableKind, name: str = "") -> Sheet:
    """Read a file by its content, whatever it is called. `name` picks a workbook's sheet."""
    data, file = read_bytes(path), str(path)
    data = kml_within(data, file) or data
    if is_workbook(data):
        return read_workbook(data, file, kind.limit, name, lambda sheet: _merit(sheet, kind))
    if data.startswith((b"%PDF", b"\x1f\x8b")):
        raise InputError(tr("this is not a table; use CSV, a workbook, JSON or GeoJSON"), file=file)
    notes: list[str] = []
    sheet = sheet_from_text(decode(data, file, notes.append), file, kind)
    return replace(sheet, notes=(*notes, *sheet.notes))


def sheet_from_text(text: str, file: str, kind: TableKind) -> Sheet:
    start = text[:10_000].lstrip()
    if re.match(r'\{\s*["}]|\[\s*[{\[\]]', start) or Path(file).suffix.lower().endswith("json"):
        data = parse_json(text, file)
    elif Path(file).suffix.lower() in (".yaml", ".yml"):
        data = _as_text(parse_yaml(text, file))
    elif is_kml(start):
        records, notes = read_placemarks(text, file, kind.limit)
        sheet = kind.from_records(records, file, kind.limit)
        return replace(sheet, notes=(*sheet.notes, *notes))
    elif re.match(r"<(\?xml|!doctype|html|table|meta|head|body|workbook|style)", start.lower()):
        return read_markup(text, file, kind.limit)
    else:
        return read_delimited(text, file, kind.limit, kind.headings.count)
    return kind.from_records(find_records(data, file, kind.limit, kind.key), file, kind.limit)


def table_of(
    sheet: Sheet, kind: TableKind, loads: Collection[str] = (), header_row: int | None = None
) -> ImportTable:
    """Find the header, unless `header_row` names it (0 for none), and the columns' meanings."""
    if not sheet.rows:
        raise InputError(tr("there are no rows in it"), file=sheet.file)
    if header_row is None:
        header_row = 0 if sheet.headings else _find_header(sheet.rows, kind.headings)
    headings = next((row.cells for row in sheet.rows if row.number == header_row), sheet.headings)
    rows, notes = tuple(row for row in sheet.rows if row.number > header_row), list(sheet.notes)
    if header_row and rows and (with_units := _with_units(headings, rows[0])):
        notes.append(tr("row {number} was read as the columns' units", number=rows[0].number))
        headings, rows = with_units, rows[1:]
    if not sheet.headings:
        rows = _without_remarks(rows, headings, notes)
    kind.limit.check(len(rows), sheet.file)
    width = max(len(headings), max((len(row.cells) for row in rows), default=0))
    headings += ("",) * (width - len(headings))
    table = ImportTable(kind, sheet, header_row, headings, (), rows, tuple(notes))
    if sheet.roles:
        return replace(table, roles=tuple(sheet.roles.get(heading, "") for heading in headings))
    samples = [table.sample(column) for column in range(width)]
    return replace(table, roles=tuple(kind.headings.assign(headings, samples, loads)))


def _find_header(rows: Sequence[Row], headings: Headings) -> int:
    """The first row that names most meanings; or else one of words above rows with digits."""
    top = rows[:MAX_TITLE_ROWS]
    candidates = [row for row in top if not any(map(_is_figure, row.cells))]
    best = max(candidates, key=lambda row: headings.count(row.cells), default=None)
    widths = Counter(len(row.cells) for row in rows[: 2 * MAX_TITLE_ROWS])
    usual = max(widths, key=lambda width: (widths[width], width))
    known = headings.count(best.cells) if best else 0
    first = next((row for row in top if len(row.cells) >= usual), rows[0])
    if best and (known > 1 or (known and best is first)):
        return best.number
    figures = any(_is_figure(cell) for row in top for cell in row.cells)
    below = [_has_digits(row) for row in top if row.number > first.number]
    stands_out = not _has_digits(first) and sum(below) > len(below) / 2
    return first.number if stands_out or (figures and first in candidates) else 0


def _has_digits(row: Row) -> bool:
    return any(re.search(r"\d\d|^\d| \d+[a-z]?,", cell) for cell in row.cells)


def _is_figure(cell: str) -> bool:
    return bool(re.match(r"[-(\[]?\d+([.,]\d{3}|\s?°)", cell))


def _without_remarks(
    rows: Sequence[Row], headings: tuple[str, ...], notes: list[str]
) -> tuple[Row, ...]:
    """Leave out repeated headers, sums, comments and a footer, and say so."""
    last_full = max((row.number for row in rows[-20:] if len(row.cells) > 1), default=0)
    kept: list[Row] = []
    skipped = []
    previous = 0
    for row in rows:
        first = next(filter(None, row.cells), "")
        alone = len(row.cells) == 1 and len(headings) > 2
        set_off = row.number > previous + 1 or first.count(" ") > 2
        is_remark = alone and (first.startswith("#") or (0 < last_full < row.number and set_off))
        is_total = says(first, "total") and _holds_sums(row, kept)
        is_rule = all(is_blank(cell.strip("-=_: ")) for cell in row.cells)
        if row.cells == headings or is_remark or is_total or is_rule:
            skipped.append(tr("row {number} ({first})", number=row.number, first=first[:30]))
        else:
            kept.append(row)
        previous = row.number
    if skipped:
        notes.append(tr("passed over as headings, sums or remarks: {names}", names=listed(skipped)))
    return tuple(kept)


def _holds_sums(row: Row, above: Sequence[Row]) -> bool:
    """Whether a row that starts with "Total" is no order: Total is also a filling station."""
    filled = [(column, cell) for column, cell in enumerate(row.cells) if cell][1:]
    if any(cell[0].isalpha() for _, cell in filled):
        return False
    angles = [(column, cell) for column, cell in filled if _is_figure(cell)]
    return len(angles) < 2 or all(
        len(above) > 1 and abs(_figure(cell) - sum(_figure(r.cell(column)) for r in above)) < 0.01
        for column, cell in angles
    )


def _figure(cell: str) -> float:
    match = re.match(r"-?\d{1,12}([.,]\d+)?", cell)
    return float(match[0].replace(",", ".")) if match else 0.0


def _with_units(headings: tuple[str, ...], row: Row) -> tuple[str, ...] | None:
    """The headings with the units in the row below them, if that is what the row holds."""
    units = [cell.strip("()[] ").lower().replace("³", "3") for cell in row.cells]
    others = [u for u in units if u not in UNITS and not re.fullmatch(r"-?|(\D+/)?kwh", u)]
    if others or not any(len(unit) > 1 for unit in units):
        return None
    pairs = zip_longest(headings, units[: len(headings)], fillvalue="")
    return tuple(
        f"{name} ({unit})" if unit in UNITS and not split_unit(name)[1] else name
        for name, unit in pairs
    )


def listed(items: Sequence[object], most: int = 8) -> str:
    first, more = ", ".join(map(str, items[:most])), len(items) - most
    return tr("{items} and {count:,} more", items=first, count=more) if more > 0 else first


def _merit(sheet: Sheet, kind: TableKind) -> int:
    """How much a workbook's sheet looks like the one that is wanted."""
    top = sheet.rows[:MAX_TITLE_ROWS]
    roles = {c.role for row in top for cell in row.cells for c in kind.headings.claims(cell)}
    known = max((kind.headings.count(row.cells) for row in top), default=0)
    if known < 2 or not (roles & PLACING or kind.key == "trips"):
        return 0
    names = {
        "customers": r"order|stop|customer|kund|auftr|client|command|deliver|leverans|liefer",
        "chargers": r"charg|ladd|lade|borne|station",
        "trips": r"trip|journey|log|drive|fahrt|resor|trajet|ritten|data",
    }
    other = re.search(r"depot|vehicle|vans?\b|fordon|fahrzeug|help|example", sheet.name.lower())
    return 1 if other else 3 if re.search(names[kind.key], sheet.name.lower()) else 2


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_text(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_text(item) for item in value]
    return str(value) if isinstance(value, Plain) else value
