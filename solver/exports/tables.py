"""Rows and columns, and how they are written as CSV that spreadsheets open as it is."""

import csv
import datetime
import io
import re
from dataclasses import dataclass

from solver.model import InputError
from solver.model.clock import format_clock
from solver.model.words import format_number, printable

SEPARATORS = {"comma": ",", "semicolon": ";"}

# A spreadsheet that expects the other separator starts a new cell in the middle of a text.
_FORMULA_START = re.compile(r"""(^|[,;])(?="*[=+\-@＝＋－＠])""")


@dataclass(frozen=True)
class Time:
    seconds: float  # from the day's first midnight


@dataclass(frozen=True)
class Link:
    address: str


Cell = str | float | Time | Link | datetime.date | None
Row = dict[str, Cell]


@dataclass(frozen=True)
class ExportTable:
    title: str
    headings: dict[str, str]  # by the rows' keys, in the order of the columns
    rows: list[Row]


def table_csv(table: ExportTable, separator: str) -> bytes:
    if separator not in SEPARATORS.values():
        raise InputError(f"the separator must be a comma or semicolon, not {separator!r}")
    text = io.StringIO()
    point = "," if separator == ";" else "."
    csv.writer(text, delimiter=separator).writerows(
        [_text(row.get(column), point) for column in table.headings]
        for row in (dict[str, Cell](table.headings), *table.rows)
    )
    # Without the byte-order mark, Excel reads the file in the system's own code page.
    return text.getvalue().encode("utf-8-sig")


def _text(cell: Cell, point: str) -> str:
    match cell:
        case None:
            return ""
        case str():
            return _FORMULA_START.sub(r"\1'", printable(cell))
        case Time():
            return format_clock(cell.seconds)
        case Link():
            return cell.address
        case datetime.date():
            return cell.isoformat()
    return format_number(cell, 6, point)
