"""Dates as people and spreadsheets write them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from solver.model.words import WEEKDAYS, tr

_MONTHS = [
    "jan|ene|gen",
    "feb|fév",
    "m[aä]r",
    "a[pvb]r",
    "ma[yijg]",
    "juin|jun|giu",
    "jui?l|lug",
    "aug|aoû|ago",
    "se[pt]",
    "o[ckt]t",
    "nov",
    "d[eéi][cz]",
]
_MONTH = rf"(?:{'|'.join(_MONTHS)})\w*\.?"
DATE = re.compile(
    r"(?<![\d:.])(?:\d{4}([-/.])\d{1,2}\1\d{1,2}"
    r"|\d{1,2}([-/.])\d{1,2}\2\d{4}"
    r"|\d{1,2}([-/.])\d{1,2}\3\d{2}(?= \d{1,2}:)|\d{1,2}/\d{1,2}/\d{2}"
    r"|\d{1,2}/\d{1,2}(?= \d{1,2}[:h])"
    rf"|\d{{1,2}}\.?[ -]{_MONTH}(?:[ -]\d{{4}}|-\d\d)?|{_MONTH} \d{{1,2}},? \d{{4}})(?!\d)[t,]?"
)
_SHORT = re.compile(r"\d{1,2}([-/.])\d{1,2}(?:\1\d\d|\.)?")  # only a date in a column of dates
_LONGEST_TEXT = 300
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_FIRST_YEAR = 1971  # programs give a bare clock time a date in 1899, 1900 or 1970


def date_in(cell: str) -> str:
    match = DATE.search(cell.lower()[:_LONGEST_TEXT])
    return match[0].rstrip("t,") if match else ""


def dates_in(cell: str, *, bare: bool = False) -> list[str]:
    """The dates of a cell as written. With `bare`, the cell is known to hold a date."""
    found = [match[0].rstrip("t,") for match in DATE.finditer(cell.lower()[:_LONGEST_TEXT])]
    if found:
        return found
    # A spreadsheet's day number. Among times, a whole one may be seconds from midnight.
    if (serial := re.fullmatch(r"([4-6]\d{4})(?:[.,](\d{1,20}))?", cell)) and (
        bare or int(serial[2] or 0)
    ):
        return [str(_SPREADSHEET_EPOCH + timedelta(int(serial[1])))]
    if bare and (packed := re.fullmatch(r"(20\d\d)(\d\d)(\d\d)", cell)):
        return ["-".join(packed.groups())]
    return [cell] if bare and _SHORT.fullmatch(cell) else []


def in_words(day: date) -> str:
    english = f"{day:%A} {day.day} {day:%B %Y}"
    weekday = WEEKDAYS[day.weekday()]
    return english if tr(weekday) == weekday else f"{tr(weekday)} {day}"


@dataclass(frozen=True)
class Calendar:
    """What a sheet's "3/4/2027" means."""

    month_first: bool
    year: int  # of dates without one
    sure: bool = True

    def read(self, text: str) -> date | None:
        numbers = [int(number) for number in re.findall(r"\d+", text)]
        named = next((n for n, name in enumerate(_MONTHS, 1) if re.search(name, text)), None)
        if named:
            day, month, years = numbers[0], named, numbers[1:]
        elif numbers[0] > 1000:
            day, month, years = numbers[2], numbers[1], numbers[:1]
        else:
            day, month, *years = numbers
            day, month = (month, day) if self.month_first else (day, month)
        year = years[0] + 2000 * (years[0] < 100) if years else self.year
        try:
            return date(year, month, day) if year >= _FIRST_YEAR else None
        except ValueError:
            return None


def calendar_of(texts: Iterable[str], planned: date | None) -> Calendar:
    """Decide by a day above 12, or else by the reading that has the planned date."""
    year, written = (planned or date.today()).year, set(texts)
    day_first, month_first = Calendar(False, year), Calendar(True, year)
    unread = [sum(c.read(text) is None for text in written) for c in (day_first, month_first)]
    if unread[0] != unread[1]:
        return day_first if unread[0] < unread[1] else month_first
    if all("." in text or day_first.read(text) == month_first.read(text) for text in written):
        return day_first  # nobody puts the month first between dots
    for calendar in (day_first, month_first) if planned else ():
        if planned in map(calendar.read, written):
            return calendar
    return Calendar(False, year, sure=False)
