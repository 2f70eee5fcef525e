"""The headings of order sheets, many of which are two words: "Shipping City", "TW Till"."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache

from solver.importing.orders.roles import LOADS, NAMES, ORDER_ROLES, PERSON, PLACE, SIDES
from solver.importing.orders.sides import Claims, settle_sides
from solver.importing.tables.cells import ENDINGS, bears_out, is_clock, is_words, mostly
from solver.importing.tables.headings import LAST_RANK, UNITS, Claim, Headings, split_unit
from solver.importing.tables.records import sheet_of_records
from solver.importing.tables.sheet import RowLimit, Sheet
from solver.importing.tables.table import PLACING, ImportTable, TableKind, table_of
from solver.importing.tables.times import read_clock
from solver.importing.tables.vocabulary import LONGEST_HEADING, fold, says, squash, words
from solver.model import Day
from solver.model.day import MAX_STOPS
from solver.model.words import phrase, tr

# The side that each kind of word names, and the roles that it can stand beside.
_SIDE_WORDS = {
    "delivery": ("delivery", (*SIDES["pickup"], *LOADS)),
    "billing": ("billing", SIDES["billing"]),
    "pickup": ("pickup", (*SIDES["pickup"], *LOADS)),
    "sender": ("sender", (*PLACE, *PERSON)),
    "from": ("sender", (*PLACE, *PERSON)),
    "to": ("delivery", (*PLACE, *PERSON)),
    "neutral": ("", (*PLACE, *PERSON)),
}
_ORDER_NUMBER = re.compile(r"#?[A-Za-z]{0,6}[-#]?\d{3,}\S*")
_WORD = re.compile(r"[^\W\d_]{4}")
_SHOP_IDS = {"ordernumber": 0, "id": LAST_RANK}
_BARE_RANK = 500  # of a heading that names only a side, such as "Destination"


class OrderHeadings(Headings):
    GROUPS = ("demand:", "collect:")

    def claims(self, heading: str) -> list[Claim]:
        if len(heading) > LONGEST_HEADING or not heading:
            return []
        word = fold(heading)
        if word in self._claims:
            whole = super().claims(heading)
            is_open = all(claim.loose or claim.role == "pickup" for claim in whole)
            return whole + (_bare_side(word) if is_open else [])
        name, unit = split_unit(heading)
        if unit in UNITS and fold(name) in self._claims:
            return super().claims(heading)
        compound = _compound(word) or _compound(fold(name))
        sided = [claim for claim in compound if claim.side]
        found = sided or super().claims(heading) or compound or _bare_side(word)
        return found or self._without_affix(word)

    def _without_affix(self, word: str) -> list[Claim]:
        """Some words leave a heading's meaning as it is: "Requested date", "Note from buyer"."""
        rest = next((rest for affix, rest in _halves(word) if says(affix, "affix")), "")
        return [
            claim._replace(rank=claim.rank + _BARE_RANK)
            for claim in self.claims(rest)
            if not claim.loose or claim.role.startswith("window")
        ]

    def assign(
        self, headings: Sequence[str], samples: Sequence[Sequence[str]], loads: Collection[str] = ()
    ) -> list[str]:
        claims = self._fitting(headings, samples, loads)
        claims = _without_doubtful_places(claims, samples)
        claims = _with_order_numbers(claims, headings, samples)
        claims = _without_other_sums(claims, headings, samples)
        roles = self._award(settle_sides(_with_ready_decided(claims, headings)), samples)
        if not {*PLACING, "city"} & set(roles):
            roles = self._with_any_address(roles, headings, samples)
        elif "id" in roles and not set(NAMES) & set(roles):
            roles = self._with_place_as_name(roles, headings, samples)
        return _with_dated_windows(roles, samples)

    def is_bar(self, cell: str) -> bool:
        return bool(says(cell, *ENDINGS, "held"))

    def exact(self, word: str) -> list[Claim]:
        unnumbered = self._claims.get(re.sub(r"\d", "", word), [])
        return self._claims.get(word) or [c for c in unnumbered if self.repeats(c.role)]

    def _with_any_address(
        self, roles: list[str], headings: Sequence[str], samples: Sequence[Sequence[str]]
    ) -> list[str]:
        """With nothing better, a "Location" is an address even without a house number."""
        for column, heading in enumerate(headings):
            may_be = any(
                c.role == "street" and c.side in ("", "delivery") for c in self.claims(heading)
            )
            if may_be and not roles[column] and mostly(_WORD.search, samples[column]):
                return [*roles[:column], "street", *roles[column + 1 :]]
        return roles

    def _with_place_as_name(
        self, roles: list[str], headings: Sequence[str], samples: Sequence[Sequence[str]]
    ) -> list[str]:
        """Beside a position, the words under "Location" are what the stop is called."""
        for column, heading in enumerate(headings):
            is_place = any(c.role == "street" and not c.side for c in self.claims(heading))
            if is_place and not roles[column] and mostly(is_words, samples[column]):
                return [*roles[:column], "name", *roles[column + 1 :]]
        return roles

    def _in_context(
        self,
        column: int,
        headings: Sequence[str],
        samples: Sequence[Sequence[str]],
        loads: Collection[str],
    ) -> list[Claim]:
        word, cells = squash(headings[column]), samples[column]
        if word == "name" and {"stopid", "tripdate", "customer"} <= set(map(squash, headings)):
            return []  # in Locate2u's sheet, the name is the driver's
        by_word = {squash(load): load for load in loads}
        if word in by_word:
            return [Claim(-1, f"demand:{by_word[word]}", False)]
        claims = super()._in_context(column, headings, samples, loads)
        roles = {claim.role for claim in claims}
        if claims and mostly(lambda cell: cell.isalpha() and says(cell, "yes", "no"), cells):
            if claims == self._without_affix(fold(word)):
                return []  # "Phone required"
            if "pickup" in roles:
                return [Claim(0, "is_pickup", False)]
        for first, second in (("status", "state"), ("is_depot", "depot"), ("unit", "demand:units")):
            if (
                second in roles
                and (first in roles or first == "status")
                and bears_out(first, cells)
            ):
                return [Claim(0, first, False)]
        return [_as_vans_count(claim, word, by_word) for claim in claims]


_HEADINGS = OrderHeadings(ORDER_ROLES)
ORDERS = TableKind(
    "customers",
    _HEADINGS,
    RowLimit(MAX_STOPS, phrase("there are more than the limit of {limit:,} stops; split the file")),
    sheet_of_records,
)


def order_table(sheet: Sheet, day: Day | None = None, header_row: int | None = None) -> ImportTable:
    loads = {load for vehicle in (day.vehicles if day else ()) for load in vehicle.capacity}
    return _with_goods_named(table_of(sheet, ORDERS, sorted(loads), header_row))


def _with_goods_named(table: ImportTable) -> ImportTable:
    """A bare "Name" is that of the goods if it changes within an order, or recurs at other doors.

    The stop then goes by the other column that names somebody, such as "Customer".
    """
    if "name" not in table.roles or "item" in table.roles or table.sheet.roles:
        return table
    bare = table.roles.index("name")
    others = [
        (claim.rank, column)
        for column, heading in enumerate(table.headings)
        for claim in _HEADINGS.claims(heading)
        if claim.role == "name" and not claim.side and not table.roles[column]
    ]
    person = [min(others)[1]] if others else table.columns("last_name")
    is_counted = any(role.startswith("demand:") for role in table.roles)
    if not (person and is_counted and says(table.headings[bare], "bare_name")):
        return table
    door = [n for n, role in enumerate(table.roles) if role in PLACING]
    rows = [row for row in table.rows if row.cell(bare) and row.cell(person[0])]

    def variety(*columns: int) -> int:
        return len({tuple(map(row.cell, columns)) for row in rows})

    order = (*table.columns("id"), *person, *door)
    changes = "id" in table.roles and variety(bare, *order) > variety(*order)
    recurs = "demand:units" in table.roles and 2 * variety(bare) <= variety(*person)
    if not (rows and (changes or recurs)):
        return table
    roles = {bare: "item"} | ({person[0]: "name"} if others else {})
    note = tr(
        "the column {column} was read as the goods, going by its cells", column=table.label(bare)
    )
    return replace(
        table,
        roles=tuple(
            roles.get(n, "" if _is_goods_price(table, n) else role)
            for n, role in enumerate(table.roles)
        ),
        notes=(*table.notes, note),
    )


def _is_goods_price(table: ImportTable, column: int) -> bool:
    claims = _HEADINGS.claims(table.headings[column])
    return table.roles[column] == "price" and all(claim.loose for claim in claims)


@cache
def _side_words() -> dict[str, str]:
    return {word: kind for kind in reversed(_SIDE_WORDS) for word in words("sides", kind)}


def _halves(word: str) -> Iterator[tuple[str, str]]:
    """Each way to cut a word in two, in either order, with the longest first part first."""
    for size in range(len(word) - 1, 1, -1):
        yield word[:size], word[size:]
    for size in range(len(word) - 1, 1, -1):
        yield word[-size:], word[:-size]


@lru_cache(maxsize=20_000)
def _compound(word: str, depth: int = 2) -> list[Claim]:
    for first, rest in _halves(word):
        if kind := _side_words().get(first):
            side, roles = _SIDE_WORDS[kind]
            inner = _HEADINGS.exact(rest) or (_compound(rest, depth - 1) if depth else [])
            if found := [_on_side(claim, side) for claim in inner if claim.role in roles]:
                return found
    for first, rest in _halves(word):
        windows = [claim for claim in _HEADINGS.exact(first) if claim.role == "windows"]
        if windows or first == "open":
            ends = [c for c in _HEADINGS.exact(rest) if c.role in ("window_start", "window_end")]
            if ends:
                return [end._replace(loose=all(claim.loose for claim in windows)) for end in ends]
    return []


def _on_side(claim: Claim, side: str) -> Claim:
    # A "Shipping Company" may be the carrier, so it never displaces a plain name.
    firms = _HEADINGS.exact("companyname")[0].rank
    is_firm = side == "delivery" and claim.role == "name" and claim.rank >= firms
    return claim._replace(side="" if is_firm else side or claim.side, rank=claim.rank + 1)


def _bare_side(word: str) -> list[Claim]:
    side = _SIDE_WORDS[_side_words().get(word, "neutral")][0]
    return [Claim(_BARE_RANK, role, True, side) for role in ("position", "street") if side]


def _without_doubtful_places(claims: Claims, samples: Sequence[Sequence[str]]) -> Claims:
    """Beside a named address, "Store 12" under "Store" is none, but "High St 12, Leeds" is."""
    if not any(c.role in PLACING and not c.loose for own in claims for c in own):
        return claims
    return [
        [
            c
            for c in own
            if not (c.loose and c.role == "street") or mostly(lambda s: "," in s, cells)
        ]
        for own, cells in zip(claims, samples, strict=True)
    ]


def _with_order_numbers(
    claims: Claims, headings: Sequence[str], samples: Sequence[Sequence[str]]
) -> Claims:
    """A shop's "Id" is its database's, and its "Name" may be the number that people quote."""
    roles = {claim.role for own in claims for claim in own}
    if not roles & {"item", "packed_items"}:
        return claims
    is_named = any(claim.role in PERSON and claim.side for own in claims for claim in own)

    def decided(own: list[Claim], heading: str, cells: Sequence[str]) -> list[Claim]:
        word = fold(heading)
        if word in ("name", "ordername") and is_named and mostly(_ORDER_NUMBER.fullmatch, cells):
            return [Claim(-1, "id", False)]
        if word == "ordernotes" and "packed_items" in roles:
            return []  # there, they are the shop's log
        return [Claim(_SHOP_IDS[word], "id", False)] if word in _SHOP_IDS else own

    return list(map(decided, claims, headings, samples))


def _without_other_sums(
    claims: Claims, headings: Sequence[str], samples: Sequence[Sequence[str]]
) -> Claims:
    """Beside goods, a bare "Price" is theirs. "Cod." is also short for a code."""
    has_goods = any(c.role in ("item", "packed_items") for own in claims for c in own)

    def holds(claim: Claim, column: int) -> bool:
        heading, cells = headings[column], samples[column]
        if fold(heading) == "cod":
            are_numbers = all(map(str.isdigit, cells)) and len(set(cells)) == len(cells)
            return not (are_numbers and (column == 0 or heading.startswith("Cod")))
        return not (claim.role == "price" and claim.loose and has_goods)

    return [[c for c in own if holds(c, column)] for column, own in enumerate(claims)]


def _with_ready_decided(claims: Claims, headings: Sequence[str]) -> Claims:
    """ "Ready" opens a window that has only an end. Otherwise it is when the goods are."""
    roles = [claim.role for own in claims for claim in own]
    has_start = roles.count("window_start") > 1 or "windows" in roles

    def decided(own: list[Claim], heading: str) -> list[Claim]:
        word = fold(heading)
        if own and word in ("ready", "readytime"):
            opens = not has_start and ("window_end" in roles or word == "readytime")
            return [Claim(0, "window_start" if opens else "ready", False)]
        return own

    return list(map(decided, claims, headings))


def _with_dated_windows(roles: list[str], samples: Sequence[Sequence[str]]) -> list[str]:
    """A first and a last date that have clock times are a window's ends."""
    ends = {"date": "window_start", "last_date": "window_end"}
    if not set(ends) <= set(roles) or {"windows", *ends.values()} & set(roles):
        return roles
    first, last = (samples[roles.index(role)] for role in ends)
    timed = mostly(is_clock, first) and mostly(lambda cell: read_clock(cell) > 0, last)
    return [ends.get(role, role) for role in roles] if timed else roles


def _as_vans_count(claim: Claim, word: str, loads: dict[str, str]) -> Claim:
    """Use the vans' own name for a dimension, where it is clear that they mean the same."""
    group, _, name = claim.role.partition(":")
    if group not in ("demand", "collect") or not loads:
        return claim
    only = next(iter(loads)) if len(loads) == 1 else ""
    any_measure = word in ("demand", "load", "collect", "last", "ladung", "bedarf", "demande")
    if name == "units" and only and (any_measure or only not in ("kg", "m3")):
        name = only
    return claim._replace(role=f"{group}:{loads.get(squash(name), name)}")
