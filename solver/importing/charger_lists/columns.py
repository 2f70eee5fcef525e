"""What the columns of a charger list can mean. The words are in resources/headings/chargers/."""

import re
from collections.abc import Collection, Sequence

from solver.importing.charger_lists.access import (
    bars,
    is_known_access,
    is_private,
    is_working,
    mentions,
    names_holders,
    yes_or_no,
)
from solver.importing.charger_lists.feeds import sheet_of_feed
from solver.importing.charger_lists.plugs import ASSUMED_KW, Unfit, plug_named
from solver.importing.charger_lists.power import figure
from solver.importing.tables.cells import mostly
from solver.importing.tables.headings import Claim, Headings
from solver.importing.tables.sheet import RowLimit
from solver.importing.tables.table import TableKind
from solver.importing.tables.vocabulary import (
    LONGEST_HEADING,
    PLACE_ROLES,
    Several,
    fold,
    roles_of,
    words,
)
from solver.model.places import Plug
from solver.model.words import phrase
from solver.text.limits import MAX_CHARGER_ROWS

_ROLES = (
    roles_of({"id": phrase("Id"), "name": phrase("Name")}, "chargers")
    | PLACE_ROLES
    | roles_of(
        {
            "power_kw": Several(phrase("Power")),
            "power_unit": phrase("Unit of the power"),
            "plugs": Several(phrase("Plugs")),
            "current": Several(phrase("AC or DC")),
            "volts": Several(phrase("Volts")),
            "amps": Several(phrase("Amperes")),
            "phases": Several(phrase("Phases")),
            "stalls": Several(phrase("Stalls")),
            "status": Several(phrase("Status")),
            "closed": phrase("Closed (yes or no)"),
            "access": Several(phrase("Who may use it")),
            "vehicles": Several(phrase("For which vehicles")),
            "max_height_m": phrase("Height limit"),
            "price_per_kwh": phrase("Price per kWh"),
            "hours": phrase("Opening hours"),
            "weekly_hours": phrase("Weekly hours"),
            "curve": phrase("Charging times"),
            "site": phrase("Site (rows to merge)"),
            "point": phrase("Charge point (counted once)"),
        },
        "chargers",
    )
)
# For headings that are not known whole: a role, the stems that all must be in the heading, and
# whether the cells must bear it out. The first that they do bear out holds.
_BY_STEMS = (
    ("lat", "latitude", True),
    ("lon", "longitude", True),
    ("max_height_m", "height", False),
    ("hours", "opening", False),
    ("volts", "volts", True),
    ("amps", "amps", True),
    ("phases", "phases", False),
    ("current", "supply", False),
    ("status", "status device", False),
    ("power_kw", "power", True),
    ("stalls", "count device", True),
    ("plugs", "plug", True),
    ("vehicles", "vehicle kind", False),
    ("access", "access", False),
)
_STEM_RANK = 1000
_POWER_CELL = re.compile(r"(?i)(\d+ ?x ?)?[\d.,]+ ?kw\b")
_AN_ID = re.compile(r"^$|(?:[\W_](?i:id)|[a-z]I[Dd])$")
_PLUG_WORD = re.compile(
    r"ccs|cha.?de.?mo|nacs|j1772|mennekes|schuko|megawatt"
    r"|(?<![a-z])(?:tesla|mcs|gb/?t)|typ\w?[ _]?[123]\b"
)
_NAME = re.compile(r"(?![a-z\d]+$)[^\W\d_]{3}[^@/.:;]{0,50}")
_MOST_STALLS = 300
_LONGEST_VERDICT = 40
_CURRENT = re.compile(r"(?<![a-z])[ad]c(?![a-z/])")


class ChargerHeadings(Headings):
    """Lists have too many headings to name them all, so the longer ones go by their parts."""

    GROUPS = ("plug_kw:",)

    def claims(self, heading: str) -> list[Claim]:
        known, plug = super().claims(heading), _plug_in(heading)
        if len(heading) > LONGEST_HEADING or (known and not (plug and known[0].role == "plugs")):
            return known
        if plug and not mentions(
            heading, "beside_the_point"
        ):  # "CCS kW"; or "CHAdeMO", to count them or say yes
            is_power = mentions(heading, "power") and plug in ASSUMED_KW
            return [Claim(_STEM_RANK, f"plug_kw:{plug}" if is_power else "plugs", False)]
        if mentions(heading, "beside_the_point") or _AN_ID.search(heading):
            return []
        if (current := _CURRENT.search(heading.lower())) and mentions(heading, "power"):
            return [Claim(_STEM_RANK, f"plug_kw:{current[0]}", True)]
        claims = [
            Claim(_STEM_RANK + rank, role, loose)
            for rank, (role, stems, loose) in enumerate(_BY_STEMS)
            if all(mentions(heading, stem) for stem in stems.split())
        ]
        ends_in_stalls = fold(heading).endswith(words("endings", "stalls", "chargers"))
        return claims or [Claim(_STEM_RANK + len(_BY_STEMS), "stalls", True)] * ends_in_stalls

    def repeats(self, role: str) -> bool:
        return role.startswith("plug_kw:") or super().repeats(role)

    def is_bar(self, cell: str) -> bool:
        return bars(cell) or names_holders(cell)

    def _rank(self, heading: str) -> int:
        return min((claim.rank for claim in self.claims(heading)), default=2 * _STEM_RANK)

    def assign(
        self, headings: Sequence[str], samples: Sequence[Sequence[str]], loads: Collection[str] = ()
    ) -> list[str]:
        roles = super().assign(headings, samples, loads)
        roles = list(map(_by_cells, roles, headings, samples))
        roles = list(map(_by_verdicts, roles, headings, samples))
        for column, heading in enumerate(headings):
            is_guess = roles[column] == "stalls" and self._rank(heading) >= _STEM_RANK
            if is_guess and not _are_counts(samples[column]):
                roles[column] = ""
        if "name" not in roles:
            unknown = (
                n for n, heading in enumerate(headings) if heading and not self.claims(heading)
            )
            if (
                names := next((n for n in unknown if not roles[n] and _are_names(samples[n])), None)
            ) is not None:
                roles[names] = "name"
        # Of several powers or counts, only those of differently numbered plugs all hold.
        for role in ("power_kw", "stalls"):
            rivals = [column for column, own in enumerate(roles) if own == role]
            rivals.sort(key=lambda n: (not samples[n], self._rank(headings[n])))
            numbers = [number_in(headings[column], samples[column]) for column in rivals]
            for place, column in enumerate(rivals):
                roles[column] = "" if numbers[place] in numbers[:place] else role
        return roles


def number_in(heading: str, cells: Sequence[str]) -> str:
    """The number of the connector that a column is about, or "" if it is about all."""
    is_tally = _plug_in(heading) and not mostly(plug_named, cells)  # "Type 2", over counts
    found = None if is_tally else re.search(r"\d+", heading)
    return found[0] if found else ""


def _by_cells(role: str, heading: str, cells: Sequence[str]) -> str:
    """Settle what a heading leaves open: "Current" may be amperes, and "Connectors" a count."""
    is_figure = mostly(re.compile(r"[\d.,]+ ?a?", re.IGNORECASE).fullmatch, cells)
    if role == "current" and is_figure:
        return "amps"
    if role == "current" and cells and not mostly(re.compile(r"(?i)[ad]c").search, cells):
        return ""
    if role == "stalls" and (mostly(_POWER_CELL.match, cells) or mostly(plug_named, cells)):
        role = ""
    if role == "plugs" and _plug_in(heading):
        is_answer = mostly(lambda cell: yes_or_no(cell) is not None or plug_named(cell), cells)
        return role if is_figure or is_answer else ""
    if role == "plugs" and is_figure and not number_in(heading, cells):
        return "stalls"
    if not role and mostly(_is_plug, cells):
        return "plugs"
    if not role and mentions(heading, "kind") and mostly(_is_supply, cells):
        return "current"
    return "power_kw" if not role and mostly(_POWER_CELL.match, cells) else role


def _by_verdicts(role: str, heading: str, cells: Sequence[str]) -> str:
    """Whatever its heading, a column that says "Open" and "Planned" is a status."""
    if role not in ("", "state") or mentions(heading, "owner") or _AN_ID.search(heading or "x"):
        return role
    worded = [cell for cell in cells if yes_or_no(cell) is None and len(cell) < _LONGEST_VERDICT]
    if len(worded) <= len(cells) / 2:
        return role
    is_barred = any(map(bars, worded))
    is_status = mostly(
        lambda cell: is_working(cell) is not None and not is_known_access(cell), worded
    )
    if is_status and (is_barred or (role == "state" and all(map(is_working, worded)))):
        return "status"
    is_access = mostly(is_known_access, worded) and any(map(is_private, worded))
    # Beside "Public", a bare "Staff" is no department, even if some other cell is garbled.
    is_contrast = (
        any(map(names_holders, worded))
        and any(mentions(cell, "public") or mentions(cell, "anyone") for cell in worded)
        and 2 * sum(map(is_known_access, worded)) >= len(worded)
    )
    return "access" if (is_access and is_barred) or is_contrast else role


def _plug_in(heading: str) -> Plug | Unfit | None:
    """Stricter than for cells, since a heading such as "Cinema" is no NEMA socket."""
    return plug_named(heading) if _PLUG_WORD.search(heading[:LONGEST_HEADING].lower()) else None


def _are_counts(cells: Sequence[str]) -> bool:
    """Under "Station number" stand ids, which all differ or are large."""
    are_small = all((figure(cell) or 0) <= _MOST_STALLS for cell in cells)
    return are_small and (len(cells) < 5 or len(set(cells)) < len(cells))


def _are_names(cells: Sequence[str]) -> bool:
    """Unlike towns and operators they all differ, and unlike remarks they are short."""
    return len(set(cells)) == len(cells) > 1 and mostly(_NAME.fullmatch, cells)


def _is_supply(cell: str) -> bool:
    return bool(_CURRENT.search(cell.lower())) or mentions(cell, "swapping")


def _is_plug(cell: str) -> bool:
    return bool(re.match(r"(?i)(ccs|chademo|typ\w?[ _-]?[12]\b|mennekes|iec_62196|j1772)", cell))


CHARGERS = TableKind(
    "chargers",
    ChargerHeadings(_ROLES),
    RowLimit(
        MAX_CHARGER_ROWS,
        phrase("there are more than the limit of {limit:,} charger rows; split the file"),
    ),
    sheet_of_feed,
)
