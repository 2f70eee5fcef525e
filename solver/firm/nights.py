"""The firm's nights: from what came home to tonight's charging, and on to the morning's list."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from solver.firm import dates
from solver.firm.learning.evenings import EVENINGS, Answer, date_of
from solver.firm.left_over import LAST_PLANNED
from solver.firm.new_day import dated, new_day
from solver.firm.recorded import RecordedDays
from solver.firm.setup import is_the_firms, load_setup, one_by_one, setup_of
from solver.firm.store import Firm, Shelf
from solver.model import Day, Plan, Route, Vehicle
from solver.model.base import Id, Share, Value
from solver.model.clock import DAY, HOUR, MINUTE
from solver.model.night import as_charged, awaits_night, home_of, is_parked, posts_of, with_night
from solver.model.words import Message, message
from solver.model.yard import Band, Night, Parked
from solver.night.charging import plan_night
from solver.night.prices import Prices
from solver.night.report import NightReport, night_clock, night_report
from solver.night.yard import yards_of

_ONE_DAY = datetime.timedelta(days=1)
_LONGEST_REST = 5  # days between an evening and the next morning, as over Easter
_USUAL_DAYS, _USUAL_SHARE = 14, 0.8  # a van usually needs what four of five recent days took
_KEPT = datetime.timedelta(days=30)
_NOON = 12 * HOUR


class PlannedNight(Value):
    parked: dict[Id, Parked] = {}
    rows: Night = ()
    expected: dict[Id, Share] = {}  # by morning


class DayPrices(Value):
    bands: tuple[Band, ...] = ()


NIGHTS = Shelf("nights", PlannedNight)  # by the date of the morning
PRICES = Shelf("prices", DayPrices)  # by the date on which they hold


@dataclass(frozen=True)
class Tonight:
    day: Day  # tomorrow's, with its vans parked
    plan: Plan
    report: NightReport
    notes: tuple[Message, ...] = ()


@dataclass(frozen=True)
class LastNight:
    """What the morning knows of one van."""

    came_home: float
    expected: float | None = None  # None where no night was planned
    parked: Parked | None = None


def has_yard(day: Day) -> bool:
    return any((d.grid_kw or d.tariff or d.shares_power) and posts_of(day, d) for d in day.depots)


def tomorrow_of(firm: Firm, day: Day) -> Day:
    """The next day, without orders: the firm's, unless this day is another's."""
    date = min(date_of(day), datetime.date.max - _ONE_DAY) + _ONE_DAY
    if is_the_firms(day, load_setup(firm)):
        return new_day(firm, date)
    return dated(setup_of(day), date)


def plan_tonight(
    firm: Firm, tomorrow: Day, today: Day, plan: Plan, answers: Iterable[Answer], now: float = 0.0
) -> Tonight:
    """For rounds that are not known yet. No charge starts before `now`, by today's clock."""
    assert tomorrow.date
    known, before = {answer.van: answer for answer in answers}, last_night(firm, date_of(today))
    vans = [
        van.replace(parked=_parked(tomorrow, van, today, plan, known.get(van.id), before, now))
        for van in one_by_one(tomorrow.vehicles)
    ]
    day = with_prices(firm, tomorrow.replace(vehicles=vans))
    usual = _usual_kwh(firm, today, plan)
    needs = {
        van.id: max(usual[van.id] + (van.min_soc - van.parked.soc) * (van.battery_kwh or 0), 0.0)
        for van in vans
        if van.parked and van.id in usual
    }
    rows = plan_night(yards_of(day), needs)
    bill = sum(row.cost for row in rows)
    night = Plan(cost=bill, feasible=True, routes=(), costs={"night": bill}, night=rows)
    report = night_report(day, night, needs)
    return Tonight(day, night, report, tuple(_gaps(_imported(firm, tomorrow.date), report)))


def keep_night(firm: Firm, day: Day, plan: Plan) -> None:
    """Note what the night before this day is to give, for its morning's list."""
    vans = {van: vehicle for van, vehicle in day.vans.items() if is_parked(vehicle)}
    if not (vans and day.date):
        return
    night = PlannedNight(
        parked={van: vehicle.parked for van, vehicle in vans.items() if vehicle.parked},
        rows=plan.night,
        expected={van: as_charged(v, van, plan.night).start_soc for van, v in vans.items()},
    )
    with firm.changing() as records:
        # A van that stays home tomorrow is left out of its plan, and so is given nothing.
        if earlier := records.get(NIGHTS, str(day.date)):
            left = {van: parked.soc for van, parked in earlier.parked.items()} | {
                van: soc for van, soc in earlier.expected.items() if day.date <= dates.today()
            }
            night = night.replace(
                parked=earlier.parked | night.parked, expected=left | night.expected
            )
        records.put(NIGHTS, str(day.date), night)
        oldest = str(min(day.date, dates.today()) - _KEPT)
        records.remove(NIGHTS, [key for key in records.keys(NIGHTS) if key < oldest])
        records.remove(PRICES, [key for key in records.keys(PRICES) if key < oldest])


def keep_prices(firm: Firm, prices: Prices, morning: datetime.date) -> bool:
    """Whether any of them are for the night before that morning. Those without a date are."""
    evening = morning - _ONE_DAY
    by_date = {date: bands for date, bands in prices.items() if date and date >= evening}
    if undated := prices.get(None):
        by_date |= {evening: undated, morning: undated}
    with firm.changing() as records:
        for date, bands in by_date.items():
            records.put(PRICES, str(date), DayPrices(bands=bands))
    return evening in by_date or morning in by_date


def with_prices(firm: Firm, day: Day) -> Day:
    """Imported prices come before the yards' own bands, which hold in any gaps."""
    bands = _imported(firm, day.date) if day.date else []
    depots = [
        d.replace(tariff=dict.fromkeys((*bands, *d.tariff)).keys())
        if bands and posts_of(day, d)
        else d
        for d in day.depots
    ]
    return day.replace(depots=depots) if bands else day


def last_night(firm: Firm, date: datetime.date) -> dict[str, LastNight]:
    """By van, from the latest evening before this date, unless a day has been driven since."""
    planned = firm.get(LAST_PLANNED, "")
    driven = {*RecordedDays(firm.folder).dates(), planned and planned.date}
    for days in range(1, min(_LONGEST_REST, date.toordinal() - 1) + 1):
        evening = date - days * _ONE_DAY
        answers, night = firm.get(EVENINGS, str(evening)), firm.get(NIGHTS, str(evening + _ONE_DAY))
        if answers or night or evening in driven:
            typed = answers.answers if answers else ()
            found = {each.van: LastNight(each.soc) for each in typed if each.soc is not None}
            expected = night.expected if night else {}
            for van, parked in night.parked.items() if night else ():
                found[van] = LastNight(parked.soc, expected.get(van), parked)
            return found
    return {}


def with_passed_night(firm: Firm, day: Day) -> Day:
    """Once its morning has come, the night that was planned with a day is not decided again."""
    if not (awaits_night(day) and day.date and day.date <= dates.today()):
        return day
    night = firm.get(NIGHTS, str(day.date))
    parked = {van: vehicle.parked for van, vehicle in day.vans.items() if is_parked(vehicle)}
    if night is None or any(night.parked.get(van) != own for van, own in parked.items()):
        return day
    return with_night(day, tuple(row for row in night.rows if row.vehicle in parked))


def _parked(
    tomorrow: Day,
    van: Vehicle,
    today: Day,
    plan: Plan,
    answer: Answer | None,
    before: Mapping[str, LastNight],
    now: float,
) -> Parked | None:
    """None for a van that does not spend the night in a yard."""
    depot, answer = home_of(tomorrow, van), answer or Answer(van=van.id)
    route = next((route for route in plan.routes if route.vehicle == van.id), None)
    if not (van.electric and posts_of(tomorrow, depot)):
        return None
    if route:
        last = route.stops[-1]
        is_home = (last.kind, last.id) == ("depot", depot.id) and van.id not in today.taken_out(
            "vehicles"
        )
        if not is_home and answer.soc is None:
            return None
        soc, home = max(last.soc_departure or 0.0, 0.0), route.end
        if answer.home is not None:
            home = answer.home + DAY * (answer.home < route.stops[0].departure)
    elif own := today.vans.get(van.id):
        soc, home = as_charged(own, van.id, plan.night).start_soc, own.shift.end
    else:
        known = before.get(van.id, LastNight(van.start_soc))
        soc, home = known.expected or known.came_home, van.shift.end
    # `since` names the last such time before the shift, so it must lie within a day of it.
    since = min(max(home, now, van.shift.start + MINUTE), van.shift.start + DAY - MINUTE)
    soc = min(soc if answer.soc is None else answer.soc, 1.0)
    return Parked(since=round(since / MINUTE) * MINUTE % DAY, soc=round(soc, 4))


def _usual_kwh(firm: Firm, today: Day, plan: Plan) -> dict[str, float]:
    date, used = date_of(today), defaultdict[str, list[float]](list)
    routes: list[Route] = list(plan.routes)
    if is_the_firms(today, load_setup(firm)):
        days = RecordedDays(firm.folder, lambda _: None)
        for record in days.between(date - _USUAL_DAYS * _ONE_DAY, date - _ONE_DAY):
            routes += record.plan.routes
    for route in routes:
        used[route.vehicle].append(sum(stop.kwh for stop in route.stops))
    return {van: float(np.quantile(kwh, _USUAL_SHARE)) for van, kwh in used.items()}


def _imported(firm: Firm, morning: datetime.date) -> list[Band]:
    """From noon to noon, which a tariff's 24 hours can tell apart."""
    before, after = (
        (firm.get(PRICES, str(date)) or DayPrices()).bands for date in (morning - _ONE_DAY, morning)
    )
    evening = [band for band in before if band.window.start >= _NOON]
    return evening + [band for band in after if band.window.start < _NOON]


def _gaps(bands: Sequence[Band], report: NightReport) -> Iterable[Message]:
    if not (bands and any(yard.draw for yard in report.yards)):
        return
    first = min(yard.draw[0][0] for yard in report.yards if yard.draw)
    last = max(yard.draw[-1][1] for yard in report.yards if yard.draw)
    spans = sorted((b.window.start + day, b.window.end + day) for b in bands for day in (-DAY, 0))
    gaps, reached = [], first
    for start, end in (*spans, (last, last)):
        if min(start, last) > reached:
            gaps.append(f"{night_clock(reached)}-{night_clock(min(start, last))}")
        reached = max(reached, end)
    if gaps:
        yield message(
            "gaps in the prices",
            "The imported prices lack {hours:list}. The yard's own tariff is used then.",
            hours=gaps[:6],
        )
