"""Orders that have a row for each item, and what they weigh and hold."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import partial
from statistics import median

from solver.importing.orders.selection import Orders, Reader, any_place_of, leave_out
from solver.importing.tables.numbers import CUBIC_METRES, KILOGRAMS, PIECES, Units, is_blank
from solver.importing.tables.sheet import Row
from solver.importing.tables.table import listed
from solver.model.words import tr
from solver.text.validation import shown

Load = dict[str, float]

_OF_ONE_LINE = ("item", "demand:", "collect:", "unit", "weight_unit", "ships", "price", "cash")
_OF_ONE_VISIT = ("kind", "is_pickup", "date", "windows", "window_start", "window_end")
_PACKED = re.compile(r"(?:^|;)name:([^|]{1,300})\|(?:[^|]{0,300}\|){0,6}?quantity:(\d{1,6})")
_BY_KIND = re.compile(r"[^\W\d]=(\d{1,6})(?: |$)")  # "small-box=1 big-box=2"
_AMOUNT = re.compile(r":|_min$|_kg$")  # of roles
_HEAVY_KG = 200  # a sheet whose usual order weighs more is likelier to be in grams
_MOST_ITEMS_NAMED = 30


def grouped_lines(reader: Reader, rows: Sequence[Row], left_out: Collection[int]) -> Orders:
    """Gather each order's rows. The later ones inherit what only the first one says."""
    described = "notes" in reader.columns and _quantity_role(reader)
    has_items = "item" in reader.columns or bool(described)
    orders: Orders = {}
    latest: dict[str, Row] = {}
    by_visit: dict[tuple[object, ...], Row] = {}
    previous = None
    for row in rows:
        id_, place = reader.line(row, "id"), any_place_of(reader, row)
        visit = (id_, place, *(reader.line(row, role) for role in _OF_ONE_VISIT))
        if place:
            first = by_visit.get(visit) if id_ and has_items else None
        else:
            first = latest.get(id_) if id_ else previous if reader.line(row, "item") else None
        if first and (place or reader.line(row, "name") in ("", reader.line(first, "name"))):
            orders[first.number].append(_inheriting(reader, row, first))
        else:
            orders[row.number] = [row]
            previous = latest[id_] = by_visit[visit] = row
    for first_row in (n for n in left_out if n in orders):
        leave_out(reader, orders[first_row][1:], tr("Its order is left out."))
    kept = {n: own for n, own in orders.items() if n not in left_out}
    return {n: [row for row in own if row.number not in left_out] for n, own in kept.items()}


def unit_beside(reader: Reader, row: Row, column: int, units: Units) -> str:
    """The unit that the row gives a column's figure, if it is among these."""
    own = [n for n in reader.columns.get("unit", ()) if _figures_beside(reader, n) == column]
    if units is KILOGRAMS:
        own += reader.columns.get("weight_unit", ())
    written = (row.cell(n).lower().replace("³", "3").rstrip(".") for n in own)
    return next((unit for unit in written if unit in units), "")


class Loads:
    """Reads what an order delivers and collects, in the units that the sheet means."""

    def __init__(self, reader: Reader, orders: Orders) -> None:
        self._reader, self._orders = reader, orders
        self._roles = [role for role in reader.columns if role.startswith(("demand:", "collect:"))]
        self._unread: set[tuple[int, int]] = set()  # so that a cell's fault is named once
        self._quantity = _quantity_role(reader)
        weights = (r for r in reader.columns if r == "item_kg" or r.lower().endswith(":kg"))
        self._weighed_in = {role: self._ask_unit(role) for role in weights}
        self._per = {role: self._ask_per(role) for role in self._roles}

    def of(self, rows: Sequence[Row], prefix: str) -> Load:
        load: Load = defaultdict(float)
        for role in (role for role in self._roles if role.startswith(prefix)):
            for row in rows[:1] if self._per[role] == "order" else rows:
                name, amount = self._amount(row, role)
                if amount is not None:
                    load[name] += amount * (self._count(row) if self._per[role] == "piece" else 1)
        if prefix == "demand:" and "kg" not in load and "item_kg" in self._reader.columns:
            for row in rows:
                if (weight := self._amount(row, "item_kg")[1]) is not None:
                    load["kg"] += weight * self._count(row)
        if prefix == "demand:" and not self._quantity and (packed := self._packed(rows)):
            load["units"] = sum(count for _, count in packed)
        return {name: float(f"{amount:.12g}") for name, amount in load.items()}

    def items_of(self, rows: Sequence[Row]) -> str:
        """Each item with its count, for the driver."""
        counts: dict[str, float] = {}
        for row in rows:
            if not is_blank(item := self._reader.line(row, "item")):
                counts[item] = counts.get(item, 0) + self._count(row)
        for item, count in self._packed(rows):
            counts[item] = counts.get(item, 0) + count
        is_counted = (
            self._quantity or "packed_items" in self._reader.columns or len(rows) > len(counts)
        )
        named = [f"{n:g} × {item}" if is_counted else item for item, n in counts.items() if n]
        return listed(named, _MOST_ITEMS_NAMED)

    def _packed(self, rows: Sequence[Row]) -> list[tuple[str, int]]:
        """Items that stand whole in one cell each, as "name:Jam|sku:J1|quantity:2"."""
        cells = (r.cell(n) for r in rows for n in self._reader.columns.get("packed_items", ()))
        return [(found[1], int(found[2])) for cell in cells for found in _PACKED.finditer(cell)]

    def _count(self, row: Row) -> float:
        if not self._quantity:
            return 1
        name, count = self._amount(row, self._quantity)
        return 1 if count is None or name in ("kg", "m3") else count

    def _amount(self, row: Row, role: str) -> tuple[str, float | None]:
        reader, column = self._reader, self._reader.columns[role][0]
        name = "kg" if role == "item_kg" else role.partition(":")[2]
        units = {"kg": KILOGRAMS, "m3": CUBIC_METRES}.get(name.lower(), {**PIECES, name: 1})
        if name == "units":
            # A column such as "Load" says what it measures only in its cells, or beside them.
            written = re.sub(r"^[\W\d]+", "", row.cell(column).lower().replace("³", "3"))
            for measure, known in (("kg", KILOGRAMS), ("m3", CUBIC_METRES)):
                is_free = (
                    f"demand:{measure}" not in reader.columns and "item_kg" not in reader.columns
                )
                if written in known or (is_free and unit_beside(reader, row, column, known)):
                    name, units = measure, known
        unit = (
            unit_beside(reader, row, column, units)
            or self._weighed_in.get(role)
            or reader.unit(column)
        )
        named = reader.line(row, "weight_unit")
        if (
            units is KILOGRAMS
            and not is_blank(named)
            and not unit_beside(reader, row, column, units)
        ):
            if row.number not in reader.bad_rows:
                reader.fault(
                    row,
                    reader.column("weight_unit"),
                    tr("{named} is no unit of weight", named=shown(named)),
                )
            return name, None
        if name == "parcels" and (counts := _BY_KIND.findall(row.cell(column))):
            return name, sum(map(int, counts))
        if (row.number, column) in self._unread:
            return name, None
        amount = reader.parse(
            row, column, partial(reader.notation(column).number, units=units, unit=unit)
        )
        if amount is None:
            self._unread.add((row.number, column))
        return name, amount

    def _ask_unit(self, role: str) -> str:
        reader, column = self._reader, self._reader.columns[role][0]
        unit, figures = reader.unit(column), []
        if "gram" in reader.table.headings[column].lower() and not unit:
            return "g"
        for row in (row for rows in self._orders.values() for row in rows):
            if not unit_beside(reader, row, column, KILOGRAMS):
                with suppress(ValueError):  # a cell with a unit of its own, or a fault
                    figures.append(reader.notation(column).number(row.cell(column)))
        label, figures = reader.table.label(column), [figure for figure in figures if figure]
        if not figures or KILOGRAMS.get(unit, 1) != 1:
            return ""
        if median(figures) < _HEAVY_KG and "weight" not in reader.reading.answers:
            return ""
        text = tr(
            "The usual order has {figure:g} under {column}. Is that really kilograms?",
            figure=median(figures),
            column=label,
        )
        units = {"kg": tr("Kilograms"), "g": tr("Grams"), "lb": tr("Pounds"), "oz": tr("Ounces")}
        return reader.reading.ask("weight", text, units)

    def _ask_per(self, role: str) -> str:
        """A weight on an item's row may be that of one piece, of the row or of the whole order."""
        reader, orders = self._reader, self._orders.values()
        several = [[reader.line(row, role) for row in rows] for rows in orders if len(rows) > 1]
        is_weight = role.lower() == "demand:kg" and "item" in reader.columns
        in_numbers = is_weight and any(self._count(rows[0]) > 1 for rows in orders)
        if role == self._quantity or not (in_numbers or any(any(cells[1:]) for cells in several)):
            return "line"
        is_repeated = bool(several) and all(len(set(cells)) == 1 for cells in several)
        text = tr(
            "What is the figure under {column} for?",
            column=reader.table.label(reader.columns[role][0]),
        )
        options = {
            "line": tr("The row's items"),
            "piece": tr("One item"),
            "order": tr("The whole order"),
        }
        key = f"per:{role.partition(':')[2]}"
        return reader.reading.ask(key, text, options, default="order" if is_repeated else "line")


def _quantity_role(reader: Reader) -> str:
    """The role of the column that counts pieces, which may have taken the vans' word for them."""
    if "demand:units" in reader.columns:
        return "demand:units"
    table = reader.table
    for heading, role in zip(table.headings, table.roles, strict=True):
        is_count = role.startswith("demand:") and role not in ("demand:kg", "demand:m3")
        if is_count and any(c.role == "demand:units" for c in table.kind.headings.claims(heading)):
            return role
    return ""


def _figures_beside(reader: Reader, unit: int) -> int | None:
    """The column that a plain "Unit" speaks of: the nearest with amounts, and the left of two."""
    amounts = (n for n, role in enumerate(reader.table.roles) if _AMOUNT.search(role))
    return min(amounts, key=lambda column: abs(column - unit), default=None)


def _inheriting(reader: Reader, row: Row, first: Row) -> Row:
    cells = (
        row.cell(n) or ("" if role.startswith(_OF_ONE_LINE) else first.cell(n))
        for n, role in enumerate(reader.table.roles)
    )
    return Row(row.number, tuple(cells))
