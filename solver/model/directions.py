"""The way that each van drives: lines for the map and turns for the driver."""

from collections.abc import Mapping
from dataclasses import dataclass

LatLon = tuple[float, float]


@dataclass(frozen=True)
class Turn:
    text: str  # a whole instruction, such as "Turn left onto Main Street"
    metres: float  # driven from here to the next turn
    lat: float
    lon: float
    street: str = ""


@dataclass(frozen=True)
class Leg:
    """The way to one stop. It is empty where no leg ends at that stop."""

    line: tuple[LatLon, ...] = ()  # from the place before to the stop itself
    turns: tuple[Turn, ...] = ()
    on_roads: bool = False  # otherwise the line is straight and there are no turns


# By van, one leg for each of `Route.stops`.
Directions = Mapping[str, tuple[Leg, ...]]
