"""An import while the user is still deciding on it, and the day that it would make."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from solver.importing.chargers import read_chargers
from solver.importing.orders import ORDERS, Recall, read_orders
from solver.importing.orders.lookup import Found, with_matches
from solver.importing.stray_positions import Point
from solver.importing.tables.coordinates import read_pair
from solver.importing.tables.outcome import Reading
from solver.importing.tables.reading import unused_id
from solver.importing.tables.sheet import Row
from solver.importing.tables.table import ImportTable
from solver.importing.trips import TRIPS, read_trips, sure_ends
from solver.model import Customer, Day, Depot, Place
from solver.model.day import MAX_STOPS
from solver.model.edits import changed, remove_rows
from solver.model.words import tr
from solver.text.limits import MAX_DAY_CHARGERS

_FIELD_OF_ROLE = {"window_start": "windows", "window_end": "windows", "street": "address"}


@dataclass(frozen=True, eq=False)
class Draft:
    table: ImportTable
    swap: bool | None = None  # None until the user has decided
    adding: bool = False
    left_out: frozenset[int] = frozenset()
    answers: Mapping[str, str] = field(default_factory=dict)
    matches: Mapping[str, Found | None] = field(default_factory=dict)  # by address
    placed: Mapping[int, Point] = field(default_factory=dict)  # by stop, where the user put it
    typed: frozenset[tuple[int, int]] = frozenset()  # the rows and columns of mended cells
    columns_chosen: bool = False
    origin: str = ""  # of the columns' meanings, if not from their headings

    @property
    def is_orders(self) -> bool:
        return self.table.kind is ORDERS

    def with_cells(self, number: int, cells: Mapping[int, str]) -> "Draft":
        def mended(row: Row) -> Row:
            texts = [cells.get(n, row.cell(n)) for n in range(len(self.table.headings))]
            while texts and not texts[-1]:
                texts.pop()
            return Row(number, tuple(texts))

        rows = tuple(mended(row) if row.number == number else row for row in self.table.rows)
        typed = self.typed | {(number, column) for column in cells}
        return replace(self, table=replace(self.table, rows=rows), typed=typed)

    def with_row_swapped(self, stop: int) -> "Draft":
        row = next(row for row in self.table.rows if row.number == abs(stop))
        side = "pickup." if stop < 0 else ""
        lats, lons, pairs, reversed_pairs = (
            self.table.columns(side + role) for role in ("lat", "lon", "position", "position_xy")
        )
        if lats and lons and row.cell(lats[0]):
            exchanged = {lats[0]: row.cell(lons[0]), lons[0]: row.cell(lats[0])}
            return self.with_cells(row.number, exchanged)
        for column in (column for column in pairs + reversed_pairs if row.cell(column)):
            first, second = read_pair(row.cell(column), o_means="e")
            return self.with_cells(row.number, {column: f"{second}, {first}"})
        return self

    def with_position(self, reading: Reading[Any], stop: int, point: Point) -> "Draft":
        """Place a stop, and with it those that wait for a position under the same address."""
        waiting = reading.unplaced | reading.doubtful
        alike = [other for other, address in waiting.items() if address == waiting.get(stop)]
        return replace(self, placed={**self.placed, **dict.fromkeys([stop, *alike], point)})

    def with_answer(self, key: str, answer: str) -> "Draft":
        return replace(self, answers={**self.answers, key: answer})


@dataclass(frozen=True)
class Imported:
    """What an import of orders brought, for whoever keeps places from one day to the next."""

    orders: tuple[Customer, ...]
    mended: tuple[Customer, ...]  # placed or retyped by the user; named as the sheet wrote them
    edited: Mapping[str, set[str]]  # by id, the fields whose cells the user typed in
    unplaced: tuple[tuple[str, str], ...]  # names and addresses that were left out


def review(
    draft: Draft,
    day: Day,
    find: Callable[[list[str]], Sequence[Found | None]],
    recall: Recall | None = None,
) -> tuple[Draft, Reading[Any]]:
    """Read the rows that are in use. `find` looks up new addresses; it may give no answers."""
    read = partial(_read, draft, day, recall)
    reading = read({})
    if new := sorted(set(reading.unplaced.values()) - draft.matches.keys()):
        draft = replace(draft, matches={**draft.matches, **dict(zip(new, find(new), strict=False))})
    asked = len(reading.unplaced)
    if draft.table.kind is not TRIPS:
        reading = with_matches(reading, draft.matches, read)
    elif sure := sure_ends(reading, draft.matches):
        reading = read(sure)
    if count := asked - len(reading.unplaced):
        reading.notes.append(tr("placed by their address: {count:,}", count=count))
    return draft, reading


def day_with(day: Day, draft: Draft, reading: Reading[Any]) -> Day:
    """Raise ValueError, in words for the user, if the day cannot take these places."""
    key, places = draft.table.kind.key, reading.places
    own: tuple[Place, ...] = getattr(day, key)
    kept = own if draft.adding else ()
    limit = MAX_STOPS if draft.is_orders else MAX_DAY_CHARGERS
    if len(kept) + len(places) > limit:
        count = len(kept) + len(places)
        cause = tr("That makes {count:,}; the limit is {limit:,}.", count=count, limit=limit)
        advice = (
            "" if draft.is_orders else tr("Import the orders first: only those nearby are kept.")
        )
        raise ValueError(f"{cause} {advice}".strip())
    if not draft.adding:
        # Locks and legs stay with the ids that stay. Old pairs must not drag those out.
        gone = {place.id for place in own} - {place.id for place in places}
        plain = [p.replace(pickup=None) if draft.is_orders else p for p in own]
        day = remove_rows(changed(day, **{key: plain}), key, gone)
    if not draft.is_orders:
        return changed(day, chargers=(*kept, *places))
    depots = _with_depots(day.depots, reading.depots)
    ids = {None, *(depot.id for depot in depots if depot.loads)}
    orders = [order if order.depot in ids else order.replace(depot=None) for order in places]
    date = (day.date or reading.date) if draft.adding else (reading.date or day.date)
    lost = [", ".join(filter(None, place)) or tr("a row") for place in _unplaced(reading)]
    lost = [*day.unplaced, *lost] if draft.adding else lost
    return changed(day, customers=(*kept, *orders), depots=depots, date=date, unplaced=lost)


def imported(draft: Draft, reading: Reading[Customer], day: Day) -> Imported:
    written = reading.written
    if draft.typed:
        as_filed = {row.number: row for row in draft.table.sheet.rows}
        rows = tuple(as_filed.get(row.number, row) for row in draft.table.rows)
        unmended = replace(draft, table=replace(draft.table, rows=rows))
        written = written | _read(unmended, day, None, {}).written
    mended, edited = [], {}
    for order in reading.places:
        stop = reading.stop_of[order.id]
        roles = (draft.table.roles[column] for row, column in draft.typed if row == abs(stop))
        own = {r.removeprefix("pickup.") for r in roles if r.startswith("pickup.") == (stop < 0)}
        is_retyped = written[stop] != reading.written[stop] and stop not in reading.doubtful
        if stop in draft.placed or is_retyped or own & {"lat", "lon", "position", "position_xy"}:
            mended.append(order.replace(name=written[stop][0], address=written[stop][1]))
        if fields := {_FIELD_OF_ROLE.get(r, r) for r in own} & Customer.model_fields.keys():
            edited[order.id] = fields - {"position"}  # as a role, that is the coordinates
    return Imported(tuple(reading.places), tuple(mended), edited, _unplaced(reading))


def _read(draft: Draft, day: Day, recall: Recall | None, found: dict[int, Point]) -> Reading[Any]:
    table, found = draft.table, {**found, **draft.placed}
    if not draft.is_orders:
        used = tuple(row for row in table.rows if row.number not in draft.left_out)
        table = replace(table, rows=used)
        if table.kind is TRIPS:
            return read_trips(table, found=found, recall=recall)
        return read_chargers(table, day, swap=draft.swap, found=found, adding=draft.adding)
    return read_orders(
        table,
        day,
        swap=draft.swap,
        found=found,
        placed=draft.placed,
        left_out=draft.left_out,
        adding=draft.adding,
        answers={**({} if day.depots else {"depot": "use"}), **draft.answers},
        recall=recall,
    )


def _unplaced(reading: Reading[Any]) -> tuple[tuple[str, str], ...]:
    stops = (problem.stop for problem in reading.problems if problem.unplaced and problem.blocks)
    return tuple(reading.written[stop] for stop in stops if stop in reading.written)


def _with_depots(own: Sequence[Depot], new: Sequence[Depot]) -> list[Depot]:
    """A day's only depot moves to the sheet's only one, since the vans go by its id."""
    if len(own) == len(new) == 1:
        return [own[0].replace(**new[0].model_dump(include={"name", "address", "lat", "lon"}))]
    taken, places = {depot.id for depot in own}, {(depot.lat, depot.lon) for depot in own}
    further = (depot for depot in new if (depot.lat, depot.lon) not in places)
    return [*own, *(depot.replace(id=unused_id(depot.id, taken, {})) for depot in further)]
