"""Opening and saving a day, with its addresses looked up and its plan in a file beside it."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from solver.analysis.bare_plans import completed
from solver.arcs import build_arcs
from solver.engine import Problem, reprice
from solver.model import Cancelled, Day, Plan, Report, VoltplanError
from solver.model.day_state import DayState
from solver.model.edits import remove_rows
from solver.model.words import tr
from solver.model.working_day import working_day
from solver.regions.addresses.search import Match, locate
from solver.storage.day_file import load_day, save_day
from solver.storage.plan_file import load_plan, save_plan
from solver.text.decoding import FilePath, Warn

_SAME_PLACE_DEGREES = 1e-5


@dataclass(frozen=True)
class Opened:
    state: DayState
    path: Path | None  # where Save writes, if it need not ask
    notes: list[str] = field(default_factory=list)


def plan_path(day_path: Path) -> Path:
    return day_path.with_suffix(".plan.json")


def open_day(
    path: FilePath,
    *,
    customers: FilePath | None = None,
    chargers: FilePath | None = None,
    costs: FilePath | None = None,
    adjust: Callable[[Day], Day] = lambda day: day,
    warn: Warn | None = None,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> Day:
    """As `load_day`. `adjust` comes before the address search, since it may name the region."""

    def find(day: Day, texts: Sequence[str]) -> list[Match | None]:
        return locate(adjust(day), texts, report=report, cancel=cancel)

    tables = {"customers": customers, "chargers": chargers}
    return adjust(load_day(path, **tables, costs=costs, warn=warn, locate=find))


def open_with_plan(
    path: Path, report: Report | None = None, cancel: threading.Event | None = None
) -> Opened:
    notes: list[str] = []
    state = DayState(open_day(path, warn=notes.append, report=report, cancel=cancel))
    if plan_path(path).is_file():
        try:
            plan = load_plan(plan_path(path), state.day)
            state = with_stored_plan(state.day, plan, notes.append, report, cancel)
        except Cancelled:
            raise
        except (VoltplanError, ValueError) as error:
            notes.append(tr("The saved plan was left out, so plan the day again. {}", error))
    is_instance = state.day.benchmark and path.suffix.lower() not in (".yaml", ".yml")
    return Opened(state, None if is_instance else path.absolute(), notes)


def save_with_plan(state: DayState, path: Path, *, day_too: bool = True) -> None:
    if day_too:
        save_day(state.day, path)
    if state.plan:
        save_plan(state.plan, state.planned_day or state.day, plan_path(path))


def with_stored_plan(
    day: Day,
    plan: Plan,
    warn: Warn,
    report: Report | None = None,
    cancel: threading.Event | None = None,
) -> DayState:
    """The plan with its figures as saved, unless the day has lost or moved what it drives."""
    planned = {id_ for route in plan.routes for id_ in route.customers}
    planned |= {stop.id for stop in plan.unassigned}
    planned |= day.taken_out("customers")
    newer = [customer.id for customer in day.customers if customer.id not in planned]
    planned_day = remove_rows(day, "customers", newer) if newer else day
    difference = _difference(working_day(planned_day), plan)
    try:
        arcs = build_arcs(planned_day, report=report, cancel=cancel)
    except VoltplanError as error:  # its region or matrix file may be gone by now
        if difference or isinstance(error, Cancelled):
            raise
        warn(tr("This plan can be read, but not changed: {}", error))
        return DayState(day, plan, None, planned_day)
    if difference:
        plan = reprice(Problem(planned_day, arcs), plan)
        warn(tr("{} since the plan was saved, so its figures were worked out again.", difference))
    return DayState(day, completed(planned_day, plan), arcs, planned_day)


def _difference(day: Day, plan: Plan) -> str:
    vans, done = day.vans, {state.vehicle: len(state.done) for state in day.under_way}
    groups = {"depot": day.depots, "customer": day.customers, "charger": day.chargers}
    places = {(kind, place.id): place for kind, group in groups.items() for place in group}
    for route in plan.routes:
        if route.vehicle not in vans:
            return tr("{} has left the day", route.vehicle)
        for stop in route.stops[done.get(route.vehicle, 0) :]:
            if stop.kind not in groups:
                continue
            if (place := places.get((stop.kind, stop.id))) is None:
                return tr("{} has left the day", stop.label)
            if abs(place.lat - stop.lat) + abs(place.lon - stop.lon) > _SAME_PLACE_DEGREES:
                return tr("{} has moved", place.label)
    gone = (entry.id for entry in plan.unassigned if ("customer", entry.id) not in places)
    return next((tr("{} has left the day", id_) for id_ in gone), "")
