"""A log's distances, durations and energies, a column at a time, in km, minutes and kWh."""

import re
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise

from solver.importing.tables.headings import split_unit, squash
from solver.importing.tables.numbers import MINUTES, Units, is_blank
from solver.importing.tables.reading import RowReader
from solver.importing.tables.times import read_minutes
from solver.importing.trip_logs.units import (
    KILOMETRES,
    KILOWATT_HOURS,
    MILE,
    RATES,
    likeliest_duration,
    likeliest_energy,
    says_miles,
    usual,
)
from solver.model.words import tr

Figures = list[float | None]  # one for each row

_COUNTING_METRES = {"objectno", "devicename", "deviceid"}  # headings of Webfleet and Traccar
_LONGEST_USUAL_KM = 500
_WEATHER_C = (-50, 55)
_DEGREES = {"c": 1, "°c": 1, "°": 1, "f": 1, "°f": 1}
_SPANS = {"min": 1, "s": 1 / 60, "h": 60, "ms": 1 / 60_000, "days": 24 * 60}
_SPAN_PART = re.compile(r"(\d{1,5}) ?([^\W\d]+)\.?,? ?")


class FigureReader[P](RowReader[P]):
    NUMERIC = ("from_l", "to_l", "km", "miles", "odometer", "kwh", "wh", "minutes", "temperature")

    def distances(
        self, vans: Sequence[str], starts: Sequence[datetime | None], lines: Figures
    ) -> Figures:
        """`lines` are the km between each trip's ends, as the crow flies."""
        role = next((r for r in ("km", "miles") if r in self.columns), "")
        stated = self._figures(role, KILOMETRES, "mi" * (role == "miles"))
        counted, counter = self._by_odometer(vans, starts)
        if not (role or counter):
            return stated
        if not self._names_unit(role or counter, KILOMETRES) and role != "miles":
            bare = stated if role else counted
            size = self._size_of_bare(role or counter, bare, lines)
            stated = [km and km * size for km in stated]
        if counter and not self._names_unit(counter, KILOMETRES):
            size = usual(a / b for a, b in zip(stated, counted, strict=True) if a and b) or (
                1 if role else size
            )
            size = min(KILOMETRES.values(), key=lambda known: abs(known - size))
            counted = [km and km * size for km in counted]
        return [a if a is not None else b for a, b in zip(stated, counted, strict=True)]

    def durations(self, km: Figures) -> Figures:
        if (column := self.column("minutes")) is None:
            return self._figures("")
        heading = self.table.headings[column].lower()
        unit = self._unit_in_heading("minutes", MINUTES) or ("s" if "mm:ss" in heading else "")
        sizes = {unit: MINUTES[unit]} if unit else _SPANS
        readings = {name: self._spans(column, size, quietly=True) for name, size in sizes.items()}
        likeliest = likeliest_duration(km, readings)
        if not any(km) and not unit and usual(readings["min"]) > 300:
            likeliest = "s"
        if readings[likeliest] != next(iter(readings.values())):
            self._assume(column, likeliest)
        return self._spans(column, sizes[likeliest], quietly=False)

    def energies(self, km: Figures) -> Figures:
        kwh = self._figures("kwh", KILOWATT_HOURS, signed=True)
        if usual(kwh) < 0:
            kwh = [None if own is None else -own for own in kwh]  # as a change of charge
        rates = {role: self._rates(role) for role in RATES if role in self.columns}
        if "kwh" in self.columns and not self._names_unit("kwh", KILOWATT_HOURS):
            pairs = [(d, e) for d, e in zip(km, kwh, strict=True) if d and e and e > 0]
            unit = likeliest_energy(pairs, in_miles=self._is_in_miles)
            if unit in RATES:
                rates[unit], kwh = kwh, self._figures("")
            else:
                kwh = [own and own * KILOWATT_HOURS[unit] for own in kwh]
            if unit != "kwh":
                self._assume(self.columns["kwh"][0], RATES[unit].title if unit in RATES else "Wh")
        for role, figures in rates.items():
            by_rate = (
                round(d * RATES[role].kwh_per_km(rate), 6) if d and rate else None
                for d, rate in zip(km, figures, strict=True)
            )
            kwh = [a if a is not None else b for a, b in zip(kwh, by_rate, strict=True)]
        return kwh

    def charges(self) -> tuple[Figures, Figures, Figures]:
        """The shares of the battery at the start, at the end, and used on the way."""
        stated = [
            self._figures(role, {"%": 1}, signed=role == "soc_used")
            for role in ("soc_start", "soc_end", "soc_used")
        ]
        whole = 1 if all(abs(own or 0) < 1.001 for figures in stated for own in figures) else 100
        before, after, used = ([own and own / whole for own in figures] for figures in stated)
        sign = -1 if usual(used) < 0 else 1
        used = [
            round(a - b, 9) if a and b is not None else own and sign * own
            for a, b, own in zip(before, after, used, strict=True)
        ]
        return before, after, used

    def temperatures(self) -> Figures:
        figures = self._figures("temperature_c", _DEGREES, signed=True)
        if (column := self.column("temperature_c")) is None:
            return figures
        unit = self._unit_in_heading("temperature_c", {**_DEGREES, "fahrenheit": 1})
        if not unit and usual(figures) > 40:
            self._assume(column, unit := "°F")
        for n, (row, degrees) in enumerate(zip(self.table.rows, figures, strict=True)):
            if degrees is not None and "f" in (unit + row.cell(column)).lower():
                figures[n] = degrees = (degrees - 32) / 1.8
            if degrees is not None and not _WEATHER_C[0] <= degrees <= _WEATHER_C[1]:
                self.fault(
                    row, column, tr("{degrees:g} °C is no outside temperature", degrees=degrees)
                )
        return figures

    @property
    def _is_in_miles(self) -> bool:
        return "miles" in self.columns or any(map(says_miles, self.table.headings))

    def _by_odometer(
        self, vans: Sequence[str], starts: Sequence[datetime | None]
    ) -> tuple[Figures, str]:
        """The distances that the readings give, and the role of a column that has them."""
        if {"odometer_start", "odometer_end"} <= self.columns.keys():
            role = "odometer_end"
            before, after = (
                self._figures(r, KILOMETRES, counter=True) for r in ("odometer_start", role)
            )
        elif {"km", "miles"} & self.columns.keys():
            return self._figures(""), ""
        elif role := next((r for r in self.columns if r.startswith("odometer")), ""):
            before, after = self._between_readings(role, vans, starts)
        else:
            return self._figures(""), ""
        km: Figures = []
        for row, first, last in zip(self.table.rows, before, after, strict=True):
            km.append(round(last - first, 6) if first is not None and last else None)
            if first and last and last < first:
                km[-1] = None
                if not (self.text(row, "km") or self.text(row, "miles")):
                    self.fault(row, self.column(role), tr("the odometer runs backwards"))
        return km, role

    def _between_readings(
        self, role: str, vans: Sequence[str], starts: Sequence[datetime | None]
    ) -> tuple[Figures, Figures]:
        """With one reading a trip, the other is that of the van's trip before, or after."""
        own, other = self._figures(role, KILOMETRES, counter=True), self._figures("")
        order = sorted(
            range(len(own)), key=lambda n: (vans[n], starts[n] or datetime.min, own[n] or 0)
        )
        for earlier, later in pairwise(order):
            if vans[earlier] == vans[later] and role == "odometer_start":
                other[earlier] = own[later]
            elif vans[earlier] == vans[later]:
                other[later] = own[earlier]
        self.reading.notes.append(tr("its distances are those between the odometer's readings"))
        return (own, other) if role == "odometer_start" else (other, own)

    def _size_of_bare(self, role: str, figures: Figures, lines: Figures) -> float:
        column = self.columns[role][0]
        named = {self.line(row, "distance_unit").lower() for row in self.table.rows} - {""}
        if len(named) == 1 and named <= KILOMETRES.keys():
            return KILOMETRES[named.pop()]
        detour = usual(km / line for km, line in zip(figures, lines, strict=True) if km and line)
        if _COUNTING_METRES & set(map(squash, self.table.headings)) and usual(figures) > 100:
            return KILOMETRES["m"]
        if detour > 100 or (usual(figures) > _LONGEST_USUAL_KM and not detour):
            unit = "m"
        elif column in self.table.chosen and role == "km":
            return 1
        elif self._is_in_miles or 0 < detour < 1:  # no road is shorter than the straight line
            unit = "miles"
        else:
            unit = "km"
        if unit != "km" or not detour:
            self._assume(column, unit)
        return MILE if unit == "miles" else KILOMETRES[unit]

    def _assume(self, column: int, unit: str) -> None:
        self.reading.notes.append(
            tr(
                "the column {column} names no unit, and was read in {unit}",
                column=self.table.label(column),
                unit=unit,
            )
        )

    def _figures(
        self,
        role: str,
        units: Units | None = None,
        unit: str = "",
        *,
        signed: bool = False,
        counter: bool = False,
    ) -> Figures:
        """`signed`: a leg downhill gains charge, and winter is below zero."""
        if (column := self.column(role)) is None:
            return [None] * len(self.table.rows)
        unit = unit or self._unit_in_heading(role, units or {})
        notation = self.notation(column)
        if counter and not notation.grouping:
            notation = type(notation)("", ".,")  # no odometer shows three decimals

        def read(cell: str) -> float:
            is_negative = signed and cell[0] in "-\u2212"
            digits = re.sub(r"(?i)\s*kwh$", "", cell[is_negative:])
            return (-1 if is_negative else 1) * notation.number(type(cell)(digits), units, unit)

        return [self.parse(row, column, read) for row in self.table.rows]

    def _rates(self, role: str) -> Figures:
        column = self.columns[role][0]

        def read(cell: str) -> float | None:
            bare = type(cell)(re.sub(r"(?i)\s*(k?wh|km|mi).*", "", cell))
            return None if cell[0] in "-\u2212" else self.notation(column).number(bare)

        return [self.parse(row, column, read) for row in self.table.rows]

    def _spans(self, column: int, size: float, *, quietly: bool) -> Figures:
        """The minutes, if a bare figure has this size. Among seconds, "12:30" is 12.5 minutes."""

        def read(cell: str) -> float:
            parts = _SPAN_PART.findall(text := cell.lower())
            if parts and not _SPAN_PART.sub("", text) and all(u in MINUTES for _, u in parts):
                return sum(int(figure) * MINUTES[unit] for figure, unit in parts)
            if clock := re.fullmatch(r"(\d{1,3}):([0-5]\d)", cell):
                return (int(clock[1]) * 60 + int(clock[2])) / (60 if size == MINUTES["s"] else 1)
            minutes = read_minutes(type(cell)(re.sub(r"(:\d\d)\.\d+$", r"\1", cell)), notation)
            return round(minutes * size, 6) if re.fullmatch(r"[\d., ]+", cell) else minutes

        def attempt(cell: str) -> float | None:
            try:
                return None if is_blank(cell) else read(cell)
            except ValueError:
                return None

        notation, rows = self.notation(column), self.table.rows
        return [attempt(r.cell(column)) if quietly else self.parse(r, column, read) for r in rows]

    def _names_unit(self, role: str, units: Units) -> bool:
        """In its heading, or in its cells."""
        cells = self.table.sample(self.columns[role][0])
        return bool(self._unit_in_heading(role, units)) or any(
            c[-1].isalpha() for c in cells[:1] if not is_blank(c)
        )

    def _unit_in_heading(self, role: str, units: Units) -> str:
        heading = self.table.headings[self.columns[role][0]]
        spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading).lower()
        spaced = re.sub(r"kilomet\w*", "km", spaced)
        spaced = re.sub(r"(?<![a-z])k[ _.]wh", "kwh", spaced)
        named = (split_unit(heading)[1], *reversed(re.findall("[a-z]+", spaced)))
        return next((unit for unit in named if unit in units), "")
