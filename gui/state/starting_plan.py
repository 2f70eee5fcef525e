"""The plan that a job starts from, and the way its result gets back into the document."""

import threading

from PySide6.QtWidgets import QWidget

from gui.state.document import Document, Selection
from gui.state.jobs import run_job
from solver.arcs import build_arcs
from solver.firm.history import History
from solver.model import Arcs, Day, Plan, Report, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import tr


def planned(state: DayState) -> tuple[Day, Plan]:
    """The plan with the day that it was made for, which may have been edited since."""
    if state.plan is None:
        raise VoltplanError(tr("There is no plan yet. Plan the day first."))
    return state.planned_day or state.day, state.plan


def basis_of(state: DayState, report: Report, cancel: threading.Event) -> tuple[Day, Arcs, Plan]:
    """For a worker: a plan that came from a file has no arcs yet."""
    day, plan = planned(state)
    return day, state.arcs or build_arcs(day, report=report, cancel=cancel), plan


def adopt(window: QWidget, document: Document, description: str, state: DayState) -> None:
    """Put a plan on view as one step that can be undone, and keep it in the history."""
    day, plan = planned(state)
    document.select(Selection())  # the selected order may be on another van now
    document.edit(description, day=state.day, planned_day=day, arcs=state.arcs, plan=plan)

    def keep(report: Report, cancel: threading.Event) -> None:
        History(warn=document.notice.emit).record(day, plan, description)

    def say(error: Exception) -> None:
        document.notice.emit(tr("The plan was not added to History: {error}", error=error))

    run_job(window, tr("Adding the plan to History"), keep, lambda _: None, say)
