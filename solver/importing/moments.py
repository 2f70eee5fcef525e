"""Dates with times, as logs and spreadsheets write them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, time, timedelta

from solver.importing.tables.dates import Calendar, calendar_of, dates_in
from solver.importing.tables.numbers import is_blank
from solver.importing.tables.sheet import Exact
from solver.importing.tables.times import read_clock
from solver.model.words import tr
from solver.text.validation import shown

_YEARS = range(1990, 2200)
PACKED_CLOCK = re.compile(r"([01]\d|2[0-3])([0-5]\d)([0-5]\d)?")  # 0830 or 083015
_SERIAL = re.compile(r"0[.,]\d+|4\d{4}(?:[.,]\d+)?")
_WEEKDAY = re.compile(r"(?i)^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? | at(?= \d)")


def calendar_for(cells: Sequence[str]) -> Calendar:
    """Where no date tells day from month, the reading whose dates lie closest together wins."""
    written = {text for cell in cells for text in dates_in(cell, bare=True)}
    calendar = calendar_of(written, None)
    if calendar.sure:
        return calendar
    twelve_hours = any(cell.lower().endswith(("am", "pm")) for cell in cells)

    def doubt(reading: Calendar) -> tuple[int, bool]:
        days = [day.toordinal() for day in map(reading.read, written) if day] or [0]
        return max(days) - min(days), reading.month_first != twelve_hours

    return min(calendar, replace(calendar, month_first=True), key=doubt)


def read_moment(cell: str, date: str, calendar: Calendar) -> datetime:
    """`date` serves for a cell that holds only a clock time."""
    with suppress(ValueError, OverflowError, OSError):
        moment = _moment(cell, date, calendar)
        if moment and moment.year in _YEARS:
            return moment
    raise ValueError(
        tr("{cell} is not a date and time such as 2027-03-02 08:30", cell=shown(str(cell)))
    )


def _moment(cell: str, date: str, calendar: Calendar) -> datetime | None:
    cell = _WEEKDAY.sub("", cell) if not isinstance(cell, Exact) else cell
    if dotted := re.fullmatch(r"(\d\d?\.\d\d?\.\d{4})[._-](\d\d?:.*)", cell):
        cell = " ".join(dotted.groups())
    with suppress(ValueError):
        if (moment := datetime.fromisoformat(re.sub(r" ?UTC$", "Z", cell))).year in _YEARS:
            return moment
    if re.fullmatch(r"\d{10}(\d{3}|\.\d+)?", cell):
        return datetime.fromtimestamp(int(cell[:10]), UTC)
    if packed := PACKED_CLOCK.fullmatch(cell):
        cell = ":".join(packed.groups("00"))
    written = dates_in(cell) or dates_in(date, bare=True) or dates_in(cell, bare=True)
    if not written or (day := calendar.read(written[0])) is None:
        written = dates_in(date, bare=True)  # a workbook puts a bare time on a day in 1899
    if not written or (day := calendar.read(written[0])) is None:
        return None
    is_bare = cell.lower() == written[0] or re.fullmatch(r"\d{5}", cell) or cell == date
    return datetime.combine(day, time()) + timedelta(seconds=0 if is_bare else read_clock(cell))


def are_serials(cells: Sequence[str]) -> bool:
    """Whether these are a spreadsheet's times that lost their format on the way to a text file.

    They have more decimals than an odometer or a figure that somebody typed.
    """
    filled = [cell for cell in cells if not is_blank(cell)]
    is_fine = any(re.search(r"[.,]\d{4}", cell) for cell in filled)
    return is_fine and all(map(_SERIAL.fullmatch, filled))


def has_clock(cell: str) -> bool:
    """Whether a cell holds a time of day, with or without a date."""
    if isinstance(cell, Exact) and re.fullmatch(r"(0|4\d{4})\.\d+", cell):
        return True  # a spreadsheet's share of a day
    if re.fullmatch(r"1\d{9}(\d{3}|\.\d+)?|\d{8}T\d{4,6}Z?|\d{1,2}\.[0-5]\d", cell):
        return True
    return bool(re.search(r"(?i)\d[:h][0-5]\d|\d ?[ap]m\b|\d{4},? \d{1,2}\.[0-5]\d", cell))
