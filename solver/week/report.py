"""The sums over a span of dates: by driver, by van and by account."""

import datetime
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from solver.firm.emissions import Emissions, emissions_of
from solver.firm.learning.evenings import EVENINGS, Evening
from solver.firm.recorded import RecordedDays
from solver.firm.store import Firm
from solver.model import InputError
from solver.model.clock import HOUR
from solver.model.words import tr
from solver.text.decoding import Warn, ignore
from solver.week.ledger import Ledger, OrderDay, VanDay, ledger_of

Figures = dict[str, Any]
_LONGEST_SPAN_DAYS = 40_000


@dataclass(frozen=True)
class Report:
    first: datetime.date
    last: datetime.date
    ledgers: Sequence[Ledger]
    emissions: Emissions
    own: "Report | None" = None  # of another fleet's report: the same days with the firm's vans

    @property
    def currencies(self) -> list[str]:
        return list(dict.fromkeys(ledger.currency for ledger in self.ledgers))

    @property
    def missing(self) -> list[datetime.date]:
        dates = (
            self.first + datetime.timedelta(n) for n in range((self.last - self.first).days + 1)
        )
        known = {ledger.date for ledger in self.ledgers}
        return [date for date in dates if date not in known]

    @property
    def failing(self) -> list[datetime.date]:
        return [
            day.date
            for day in self.ledgers
            if not (day.feasible and all(o.is_served for o in day.orders))
        ]

    def totals(self) -> Figures:
        return _totals(self.ledgers)

    def by_date(self) -> list[Figures]:
        return [{"date": ledger.date} | _totals([ledger]) for ledger in self.ledgers]

    def by_account(self) -> list[Figures]:
        groups = _grouped((o for day in self.ledgers for o in day.orders), lambda o: o.account)
        return [{"account": name} | _of_orders(orders) for name, orders in groups]

    def by_driver(self) -> list[Figures]:
        rounds = ((day.date, van) for day in self.ledgers for van in day.vans)
        return [
            {"driver": name, "days": len({date for date, _ in own})}
            | _of_hours([van for _, van in own])
            for name, own in _grouped(rounds, lambda each: each[1].driver)
        ]

    def by_van(self) -> list[Figures]:
        groups = _grouped(
            (van for day in self.ledgers for van in day.vans), lambda van: van.vehicle
        )
        return [{"vehicle": name, "days": len(days)} | _of_driving(days) for name, days in groups]

    def as_json(self) -> Figures:
        parts = {"accounts": self.by_account(), "drivers": self.by_driver(), "vans": self.by_van()}
        about = {"from": self.first, "to": self.last, "currency": " and ".join(self.currencies)}
        dates = {"dates": self.by_date(), "no_record": self.missing, "failing": self.failing}
        own = {"own_fleet": self.own.as_json()} if self.own else {}
        return self.totals() | parts | about | dates | own


def report_on(firm: Firm, first: datetime.date, last: datetime.date, warn: Warn = ignore) -> Report:
    check_span(first, last)
    evenings, emissions = firm.all(EVENINGS), emissions_of(firm)
    ledgers = [
        ledger_of(record, evenings.get(str(record.date), Evening()).answers, emissions)
        for record in RecordedDays(firm.folder, warn).between(first, last)
    ]
    return Report(first, last, ledgers, emissions)


def check_span(first: datetime.date, last: datetime.date) -> None:
    if last < first:
        raise InputError(tr("the span ends on {}, before it begins on {}", last, first))
    if (last - first).days > _LONGEST_SPAN_DAYS:
        raise InputError(tr("the span from {} to {} is over a hundred years long", first, last))


def _grouped[T](rows: Iterable[T], key: Callable[[T], str]) -> list[tuple[str, list[T]]]:
    groups = defaultdict[str, list[T]](list)
    for row in rows:
        groups[key(row)].append(row)
    return sorted(groups.items(), key=lambda group: (not group[0], group[0].casefold()))


def _totals(ledgers: Sequence[Ledger]) -> Figures:
    vans = [van for ledger in ledgers for van in ledger.vans]
    figures = _of_orders([order for ledger in ledgers for order in ledger.orders])
    money = sum(ledger.money for ledger in ledgers)  # also of a day whose orders were all cancelled
    figures |= {"money": money, "margin": figures["revenue"] - money}
    return (
        {"days": len(ledgers), "rounds": len(vans)} | figures | _of_hours(vans) | _of_driving(vans)
    )


def _of_orders(orders: Sequence[OrderDay]) -> Figures:
    revenue, money = sum(o.revenue for o in orders), sum(o.money for o in orders)
    return {
        "orders": len(orders),
        "unserved": sum(not order.is_served for order in orders),
        "revenue": revenue,
        "money": money,
        "margin": revenue - money,
        "co2_kg": sum(order.co2_kg for order in orders),
    }


def _of_hours(days: Sequence[VanDay]) -> Figures:
    return {
        "hours": sum(day.ended - day.began for day in days) / HOUR,
        "overtime": sum(day.overtime for day in days),
        "stops": sum(day.stops for day in days),
        "hours_only_planned": sum("hours" not in day.reported for day in days),
    }


def _of_driving(days: Sequence[VanDay]) -> Figures:
    levels = [day.lowest_soc for day in days if day.lowest_soc is not None]
    return {
        "km": sum(day.km for day in days),
        "kwh": sum(day.kwh for day in days),
        "kwh_at_home": sum(day.kwh - day.kwh_on_road for day in days),
        "kwh_on_road": sum(day.kwh_on_road for day in days),
        "charging_stops": sum(day.charging_stops for day in days),
        "lowest_soc": min(levels, default=None),
        "km_only_planned": sum("km" not in day.reported for day in days),
        "kwh_only_planned": sum(
            "kwh" not in day.reported for day in days if day.lowest_soc is not None
        ),
    }
