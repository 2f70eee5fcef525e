"""Finding the firm's days in the history, and the day that a user of 1.0.0 was last at."""

import datetime
from contextlib import suppress
from functools import cache
from pathlib import Path

from solver.firm.dates import today
from solver.firm.history import History
from solver.firm.recorded import RecordedDays
from solver.firm.setup import is_the_firms, load_setup
from solver.firm.store import Firm
from solver.model import Day, Plan, VoltplanError
from solver.model.words import tr
from solver.storage.day_file import load_day
from solver.storage.examples import examples
from solver.storage.settings import load_settings

_RUNS_TO_LOOK_AT = 40


def latest_plan(firm: Firm, history: History, date: datetime.date) -> tuple[Day, Plan]:
    """What was handed to the drivers, or else what was planned last."""
    if record := RecordedDays(firm.folder).on(date):
        return record.day, record.plan
    setup = load_setup(firm)
    for run in history.between(date, date):
        with suppress(VoltplanError):
            if is_the_firms(Day(depots=run.depots), setup):
                return history.load(run.id)
    raise VoltplanError(tr("That day's plan is not in History."))


def record_if_the_firms(firm: Firm, day: Day, plan: Plan) -> bool:
    """An example that is tried out must not replace the firm's record of that date."""
    if is_ours := is_the_firms(day, load_setup(firm)):
        RecordedDays(firm.folder).keep(day.model_copy(update={"date": day.date or today()}), plan)
    return is_ours


def is_only_an_example(firm: Firm, day: Day) -> bool:
    return not is_the_firms(day, load_setup(firm)) and _is_like_an_example(day)


def _is_like_an_example(day: Day) -> bool:
    return any(is_the_firms(day, example) for example in _shipped())


@cache
def _shipped() -> tuple[Day, ...]:
    return tuple(load_day(path) for _, path in examples())


def keep_last_plan(history: History, day: Day, plan: Plan) -> None:
    newest = history.runs()[:1]
    if [(run.name, run.cost) for run in newest] != [(day.name, plan.money)]:
        history.record(day, plan, tr("As last adjusted"))


def latest_own_day(history: History) -> Day | None:
    """The last day that was planned, or else saved, and that is no example."""
    recent = load_settings().recent_days
    if not (recent or history.runs()):
        return None

    def is_own(day: Day) -> bool:
        return bool(day.depots and day.vehicles) and not (_is_like_an_example(day) or day.benchmark)

    for run in history.runs()[:_RUNS_TO_LOOK_AT]:
        with suppress(VoltplanError):
            if is_own(day := history.load(run.id)[0]):
                return day
    for name in recent:
        with suppress(VoltplanError):
            if is_own(day := load_day(Path(name))):
                return day
    return None
