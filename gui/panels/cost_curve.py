"""A plot of one cost function, for the form that edits it."""

import math
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtWidgets import QWidget

from gui.panels.panel import Panel
from gui.panels.scales import figures
from gui.widgets.formatting import money
from solver.model import CostFunction, Margin
from solver.model.colours import PALETTE
from solver.model.costs import Measure
from solver.model.fields import unit_in_words
from solver.model.words import tr

if TYPE_CHECKING:
    from gui.panels.chart import Chart

SAMPLES = 60
USUAL_AMOUNTS = {"min": 60.0, "km": 100.0, "kWh": 40.0, "% points": 10.0}


class Shape(NamedTuple):
    price: Callable[[float], float]
    amounts: list[float]  # where the price is sampled; the last is the most that is allowed
    right: float  # amounts from the last one up to this are not allowed
    unit: str
    currency: str


class CostCurve(Panel):
    """It loads pyqtgraph only when it is shown."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__()
        self.setParent(parent)
        self.setMinimumHeight(120)
        self.shape: Shape | None = None
        self.chart: Chart | None = None

    def show_function(self, function: CostFunction, measure: Measure, currency: str) -> None:
        usual, free = USUAL_AMOUNTS.get(measure.unit, 50.0), function.threshold
        if math.isinf(function.ceiling):
            last = right = max(usual, 2 * free)
        else:
            last, right = function.ceiling, 1.5 * function.ceiling or usual
        corner = [amount for amount in (free, free + 1e-6) if amount <= last]  # keeps a jump sharp
        amounts = sorted({*corner, *_evenly(last)})
        price = partial(function.price, measure=measure)
        self._show(Shape(price, amounts, right, measure.unit, currency))

    def show_margin(self, margin: Margin, unit: str, currency: str) -> None:
        right = 4 * margin.half
        self._show(Shape(margin.price, _evenly(right), right, unit, currency))

    def draw(self) -> str | None:
        from gui.panels.chart import Chart, Target

        if self.shape is None:
            return tr("Nothing to plot.")
        if self.chart is None:
            self.chart = Chart()
            self.body.addWidget(self.chart)
        chart, (price, amounts, right, unit, currency) = self.chart, self.shape
        chart.clear()
        chart.x_scale, chart.y_scale = figures(unit.replace("% points", "%")), figures(currency)
        points = [(amount, price(amount)) for amount in amounts]
        top = 1.15 * max(cost for _, cost in points) or 1.0
        if amounts[-1] < right:
            chart.boxes([(amounts[-1], 0, right, top)], chart.inks.faded(chart.inks.broken))
            middle = ((amounts[-1] + right) / 2, top / 2)
            chart.text(
                middle,
                tr("Not allowed").replace(" ", "\n" if amounts[-1] else " "),
                chart.inks.text,
            )
        chart.lines([(*a, *b) for a, b in pairwise(points)], PALETTE[0])
        chart.list_targets = lambda: [
            Target(
                (x, y, x, y),
                partial("{:.4g} {}: {}".format, x, unit_in_words(unit), money(y, currency)),
            )
            for x, y in points
        ]
        chart.frame((0, right), (-0.08 * top, top))
        return None

    def _show(self, shape: Shape) -> None:
        self.shape = shape
        self.invalidate()


def _evenly(last: float) -> list[float]:
    return [last * step / SAMPLES for step in range(SAMPLES + 1)]
