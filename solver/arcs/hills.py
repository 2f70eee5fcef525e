"""Energy over hills: from its ends' heights for every leg, and along its way for driven ones."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np

from solver.arcs.energy import EnergyModel
from solver.arcs.estimate import straight_km, unit_vectors
from solver.arcs.source import ArcTable, Position, row_blocks
from solver.model import Energy
from solver.model.arcs import Hills, LegEnergy, Matrix
from solver.regions import Region
from solver.regions.geometry import METRES_PER_DEGREE
from solver.regions.terrain import Terrain

STEP_METRES = 50.0
STEEPEST = 0.15  # the tiles' steeper slopes are cliffs, roofs and trees beside the road
SMOOTHED_METRES = 500.0
# The loads at which a leg is worked out, as shares of the van's weight. Others follow a line.
_LOADS = np.linspace(0.0, 0.5, 5)
_WAYS_REMEMBERED = 20_000


class Relief:
    """The heights of a day's places, and of the ways between them."""

    def __init__(self, region: Region, terrain: Terrain, points: Sequence[Position]) -> None:
        self._region, self._terrain, self._points = region, terrain, points
        self.places = terrain.heights(np.array(points))
        self.unknown = np.isnan(self.places)
        if self.unknown.any() and not self.unknown.all():
            # Each place needs one height, or a round trip could gain charge.
            vectors = unit_vectors(points)
            nearest = straight_km(vectors[self.unknown], vectors[~self.unknown]).argmin(axis=1)
            self.places[self.unknown] = self.places[~self.unknown][nearest]
        self.along = lru_cache(_WAYS_REMEMBERED)(self._along)

    def _along(self, origin: int, destination: int) -> Matrix:
        """The road's height at even steps from one place to the other."""
        ends = self.places[[origin, destination]]
        start, end = self._points[origin], self._points[destination]
        way = self._region.way(start, end) if start != end else None
        if way is None:
            return np.asarray(ends)
        north, east = np.diff(way.line, axis=0).T
        lengths = np.hypot(north, east * math.cos(math.radians(start[0]))) * METRES_PER_DEGREE
        driven = np.concatenate([[0.0], np.cumsum(lengths * ~way.afloat)])
        if driven[-1] < 2 * STEP_METRES:
            return np.asarray(ends)
        at = np.linspace(0, driven[-1], round(driven[-1] / STEP_METRES) + 1)
        samples = np.column_stack([np.interp(at, driven, degrees) for degrees in way.line.T])
        ground = self._terrain.heights(samples)
        ground[way.off_ground[np.searchsorted(driven[1:-1], at)]] = np.nan
        ground[[0, -1]] = ends
        return road_heights(ground, float(at[1]))


def road_heights(ground: Matrix, step_metres: float) -> Matrix:
    """A likely road over this ground, with the same ends. It runs straight where that is NaN."""
    steps, known = np.arange(len(ground)), ~np.isnan(ground)
    heights = np.interp(steps, steps[known], ground[known])
    ramp = STEEPEST * step_metres * steps.astype(np.float64)
    heights = (_cut(heights, ramp) - _cut(-heights, ramp)) / 2
    reach = min(round(SMOOTHED_METRES / step_metres / 2), len(heights) - 1)
    padded = np.pad(heights, reach, "reflect", reflect_type="odd")
    heights = np.convolve(padded, np.full(2 * reach + 1, 1 / (2 * reach + 1)), "valid")
    first, last = (ground - heights)[[0, -1]]
    return np.asarray(heights + np.linspace(first, last, len(heights)))


def _cut(heights: Matrix, ramp: Matrix) -> Matrix:
    """The highest line under these heights that is nowhere steeper than the ramp."""
    forwards = np.minimum.accumulate(heights - ramp) + ramp
    backwards = np.minimum.accumulate((heights + ramp)[::-1])[::-1] - ramp
    return np.asarray(np.minimum(forwards, backwards))


def hilly_energy(model: EnergyModel, table: ArcTable, standing: Matrix, relief: Relief) -> Energy:
    """`standing` is what the cabin takes for the stop before each leg."""
    shape, full = table.km.shape, _LOADS[-1] * model.mass_kg
    kwh, per_kg = np.empty(shape), np.empty(shape)
    for rows in row_blocks(len(kwh)):
        joined = np.isfinite(table.km[rows])
        km, seconds = (np.where(joined, matrix[rows], 0.0) for matrix in (table.km, table.seconds))
        rise = relief.places - relief.places[rows, None]
        empty, loaded = (model.kwh(km, seconds, rise, kg) for kg in (0.0, full))
        kwh[rows] = np.where(joined, empty + standing[rows], np.inf)
        per_kg[rows] = (loaded - empty) / full - model.kwh_per_kg_km * km
    survey = lru_cache(_WAYS_REMEMBERED)(
        partial(_survey, model, table, standing, relief, (kwh, per_kg))
    )
    zeros = np.zeros(shape)
    return Energy(kwh, model.kwh_per_kg_km, Hills(per_kg, zeros, zeros, zeros, zeros, survey))


def _survey(
    model: EnergyModel,
    table: ArcTable,
    standing: Matrix,
    relief: Relief,
    by_ends: tuple[Matrix, Matrix],
    *pair: int,
) -> LegEnergy:
    kwh, per_kg = by_ends
    km, seconds = table.km.item(pair), table.seconds.item(pair)
    if math.isinf(km):
        return LegEnergy(math.inf)
    if km * 1000 < SMOOTHED_METRES:  # too short for a pass, and most legs of a parcel round are
        return LegEnergy(kwh.item(pair), per_kg.item(pair))
    return leg_over(model, km, seconds, relief.along(*pair), standing.item(pair))


def leg_over(
    model: EnergyModel, km: float, seconds: float, heights: Matrix, standing: float = 0.0
) -> LegEnergy:
    """A leg driven at an even speed over these heights."""
    steps, loads = len(heights) - 1, _LOADS * model.mass_kg
    used = model.kwh(km / steps, seconds / steps, np.diff(heights), loads[:, None])
    used = standing + np.cumsum(used, axis=1)  # so far, for each load
    total, gained = used[:, -1], used.min(axis=1) < 0
    dip = np.maximum(used.max(axis=1) - np.maximum(total, 0.0), 0.0)
    # A leg that never has more charge than at its start cannot fill the battery.
    tail = total - np.minimum(used.min(axis=1), 0.0) if gained.any() else np.zeros(len(loads))
    kwh, per_kg = _line_over(loads, total)
    flat_per_kg = model.kwh_per_kg_km * km
    return LegEnergy(kwh, per_kg - flat_per_kg, *_line_over(loads, dip), *_line_over(loads, tail))


def _line_over(loads: Matrix, kwh: Matrix) -> tuple[float, float]:
    """The start and slope of a straight line that is under none of these figures."""
    slope = (kwh[-1] - kwh[0]) / loads[-1]
    return float((kwh - slope * loads).max()), float(slope)
