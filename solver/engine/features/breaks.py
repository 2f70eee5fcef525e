"""The driver's breaks."""

from itertools import zip_longest

from solver.engine.features import Findings, Run
from solver.model import Violation
from solver.model.clock import format_clock

TOLERANCE = 1e-4  # seconds


def evaluate(run: Run) -> Findings:
    if run.first_open > run.last:
        return
    owed = run.fleet.breaks_from(run.stops[0].departure)
    for rest, taken in zip_longest(owed, run.open_stops("break")):
        due = format_clock(rest.window.close)
        if taken is None:
            if rest.window.close < run.end - TOLERANCE:
                message = f"The driver has had no break by {due}"
                yield Violation(kind="break", stop=run.last, hard=True, message=message)
        elif taken[1].start > rest.window.close + TOLERANCE:
            message = f"The break starts at {format_clock(taken[1].start)}, after {due}"
            yield Violation(kind="break", stop=taken[0], hard=True, message=message)
