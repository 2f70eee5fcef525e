"""Rules for rest, and the stretches of duty and of driving that a route has between its breaks."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.model import Day, Stop, VanState, Vehicle
from solver.model.clock import DAY, HOUR, MINUTE

REST = "rest"  # the id of a break that a rule calls for
# A driver who leaves after a break's window has closed still has it on a day longer than this.
LATE_START_LIMIT = 6 * HOUR
ROUNDING = 1e-6  # seconds; as in the kernel


class RestLimit(NamedTuple):
    limit: float  # seconds
    seconds: float  # of the break
    of_driving: bool = False
    leaving_from: float = -math.inf  # it holds only for a van that leaves this late


class Spell(NamedTuple):
    """A break, with the driving that came before it. The day's end is one that lasts for ever."""

    driven: float
    start: float
    end: float
    stop: int


def rest_limits(day: Day, vehicle: Vehicle, shift_start: float) -> tuple[RestLimit, ...]:
    """`shift_start` is as it was ordered, before any re-plan."""
    limits = [
        RestLimit(rule.after_hours * HOUR, rule.minutes * MINUTE, rule.of == "driving")
        for rule in day.rules.rest
    ]
    missable = []
    for rest in vehicle.breaks:
        later = DAY if rest.window.end < shift_start and vehicle.shift.end > DAY else 0.0
        close = rest.window.end + later
        has_time = vehicle.shift.end + day.costs.overtime.ceiling * MINUTE - close
        if shift_start < close and has_time > LATE_START_LIMIT:
            missable.append(RestLimit(LATE_START_LIMIT, rest.minutes * MINUTE, False, close))
    return (*limits, *sorted(missable)[-1:])


def spells_of(stops: Sequence[Stop], first: int, free: float) -> Iterator[Spell]:
    """The breaks from this index on, of a driver who is free to drive from that time.

    The last spell has no length, and holds the driving after the last break.
    """
    driven = of_leg = 0.0
    for index in range(first, len(stops)):
        stop = stops[index]
        if stop.on_leg:
            whole = next((s.drive_seconds for s in stops[index:] if s.source), math.inf)
            part = max(min(stop.start - free, whole - of_leg), 0.0)
            driven, of_leg = driven + part, of_leg + part
        elif stop.source:
            driven, of_leg = driven + max(stop.drive_seconds - of_leg, 0.0), 0.0
        if stop.kind == "break":
            yield Spell(driven, stop.start, stop.departure, index)
            driven = 0.0
        free = max(free, stop.departure)
    yield Spell(driven, free, free, len(stops) - 1)


def spells_behind(state: VanState) -> list[Spell]:
    """A van that came home and was sent out again has stood meanwhile, and that is a break."""
    spells, first, done = list[Spell](), 0, state.done
    for index, stop in enumerate(done):
        following = done[index + 1] if index + 1 < len(done) else None
        if (
            stop.kind == "depot"
            and stop.source
            and not (following and following.kind == "break" and not following.source)
        ):
            left = following.arrival - following.drive_seconds if following else state.time
            if left > stop.departure + MINUTE and (following or not state.extra_km):
                *breaks, last = spells_of(
                    done[: index + 1], first, done[max(first - 1, 0)].departure
                )
                spells += [*breaks, last._replace(end=left)]
                first = index + 1
    *breaks, last = spells_of(done, first, spells[-1].end if spells else done[0].departure)
    stray = max(state.time - last.end, 0.0) if state.extra_km else 0.0
    return [*spells, *breaks, Spell(last.driven + stray, state.time, state.time, last.stop)]


def stretches(limit: RestLimit, began: float, spells: Sequence[Spell]) -> list[Spell]:
    """What lies between the breaks that answer a rule. Breaks in a row count as one."""
    found, driven, since, until = list[Spell](), 0.0, -math.inf, -math.inf
    for spell in spells:
        driven += spell.driven
        if spell.end <= spell.start:
            continue
        since, until = since if spell.start <= until + ROUNDING else spell.start, spell.end
        if until - since >= limit.seconds - ROUNDING:
            found.append(Spell(driven, began, max(since, began), spell.stop))
            began, driven = until, 0.0
    return [*found, Spell(driven, began, max(spells[-1].end, began), spells[-1].stop)]


def length_of(limit: RestLimit, stretch: Spell) -> float:
    return stretch.driven if limit.of_driving else stretch.end - stretch.start


def used_up(limit: RestLimit, state: VanState | None) -> float:
    """By a van that is under way, when it can drive on."""
    if state is None:
        return 0.0
    return length_of(limit, stretches(limit, state.done[0].departure, spells_behind(state))[-1])
