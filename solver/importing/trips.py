"""Trip logs: plain tables, and the exports of fleet systems. docs/learning.md lists headings."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import median

from solver.importing.moments import calendar_for, read_moment
from solver.importing.tables.coordinates import read_angle
from solver.importing.tables.headings import Headings, split_unit, squash
from solver.importing.tables.numbers import MINUTES, Units, decimal_marks, is_blank, notation_of
from solver.importing.tables.records import sheet_of_records
from solver.importing.tables.sheet import Row, RowLimit
from solver.importing.tables.table import ImportTable, TableKind, listed, open_sheet, table_of
from solver.importing.tables.vocabulary import Role
from solver.model import InputError
from solver.text.decoding import FilePath, Warn, ignore

MAX_TRIPS = 100_000

_ROLES = {
    "van": Role(
        "Van",
        "van vehicle vanid vehicleid vehiclename objectno objectname devicename plate "
        "licenseplate numberplate registration fahrzeug kennzeichen fordon regnr vehicule",
    ),
    "date": Role("Date", "date datum day"),
    "start": Role("Start", "start starttime startdate startdatetime departure startzeit starttid"),
    "end": Role("End", "end endtime enddate enddatetime arrival endzeit ende sluttid slut"),
    "minutes": Role("Minutes", "minutes"),
    "from_lat": Role("From, latitude", "fromlat fromlatitude startlat startlatitude"),
    "from_lon": Role("From, longitude", "fromlon fromlng fromlongitude startlon startlongitude"),
    "to_lat": Role("To, latitude", "tolat tolatitude endlat endlatitude"),
    "to_lon": Role("To, longitude", "tolon tolng tolongitude endlon endlongitude"),
    "km": Role(
        "Distance",
        "km distanceinkm distancekm distanceinmile distanceinmiles distancemiles distancemi miles "
        "distance strecke stracka",
    ),
    "kwh": Role(
        "Energy", "kwh energyusage consumptioninkwh consumptionkwh energykwh energyused energy"
    ),
    "soc_start": Role("Charge at the start", "socstart startsoc startbatterylevel socsource"),
    "soc_end": Role("Charge at the end", "socend endsoc endbatterylevel socdestination"),
    "temperature_c": Role("Temperature", "temperaturec temperature temperatur temp tempc"),
}
TRIPS = TableKind("trips", Headings(_ROLES), RowLimit(MAX_TRIPS, "trips"), sheet_of_records)

_MILE = 1.609344
_KILOMETRES = {"km": 1, "m": 0.001, "mi": _MILE, "mile": _MILE, "miles": _MILE}
_UNITS: dict[str, Units] = {
    "km": _KILOMETRES,
    "kwh": {"kwh": 1, "wh": 0.001},
    "minutes": MINUTES,
    "temperature_c": {"c": 1, "°c": 1, "°": 1, "f": 1, "°f": 1},
}
_PERCENT = {"%": 1}
_COUNTING_METRES = {"objectno", "devicename", "deviceid"}  # headings of Webfleet and Traccar
_LONGEST_USUAL_KM = 500
_WEATHER_C = (-50, 55)

LatLon = tuple[float, float]


@dataclass(frozen=True)
class Trip:
    van: str = ""
    start: datetime | None = None  # on the local clock
    minutes: float | None = None
    origin: LatLon | None = None
    destination: LatLon | None = None
    km: float | None = None
    kwh: float | None = None
    soc_used: float | None = None  # as a share of the battery
    temperature_c: float | None = None

    @property
    def is_timed(self) -> bool:
        return bool(self.start and self.minutes and self.origin and self.destination)

    @property
    def is_metered(self) -> bool:
        return bool(self.km) and (self.kwh is not None or self.soc_used is not None)


def load_trips(path: FilePath, warn: Warn = ignore) -> list[Trip]:
    """The trips that can teach something. A faulty row is passed over, and named."""
    table = table_of(open_sheet(path, TRIPS), TRIPS)
    file, roles = table.sheet.file, set(table.roles)
    has_times = {"start", "from_lat", "from_lon", "to_lat", "to_lon"} <= roles
    has_energy = "km" in roles and ("kwh" in roles or {"soc_start", "soc_end"} <= roles)
    if not (has_times or has_energy):
        found = listed([heading[:30] for heading in table.headings if heading]) or "none"
        raise InputError(
            "a trip log needs the columns start, end, from_lat, from_lon, to_lat and to_lon for "
            f"driving times, or van, km and kwh for consumption; its headings are: {found}",
            file=file,
        )
    reader, trips, faults = _Reader(table), [], []
    for row in table.rows:
        try:
            trip = reader.trip(row)
            if not (trip.is_timed or trip.is_metered):
                raise ValueError("it has neither times with positions, nor km with kWh")
            trips.append(trip)
        except ValueError as error:
            faults.append(f"{table.sheet.row_word} {row.number} ({error})")
    if not trips:
        raise InputError(f"it holds no usable trip: {listed(faults, 3) or 'no rows'}", file=file)
    for note in (*table.notes, *reader.notes):
        warn(f"{file}: {note}")
    if faults:
        warn(f"{file}: passed over {listed(faults, 5)}")
    return trips


class _Reader:
    def __init__(self, table: ImportTable) -> None:
        self._table = table
        self._columns = {role: column for column, role in enumerate(table.roles) if role}
        self.notes: set[str] = set()
        marks = {role: decimal_marks(self._cells(role)) for role in _UNITS}
        everywhere = decimal_marks(self._cells("from_lat")).union(*marks.values())
        self._notations = {
            role: notation_of(marks.get(role, set()), everywhere, table.sheet.separator)
            for role in _ROLES
        }
        self._calendar = calendar_for([*self._cells("start"), *self._cells("date")])
        self._units = {role: self._unit_in_heading(role) for role in _UNITS}
        self._units["km"] = self._units["km"] or self._unit_of_bare_distances()

    def trip(self, row: Row) -> Trip:
        start, end = (self._read(row, role, self._moment(row)) for role in ("start", "end"))
        minutes = self._number(row, "minutes")
        if start and end:
            if end < start and "date" in self._columns:
                end += timedelta(days=1)
            if end < start:
                raise ValueError("it ends before it starts")
            minutes = (end - start) / timedelta(minutes=1)
        before, after = self._number(row, "soc_start"), self._number(row, "soc_end")
        return Trip(
            van=self._read(row, "van", str) or "",
            start=start or self._read(row, "date", self._moment(row)),
            minutes=minutes,
            origin=self._position(row, "from") if start else None,
            destination=self._position(row, "to"),
            km=self._number(row, "km"),
            kwh=self._number(row, "kwh"),
            soc_used=(before - after) / 100 if before and after is not None else None,
            temperature_c=self._temperature(row),
        )

    def _cells(self, role: str) -> list[str]:
        column = self._columns.get(role)
        return [] if column is None else [row.cell(column) for row in self._table.rows]

    def _cell(self, row: Row, role: str) -> str:
        return row.cell(self._columns[role]) if role in self._columns else ""

    def _read[T](self, row: Row, role: str, read: Callable[[str], T]) -> T | None:
        cell = self._cell(row, role)
        try:
            return None if is_blank(cell) else read(cell)
        except ValueError as error:
            raise ValueError(f"{self._table.label(self._columns[role])}: {error}") from None

    def _number(self, row: Row, role: str) -> float | None:
        def read(cell: str) -> float:
            # A leg downhill gains charge, and winter is below zero.
            signed = role in ("kwh", "temperature_c") and cell[0] in "-\u2212"
            digits = type(cell)(cell[1:]) if signed else cell
            units, unit = _UNITS.get(role, _PERCENT), self._units.get(role, "")
            if role == "kwh":
                digits = type(cell)(re.sub(r"(?i)\s*kwh$", "", digits))
            return (-1 if signed else 1) * self._notations[role].number(digits, units, unit)

        return self._read(row, role, read)

    def _temperature(self, row: Row) -> float | None:
        degrees = self._number(row, "temperature_c")
        if degrees is None:
            return None
        if (self._units["temperature_c"] + self._cell(row, "temperature_c")).lower().count("f"):
            degrees = (degrees - 32) / 1.8
        if not _WEATHER_C[0] <= degrees <= _WEATHER_C[1]:
            raise ValueError(f"{degrees:g} °C is no outside temperature")
        return degrees

    def _moment(self, row: Row) -> Callable[[str], datetime]:
        def read(cell: str) -> datetime:
            moment = read_moment(cell, self._cell(row, "date"), self._calendar)
            if moment.utcoffset() == timedelta(0):
                self.notes.add("its times are in UTC, and were turned into this computer's time")
                moment = moment.astimezone()
            return moment.replace(tzinfo=None)

        return read

    def _position(self, row: Row, end: str) -> LatLon | None:
        lat, lon = (self._read(row, f"{end}_{axis}", _degrees) for axis in ("lat", "lon"))
        if lat is None or lon is None or lat == lon == 0:  # trackers write zeros for no fix
            return None
        if abs(lat) > 90:
            raise ValueError(f"{lat:g} is no latitude")
        return lat, lon

    def _unit_in_heading(self, role: str) -> str:
        heading = self._table.headings[self._columns[role]] if role in self._columns else ""
        last_word = re.split(r"[^a-z]+", heading.lower().strip(" )]"))[-1]
        return next((u for u in (split_unit(heading)[1], last_word) if u in _UNITS[role]), "")

    def _unit_of_bare_distances(self) -> str:
        figures = [re.match(r"\d{1,12}", cell) for cell in self._cells("km")]
        usual = median([int(figure[0]) for figure in figures if figure] or [0])
        if _COUNTING_METRES & set(map(squash, self._table.headings)):
            return "m"
        if usual > _LONGEST_USUAL_KM:
            self.notes.add("its distances were read as metres; head the column km if they are not")
            return "m"
        return "km"


def _degrees(cell: str) -> float:
    """Webfleet writes millionths of a degree."""
    if re.fullmatch(r"-?\d{4,9}", cell) and abs(int(cell)) <= 180e6:
        return int(cell) / 1e6
    return read_angle(cell)
