"""From the cells of one stop to a customer's fields, and ids for the stops."""

import re
from collections.abc import Sequence
from functools import partial
from typing import Any

from solver.importing.orders.dating import Dating
from solver.importing.orders.lines import unit_beside
from solver.importing.orders.roles import RARE_MINUTES
from solver.importing.orders.selection import Reader
from solver.importing.tables.numbers import MINUTES, MONEY, Notation, is_blank
from solver.importing.tables.reading import unused_id
from solver.importing.tables.sheet import Row
from solver.importing.tables.times import read_clock, read_minutes
from solver.importing.tables.vocabulary import fold, says
from solver.model.words import tr
from solver.text.validation import shown

Fields = dict[str, Any]

_PRIORITIES = {"low": 0, "medium": 1, "high": 2, "critical": 3, "no": 1, "yes": 2}
_LONG_VISIT_MINUTES = 240
_LONGEST_STAND_IN = 60


def name_of(reader: Reader, row: Row, side: str = "") -> str:
    parts = (reader.line(row, side + role) for role in ("first_name", "last_name"))
    return reader.line(row, f"{side}name") or " ".join(filter(None, parts))


def visit_fields(reader: Reader, rows: Sequence[Row], dating: Dating) -> Fields:
    """What each end of a job has of its own."""
    row = rows[0]
    return {
        "phone": reader.line(row, "phone"),
        "service_min": _visit_minutes(reader, row, "service_min"),
        "windows": dating.windows(reader, row),
        "notes": "; ".join(filter(None, dict.fromkeys(reader.text(own, "notes") for own in rows))),
    }


def order_fields(reader: Reader, row: Row) -> Fields:
    skills = re.split(r"\s*[,;|\n]\s*", reader.text(row, "skills"))
    together = reader.line(row, "together")
    return {
        "parking_min": _visit_minutes(reader, row, "parking_min"),
        "skills": [skill for skill in dict.fromkeys(skills) if not is_blank(skill)],
        "priority": _priority(reader, row),
        "skip_cost": reader.amount(row, "skip_cost", MONEY),
        "ready": reader.parse(row, reader.column("ready"), read_clock),
        "depot": _depot(reader, row),
        "position": reader.parse(row, reader.column("first_last"), _first_or_last),
        "together": "" if is_blank(together) else together,
        **{name: _minutes(reader, row, name) for name in RARE_MINUTES},
        "split": reader.parse(row, reader.column("split"), _is_yes),
        **{role: _label(reader, row, role) for role in ("zone", "usual_driver", "account")},
    }


def money_fields(reader: Reader, rows: Sequence[Row]) -> Fields:
    """A sum that an order's rows repeat counts once. Sums that differ are added."""
    fields = {}
    for role in ("price", "cash"):
        sums = [own for row in rows if (own := _money(reader, row, role)) is not None]
        if sums:
            fields[role] = sums[0] if len(set(sums)) == 1 else round(sum(sums), 6)
    return fields


def is_collection(reader: Reader, row: Row) -> bool:
    is_marked = reader.parse(row, reader.column("is_pickup"), _is_yes)
    return is_marked or reader.parse(row, reader.column("kind"), _kind) == "collecting"


def ids_for(
    reader: Reader, rows: Sequence[Row], taken: set[str], shared: set[int]
) -> dict[int, str]:
    """Each row's own id if it is free. Names stand in, as they survive new rows and sorting.

    The rows in `shared` are pickups under their delivery's number, which the delivery keeps.
    """
    ids: dict[int, str] = {}
    first_with: dict[str, Row] = {}
    for row in rows:
        if (own := reader.line(row, "id")) and own not in taken and row.number not in shared:
            ids[row.number], first_with[own] = own, row
            taken.add(own)
    counts: dict[str, int] = {}
    for count, row in enumerate(rows, 1):
        if row.number in ids:
            continue
        own = reader.line(row, "id")
        name, address = reader.reading.written[row.number]
        stand_in = (name or address)[:_LONGEST_STAND_IN].strip() or str(count)
        wanted = pickup_id(own) if row.number in shared else own or stand_in
        ids[row.number] = unused_id(wanted, taken, counts)
        if own and row.number not in shared:
            cause = _duplicate(row, first_with.get(own), shown(own), ids[row.number])
            reader.doubt(row, reader.column("id"), cause)
    return ids


def _duplicate(row: Row, first: Row | None, id_: str, new: str) -> str:
    if first is None:
        return tr(
            "duplicate id: {id} is also that of an order of the day; kept as {new!r}",
            id=id_,
            new=new,
        )
    if first.cells == row.cells:
        return tr(
            "duplicate id: {id} is also that of row {number}, and so is all the rest; kept as "
            "{new!r}",
            id=id_,
            number=first.number,
            new=new,
        )
    return tr(
        "duplicate id: {id} is also that of row {number}; kept as {new!r}",
        id=id_,
        number=first.number,
        new=new,
    )


def pickup_id(order: str) -> str:
    return f"{order[:180]} pickup"


def _label(reader: Reader, row: Row, role: str) -> str:
    cell = reader.line(row, role)
    return "" if is_blank(cell) or says(cell, "nobody") else cell


def _money(reader: Reader, row: Row, role: str) -> float | None:
    """The order can be driven without its sum, so a cell that is not understood only warns."""
    cell, column = reader.text(row, role), reader.column(role)
    if column is None or is_blank(cell) or (cell.isalpha() and says(cell, "no")):
        return None
    try:
        return reader.notation(column).money(row.cell(column))
    except ValueError as error:
        reader.doubt(row, column, tr("{cause}; the order is kept without it", cause=str(error)))
        return None


def _minutes(reader: Reader, row: Row, role: str) -> float | None:
    if (column := reader.column(role)) is None:
        return None
    unit = reader.unit(column) or unit_beside(reader, row, column, MINUTES)
    return reader.parse(
        row, column, partial(read_minutes, notation=reader.notation(column), unit=unit)
    )


def _visit_minutes(reader: Reader, row: Row, role: str) -> float | None:
    minutes = _minutes(reader, row, role)
    if minutes and minutes >= _LONG_VISIT_MINUTES and "service" not in reader.reading.answers:
        cause = tr("this is read as {minutes:g} minutes; are these seconds?", minutes=minutes)
        reader.doubt(row, reader.column(role), cause)
    return minutes


def _depot(reader: Reader, row: Row) -> str:
    """The id of the depot that the row names. A day without depots cannot check it."""
    cell, depots = reader.line(row, "depot"), reader.day.depots
    if is_blank(cell) or not depots:
        return "" if is_blank(cell) else cell
    for depot in (depot for depot in depots if depot.loads):
        if fold(cell) in (fold(depot.id), fold(depot.name)):
            return depot.id
    note = tr(
        "the day has no depot {cell} that loads, so its orders may leave from any", cell=shown(cell)
    )
    if note not in reader.reading.notes[-50:]:
        reader.reading.notes.append(note)
    return ""


def _kind(cell: str) -> str:
    if kind := says(cell, "collecting", "delivering", "depot", "stop"):
        return kind
    raise ValueError(tr("{cell} is neither delivery nor pickup", cell=shown(cell)))


def _first_or_last(cell: str) -> str:
    if place := says(cell, "first", "last"):
        return place
    raise ValueError(tr("{cell} is neither first nor last", cell=shown(cell)))


def _is_yes(cell: str) -> bool:
    if answer := says(cell, "yes", "no"):
        return answer == "yes"
    raise ValueError(tr("{cell} is neither yes nor no", cell=shown(cell)))


def _priority(reader: Reader, row: Row) -> float | None:
    """A firm's own word for a level, such as "Gold", is no reason to refuse its orders."""
    cell, column = reader.line(row, "priority"), reader.column("priority")
    if column is None or is_blank(cell) or re.search(r"\d", cell):
        return reader.parse(row, column, Notation().number)
    if level := says(cell, *_PRIORITIES):
        return _PRIORITIES[level]
    cause = tr("it is not a number, or low, medium, high or critical, and is taken as medium")
    reader.remark(row, column, cause)
    return None
