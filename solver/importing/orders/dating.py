"""Which date a sheet is read for, and what its windows mean on that date."""

import re
from contextlib import suppress
from datetime import date
from itertools import zip_longest
from typing import NamedTuple

from solver.importing.orders.selection import Orders, Reader, leave_out, remaining
from solver.importing.tables.dates import calendar_of, date_in, dates_in, in_words
from solver.importing.tables.numbers import MINUTES, is_blank
from solver.importing.tables.sheet import Row
from solver.importing.tables.table import listed
from solver.importing.tables.times import (
    ends_of,
    half_of_day,
    is_wordy,
    limit_in,
    read_clock,
    read_windows,
    window_between,
)
from solver.importing.tables.vocabulary import says
from solver.model import Window
from solver.model.clock import DAY, HOUR, MINUTE, format_clock
from solver.model.words import tr, trn

ALL_DATES = "all"
_DATES, _TIMES = ("date", "last_date"), ("windows", "window_start", "window_end")
_LONG_NIGHT = 14 * HOUR
_MOST_OFFERED = 40
_OFFSET = re.compile(r"(?<=:\d\d:\d\d)(?:\.\d+)? ?(?:z|utc|\+\d\d:?\d\d|-\d\d:?\d\d)$")
_WEEKDAY = re.compile(
    r"\b(?:(?:mon|tues?|wed|thur?s?|fri|sat|sun|mo|di|mi|fr|sa|so)\.?|\w+(?:day|(?<!mit)tag|(?<!mid)dag)"
    r"|mittwoch|(?:lun|mar|mercre|jeu|vendre|same)di|dimanche)(?!\w)"
)


class _Span(NamedTuple):
    first: date
    last: date

    def covers(self, day: date) -> bool:
        return self.first <= day <= self.last


class _Written(NamedTuple):
    """A window as the sheet has it: two ends, or with no `end`, all in one cell."""

    start: str
    end: str | None
    columns: tuple[int | None, int | None]


class Dating:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self._texts = {
            text
            for column, role in enumerate(reader.table.roles)
            if (plain := role.removeprefix("pickup.")) in _DATES + _TIMES
            for row in reader.table.rows
            for text in dates_in(row.cell(column), bare=plain in _DATES)
        }
        self._calendar = calendar_of(self._texts, reader.day.date)
        self._date: date | None = None
        self._lone_time = ""  # what a time beside a date means, once it has been asked

    def on_one_date(self, orders: Orders) -> Orders:
        """Keep the orders of the date that is chosen, and those that have none."""
        spans = {n: own for n, rows in orders.items() if (own := self._spans(rows[0]))}
        if not spans:
            return orders
        self._date = chosen = self._choose(spans)
        self._reader.reading.date = chosen if self._calendar.sure else None
        for number, own in spans.items():
            if chosen and not any(span.covers(chosen) for span in own):
                leave_out(
                    self._reader,
                    orders[number],
                    tr("It is for {date}.", date=self._named(own[0].first)),
                )
        kept = remaining(self._reader, orders)
        if others := len(orders) - len(kept):
            self._reader.reading.notes.append(
                trn(
                    "left out {count:,} order of other dates",
                    "left out {count:,} orders of other dates",
                    others,
                )
            )
        return kept

    def windows(self, reader: Reader, row: Row) -> list[Window]:
        """`reader` may be that of the row's pickup."""
        cells = _written(reader, row) or self._in_date(reader, row)
        written = [(own, self._span(own.start, own.end or "")) for own in cells]
        self._name_what_is_dropped(reader, row, cells)
        on_the_day = [(w, s) for w, s in written if not (s and self._date) or s.covers(self._date)]
        windows: set[Window] = set()
        for own, span in on_the_day or written:
            for window in self._read(reader, row, own, span):
                windows.add(window)
                if window.end > DAY and window.end - window.start > _LONG_NIGHT and not span:
                    cause = tr("{window} runs past midnight; are its ends swapped?", window=window)
                    reader.doubt(row, own.columns[1], cause)
        return sorted(windows, key=lambda window: (window.start, window.end))

    def _in_date(self, reader: Reader, row: Row) -> list[_Written]:
        """The window that stands beside the date. A lone time may be when the order was taken."""
        column = reader.column("date")
        if column is None or not (rest := _beside_date(row.cell(column))):
            return []
        try:
            windows = read_windows(rest)
        except ValueError:
            return []
        if any(window.end > window.start for window in windows):
            return [_Written(rest, None, (column, column))]
        if not (windows and windows[0].start):
            return []
        self._lone_time = self._lone_time or self._ask_about_lone_time(
            reader.table.label(column), rest
        )
        ends = {"by": ("", rest), "from": (rest, ""), "at": (rest, rest)}.get(self._lone_time)
        return [_Written(*ends, (column, column))] if ends else []

    def _ask_about_lone_time(self, column: str, example: str) -> str:
        text = tr(
            "The dates under {column} have a time, such as {time}. What is it?",
            column=column,
            time=example,
        )
        options = {
            "ignore": tr("Ignore it"),
            "by": tr("A deadline"),
            "from": tr("The earliest time"),
            "at": tr("An appointment"),
        }
        return self._reader.reading.ask("time", text, options)

    def _name_what_is_dropped(self, reader: Reader, row: Row, used: list[_Written]) -> None:
        """Every part of a date's or a window's cell is either used or reported."""
        for role in _DATES + _TIMES:
            for column in reader.columns.get(role, ()):
                if is_blank(cell := row.cell(column)):
                    continue
                is_used = any(column in own.columns for own in used)
                if role in _DATES and not is_used:
                    cause = self._loss_in_date(cell, used)
                else:
                    cause = _loss_in_window(cell, is_end=role == "window_end")
                if cause:
                    self._reader.remark(row, column, cause)

    def _loss_in_date(self, cell: str, used: list[_Written]) -> str:
        if not any(map(self._calendar.read, dates_in(cell, bare=True))):
            return tr("it is not understood as a date, so the order is kept for any date")
        rest = _beside_date(cell)
        with suppress(ValueError):
            windows = read_windows(rest) if rest else []
            if not any(window.end for window in windows):
                return ""
            if not used and self._lone_time and windows[0].start == windows[0].end:
                return ""  # the question says so
        return tr("only its date is used")

    def _read(self, reader: Reader, row: Row, own: _Written, span: _Span | None) -> list[Window]:
        if own.end is None:
            return reader.parse(row, own.columns[0], lambda _: read_windows(own.start)) or []
        start, end = own.start, own.end
        if all(cell and date_in(cell) == cell.lower() for cell in (start, end)):
            return []  # from one date to another, at any time
        if own.columns[0] != own.columns[1]:
            start, end = (
                cell if _is_readable(reader, row, column, cell) else ""
                for column, cell in zip(own.columns, (start, end), strict=True)
            )
        try:
            if span and span.last < span.first:
                raise ValueError(tr("{start} to {end} ends before it starts", start=start, end=end))
            if span:
                day = self._date if self._date and span.covers(self._date) else span.first
                is_overnight = span.first == day and (span.last - day).days == 1
                start = start if span.first == day else ""
                end = end if span.last == day or is_overnight else ""
            return [window_between(start, end)] if start or end else []
        except ValueError as error:
            reader.fault(row, own.columns[1], str(error))
            return []

    def _choose(self, spans: dict[int, list[_Span]]) -> date | None:
        def count(day: date) -> int:
            return sum(any(span.covers(day) for span in own) for own in spans.values())

        planned = self._reader.day.date
        starts = sorted({span.first for own in spans.values() for span in own})
        if planned and count(planned) == len(spans):
            return planned
        latest = max(min(span.first for span in own) for own in spans.values())
        shared = latest if count(latest) == len(spans) else None
        if shared and not planned:
            return shared
        is_there = planned is not None and count(planned) > 0
        around = planned or date.today()
        nearest = sorted(starts, key=lambda day: abs(day - around))[:_MOST_OFFERED]
        offered = [shared] if shared else sorted({*nearest, *([around] if is_there else [])})
        options = {
            str(day): trn(
                "{date}: {count:,} order",
                "{date}: {count:,} orders",
                count(day),
                date=self._named(day),
            )
            for day in offered
        }
        if shared and planned:
            text = tr(
                "The orders are for {date}, but the day is {other_date}.",
                date=self._named(shared),
                other_date=in_words(planned),
            )
            options = {
                str(shared): tr("Go by the sheet's date"),
                ALL_DATES: tr("Keep the day's date"),
            }
            default = str(shared) if shared > planned else ALL_DATES
        else:
            text = tr("The rows are for several dates. Which one is to be planned?")
            if starts[1:]:
                text = tr(
                    "The rows are for {count} dates ({dates}). Which one is to be planned?",
                    count=len(starts),
                    dates=listed(starts, 3),
                )
            options[ALL_DATES] = tr("All of them, as one day")
            default = str(planned) if is_there else ALL_DATES
        is_open = not (shared or is_there)
        advice = (
            tr("None is for {planned}, the day's date; change that, or:", planned=planned)
            if planned
            else ""
        )
        answer = self._reader.reading.ask(
            "date", text, options, default=default, insists=is_open, refuses=advice * is_open
        )
        return None if answer == ALL_DATES else date.fromisoformat(answer)

    def _named(self, day: date) -> str:
        if self._calendar.sure:
            return in_words(day)
        return min(
            (text for text in self._texts if self._calendar.read(text) == day), default=str(day)
        )

    def _spans(self, row: Row) -> list[_Span]:
        first, last = (self._reader.text(row, role) for role in _DATES)
        if first and (span := self._span(first, last, bare=True)):
            return [span]
        spans = (self._span(own.start, own.end or "") for own in _written(self._reader, row))
        return [_Span(*sorted(span)) for span in spans if span]

    def _span(self, start: str, end: str, *, bare: bool = False) -> _Span | None:
        texts = (text for cell in (start, end) for text in dates_in(cell, bare=bare))
        dates = [day for text in texts if (day := self._calendar.read(text))]
        return _Span(dates[0], dates[-1]) if dates else None


def _written(reader: Reader, row: Row) -> list[_Written]:
    found = []
    for column in reader.columns.get("windows", ()):
        if not is_blank(cell := row.cell(column)):
            start, end = ends_of(cell) or (cell, None)
            found.append(_Written(start, end, (column, column)))
    for pair in zip_longest(*(reader.columns.get(role, ()) for role in _TIMES[1:])):
        start, end = ("" if n is None else _clock_cell(reader, row, n) for n in pair)
        found += [_Written(start, end, (pair[0], pair[1]))] if start or end else []
    return found


def _clock_cell(reader: Reader, row: Row, column: int) -> str:
    """Under a heading such as "start (min)", a figure counts from midnight."""
    cell, size = row.cell(column), MINUTES.get(reader.unit(column), 0)
    if 0 < size <= 1 and re.fullmatch(r"\d{1,6}(\.\d+)?", cell):
        minutes, seconds = divmod(round(float(cell) * size * MINUTE), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    is_end = reader.table.roles[column].endswith("window_end")
    limit = "" if is_blank(cell) else limit_in(cell, is_end=is_end)
    return "" if is_end and is_wordy(limit) else limit


def _beside_date(cell: str) -> str:
    """What a date's cell holds besides the date and the name of its day."""
    if serial := re.fullmatch(r"[4-6]\d{4}([.,]\d+)?", cell):
        return format_clock(read_clock(cell)) if int((serial[1] or ".0")[1:]) else ""
    rest = cell.lower()
    for text in dates_in(cell, bare=True):
        rest = rest.replace(text, " ")
    rest = _WEEKDAY.sub(" ", re.sub(r"^\W*(?:t(?=\d)|at )", "", rest))
    return "" if re.fullmatch(r"\d{8}", cell) else _OFFSET.sub("", rest.strip(" ,;()@-"))


def _loss_in_window(cell: str, *, is_end: bool) -> str:
    if _OFFSET.search(cell.lower()) and date_in(cell):
        return tr("its time zone is not used, and the time is taken as on the local clock")
    if says(cell, "soon") or (is_end and is_wordy(limit_in(cell, is_end=True))):
        return tr(
            "it names no time, so the order may come at any; give it a deadline if it has one"
        )
    return tr("the morning is taken to end at 12:00") if half_of_day(cell) else ""


def _is_readable(reader: Reader, row: Row, column: int | None, cell: str) -> bool:
    return reader.parse(row, column, lambda _: read_clock(cell)) is not None
