"""Rows of text, as every kind of file is first read."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.limits import MAX_CELL_CHARACTERS, MAX_CELLS, MAX_COLUMNS

MAX_TITLE_ROWS = 50
_CONTROLS = re.compile(r"\x1b\[[\d;]{0,20}m|[\x00-\x08\x0e-\x1f\x7f]")


class Exact(str):
    """A cell that the file stored as a number, so that its point is a decimal point."""

    __slots__ = ()

    @classmethod
    def of(cls, number: float) -> "Exact":
        return cls(number if isinstance(number, int) else f"{number:.15g}")


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


Numbered = Iterable[tuple[int, Sequence[str]]]


class RowLimit(NamedTuple):
    rows: int
    refusal: str  # a phrase, with a gap for the limit
    sift: Callable[[str, Numbered], Numbered] | None = None  # which rows of an XLSX sheet to hold

    def check(self, count: int, file: str, *, allowance: int = 0) -> None:
        if count > self.rows + allowance:
            cause = tr(self.refusal, limit=self.rows)
            raise InputError(cause, file=file)


@dataclass(frozen=True)
class Sheet:
    file: str
    rows: tuple[Row, ...]  # without the empty ones
    notes: tuple[str, ...] = ()  # what the user should know about how it was read
    separator: str = ""
    name: str = ""
    names: tuple[str, ...] = ()  # of all sheets in its workbook
    headings: tuple[str, ...] = ()  # where the file keeps them apart from its rows, as JSON does
    roles: dict[str, str] = field(default_factory=dict)  # by heading, where the format fixes them
    row_word: str = "row"
    register: str = ""  # the name of the public list that it was recognised as

    def place_of(self, number: int) -> str:
        if self.row_word == "entry":
            return tr("entry {number}", number=number)
        return tr("row {number}", number=number)


def collect_rows(
    numbered: Iterable[tuple[int, Iterable[str]]], file: str, limit: RowLimit
) -> tuple[Row, ...]:
    """Trim cells and leave out empty rows, stopping as soon as a limit is passed."""
    rows: list[Row] = []
    cell_count = 0
    for number, raw in numbered:
        cells = [tidy(cell) if cell else "" for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if not cells:
            continue
        rows.append(Row(number, tuple(cells)))
        cell_count += len(cells)
        limit.check(len(rows), file, allowance=MAX_TITLE_ROWS)
        check_extent(len(cells), cell_count, file)
        if max(map(len, cells)) > MAX_CELL_CHARACTERS:
            raise long_cell(file, number)
    return tuple(rows)


def check_extent(columns: int, cells: int, file: str) -> None:
    if columns > MAX_COLUMNS:
        raise InputError(
            tr("there are more than the limit of {limit:,} columns", limit=MAX_COLUMNS), file=file
        )
    if cells > MAX_CELLS:
        raise InputError(
            tr("there are more than the limit of {limit:,} cells", limit=MAX_CELLS), file=file
        )


def long_cell(file: str, row: int | None = None) -> InputError:
    cause = tr("a cell is longer than the limit of {limit:,} characters", limit=MAX_CELL_CHARACTERS)
    return InputError(cause, file=file, place=tr("row {row}", row=row) if row else "")


def column_letter(index: int) -> str:
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@lru_cache(maxsize=4096, typed=True)  # most cells of a long list repeat
def tidy(cell: str) -> str:
    if type(cell) is Exact:
        return cell
    if not (cell.isascii() and cell.isprintable()):
        cell = unicodedata.normalize("NFC", _CONTROLS.sub("", cell))
    cell = cell.strip().strip("\ufeff\u200b\u200e\u200f")
    # Two ways in which programs keep a spreadsheet from dropping leading zeros.
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:
        return cell[2:-1]
    return cell[1:] if cell.startswith("'") and cell[1:].isdigit() else cell
