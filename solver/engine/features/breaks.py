"""The driver's breaks."""

from collections.abc import Iterator
from itertools import zip_longest

from solver.engine.features import Findings, Run, violation
from solver.engine.fleet import VehicleType
from solver.engine.obstacle import Obstacle, Stops, earliest_arrival
from solver.engine.rest import REST
from solver.model import Break, Day, Vehicle
from solver.model.clock import MINUTE
from solver.model.words import Message, message

TOLERANCE = 1e-4  # seconds


def is_used(day: Day) -> bool:
    return any(vehicle.breaks for vehicle in day.vehicles)


def evaluate(run: Run) -> Findings:
    if run.first_open > run.last:
        return
    owed = run.fleet.breaks_from(run.stops[0].departure)
    fixed = (entry for entry in run.open_stops("break") if entry[1].id != REST)
    for rest, taken in zip_longest(owed, fixed):
        due = rest.window.close
        if taken is None:
            if due < run.end - TOLERANCE:
                said = message("no break", "The driver has had no break by {due:clock}", due=due)
                yield violation("break", run.last, said)
        elif (start := taken[1].start) > due + TOLERANCE:
            said = message(
                "late break",
                "The break starts at {start:clock}, after {due:clock}",
                start=start,
                due=due,
            )
            yield violation("break", taken[0], said)


def obstacles(day: Day) -> Iterator[Obstacle]:
    breaks = list(dict.fromkeys(rest for vehicle in day.vehicles for rest in vehicle.breaks))
    return map(_obstacle, [[rest] for rest in breaks] + [breaks] * (len(breaks) > 1))


def _obstacle(lifted: list[Break]) -> Obstacle:
    def lift(van: Vehicle) -> dict[str, object]:
        return {"break_": [rest for rest in van.breaks if rest not in lifted]}

    def wording(fleet: VehicleType, stops: Stops) -> Message:
        return message(
            "break in the way",
            "A van can be there at {time:clock}, but with {minutes:g} min of work here its driver "
            "cannot take {breaks:and}",
            time=earliest_arrival(fleet, stops),
            minutes=fleet.problem.service_seconds(stops[-1]) / MINUTE,
            breaks=[_named(rest) for rest in fleet.vehicle.breaks if rest in lifted],
        )

    return Obstacle("shift", "vehicles", lift, wording)


def _named(rest: Break) -> Message:
    figures = {"minutes": rest.minutes, "window": str(rest.window)}
    return message("a break", "the {minutes:g} min break that starts {window}", **figures)
