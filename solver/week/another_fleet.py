"""The recorded days planned again, with the firm's vans and with others."""

import datetime
import os
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from solver import solve
from solver.firm.emissions import emissions_of
from solver.firm.recorded import RecordedDay, RecordedDays
from solver.firm.setup import one_by_one
from solver.firm.store import Firm
from solver.model import Cancelled, Day, InputError, SearchSettings, Vehicle, VoltplanError
from solver.model.edits import remove_rows
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.storage.van_catalogue import van_catalogue
from solver.text.decoding import Warn, ignore
from solver.week.ledger import ledger_of
from solver.week.report import Report, check_span

Fleet = Callable[[Day], Sequence[Vehicle]]
COLD_WEEK_C = -5.0
# Counted and not timed, and on one thread, so that both fleets get the very same search.
SEARCH = SearchSettings(iterations=12_000, seconds=None, threads=1)
_OF_THE_DAY_AS_DRIVEN = ("events", "under_way", "charged_in_yard", "locks", "promises", "night")


def with_another_fleet(
    firm: Firm,
    first: datetime.date,
    last: datetime.date,
    fleet: Fleet,
    *,
    celsius: float | None = None,
    job: JobControl | None = None,
    warn: Warn = ignore,
) -> Report:
    """The other fleet's report, which holds the firm's own as `own`. Nothing recorded changes."""
    check_span(first, last)
    job, emissions = job or JobControl(None, None), emissions_of(firm)
    records = list(RecordedDays(firm.folder, warn).between(first, last))
    days = [_as_ordered(record.day, celsius) for record in records]
    both = [each for day in days for each in (day, _with_vans(day, fleet(day)))]
    ledgers, stop = [], job.cancel or threading.Event()
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 8)) as pool:
        try:
            for number, record in enumerate(pool.map(lambda day: _planned(day, stop), both)):
                job.step(number / len(both), tr("Planning {date} again", date=record.date))
                ledgers.append(ledger_of(record, (), emissions))
        finally:
            pool.shutdown(cancel_futures=True)
    own = Report(first, last, ledgers[::2], emissions)
    return Report(first, last, ledgers[1::2], emissions, own)


def stated_fleet(vans: Sequence[Vehicle]) -> Fleet:
    """These vans on each day. One that was parked then too came home as it did that evening."""

    def fleet(day: Day) -> list[Vehicle]:
        evenings = {id_: van.parked for id_, van in day.vans.items() if van.parked}
        return [
            van.replace(parked=evenings.get(van.id, van.parked)) if van.parked else van
            for van in one_by_one(vans)
        ]

    return fleet


def changed_fleet(models: Mapping[str, str | None], added: Sequence[str] = ()) -> Fleet:
    """Each day's vans, with some replaced by the catalogue's, or by None dropped, and some more."""

    def fleet(day: Day) -> list[Vehicle]:
        own = one_by_one(day.vehicles)
        kept = (van for van in own if models.get(van.id, "") is not None)
        vans = [_as_model(van, model) if (model := models.get(van.id)) else van for van in kept]
        extra = (
            own[0].replace(id=f"{model} +{n}", driver="", parked=None, start_soc=1)
            for n, model in enumerate(added, 1)
        )
        return [*vans, *map(_as_model, extra, added)]

    return fleet


def _as_model(van: Vehicle, model: str) -> Vehicle:
    catalogue = van_catalogue()
    keys = {key for figures in catalogue.values() for key in figures}
    unset = {key: Vehicle.model_fields[key].get_default() for key in keys}
    figures = {**unset, "electric": True, **catalogue[model], "model": model}
    return van.replace(**figures | {"capacity": van.capacity | figures["capacity"]})


def _as_ordered(day: Day, celsius: float | None) -> Day:
    """With the orders that came in later, and without those that were cancelled."""
    gone = day.taken_out("customers")
    day = Day(
        **{name: value for name, value in day if name not in _OF_THE_DAY_AS_DRIVEN} | _no_legs(day)
    )
    day = remove_rows(day, "customers", gone) if gone else day
    arcs = day.arcs if celsius is None else day.arcs.replace(temperature_c=celsius)
    # Other vans have no usual customers, so the firm's own must not have any either.
    return day.replace(arcs=arcs, search=SEARCH, costs=day.costs.replace(unfamiliar=0))


def _no_legs(day: Day) -> dict[str, object]:
    made = day.origins.keys()
    return {
        "leg_changes": [c for c in day.leg_changes if made.isdisjoint((c.origin, c.destination))]
    }


def _with_vans(day: Day, vans: Sequence[Vehicle]) -> Day:
    if not vans:
        raise InputError(tr("the other fleet has no van on {date}", date=day.date))
    if one_by_one(vans) == one_by_one(day.vehicles):
        return day
    depots = {depot.id for depot in day.depots}
    homes = (
        (
            van.start_depot if van.start_depot in depots else None,
            [d for d in van.end_depots if d in depots],
        )
        for van in vans
    )
    return day.replace(
        vehicles=[
            v.replace(start_depot=start, end_depots=ends)
            for v, (start, ends) in zip(vans, homes, strict=True)
        ]
    )


def _planned(day: Day, cancel: threading.Event) -> RecordedDay:
    try:
        plan = solve(day, cancel=cancel)
    except Cancelled:
        raise
    except VoltplanError as error:
        raise VoltplanError(
            tr("{date} cannot be planned again: {cause}", date=day.date, cause=error)
        ) from error
    return RecordedDay.model_validate({"date": day.date, "day": day, "plan": plan})
