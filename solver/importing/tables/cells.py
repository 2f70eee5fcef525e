"""What a column's cells look like, for headings that are loose or unknown."""

import re
from collections.abc import Callable, Sequence

from solver.importing.tables.coordinates import POINT, read_pair
from solver.importing.tables.dates import date_in
from solver.importing.tables.numbers import (
    CUBIC_METRES,
    KILOGRAMS,
    MINUTES,
    PIECES,
    Notation,
    is_blank,
)
from solver.importing.tables.times import is_wordy, limit_in, read_clock, read_windows
from solver.importing.tables.vocabulary import says

Test = Callable[[str], object]

ENDINGS = ("cancelled", "failed", "done")  # the statuses of an order that needs no van

_NAME = r"[^\W\d_][^\d@]{3,}"
_STREET = re.compile(rf"{_NAME}[ ,]\d{{1,4}} ?[a-zA-Z]?(?:$|[ ,/-])|\d{{1,5}}[a-zA-Z]?,? {_NAME}")
_POSTCODE = re.compile(
    r"(?:[A-Z]{1,2}-)?(?:\d{4,5}(?:-\d{4})?|\d{3} \d\d|\d\d-\d{3}|\d{4} ?[A-Z]{2})"
    r"|[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}"
)
_CODE = re.compile(r"(?:#|[A-Za-z]{1,6}[-/#_]?)\d[\d/_-]{0,20}|[1-9]\d{3,7}")
_DAY_NUMBER = re.compile(r"4\d{4}(?:[.,]\d+)?")
_GRID_METRES = re.compile(r"-?\d{5,7}(?:[.,]\d+)?")


def mostly(test: Test, cells: Sequence[str]) -> bool:
    filled = [cell for cell in cells if not is_blank(cell)]
    passed = 0
    for cell in filled:
        try:
            passed += bool(test(cell[:200]))
        except ValueError:
            continue
    return passed > len(filled) / 2


def bears_out(role: str, cells: Sequence[str]) -> bool:
    """Whether a column with these cells can have the role. Most roles want a figure."""
    if role.startswith("window_"):
        cells = [limit_in(cell, is_end=role == "window_end") for cell in cells]
    if role == "window_end" and any(re.search(r"\d:\d\d", cell) for cell in cells):
        cells = [cell for cell in cells if not is_wordy(cell)]  # a few deadlines among remarks
    if all(map(is_blank, cells)):
        return role.startswith("window_")
    if role == "unit" and any(len(cell) > 1 and cell.lower() in KILOGRAMS for cell in cells):
        return True
    if role == "status" and all(any(says(c, *kind) for c in cells) for kind in (["open"], ENDINGS)):
        return True  # a firm has its own words for the steps between
    if role == "kind" and all(says(c, "collecting", "delivering", "depot", "stop") for c in cells):
        return True
    return mostly(_TESTS.get(role, lambda cell: re.match(r"[€$£]?\s?\d", cell)), cells)


def bears_out_heading(role: str, cells: Sequence[str]) -> bool:
    """Under a heading that speaks of a date, a spreadsheet's day number is one too."""
    is_dated = role in ("date", "last_date") and mostly(_DAY_NUMBER.fullmatch, cells)
    return is_dated or bears_out(role, cells)


def is_street(cell: str) -> bool:
    return bool(_STREET.match(cell)) and not date_in(cell)


def are_codes(cells: Sequence[str]) -> bool:
    """Whether each differs from the others, and looks like an order's number: "K-1041"."""
    return len(set(cells)) == len(cells) > 1 and all(map(_CODE.fullmatch, cells))


def is_words(cell: str) -> bool:
    return bool(re.fullmatch(r"[^\W\d_][^\d@]+", cell))


def is_clock(cell: str) -> bool:
    return read_clock(cell) >= 0


def is_point(cell: str) -> bool:
    """Whether the cell itself says that it is a position, whatever its heading."""
    is_link = cell.startswith(("http", "geo:"))
    return bool((POINT.fullmatch(cell) or is_link) and read_pair(cell))


def is_span(cell: str) -> bool:
    """Whether it is a span of clock times beyond doubt, as "9-12" is not."""
    has_clock = re.search(r"(?i)\d[:h][0-5]\d|\d ?[ap]m", cell)
    return bool(has_clock) and all(window.end > window.start for window in read_windows(cell))


def is_grid_metres(cell: str) -> object:
    return _GRID_METRES.fullmatch(cell.replace(" ", ""))


def _is_angle(cell: str) -> object:
    return re.match(r"\D{0,2}\d{1,3}(?:[.,]\d{2}|\s?°)", cell)


def _is_unit(cell: str) -> bool:
    unit = cell.lower().replace("³", "3").rstrip(".")
    return any(unit in units for units in (KILOGRAMS, CUBIC_METRES, MINUTES, PIECES))


def _is_money(cell: str) -> bool:
    return Notation(".,").money(cell) >= 0


def _is_position(cell: str) -> object:
    return not cell.isdigit() and read_pair(cell, near=(0, 0))


def _saying(*meanings: str) -> Test:
    return lambda cell: says(cell, *meanings)


_TESTS: dict[str, Test] = {
    "lat": _is_angle,
    "lon": _is_angle,
    "position": _is_position,
    "position_xy": _is_position,
    "street": is_street,
    "postcode": _POSTCODE.fullmatch,
    "city": is_words,
    "windows": lambda cell: not cell.isdigit() and all(w.end > w.start for w in read_windows(cell)),
    "window_start": is_clock,
    "window_end": is_clock,
    "ready": is_clock,
    "date": date_in,
    "last_date": date_in,
    "price": _is_money,
    "cash": lambda cell: says(cell, "no") or _is_money(cell),
    "unit": _is_unit,
    "item": lambda cell: re.search(r"[^\W\d]{4}", cell) and not cell.startswith("name:"),
    "packed_items": lambda cell: cell.startswith("name:"),
    "status": lambda cell: len(cell) > 2 and says(cell, "open", *ENDINGS),
    "kind": _saying("collecting", "delivering"),
    "is_depot": _saying("yes", "no"),
    "split": _saying("yes", "no"),
    "first_last": _saying("first", "last"),
    "plugs": lambda cell: re.search(r"ccs|chademo|typ|schuko|nacs", cell.lower()),
}
