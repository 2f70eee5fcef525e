"""Meanings for columns whose headings say nothing, guessed from their cells."""

import re
from collections.abc import Callable
from dataclasses import replace

from solver.importing.stray_positions import Point, centre_of, is_swapped, is_uninhabited
from solver.importing.tables.cells import (
    ENDINGS,
    Test,
    are_codes,
    bears_out,
    is_clock,
    is_span,
    is_words,
    mostly,
)
from solver.importing.tables.numbers import KILOGRAMS
from solver.importing.tables.table import PLACING, ImportTable
from solver.importing.tables.times import read_clock
from solver.importing.tables.vocabulary import says
from solver.model import Day

_BY_LAST_WORDS = (
    *("demand:kg", "demand:m3", "demand:parcels", "demand:pallets"),
    *("windows", "window_start", "window_end", "service_min"),
)
_WEIGHT = re.compile(r"(?i)\d+(?:[.,]\d\d?)? ?(?:kgs?|lbs?)")
_MOST_WORDS = 5
_WIDEST_DEGREES = 3  # figures with two decimals that differ by more are rather prices


def with_guesses(table: ImportTable, day: Day | None) -> ImportTable:
    """Guess the place if no column gives it, and any column that qualifies a known one."""
    if table.sheet.roles or table.sheet.register or table.kind.key == "trips":
        return table
    guesser = _Guesser(table)
    if not table.has_place:
        guesser.place(day or Day())
    elif not PLACING & {*table.roles} and {"postcode", "house_number"} & {*table.roles}:
        guesser.street()
    if table.kind.key == "customers":
        guesser.last_words()
        guesser.telling_cells()
        guesser.qualifiers()
    return guesser.table


def _seems_reversed(point: Point) -> bool:
    """With no depot to go by, Europe is likelier than the Indian Ocean's shores."""
    return is_uninhabited(point) or (-10 < point[0] < 30 and 36 < point[1] < 71)


class _Guesser:
    def __init__(self, table: ImportTable) -> None:
        self.table = table
        self._samples = [table.sample(column) for column in range(len(table.roles))]

    def place(self, day: Day) -> None:
        self._take("position", self._fitting("position"))
        if not self.table.has_place:
            self._coordinates(day, decimals=3)
        if (street := self.street()) is not None:
            near = range(street + 1, street + 4)
            self._take("postcode", [c for c in self._fitting("postcode") if c in near])
            self._take("city", [c for c in self._free(is_words) if c in near[:2]])
        if not self.table.has_place:
            self._coordinates(day, decimals=2)
        if not self.table.has_place or self.table.kind.key != "customers":
            return
        self._take("name", self._free(is_words))
        self._take("id", self._free_where(are_codes))
        self._take("date", [c for c in self._fitting("date") if not self._has_clocks(c)])
        self._take("windows", [c for c in self._fitting("windows") if self._has_clocks(c)])
        clocks = [c for c in self._free(is_clock) if self._has_clocks(c)]
        if len(clocks) > 1 and self._in_order(*clocks[:2]):
            self._take("window_start", clocks[:1])
            self._take("window_end", clocks[1:])

    def street(self) -> int | None:
        """Streets with their numbers, or else the names that stand before the house numbers."""
        streets = sorted(self._fitting("street"), key=self._variety, reverse=True)
        named = [c for c in self._free(is_words) if c + 1 in self.table.columns("house_number")]
        return self._take("street", named or streets)

    def last_words(self) -> None:
        """An unknown heading may end in a known one, as "required_weight_kg" does."""
        headings = self.table.kind.headings
        for column in self._free_where(bool):
            heading, cells = self.table.headings[column], self._samples[column]
            words = re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading))
            if headings.claims(heading) or len(words) > _MOST_WORDS:
                continue
            if any(says(word, "not_of_orders") for word in words[:-1]):
                continue
            for start in range(1, len(words)):
                ending = " ".join(words[start:])
                roles = (claim.role for claim in headings.claims(ending) if not claim.loose)
                role = next(roles, "")
                is_number = role == "id" and "order" in ending.lower()
                if is_number or (role in _BY_LAST_WORDS and bears_out(role, cells)):
                    self._take(role, [column])
                    break

    def telling_cells(self) -> None:
        """Cells such as "08:00-10:00" and "12 kg" say what they are, unless the heading objects."""
        table = self.table

        def of_orders(columns: list[int]) -> list[int]:
            words = {n: re.findall(r"[^\W_]+", table.headings[n]) for n in columns}
            unknown = (n for n in columns if not table.kind.headings.claims(table.headings[n]))
            return [n for n in unknown if not any(says(w, "not_of_orders") for w in words[n])]

        if not any("window" in role for role in table.roles):
            self._take("windows", of_orders(self._free(is_span)))
        if not any(role.endswith("kg") for role in table.roles):
            self._take("demand:kg", of_orders(self._free(_WEIGHT.fullmatch)))

    def qualifiers(self) -> None:
        roles = self.table.roles
        if "demand:kg" in roles and "unit" not in roles:
            self._take("weight_unit", self._free(lambda cell: cell.lower() in KILOGRAMS))
        statuses = self._fitting("status")
        ending = [c for c in statuses if any(says(s, *ENDINGS) for s in self._samples[c])]
        self._take("status", ending)
        self._take("cancelled", self._free_where(lambda cs: any(says(c, "cancelled") for c in cs)))
        starts, ends = self.table.columns("window_start"), self.table.columns("window_end")
        clocks = self._free(is_clock)
        if len(starts) == 1 and not ends:
            after = [c for c in clocks if c == starts[0] + 1 and self._in_order(starts[0], c)]
            self._take("window_end", after)
        elif len(ends) == 1 and not starts:
            before = [c for c in clocks if c == ends[0] - 1 and self._in_order(c, ends[0])]
            self._take("window_start", before)

    def _coordinates(self, day: Day, decimals: int) -> None:
        angles = self._free(re.compile(rf"-?\d{{1,3}}[.,]\d{{{decimals},}}").fullmatch)
        if decimals < 3:
            figures = {column: self._figures(column) for column in angles}
            angles = [c for c, own in figures.items() if max(own) - min(own) < _WIDEST_DEGREES]
        if {"lat", "lon"} & set(self.table.roles):
            self._take("lon" if "lat" in self.table.roles else "lat", angles)
        elif len(angles) > 1:
            point = self._figures(angles[0])[0], self._figures(angles[1])[0]
            home = centre_of([(depot.lat, depot.lon) for depot in day.depots])
            swapped = is_swapped(point, home) if home else _seems_reversed(point)
            pair = ("lon", "lat") if swapped else ("lat", "lon")
            is_job = len(angles) == 4 and self.table.kind.key == "customers" and decimals > 2
            roles = (*(f"pickup.{role}" for role in pair if is_job), *pair)
            for role, column in zip(roles, angles, strict=False):
                self._take(role, [column])

    def _take(self, role: str, columns: list[int]) -> int | None:
        table = self.table
        if not columns or role in table.roles:
            return None
        roles = tuple(role if n == columns[0] else own for n, own in enumerate(table.roles))
        self.table = replace(table, roles=roles, guessed=table.guessed | {columns[0]})
        return columns[0]

    def _fitting(self, role: str) -> list[int]:
        return self._free_where(lambda cells: bears_out(role, cells))

    def _free(self, test: Test) -> list[int]:
        return self._free_where(lambda cells: mostly(test, cells))

    def _free_where(self, fits: Callable[[list[str]], bool]) -> list[int]:
        table = self.table
        free = (n for n, role in enumerate(table.roles) if not role and n not in table.chosen)
        return [n for n in free if self._samples[n] and fits(self._samples[n])]

    def _variety(self, column: int) -> int:
        """Of "Customer 12" and "High Street 12", the column whose words vary holds addresses."""
        return len({re.sub(r"\d", "", cell) for cell in self._samples[column]})

    def _has_clocks(self, column: int) -> bool:
        return mostly(re.compile(r"\d[:h]\d\d|\d ?[ap]m").search, self._samples[column])

    def _figures(self, column: int) -> list[float]:
        numbers = (re.fullmatch(r"-?\d+[.,]\d+", cell) for cell in self._samples[column])
        return [float(number[0].replace(",", ".")) for number in numbers if number]

    def _in_order(self, first: int, second: int) -> bool:
        if self._has_clocks(first) != self._has_clocks(second):
            return False
        pairs = [(row.cell(first), row.cell(second)) for row in self.table.rows[:50]]
        try:
            later = [read_clock(end) > read_clock(start) for start, end in pairs if start and end]
        except ValueError:
            return False
        return sum(later) > len(later) / 2
