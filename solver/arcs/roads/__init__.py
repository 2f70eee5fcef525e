"""Offline roads from OpenStreetMap, routed by OSRM in this process."""

from solver.arcs.roads.library import region_for
from solver.arcs.roads.region import Region
from solver.arcs.roads.results import AREA_KINDS, ATTRIBUTION, Box, Feature, Match, RoadTable

__all__ = [
    "AREA_KINDS",
    "ATTRIBUTION",
    "Box",
    "Feature",
    "Match",
    "Region",
    "RoadTable",
    "region_for",
]
