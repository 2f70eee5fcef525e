"""The driver's break."""

from solver.engine.features import Findings, Run
from solver.model import Violation
from solver.model.clock import format_clock

TOLERANCE = 1e-4  # seconds


def judge(run: Run) -> Findings:
    window = run.fleet.break_window
    if window is None or run.first_open > run.last:
        return
    due = format_clock(window.close)
    taken = next(run.open_stops("break"), None)
    if taken is None:
        if run.stops[0].departure < window.close < run.stops[-1].arrival - TOLERANCE:
            message = f"The driver has had no break by {due}"
            yield Violation(kind="break", stop=run.last, hard=True, message=message)
    elif taken[1].start > window.close + TOLERANCE:
        message = f"The break starts at {format_clock(taken[1].start)}, after {due}"
        yield Violation(kind="break", stop=taken[0], hard=True, message=message)
