"""What a town adds to a leg's time. docs/arc-sources.md explains the figures.

A road map gives the time of a van that never stops. To that come pulling away and stopping, and
on each km of town street the waits at junctions and, by day, other traffic.
"""

import numpy as np

from solver.arcs.source import ArcTable, row_blocks
from solver.model.arcs import Matrix
from solver.model.clock import HOUR, MINUTE

START_AND_STOP_SECONDS, UP_TO_SPEED_KM = 25.0, 0.05
JUNCTION_SECONDS_PER_KM = 24.0
TRAFFIC_SECONDS_PER_KM = 54.0
STREET_KMH, OPEN_ROAD_KMH = 35.0, 85.0  # a leg's mean speed tells how much of it is which
TOWN_KM = 18.0  # a longer leg leaves town, by roads that have the right of way
USUALLY_BUILT_UP = 0.85  # where no map tells
OWN_TOWN_SECONDS = 15 * MINUTE  # of each leg, for `ArcSettings.town_time`
_PERCENT_STEP = 2  # legs that empty roads help about equally share one traffic profile


def add_town(
    table: ArcTable, town_time: float, built_up: Matrix | None = None, *, junctions: bool = True
) -> ArcTable:
    """Turn a table's seconds into daytime ones, and note what is left of them on empty roads.

    `built_up` is 0 for a place in open country and 1 in a city. `junctions` is off for seconds
    that have them already.
    """
    size = len(table.km)
    ends = np.full(size, USUALLY_BUILT_UP) if built_up is None else built_up
    table.quiet = np.empty((size, size), dtype=np.uint8)
    for rows in row_blocks(size):
        joined = np.isfinite(table.seconds[rows])
        km, plain = (np.where(joined, matrix[rows], 0.0) for matrix in (table.km, table.seconds))
        in_town = town_km(km, plain) * np.add.outer(ends[rows], ends) / 2
        by_night = plain - START_AND_STOP_SECONDS * np.expm1(-km / UP_TO_SPEED_KM)
        if junctions:
            by_night += JUNCTION_SECONDS_PER_KM * in_town
        by_day = by_night + TRAFFIC_SECONDS_PER_KM * in_town
        share = np.divide(by_night, by_day, out=np.ones_like(km), where=by_day > 0)
        table.quiet[rows] = np.rint(100 * share / _PERCENT_STEP) * _PERCENT_STEP
        by_day += (town_time - 1) * np.minimum(by_day, OWN_TOWN_SECONDS)
        table.seconds[rows] = np.where(joined, by_day, np.inf)
    return table


def town_km(km: Matrix, seconds: Matrix) -> Matrix:
    """How much of a leg is on town streets, if both its ends are in a city."""
    street, open_road = HOUR / STREET_KMH, HOUR / OPEN_ROAD_KMH
    slow = np.clip((seconds - open_road * km) / (street - open_road), 0.0, km)
    return np.asarray(slow * np.exp(-((km / TOWN_KM) ** 2)))
