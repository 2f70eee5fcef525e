"""The charge in hand that gets a van home on the day's share of days."""

from solver.engine.features import TOLERANCE, Findings, Run
from solver.engine.reserve import lows
from solver.model import Violation


def evaluate(run: Run) -> Findings:
    fleet, confidence = run.fleet, run.fleet.problem.day.rules.confidence or 0.0
    for low in lows(fleet, run.stops) if fleet.battery else ():
        if -TOLERANCE <= low.level < low.buffer - TOLERANCE and low.stop >= run.first_open:
            message = (
                f"{low.level / fleet.battery:.1%} {run.where_lowest(low.stop)}; it takes "
                f"{low.buffer / fleet.battery:.1%} to be {100 * confidence:g}% sure of the way"
            )
            hard = not low.is_excused
            yield Violation(kind="confidence", stop=low.stop, hard=hard, message=message)
