"""Where the money goes: by what it pays for, and by van."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from gui.panels.chart import Target, grouped
from gui.panels.panel import PlanPanel
from gui.panels.row_chart import RowChart
from gui.state.document import Document, Selection
from gui.widgets.formatting import money
from gui.widgets.plan_labels import cost_title, currency_of
from gui.widgets.theme import heading
from solver.model import Day, Plan
from solver.model.colours import van_colours
from solver.model.plan import STEERING
from solver.model.words import tr

THIN = 0.015  # of the longest bar; a gap around a thinner share would wash it out


class Share(NamedTuple):
    """What one van pays for one thing. Orders that were skipped belong to no van."""

    van: str | None
    attribute: str
    amount: float


def shares_of(plan: Plan) -> list[Share]:
    shares = [Share(r.vehicle, *cost) for r in plan.routes for cost in r.costs.items()]
    by_vans = {share.attribute for share in shares}
    shares += [Share(None, *cost) for cost in plan.costs.items() if cost[0] not in by_vans]
    return [share for share in shares if share.amount > 0 and share.attribute not in STEERING]


def _total(shares: Sequence[Share]) -> float:
    return sum(share.amount for share in shares)


class CostsPanel(PlanPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(document, tr("Plan the day to see where the money goes."))
        self.total, self.van_total = heading(), heading()
        self.by_attribute, self.by_van = RowChart(), RowChart()
        for title, chart in ((self.total, self.by_attribute), (self.van_total, self.by_van)):
            title.setMinimumWidth(1)  # a long name must not widen the window
            self.head.addWidget(title, 1)
            self.body.addWidget(chart, 1)
            chart.plot.hideAxis("bottom")  # each bar has its amount beside it
            chart.picked.connect(document.select)

    def draw_plan(self, day: Day, plan: Plan) -> str | None:
        shares, currency = shares_of(plan), currency_of(day)
        if not shares and plan.money:
            return tr(
                "The plan's file does not break its cost down. Plan the day to see its parts."
            )
        if not shares:
            return tr("This plan costs nothing. Press Costs, at the top, to set prices.")
        route, _ = self.selected(plan)
        van = route.vehicle if route else None
        by_attribute = grouped((share.attribute, share) for share in shares)
        dearest_first = sorted(by_attribute.values(), key=_total, reverse=True)
        by_van = grouped((share.van, share) for row in dearest_first for share in row)
        vans = [route.vehicle for route in plan.routes]

        self._draw_bars(self.by_attribute, day, dearest_first, van)
        notes = [money(_total(row), currency) for row in dearest_first]
        if van:
            own = [money(_total([s for s in row if s.van == van]), "") for row in dearest_first]
            notes = [
                tr("{part} of {whole}", part=part, whole=whole)
                for part, whole in zip(own, notes, strict=True)
            ]
        self.by_attribute.set_rows([cost_title(row[0].attribute) for row in dearest_first], notes)
        paid, steering = money(plan.money, currency), money(plan.cost - plan.money, currency)
        apart = tr("The day costs {}; {} more only steers the search", paid, steering)
        self.total.setText(apart if plan.cost > plan.money else tr("The day costs {}", paid))

        self._draw_bars(self.by_van, day, [by_van[id_] for id_ in vans], van)
        notes = [money(each.money, currency) for each in plan.routes]
        self.by_van.set_rows(vans, notes, vans.index(van) if van else None)
        self.van_total.setText(
            tr("{van} costs {cost}", van=van, cost=money(route.money, currency))
            if route
            else tr("By van")
        )
        return None

    def _draw_bars(
        self, chart: RowChart, day: Day, rows: Sequence[Sequence[Share]], selected: str | None
    ) -> None:
        chart.clear()
        colours, currency = van_colours(day), currency_of(day)
        bars, targets, longest = [], [], max(map(_total, rows)) or 1.0
        for row, shares in enumerate(rows):
            left, whole = 0.0, _total(shares)
            for share in shares:
                span = (left, row - 0.36, left + share.amount, row + 0.36)
                left += share.amount
                colour = colours[share.van] if share.van else chart.inks.muted
                if selected not in (None, share.van):
                    colour = chart.inks.faded(colour)
                gap = chart.inks.paper if share.amount > THIN * longest else None
                bars.append(((colour, gap), span))
                details = partial(_details, share, whole, currency)
                targets.append(Target(span, details, Selection(share.van), box=True))
        chart.list_targets = lambda: targets
        for (colour, gap), spans in grouped(bars).items():
            chart.boxes(spans, colour, gap)
        chart.frame((0, longest))


def _details(share: Share, bar: float, currency: str) -> str:
    title = ": ".join(filter(None, (share.van, cost_title(share.attribute))))
    cost = money(share.amount, currency)
    return f"{title}\n" + tr("{cost}, {share:.0%} of this bar", cost=cost, share=share.amount / bar)
