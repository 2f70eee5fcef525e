"""CSV, TSV and pasted cells."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

from solver.importing.tables.sheet import (
    MAX_TITLE_ROWS,
    RowLimit,
    Sheet,
    check_extent,
    collect_rows,
    long_cell,
)
from solver.text.limits import MAX_CELL_CHARACTERS

_SEPARATORS = "\t;|,"  # the likeliest to stand inside a cell comes last, and so loses ties
_SAMPLE_LINES = MAX_TITLE_ROWS + 50
_LINES_OF_A_ROW = 200
_LONGEST_LINE = 50 * MAX_CELL_CHARACTERS
_DECLARED = re.compile(r'"?sep=(.)"?[\t;|,]*\n', re.IGNORECASE)


def read_delimited(
    text: str, file: str, limit: RowLimit, count_headings: Callable[[Sequence[str]], int]
) -> Sheet:
    declared = _DECLARED.match(text)
    text = text[declared.end() if declared else 0 :]
    # A spreadsheet that was formatted to its last row saves a million rows of separators.
    end = text.find("\n", len(text.rstrip(_SEPARATORS + " \n")))
    text = text[:end] if end >= 0 else text
    check_extent(0, sum(map(text.count, _SEPARATORS)) + 5 * text.count("\n"), file)
    lines = text.split("\n")
    if declared and declared[1] != '"':
        separator = declared[1]
    else:
        separator = _best_separator(lines, count_headings)
    try:
        rows = collect_rows(enumerate(_records([lines], separator), 1), file, limit)
    except csv.Error:
        raise long_cell(file) from None
    return Sheet(file, rows, separator=separator)


def stream_rows(
    pieces: Iterable[str], separator: str, file: str
) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows of a text that comes in pieces, with their cells as they stand."""

    def batches() -> Iterator[list[str]]:
        rest = ""
        for number, piece in enumerate(pieces):
            declared = None if number else _DECLARED.match(piece)
            *lines, rest = (rest + piece[declared.end() if declared else 0 :]).split("\n")
            if len(rest) > _LONGEST_LINE:
                raise long_cell(file)
            yield lines
        yield [rest]

    try:
        yield from enumerate(_records(batches(), separator), 1)
    except csv.Error:
        raise long_cell(file) from None


def _best_separator(lines: list[str], count_headings: Callable[[Sequence[str]], int]) -> str:
    """The one that uncovers most known headings, or else that gives the most even rows."""
    sample = [line[: MAX_CELL_CHARACTERS // 10] for line in lines[:_SAMPLE_LINES]]

    def merit(separator: str) -> tuple[int, int]:
        try:
            records = [cells for cells in _records([sample], separator) if any(cells)]
        except csv.Error:
            return 0, 0
        known = max(map(count_headings, islice(records, MAX_TITLE_ROWS)), default=0)
        if known == 1 and len(records[0]) == 1 == count_headings(records[0]):
            return known, 0  # a single column, such as addresses with their commas
        widths = Counter(len(cells) for cells in records if len(cells) > 1)
        return known, max(widths.values(), default=0)

    best = max(_SEPARATORS, key=merit)
    return " " if merit(best) == (0, 0) and merit(" ")[0] > 1 else best


def _records(batches: Iterable[list[str]], separator: str) -> Iterator[list[str]]:
    """Split lines into cells. A stray quote spoils at most its own line."""
    lines: list[str] = []
    index = width = 0
    for batch in chain(batches, [None]):
        lines, index = lines[index:] + (batch or []), 0
        # A row near the end of one batch may go on in the next.
        while index < len(lines) - (0 if batch is None else _LINES_OF_A_ROW):
            line, used = lines[index], 1
            if '"' not in line:
                cells = line.split() if separator == " " else line.split(separator)
            else:
                cells, used = _quoted_record(lines, index, separator, width)
            width = max(width, len(cells))
            index += used
            yield cells


def _quoted_record(
    lines: list[str], start: int, separator: str, width: int
) -> tuple[list[str], int]:
    following = (
        lines[index] + "\n" for index in range(start, min(start + _LINES_OF_A_ROW, len(lines)))
    )
    reader = csv.reader(following, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        cells = next(reader)
    except csv.Error:
        pass
    else:
        # Lines that each have a whole row's separators are rows, not the lines of one cell.
        spanned = lines[start : start + reader.line_num]
        may_be_rows = width > 2 and len(spanned) > 1
        whole_rows = may_be_rows and sum(line.count(separator) >= width - 1 for line in spanned) > 1
        if not whole_rows:
            return cells, reader.line_num
    line = lines[start]
    if line.count('"') % 2:
        return line.split(separator), 1
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True)), 1
