"""The best plan's cost as the search goes on."""

from functools import partial
from itertools import pairwise

from gui.panels.chart import Chart, Target, grouped
from gui.panels.findings import SearchTrace, Step
from gui.panels.panel import Panel
from gui.panels.scales import figures
from gui.state.document import Document
from gui.widgets.formatting import money
from gui.widgets.messages import plain_label
from gui.widgets.plan_labels import currency_of
from solver.model.colours import PALETTE
from solver.model.words import tr, trn


class SearchPanel(Panel):
    def __init__(self, document: Document, trace: SearchTrace) -> None:
        super().__init__()
        self._document, self._trace = document, trace
        self.summary, self.chart = plain_label(), Chart(figures("s"))
        self.head.addWidget(self.summary)
        self.body.addWidget(self.chart)
        trace.changed.connect(self.invalidate)

    def draw(self) -> str | None:
        steps, latest = self._trace.steps, self._trace.latest
        if latest is None:
            return tr("Plan the day to watch the cost fall as better plans are found.")
        if not steps:
            return tr("Looking for a first plan…")
        chart, currency = self.chart, currency_of(self._document.state.day)
        chart.clear()
        chart.y_scale = figures(currency)
        best, end = steps[-1], max(latest.seconds, 0.1)
        # A plan that serves fewer orders is cheaper without being better, so it is set apart.
        spans = []
        for step, after in pairwise([*steps, best._replace(seconds=end)]):
            full = step.unserved <= best.unserved
            spans.append((full, (step.seconds, step.cost, after.seconds, step.cost)))
            spans.append((full, (after.seconds, step.cost, after.seconds, after.cost)))
        by_fullness = grouped(spans)
        chart.lines(by_fullness[False], chart.inks.muted, 1, dashed=True)
        chart.lines(by_fullness[True], PALETTE[0])
        points = [(step.seconds, step.cost) for step in steps]
        chart.points(points, PALETTE[0], chart.inks.paper, "o", 7)
        chart.list_targets = lambda: [
            Target((*point, *point), partial(_details, step, currency))
            for point, step in zip(points, steps, strict=True)
        ]
        low, high = min(step.cost for step in steps), max(step.cost for step in steps)
        margin = 0.1 * max(high - low, 0.02 * high, 1e-3)
        chart.frame((-0.01 * end, 1.02 * end), (low - margin, high + margin))
        self.summary.setText(_summary(steps, end, currency))
        return None


def _summary(steps: list[Step], seconds: float, currency: str) -> str:
    best = steps[-1]
    first = next(step for step in steps if step.unserved <= best.unserved)
    parts = [
        tr(
            "Best: {cost}, found after {found:.1f} s of {seconds:.1f} s.",
            cost=money(best.cost, currency),
            found=best.seconds,
            seconds=seconds,
        )
    ]
    if first.cost > best.cost:
        gain = 1 - best.cost / first.cost
        parts.append(tr("That is {gain:.1%} under the first plan.", gain=gain))
    if first is not steps[0]:
        parts.append(tr("The dashed plans served fewer orders, and do not count."))
    return " ".join(parts)


def _details(step: Step, currency: str) -> str:
    facts = [trn("{count:,} van", "{count:,} vans", step.vans)]
    if step.unserved:
        facts.append(
            trn("{count:,} order not served", "{count:,} orders not served", step.unserved)
        )
    cost = money(step.cost, currency)
    found = tr("After {seconds:.1f} s: {cost}", seconds=step.seconds, cost=cost)
    return f"{found}\n{', '.join(facts)}"
