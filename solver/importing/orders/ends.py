"""Where each row's stops are: at its own address, its billing address, or its pickup."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from solver.importing.orders.fields import name_of
from solver.importing.orders.selection import (
    SIDE_PREFIXES,
    Orders,
    Reader,
    leave_out,
    place_of,
    remaining,
)
from solver.importing.orders.sides import seen_from
from solver.importing.stray_positions import Point
from solver.importing.tables.reading import RowReader
from solver.importing.tables.sheet import Row
from solver.importing.tables.table import listed
from solver.model.words import tr, trn

Known = Mapping[str, Any]  # fields of a customer
Recall = Callable[[Sequence[tuple[str, str]]], Sequence[Known | None]]  # by name and address


@dataclass(frozen=True)
class End:
    """The stops whose places are in one group of columns."""

    reader: Reader  # of those columns, and of the rows that use them
    is_pickup: bool = False

    def key(self, number: int) -> int:
        """A row's number as a stop's key, and the other way round."""
        return -number if self.is_pickup else number


class Ends:
    def __init__(self, reader: Reader, orders: Orders) -> None:
        self._reader = reader
        own, billed, fetched = (
            {number for number, rows in orders.items() if place_of(reader, rows[0], [side])}
            for side in SIDE_PREFIXES
        )
        self.collected = fetched - own  # these go from their pickup to the depot
        billed = self._ask_about_billed(orders, billed - own - fetched)
        self.orders = remaining(reader, orders)
        self._ends = [
            End(self._view("", self.orders.keys() - billed - self.collected)),
            End(self._view("billing", billed)),
            End(self._view("pickup", self.collected)),
            End(self._view("pickup", self._ask_about_jobs(fetched & own)), is_pickup=True),
        ]
        self.known: dict[int, Known] = {}
        self.of = {end.key(row.number): end for end in self._ends for row in end.reader.table.rows}

    def place(
        self,
        swap: bool | None,
        found: Mapping[int, Point],
        placed: Collection[int],
        recall: Recall | None,
    ) -> None:
        reading = self._reader.reading
        for key, end in self.of.items():
            row = self.orders[abs(key)][0]
            reading.written[key] = self._name(end, row), end.reader.address(row)
        if recall:
            answers = zip(reading.written, recall(list(reading.written.values())), strict=True)
            self.known = {key: known for key, known in answers if known}
        recalled = {k: (own["lat"], own["lon"]) for k, own in self.known.items() if "lat" in own}
        for end in (end for end in self._ends if end.reader.table.rows):
            points = {end.key(key): point for key, point in {**recalled, **found}.items()}
            end.reader.read_positions(swap, points, set(map(end.key, placed)))
            own = end.reader.reading
            reading.positions |= {end.key(n): point for n, point in own.positions.items()}
            reading.unplaced |= {end.key(n): address for n, address in own.unplaced.items()}
            reading.missing = reading.missing or own.missing
            reading.swapped |= own.swapped
            reading.swap_advice = reading.swap_advice or own.swap_advice

    def report(self) -> None:
        """Add what was found wrong at each end to the sheet's reading."""
        reading = self._reader.reading
        for end in self._ends:
            own = end.reader.reading
            reading.problems += [replace(p, at_pickup=end.is_pickup) for p in own.problems]
            reading.notes += [note for note in own.notes if note not in reading.notes]

    def _name(self, end: End, row: Row) -> str:
        others = () if end.is_pickup else (name_of(self._reader, row, s) for s in ("", "billing."))
        return name_of(end.reader, row) or next(filter(None, others), "")

    def _view(self, side: str, numbers: Collection[int]) -> Reader:
        rows = tuple(own[0] for number, own in self.orders.items() if number in numbers)
        table = replace(self._reader.table, rows=rows)
        view: Reader = RowReader(seen_from(table, side) if side else table, self._reader.day)
        view.reading.notes, view.reading.answers = [], self._reader.reading.answers
        return view

    def _ask_about_billed(self, orders: Orders, numbers: set[int]) -> set[int]:
        if not numbers:
            return numbers
        rows = listed(sorted(numbers), 4)
        text = trn(
            "No delivery address is given for {count:,} order (row {rows}).",
            "No delivery address is given for {count:,} orders (row {rows}).",
            len(numbers),
            rows=rows,
        )
        options = {"billing": tr("Deliver to the other address"), "leave": tr("Leave them out")}
        if self._reader.reading.ask("no-address", text, options) == "billing":
            return numbers
        leave_out(
            self._reader, (r for n in numbers for r in orders[n]), tr("It has no delivery address.")
        )
        return set()

    def _ask_about_jobs(self, numbers: set[int]) -> set[int]:
        """One pickup on every row may only be the firm's own address."""
        places = {place_of(self._reader, self.orders[n][0], ["pickup."]) for n in numbers}
        if len(places) != 1 or len(numbers) < 2:
            return numbers
        text = tr("Every job has the same pickup. Is that your depot?")
        options = {
            "fetch": tr("No, fetch the goods there"),
            "depot": tr("Yes, load them at the depot"),
        }
        return numbers if self._reader.reading.ask("pickups", text, options) == "fetch" else set()
