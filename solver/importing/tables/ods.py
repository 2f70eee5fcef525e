"""OpenDocument sheets, streamed: the format repeats cells by count, up to billions of them."""

import re
from datetime import timedelta
from xml.parsers import expat

from solver.importing.tables.sheet import (
    MAX_TITLE_ROWS,
    Row,
    RowLimit,
    check_extent,
    collect_rows,
    long_cell,
)
from solver.importing.tables.xlsx import cell_text
from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.limits import MAX_CELL_CHARACTERS, MAX_NESTING, TOO_DEEP

_CELLS = ("table:table-cell", "table:covered-table-cell")
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


class Workbook:
    def __init__(self, content: bytes, file: str, limit: RowLimit) -> None:
        self._file, self._limit = file, limit
        self._sheets: dict[str, list[tuple[int, list[str]]]] = {}
        self._rows: list[tuple[int, list[str]]] = []
        self._cells: list[str] = []
        self._text: list[str] = []
        self._open: list[tuple[str, dict[str, str]]] = []
        self._row_number = self._column = self._cell_count = self._comments = 0
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters
        parser.EntityDeclHandler = self._entity
        parser.Parse(content, True)
        self.names = list(self._sheets)

    def rows(self, name: str) -> tuple[Row, ...]:
        return collect_rows(self._sheets[name], self._file, self._limit)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        self._open.append((tag, attributes))
        if len(self._open) > MAX_NESTING:
            raise InputError(TOO_DEEP, file=self._file)
        if tag in _CELLS:
            self._text = []
        elif tag == "table:table":
            self._rows = self._sheets.setdefault(attributes.get("table:name", ""), [])
            self._row_number = 0
        elif tag == "office:annotation":
            self._comments += 1
        elif tag in ("text:p", "text:line-break") and self._text:
            self._characters("\n")
        elif tag in ("text:s", "text:tab"):
            self._characters(" ")

    def _characters(self, text: str) -> None:
        if not self._comments and self._open[-1][0].startswith("text:"):
            self._text.append(text)

    def _end(self, tag: str) -> None:
        attributes = self._open.pop()[1]
        if tag in _CELLS:
            self._end_cell(attributes)
        elif tag == "table:table-row":
            self._end_row(max(int(attributes.get("table:number-rows-repeated", 1)), 1))
        elif tag == "office:annotation":
            self._comments -= 1

    def _end_cell(self, attributes: dict[str, str]) -> None:
        repeats = max(int(attributes.get("table:number-columns-repeated", 1)), 1)
        if text := _value(attributes, "".join(self._text)):
            check_extent(self._column + repeats, 0, self._file)
            if len(text) > MAX_CELL_CHARACTERS:
                raise long_cell(self._file, self._row_number + 1)
            self._cells += [""] * (self._column - len(self._cells)) + [text] * repeats
        self._column += repeats

    def _end_row(self, repeats: int) -> None:
        if self._cells:
            self._cell_count += len(self._cells) * repeats
            self._limit.check(len(self._rows) + repeats, self._file, allowance=MAX_TITLE_ROWS)
            check_extent(0, self._cell_count, self._file)
            self._rows += [(self._row_number + 1 + step, self._cells) for step in range(repeats)]
        self._row_number += repeats
        self._cells, self._column = [], 0

    def _entity(self, *_: object) -> None:
        raise InputError(tr("XML entities are not read"), file=self._file)


def _value(attributes: dict[str, str], shown: str) -> str:
    if "office:value" in attributes:
        return cell_text(float(attributes["office:value"]), len(shown) if shown.isdigit() else 0)
    if time := _DURATION.fullmatch(attributes.get("office:time-value", "")):
        hours, minutes, seconds = map(float, time.groups())
        return cell_text(timedelta(hours=hours, minutes=minutes, seconds=seconds))
    stored = attributes.get("office:date-value") or attributes.get("office:boolean-value")
    return stored or shown or attributes.get("office:string-value", "")
