"""What the columns of a trip log mean. The words are in resources/headings/trips/.

Every tracker words its headings anew, so they go by their parts: "Battery at Start (%)" names an
end of the trip and a quantity. That gives the meanings that are possible, and the cells choose.
"""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache, partial

from solver.importing.moments import PACKED_CLOCK, are_serials, has_clock
from solver.importing.tables.cells import Test, bears_out, is_street, mostly
from solver.importing.tables.dates import dates_in
from solver.importing.tables.headings import Claim, Headings
from solver.importing.tables.records import sheet_of_records
from solver.importing.tables.sheet import RowLimit, Sheet
from solver.importing.tables.table import ImportTable, TableKind, table_of
from solver.importing.tables.vocabulary import LONGEST_HEADING, fold, roles_of, says, words
from solver.importing.trip_logs.units import KILOMETRES, RATES, rate_named, says_miles
from solver.model.words import phrase

MAX_TRIPS = 100_000

_ROLES = roles_of(
    {
        "van": phrase("Van"),
        "date": phrase("Date"),
        "start": phrase("Start time"),
        "end_date": phrase("End date"),
        "end": phrase("End time"),
        "minutes": phrase("Duration"),
        "from_address": phrase("From: address"),
        "from_lat": phrase("From: latitude"),
        "from_lon": phrase("From: longitude"),
        "from_position": phrase("From: latitude, longitude"),
        "to_address": phrase("To: address"),
        "to_lat": phrase("To: latitude"),
        "to_lon": phrase("To: longitude"),
        "to_position": phrase("To: latitude, longitude"),
        "km": phrase("Distance (km)"),
        "miles": phrase("Distance (miles)"),
        "distance_unit": phrase("Unit of the distance"),
        "odometer_start": phrase("Odometer at the start"),
        "odometer_end": phrase("Odometer at the end"),
        "odometer": phrase("Odometer, read once a trip"),
        "kwh": phrase("Energy used"),
        **{role: rate.title for role, rate in RATES.items()},
        "soc_start": phrase("Charge at the start (%)"),
        "soc_end": phrase("Charge at the end (%)"),
        "soc_used": phrase("Charge used (%)"),
        "temperature_c": phrase("Temperature"),
    },
    "trips",
)
# What a quantity is called at the trip's start, and at its end.
_AT_ENDS = {
    "lat": ("from_lat", "to_lat"),
    "lon": ("from_lon", "to_lon"),
    "position": ("from_position", "to_position"),
    "address": ("from_address", "to_address"),
    "odometer": ("odometer_start", "odometer_end"),
    "soc": ("soc_start", "soc_end"),
    "clock": ("start", "end"),
    "date": ("date", "end_date"),
}
_STEM_RANK = 1000
_FIGURE = re.compile(r"[-+\u2212]?\s?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?[^\d:]*(?:100 ?\D*)?")
_DURATION = re.compile(r"(?i)(?:pt)?\d[\d.,: ]*(?:[a-zä]+\.?[\d ]*)*|1899-12-3.*|1900-01-01.*")
_PERCENT = re.compile(r"[-+\u2212]?(?:100|\d\d?)?(?:[.,]\d+)? ?%?")
_LEAST_ODOMETER = 1000


class TripHeadings(Headings):
    def claims(self, heading: str) -> list[Claim]:
        if len(heading) > LONGEST_HEADING or not heading:
            return []
        whole = [claim._replace(loose=True) for claim in super().claims(heading)]
        # A place that is not said to be an end gives way to one that is.
        vague = LONGEST_HEADING * (not _has(heading, "end"))
        parts = [
            Claim(_STEM_RANK + len(heading) + vague * role.startswith("to_"), role, True)
            for role in _by_parts(heading)
        ]
        if says_miles(heading) or rate_named(heading):  # the unit decides between roles
            return parts or whole
        dated = [claim._replace(role="date") for claim in whole if claim.role == "start"]
        return whole + dated + parts

    def assign(
        self, headings: Sequence[str], samples: Sequence[Sequence[str]], loads: Collection[str] = ()
    ) -> list[str]:
        claims = [
            self._borne_out(heading, cells)[:1]
            for heading, cells in zip(headings, samples, strict=True)
        ]
        roles = self._award(claims, samples)
        if "end" in roles and "start" not in roles and "start" in headings:
            roles[headings.index("start")] = "start"  # whatever it holds, beside a time it is one
        if "start" not in roles and "date" in roles and _are_times(samples[roles.index("date")]):
            roles[roles.index("date")] = "start"
        if "start" in roles and "date" not in roles:  # "Start date", with a time of 00:00
            spare = [
                n
                for n, own in enumerate(claims)
                if own and own[0].role == "start" and mostly(dates_in, samples[n])
            ]
            if spare and not mostly(dates_in, samples[roles.index("start")]):
                roles[spare[0]] = "date"
        return roles

    def nearest(self, heading: str) -> str:
        return ""  # too few headings are known whole for a near miss to mean anything

    def _borne_out(self, heading: str, cells: Sequence[str]) -> list[Claim]:
        claims = self.claims(heading)
        if named := next((role for role in self.roles if role == heading.lower()), ""):
            claims = [Claim(-1, named, True), *claims]
        if mostly(rate_named, cells) and any(c.role == "kwh" or c.role in RATES for c in claims):
            return [Claim(_STEM_RANK, next(filter(None, map(rate_named, cells))), False)]
        if any(c.role == "minutes" for c in claims) and all(c[:2] in ("0.", "0,") for c in cells):
            # Under "Time (h)", 0.3125 is rather a duration than a share of the day.
            claims = [c for c in claims if c.role != "start" or not are_serials(cells)]
        fitting = [claim for claim in claims if _fits(claim.role, cells)]
        # A known heading above faulty cells is still meant, and the faults are then named.
        return fitting or [claim for claim in claims if claim.rank < 0]


TRIPS = TableKind(
    "trips",
    TripHeadings(_ROLES),
    RowLimit(MAX_TRIPS, phrase("there are more than the limit of {limit:,} trips; split the file")),
    sheet_of_records,
)


def trip_table(sheet: Sheet, header_row: int | None = None) -> ImportTable:
    table = table_of(sheet, TRIPS, (), header_row)
    if {"km", "miles"} <= set(table.roles):
        return replace(table, roles=tuple(role * (role != "miles") for role in table.roles))
    return table


@lru_cache(maxsize=5000)
def _by_parts(heading: str) -> list[str]:
    """The roles that a heading allows, the likeliest first."""
    has = partial(_has, heading)
    is_short = len(set(_tokens(heading)) - set(words("cells", "filler", "trips"))) < 3
    starts, ends = has("start"), has("end")
    if has("beside_the_point") or re.search(r"(?i)km/h|\bmph|\bkph|l/100|kmh", heading):
        return []
    if rate := rate_named(heading):
        return [rate]
    if has("temperature"):
        return [] if has("battery") else ["temperature_c"]
    is_percent = "%" in heading or (has("battery") and not re.search(r"(?i)wh\b", heading))
    if starts == ends:
        if is_percent:
            return ["soc_used"] if has("used") else []
        if has("energy"):
            is_stored = has("stored") or (has("battery") and not has("used"))
            return [] if is_stored else ["kwh"]
        if has("duration"):
            return ["minutes"]
        if has("distance") or has("odometer"):
            distance = ["miles" if says_miles(heading) else "km"] * has("distance")
            return ["odometer"] * has("odometer") + distance
        if has("vehicle"):
            return ["van"]
        if has("time"):
            return ["start", "date"] * (is_short and not starts) + ["minutes"] * _is_time(heading)
        ends = has("place") or has("lat") or has("lon")  # a lone place is where the van stopped
        if starts or not ends:
            return []
    if has("duration") or has("energy"):
        return []
    if is_percent:
        quantities = ["soc"]
    elif has("odometer") or has("distance"):
        quantities = ["odometer"]
    elif has("lat") != has("lon"):
        quantities = ["lat" if has("lat") else "lon", "position"]
    elif has("place") or has("lat"):
        quantities = ["position", "address"]
    elif has("time"):
        quantities = ["clock", "date"]
    else:
        quantities = ["position", "clock", "date", "address", "odometer"] * is_short
    return [_AT_ENDS[quantity][ends] for quantity in quantities]


def _is_time(heading: str) -> bool:
    """ "Time (min)" or "Total time" may be a duration, but not "Wait time"."""
    return bool(
        re.fullmatch(r"(?i)(total.?)?(time|tid|zeit|temps|tijd)\W*_?(\w{1,3}\W*)?", heading)
    )


@lru_cache(maxsize=5000)
def _tokens(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", heading)
    return [fold(token) for token in re.findall(r"[^\W\d_]+\d?", spaced)]


def _has(heading: str, key: str) -> bool:
    return any(_holds(_tokens(heading), stem) for stem in words("stems", key, "trips"))


def _holds(tokens: Sequence[str], stem: str) -> bool:
    """The shorter a stem, the more of a word it must be: "to" is not in "total"."""
    if len(stem) > 4:
        return stem in "".join(tokens)
    if len(stem) > 2:
        return any(token.startswith(stem) or token.endswith(stem) for token in tokens)
    return stem in tokens


def _fits(role: str, cells: Sequence[str]) -> bool:
    if not cells:
        return False
    if role.endswith("position"):
        return bears_out("position", cells) and not are_serials(cells)
    if role in ("start", "end"):
        return _are_times(cells)
    return mostly(_TESTS.get(role.removeprefix("from_").removeprefix("to_"), _is_figure), cells)


def _are_times(cells: Sequence[str]) -> bool:
    """Not if all are midnight, which is how a spreadsheet writes a bare date."""
    if all(map(PACKED_CLOCK.fullmatch, cells)):  # unlike an odometer, a clock starts anew
        is_rising = list(cells) in (sorted(cells), sorted(cells, reverse=True))
        return not is_rising or any(cell[0] == "0" for cell in cells)
    midnights = all(re.search(r"[ T]00:00(:00)?$", cell) for cell in cells)
    return are_serials(cells) or (mostly(has_clock, cells) and not midnights)


def _is_figure(cell: str) -> object:
    return _FIGURE.fullmatch(cell)


def _is_date(cell: str) -> object:
    return not re.fullmatch(r"[56]\d{4}.*|\d+\.\d+", cell) and dates_in(cell, bare=True)


def _is_address(cell: str) -> bool:
    return bool(re.search(r"[^\W\d_]{3}", cell)) and not (
        has_clock(cell) or says(cell, "yes", "no")
    )


def _is_odometer(cell: str) -> bool:
    whole = re.sub(r"[.,]\d{1,2}\D*$|[.,]\d{4,}\D*$", "", cell)
    return bool(_is_figure(cell)) and int(re.sub(r"\D", "", whole) or 0) >= _LEAST_ODOMETER


_TESTS: dict[str, Test] = {
    "van": lambda cell: not ("," in cell and is_street(cell)),  # in Dutch, "van" is "from"
    "date": _is_date,
    "end_date": _is_date,
    "minutes": _DURATION.fullmatch,
    "address": _is_address,
    "lat": re.compile(r"\D{0,2}\d").match,
    "lon": re.compile(r"\D{0,2}\d").match,
    "odometer": _is_odometer,
    "distance_unit": lambda cell: cell.lower() in KILOMETRES,
    **dict.fromkeys(("soc_start", "soc_end", "soc_used"), _PERCENT.fullmatch),
}
