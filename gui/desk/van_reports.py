"""Where each van is when the day is planned again: as planned, or as its driver reports."""

from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QWidget

from gui.desk.van_form import VanForm
from gui.panels.battery import charge_at
from gui.widgets.plan_labels import name_of
from gui.widgets.table import TableWidget, swatch
from solver.analysis.replan import Reported, planned_states
from solver.model import Day, Plan, Route, VanState
from solver.model.clock import format_clock
from solver.model.colours import van_colours
from solver.model.words import tr


class VanReports(QWidget):
    def __init__(self, day: Day, plan: Plan) -> None:
        super().__init__()
        self._day, self._plan = day, plan
        self._routes = {route.vehicle: route for route in plan.routes}
        self._vans = sorted(day.vans, key=lambda van: van not in self._routes)
        self._planned: dict[str, tuple[float | None, set[str]]] = {}  # charge and load, by van
        self._forms: dict[str, VanForm] = {}
        self._pages = QStackedWidget()
        self.table = TableWidget([tr("Van"), tr("By the plan"), tr("Charge"), ""], wide=1)
        colours = van_colours(day)
        for van in self._vans:
            self.table.add_row([van, "", "", ""]).setIcon(0, swatch(colours[van]))
        row = QHBoxLayout(self)
        row.addWidget(self.table, 5)
        row.addWidget(self._pages, 4)
        self.table.itemSelectionChanged.connect(self._open_chosen)
        if self._vans:
            self.table.selectRow(0)

    def set_time(self, at: float) -> None:
        states = {state.vehicle: state for state in planned_states(self._day, self._plan, at)}
        for van, item in zip(self._vans, self.table.rows(), strict=True):
            route = self._routes.get(van)
            soc = charge_at(route, at) if route else None
            self._planned[van] = soc, _carried(states[van], at) if van in states else set()
            item.setText(1, _whereabouts(route, at))
            item.setText(2, "" if soc is None else f"{soc:z.0%}")
        for van, form in self._forms.items():
            form.show_planned(*self._planned[van])
        self._mark_rows()

    def form(self, van: str) -> VanForm:
        if van not in self._forms:
            form = self._forms[van] = VanForm(self._day, van, self._routes.get(van))
            form.show_planned(*self._planned.get(van, (None, set())))
            form.edited.connect(self._mark_rows)
            self._pages.addWidget(form)
        return self._forms[van]

    def taken_out(self) -> list[str]:
        return [van for van, form in self._forms.items() if form.out.isChecked()]

    def reported(self, at: float) -> list[Reported]:
        return [form.reported(at) for form in self._forms.values() if form.has_report()]

    def _open_chosen(self) -> None:
        for row in self.table.selected_rows():
            self._pages.setCurrentWidget(self.form(self._vans[row]))

    def _mark_rows(self) -> None:
        for van, form in self._forms.items():
            mark = tr("Taken out") if form.out.isChecked() else tr("Reported") * form.has_report()
            self.table.rows()[self._vans.index(van)].setText(3, mark)
        self.table.fit_columns()


def _carried(state: VanState, at: float) -> set[str]:
    """A state counts the stop that the van is bound for as done, but its parcel is still there."""
    ahead = (stop.id for stop in state.done if stop.kind == "customer" and stop.start > at)
    return {*state.on_board, *ahead}


def _whereabouts(route: Route | None, at: float) -> str:
    if route is None:
        return tr("Not used today")
    if at <= route.stops[0].departure:
        return tr("Leaves at {}", format_clock(route.stops[0].departure))
    here = next((stop for stop in route.stops if stop.departure > at), None)
    if here is None:
        return tr("Back since {}", format_clock(route.end))
    if here.arrival > at:
        ahead = next(stop for stop in route.stops if stop.departure > at and stop.kind != "break")
        return tr("Driving to {}, due {}", name_of(ahead), format_clock(here.arrival))
    if here.kind == "break":
        return tr("On a break until {:clock}", here.departure)
    return tr("At {} until {:clock}", name_of(here), here.departure)
