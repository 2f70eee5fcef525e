"""Erasing a customer from all that Voltplan keeps. Files that the user has saved are theirs."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from functools import partial
from itertools import filterfalse
from pathlib import Path
from typing import Any

from solver.firm.address_book import MISSPELT, NAMELESS, Entry, folded, key_of
from solver.firm.left_over import LeftOver
from solver.firm.recorded import RecordedDay, RecordedDays
from solver.firm.standing import StandingOrder
from solver.firm.store import Firm, Records, Shelf
from solver.model import Customer, Day, Plan
from solver.model.edits import Renamed, free_id, middle_of, replace_row, with_ids_made_from
from solver.regions.geometry import metres_between

ERASED = "Erased customer"
_SAME_PLACE_METRES = 200.0
_TRACES = ("under_way", "events")  # what holds names or positions beside the orders themselves


@dataclass(frozen=True)
class Erasure:
    """Who is to go: entries of the address book, or everyone who has a name."""

    entries: tuple[Entry, ...] = ()
    keys: frozenset[str] = frozenset()  # of the entries and their misspellings
    name: str = ""

    def covers(self, order: Customer) -> bool:
        name = folded(order.name)
        if key_of(order.name, order.address) in self.keys:
            return True
        if self.name and folded(self.name) in (name, folded(order.id)):
            return True
        return any(
            folded(entry.name) == (name or folded(order.id))
            and metres_between((entry.lat, entry.lon), (order.lat, order.lon)) < _SAME_PLACE_METRES
            for entry in self.entries
        )

    def may_be_in(self, text: str) -> bool:
        """A quick look at a day file. Only plain letters are sure to be written as they are."""
        spellings = [key.partition("|")[0] or key for key in self.keys] + [folded(self.name)]
        runs = (re.findall("[a-z]+", spelling) for spelling in spellings if spelling)
        plain = folded(text)
        return any(max(run, key=len, default="") in plain for run in runs)

    def applied(self, day: Day, plan: Plan | None) -> tuple[Day, Plan | None]:
        """Each order becomes a nameless one at the depot, so that the plan's figures stay."""
        home = middle_of(Day(depots=day.depots[:1]))
        blank = dict.fromkeys(("address", "phone", "notes", "items", "together"), "") | home
        names = [order.label for order in day.customers if self.covers(order)]
        for index, order in enumerate(() if day.benchmark else day.customers):
            # Release 1.1.0 stored each hand-over as an order that was named after the customer.
            is_named = order.from_van and names and _mention(names).search(order.name)
            if is_named or self.covers(order):
                fields = {"id": free_id(day, "erased"), "name": ERASED} | (
                    {} if is_named else blank
                )
                new = day.customers[index].replace(**fields, doubt="")
                ids = with_ids_made_from(day, {order.id: new.id})
                scrubbed = partial(_scrubbed, old=order, new=new, ids=ids)
                day = replace_row(day, "customers", index, new)
                day = day.replace(**{key: [*map(scrubbed, getattr(day, key))] for key in _TRACES})
                plan = plan and scrubbed(plan)
        return self.without_notes(self._without_account(day)), plan

    def _without_account(self, day: Day) -> Day:
        """An account that bears the customer's name stays one account, without the name."""
        names = set(map(folded, (self.name, *(entry.name for entry in self.entries)))) - {""}
        orders = tuple(
            order.replace(account=ERASED) if folded(order.account) in names else order
            for order in day.customers
        )
        return day if orders == day.customers else day.replace(customers=orders)

    def applied_to_record(self, record: RecordedDay) -> RecordedDay:
        day, plan = self.applied(record.day, record.plan)
        ids = {old.id: new.id for old, new in zip(record.day.customers, day.customers, strict=True)}
        return record.replace(day=day, plan=plan, undelivered=[*map(ids.get, record.undelivered)])

    def is_named_in(self, text: str) -> bool:
        names = map(folded, (self.name, *(entry.name for entry in self.entries)))
        return any(name in folded(text) for name in names if name)

    def without_notes(self, day: Day) -> Day:
        """The day without the lines of notes and the unplaced orders that name the customer."""
        lines = day.notes.splitlines()
        notes, unplaced = ([*filterfalse(self.is_named_in, each)] for each in (lines, day.unplaced))
        if (notes, tuple(unplaced)) == (lines, day.unplaced):
            return day
        return day.replace(notes="\n".join(notes), unplaced=unplaced)


def erasure_of(firm: Firm, entries: Collection[Entry], name: str = "") -> Erasure:
    keys = {entry.key for entry in entries}
    # Sheets that gave only the name or only the address have left entries of their own.
    keys |= {key for e in entries for key in (key_of(e.name, ""), key_of("", e.address))}
    keys -= {NAMELESS}
    keys |= {wrong for wrong, link in firm.all(MISSPELT).items() if link.key in keys}
    return Erasure(tuple(entries), frozenset(keys), name)


def erase_recorded(path: Path, erasure: Erasure) -> None:
    RecordedDays(path.parent).rewrite(erasure.may_be_in, erasure.applied_to_record)


def erase_orders[T: (LeftOver, StandingOrder)](
    records: Records, shelf: Shelf[T], erasure: Erasure
) -> None:
    kept = records.all(shelf)
    gone = {key: kept.pop(key).order.id for key in list(kept) if erasure.covers(kept[key].order)}
    records.remove(shelf, gone)
    for key, each in kept.items():
        if each.order.pickup in gone.values():  # an id may be the customer's name
            records.put(shelf, key, each.replace(order=each.order.replace(pickup=None)))


def _mention(words: Collection[str]) -> re.Pattern[str]:
    longest_first = sorted(filter(None, words), key=len, reverse=True)
    return re.compile("|".join(rf"(?<!\w){re.escape(word)}(?!\w)" for word in longest_first))


def _scrubbed(value: Any, old: Customer, new: Customer, ids: Renamed) -> Any:
    """The value without the order's id, name or position in a stop or a message."""
    mention, there = _mention({old.label, old.address}), (old.lat, old.lon)

    def scrub(part: Any, *, is_said: bool = False) -> Any:
        if isinstance(part, list | tuple):
            return [scrub(item, is_said=is_said) for item in part]
        if not isinstance(part, dict):
            return mention.sub(ERASED, part) if is_said and isinstance(part, str) else part
        part = {
            key: scrub(item, is_said=key != "code" and (is_said or key in ("message", "values")))
            for key, item in part.items()
        }
        if part.get("kind", "customer") in ("customer", "break") and "id" in part:
            part["id"] = ids.get(part["id"], part["id"])
            if part["id"] in ids.values() and "name" in part:
                part["name"] = ERASED if part["id"] == new.id else mention.sub(ERASED, part["name"])
        if (part.get("lat"), part.get("lon")) == there:  # also a break or a hand-over there
            part |= {"lat": new.lat, "lon": new.lon}
        if tuple(part.get("parked_at") or ()) == there:
            part["parked_at"] = (new.lat, new.lon)
        return part

    return value.model_validate(scrub(value.model_dump()))
