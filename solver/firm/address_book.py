"""The places that the firm has been to, and what the user has said about them."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, Any

from solver.firm.store import Firm, Records, Shelf
from solver.model import Customer, Window
from solver.model.base import Amount, Value, setting
from solver.model.fields import defaults_of
from solver.model.places import Unstated
from solver.model.words import tr

if TYPE_CHECKING:
    from solver.importing.draft import Imported

Spelling = tuple[str, str]  # a name and an address, as some sheet has them

POSITION = ("lat", "lon")
PARTICULARS = ("service_min", "parking_min", "windows", "phone", "usual_driver", "notes")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)\s*([-/])\s*(?=\d)")
_NO_LETTER = re.compile(r"[\s!-/:-@\[-`{-~\u00ad\u200b-\u2027]")


class Entry(Value):
    """One customer at one address. What is left empty is the sheet's to say."""

    name: str = setting("Name", default="")
    address: str = setting("Address", default="")
    lat: float = setting("Latitude", ge=-90, le=90, advanced=True)
    lon: float = setting("Longitude", ge=-180, le=180, advanced=True)
    service_min: Amount | None = setting("Service", "Time at the door.", unit="min", default=None)
    parking_min: Amount | None = setting("Parking", unit="min", default=None)
    windows: tuple[Window, ...] = setting("Windows", "When service may start.", default=())
    phone: str = setting("Phone", default="")
    usual_driver: str = setting("Usual driver", "The recorded days decide if empty.", default="")
    notes: str = setting("Notes", default="")

    @property
    def key(self) -> str:
        return key_of(self.name, self.address)

    @property
    def label(self) -> str:
        return ", ".join(filter(None, (self.name, self.address)))


class Link(Value):
    key: str  # of an entry


PLACES = Shelf("place", Entry)
MISSPELT = Shelf("misspelt", Link)  # by the key of the spelling that was mended
BY_ADDRESS = Shelf("by address", Link)  # the entry's key the other way round


def folded(text: str) -> str:
    """Text without capitals, spaces and punctuation. Number 1-3 is still not number 13."""
    parts = _BETWEEN_DIGITS.split(unicodedata.normalize("NFKC", text).casefold())
    return "".join(part if n % 2 else _NO_LETTER.sub("", part) for n, part in enumerate(parts))


def key_of(name: str, address: str) -> str:
    return f"{folded(name)}|{folded(address)}"


NAMELESS = key_of("", "")


class AddressBook:
    def __init__(self, firm: Firm) -> None:
        self.firm = firm

    def recall(self, rows: Sequence[Spelling]) -> list[dict[str, Any] | None]:
        """For each row of a sheet, the fields of an order that are known."""
        with self.firm.reading() as records:
            return [_recalled(records, *row) for row in rows]

    def search(self, text: str, most: int) -> tuple[list[Entry], int]:
        """The first entries whose name and address hold every word, and how many there are."""
        words = [folded(word) for word in text.split()]
        with self.firm.reading() as records:
            keys = [key for key in records.keys(PLACES) if all(word in key for word in words)]
            entries = [records.get(PLACES, key) for key in keys[:most]]
        return [entry for entry in entries if entry], len(keys)

    def entries(self) -> list[Entry]:
        return list(self.firm.all(PLACES).values())

    def remember(self, order: Customer, **fields: Any) -> None:
        """Set some fields of an order's entry, and leave the others as they are."""
        with self.firm.changing() as records:
            note(records, order, fields)

    def remember_import(self, imported: "Imported") -> None:
        """Add new places, and what the user typed. A sheet's own values are for its own day."""
        orders = {order.id: order for order in imported.orders}
        with self.firm.changing() as records:
            for written in imported.mended:
                if (order := orders.get(written.id)) and not order.doubt:
                    key = key_of(order.name, order.address)
                    link(records, (written.name, written.address), key)
                    note(records, order, fields_in(order, POSITION))
            for order in imported.orders:
                typed = set(PARTICULARS) & imported.edited.get(order.id, set())
                note(records, order, fields_in(order, typed))

    def edit(self, old: Entry, new: Entry) -> Entry:
        """Apply what differs between the two, so that another window's changes stay."""
        if new.key == NAMELESS:
            raise ValueError(tr("A place needs a name or an address."))
        with self.firm.changing() as records:
            if new.key != old.key and records.get(PLACES, new.key):
                raise ValueError(tr("The address book already has this customer at this address."))
            changes = {name: value for name, value in new if value != getattr(old, name)}
            entry = (records.get(PLACES, old.key) or old).replace(**changes)
            if entry.key != old.key:
                _move(records, old, entry)
            _put(records, entry)
        return entry


class OrderEdits:
    """Passes the edits of a day's orders on to the book, so that undoing one undoes it there."""

    def __init__(self, book: AddressBook) -> None:
        self._firm = book.firm
        self._unedited: dict[tuple[str, str], tuple[Any, Any]] = {}  # in the order, in the book

    def note(self, old: Customer, new: Customer) -> None:
        before, after = (fields_in(order, (*POSITION, *PARTICULARS)) for order in (old, new))
        names = [name for name in before if before[name] != after[name]]
        was, key = key_of(old.name, old.address), key_of(new.name, new.address)
        if key == NAMELESS or not (names or was != key):
            return
        with self._firm.changing() as records:
            entry = _entry(records, was)
            # Another name is another customer, but another address is the same one, mended.
            if entry and was != key and folded(old.name) == folded(new.name):
                mended = records.get(PLACES, key) or entry.replace(address=new.address)
                _move(records, entry, mended)
                _put(records, mended)
            fields = {}
            for name in names:
                in_book = getattr(entry, name) if entry else defaults_of(Entry)[name]
                first = self._unedited.setdefault((new.id, name), (before[name], in_book))
                undone = after[name] == first[0] and name not in POSITION
                fields[name] = first[1] if undone else after[name]
            if fields.keys() & POSITION:
                fields |= fields_in(new, POSITION)
            note(records, new, fields)


def fields_in(order: Customer, names: Collection[str]) -> dict[str, Any]:
    fields = {name: getattr(order, name) for name in names}
    return {name: None if isinstance(own, Unstated) else own for name, own in fields.items()}


def note(records: Records, order: Customer, fields: dict[str, Any]) -> None:
    """See that the order's place has an entry, with these fields."""
    key = key_of(order.name, order.address)
    if key == NAMELESS:
        return
    known = _entry(records, key)
    if known is None and order.doubt and not fields.keys() & POSITION:
        return
    if known is None or fields:
        # What a row without its name or address was given must not be lost to its new entry.
        inherited = {} if known else _recalled(records, order.name, order.address) or {}
        entry = known or Entry(**inherited | fields_in(order, ("name", "address", *POSITION)))
        _put(records, entry.replace(**fields))


def link(records: Records, spelling: Spelling, key: str) -> None:
    """Let a sheet's spelling lead to the entry that it was mended to."""
    wrong = key_of(*spelling)
    if NAMELESS not in (wrong, key) and wrong != key:
        records.put(MISSPELT, wrong, Link(key=key))
        records.remove(MISSPELT, key)


def forget(records: Records, key: str) -> set[str]:
    """Remove an entry with its misspellings, and return the keys of them all."""
    keys = {key, *(wrong for wrong, to in records.all(MISSPELT).items() if to.key == key)}
    records.remove(PLACES, keys)
    records.remove(MISSPELT, keys)
    records.remove(BY_ADDRESS, [_turned(each) for each in keys])
    return keys


def _move(records: Records, old: Entry, new: Entry) -> None:
    for key in forget(records, old.key) - {new.key}:
        records.put(MISSPELT, key, Link(key=new.key))
    records.remove(MISSPELT, new.key)


def _put(records: Records, entry: Entry) -> None:
    records.put(PLACES, entry.key, entry)
    if folded(entry.address):
        records.put(BY_ADDRESS, _turned(entry.key), Link(key=entry.key))


def _turned(key: str) -> str:
    return "|".join(reversed(key.split("|")))


def _entry(records: Records, key: str) -> Entry | None:
    mended = records.get(MISSPELT, key)
    return (mended and records.get(PLACES, mended.key)) or records.get(PLACES, key)


def _recalled(records: Records, name: str, address: str) -> dict[str, Any] | None:
    key = key_of(name, address)
    if key == NAMELESS:
        return None
    if entry := _entry(records, key):
        return _known_of(entry, address)
    if not folded(address):  # a name alone will do, if only one place has it
        namesakes = list(records.all(PLACES, key).values())
        return _known_of(namesakes[0], address) if len(namesakes) == 1 else None
    links = records.all(BY_ADDRESS, f"{folded(address)}|").values()
    there = [entry for to in links if (entry := _entry(records, to.key))]
    if len(there) == 1 and not (folded(name) and folded(there[0].name)):
        return _known_of(there[0], address)
    # A new name at a known address shares its position, but not another customer's notes.
    positions = {(entry.lat, entry.lon) for entry in there}
    return dict(zip(POSITION, positions.pop(), strict=True)) if len(positions) == 1 else None


def _known_of(entry: Entry, address: str) -> dict[str, Any]:
    known = {name: getattr(entry, name) for name in (*POSITION, *PARTICULARS)}
    if folded(entry.address) != folded(address):
        known["address"] = entry.address
    return {name: value for name, value in known.items() if value not in (None, "", ())}
