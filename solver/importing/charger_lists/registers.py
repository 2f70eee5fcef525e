"""National registers, known by their headings and read by their layouts."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import cycle

from solver.importing.charger_lists.access import (
    CLOSED,
    RESERVED,
    height_in,
    height_mentioned,
    is_working,
    reserving_words,
    yes_or_no,
)
from solver.importing.charger_lists.entries import Entry, joined, sheet_of_entries
from solver.importing.charger_lists.layouts import LAYOUTS, Layout, Socket
from solver.importing.charger_lists.plugs import Outlet, checked_outlet, paired, read_outlets
from solver.importing.charger_lists.power import checked_kw, figure, phases_in, powers_in
from solver.importing.stray_positions import Point
from solver.importing.tables.coordinates import read_pair
from solver.importing.tables.headings import squash
from solver.importing.tables.sheet import MAX_TITLE_ROWS, RowLimit, Sheet, tidy
from solver.importing.tables.vocabulary import says
from solver.model.words import tr

Cells = Sequence[str]

_MOST_SOCKETS = 8
_DC_PLUGS = ("ccs", "chademo")
_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_PLAIN_PAIR = re.compile(r"\[?\s*(-?\d\d?\.\d+)\s*,\s*(-?\d\d?\.\d+)\s*\]?")
_PRICE = re.compile(r"(\d[.,]\d+) ?€(?: ?(?:/|par) ?kwh)?")


def as_register(sheet: Sheet, limit: RowLimit) -> Sheet:
    """The sheet in plain columns if it is a known register; otherwise as it is."""
    register = Register.of(sheet)
    if register is None:
        return sheet
    rows = [row for row in sheet.rows if row.number > register.header_row]
    limit.check(len(rows), sheet.file)
    return register.plain(sheet, rows)


def quick_pair(cell: str, *, lon_first: bool = False) -> Point | None:
    """Two plain figures are read many times as fast as all the ways to write a position."""
    if plain := _PLAIN_PAIR.fullmatch(cell):
        first, second = float(plain[1]), float(plain[2])
        return (second, first) if lon_first else (first, second)
    try:
        return read_pair(cell, lon_first=lon_first) if cell else None
    except ValueError:
        return None


def _is_sum(cells: Cells) -> bool:
    """Its label is its only word. Total also runs chargers, but their rows name a town."""
    wordy = (cell for cell in cells if cell[:1].isalpha())
    label = re.split(r"[\s:(]", next(wordy, ""))[0]
    return bool(says(label, "total")) and next(wordy, None) is None


class Register:
    """A layout, with the columns that its headings have in one file."""

    def __init__(self, layout: Layout, header_row: int, headings: Cells) -> None:
        self.layout, self.header_row, self._headings = layout, header_row, tuple(headings)
        self._columns = {squash(heading): column for column, heading in enumerate(headings)}
        self._blanks = {
            self._columns.get(heading): re.compile(pattern, re.IGNORECASE)
            for heading, pattern in layout.blanks.items()
        }
        self._fields: dict[str, list[list[list[int]]]] = {}
        numbered = (
            Socket(*(part.replace("#", str(number)) for part in socket))
            for socket in layout.sockets
            for number in range(1, _MOST_SOCKETS + 1)
        )
        self._sockets = [s for s in dict.fromkeys(numbered) if s.plugs in self._columns]

    @classmethod
    def of(cls, sheet: Sheet) -> "Register | None":
        headers = [(0, sheet.headings)] if sheet.headings else sheet.rows[:MAX_TITLE_ROWS]
        for header_row, headings in headers:
            present = set(map(squash, headings))
            for layout in LAYOUTS:
                if all(present.intersection(mark.split("|")) for mark in layout.marks.split()):
                    return cls(layout, header_row, headings)
        return None

    def plain(self, sheet: Sheet, rows: Iterable[tuple[int, Cells]]) -> Sheet:
        """The sheet, with these rows in plain columns."""
        notes = list(sheet.notes)

        def entries() -> Iterator[tuple[int, Entry]]:
            for number, cells in rows:
                if _is_sum(cells):
                    notes.append(tr("passed over as a sum: {row}", row=sheet.place_of(number)))
                elif any(cells) and tuple(cells) != self._headings:
                    yield number, self._entry(cells)

        plain = sheet_of_entries(entries(), sheet.file, self.layout.title, sheet.row_word)
        return replace(plain, notes=tuple(notes), name=sheet.name, names=sheet.names)

    def position(self, cells: Cells) -> tuple[str | float, str | float]:
        if pair := quick_pair(self._text(cells, self.layout.lon_lat), lon_first=True):
            return pair
        return self._text(cells, self.layout.lat), self._text(cells, self.layout.lon)

    def _text(self, cells: Cells, field: str) -> str:
        if field not in self._fields:
            self._fields[field] = self._columns_of(field)
        parts = self._fields[field]
        if not parts:
            return ""
        if len(parts) == 1 == len(parts[0]):
            return self._first(cells, parts[0][0])
        return joined(*(" ".join(self._first(cells, word) for word in part) for part in parts))

    def _columns_of(self, field: str) -> list[list[list[int]]]:
        """For each part between commas, and each of its words, the columns to try."""
        known = self._columns
        parts = (
            [[known[name] for name in word.split("|") if name in known] for word in part.split()]
            for part in field.split(",")
        )
        return [part for part in parts if any(part)]

    def _first(self, cells: Cells, columns: list[int]) -> str:
        for column in columns:
            cell = tidy(cells[column]) if column < len(cells) else ""
            if cell and not (column in self._blanks and self._blanks[column].fullmatch(cell)):
                return cell
        return ""

    def _entry(self, cells: Cells) -> Entry:
        def text(field: str) -> str:
            return self._text(cells, field)

        layout = self.layout
        sockets = list(self._outlets(cells))
        working = [outlets for outlets in sockets if outlets]
        outlets = [outlet for own in working for outlet in own]
        reserving = reserving_words(text(layout.remarks))
        status = CLOSED if sockets and not working else self._status(cells, outlets)
        # A device's rating is shared between its points, so it serves only as a last resort.
        overall = None if any(outlet.kw for outlet in outlets) else figure(text(layout.power_kw))
        lat, lon = self.position(cells)
        current = "ac" if layout.fast_count else ""
        if figure(text(layout.fast_count)):
            current = "" if outlets else "dc"
        return Entry(
            id=text(layout.id),
            name=text(layout.name),
            address=text(layout.address),
            lat=lat,
            lon=lon,
            outlets=outlets,
            power_kw=checked_kw(overall, None, None, None),
            current=current,
            stalls=self._stalls(cells, working),
            status=RESERVED if reserving and (not status or is_working(status)) else status,
            hours=self._hours(cells),
            price=self._price(cells),
            notes=joined(*dict.fromkeys([text(layout.notes), reserving]), between="; "),
            site=text(layout.site),
            point=text(layout.point),
            height=height_in(text(layout.height)) or height_mentioned(text(layout.remarks)),
        )

    def _outlets(self, cells: Cells) -> Iterator[list[Outlet]]:
        """Those of each socket that the row has; none if it is out of order."""
        for socket in self._sockets:
            named = self._text(cells, socket.plugs)
            if not named or (socket.plug and not (yes_or_no(named) or figure(named))):
                continue
            if is_working(self._text(cells, socket.status)) is False:
                yield []
                continue
            volts, amps = (figure(self._text(cells, f)) for f in (socket.volts, socket.amps))
            phases = phases_in(self._text(cells, socket.supply))
            plugs = read_outlets(socket.plug or named)
            powers = paired(plugs, powers_in(self._text(cells, socket.kw)))
            yield [checked_outlet(outlet.plug, kw, volts, amps, phases) for outlet, kw in powers]

    def _status(self, cells: Cells, outlets: list[Outlet]) -> str:
        # Motorway sites are marked as for two-wheelers too, which their plugs belie.
        is_fast = any(outlet.plug in _DC_PLUGS for outlet in outlets)
        for status, column, pattern in self.layout.rules:
            cell = self._text(cells, column).lower()
            applies = cell and re.fullmatch(pattern, cell)
            if applies and not (status == RESERVED and is_fast):
                return status
        return self._text(cells, self.layout.status)

    def _stalls(self, cells: Cells, sockets: list[list[Outlet]]) -> float:
        if self.layout.stalls == "row":
            return 1
        if self.layout.stalls == "sockets":  # a device's DC plugs take turns
            plugs = [own[0].plug for own in sockets if own[0].fits]
            return sum(p not in _DC_PLUGS for p in plugs) + any(p in _DC_PLUGS for p in plugs)
        return sum(figure(self._text(cells, field)) or 0 for field in self.layout.stalls.split())

    def _hours(self, cells: Cells) -> str:
        layout = self.layout
        always = self._text(cells, layout.always_open)
        if yes_or_no(always) or squash(always) == "247":
            return ""
        days, times = (self._text(cells, field) for field in (layout.days, layout.times))
        if days and times:
            periods = zip(days.split(";"), cycle(times.split(";")), strict=False)
            return "; ".join(f"{day.strip()} {period.strip()}" for day, period in periods)
        week = []
        for day in _WEEKDAYS if layout.day_times[0] else ():
            start, end = (self._text(cells, f.replace("#", day)) for f in layout.day_times)
            week += [f"{day} {start}-{end}"] if start != end and start and end else []
        return "; ".join(week) or self._text(cells, layout.hours)

    def _price(self, cells: Cells) -> float | None:
        free = self._text(cells, self.layout.free)
        if yes_or_no(free) or squash(free) == "gratuit":
            return 0.0
        price = _PRICE.fullmatch(self._text(cells, self.layout.tariff).lower())
        return figure(price[1]) if price else None
