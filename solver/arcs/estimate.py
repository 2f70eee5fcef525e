"""Arcs estimated from straight lines.

Distance and time are rising, concave functions of the straight line that start at zero. So a
longer leg is never quicker, and going by way of a third place is never a short cut.
"""

from collections.abc import Sequence

import numpy as np

from solver.arcs.source import ArcTable, Position, positions, row_blocks
from solver.model import Day
from solver.model.arcs import Matrix
from solver.model.job_control import JobControl
from solver.model.words import tr

EARTH_RADIUS_KM = 6371.0088

# Street grids force larger detours than country roads do.
TOWN_DETOUR, FAR_DETOUR, DETOUR_FADES_KM = 1.4, 1.22, 8.0
# A leg starts and ends in streets; the longer it is, the more of it runs on main roads.
TOWN_KMH, FAR_KMH, SPEED_RISES_KM = 24.0, 82.0, 5.0


def estimate_table(day: Day, job: JobControl) -> ArcTable:
    on_sphere = unit_vectors(positions(day))
    size = len(on_sphere)
    table = ArcTable.blank(size, "estimate")
    for rows in row_blocks(size):
        if rows.start:  # a small day is done before a report could be read
            job.step(rows.start / size, tr("Estimating distances"))
        table.km[rows] = road_km(straight_km(on_sphere[rows], on_sphere))
        table.seconds[rows] = drive_seconds(table.km[rows])
    return table


def unit_vectors(points: Sequence[Position]) -> Matrix:
    lat, lon = np.radians(np.array(points, dtype=np.float64).reshape(-1, 2)).T
    return np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))


def straight_km(starts: Matrix, ends: Matrix) -> Matrix:
    """Great circles between unit vectors. Chords keep their precision over a few metres."""
    squared = sum(np.subtract.outer(starts[:, axis], ends[:, axis]) ** 2 for axis in range(3))
    return np.asarray(2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(np.sqrt(squared) / 2, 1.0)))


def road_km(straight: Matrix) -> Matrix:
    return _fading(straight, TOWN_DETOUR, FAR_DETOUR, DETOUR_FADES_KM)


def drive_seconds(km: Matrix) -> Matrix:
    return _fading(km, 3600 / TOWN_KMH, 3600 / FAR_KMH, SPEED_RISES_KM)


def _fading(length: Matrix, first: float, last: float, scale: float) -> Matrix:
    """The total of a rate per km that falls exponentially from `first` towards `last`."""
    return np.asarray(last * length - (first - last) * scale * np.expm1(-length / scale))
