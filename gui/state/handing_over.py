"""What follows when a plan leaves the office: its promises are kept, and the day is recorded."""

import threading

from PySide6.QtWidgets import QWidget

from gui.state.document import Document
from gui.state.jobs import Job, run_job
from solver.analysis.promises import promises_of
from solver.firm.earlier import record_if_the_firms
from solver.firm.store import Firm
from solver.model import Report, Window
from solver.model.words import tr


def hand_over(document: Document, owner: QWidget | None = None) -> Job | None:
    """Call after an export or a send. The work is done in the background."""
    state = document.settled
    day, plan = state.planned_day or state.day, state.plan
    if plan is None or day.benchmark:
        return None
    day = day.replace(promises=state.day.promises)

    def work(report: Report, cancel: threading.Event) -> dict[str, Window]:
        # The record comes first, so that it is there even if the window is closed at once.
        record_if_the_firms(Firm(), day, plan)
        return promises_of(day, plan, state.arcs, cancel)

    def keep(promises: dict[str, Window]) -> None:
        now = document.settled
        if day.events:  # a new sheet tells the driver; the customer is still to be called
            promises = promises | now.day.promises
        told = now.day.replace(promises=promises)
        if now.plan is plan and told.promises != now.day.promises:
            document.edit_day(tr("Keep the promised times"), told)

    def say(error: Exception) -> None:
        document.notice.emit(tr("The day was not recorded: {cause}", cause=error))

    owner = owner or QWidget()  # the job keeps it alive
    return run_job(owner, tr("Recording the day"), work, keep, say)
