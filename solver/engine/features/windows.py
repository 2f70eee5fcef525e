"""Lateness at customers."""

from solver.engine.features import Findings, Run
from solver.model import Violation
from solver.model.clock import MINUTE, format_duration


def evaluate(run: Run) -> Findings:
    for index, stop in enumerate(run.stops):
        if stop.late:
            yield run.price("lateness", stop.late / MINUTE)
            amount = format_duration(stop.late) if stop.late >= MINUTE else "Under a minute"
            message = f"{amount} late at {stop.name or stop.id}"
            hard = run.is_too_much("lateness", stop.late / MINUTE, index)
            yield Violation(kind="lateness", stop=index, hard=hard, message=message)
