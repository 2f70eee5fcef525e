"""The cheapest plan that pooled routes can make up, by set partitioning."""

import math
import threading

import highspy
import numpy as np
from numpy.typing import NDArray

from solver.kernel import _native as native
from solver.search.monitor import SLICE_SECONDS, Monitor, Rounds

MOST_ROUTES = 1000  # in the integer programme
MOST_NODES = 200  # of its tree
Indices = NDArray[np.intp]
Numbers = NDArray[np.float64]


class _OutOfTime(Exception):
    pass


def recombine(monitor: Monitor, pool: native.Pool, best: list[int], until: float) -> Rounds | None:
    """Try to beat the plan made of the columns `best`, by this many seconds into the search.

    The linear relaxation prices the whole pool, and only the routes that it finds promising go
    into the integer programme.
    """
    if not best:
        return None
    incumbent = np.array(best, dtype=np.intp)
    partition = _Partition(monitor, pool, incumbent, until)
    try:
        bound, reduced_costs = partition.relax()
        gap = partition.costs[incumbent].sum() - bound
        if gap < 1e-6:
            return None
        promising = np.argsort(reduced_costs, kind="stable")[:MOST_ROUTES]
        chosen = partition.solve(np.union1d(promising[reduced_costs[promising] < gap], incumbent))
    except _OutOfTime:
        return None
    return [pool.round(column) for column in chosen.tolist()]


class _Partition:
    """A row for each node and then for each fleet; a column for each route."""

    def __init__(
        self, monitor: Monitor, pool: native.Pool, incumbent: Indices, until: float
    ) -> None:
        self.monitor, self.incumbent, self.until = monitor, incumbent, until
        problem, skip_costs = monitor.problem, monitor.translation.weights.skip
        costs, self.plan_costs, self.starts, self.rows = pool.matrix(monitor.translation.native)
        nodes = monitor.translation.size
        self.upper = np.concatenate([np.ones(nodes), [len(f.vans) for f in problem.fleets]])
        self.lower = np.zeros(len(self.upper))
        # What the incumbent must and does serve stays served. Any other stop earns a reward.
        rewards, in_use = np.zeros(len(self.upper)), set(self._entries(incumbent)[1].tolist())
        largest_reward = 10 * costs.max() + 1
        for node in problem.customers:
            if node in in_use and problem.skip_cost(node) is None:
                self.lower[node] = 1
            else:
                rewards[node] = min(skip_costs[node], largest_reward)
        for fleet in problem.fleets:
            self.lower[nodes + fleet.index] = bool(fleet.state) and nodes + fleet.index in in_use
        if monitor.vans_count_first:  # or the relaxation saves fractions of vans
            self.lower[nodes:] = np.bincount(self._entries(incumbent)[1], minlength=len(rewards))[
                nodes:
            ]
        self.costs = costs - self._sums(rewards)

    def relax(self) -> tuple[float, Numbers]:
        """The linear bound and each route's reduced cost, by column generation."""
        highs, batch = self._highs(), 3 * len(self.monitor.problem.customers)
        new = np.union1d(np.argsort(self.plan_costs, kind="stable")[: 2 * batch], self.incumbent)
        left_out = np.ones(len(self.costs), dtype=np.bool_)
        while len(new):
            self._add(highs, new, math.inf)
            left_out[new] = False
            self._run(highs)
            if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                raise _OutOfTime
            reduced = self.costs - self._sums(np.array(highs.getSolution().row_dual))
            new = np.flatnonzero(left_out & (reduced < -1e-6))
            new = new[np.argsort(reduced[new], kind="stable")[:batch]]
        return highs.getInfo().objective_function_value, reduced

    def solve(self, columns: Indices) -> Indices:
        highs, count = self._highs(), len(columns)
        self._add(highs, columns, 1)
        integer = np.ones(count, dtype=np.uint8)
        highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), integer)
        start = highspy.HighsSolution()
        start.col_value = np.isin(columns, self.incumbent).astype(float)
        highs.setSolution(start)
        self._run(highs)
        solution = highs.getSolution()
        return (
            columns[np.array(solution.col_value) > 0.5] if solution.value_valid else self.incumbent
        )

    def _sums(self, by_row: Numbers) -> Numbers:
        return np.add.reduceat(by_row[self.rows], self.starts[:-1])

    def _entries(self, columns: Indices) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        lengths = self.starts[columns + 1] - self.starts[columns]
        starts = np.cumsum(lengths) - lengths
        cells = np.arange(lengths.sum()) + np.repeat(self.starts[columns] - starts, lengths)
        return starts.astype(np.int32), self.rows[cells]

    def _highs(self) -> highspy.Highs:
        highs = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        # These problems are small and start from a good plan, so set-up costs more than it saves.
        options: dict[str, bool | float | str] = {
            "output_flag": False,
            "threads": 1,
            "presolve": "off",
            "mip_rel_gap": 1e-7,
            "mip_max_nodes": MOST_NODES,
            "mip_heuristic_run_feasibility_jump": False,
            "mip_detect_symmetry": False,
            "mip_allow_restart": False,
            "mip_pscost_minreliable": 0,
        }
        for option, value in options.items():
            highs.setOptionValue(option, value)
        none = np.zeros(0, dtype=np.int32)
        highs.addRows(len(self.lower), self.lower, self.upper, 0, none, none, np.zeros(0))
        return highs

    def _add(self, highs: highspy.Highs, columns: Indices, upper: float) -> None:
        (starts, rows), count = self._entries(columns), len(columns)
        bounds = np.zeros(count), np.full(count, upper)
        highs.addCols(
            count, self.costs[columns], *bounds, len(rows), starts, rows, np.ones(len(rows))
        )

    def _run(self, highs: highspy.Highs) -> None:
        """HiGHS can be slow to heed its limits, so it runs aside and is left behind if need be."""
        monitor = self.monitor
        if monitor.cancel.is_set() or monitor.elapsed() >= self.until:
            raise _OutOfTime
        highs.setOptionValue("time_limit", highs.getRunTime() + self.until - monitor.elapsed())
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(monitor.cancel.is_set()))
        thread = threading.Thread(target=highs.run, name="recombination")
        thread.start()
        while thread.is_alive():
            thread.join(SLICE_SECONDS)
            if thread.is_alive() and (
                monitor.cancel.is_set() or monitor.elapsed() > monitor.seconds
            ):
                raise _OutOfTime
