"""The breaks that a driver has yet to take."""

from typing import NamedTuple

from solver.engine.rest import REST
from solver.engine.spans import Span
from solver.model import VanState, Vehicle
from solver.model.clock import DAY, MINUTE


class OwedBreak(NamedTuple):
    window: Span  # in which it starts
    seconds: float


def breaks_owed(vehicle: Vehicle, state: VanState | None) -> tuple[OwedBreak, ...]:
    shift, breaks = vehicle.shift, []
    for rest in vehicle.breaks:
        later = DAY if rest.window.end < shift.start and shift.end > DAY else 0.0
        window = Span(rest.window.start + later, rest.window.end + later)
        breaks.append(OwedBreak(window, rest.minutes * MINUTE))
    breaks.sort(key=lambda rest: rest.window.close)
    if state is None:
        return tuple(breaks)
    owed = [rest for rest in breaks if rest.window.close > state.done[0].departure]
    owed = [rest for rest in owed if not _fell_in_a_wait(rest, state)]
    del owed[: sum(stop.kind == "break" and stop.id != REST for stop in state.done)]
    free = state.time
    for index, (window, seconds) in enumerate(owed):
        if free > window.close:  # overdue, so it is taken at once
            owed[index] = OwedBreak(Span(free, free), seconds)
            free += seconds
    return tuple(owed)


def _fell_in_a_wait(rest: OwedBreak, state: VanState) -> bool:
    """A van that came home and was sent out again has stood meanwhile, and that is a break."""
    left = [stop.arrival - stop.drive_seconds for stop in state.done[1:]] + [state.time]
    starts = (max(stop.departure, rest.window.open) for stop in state.done)
    return any(
        stop.kind == "depot" and stop.source and start <= min(rest.window.close, end - rest.seconds)
        for stop, start, end in zip(state.done, starts, left, strict=True)
    )
