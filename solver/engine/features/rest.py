"""Rest after so long on duty or at the wheel."""

from collections.abc import Iterator

from solver.engine.features import Findings, Run, violation
from solver.engine.fleet import VehicleType
from solver.engine.obstacle import Obstacle, Stops
from solver.engine.rest import RestLimit, length_of, spells_behind, spells_of, stretches, used_up
from solver.model import Day
from solver.model.clock import HOUR, MINUTE
from solver.model.words import Message, message

TOLERANCE = 1e-4  # seconds


def is_used(day: Day) -> bool:
    return bool(day.rules.rest) or any(vehicle.breaks for vehicle in day.vehicles)


def evaluate(run: Run) -> Findings:
    fleet, began = run.fleet, run.stops[0].departure
    limits = [limit for limit in fleet.rest_limits if began >= limit.leaving_from]
    if not limits or run.first_open > run.last:
        return
    now = fleet.state.time if fleet.state else began
    behind = spells_behind(fleet.state) if fleet.state else []
    spells = [*behind, *spells_of(run.stops, run.first_open, now)]
    for limit in limits:
        # A driver who is past the limit already can do no more than rest at once.
        excused = used_up(limit, fleet.state)
        for stretch in stretches(limit, began, spells):
            length = length_of(limit, stretch)
            if length > limit.limit + TOLERANCE:
                is_past = stretch.end <= now or (
                    stretch.start <= now and length <= excused + TOLERANCE
                )
                yield violation("break", stretch.stop, too_long(limit, length), hard=not is_past)


def too_long(limit: RestLimit, length: float) -> Message:
    figures = {"length": length, "minutes": limit.seconds / MINUTE, "most": limit.limit}
    if limit.of_driving:
        return message(
            "long drive",
            "{length:duration} at the wheel without a break of {minutes:g} min; at most "
            "{most:duration} is allowed",
            **figures,
        )
    return message(
        "long duty",
        "{length:duration} on duty without a break of {minutes:g} min; at most {most:duration} is "
        "allowed",
        **figures,
    )


def obstacles(day: Day) -> Iterator[Obstacle]:
    if day.rules.rest:
        yield Obstacle("shift", "rules", lambda _: {"rest": ()}, _no_room_to_rest)


def _no_room_to_rest(fleet: VehicleType, stops: Stops) -> Message:
    work = max(map(fleet.problem.service_seconds, stops))
    rules = sorted(fleet.problem.day.rules.rest, key=lambda rule: rule.after_hours)
    if rule := next((r for r in rules if r.of == "duty" and work > r.after_hours * HOUR), None):
        return message(
            "work too long",
            "The work here takes {work:duration}, and a driver must rest after {most:duration}",
            work=work,
            most=rule.after_hours * HOUR,
        )
    return message(
        "no room to rest",
        "A van could serve it, but not in time with the rest of {minutes:g} min that is due after "
        "{most:duration}",
        minutes=rules[0].minutes,
        most=rules[0].after_hours * HOUR,
    )
