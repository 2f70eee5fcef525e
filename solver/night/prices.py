"""Tables of hourly or quarter-hourly power prices, as suppliers and exchanges publish them."""

import datetime
import math
import re
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from solver.importing.moments import calendar_for, read_moment
from solver.importing.tables.dates import Calendar, dates_in
from solver.importing.tables.headings import Headings
from solver.importing.tables.numbers import MONEY, Notation, decimal_marks, is_blank, notation_of
from solver.importing.tables.records import sheet_of_records
from solver.importing.tables.sheet import Exact, Row, RowLimit, Sheet, column_letter
from solver.importing.tables.table import TableKind, open_sheet
from solver.importing.tables.times import read_clock
from solver.model import InputError, Window
from solver.model.clock import DAY, HOUR
from solver.model.words import tr
from solver.model.yard import Band
from solver.text.decoding import FilePath, Warn, ignore

_PRICES = TableKind("prices", Headings({}), RowLimit(40_000, "prices"), sheet_of_records)
_CLOCK = re.compile(
    r"\d:\d\d|^\d\d?\s*[-–]\s*\d\d?$|^\d{10}(\d{3})?$|^\d\d?\s*[ap]m$", re.IGNORECASE
)
_RANGE = re.compile(
    r"\s+(?:[-–]|to)\s+|(?<=^\d\d)[-–](?=\d\d$)|(?<=^\d)[-–](?=\d\d?$)|(?<=^\d\d:\d\d)[-–]|(?<=^\d:\d\d)[-–]"
)
_FIGURE = re.compile(
    r"[-−+]?\s*[€$£]?\s*[-−]?[.,]?\d[\d.,' ]*([eE][-+]?\d+)?\s*([^\d\s:][^\d:]{0,11})?"
)
_SAYS_PRICE = re.compile(r"pri[cxsj]|prei|prec|prez|cena|hinta|tarif|rate|cost|spot|[km]wh|value")
_SAYS_HOUR = re.compile(r"hour|time|stund|timme|heure|uur|hora|godz|zeit|tid")
_SAYS_END = re.compile(
    r"(?<![a-z])(end(?!e[xs])|slut|einde|(to|until|bis|till?|tot|fin|hasta|do)(?![a-z]))|end$"
)
_SAYS_CENTS = re.compile(
    r"(?<![a-z])(c|ct|cents?|snt|p|pence|[öø]re|gr|rp)\s*(/|per|_per_)\s*kwh|\(p\)|¢"
)
_UNIT = re.compile(r"\s*(\b(c|ct|cent|[öø]re)|p)?\s*(/|per)\s*[km]wh$", re.IGNORECASE)
_DEAREST_KWH = 20.0  # in any currency that prices power in whole units; more is for a MWh
_MOST = 1e6

# By calendar date, or under None where the table names none.
Prices = dict[datetime.date | None, tuple[Band, ...]]


class SeveralPrices(InputError):
    """The table has a column for each of several areas or kinds of price."""

    def __init__(self, columns: list[str], file: str) -> None:
        super().__init__(tr("choose one of the prices: {:list}", columns), file=file)
        self.columns = columns


@dataclass(frozen=True)
class _Entry:
    date: datetime.date | None
    start: float
    length: float | None
    price: float | None


def load_prices(path: FilePath, column: str = "", warn: Warn = ignore) -> Prices:
    """Per kWh. A row without a price is a gap. Raises `SeveralPrices` unless `column` chooses."""
    sheet = open_sheet(path, _PRICES)
    time, rows = _timed_rows(sheet)
    above = [row for row in sheet.rows if row.number < rows[0].number and row.cell(time)]
    header = Row(0, sheet.headings or (above[-1].cells if above else ()))
    time, end = _start_and_end(header, rows, time)
    price = _price_column(sheet, header, rows, time, column)
    date = next(
        (
            n
            for n, cell in enumerate(rows[0].cells)
            if n not in (time, end, price) and _is_date(cell)
        ),
        None,
    )
    entries = list(_entries(sheet, rows, header, (date, time, end, price), warn))
    figures = [abs(entry.price) for entry in entries if entry.price is not None]
    unit = f"{header.cell(price)} {rows[0].cell(price)}".lower()
    per_kwh = 1e-3 if "mwh" in unit else 1e-2 if _SAYS_CENTS.search(unit) else 1.0
    if per_kwh == 1 and "kwh" not in unit and statistics.median(figures or [0]) > _DEAREST_KWH:
        cause = tr("these prices name no unit; head their column per kWh, ct/kWh or per MWh")
        raise InputError(cause, file=sheet.file)
    if not figures:
        raise InputError(tr("no row has a price"), file=sheet.file)
    return _bands(entries, per_kwh, warn)


def _is_date(cell: str) -> bool:
    """Also as a spreadsheet counts its days, from 2009 to 2064."""
    return bool(dates_in(cell) or re.fullmatch(r"[45]\d{4}", cell)) and not _CLOCK.search(
        cell.replace("00:00", "")
    )


def _timed_rows(sheet: Sheet) -> tuple[int, list[Row]]:
    """The first column of times, and the rows from its first time to its last."""
    width = min(max((len(row.cells) for row in sheet.rows), default=0), 100)
    top = [*(row.cells for row in sheet.rows[:10]), sheet.headings]

    def timed(column: int, bare: bool) -> list[Row]:
        if not bare:
            return [row for row in sheet.rows if _CLOCK.search(row.cell(column))]
        is_hours = any(_SAYS_HOUR.search(Row(0, cells).cell(column).lower()) for cells in top)
        return [r for r in sheet.rows if is_hours and re.fullmatch(r"\d\d?(\.00)?", r.cell(column))]

    for bare in (False, True):
        for column in range(width):
            found = [row for row in timed(column, bare) if any(row.cells[column + 1 :]) or column]
            if found and 2 * len(found) >= len(sheet.rows) - 10:
                first, last = found[0].number, found[-1].number
                return column, [row for row in sheet.rows if first <= row.number <= last]
    raise InputError(
        tr("no column holds times such as 22:00, with prices beside them"), file=sheet.file
    )


def _start_and_end(header: Row, rows: Sequence[Row], first: int) -> tuple[int, int | None]:
    """Only a heading tells an end, since a second column may be the start by another clock."""
    headings = [re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).lower() for cell in header.cells[:100]]
    timed = [
        n
        for n in range(len(headings))
        if any(_CLOCK.search(row.cell(n)) and not _is_date(row.cell(n)) for row in rows[:10])
    ]
    ends = [n for n in timed if _SAYS_END.search(headings[n])]
    start = next((n for n in timed if n not in ends), first) if first in ends else first
    in_utc = "utc" in header.cell(start).lower()
    return start, next((n for n in ends if n != start and ("utc" in headings[n]) == in_utc), None)


def _price_column(sheet: Sheet, header: Row, rows: Sequence[Row], time: int, wanted: str) -> int:
    def has_figures(column: int) -> bool:
        cells = [cell for row in rows[:200] if not is_blank(cell := row.cell(column))]
        figures = [c for c in cells if _FIGURE.fullmatch(c) and not _CLOCK.search(c)]
        return column != time and 2 * len(figures) > len(cells) and not _is_date(cells[0])

    width = min(max(len(row.cells) for row in rows), 100)
    found = {header.cell(n) or column_letter(n): n for n in range(width) if has_figures(n)}
    if wanted in found:
        return found[wanted]
    likely = [name for name in found if _SAYS_PRICE.search(name.lower())] or list(found)
    if len(likely) > 1:
        raise SeveralPrices(likely, sheet.file)
    if not likely:
        raise InputError(tr("no column holds prices"), file=sheet.file)
    return found[likely[0]]


def _entries(
    sheet: Sheet,
    rows: Sequence[Row],
    header: Row,
    columns: tuple[int | None, int, int | None, int],
    warn: Warn,
) -> Iterator[_Entry]:
    date, time, until, price = columns
    calendar = calendar_for([row.cell(time if date is None else date) for row in rows])
    marks = decimal_marks(row.cell(price).lstrip("−") for row in rows)
    notation = notation_of(
        marks or {"," if sheet.separator == ";" else "."}, set(), sheet.separator
    )
    cells = [row.cell(time) for row in rows]
    # Exchanges number the hours from 1 to 24.
    early = HOUR * ("24" in cells and "0" not in cells and all(map(str.isdigit, cells)))
    in_utc, day, told = "utc" in header.cell(time).lower(), "", False
    for row in rows:
        start, *end = _RANGE.split(row.cell(time), maxsplit=1)
        end = end if until is None or is_blank(row.cell(until)) else [row.cell(until)]
        day = day if date is None else row.cell(date) or day
        try:
            on, clock, moved = _moment(start, day, calendar, in_utc, early)
            length = (_moment(end[0], day, calendar, in_utc, 0)[1] - clock) % DAY if end else None
            figure = _price(row.cell(price), notation)
        except ValueError as error:
            raise InputError(
                str(error), file=sheet.file, place=f"{sheet.row_word} {row.number}"
            ) from None
        if moved and not told:
            told = True
            warn(tr("The table's times are in UTC, and were set to this computer's clock."))
        yield _Entry(on, clock, None if length is None else _lasting(on, clock, length), figure)


def _lasting(on: datetime.date | None, clock: float, length: float) -> float | None:
    """None for the row in which the clocks go back. An end at 05:59 means 06:00."""
    length = math.ceil(length / 300) * 300 or DAY
    return None if on and HOUR <= clock < 4 * HOUR and length >= 23 * HOUR else length


def _moment(
    cell: str, day: str, calendar: Calendar, in_utc: bool, early: float
) -> tuple[datetime.date | None, float, bool]:
    """The date, the time by the clock, and whether that was worked out from UTC."""
    cell = re.sub(r"\s*\((CES?T|EES?T|WES?T|UTC)\)$", "", cell)
    if not (day or dates_in(cell) or len(cell) >= 10):
        return None, (read_clock(cell) - early) % DAY, False
    moment = read_moment(cell, day, calendar) - datetime.timedelta(seconds=early)
    if moved := (in_utc and moment.tzinfo is None) or moment.utcoffset() == datetime.timedelta(0):
        moment = moment.replace(tzinfo=datetime.UTC).astimezone()
    return moment.date(), moment.hour * HOUR + moment.minute * 60, moved


def _price(cell: str, notation: Notation) -> float | None:
    if is_blank(cell) or cell.lower() == "n/e":
        return None
    bare, minus = re.subn(r"^([€$£]?\s*)[-−]", r"\1", _UNIT.sub("", cell))
    value = notation.number(Exact(bare) if isinstance(cell, Exact) else bare, MONEY)
    if not value <= _MOST:
        raise ValueError(tr("{!r} is no price of power", cell[:40]))
    return -value if minus else value


def _bands(entries: Sequence[_Entry], per_kwh: float, warn: Warn) -> Prices:
    """A row that gives no end lasts as long as the shortest step between two rows."""
    starts = sorted({entry.start for entry in entries})
    step = min([HOUR, *(later - earlier for earlier, later in pairwise(starts))])
    found: dict[datetime.date | None, dict[float, Band]] = {}
    twice = []
    for entry in entries:
        if entry.price is not None:
            window = Window(start=entry.start, end=entry.start + (entry.length or step))
            band = Band(window=window, price=round(entry.price * per_kwh, 9))
            if (first := found.setdefault(entry.date, {}).setdefault(entry.start, band)) != band:
                # As when the clocks go back. The dearer price gives no nasty surprise.
                found[entry.date][entry.start] = max(first, band, key=lambda each: each.price)
                twice.append(entry.start)
    if twice:
        warn(tr("There are two prices for {:clock}, and the higher is used.", twice[0]))
    return {date: tuple(bands[start] for start in sorted(bands)) for date, bands in found.items()}
