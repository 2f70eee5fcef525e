"""One row of a charger list: whether a van can use it, and with which plugs and powers."""

import re
from collections import defaultdict
from functools import cached_property

from solver.importing.charger_lists import access
from solver.importing.charger_lists.columns import number_in
from solver.importing.charger_lists.hours import Hours, read_hours
from solver.importing.charger_lists.plugs import (
    ASSUMED_KW,
    GROUP,
    MOST_KW,
    MOST_TYPE2_KW,
    Outlet,
    Unfit,
    checked_outlet,
    paired,
    plug_named,
    read_outlets,
    with_slow_powers,
)
from solver.importing.charger_lists.power import (
    LEAST_KW,
    checked_kw,
    figure,
    kw_in,
    phases_in,
    powers_in,
)
from solver.importing.charger_lists.sites import Count, Site
from solver.importing.tables.headings import squash
from solver.importing.tables.numbers import KILOWATTS, PIECES, is_blank
from solver.importing.tables.reading import RowReader
from solver.importing.tables.sheet import Row
from solver.importing.tables.vocabulary import fold, words
from solver.model import Charger
from solver.model.places import AC_PLUGS, Plug
from solver.model.weekly_hours import SHUT
from solver.model.words import tr
from solver.text.validation import shown

Connector = dict[str, list[int]]  # the columns that bear one number, by role

_OF_A_CONNECTOR = ("plugs", "power_kw", "current", "volts", "amps", "phases", "stalls", "status")
# "50/22", "22 kW AC", "22 (2)", or "Rapid (50 kW)"
_WORDY_POWER = re.compile(
    r"(?i)\d\D*([;/|]|,\s)\D*\d|\d ?x ?\d|\d\s*kw\W+\w|\d\s?\(|^[a-z].*\d\s*kw"
)
# The plugs that a column such as "AC kW" is about; the first if the row names none of them.
_BY_CURRENT: dict[str, list[Plug | Unfit | None]] = {
    "plug_kw:ac": ["type2", "type1"],
    "plug_kw:dc": ["ccs", "chademo"],
}
_PROSE = re.compile(r"[^\W\d]{3,}\W+[^\W\d]{3}")


class SiteReader(RowReader[Charger]):
    def site(self, row: Row) -> Site | str | None:
        """The row as a site, or the reason to leave it out; None if it is faulty."""
        if reason := self._reason_to_leave_out(row):
            return reason
        working = [own for own in self._connectors if self._works(row, own)]
        described = [(own, *self._outlets(row, own)) for own in working]
        outlets = [outlet for _, own, _ in described for outlet in own]
        if not outlets and (
            len(working) < len(self._connectors) or GROUP.search(self.text(row, "plugs"))
        ):
            return access.CLOSED
        overall = max(filter(None, (kw for *_, kw in described)), default=None)
        outlets = self._with_powers_by_plug(row, outlets) or [Outlet(None)]
        if reason := _reason_by_plugs(outlets, overall):
            return reason
        powers, assumed = self._powers(row, outlets, overall)
        stalls = self._stalls(row, [own for own, found, _ in described if _may_fit(found)])
        opening = self._hours(row)
        if opening == Hours(SHUT):
            return access.CLOSED
        height = self._height(row)
        if row.number in self.bad_rows:
            return None
        count = Count(stalls, self._charger_id(row), self.line(row, "point"), frozenset(powers))
        is_closed = self.text(row, "status") == access.RESERVED or self._is_in_doubt(row)
        return Site(row, 0, 0, powers, assumed, [count], opening, height, is_closed)

    @cached_property
    def closings(self) -> dict[int, str]:
        """By row, the words for which a charger was marked as closed."""
        return {}

    def _is_in_doubt(self, row: Row) -> bool:
        """Whether to keep a charger as closed: a van that is sent to it in vain may be stranded."""
        if self.table.sheet.register:
            return False
        for column in self.columns.get("access", ()):
            cell = row.cell(column)
            if not (
                is_blank(cell) or access.is_known_access(cell) or access.yes_or_no(cell) is not None
            ):
                self.remark(
                    row, column, tr("it is not understood; the charger is taken to be for all")
                )
        beside_name = re.search(r"[(\[].*| [-–] .*", self.line(row, "name"))
        for remark in (
            self.text(row, "notes"),
            self.text(row, "access"),
            beside_name and beside_name[0],
        ):
            if remark and (clause := access.barring_clause(remark)):
                self.closings[row.number] = clause
        for column in self._connectors[0]["status"]:
            if _is_unknown(row.cell(column)) and column in self._naming_the_working:
                self.closings[row.number] = row.cell(column)
        return row.number in self.closings

    @cached_property
    def _naming_the_working(self) -> set[int]:
        """The columns in which working chargers have a word, so that another word means else."""
        columns = () if self.table.sheet.register else self._connectors[0]["status"]
        return {n for n in columns if any(map(access.is_working, self.table.sample(n)))}

    @cached_property
    def _connectors(self) -> list[Connector]:
        """First the columns without a number, which describe the whole row."""
        found: dict[str, Connector] = defaultdict(
            lambda: defaultdict(list), {"": defaultdict(list)}
        )
        for role in _OF_A_CONNECTOR:
            for column in self.columns.get(role, ()):
                number = number_in(self.table.headings[column], self.table.sample(column))
                found[number][role].append(column)
        return list(found.values())

    def _said(self, row: Row, columns: list[int]) -> list[str]:
        """The cells that are filled. A yes or a count under "CCS" or "Private" stands for that."""
        said = []
        for column in columns:
            cell, heading = row.cell(column), self.table.headings[column]
            is_count = cell.replace(".", "").isdigit()
            answer = bool(figure(cell)) if is_count else access.yes_or_no(cell)
            if answer or (answer is False and access.is_permission(heading)):
                said.append(heading if answer else "not public")
            elif answer is None and not is_blank(cell):
                said.append(cell)
        return said

    def _reason_to_leave_out(self, row: Row) -> str:
        status = self.line(row, "status")
        if status in access.REASONS:
            return status
        if self.parse(row, self.column("closed"), _is_yes):
            return access.CLOSED
        if not self._works(row, self._connectors[0]):
            return access.CLOSED
        if any(map(access.is_private, [status, *self._said(row, self.columns.get("access", []))])):
            return access.PRIVATE
        if access.mentions(self.text(row, "current") + self.text(row, "plugs"), "swapping"):
            return access.NOT_FOR_VANS  # a station that exchanges batteries
        vehicles = self._said(row, self.columns.get("vehicles", []))
        return access.NOT_FOR_VANS if access.is_for_others(" ".join(vehicles)) else ""

    def _works(self, row: Row, connector: Connector) -> bool:
        for column in connector["status"]:
            status = row.cell(column)
            if _is_unknown(status):
                if column not in self._naming_the_working:
                    self.remark(
                        row, column, tr("this status is not known; the charger is taken to be open")
                    )
            elif (
                not is_blank(status)
                and status != access.RESERVED
                and access.is_working(status) is False
            ):
                return False
        return True

    def _outlets(self, row: Row, connector: Connector) -> tuple[list[Outlet], float | None]:
        """A connector's plugs, and the power that it has without saying for which of them."""

        def first(role: str) -> str:
            columns = connector[role] or self._connectors[0][role]
            return row.cell(columns[0]) if columns else ""

        cell = "; ".join(self._said(row, connector["plugs"]))
        named = read_outlets(GROUP.sub(_unless_broken, cell))
        if not self.table.sheet.register and any(outlet.plug is None for outlet in named):
            cause = tr(
                "not every plug in {cell} is known (CCS, CHAdeMO, NACS, Type 2, Type 1)",
                cell=shown(cell),
            )
            self.doubt(row, connector["plugs"][0], cause)
        stated = [kw for column in connector["power_kw"][:1] for kw in self._stated(row, column)]
        if stated and len(stated) != len(named):
            named = with_slow_powers(named, first("power_kw"))
        supply = figure(first("volts")), figure(first("amps"))
        phases = phases_in(f"{first('current')} {first('phases')}")
        is_whole_row = connector is self._connectors[0]
        if (is_whole_row and len(stated) <= 1 < len(named)) or not named:
            highest = max(filter(None, stated), default=None)
            is_dc = any(outlet.plug in ("ccs", "chademo") for outlet in named)
            overall = checked_kw(highest, *supply, 0 if is_dc else phases)
            self._note_correction(row, connector, highest, overall)
            return list(named), overall if stated or is_whole_row else None
        outlets = []
        for outlet, kw in paired(named, stated):
            outlets.append(checked_outlet(outlet.plug, kw, *supply, phases))
            self._note_correction(row, connector, kw, outlets[-1].kw)
        # A lone plug with its own figure may stand beside the power of the whole site.
        has_both = is_whole_row and len(stated) == 1 and named[0].kw
        return outlets, checked_kw(stated[0], None, None, None) if has_both else None

    def _stated(self, row: Row, column: int) -> list[float | None]:
        """A cell's powers in kilowatts. A power of 0 is how lists say that it is not known."""
        if _WORDY_POWER.search(cell := row.cell(column)):
            powers = powers_in(cell)
            # "1 x 350 kW, 2 x 50 kW" counts chargers, and does not follow the order of the plugs.
            return [max(filter(None, powers), default=None)] if "x" in cell else powers
        if _PROSE.search(cell):
            if not (kw := kw_in(cell)):
                self.remark(row, column, tr("it names no power, so one is assumed"))
            return [kw] if kw else []
        notation, unit = self.notation(column), self.line(row, "power_unit").lower()
        unit = unit if unit in KILOWATTS else self.unit(column)
        kw = self.parse(row, column, lambda cell: notation.number(cell, KILOWATTS, unit))
        if kw and kw < LEAST_KW and not self.table.sheet.register:
            self.remark(
                row, column, tr("this is read as less than 1 kW, which is too little for a van")
            )
        return [kw] if kw else []

    def _note_correction(
        self, row: Row, connector: Connector, stated: float | None, kw: float | None
    ) -> None:
        if stated and kw and kw != stated:
            if kw == stated / 1000:
                cause = tr(
                    "{stated:g} kW cannot be right; it is taken to be watts, as {kw:g} kW",
                    stated=stated,
                    kw=kw,
                )
            else:
                cause = tr(
                    "{stated:g} kW cannot be right; it is taken from its volts and amperes, as "
                    "{kw:g} kW",
                    stated=stated,
                    kw=kw,
                )
            self.doubt(row, next(iter(connector["power_kw"]), None), cause)

    def _with_powers_by_plug(self, row: Row, outlets: list[Outlet]) -> list[Outlet]:
        for role in (role for role in self.columns if role.startswith("plug_kw:")):
            stated = (kw for column in self.columns[role] for kw in self._stated(row, column))
            if kw := max(filter(None, stated), default=None):
                kind = _BY_CURRENT.get(role) or [plug_named(role)]
                plugs = [outlet.plug for outlet in outlets if outlet.plug in kind] or kind[:1]
                others = [outlet for outlet in outlets if outlet.plug not in plugs]
                outlets = others + [checked_outlet(plug, kw) for plug in plugs]
        return outlets

    def _powers(
        self, row: Row, outlets: list[Outlet], overall: float | None
    ) -> tuple[dict[Plug | None, float], dict[Plug | None, float]]:
        """By plug, those that the row states and those that are assumed."""
        powers: dict[Plug | None, float] = {}
        assumed: dict[Plug | None, float] = {}
        has_dc = any(outlet.plug and outlet.plug not in AC_PLUGS for outlet in outlets)
        has_unfit = not all(outlet.fits for outlet in outlets)
        for plug, own, _ in outlets:
            if plug == "unfit" or plug == "tesla-only" or (own or LEAST_KW) < LEAST_KW:
                continue
            # One figure for several plugs is that of the strongest, which may be the unfit one.
            if kw := own or (overall if plug in AC_PLUGS or not has_unfit else None):
                shared = has_dc or (plug == "household" and len(outlets) > 1)
                if shared or (plug in AC_PLUGS and kw > MOST_TYPE2_KW):
                    kw = self._capped(row, plug, kw, shared)
                powers[plug] = max(kw, powers.get(plug, 0))
            else:
                assumed[plug] = self._assumed_kw(row, plug)
        stated_apart = any(outlet.kw for outlet in outlets)
        if overall and stated_apart and not has_unfit and overall > max(powers.values(), default=0):
            powers[None] = overall
        return powers, assumed

    def _capped(self, row: Row, plug: Plug | None, kw: float, shared: bool) -> float:
        most = min(kw, MOST_KW.get(plug, kw))
        if not shared:
            cause = tr(
                "{kw:g} kW is more than a {plug} plug gives; it is taken as {most:g} kW",
                kw=kw,
                plug=plug,
                most=most,
            )
            self.doubt(row, self.column("power_kw"), cause)
        return most

    def _assumed_kw(self, row: Row, plug: Plug | None) -> float:
        current = squash(self.line(row, "current"))
        if plug == "nacs" and current.startswith("ac"):
            return ASSUMED_KW["type1"]
        return ASSUMED_KW["ccs" if plug is None and current.startswith("dc") else plug]

    def _stalls(self, row: Row, connectors: list[Connector]) -> float | None:
        """The row's own count, or else the sum of its connectors'."""

        def count(column: int) -> float | None:
            if re.fullmatch(r"\d{1,3} [^\W\d][^\d]{3,}", cell := row.cell(column)):
                if cell.partition(" ")[2].lower() not in PIECES:
                    self.remark(row, column, tr("only its figure is used"))
                return figure(cell)
            notation = self.notation(column)
            return self.parse(row, column, lambda cell: notation.number(cell, PIECES))

        whole = self._connectors[0]
        own = [count(column) for column in whole["stalls"][:1]]
        each = (count(n) for found in connectors if found is not whole for n in found["stalls"][:1])
        return own[0] if own and own[0] else sum(filter(None, each)) or None

    def _charger_id(self, row: Row) -> str:
        if self.table.sheet.register:  # without ids, each of a register's rows is a device
            return self.line(row, "id") or f"row {row.number}"
        return self.line(row, "site") or self.line(row, "id")

    def _hours(self, row: Row) -> Hours | None:
        written = self.text(row, "weekly_hours") or self.text(row, "hours")
        hours = Hours() if is_blank(written) else read_hours(written, self.day.date)
        if hours is None and not self.table.sheet.register:
            cause = tr(
                "{written} is not understood; the charger is taken to be always open",
                written=shown(written),
            )
            self.doubt(row, self.column("weekly_hours", "hours"), cause)
        return hours

    def _height(self, row: Row) -> float | None:
        stated = None
        if (column := self.column("max_height_m")) is not None:
            # Under a bare "Height", 180 is as likely to be metres above the sea.
            is_bare = fold(self.table.headings[column]) in words("stems", "height", "chargers")
            stated = access.height_in(row.cell(column), "m" if is_bare else self.unit(column))
        return stated or access.height_mentioned(self.text(row, "notes"))


def _unless_broken(connector: re.Match[str]) -> str:
    fields = (field.rpartition(":")[2].strip() for field in connector[0].strip("{}").split(","))
    return (
        "" if any(field[:1].isalpha() and access.bars(field) for field in fields) else connector[0]
    )


def _is_unknown(status: str) -> bool:
    is_known = is_blank(status) or status == access.RESERVED or access.is_private(status)
    return not is_known and access.is_working(status) is None


def _may_fit(outlets: list[Outlet]) -> bool:
    return not outlets or any(outlet.fits for outlet in outlets)


def _reason_by_plugs(outlets: list[Outlet], overall: float | None) -> str:
    plugs = {outlet.plug for outlet in outlets}
    if "tesla-only" in plugs and plugs <= {"tesla-only", "nacs", "unfit"}:
        return access.TESLA_ONLY
    usable = (o.fits and (o.kw or overall or LEAST_KW) >= LEAST_KW for o in outlets)
    return "" if any(usable) else access.NOT_FOR_VANS


def _is_yes(cell: str) -> bool:
    if (answer := access.yes_or_no(cell)) is None:
        raise ValueError(tr("{cell} is neither yes nor no", cell=shown(cell)))
    return answer
