"""Which sheet each driver has, kept so that the window may be closed during the day."""

import datetime
import hashlib
from typing import Self

from solver.firm.setup import is_the_firms, load_setup
from solver.firm.store import Firm, Shelf
from solver.model import Day, Route
from solver.model.base import Value
from solver.model.clock import MINUTE

_NOTICEABLE_SECONDS, _NOTICEABLE_KWH = 10 * MINUTE, 0.5
_DATES_KEPT = 7


class Given(Value):
    course: str  # a digest of the stops, so that no customer is named
    starts_and_charges: tuple[tuple[float, float], ...]
    when: datetime.datetime
    on_phone: bool

    @classmethod
    def now(cls, route: Route, *, on_phone: bool) -> Self:
        return cls(
            course=_course(route),
            starts_and_charges=tuple((stop.start, stop.charged) for stop in route.stops),
            when=datetime.datetime.now(),
            on_phone=on_phone,
        )

    def still_holds(self, route: Route | None) -> bool:
        if route is None or _course(route) != self.course:
            return False
        return all(
            abs(start - stop.start) < _NOTICEABLE_SECONDS
            and abs(charged - stop.charged) < _NOTICEABLE_KWH
            for (start, charged), stop in zip(self.starts_and_charges, route.stops, strict=True)
        )


class SheetsOut(Value):
    by_van: dict[str, Given]


SHEETS_OUT = Shelf("sheets out", SheetsOut)  # by date


def sheets_out(firm: Firm, day: Day) -> dict[str, Given]:
    kept = firm.get(SHEETS_OUT, str(day.date))
    return dict(kept.by_van) if kept and is_the_firms(day, load_setup(firm)) else {}


def keep_sheets_out(firm: Firm, day: Day, by_van: dict[str, Given]) -> None:
    if day.date and is_the_firms(day, load_setup(firm)):
        with firm.changing() as records:
            records.remove(SHEETS_OUT, sorted(records.all(SHEETS_OUT))[:-_DATES_KEPT])
            records.put(SHEETS_OUT, str(day.date), SheetsOut(by_van=by_van))


def _course(route: Route) -> str:
    stops = [(stop.id, stop.part, stop.lat, stop.lon) for stop in route.stops]
    return hashlib.sha256(repr(stops).encode()).hexdigest()
