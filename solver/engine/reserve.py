"""The lowest charge on each leg of a route, beside what the van should have kept there."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solver.engine.fleet import VehicleType
from solver.model import Stop


class Low(NamedTuple):
    """Levels are in kWh."""

    stop: int  # where the leg ends
    level: float
    buffer: float  # what the day's confidence asks for; 0 on a leg that is done
    is_excused: bool  # a low van is on its way to its first charge, or can only go home


def lows(fleet: VehicleType, stops: Sequence[Stop]) -> Iterator[Low]:
    """Only driving counts, so a van that starts under its reserve may charge where it stands."""
    first_open = len(fleet.state.done) if fleet.state else 0
    charges = (index for index in range(first_open, len(stops)) if stops[index].charger)
    last_excused = (
        next(charges, len(stops) if fleet.may_fall_short_home else -1)
        if fleet.may_fall_short
        else -1
    )
    drawn = 0.0  # since the last charge; what the van gains downhill is not taken off
    for index, stop in enumerate(stops):
        if stop.kwh > 0 or stop.soc_lowest is not None:
            arrival, lowest = (
                s * fleet.battery for s in (stop.soc_arrival or 0, stop.lowest_soc or 0)
            )
            drawn += stop.kwh + arrival - lowest if index >= first_open else 0.0
            yield Low(index, lowest, fleet.buffer * drawn, first_open <= index <= last_excused)
        if stop.charger:
            drawn = 0.0


def morning_level(fleet: VehicleType, first: Stop) -> float:
    """The charge that the van had before any in the yard."""
    return (first.soc_departure or 0.0) * fleet.battery - first.charged
