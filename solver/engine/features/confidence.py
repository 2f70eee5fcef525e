"""The charge in hand that gets a van home on the day's share of days."""

from collections.abc import Iterator

from solver.engine.features import TOLERANCE, Findings, Run, violation
from solver.engine.obstacle import Obstacle
from solver.engine.reserve import lows
from solver.model import Day
from solver.model.words import message


def is_used(day: Day) -> bool:
    return day.rules.confidence is not None


def evaluate(run: Run) -> Findings:
    fleet, confidence = run.fleet, run.fleet.problem.day.rules.confidence or 0.0
    for low in lows(fleet, run.stops) if fleet.battery else ():
        if -TOLERANCE <= low.level < low.buffer - TOLERANCE and low.stop >= run.first_open:
            said = message(
                "unsure",
                "{soc:.1%} {where}; it takes {needed:.1%} to be {sure:g}% sure of the way",
                soc=low.level / fleet.battery,
                where=run.where_lowest(low.stop),
                needed=low.buffer / fleet.battery,
                sure=100 * confidence,
            )
            yield violation("confidence", low.stop, said, hard=not low.is_excused)


def obstacles(day: Day) -> Iterator[Obstacle]:
    said = message(
        "not sure",
        "A van could do it on an ordinary day, but not be {sure:g}% sure of getting home",
        sure=100 * (day.rules.confidence or 0.0),
    )
    yield Obstacle("range", "rules", lambda _: {"confidence": None}, lambda *_: said)
