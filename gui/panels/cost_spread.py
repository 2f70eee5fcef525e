"""A histogram of what the simulated days cost."""

from functools import partial
from itertools import pairwise

import numpy as np

from gui.panels.chart import Chart, Target, grouped
from gui.widgets.formatting import money
from gui.widgets.plan_labels import chance
from solver.analysis.simulation.risk import Simulation
from solver.model.colours import PALETTE
from solver.model.words import tr

BARS = 30


class CostSpread(Chart):
    def __init__(self) -> None:
        super().__init__()
        self.plot.hideAxis("left")

    def show_costs(self, simulation: Simulation, currency: str) -> None:
        self.clear()
        planned, usual = simulation.planned_cost, simulation.cost
        # The rarest days would squeeze all the others into a few bars.
        low, high = np.quantile(simulation.costs, (0.002, 0.998))
        margin = 0.002 * planned or 1.0
        low, high = min(low, planned) - margin, max(high, planned) + margin
        counts, edges = np.histogram(simulation.costs.clip(low, high), BARS, (low, high))
        bars, targets, top = [], [], float(counts.max())
        for count, (left, right) in zip(counts.tolist(), pairwise(edges), strict=True):
            bars.append((right >= usual.low and left <= usual.high, (left, 0, right, count)))
            details = partial(_details, left, right, count / simulation.runs, currency)
            targets.append(Target((left, 0, right, top), details, box=True))
        self.list_targets = lambda: targets
        for is_usual, spans in grouped(bars).items():
            self.boxes(spans, PALETTE[0] if is_usual else self.inks.faded(PALETTE[0]))
        self.lines([(planned, 0, planned, 1.08 * top)], self.inks.text, 1, dashed=True)
        title = (
            tr("Cost in {currency}; dashed: planned", currency=currency)
            if currency
            else tr("Cost; dashed: planned")
        )
        self.text(((low + high) / 2, 1.32 * top), title.replace("; ", "\n"), self.inks.text)
        self.frame((low, high), (0, 1.55 * top))


def _details(low: float, high: float, share: float, currency: str) -> str:
    ends = {"low": money(low, ""), "high": money(high, currency)}
    return tr("{low} to {high} on {share} of days", share=chance(share), **ends)
