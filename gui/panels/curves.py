"""Panels with one curve per van over clock time."""

from collections.abc import Container, Sequence
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

from gui.panels.chart import Chart, Point, Span, Target, grouped
from gui.panels.key import Entry, Key
from gui.panels.panel import PlanPanel, selection_of
from gui.panels.scales import CLOCK
from gui.state.document import Document, Selection
from gui.widgets.plan_labels import leg_details, stop_details
from solver.model import Day, Plan, Route
from solver.model.clock import MINUTE
from solver.model.colours import van_colours
from solver.model.day_state import DayState
from solver.model.words import tr


class Curve(NamedTuple):
    route: Route
    corners: list[list[Point]]  # for each stop
    marked: int = 0  # the corner that stands for its stop

    @property
    def marks(self) -> list[Point]:
        return [corners[self.marked] for corners in self.corners]

    @property
    def points(self) -> list[Point]:
        return [point for corners in self.corners for point in corners]

    @property
    def spans(self) -> list[Span]:
        return [(*a, *b) for a, b in pairwise(self.points) if a != b]


def time_range(routes: Sequence[Route]) -> Point:
    first = min(route.stops[0].departure for route in routes)
    last = max(route.stops[-1].arrival for route in routes)
    margin = max((last - first) * 0.02, MINUTE)
    return first - margin, last + margin


def break_times(route: Route, index: int) -> Point:
    """The part of a break that does not overlap the charge before it, so curves run forwards."""
    stop, free = route.stops[index], route.stops[max(index - 1, 0)].departure
    return max(stop.arrival, free), max(stop.departure, free)


class CurvesPanel(PlanPanel):
    limits: Container[str] = ()  # the kinds of violation that are marked here

    def __init__(self, document: Document, before_planning: str) -> None:
        super().__init__(document, before_planning)
        self.key, self.chart = Key(), Chart(CLOCK, zoom=True)
        self.head.addWidget(self.key)
        self.body.addWidget(self.chart)
        self.key.picked.connect(self._toggle_van)
        self.chart.picked.connect(document.select)
        document.opened.connect(self.chart.zoom_out)

    def draw_curves(
        self, day: Day, plan: Plan, curves: Sequence[Curve], entries: Sequence[Entry]
    ) -> None:
        """Draw the curves, the selected one on top, with their key after `entries`."""
        chart, inks = self.chart, self.chart.inks
        colours = own = van_colours(day)
        route, index = self.selected(plan)
        chosen = next((curve for curve in curves if curve.route is route), None)
        if chosen:
            others = {van: inks.faded(colour) for van, colour in colours.items()}
            colours = others | {chosen.route.vehicle: colours[chosen.route.vehicle]}
        by_colour = grouped((colours[c.route.vehicle], c) for c in curves if c is not chosen)
        for colour, alike in by_colour.items():
            spans = [span for curve in alike for span in curve.spans]
            chart.lines(spans, colour, 2 if len(curves) <= 25 else 1)
        if chosen:
            colour = colours[chosen.route.vehicle]
            chart.lines(chosen.spans, colour, 3)
            chart.points(chosen.marks, colour, inks.paper, "o", 8)
            if index is not None:
                chart.points([chosen.marks[index]], None, inks.text, "o", 15)
        broken = [
            (curve.corners[violation.stop][curve.marked], violation.hard)
            for curve in curves
            for violation in curve.route.violations
            if violation.kind in self.limits
        ]
        chart.broken(broken)
        state = self.document.state
        chosen_last = sorted(curves, key=lambda curve: curve is chosen)
        chart.list_targets = lambda: chain.from_iterable(_targets(state, c) for c in chosen_last)
        vans, selected = [curve.route.vehicle for curve in curves], route and route.vehicle
        self.key.set_entries(
            [
                *entries,
                *([Entry(tr("Limit passed"), inks.broken, "warning")] if broken else []),
                *(Entry(van, own[van], "line", van, van == selected) for van in vans),
            ]
        )

    def _toggle_van(self, selection: Selection) -> None:
        self.document.select(Selection() if selection == self.document.selection else selection)


def _targets(state: DayState, curve: Curve) -> list[Target]:
    route, van, targets = curve.route, Selection(curve.route.vehicle), []
    for index, (corners, mark) in enumerate(zip(curve.corners, curve.marks, strict=True)):
        if index and route.stops[index].drive_seconds:
            leg = (*curve.corners[index - 1][-1], *corners[0])
            targets.append(Target(leg, partial(leg_details, route, index), van))
        details, selection = partial(stop_details, state, route, index), selection_of(route, index)
        targets.append(Target((*corners[0], *corners[-1]), details, selection))
        targets.append(Target((*mark, *mark), details, selection))
    return targets
