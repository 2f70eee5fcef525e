"""Orders that a day did not serve, which wait to be offered on a later one."""

import datetime
from collections.abc import Collection, Iterable

from solver.firm import dates
from solver.firm.recorded import RecordedDays
from solver.firm.store import Firm, Records, Shelf
from solver.model import Customer, Day, Plan
from solver.model.base import Value

_KEPT_AFTER_TAKING = datetime.timedelta(days=7)


class LeftOver(Value):
    order: Customer
    date: datetime.date
    undelivered: bool = False  # it was planned, but came back
    taken_on: datetime.date | None = None  # kept, in case that day is begun again

    @property
    def key(self) -> str:
        return f"{self.date}/{self.order.id}"


class Planned(Value):
    date: datetime.date


LEFT_OVER = Shelf("left over", LeftOver)
LAST_PLANNED = Shelf("last planned", Planned)


def keep_unplanned(firm: Firm, day: Day, plan: Plan) -> None:
    """Note what a day's latest plan leaves out, in place of what its earlier plans did."""
    with firm.changing() as records:
        origins = day.origins
        ids = {origins.get(entry.id, entry.id) for entry in plan.unassigned}
        _replace(records, day, ids, undelivered=False)
        records.put(LAST_PLANNED, "", Planned(date=_date_of(day)))


def mark_undelivered(firm: Firm, day: Day, ids: Collection[str]) -> None:
    """Say which of the day's orders came back. Its other orders lose that mark."""
    with firm.changing() as records:
        _replace(records, day, ids, undelivered=True)
    recorded = RecordedDays(firm.folder)
    if record := recorded.on(_date_of(day)):
        recorded.keep(record.day, record.plan, ids)


def undelivered_ids(firm: Firm, day: Day) -> set[str]:
    waiting = firm.all(LEFT_OVER, f"{_date_of(day)}/").values()
    return {each.order.id for each in waiting if each.undelivered}


def offered_on(firm: Firm, date: datetime.date) -> list[LeftOver]:
    waiting = firm.all(LEFT_OVER).values()
    return [each for each in waiting if each.date < date and each.taken_on in (None, date)]


def take(firm: Firm, date: datetime.date, taken: Iterable[LeftOver]) -> None:
    """Note that a day has taken these orders, and none of the others that it was offered."""
    keys = {each.key for each in taken}
    with firm.changing() as records:
        for key, each in records.all(LEFT_OVER).items():
            if each.taken_on and each.taken_on < min(date, dates.today()) - _KEPT_AFTER_TAKING:
                records.remove(LEFT_OVER, key)
            elif key in keys or each.taken_on == date:
                records.put(LEFT_OVER, key, each.replace(taken_on=date if key in keys else None))


def drop(firm: Firm, dropped: Iterable[LeftOver]) -> None:
    with firm.changing() as records:
        records.remove(LEFT_OVER, [each.key for each in dropped])


def _replace(records: Records, day: Day, ids: Collection[str], *, undelivered: bool) -> None:
    date = _date_of(day)
    waiting = records.all(LEFT_OVER, f"{date}/")
    for order in day.customers:
        new = LeftOver(order=order, date=date, undelivered=undelivered)
        old = waiting.get(new.key)
        if order.id not in ids or order.from_van:
            if old and old.undelivered == undelivered:
                records.remove(LEFT_OVER, new.key)
        elif old is None or undelivered or not old.undelivered:
            records.put(LEFT_OVER, new.key, new.replace(taken_on=old and old.taken_on))
    # An order that has since been removed from the day is no longer waiting.
    present = {order.id for order in day.customers}
    gone = (e.key for e in waiting.values() if e.order.id not in present and not e.undelivered)
    records.remove(LEFT_OVER, list(gone))


def _date_of(day: Day) -> datetime.date:
    return day.date or dates.today()
