"""A prepared region: its roads, street map, addresses and chargers."""

from collections.abc import Sequence
from pathlib import Path

from solver.arcs.roads.results import Box, Feature, Match, RoadTable
from solver.model import Charger
from solver.model.directions import LatLon, Leg


class Region:
    """Safe to use from several threads."""

    folder: Path
    name: str
    box: Box

    def table(self, points: Sequence[LatLon]) -> RoadTable:
        raise NotImplementedError

    def leg(self, start: LatLon, end: LatLon, language: str = "en") -> Leg | None:
        raise NotImplementedError

    def streets(self, box: Sequence[float], zoom: float) -> list[Feature]:
        """What a map at this zoom shows in (south, west, north, east), in order of drawing."""
        raise NotImplementedError

    def find_address(self, text: str) -> Match | None:
        raise NotImplementedError

    def chargers(self) -> tuple[Charger, ...]:
        raise NotImplementedError
