"""What each van does when, against the windows of its stops."""

from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QCheckBox

from gui.panels.chart import Span, Target, grouped
from gui.panels.curves import time_range
from gui.panels.key import Entry, Key
from gui.panels.panel import PlanPanel, selection_of
from gui.panels.row_chart import RowChart
from gui.panels.scales import CLOCK
from gui.state.document import Document, Selection
from gui.widgets.inks import blend
from gui.widgets.plan_labels import leg_details, name_of, span_of, stop_details
from solver.model import Day, Plan, Route, Window
from solver.model.clock import format_duration
from solver.model.colours import van_colours
from solver.model.words import tr

# Half the height of each activity's bar, as a share of its row. Later ones are drawn on top.
HALF_HEIGHTS = {"driving": 0.1, "waiting": 0.2, "service": 0.33, "charging": 0.33, "break": 0.2}


class Activity(NamedTuple):
    name: str
    start: float
    end: float


class Visit(NamedTuple):
    """A stop, with the leg that ends there, and the row that it is drawn in."""

    route: Route
    stop: int
    row: int
    windows: tuple[Window, ...]


def activities(route: Route, index: int) -> list[Activity]:
    """What the van does on its way to a stop, and there. A break may overlap a charge."""
    stop = route.stops[index]
    left = max((past.departure for past in route.stops[max(index - 2, 0) : index]), default=0.0)
    idle_from = stop.start - stop.wait
    doings = [
        Activity("driving", left if index else stop.arrival, stop.arrival),
        Activity("waiting", idle_from, stop.start),
        Activity("charging", stop.start, stop.start + stop.charge_seconds),
    ]
    if stop.kind == "break":
        doings.append(Activity("break", stop.start, stop.departure))
    elif stop.kind != "charger":  # parking and reloading count as service
        doings.append(Activity("service", stop.arrival, idle_from))
        doings.append(Activity("service", stop.start + stop.charge_seconds, stop.departure))
    if stop.kind == "customer" and stop.arrival == stop.departure:
        return [doings[0], doings[-1]]  # a stop that takes no time is still drawn, as a line
    return [doing for doing in doings if doing.end > doing.start + 1e-6]


class TimelinePanel(PlanPanel):
    def __init__(self, document: Document) -> None:
        super().__init__(
            document, tr("Plan the day to see when each van drives, serves, waits and charges.")
        )
        self.key, self.chart = Key(), RowChart(CLOCK, zoom=True)
        self.by_stop = QCheckBox(tr("A row for each stop"))
        self.by_stop.setToolTip(tr("Show every stop against its window."))
        self.by_stop.toggled.connect(self.redraw_now)
        self.head.addWidget(self.key)
        self.head.addWidget(self.by_stop)
        self.body.addWidget(self.chart)
        self.chart.picked.connect(document.select)
        self.chart.scrolled.connect(self.redraw_now)
        document.opened.connect(self.chart.zoom_out)

    def draw_plan(self, day: Day, plan: Plan) -> str | None:
        self.chart.clear()
        route, index = self.selected(plan)
        visits = self._lay_out(day, plan)
        chosen = next((v for v in visits if v.route is route and index in (None, v.stop)), None)
        self._name_rows(plan, visits, chosen.row if chosen else None)
        has_windows, on_view = any(visit.windows for visit in visits), self.chart.on_view
        visits = [visit for visit in visits if visit.row in on_view]
        self._draw_limits(day, visits, chosen if index is not None else None)
        self._draw_activities(day, visits, route)
        broken = [
            ((v.route.stops[v.stop].start, v.row - 0.1), violation.hard)
            for v in visits
            for violation in v.route.violations
            if violation.stop == v.stop
        ]
        self.chart.broken(broken)
        if chosen and route and index is not None:
            stop = route.stops[index]
            middle = ((stop.start + stop.departure) / 2, chosen.row)
            self.chart.points([middle], None, self.chart.inks.text, "o", 17)
        self._set_key(has_windows, any(route.violations for route in plan.routes))
        self.chart.frame(time_range(plan.routes))
        return None

    def _lay_out(self, day: Day, plan: Plan) -> list[Visit]:
        windows = {("customer", customer.id): customer.windows for customer in day.customers}
        windows |= {("charger", charger.id): charger.hours for charger in day.chargers}
        visits: list[Visit] = []
        by_stop = self.by_stop.isChecked()
        for number, route in enumerate(plan.routes):
            for index, stop in enumerate(route.stops):
                row = len(visits) if by_stop else number
                visits.append(Visit(route, index, row, windows.get((stop.kind, stop.id), ())))
        return visits

    def _name_rows(self, plan: Plan, visits: list[Visit], selected: int | None) -> None:
        if self.by_stop.isChecked():
            labels = [name_of(v.route.stops[v.stop]) if v.stop else v.route.vehicle for v in visits]
            notes = [", ".join(span_of(w.start, w.end) for w in v.windows) for v in visits]
        else:
            labels = [route.vehicle for route in plan.routes]
            notes = [format_duration(route.duration) for route in plan.routes]
        self.chart.set_rows(labels, notes, selected)

    def _draw_limits(self, day: Day, visits: list[Visit], chosen: Visit | None) -> None:
        """Windows would overlap in a van's row, so there only the selected stop's is filled in."""
        chart, vans = self.chart, day.vans
        filled = visits if self.by_stop.isChecked() else [chosen] if chosen else []
        windows = [(w.start, v.row - 0.45, w.end, v.row + 0.45) for v in filled for w in v.windows]
        chart.boxes(windows, self._colours()["window"])
        if not self.by_stop.isChecked():
            # A whisker from each stop to the close of its window shows the time to spare.
            stops = ((v.route.stops[v.stop], v.row + 0.42) for v in visits)
            whiskers = [(s.start, y, s.start + s.slack, y) for s, y in stops if s.slack]
            chart.lines(whiskers, self._colours()["window"], 2)
        ends = {(vans[visit.route.vehicle].shift.end, visit.row) for visit in visits}
        chart.lines([(end, y - 0.5, end, y + 0.5) for end, y in ends], chart.inks.broken, 1, True)

    def _draw_activities(self, day: Day, visits: list[Visit], selected: Route | None) -> None:
        chart, own, common = self.chart, van_colours(day), self._colours()
        bars: list[tuple[tuple[str, str, bool], Span]] = []
        targets: list[Target] = []
        chart.list_targets = lambda: targets
        for route, index, row, windows in visits:
            faded = selected is not None and route is not selected
            details = partial(stop_details, self.document.state, route, index, windows)
            stop, selection = route.stops[index], selection_of(route, index)
            for name, start, end in activities(route, index):
                span = (start, row - HALF_HEIGHTS[name], end, row + HALF_HEIGHTS[name])
                bars.append(((name, common.get(name, own[route.vehicle]), faded), span))
                if name == "driving":
                    leg = partial(leg_details, route, index)
                    targets.append(Target(span, leg, Selection(route.vehicle), box=True))
            if index == 0 and self.by_stop.isChecked():  # this row heads the van's stops
                whole = (stop.departure, row - 0.04, route.stops[-1].arrival, row + 0.04)
                bars.append((("driving", own[route.vehicle], True), whole))
            stay = (stop.arrival, row - 0.4, stop.departure, row + 0.4)
            targets.append(Target(stay, details, selection, box=True))
        layers = list(HALF_HEIGHTS)
        batches = sorted(grouped(bars).items(), key=lambda batch: layers.index(batch[0][0]))
        for (name, colour, faded), spans in batches:
            fill = chart.inks.faded(colour) if faded else colour
            # The outline keeps the shortest stop a pixel wide.
            chart.boxes(spans, fill, chart.inks.muted if name == "charging" and not faded else fill)

    def _colours(self) -> dict[str, str]:
        """Driving and service take the van's colour."""
        inks = self.chart.inks
        return {
            "waiting": blend(inks.text, inks.paper, 0.3),
            "charging": inks.charging,
            "break": inks.text,
            "window": blend("#3FA66B", inks.paper, 0.35),
        }

    def _set_key(self, has_windows: bool, has_broken: bool) -> None:
        inks, colours = self.chart.inks, self._colours()
        entries = [Entry(tr("Driving"), inks.muted, "line"), Entry(tr("Service"), inks.muted)]
        titles = {"waiting": tr("Waiting"), "charging": tr("Charging"), "break": tr("Break")}
        titles |= {"window": tr("Window")} if has_windows else {}
        entries += [Entry(title, colours[key]) for key, title in titles.items()]
        entries.append(Entry(tr("Shift ends"), inks.broken, "dashes"))
        if has_broken:
            entries.append(Entry(tr("Limit passed"), inks.broken, "warning"))
        self.key.set_entries(entries)
