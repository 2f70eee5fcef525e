"""Tables in HTML or Excel 2003 XML, which order systems often save under the name .xls."""

from collections.abc import Iterator
from html.parser import HTMLParser

from solver.importing.tables.sheet import RowLimit, Sheet, check_extent, collect_rows
from solver.model.errors import InputError
from solver.model.words import tr
from solver.text.decoding import check_size
from solver.text.limits import MEGABYTE

_MAX_BYTES = 10 * MEGABYTE
_CHUNK = 100_000


def read_markup(text: str, file: str, limit: RowLimit) -> Sheet:
    if "<!ENTITY" in text:
        raise InputError(tr("XML entities are not read"), file=file)
    check_size(len(text), _MAX_BYTES, file)
    try:
        rows = collect_rows(enumerate(_Cells(file).rows_in(text), 1), file, limit)
    except (AssertionError, ValueError):  # how the parser reports broken declarations
        raise InputError(tr("the HTML or XML is damaged"), file=file) from None
    if not rows:
        cause = tr("this HTML or XML holds no table; use CSV, a workbook, JSON or GeoJSON")
        raise InputError(cause, file=file)
    return Sheet(file, rows)


class _Cells(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self._file = file
        self._rows: list[list[list[str]]] = []  # the pieces of text of each cell
        self._open: list[str] | None = None

    def rows_in(self, text: str) -> Iterator[list[str]]:
        for start in range(0, len(text), _CHUNK):
            self.feed(text[start : start + _CHUNK])
            unfinished = 1 if start + _CHUNK < len(text) else 0
            done = max(len(self._rows) - unfinished, 0)
            for row in self._rows[:done]:
                yield [" ".join("".join(pieces).split()) for pieces in row]
            del self._rows[:done]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "row"):
            self._rows.append([])
        elif tag in ("td", "th", "cell") and self._rows:
            numbers = {key: int(value) for key, value in attrs if value and value.isdecimal()}
            row = self._rows[-1]
            before = max(numbers.get("ss:index", 0) - 1 - len(row), 0)
            after = max(numbers.get("colspan", 1) - 1, numbers.get("ss:mergeacross", 0))
            check_extent(len(row) + before + after, 0, self._file)
            self._open = []
            row += [[]] * before + [self._open] + [[]] * after
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "cell", "tr", "table"):
            self._open = None

    def handle_data(self, data: str) -> None:
        if self._open is not None:
            self._open.append(data)
