"""A linear or mixed-integer program that is written down column by column, for HiGHS."""

import math
from collections.abc import Hashable, Mapping

import highspy
import numpy as np

from solver.model import VoltplanError
from solver.model.words import tr
from solver.night.yard import Numbers

_MOST_NODES = 100  # a limit that, unlike the clock's, gives the same night each time
_MOST_SECONDS = 10.0


class Program:
    """It minimises. Rows go by names, and a row that is given no bounds must sum to 0."""

    def __init__(self) -> None:
        self._rows: dict[Hashable, int] = {}
        self._bounds: dict[Hashable, tuple[float, float]] = {}
        self._costs: list[float] = []
        self._uppers: list[float] = []
        self._whole: list[int] = []
        self._starts: list[int] = []
        self._indices: list[int] = []
        self._values: list[float] = []

    def bound(self, row: Hashable, lower: float = -math.inf, upper: float = math.inf) -> None:
        self._bounds[row] = lower, upper

    def column(
        self, cost: float, entries: Mapping[Hashable, float], upper: float = 1, whole: bool = False
    ) -> int:
        if whole:
            self._whole.append(len(self._costs))
        self._starts.append(len(self._indices))
        self._indices += [self._rows.setdefault(row, len(self._rows)) for row in entries]
        self._values += entries.values()
        self._costs.append(cost)
        self._uppers.append(upper)
        return len(self._costs) - 1

    def solve(self, gap: float = 0.0, seconds: float = _MOST_SECONDS) -> Numbers | None:
        """The value of each column; None if no solution was found."""
        if not self._costs:
            return np.zeros(0)
        bounds = np.array([self._bounds.get(row, (0.0, 0.0)) for row in self._rows])
        highs, count = new_highs(bounds[:, 0], bounds[:, 1], gap, seconds), len(self._costs)
        starts, indices = (np.array(each, np.int32) for each in (self._starts, self._indices))
        ranges = np.array(self._costs), np.zeros(count), np.array(self._uppers, np.float64)
        highs.addCols(count, *ranges, len(indices), starts, indices, np.array(self._values, float))
        whole = np.array(self._whole, np.int32)
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), np.uint8))
        return solution_of(highs)


def new_highs(
    lower: Numbers, upper: Numbers, gap: float = 0.0, seconds: float = _MOST_SECONDS
) -> highspy.Highs:
    """With empty rows of these bounds. `gap` is how far from the best a solution may be."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    options: dict[str, bool | float | str] = {
        "output_flag": False,
        "threads": 1,
        "time_limit": float(seconds),
        "mip_rel_gap": 0.0,
        "mip_abs_gap": max(gap, 1e-6),
        "mip_max_nodes": _MOST_NODES,
        "mip_allow_restart": False,
        "mip_pscost_minreliable": 0,
    }
    for option, value in options.items():
        highs.setOptionValue(option, value)
    none = np.zeros(0, dtype=np.int32)
    highs.addRows(len(lower), lower, upper, 0, none, none, np.zeros(0))
    return highs


def solution_of(highs: highspy.Highs) -> Numbers | None:
    if highs.run() == highspy.HighsStatus.kError:
        # A program that has used HiGHS before in this thread has fixed its number of threads.
        highs.setOptionValue("threads", 0)
        if highs.run() == highspy.HighsStatus.kError:
            raise VoltplanError(tr("The night's charging could not be worked out."))
    is_feasible = highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
    return np.array(highs.getSolution().col_value) if is_feasible else None
