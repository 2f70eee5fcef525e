"""Which rows are today's orders, and which are headings, depots, or over and done with."""

import re
from collections.abc import Collection, Iterable, Sequence

from solver.importing.orders.roles import PLACE
from solver.importing.tables.cells import ENDINGS
from solver.importing.tables.dates import dates_in
from solver.importing.tables.numbers import is_blank
from solver.importing.tables.reading import RowReader
from solver.importing.tables.sheet import Row
from solver.importing.tables.table import listed
from solver.importing.tables.vocabulary import fold, says, says_within
from solver.model import Customer
from solver.model.words import phrase, tr, trn
from solver.text.validation import shown

Reader = RowReader[Customer]
Orders = dict[int, list[Row]]  # each order's rows, by the number of its first

SIDE_PREFIXES = ("", "billing.", "pickup.")

_SIDE_OF = {
    side + role: side for side in SIDE_PREFIXES for role in set(PLACE) - {"state", "country"}
}
_MOST_UNKNOWN_STATUSES = 4
_MARKS = {"cancelled": phrase("marked as cancelled"), "done": phrase("marked as already delivered")}


def place_of(reader: Reader, row: Row, sides: Collection[str]) -> tuple[str, ...]:
    """The filled cells that say where a row is. A country or state alone says nothing."""
    roles = (role for role in reader.columns if _SIDE_OF.get(role) in sides)
    cells = (reader.line(row, role).casefold() for role in roles)
    return tuple(cell for cell in cells if not is_blank(cell))


def any_place_of(reader: Reader, row: Row) -> tuple[str, ...]:
    return place_of(reader, row, SIDE_PREFIXES)


def leave_out(reader: Reader, rows: Iterable[Row], reason: str) -> None:
    reader.reading.passed |= dict.fromkeys((row.number for row in rows), reason)


def without_group_rows(reader: Reader, rows: Sequence[Row]) -> list[Row]:
    """Leave out the rows of a report that only head a group, or count or sum it."""
    skipped = [row for row in rows if _is_group_row(reader, row)]
    if skipped:
        names = [
            tr("row {number} ({text})", number=row.number, text=next(filter(None, row.cells))[:30])
            for row in skipped
        ]
        reader.reading.notes.append(
            tr("passed over as groups, counts or sums: {names}", names=listed(names))
        )
        leave_out(reader, skipped, tr("This row heads, counts or sums a group."))
    return [row for row in rows if row.number not in reader.reading.passed]


def still_open(reader: Reader, orders: Orders) -> Orders:
    """Ask about each status that ends an order or is not known, and leave such rows out."""
    marked: dict[tuple[str, str, str], dict[int, list[Row]]] = {}
    for first, rows in orders.items():
        for row in rows:
            if status := _status(reader, row):
                marked.setdefault(status, {}).setdefault(first, []).append(row)
    unknown = [status for status in marked if status[2] == "unknown"]
    if rest := unknown[_MOST_UNKNOWN_STATUSES:]:
        others = listed([shown(key) for key, _, _ in rest])
        reader.reading.notes.append(
            tr("orders with these unknown statuses are kept: {others}", others=others)
        )
    for (key, words, verdict), own in marked.items():
        if (key, words, verdict) in rest:
            continue
        whole = all(len(rows) == len(orders[first]) for first, rows in own.items())
        names = listed(
            [reader.line(orders[n][0], "id") or tr("row {number}", number=n) for n in own], 4
        )
        said = {"status": words, "orders": names}
        if whole:
            text = trn(
                "{count:,} order is {status}: {orders}.",
                "{count:,} orders are {status}: {orders}.",
                len(own),
                **said,
            )
        else:
            text = trn(
                "Items of {count:,} order are {status}: {orders}.",
                "Items of {count:,} orders are {status}: {orders}.",
                len(own),
                **said,
            )
        options = {"leave": tr("Leave them out"), "keep": tr("Deliver them")}
        default = "leave" if verdict == "over" else "keep"
        if reader.reading.ask(f"status:{key}", text, options, default=default) == "leave":
            leave_out(
                reader,
                (row for rows in own.values() for row in rows),
                tr("It is {status}.", status=words),
            )
    return remaining(reader, orders)


def remaining(reader: Reader, orders: Orders) -> Orders:
    kept = (
        [row for row in rows if row.number not in reader.reading.passed] for rows in orders.values()
    )
    return {rows[0].number: rows for rows in kept if rows}


def depot_rows(reader: Reader, orders: Orders) -> set[int]:
    """The rows to make depots of. Rows that are marked as depots are stops only on request."""
    rows = [own[0] for own in orders.values() if _is_depot(reader, own[0])]
    # Lists often begin with their depot, but "Home Depot" is a customer.
    first = [own[0] for own in orders.values()][:1]
    unsure = not rows and any(
        says(word, "depot") for row in first for word in reader.line(row, "name").split()
    )
    if not (rows := first if unsure else rows):
        return set()
    places = listed(
        [
            tr("row {number} ({place})", number=row.number, place=_described(reader, row))
            for row in rows
        ],
        3,
    )
    text = tr("A depot and not a stop, it seems: {places}.", places=places)
    options = {
        "leave": tr("Leave it out"),
        "use": tr("Use it as the day's depot"),
        "stop": tr("It is a stop"),
    }
    default = "stop" if unsure or len(rows) == len(orders) else "leave"
    answer = reader.reading.ask("depot", text, options, default=default)
    if answer == "leave":
        leave_out(reader, rows, tr("This row is a depot."))
    return {row.number for row in rows} if answer == "use" else set()


def _is_group_row(reader: Reader, row: Row) -> bool:
    filled = [(column, cell) for column, cell in enumerate(row.cells) if cell]
    if not filled or len(reader.table.headings) < 3:
        return False
    column, first = filled[0]
    role, is_alone = reader.table.roles[column], len(filled) == 1
    if is_alone and role in ("lat", "lon"):
        return not re.search(r"\d[.,°]\d", first)
    is_label = bool(re.match(r"[^\d,]+:", first))
    if any_place_of(reader, row):
        return is_alone and is_label and bool(re.fullmatch(r"\w+: ?[\w-]*", first))
    if says(re.split(r"[\s:(]", first)[0], "total"):
        return True
    is_count = first.isdigit() and role != "id" and not role.startswith("demand:")
    is_title = column == 0 and role not in ("name", "item") and (" " in first or role != "id")
    return is_alone and (is_label or is_count or is_title)


def _status(reader: Reader, row: Row) -> tuple[str, str, str] | None:
    """A key for what stands against delivering a row, words for it, and how sure that is."""
    found = []
    for role in ("status", "payment"):
        for column in reader.columns.get(role, ()):
            cell = row.cell(column).removeprefix("wc-")
            meaning = says(cell, "open", *ENDINGS)
            if (
                is_blank(cell)
                or meaning == "open"
                or (role == "payment" and meaning in ("", "done"))
            ):
                continue
            # Under an unknown heading, "completed" may be said of the payment or the packing.
            is_sure = meaning == "cancelled" or column not in reader.table.guessed
            verdict = ("over" if is_sure else "unsure") if meaning else "unknown"
            found.append((fold(cell), tr("marked {value}", value=shown(cell.lower())), verdict))
    for role, words in _MARKS.items():
        for column in reader.columns.get(role, ()):
            cell = row.cell(column)
            is_marked = says(cell, "yes") or (
                dates_in(cell, bare=True) and re.search("[1-9]", cell)
            )
            if says(cell, role) or (is_marked and column not in reader.table.guessed):
                found.append((role, tr(words), "over"))
    if says(reader.line(row, "ships"), "no"):
        found.append(("nodelivery", tr("marked as needing no delivery"), "over"))
    if says_within(reader.line(row, "method"), "self_service"):
        found.append(("pickup", tr("to be collected by the customer"), "over"))
    return min(found, key=lambda status: status[2] != "over", default=None)


def _is_depot(reader: Reader, row: Row) -> bool:
    if says(reader.line(row, "is_depot"), "yes") or says(reader.line(row, "kind"), "depot"):
        return True
    loads = (reader.line(row, role) for role in reader.columns if ":" in role)
    is_named = any(says(re.sub(r"\d", "", reader.line(row, r)), "depot") for r in ("id", "name"))
    return is_named and not any(re.search("[1-9]", cell) for cell in loads)


def _described(reader: Reader, row: Row) -> str:
    position = (reader.line(row, role) for role in ("lat", "lon", "position", "position_xy"))
    return ", ".join(filter(None, (reader.line(row, "name"), reader.address(row), *position)))[:90]
