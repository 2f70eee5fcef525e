"""Which of a row's addresses each column belongs to, so that no two are ever mixed."""

from collections.abc import Collection
from dataclasses import replace

from solver.importing.orders.roles import ADDRESS, COORDINATES, NAMES, PERSON, PLACE, SIDES
from solver.importing.tables.headings import LAST_RANK, Claim
from solver.importing.tables.table import PLACING, ImportTable

Claims = list[list[Claim]]  # by column


def settle_sides(claims: Claims) -> Claims:
    """Give the stop's own address the plain roles, and the others roles like "billing.city"."""
    claims = _with_neighbours_side(claims)
    placed = _sides_with(claims, PLACING) or _sides_with(claims, ("city",))
    if placed & {"", "delivery"} or placed >= {"billing", "pickup"}:
        claims = _moved(claims, "sender", "pickup") if "sender" in placed else claims
    elif "billing" not in placed and "pickup" in placed:
        claims = [[_as_collection(claim) for claim in own] for own in _moved(claims, "pickup", "")]
    elif "billing" not in placed:
        claims = _moved(claims, "sender", "")
    if not placed & {"", "delivery"}:
        claims = _moved(claims, "billing", "")
    claims = _with_plain_demoted(claims)
    fetches = "pickup" in _sides_with(claims, PLACING) or bool(placed & {"pickup", "sender"})
    own_street = _sides_with(claims, ("street",))
    return [
        [settled for claim in own if (settled := _settled(claim, fetches, own_street))]
        for own in claims
    ]


def seen_from(table: ImportTable, side: str) -> ImportTable:
    """The table with one of the other addresses in the place of the stop's own."""

    def role_from_there(role: str) -> str:
        own, _, plain = role.rpartition(".")
        return plain if own == side else "" if role in SIDES[side] else role

    return replace(table, roles=tuple(map(role_from_there, table.roles)))


def _settled(claim: Claim, fetches: bool, own_street: set[str]) -> Claim | None:
    if claim.side == "delivery":
        # Beside a whole plain address, a lone "delivery town" only fills a gap.
        gives_way = claim.role in ADDRESS and "delivery" not in own_street
        return claim._replace(rank=claim.rank + (LAST_RANK if gives_way else -LAST_RANK))
    if claim.side == "pickup" and ":" in claim.role:
        # A job's load is delivered. Without a pickup's place, "pickup weight" is collected.
        return claim._replace(rank=LAST_RANK) if fetches else _as_collection(claim)
    if claim.side == "billing" or (claim.side == "pickup" and fetches):
        role = f"{claim.side}.{claim.role}"
        return claim._replace(role=role, rank=claim.rank - LAST_RANK)
    if claim.side == "sender" and claim.role == "name":
        return claim._replace(rank=LAST_RANK)  # "Store name", in a list of stores
    return None if claim.side else claim


def _with_neighbours_side(claims: Claims) -> Claims:
    """A plain "Town" belongs to the street before it, unless a plain street needs it."""
    streets = {n: c.side for n, own in enumerate(claims) for c in own if c.role == "street"}
    plain = [c.role for own in claims for c in own if not c.side]

    def sided(column: int, claim: Claim) -> Claim:
        before = [side for n, side in streets.items() if n < column]
        if claim.side or claim.role == "street" or claim.role not in PLACE or not before:
            return claim
        is_alone = "" in streets.values() or claim.role in COORDINATES
        if is_alone and plain.count(claim.role) < 2:
            return claim
        return claim._replace(side=before[-1])

    return [[sided(column, claim) for claim in own] for column, own in enumerate(claims)]


def _with_plain_demoted(claims: Claims) -> Claims:
    """Beside a delivery address, a plain one is where the bill goes."""
    streets = {n: c.side for n, own in enumerate(claims) for c in own if c.role == "street"}
    demoted: set[str] = set()
    if {"", "delivery"} <= set(streets.values()):
        demoted |= set(ADDRESS)
        first = next(
            (
                n
                for n, own in enumerate(claims)
                for c in own
                if c.role in COORDINATES and not c.side
            ),
            0,
        )
        follows_plain = [side for n, side in streets.items() if n < first][-1:] == [""]
        if follows_plain or "delivery" in _sides_with(claims, COORDINATES):
            demoted |= set(COORDINATES)
    for roles in (NAMES, ("phone",)):
        demoted |= set(roles) if "delivery" in _sides_with(claims, roles) else set()
    has_billing = "billing" in streets.values()

    def moved(claim: Claim) -> Claim:
        if claim.side or claim.role not in demoted:
            return claim
        return claim._replace(
            side="third" if has_billing and claim.role not in PERSON else "billing"
        )

    return [[moved(claim) for claim in own] for own in claims]


def _sides_with(claims: Claims, roles: Collection[str]) -> set[str]:
    return {claim.side for own in claims for claim in own if claim.role in roles}


def _moved(claims: Claims, old: str, new: str) -> Claims:
    return [[c._replace(side=new) if c.side == old else c for c in own] for own in claims]


def _as_collection(claim: Claim) -> Claim:
    return claim._replace(role=claim.role.replace("demand:", "collect:"))
