"""The steps of reading rows that orders, chargers and trips share."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property, partial
from itertools import islice
from typing import Any

from pydantic import ValidationError

from solver.importing.stray_positions import (
    Point,
    centre_of,
    is_swapped,
    is_uninhabited,
    km_between,
    spread_km,
    strays,
)
from solver.importing.tables.column_notes import column_notes, request_for_columns
from solver.importing.tables.coordinates import (
    is_short_code,
    plus_code_in,
    read_angle,
    read_pair,
)
from solver.importing.tables.headings import split_unit, squash
from solver.importing.tables.numbers import Notation, Units, decimal_marks, is_blank, notation_of
from solver.importing.tables.outcome import Problem, Reading, SwapNote
from solver.importing.tables.sheet import Row
from solver.importing.tables.table import ImportTable
from solver.model import Day, Place
from solver.model.words import tr, trn
from solver.text.validation import cause_of, faults_of, shown

__all__ = ["Problem", "Reading", "RowReader", "unused_id"]

_ADDRESS_LINES = (
    ("street_type", "street", "house_number", "house_letter"),
    ("street_2",),
    ("postcode", "city"),
    ("state",),
    ("country",),
)
_WIDEST_KM = 1500


class RowReader[P]:
    """Reads cells by their role. A cell that cannot be read becomes a problem of its row."""

    # The beginnings of the roles whose cells show the sheet's decimal mark.
    NUMERIC: tuple[str, ...] = (
        *("lat", "lon", "service_min", "parking_min", "demand:", "collect:", "power", "price"),
    )

    def __init__(self, table: ImportTable, day: Day | None) -> None:
        self.table, self.day = table, day or Day()
        self.reading: Reading[P] = Reading(table, notes=[*table.notes, *column_notes(table)])
        self.columns = {role: table.columns(role) for role in table.roles if role}
        self.bad_rows: set[int] = set()
        # By column and cause: the note's place among the notes, and the cells by their rows.
        self._remarks: dict[tuple[int, str], tuple[int, dict[int, str]]] = {}
        self._notations: dict[int, Notation] = {}
        self._units = [split_unit(heading)[1] for heading in table.headings]

    def fault(self, row: Row, column: int | None, cause: str) -> None:
        self.reading.problems.append(Problem(row.number, column, cause))
        self.bad_rows.add(row.number)

    def doubt(self, row: Row, column: int | None, cause: str) -> None:
        self.reading.problems.append(Problem(row.number, column, cause, blocks=False))

    def remark(self, row: Row, column: int, cause: str) -> None:
        """As `doubt`, for what may hold of a whole column: it is said once, with its rows."""
        notes = self.reading.notes
        place, rows = self._remarks.setdefault((column, cause), (len(notes), {}))
        rows.setdefault(row.number, row.cell(column))
        notes[place : place + 1] = [
            trn(
                "row {rows}, column {column}, {cell}: {cause}",
                "{count:,} rows ({rows}), column {column}, such as {cell}: {cause}",
                len(rows),
                rows=", ".join(map(str, islice(rows, 4))) + "…" * (len(rows) > 4),
                column=self.table.label(column),
                cell=shown(str(next(iter(rows.values())))),
                cause=cause,
            )
        ]

    def column(self, *roles: str) -> int | None:
        return next((self.columns[role][0] for role in roles if role in self.columns), None)

    def text(self, row: Row, role: str) -> str:
        columns = self.columns.get(role, ())
        if len(columns) == 1:
            return str(row.cell(columns[0]))
        return "; ".join(filter(None, map(row.cell, columns)))

    def line(self, row: Row, role: str) -> str:
        if role not in self.columns:
            return ""
        # Some shops leave these two in their exports as they stand on their pages.
        return " ".join(self.text(row, role).split()).replace("&#39;", "'").replace("&quot;", '"')

    def parse[T](self, row: Row, column: int | None, read: Callable[[str], T]) -> T | None:
        if column is None or is_blank(cell := row.cell(column)):
            return None
        try:
            return read(cell)
        except ValueError as error:
            self.fault(row, column, str(error))
            return None

    def amount(self, row: Row, role: str, units: Units | None = None) -> float | None:
        if (column := self.column(role)) is None:
            return None
        notation, unit = self.notation(column), self.unit(column)
        return self.parse(row, column, lambda cell: notation.number(cell, units, unit))

    def unit(self, column: int) -> str:
        return self._units[column]

    def notation(self, column: int) -> Notation:
        if column not in self._notations:
            own, separator = self._marks(column), self.table.sheet.separator
            self._notations[column] = notation_of(own, self._sheet_marks, separator)
        return self._notations[column]

    def address(self, row: Row) -> str:
        def joined(roles: tuple[str, ...]) -> str:
            return " ".join(part for role in roles if (part := self.line(row, role)).strip("-–"))

        return ", ".join(filter(None, map(joined, _ADDRESS_LINES)))

    def build[B: Place](self, row: Row, model: type[B], fields: dict[str, Any]) -> B | None:
        try:
            return model.model_validate({k: v for k, v in fields.items() if v not in (None, "")})
        except ValidationError as error:
            for fault in faults_of(error):
                self.fault(row, self.column(*map(str, fault["loc"][:1])), cause_of(fault))
            return None

    def read_positions(
        self, swap: bool | None, found: Mapping[int, Point], placed: Collection[int] = ()
    ) -> None:
        """Place every row. With `swap` None, exchange the coordinates only if they must be.

        `found` serves the rows without a position, and overrules that of the rows in `placed`.
        """
        reading = self.reading
        if not (self.table.has_place or found):
            reading.missing = request_for_columns(self.table)
            return
        rows = (row for row in self.table.rows if row.number not in placed)
        written = self._believable({row.number: p for row in rows if (p := self._position(row))})
        self._decide_swap(list(written.values()), self.home, swap)
        for row in self.table.rows:
            point = written.get(row.number)
            point = (point[1], point[0]) if point and reading.swapped else point
            self._place(row, point or found.get(row.number))
        if not reading.swap_advice or reading.swapped:
            self._flag_strays(self.home)

    @cached_property
    def home(self) -> Point | None:
        return centre_of([(depot.lat, depot.lon) for depot in self.day.depots])

    def _believable(self, written: dict[int, Point]) -> dict[int, Point]:
        """Point out positions that cannot all be right, and go by addresses where there are any."""
        rows = [row for row in self.table.rows[:200] if row.number in written]
        streets = {self.line(row, "street") for row in rows} - {""}
        if written and all(lat == lon for lat, lon in written.values()):
            cause = tr("the latitude equals the longitude on every row, which cannot be right")
        elif len(streets) > 3 and len(set(written.values())) == 1:
            cause = tr("every row has the same position, although their addresses differ")
        else:
            return written
        if streets:
            self.reading.notes.append(tr("{cause}; the addresses are used instead", cause=cause))
            return {}
        for row in rows:
            self.doubt(row, self.column("lat", "position", "position_xy"), cause)
        return written

    def _position(self, row: Row) -> Point | None:
        if self._has_extra_cells(row):
            cause = tr("it has more cells than there are headings; is a separator inside a cell?")
            self.fault(row, None, cause)
            return None
        lat, lon = (
            self.parse(row, self.column(role), lambda cell: read_angle(cell, o_means=self._o_means))
            for role in ("lat", "lon")
        )
        if lat is not None and lon is not None:
            return (lat, lon) if lat or lon else None  # 0, 0 is how systems say "unknown"
        if (lat, lon) != (None, None) and row.number not in self.bad_rows:
            cause = tr("the latitude is missing") if lat is None else tr("the longitude is missing")
            self.fault(row, self.column("lat" if lat is None else "lon"), cause)
        column = self.column("position", "position_xy")
        if column is None or not row.cell(column):
            column = self.column("street") if plus_code_in(self.line(row, "street")) else None
        if column is None:
            return None
        lon_first = "position" not in self.columns
        read = partial(read_pair, lon_first=lon_first, o_means=self._o_means, near=self.home)
        point = self.parse(row, column, read)
        if point and is_short_code(plus_code_in(row.cell(column))):
            self.doubt(
                row, column, tr("this short plus code is taken to lie within 40 km of the depot")
            )
        return point if point != (0, 0) else None

    def _place(self, row: Row, point: Point | None) -> None:
        column = self.column("lat", "position", "position_xy")
        if point and abs(point[0]) > 90:
            cause = tr(
                "{point:g} is no latitude (-90 to 90); are the two coordinates swapped?",
                point=point[0],
            )
            self.reading.problems.append(Problem(row.number, column, cause, swapped=True))
            self.bad_rows.add(row.number)
        elif point:
            self.reading.positions[row.number] = point
        elif row.number not in self.bad_rows:
            cause, by_address = (
                tr("there is neither a position nor an address"),
                self.column("street", "city"),
            )
            if address := self.address(row):
                self.reading.unplaced[row.number] = address
                cause = tr("there is no position for {address!r}", address=address[:80])
            column = column if by_address is None else by_address
            unplaced = by_address is not None or not self.table.has_place
            self.reading.problems.append(Problem(row.number, column, cause, unplaced=unplaced))
            self.bad_rows.add(row.number)

    def _decide_swap(self, points: list[Point], home: Point | None, swap: bool | None) -> None:
        impossible = sum(is_uninhabited(p) and not is_uninhabited(p[::-1]) for p in points)
        must = impossible > len(points) / 2
        if must:
            advice = tr("as written, the places lie near or beyond a pole")
        elif home and sum(is_swapped(point, home) for point in points) > len(points) / 2:
            advice = tr("the places are far from the depot, but near it the other way round")
        else:
            advice = ""
        reading = self.reading
        reading.swap_advice, reading.swapped = advice, must if swap is None else swap
        if advice and reading.swapped:
            reading.notes.append(
                SwapNote(tr("latitude and longitude were swapped back: {advice}", advice=advice))
            )
        elif advice:
            reading.notes.append(
                SwapNote(
                    tr(
                        "latitude and longitude seem swapped: {advice}. To swap them, import the "
                        "file in the window, or exchange the two headings",
                        advice=advice,
                    )
                )
            )

    def _flag_strays(self, home: Point | None) -> None:
        if self.table.sheet.register:
            return  # a national list is rightly far-flung
        numbers = list(self.reading.positions)
        column = self.column("lat", "position", "position_xy")
        points = list(self.reading.positions.values())
        if self.table.kind.key == "customers" and spread_km(points) > _WIDEST_KM:
            cause = tr(
                "the rows lie some {km:,.0f} km from their middle; are these really latitudes and "
                "longitudes?",
                km=spread_km(points),
            )
            self.reading.notes.append(cause)
        found = strays(points, home if self.table.kind.key == "customers" else None)
        if home and len(found) == len(points) > 3:
            nearest = min(km_between(point, home) for point in points)
            self.reading.notes.append(
                tr("even the nearest row is {nearest:,.0f} km from the depot", nearest=nearest)
            )
            found = strays(points)
        for stray in found:
            problem = Problem(numbers[stray.number], column, stray.cause, False, stray.swapped)
            self.reading.problems.append(problem)

    def _has_extra_cells(self, row: Row) -> bool:
        """Whether a separator inside a cell has shifted the row's later cells."""
        overflows = len(row.cells) > self._named_width and not any(
            self.table.roles[self._named_width :]
        )
        return overflows and self._overflow_is_shift and self.table.sheet.separator in (",", ";")

    @cached_property
    def _named_width(self) -> int:
        return max((n + 1 for n, heading in enumerate(self.table.headings) if heading), default=0)

    @cached_property
    def _overflow_is_shift(self) -> bool:
        """Not if every row has the further cells, which are then a column without a heading."""
        rows = self.table.rows
        everywhere = all(len(row.cells) > self._named_width for row in rows)
        lat = self.column("lat")
        whole_degrees = lat is not None and all(row.cell(lat).lstrip("-").isdigit() for row in rows)
        return self._named_width > 0 and (whole_degrees or not everywhere)

    @cached_property
    def _o_means(self) -> str:
        words = set(map(squash, self.table.headings))
        if words & {"langengrad", "lange", "koordinaten", "longitud", "koordinater", "namn", "plz"}:
            return "e"
        return "w" if words & {"coordonnees", "coordonneesgps", "nom", "ville"} else ""

    @cached_property
    def _sheet_marks(self) -> set[str]:
        numeric = (n for n, role in enumerate(self.table.roles) if role.startswith(self.NUMERIC))
        return set().union(*map(self._marks, numeric))

    def _marks(self, column: int) -> set[str]:
        return decimal_marks({row.cell(column) for row in self.table.rows[:5000]})


def unused_id(wanted: str, taken: set[str], counts: dict[str, int]) -> str:
    """Take "Bakery", or "Bakery (2)" if that is taken. `counts` remembers how far it got."""
    candidate = wanted
    while candidate in taken:
        counts[wanted] = counts.get(wanted, 1) + 1
        candidate = f"{wanted[:190]} ({counts[wanted]})"
    taken.add(candidate)
    return candidate
