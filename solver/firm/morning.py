"""What is settled each morning: which vans go, with whom, and which waiting orders come along."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from solver.firm import left_over
from solver.firm.dates import in_words, today
from solver.firm.left_over import LeftOver
from solver.firm.new_day import has_order, new_day, with_orders
from solver.firm.nights import LastNight, keep_night, last_night
from solver.firm.setup import is_the_firms, keep_changes, load_setup, note_new_drivers, one_by_one
from solver.firm.standing import standing_on
from solver.firm.store import Firm
from solver.model import Customer, Day, Plan, Vehicle
from solver.model.colours import keep_colours
from solver.model.edits import changed, remove_rows, replace_row
from solver.model.words import WEEKDAYS, tr


@dataclass(frozen=True)
class VanLine:
    usual: Vehicle  # one van, as the day or the firm has it
    today: Vehicle  # with this morning's name, driver, hours and charge
    going: bool
    night: LastNight | None = None


@dataclass(frozen=True)
class Offer:
    """An order that is not in the sheet, and may belong to the day."""

    order: Customer
    reason: str
    left_over: LeftOver | None = None


def van_lines(firm: Firm, day: Day, date: datetime.date) -> list[VanLine]:
    """The day's vans, and unticked, those of the firm that it lacks."""
    depots = {None, *(depot.id for depot in day.depots)}
    firms = {van.id: van for van in one_by_one(new_day(firm, date).vehicles)}
    at_home = [
        van
        for van in firms.values()
        if van.id not in day.vans and {van.start_depot, *van.end_depots} <= depots
    ]
    nights = last_night(firm, date) if is_the_firms(day, load_setup(firm)) else {}

    def line(van: Vehicle) -> VanLine:
        night, now = nights.get(van.id), van
        is_untouched = not van.parked and van.start_soc == firms.get(van.id, van).start_soc
        if night and night.expected is not None and is_untouched:
            # A day that is planned the evening before has a say in its night.
            now = (
                van.replace(parked=night.parked)
                if date > today()
                else van.replace(start_soc=night.expected)
            )
        return VanLine(van, now, van.id in day.vans, night)

    return [line(van) for van in (*one_by_one(day.vehicles), *at_home)]


def with_vans(day: Day, lines: Sequence[VanLine]) -> Day:
    """Raises ValueError, in words for the user, if the lines make no sense."""
    if not any(line.going for line in lines):
        raise ValueError(tr("Tick at least one van."))
    if all(
        line.today == line.usual and line.going == (line.usual.id in day.vans) for line in lines
    ):
        return day
    day = changed(day, vehicles=[line.usual for line in lines])
    for index, line in enumerate(lines):
        if line.today.id != line.usual.id and line.today.id in day.vans:
            raise ValueError(tr("Two vans are called {van}.", van=line.today.id))
        day = replace_row(day, "vehicles", index, line.today)
    at_home = [line.today.id for line in lines if not line.going]
    return keep_colours(day, remove_rows(day, "vehicles", at_home))


def offers(firm: Firm, day: Day, date: datetime.date) -> list[Offer]:
    found = [
        Offer(each.order, _reason(each), each) for each in left_over.offered_on(firm, date)
    ] + [
        Offer(order, tr("Every {weekday}", weekday=tr(WEEKDAYS[date.weekday()])))
        for order in standing_on(firm, date)
    ]
    return [offer for offer in found if not has_order(day, offer.order)]


def with_offers(day: Day, taken: Sequence[Offer]) -> Day:
    by_day = groupby(taken, key=lambda offer: offer.left_over and offer.left_over.date)
    for _, group in by_day:
        orders = [offer.order for offer in group]
        # A sheet's order numbers, and so the ids of standing orders, may come back on other days.
        unique = len({order.id for order in orders}) == len(orders)
        day = with_orders(day, *([orders] if unique else ([order] for order in orders)))
    return day


def remember(firm: Firm, day: Day, lines: Sequence[VanLine]) -> None:
    """Keep the vans' names and drivers, and the hours of drivers who are new."""
    with firm.changing() as records:
        note_new_drivers(records, (line.today for line in lines))
    known = (load_setup(firm) or Day()).vans
    lines = [line for line in lines if line.usual.id in known]
    named = [line.usual.replace(id=line.today.id, driver=line.today.driver) for line in lines]
    usual = [line.usual for line in lines]
    if named != usual:
        keep_changes(firm, *(Day(depots=day.depots, vehicles=tuple(v)) for v in (usual, named)))


def note_plan(firm: Firm, day: Day, plan: Plan) -> None:
    """A waiting order counts as taken once its day is planned, so none is lost with a draft."""
    if day.date:
        note_taken(firm, day, day.date)
        left_over.keep_unplanned(firm, day, plan)
        if day.date > today():
            keep_night(firm, day, plan)


def note_taken(firm: Firm, day: Day, date: datetime.date) -> None:
    waiting = left_over.offered_on(firm, date)
    left_over.take(firm, date, [each for each in waiting if has_order(day, each.order)])


def _reason(waiting: LeftOver) -> str:
    if waiting.undelivered:
        return tr("Not delivered on {date}", date=in_words(waiting.date))
    return tr("Left over on {date}", date=in_words(waiting.date))
