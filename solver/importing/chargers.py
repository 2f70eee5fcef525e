"""Charger lists: from a table's rows to one charger for each site that a van can use."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from solver.importing.charger_lists import access
from solver.importing.charger_lists.columns import CHARGERS
from solver.importing.charger_lists.large import open_chargers
from solver.importing.charger_lists.nearby import chargers_for
from solver.importing.charger_lists.registers import as_register
from solver.importing.charger_lists.rows import SiteReader
from solver.importing.charger_lists.sites import Site, merged
from solver.importing.stray_positions import Point
from solver.importing.tables.headings import squash
from solver.importing.tables.numbers import MONEY, is_blank
from solver.importing.tables.reading import Reading, unused_id
from solver.importing.tables.sheet import Row, Sheet
from solver.importing.tables.table import ImportTable, listed, table_of
from solver.model import Charger, Day, InputError
from solver.model.places import Plug
from solver.model.weekly_hours import SHUT
from solver.model.words import phrase, tr
from solver.text.decoding import FilePath, Warn, ignore
from solver.text.validation import shown

__all__ = ["CHARGERS", "charger_table", "load_chargers", "open_chargers", "read_chargers"]

_NO_CHARGER = "bare"
_LEFT_OUT = {
    access.CLOSED: phrase("left out {count:,} as closed: {names}"),
    access.PRIVATE: phrase("left out {count:,} as private: {names}"),
    access.NOT_FOR_VANS: phrase("left out {count:,} as not a charger for vans: {names}"),
    access.TESLA_ONLY: phrase("left out {count:,} as for Tesla's cars only: {names}"),
    _NO_CHARGER: phrase("left out {count:,} as no charger: {names}"),
}
_TARIFF = re.compile(r"[^\W\d]{3}")
_MOST_AC_KW = 22.2
_LARGE_LIST = 50  # rows; nobody mends such a list by hand
_FEW_BAD = 0.1  # more are rather a sign that a column is misread


def load_chargers(
    path: FilePath,
    day: Day | None = None,
    *,
    sheet: str = "",
    columns: Mapping[str, str] | None = None,
    swap: bool | None = None,
    warn: Warn | None = None,
) -> list[Charger]:
    """Read a charger list. With a day, a long list is cut to those that matter to it."""
    table = charger_table(open_chargers(path, day, sheet, columns)).with_roles(columns or {})
    if not table.rows:
        raise InputError(tr("there are no chargers under the headings"), file=path)
    return read_chargers(table, day, swap=swap).accept(warn or ignore)


def charger_table(
    sheet: Sheet, day: Day | None = None, header_row: int | None = None
) -> ImportTable:
    return table_of(as_register(sheet, CHARGERS.limit), CHARGERS, (), header_row)


def read_chargers(
    table: ImportTable,
    day: Day | None = None,
    *,
    swap: bool | None = None,
    found: Mapping[int, Point] | None = None,
    adding: bool = False,
) -> Reading[Charger]:
    """Read every row. `found` places rows by number; with `adding`, the day's ids are taken."""
    reader = _ChargerReader(table, day)
    reading = reader.reading
    if table.sheet.register:
        reading.notes.insert(
            0, tr("read as a list from {register}", register=tr(table.sheet.register))
        )
    sites = reader.usable_rows()
    reader.read_positions(swap, found or {})
    if not reading.missing:
        reader.build_chargers(sites, reader.day.chargers if adding else ())
        reader.forgive_a_few(len(table.rows))
    return reading


class _ChargerReader(SiteReader):
    def usable_rows(self) -> list[Site]:
        """Read all but the positions. Rows that are left out need none, and leave the table."""
        sites, kept = [], []
        left_out: dict[str, list[str]] = defaultdict(list)
        for row in self.table.rows:
            site = _NO_CHARGER if self._is_bare(row) else self.site(row)
            if isinstance(site, str):
                name = self.line(row, "name") or self.line(row, "id")
                where = self.table.sheet.place_of(row.number)
                left_out[site].append(f"{name} ({where})" if name else where)
                continue
            kept.append(row)
            sites += [site] if site else []
        for reason, names in left_out.items():
            self.reading.notes.append(
                tr(_LEFT_OUT[reason], count=len(names), names=listed(names, 5))
            )
        numbers = {row.number for row in kept}
        self.reading.problems = [p for p in self.reading.problems if p.row in numbers]
        self.table = replace(self.table, rows=tuple(kept))
        return sites

    def build_chargers(self, rows: list[Site], existing: tuple[Charger, ...]) -> None:
        positions = self.reading.positions
        placed = [
            s for s in rows if s.row.number in positions and s.row.number not in self.bad_rows
        ]
        for site in placed:
            site.lat, site.lon = positions[site.row.number]
        new = self._worth_keeping(placed, existing)
        taken, counts = {charger.id for charger in existing}, dict[str, int]()
        for count, site in enumerate(new, 1):
            own = self.line(site.row, "id")
            stand_in = self.line(site.row, "name")[:60].strip() or f"charger-{count}"
            id_ = unused_id(own or stand_in, taken, counts)
            if own and id_ != own and not self.table.sheet.register:
                cause = tr(
                    "duplicate id: {id} is that of another charger; kept as {other_id!r}",
                    id=shown(own),
                    other_id=id_,
                )
                self.doubt(site.row, self.column("id"), cause)
            charger = self.build(site.row, Charger, self._fields(site) | {"id": id_})
            if charger and site.row.number not in self.bad_rows:
                self.reading.places.append(charger)
                if site.closed and site.row.number in self.closings:
                    cause = tr(
                        "{name} is marked as closed, as the list says {words}; open it if your "
                        "vans can use it",
                        name=charger.label,
                        words=shown(self.closings[site.row.number]),
                    )
                    self.doubt(site.row, None, cause)
        self._note_assumptions(new)
        self._note_limits(self.reading.places)
        self.reading.problems.sort(key=lambda problem: (problem.row, not problem.blocks))

    def forgive_a_few(self, rows: int) -> None:
        """A large list's few bad rows are reported and left out. The user may still place them."""
        reading = self.reading
        if rows >= _LARGE_LIST and len(self.bad_rows) <= _FEW_BAD * rows:
            reading.problems = [
                replace(p, blocks=False, cause=tr("{cause}; the row was left out", cause=p.cause))
                if p.blocks
                else p
                for p in reading.problems
            ]

    def _is_bare(self, row: Row) -> bool:
        """A map's file may hold other shapes than chargers, such as the town's boundary."""
        sheet = self.table.sheet
        if (
            sheet.register
            or sheet.row_word != "entry"
            or not {"name", "power_kw"} <= {*self.columns}
        ):
            return False
        return not any(self.text(row, role) for role in self.columns.keys() - {"lat", "lon"})

    def _worth_keeping(self, rows: list[Site], existing: tuple[Charger, ...]) -> list[Site]:
        """Each site once, unless the day has it already or can have no use for it."""
        notes = self.reading.notes
        sites = merged(rows, self._site_name)
        if len(sites) < len(rows):
            notes.append(
                tr("merged {count:,} rows into {total:,} sites", count=len(rows), total=len(sites))
            )
        near = chargers_for(self.day, sites)
        if len(near) < len(sites):
            notes.append(
                tr(
                    "kept {count} of {total:,} sites: those nearest to the day's stops and the "
                    "ways there",
                    count=len(near),
                    total=len(sites),
                )
            )
        known = {(charger.lat, charger.lon, charger.name) for charger in existing}
        new = [s for s in near if (s.lat, s.lon, self.line(s.row, "name")) not in known]
        if len(new) < len(near):
            notes.append(
                tr("left out {count:,} that the day already has", count=len(near) - len(new))
            )
        return new

    def _site_name(self, row: Row) -> str:
        return self.line(row, "site") or self.line(row, "id") or self.line(row, "name")

    def _fields(self, site: Site) -> dict[str, Any]:
        row, powers = site.row, site.assumed | site.powers
        power, plugs, height = site.power_kw, site.plugs, site.max_height_m
        own = self.text(row, "notes")
        notes = [
            tr("Open: {hours}", hours=self.line(row, "hours")) if site.opening is None else "",
            tr("Power assumed") if power not in site.powers.values() else "",
            tr("Height limit {height:g} m", height=height) if height else "",
            self._why_closed(row) if site.closed else "",
        ]
        return {
            "name": self.line(row, "name"),
            "address": self.address(row),
            "lat": site.lat,
            "lon": site.lon,
            "power_kw": power,
            "current": self._current(row, plugs, power),
            "plugs": plugs,
            "plug_kw": {plug: powers[plug] for plug in plugs if powers[plug] < power},
            "price_per_kwh": self._price(row),
            "hours": site.hours,
            "weekly_hours": site.opening and site.opening.weekly,
            "stalls": site.stalls,
            "max_height_m": height,
            "closed": site.closed or None,
            "curve": self.parse(row, self.column("curve"), _pairs),
            "notes": "; ".join(filter(None, [own, *(note for note in notes if note not in own)])),
        }

    def _why_closed(self, row: Row) -> str:
        if row.number in self.closings:
            return tr(
                "Closed here, as the list says {words}", words=shown(self.closings[row.number])
            )
        return tr("Closed here, as the list reserves it for others")

    def _current(self, row: Row, plugs: list[Plug], power: float) -> str | None:
        """Named only where plugs and power leave it open: Tesla's plug carries either."""
        named = set(re.findall(r"(?<![a-z])[ad]c(?![a-z])", self.text(row, "current").lower()))
        stated = named.pop() if len(named) == 1 else None
        if "nacs" in plugs and power <= _MOST_AC_KW:
            return stated or "ac"
        return None if plugs else stated

    def _price(self, row: Row) -> float | None:
        if squash(self.line(row, "price_per_kwh")) in ("free", "gratis", "kostenlos", "gratuit"):
            return 0.0
        if (column := self.column("price_per_kwh")) is None or is_blank(cell := row.cell(column)):
            return None
        try:
            return self.notation(column).number(cell, MONEY, self.unit(column))
        except ValueError as error:
            # A van can charge there all the same, so a tariff in words only warns.
            if _TARIFF.search(cell):
                self.remark(row, column, tr("it is no plain price per kWh, so none is taken"))
            else:
                self.fault(row, column, str(error))
            return None

    def _note_assumptions(self, sites: list[Site]) -> None:
        guesses = Counter(
            (plug or tr("an unknown plug"), kw)
            for site in sites
            for plug, kw in site.assumed.items()
            if plug not in site.powers
        )
        if guesses:
            each = [
                tr("{kw:g} kW for {plug} at {count:,}", kw=kw, plug=plug, count=count)
                for (plug, kw), count in guesses.items()
            ]
            self.reading.notes.append(
                tr("where no power is given, assumed {names} sites", names=", ".join(each))
            )

    def _note_limits(self, chargers: list[Charger]) -> None:
        date = self.day.date
        shut = (
            phrase("{count:,} shut all day on {date}: {names}")
            if date
            else phrase("{count:,} shut all day on most working days: {names}")
        )
        limits = {
            phrase("{count:,} with a height limit, which higher vans heed: {names}"): [
                c for c in chargers if c.max_height_m
            ],
            phrase("{count:,} marked as closed, being reserved for others: {names}"): [
                c for c in chargers if c.closed and not self.closings
            ],
            shut: [c for c in chargers if c.hours == SHUT],
            phrase(
                "{count:,} with the hours of most working days, until the day has a date: {names}"
            ): [c for c in chargers if c.weekly_hours and not date],
        }
        for words, own in limits.items():
            if own:
                names = listed([charger.label for charger in own], 5)
                self.reading.notes.append(tr(words, count=len(own), date=date, names=names))


def _pairs(cell: str) -> list[tuple[str, str]]:
    numbers = re.findall(r"[\d.]+", cell)
    if len(numbers) % 2:
        raise ValueError(tr("pairs of charge and minutes are expected"))
    return list(zip(numbers[::2], numbers[1::2], strict=True))
