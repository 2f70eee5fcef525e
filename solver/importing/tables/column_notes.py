"""What the user is told of a table's columns: those ignored, and those still needed."""

import re

from solver.importing.tables.cells import (
    Test,
    bears_out,
    is_grid_metres,
    is_point,
    is_street,
    is_words,
    mostly,
)
from solver.importing.tables.dates import date_in
from solver.importing.tables.outcome import IgnoredNote
from solver.importing.tables.sheet import column_letter
from solver.importing.tables.table import ImportTable, listed
from solver.importing.tables.vocabulary import says_within, squash
from solver.model.words import tr
from solver.text.validation import shown

_GRID_HEADING = re.compile(r"^[xyne]$|^[xy].?[ck]oor|[xy]$|north|east|hoch|rechts|nord|ost")
_ANGLE_HEADING = re.compile(r"(?i)(?:^|[\W_])(?:lat|lon|lng)|(?:lat|lon|lng|long|itude)\d?$|^[xy]$")
_CLOCK = re.compile(r"(?i)(?<![\d:])(?!00:00(?::00)?$)(?:[01]?\d|2[0-3])(?::[0-5]\d| ?[ap]m\b)")
_EMAIL = re.compile(r"[^@\s]+@[^@\s]+")
_LONGEST_TIME = 45  # two dates with their times
_TOLD_BY_CELLS = ("name", "position", "status", "access")


def column_notes(table: ImportTable) -> list[str]:
    headings = table.kind.headings
    notes, ignored = [], []
    for column, (heading, role) in enumerate(zip(table.headings, table.roles, strict=True)):
        label, is_chosen = table.label(column), column in table.chosen
        unknown = heading and not table.sheet.roles and not headings.claims(heading)
        near = headings.nearest(heading) if unknown else ""
        if role and near == role and column not in table.guessed:
            notes.append(
                tr(
                    "the column {column} was read as {meaning}",
                    column=label,
                    meaning=headings.title(role),
                )
            )
        elif role in _TOLD_BY_CELLS and unknown and not is_chosen and column not in table.guessed:
            if role != "name" or table.kind.key == "chargers":
                notes.append(
                    tr(
                        "the column {column} was read as {meaning}, going by its cells",
                        column=label,
                        meaning=headings.title(role),
                    )
                )
        elif not role and (heading or table.sample(column)):
            if near and near not in table.roles:
                label = tr(
                    "{column} (misspelt {meaning}?)", column=label, meaning=headings.title(near)
                )
            ignored.append(label)
            if not (is_chosen or table.sheet.roles) and (look := _look_of(table, column)):
                notes.append(look)
        if role and not (is_chosen or table.sheet.roles) and (other := _belying(table, column)):
            notes.append(
                tr(
                    "the column {column} was read as {meaning}, but holds cells such as {cell}",
                    column=label,
                    meaning=headings.title(role),
                    cell=shown(str(other)),
                )
            )
    if ignored:
        notes.append(IgnoredNote(tr("ignored columns: {columns}", columns=listed(ignored, 100))))
    return notes


def _belying(table: ImportTable, column: int) -> str:
    """A cell of a column of text that plainly holds something else, as when headings have slid."""
    role, cells = table.roles[column], table.sample(column)
    tests: list[Test] = []
    if role in ("phone", "street", "postcode", "city"):
        tests += [_EMAIL.fullmatch, lambda cell: date_in(cell) == cell.lower()]
    if role in ("phone", "postcode"):
        tests.append(lambda cell: is_words(cell) and len(set(cells)) > 1)
    if role == "city":
        tests.append(lambda cell: bears_out("postcode", [cell]))
    if role == "street" and "house_number" not in table.roles:
        names = [cell for n in table.columns("name") for cell in table.sample(n)]
        is_exchanged = table.kind.key == "customers" and not {"lat", "position"} & {*table.roles}
        tests += [is_words] * (is_exchanged and mostly(is_street, names))
    test = next((test for test in tests if mostly(test, cells)), None)
    return next(cell for cell in cells if mostly(test, [cell])) if test else ""


def _look_of(table: ImportTable, column: int) -> str:
    """A warning, if the cells of a column that is ignored look as if they mattered to the plan."""
    heading, cells = table.headings[column], table.sample(column)
    if says_within(heading, "bookkeeping"):
        return ""

    def first(test: Test) -> dict[str, str]:
        cell = next((cell for cell in cells if mostly(test, [cell])), "")
        return {"column": table.label(column), "cell": shown(str(cell))} if cell else {}

    short = [cell for cell in cells if len(cell) <= _LONGEST_TIME]
    if table.kind.key != "chargers" and (found := first(lambda c: c in short and _CLOCK.search(c))):
        return tr("the column {column} is ignored, but holds times such as {cell}", **found)
    is_limit = any(c.role.startswith("window") for c in table.kind.headings.claims(heading))
    if is_limit and (found := first(re.compile(r"\d").search)):
        return tr("the column {column} is ignored, as {cell} is no clock time like 08:30", **found)
    if found := first(table.kind.headings.is_bar):
        return tr("the column {column} is ignored, but holds a status such as {cell}", **found)
    if mostly(_is_position, cells) or (_ANGLE_HEADING.search(heading) and bears_out("lat", cells)):
        return tr(
            "the column {column} is ignored, but holds positions such as {cell}", **first(bool)
        )
    return ""


def _is_position(cell: str) -> object:
    return is_point(cell) or re.fullmatch(r"\W?-?\d{1,3}\.\d{3,}[,; ]+-?\d{1,3}\.\d{3,}\W?", cell)


def request_for_columns(table: ImportTable) -> str:
    grid = [
        table.label(column)
        for column, heading in enumerate(table.headings)
        if _GRID_HEADING.search(squash(heading)) and mostly(is_grid_metres, table.sample(column))
    ]
    if len(grid) > 1:
        first, second = grid[:2]
        return tr(
            "the columns {first} and {second} look like metres in a national grid; export "
            "latitude and longitude (WGS 84), or addresses",
            first=first,
            second=second,
        )
    if table.has_headings:
        lack = tr("no column was recognised as latitude or longitude, or as an address")
        if "lat" in table.roles:
            lack = tr("no column was recognised as longitude, or as an address")
        elif "lon" in table.roles:
            lack = tr("no column was recognised as latitude, or as an address")
    else:
        lack = tr(
            "there is no header row, so it is not known which column is latitude or longitude"
        )
    columns = [
        f"{column_letter(n)} {table.headings[n][:30] or next(iter(table.sample(n)), '')[:30]!r}"
        for n in range(len(table.headings))
    ]
    return tr(
        "{lack}. Map the columns in the window's import dialog, name them in a header row, or use "
        "read --columns A=lat,B=lon. The columns are {names}",
        lack=lack,
        names=listed(columns, 20),
    )
