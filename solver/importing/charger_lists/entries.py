"""One entry of a public list, and the plain table that such entries make."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from solver.importing.charger_lists.plugs import Outlet
from solver.importing.tables.records import text_of
from solver.importing.tables.sheet import Exact, Row, Sheet, tidy
from solver.model.words import phrase, tr

CORRECTED = phrase("Power corrected by its unit, volts and amperes")

_ROLES = {
    "Id": "id",
    "Name": "name",
    "Address": "street",
    "Latitude": "lat",
    "Longitude": "lon",
    "Plugs": "plugs",
    "Power (kW)": "power_kw",
    "Current": "current",
    "Stalls": "stalls",
    "Status": "status",
    "Open": "hours",
    "Price per kWh": "price_per_kwh",
    "Notes": "notes",
    "Site": "site",
    "Point": "point",
    "Height limit (m)": "max_height_m",
}


@dataclass(kw_only=True)
class Entry:
    """Fields typed `Any` are passed on as the file has them, to be checked like any cell."""

    id: Any = ""
    name: Any = ""
    address: str = ""
    lat: Any
    lon: Any
    outlets: Sequence[Outlet] = ()
    power_kw: float | None = None
    current: str = ""
    stalls: float | None = None
    status: str = ""
    hours: Any = ""
    price: float | None = None
    notes: str = ""
    site: str = ""  # nearby entries with the same site are merged
    point: str = ""  # the id of its charge point, if the entry is one of several for a charger
    height: float | None = None

    def cells(self) -> tuple[str, ...]:
        corrected = any(outlet.corrected for outlet in self.outlets)
        return (
            *(tidy(text_of(value)) for value in (self.id, self.name, self.address)),
            *map(text_of, (self.lat, self.lon)),
            "; ".join(map(str, dict.fromkeys(self.outlets))),
            Exact.of(self.power_kw) if self.power_kw else "",
            self.current,
            Exact.of(round(self.stalls)) if self.stalls else "",
            self.status,
            text_of(self.hours),
            "" if self.price is None else Exact.of(self.price),
            tidy(joined(self.notes, tr(CORRECTED) if corrected else "", between="; ")),
            self.site,
            self.point,
            Exact.of(self.height) if self.height else "",
        )


def sheet_of_entries(
    entries: Iterable[tuple[int, Entry]], file: str, register: str, row_word: str = "row"
) -> Sheet:
    rows = tuple(Row(number, entry.cells()) for number, entry in entries)
    return Sheet(
        file, rows, headings=tuple(_ROLES), roles=_ROLES, row_word=row_word, register=register
    )


def joined(*parts: Any, between: str = ", ") -> str:
    return between.join(filter(None, (" ".join(text_of(part).split()) for part in parts)))


def street_and_town(street: Any, number: Any, postcode: Any, town: Any) -> str:
    return joined(joined(street, number, between=" "), joined(postcode, town, between=" "))
