"""What is said of a night: who plugs in where, what it costs, and who will be short."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from solver.engine.posts import outlet
from solver.model import Day, Depot, Plan
from solver.model.clock import DAY, format_clock
from solver.model.night import posts_of
from solver.model.tariff import Tariff
from solver.model.words import Message, message
from solver.model.yard import Night
from solver.night.charging import gains, on_arrival
from solver.night.yard import LEAST_KWH, Van, Yard, yards_of

_NOTICEABLE = 0.005  # of a battery


@dataclass(frozen=True)
class PlugLine:
    van: str
    driver: str
    post: str  # empty if the van stays unplugged
    start: float | None
    end: float | None
    must_stop: bool  # its timer must end the charge, since the van is not full by then
    soc_parked: float
    soc_morning: float
    is_full: bool
    is_short: bool  # of what it needs


@dataclass(frozen=True)
class YardReport:
    depot: Depot
    lines: tuple[PlugLine, ...]
    draw: tuple[tuple[float, float, float], ...]  # start, end and kW, from the first van's coming
    prices: tuple[tuple[float, float, float], ...]  # start, end and price, for the same hours


@dataclass(frozen=True)
class NightReport:
    yards: tuple[YardReport, ...]
    kwh: float
    cost: float
    cost_on_arrival: float  # of the same kWh, had each van been plugged in as it came
    warnings: tuple[Message, ...]

    @property
    def lines(self) -> list[PlugLine]:
        return [line for yard in self.yards for line in yard.lines]

    def summary(self, currency: str) -> Message:
        return message(
            "night's cost",
            "The night gives {kwh:.0f} kWh for {cost:.2f} {currency}. "
            "Plugging in on arrival would cost {other:.2f} {currency}.",
            kwh=float(self.kwh),
            cost=float(self.cost),
            other=float(self.cost_on_arrival),
            currency=currency,
        )


def night_clock(seconds: float) -> str:
    """The time as a timer shows it, whichever day it falls on."""
    return format_clock(round(seconds / 60) * 60 % DAY)


def night_report(day: Day, plan: Plan, needs: Mapping[str, float] | None = None) -> NightReport:
    """`needs` are the kWh that vans should be given, where tomorrow's rounds are not known."""
    yards = [yard.needing(needs or {}) for yard in yards_of(day)]
    given, reports = gains(plan.night), [_yard_report(day, yard, plan.night) for yard in yards]
    unplanned = on_arrival(yards, given)
    cost, kwh = sum(row.cost for row in plan.night), sum(given.values())
    # Vans that come first may crowd out others, so the two are compared kWh for kWh.
    scale = kwh / (sum(gains(unplanned).values()) or 1.0)
    warnings = [
        warning
        for yard, report in zip(yards, reports, strict=True)
        for warning in _warnings(day, plan, yard, report)
    ]
    other = scale * sum(row.cost for row in unplanned)
    return NightReport(
        tuple(reports), kwh, cost, other, tuple({w.message: w for w in warnings}.values())
    )


def _yard_report(day: Day, yard: Yard, night: Night) -> YardReport:
    own = {van.id for van in yard.vans}
    rows = [row for row in night if row.vehicle in own]
    ends = [min(van.since for van in yard.vans), max(van.until for van in yard.vans)]
    times = sorted({*ends, *(time for row in rows for time in (row.start, row.end))})
    draw = [
        (start, end, sum(row.kw for row in rows if row.start <= start < row.end))
        for start, end in pairwise(times)
    ]
    first, last = times[0], times[-1]
    tariffs: set[Tariff] = {socket.tariff for socket in yard.sockets}
    tariff = tariffs.pop() if len(tariffs) == 1 else yard.tariff
    steps = pairwise([first, *tariff.steps(first, last), last])
    prices = [(start, end, tariff.mean(start, end)) for start, end in steps]
    lines = tuple(_line(day, yard, van, night) for van in yard.vans)
    return YardReport(yard.depot, lines, tuple(draw), tuple(prices))


def _line(day: Day, yard: Yard, van: Van, night: Night) -> PlugLine:
    rows = [row for row in night if row.vehicle == van.id]
    kwh, labels = sum(row.kwh for row in rows), {post.id: post.label for post in day.chargers}
    is_full = kwh >= van.room - _NOTICEABLE * van.battery
    return PlugLine(
        van=van.id,
        driver=van.vehicle.driver,
        post=labels.get(rows[0].charger, rows[0].charger) if rows else "",
        start=min((row.start for row in rows), default=None),
        end=max((row.end for row in rows), default=None),
        must_stop=bool(rows) and kwh < van.room - LEAST_KWH and not yard.depot.shares_power,
        soc_parked=van.soc,
        soc_morning=min(van.soc + kwh / van.battery, 1.0),
        is_full=is_full,
        is_short=kwh < min(van.need, van.room) - _NOTICEABLE * van.battery,
    )


def _warnings(day: Day, plan: Plan, yard: Yard, report: YardReport) -> Iterator[Message]:
    if not yard.kinds:
        yield message(
            "no posts",
            "No charger stands within 150 m of {depot}, so nothing is charged there in the night.",
            depot=yard.depot.label,
        )
    if (change := yard.tariff.change) and any(
        v.since < change.at < v.vehicle.shift.start for v in yard.vans
    ):
        yield _clocks(change.by)
    routes = {route.vehicle: route for route in plan.routes}
    for van, line in zip(yard.vans, report.lines, strict=True):
        is_crowded_out = yard.potentials[van.id] > LEAST_KWH
        if yard.kinds and not (line.post or line.is_full or (line.is_short and is_crowded_out)):
            yield _unplugged(day, yard, van)
        soc, route = 100 * line.soc_morning, routes.get(van.id)
        if line.is_short:
            yield message(
                "short",
                "{van} will be short: {soc:.0f}% by morning, and it usually needs {need:.0f}%.",
                van=van.id,
                soc=soc,
                need=100 * min(van.soc + van.need / van.battery, 1.0),
            )
        elif route and not line.is_full and (more := sum(stop.charged for stop in route.stops)):
            yield message(
                "charges later",
                "{van} will have {soc:.0f}% by morning, and must charge {kwh:.1f} kWh more for "
                "its round.",
                van=van.id,
                soc=soc,
                kwh=more,
            )
    unfilled = [line.van for line in report.lines if not line.is_full]
    if unfilled and plan.unassigned:
        yield message(
            "unserved after the night",
            "Some orders are not served, and the night cannot fill {vans:list}.",
            vans=unfilled,
        )


def _clocks(by: float) -> Message:
    if by > 0:
        return message(
            "clocks forward",
            "The clocks go forward in this night, so it is an hour shorter. "
            "All its times are by the evening's clock.",
        )
    return message(
        "clocks back",
        "The clocks go back in this night, and the extra hour is left in hand. "
        "All its times are by the evening's clock.",
    )


def _unplugged(day: Day, yard: Yard, van: Van) -> Message:
    values = {"van": van.id, "soc": 100 * van.soc}
    if yard.potentials[van.id] > LEAST_KWH:
        return message(
            "unplugged",
            "{van} stays unplugged at {soc:.0f}%: others need the posts more.",
            **values,
        )
    outlets = [o for post in posts_of(day, yard.depot) if (o := outlet(van.vehicle, post, van.soc))]
    if not outlets:
        return message(
            "no post fits", "{van} stays at {soc:.0f}%: it can use no post in the yard.", **values
        )
    if not yard.depot.shares_power and (kw := min(each.kw for each in outlets)) > yard.supply:
        return message(
            "draws too much",
            "{van} stays at {soc:.0f}%: it draws {kw:g} kW, and the supply gives {supply:g} kW.",
            kw=kw,
            supply=yard.supply,
            **values,
        )
    return message(
        "no time to charge",
        "{van} stays at {soc:.0f}%: no post is open for long enough between its return and its "
        "shift.",
        **values,
    )
