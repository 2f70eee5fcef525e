"""XLSX through calamine, which lays out a whole sheet in memory: so each is measured first."""

import datetime
import io
import posixpath
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook

from solver.importing.tables.sheet import (
    MAX_TITLE_ROWS,
    Exact,
    Row,
    RowLimit,
    check_extent,
    collect_rows,
    column_letter,
)
from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.decoding import check_size, plain_line_ends
from solver.text.limits import MAX_CELLS, MAX_UNPACKED_BYTES, MEGABYTE

_CELL = rb"<(?:\w+:)?c\s"
_FILLED_CELL = re.compile(_CELL + rb"""[^<>]*?\br=["']([A-Za-z]+)(\d+)[^<>]*+(?<!/)>""")
_UNNUMBERED_CELL = re.compile(rb"<(?:\w+:)?c(?:\s(?![^<>]*\br=)[^<>]*)?>")
_ERROR_CELL = re.compile(rb'<c r="(\w+)"[^<>]*?t="e"[^<>]*>(?:<f[^<]*(?:</f>)?)?<v>([^<]{1,20})')
_SHARED_TEXT = re.compile(rb"""\bt=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d{1,9})<""")
_CHUNK = 4 * MEGABYTE
_MAX_INDEX_BYTES = 20 * MEGABYTE


def cell_text(value: object, digits: int = 0) -> str:
    """A stored value as text. `digits` is the width to which its format pads with zeros."""
    if isinstance(value, str):
        return plain_line_ends(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return Exact(Exact.of(value).zfill(digits))
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' if value.days < 0 else ''}{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.datetime):
        return (value + datetime.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return str(value)


def padded_digits(number_format: str) -> int:
    """Five for the format 00000, with which a sheet shows the id 42 as 00042."""
    return len(number_format) if re.fullmatch("0{2,20}", number_format) else 0


class _Texts(Sequence[str]):
    """A row whose values become text when they are asked for, as few in a register ever are."""

    def __init__(self, values: list[object], text: Callable[[int, object], str]) -> None:
        self._values, self._text = values, text

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, column: Any) -> Any:
        return self._text(column, self._values[column])

    def __iter__(self) -> Iterator[str]:
        return map(self._text, range(len(self)), self._values)


class Workbook:
    def __init__(self, data: bytes, parts: dict[str, bytes], file: str, limit: RowLimit) -> None:
        self._data, self._file, self._limit = data, file, limit
        self._parts = {name.lower(): content for name, content in parts.items()}
        self._book: CalamineWorkbook | None = None
        targets = {
            link["Id"]: posixpath.join("/xl", link["Target"]).lstrip("/").lower()
            for link in self._elements("xl/_rels/workbook.xml.rels", ".//{*}Relationship")
        }
        self._paths = {
            sheet["name"]: targets[next(v for key, v in sheet.items() if key.endswith("}id"))]
            for sheet in self._elements("xl/workbook.xml", ".//{*}sheet")
            if sheet.get("state", "visible") == "visible"
        }
        self.names = [name for name, path in self._paths.items() if "chartsheets/" not in path]

    def rows(self, name: str) -> tuple[Row, ...]:
        xml = self._parts[self._paths[name]]
        self._check_extent(xml)
        self._check_shared_text(xml)
        self._book = self._book or CalamineWorkbook.from_filelike(io.BytesIO(self._data))
        sheet = self._book.get_sheet_by_name(name)
        padded = self._padded_cells(xml)
        # calamine gives #N/A as an empty cell, which would pass for "no weight".
        errors = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
        failed = {cell.decode(): text.decode() for cell, text in errors}

        def text(number: int, column: int, value: object) -> str:
            name = f"{column_letter(column)}{number}" if padded or failed else ""
            return failed.get(name) or cell_text(value, padded.get(name, 0))

        # calamine's rows start at the top of the sheet, but at its first filled column.
        margin = [""] * sheet.start[1] if sheet.start else []
        values = enumerate(sheet.iter_rows() if sheet.start else (), 1)
        rows = ((n, _Texts([*margin, *row], partial(text, n))) for n, row in values if any(row))
        sift = self._limit.sift
        return collect_rows(sift(name, rows) if sift else rows, self._file, self._limit)

    def _check_extent(self, xml: bytes) -> None:
        rows: set[bytes] = set()
        widest = 0
        for start in range(0, len(xml), _CHUNK):
            cells = _FILLED_CELL.findall(xml, start, start + _CHUNK + 1000)
            rows.update(row for _, row in cells)
            widest = max(widest, 0, *map(_column_number, {column for column, _ in cells}))
            self._limit.check(len(rows), self._file, allowance=MAX_TITLE_ROWS)
        last = max((int(row[:12]) for row in rows), default=0)
        if _UNNUMBERED_CELL.search(xml):  # such cells simply follow one another
            row_xml = re.split(rb"</(?:\w+:)?row>", xml, maxsplit=MAX_CELLS // 10)
            widest += max(row.count(b"<c") + row.count(b":c") for row in row_xml)
            numbers = re.findall(rb"""row\s[^<>]*?\br=["'](\d{1,12})""", xml)
            last = max(last, len(row_xml), *map(int, numbers))
        check_extent(widest, widest * last, self._file)

    def _check_shared_text(self, xml: bytes) -> None:
        """One long text, named by many cells, is copied into each."""
        shared = self._parts.get("xl/sharedstrings.xml", b"")
        declared = re.search(rb"""uniqueCount=["'](\d{1,20})""", shared[:5000])
        check_extent(0, max(int(declared[1]) if declared else 0, shared.count(b"si>")), self._file)
        sizes = [len(text) for text in re.split(rb"</(?:\w+:)?si>|<(?:\w+:)?si\s*/>", shared)]
        if max(sizes) * xml.count(b"v>") / 2 > MAX_UNPACKED_BYTES:
            total = 0
            for start in range(0, len(xml), _CHUNK):
                used = Counter(_SHARED_TEXT.findall(xml, start, start + _CHUNK + 1000))
                total += sum(sizes[min(int(n), len(sizes) - 1)] * uses for n, uses in used.items())
            if total > MAX_UNPACKED_BYTES:
                cause = tr(
                    "its text is more than the limit of {limit} MB",
                    limit=MAX_UNPACKED_BYTES // MEGABYTE,
                )
                raise InputError(cause, file=self._file)

    def _padded_cells(self, xml: bytes) -> dict[str, int]:
        formats = {
            entry.get("numFmtId"): padded_digits(entry.get("formatCode", ""))
            for entry in self._elements("xl/styles.xml", "{*}numFmts/{*}numFmt")
        }
        if not any(formats.values()):
            return {}
        styles = self._elements("xl/styles.xml", "{*}cellXfs/{*}xf")
        digits = {index: formats.get(style.get("numFmtId")) for index, style in enumerate(styles)}
        styled = re.finditer(_CELL + rb'r="(\w+)"[^<>]*?\ss="(\d+)"', xml)
        return {cell[1].decode(): width for cell in styled if (width := digits.get(int(cell[2])))}

    def _elements(self, part: str, path: str) -> list[dict[str, str]]:
        content = self._parts.get(part, b"<none/>")
        check_size(len(content), _MAX_INDEX_BYTES, f"{self._file}: {part}")
        return [element.attrib for element in ElementTree.fromstring(content).iterfind(path)]


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + letter - ord("A") + 1
    return number
