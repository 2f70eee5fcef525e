"""What each van carries through the day, against its capacity."""

from PySide6.QtWidgets import QComboBox

from gui.panels.curves import Curve, CurvesPanel, break_times, time_range
from gui.panels.key import Entry
from gui.panels.scales import PERCENT, figures
from gui.state.document import Document
from solver.model import Day, Plan, Route
from solver.model.words import tr


class LoadPanel(CurvesPanel):
    limits = ("load",)

    def __init__(self, document: Document) -> None:
        super().__init__(document, tr("Plan the day to see what each van carries."))
        self.dimension = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.dimension.setAccessibleName(tr("Kind of load"))
        self.dimension.activated.connect(self.redraw_now)
        self.head.addWidget(self.dimension)

    def draw_plan(self, day: Day, plan: Plan) -> str | None:
        stops = (stop for route in plan.routes for stop in route.stops)
        carried = list({name: 0 for stop in stops for name, amount in stop.load.items() if amount})
        if not carried:
            return tr(
                "No order has a load. Fill in Deliver or Collect for an order, such as kg: 12."
            )
        name = self._offer(sorted(carried))
        chart, vans = self.chart, day.vans
        chart.clear()
        own = {route.vehicle: vans[route.vehicle].capacity.get(name) for route in plan.routes}
        # Against one axis of amounts, a large van would seem to pass a small one's capacity.
        in_shares = all(own.values()) and len(set(own.values())) > 1
        whole = {van: capacity if in_shares and capacity else 1.0 for van, capacity in own.items()}
        chart.y_scale = PERCENT if in_shares else figures(name[:12])
        selected, _ = self.selected(plan)
        in_focus = [selected.vehicle] if selected else list(own)
        limited = {van: capacity for van in in_focus if (capacity := own[van]) is not None}
        levels = {capacity / whole[van] for van, capacity in limited.items()}
        left, right = time_range(plan.routes)
        chart.lines([(left, level, right, level) for level in levels], chart.inks.broken, 1, True)
        if limited:
            listed = " / ".join(f"{most:g}" for most in sorted(set(limited.values()))[:4])
            entry = Entry(
                tr("Capacity {listed} {name}", listed=listed, name=name),
                chart.inks.broken,
                "dashes",
            )
        else:
            entry = Entry(tr("No limit on {name}", name=name), chart.inks.muted, "none")
        curves = [_curve(route, name, whole[route.vehicle]) for route in plan.routes]
        self.draw_curves(day, plan, curves, [entry])
        top = max(*levels, *(amount for curve in curves for _, amount in curve.points))
        chart.frame((left, right), (-0.06 * top, 1.08 * top))
        return None

    def _offer(self, names: list[str]) -> str:
        """List the kinds of load, and return the chosen one."""
        chosen = self.dimension.currentText()
        if names != [self.dimension.itemText(n) for n in range(self.dimension.count())]:
            self.dimension.clear()
            self.dimension.addItems(names)
            self.dimension.setCurrentText(chosen)
        self.dimension.setVisible(len(names) > 1)
        return self.dimension.currentText()


def _curve(route: Route, name: str, whole: float) -> Curve:
    """The load steps when service starts; a stop is marked at what the van leaves with."""
    corners, before = [], route.stops[0].load.get(name, 0.0) / whole
    for index, stop in enumerate(route.stops):
        after = stop.load.get(name, 0.0) / whole
        if stop.kind == "break":
            corners.append([(time, before) for time in break_times(route, index)])
            continue
        corners.append([(stop.start, before), (stop.start, after), (stop.departure, after)])
        before = after
    return Curve(route, corners, marked=1)
