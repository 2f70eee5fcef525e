"""Percentiles of many figures. Sorting takes a third of a simulation, so another core does it."""

from collections.abc import Iterator
from concurrent.futures import Executor, Future

import numpy as np

from solver.analysis.simulation.random_days import Runs
from solver.analysis.simulation.risk import Band

_SHARES = 0.05, 0.5, 0.95
_AT_A_TIME = 500_000  # numbers


def band_of(values: Runs) -> Band:
    return _bands_of([values])[0]


def _bands_of(figures: list[Runs]) -> list[Band]:
    table = np.stack(figures)
    table.sort()
    places = [round(share * (table.shape[1] - 1)) for share in _SHARES]
    return [Band(*row) for row in table[:, places].tolist()]


class Bands:
    """Gives the bands in the order in which their figures were added."""

    def __init__(self, helper: Executor) -> None:
        self._helper = helper
        self._waiting: list[Runs] = []
        self._sorted: list[Future[list[Band]]] = []

    def add(self, *figures: Runs) -> None:
        self._waiting += figures
        if len(self._waiting) * len(figures[0]) >= _AT_A_TIME:
            if self._sorted:
                self._sorted[-1].result()  # or unsorted figures could pile up
            self._sorted.append(self._helper.submit(_bands_of, self._waiting))
            self._waiting = []

    def __iter__(self) -> Iterator[Band]:
        rest = _bands_of(self._waiting) if self._waiting else []
        return iter([*(band for part in self._sorted for band in part.result()), *rest])
