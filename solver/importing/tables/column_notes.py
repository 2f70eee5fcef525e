"""What the user is told of a table's columns: those ignored, and those still needed."""

import re

from solver.importing.tables.cells import is_grid_metres, mostly
from solver.importing.tables.coordinates import GRID_ADVICE
from solver.importing.tables.outcome import IgnoredNote
from solver.importing.tables.sheet import column_letter
from solver.importing.tables.table import ImportTable, listed
from solver.importing.tables.vocabulary import squash

_GRID_HEADING = re.compile(r"^[xyne]$|^[xy].?[ck]oor|[xy]$|north|east|hoch|rechts|nord|ost")


def column_notes(table: ImportTable) -> list[str]:
    headings = table.kind.headings
    notes, ignored = [], []
    for column, (heading, role) in enumerate(zip(table.headings, table.roles, strict=True)):
        unknown = heading and not table.sheet.roles and not headings.claims(heading)
        near = headings.nearest(heading) if unknown else ""
        if role and near == role and column not in table.guessed:
            notes.append(f"the column {table.label(column)} was read as {headings.title(role)}")
        elif (
            role == "name"
            and unknown
            and table.kind.key == "chargers"
            and column not in table.chosen
        ):
            notes.append(f"the column {table.label(column)} was read as Name, going by its cells")
        elif not role and (heading or table.sample(column)):
            meant = near and near not in table.roles
            ignored.append(
                table.label(column) + (f" (misspelt {headings.title(near)}?)" if meant else "")
            )
    return [*notes, IgnoredNote(f"ignored columns: {listed(ignored, 100)}")] if ignored else notes


def request_for_columns(table: ImportTable) -> str:
    grid = [
        table.label(column)
        for column, heading in enumerate(table.headings)
        if _GRID_HEADING.search(squash(heading)) and mostly(is_grid_metres, table.sample(column))
    ]
    if len(grid) > 1:
        return f"the columns {grid[0]} and {grid[1]} look like {GRID_ADVICE}"
    if table.has_headings:
        has = [n for n, r in (("latitude", "lat"), ("longitude", "lon")) if r not in table.roles]
        lack = f"no column was recognised as {' or '.join(has)}, or as an address"
    else:
        lack = "there is no header row, so it is not known which column is latitude or longitude"
    columns = [
        f"{column_letter(n)} {table.headings[n][:30] or next(iter(table.sample(n)), '')[:30]!r}"
        for n in range(len(table.headings))
    ]
    return (
        f"{lack}. Map the columns in the window's import dialog, name them in a header row, or "
        f"use read --columns A=lat,B=lon. The columns are {listed(columns, 20)}"
    )
