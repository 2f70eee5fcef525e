"""A benchmark's arcs: Euclidean distances with the set's own rounding."""

import numpy as np

from solver.arcs.source import ArcTable, row_blocks
from solver.model import Benchmark, Day, Energy, InputError
from solver.model.arcs import Matrix
from solver.model.benchmark import Rounding
from solver.model.words import tr


def plane_table(day: Day, benchmark: Benchmark) -> ArcTable:
    size = len(day.points)
    if len(benchmark.xy) != size:
        raise InputError(
            tr(
                "the instance has {} positions but the day has {} places; places cannot be added "
                "to a benchmark or taken from it",
                len(benchmark.xy),
                size,
            ),
            place="benchmark.xy",
        )
    x, y = np.array(benchmark.xy, dtype=np.float64).reshape(-1, 2).T
    table = ArcTable.blank(size, "benchmark")
    for rows in row_blocks(size):
        exact = np.sqrt(np.subtract.outer(x[rows], x) ** 2 + np.subtract.outer(y[rows], y) ** 2)
        table.km[rows] = _rounded(exact, benchmark.rounding)
    np.multiply(table.km, benchmark.seconds_per_km, out=table.seconds)
    rates = {v.id: v.consumption_kwh_per_km or 0.0 for v in day.vehicles if v.electric}
    by_rate = {rate: Energy(table.km * rate) for rate in set(rates.values())}
    table.energy = {vehicle: by_rate[rate] for vehicle, rate in rates.items()}
    return table


def _rounded(distance: Matrix, rounding: Rounding) -> Matrix:
    match rounding:
        case "nearest":
            return np.floor(distance + 0.5)
        case "down_to_tenth":
            return np.floor(10 * distance) / 10
        case "nearest_thousandth":
            return np.round(1000 * distance) / 1000
        case "none":
            return distance
