"""From a log's table to its trips."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

from solver.importing.moments import calendar_for, read_moment
from solver.importing.orders import Recall
from solver.importing.stray_positions import Point, km_between
from solver.importing.tables.coordinates import read_angle, read_pair
from solver.importing.tables.numbers import is_blank
from solver.importing.tables.outcome import Problem, Reading
from solver.importing.tables.sheet import Row
from solver.importing.tables.table import ImportTable, listed
from solver.importing.trip_logs.figures import FigureReader
from solver.importing.trip_logs.units import RATES
from solver.model.words import tr

_MOST_LOOKED_UP = 2000  # the latest trips; no lesson holds more
_LONGEST_MINUTES = 366 * 24 * 60
_ENDS = (("from", -1), ("to", 1))  # a row's number times the sign is the end's key as a stop


@dataclass(frozen=True)
class Trip:
    van: str = ""
    start: datetime | None = None  # on the local clock
    minutes: float | None = None
    origin: Point | None = None
    destination: Point | None = None
    km: float | None = None
    kwh: float | None = None
    soc_used: float | None = None  # as a share of the battery
    temperature_c: float | None = None
    soc_start: float | None = field(default=None, compare=False)  # shares too
    soc_end: float | None = field(default=None, compare=False)
    dated_only: bool = False  # `start` is a date, and its time of day means nothing
    origin_text: str = ""  # the addresses, as written
    destination_text: str = ""

    @property
    def is_clocked(self) -> bool:
        return bool(self.start and self.minutes and not self.dated_only)

    @property
    def is_timed(self) -> bool:
        return self.is_clocked and bool(self.origin and self.destination)

    @property
    def is_metered(self) -> bool:
        return bool(self.km) and (self.kwh is not None or self.soc_used is not None)


def read_trips(
    table: ImportTable, *, found: Mapping[int, Point] | None = None, recall: Recall | None = None
) -> Reading[Trip]:
    """`found` places a trip's destination by its row's number, and its origin by the negative."""
    reader = _TripReader(table, None)
    if lack := _lack(table):
        reader.reading.missing = lack
    else:
        reader.read(found or {}, recall)
    return reader.reading


def _lack(table: ImportTable) -> str:
    roles = set(table.roles)
    has_distance = any(role.startswith(("km", "miles", "odometer")) for role in roles - {*RATES})
    has_energy = bool(roles & {"kwh", "soc_used", *RATES}) or roles >= {"soc_start", "soc_end"}
    has_times = len(roles & {"start", "end", "minutes"}) > 1
    has_ends = any(role.startswith("to_") for role in roles)
    if (has_distance and has_energy) or (has_times and (has_ends or has_distance)):
        return ""
    return tr(
        "a trip log needs the columns start, end (or minutes) and the trips' ends for driving "
        "times, or km (or odometer_start and odometer_end) and kwh (or wh_per_km, or soc_start and "
        "soc_end) for consumption; its headings are: {headings}. Name them in the window, or with "
        "--columns HEADING=KEY,...",
        headings=listed([heading[:30] for heading in table.headings if heading], 20) or tr("none"),
    )


class _TripReader(FigureReader[Trip]):
    def read(self, found: Mapping[int, Point], recall: Recall | None) -> None:
        rows, reading = self.table.rows, self.reading
        timed = ("start", "end", "date", "end_date")
        self._calendar = calendar_for([self.text(row, role) for row in rows for role in timed])
        vans = [self.line(row, "van") for row in rows]
        # A car's own app may note only when a trip ended, and how long it took.
        clock = "end" if "start" not in self.columns and "minutes" in self.columns else "start"
        date = "end_date" if clock == "end" and "end_date" in self.columns else "date"
        starts = [self._moment(row, clock, date) or self._moment(row, date) for row in rows]
        order = sorted(range(len(rows)), key=lambda n: starts[n] or datetime.min)
        self._place_ends([rows[n] for n in order], found, recall)
        origins = self._origins([(vans[n], rows[n].number) for n in order])
        ends = [(origins.get(row.number), reading.positions.get(row.number)) for row in rows]
        lines = [km_between(a, b) if a and b else None for a, b in ends]
        km = self.distances(vans, starts, lines)
        minutes = self._minutes(starts, [own or line for own, line in zip(km, lines, strict=True)])
        kwh, degrees = self.energies(km), self.temperatures()
        before, after, used = self.charges()
        for n, row in enumerate(rows):
            start, has_time = starts[n], not is_blank(self.text(row, clock))
            if start and has_time and clock == "end":
                start -= timedelta(minutes=min(minutes[n] or 0, _LONGEST_MINUTES))
            trip = Trip(
                van=vans[n],
                start=start,
                minutes=minutes[n],
                origin=ends[n][0] if has_time else None,
                destination=ends[n][1],
                km=km[n],
                kwh=kwh[n],
                soc_used=used[n],
                soc_start=before[n],
                soc_end=after[n],
                temperature_c=degrees[n],
                dated_only=bool(start) and not has_time,
                origin_text=self.line(row, "from_address"),
                destination_text=self.line(row, "to_address"),
            )
            if row.number in self.bad_rows:
                continue
            if trip.is_clocked or trip.is_metered:
                reading.places.append(trip)
            else:
                self.fault(row, None, tr("it has neither its times, nor km with kWh"))
        reading.problems.sort(key=lambda problem: (problem.row, not problem.blocks))

    def _minutes(self, starts: list[datetime | None], km: list[float | None]) -> list[float | None]:
        """By the clock where a row has both times, since a duration may leave out the idling."""
        by_clock = [
            self._between(row, start) for row, start in zip(self.table.rows, starts, strict=True)
        ]
        if None not in by_clock:
            return by_clock
        return [
            a if a is not None else b for a, b in zip(by_clock, self.durations(km), strict=True)
        ]

    def _between(self, row: Row, start: datetime | None) -> float | None:
        if not start or is_blank(self.text(row, "start")):
            return None
        has_own_date = bool(self.text(row, "end_date"))
        read = partial(self._on_local_clock, self.text(row, "end_date") or f"{start:%F}")
        if (end := self.parse(row, self.column("end"), read)) is None:
            return None
        if end < start and not has_own_date and len(self.text(row, "end")) <= len("12:00:00 pm"):
            end += timedelta(days=1)  # a bare time, past midnight
        if end < start:
            self.fault(row, None, tr("it ends before it starts"))
        return (end - start) / timedelta(minutes=1)

    def _moment(self, row: Row, role: str, date: str = "") -> datetime | None:
        if row.number in self.bad_rows:
            return None
        day = self.text(row, date or role)
        return self.parse(row, self.column(role), partial(self._on_local_clock, day))

    def _on_local_clock(self, date: str, cell: str) -> datetime:
        moment = read_moment(cell, date, self._calendar)
        if moment.utcoffset() == timedelta(0):
            note = tr("its times are in UTC, and were turned into this computer's time")
            self.reading.notes[:0] = [note] * (note not in self.reading.notes)
            moment = moment.astimezone()
        return moment.replace(tzinfo=None)

    def _place_ends(
        self, rows: list[Row], found: Mapping[int, Point], recall: Recall | None
    ) -> None:
        """Without times there is nothing to learn from the ends, so no address is looked up."""
        reading, wanted = self.reading, {}
        is_timed = "start" in self.columns or {"end", "minutes"} <= self.columns.keys()
        for count, row in enumerate(reversed(rows)):
            for end, sign in _ENDS:
                stop, address = sign * row.number, self.line(row, f"{end}_address")
                if point := found.get(stop) or self._position_of(row, end):
                    reading.positions[stop] = point
                elif not is_blank(address) and is_timed and count < _MOST_LOOKED_UP:
                    wanted[stop] = address
                reading.written[stop] = "", address
        addresses = list(dict.fromkeys(wanted.values()))
        known = _recalled(addresses, recall) if recall and addresses else {}
        named = set()
        for stop, address in sorted(wanted.items(), key=lambda item: abs(item[0])):
            if address in known:
                reading.positions[stop] = known[address]
                continue
            reading.unplaced[stop] = address
            if address not in named:
                named.add(address)
                cause = tr(
                    "{address!r} has no sure position, so its trips teach no driving times",
                    address=address[:80],
                )
                column = self.column("from_address" if stop < 0 else "to_address")
                problem = Problem(
                    abs(stop), column, cause, False, unplaced=True, at_pickup=stop < 0
                )
                reading.problems.append(problem)

    def _origins(self, trips: list[tuple[str, int]]) -> dict[int, Point | None]:
        """By row. Where a log names only the stops, a van sets off from its last one."""
        positions = self.reading.positions
        if any(role.startswith("from_") for role in self.columns):
            return {number: positions.get(-number) for _, number in trips}
        by_van = sorted(trips, key=lambda trip: trip[0])
        return {n: positions.get(last) for (van, last), (own, n) in pairwise(by_van) if van == own}

    def _position_of(self, row: Row, end: str) -> Point | None:
        lat, lon = (self.parse(row, self.column(f"{end}_{a}"), _degrees) for a in ("lat", "lon"))
        point = (lat, lon) if lat is not None and lon is not None else None
        point = point or self.parse(row, self.column(f"{end}_position"), read_pair)
        if point and abs(point[0]) > 90:
            column = self.column(f"{end}_lat", f"{end}_position")
            self.fault(row, column, tr("{figure:g} is no latitude", figure=point[0]))
            return None
        return None if point == (0, 0) else point  # trackers write zeros for no fix


def _recalled(addresses: list[str], recall: Recall) -> dict[str, Point]:
    """A logbook may as well name the customer as the address."""
    answers = recall([*(("", text) for text in addresses), *((text, "") for text in addresses)])
    pairs = reversed(list(zip(addresses * 2, answers, strict=True)))
    return {text: (own["lat"], own["lon"]) for text, own in pairs if own and "lat" in own}


def _degrees(cell: str) -> float:
    """Webfleet writes millionths of a degree."""
    if re.fullmatch(r"-?\d{4,9}", cell) and abs(int(cell)) <= 180e6:
        return int(cell) / 1e6
    return read_angle(cell)
