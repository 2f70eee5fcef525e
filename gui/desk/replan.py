"""Plan the rest of a day that is under way, and show what changes for each driver."""

import threading
from dataclasses import replace

from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from gui.comparison.view import ComparisonView, Side
from gui.desk.clock_edit import ClockEdit, likely_time
from gui.desk.delays_and_closures import LegChangesTable, charger_texts
from gui.desk.new_orders import NewOrders
from gui.desk.van_reports import VanReports
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.state.starting_plan import adopt, planned
from gui.widgets.editable_table import Column, EditableTable, Row
from gui.widgets.messages import plain_label
from solver.analysis.compare import DriverChange
from solver.analysis.replan import Changes, Replanned, replan
from solver.analysis.replan.summary import driver_lines
from solver.model import InputError, Plan, Report
from solver.model.day_state import DayState
from solver.model.words import phrase, tr, trn
from solver.model.working_day import working_day

INTRO = phrase("What is done stays done, and parcels stay on their vans. Say what has changed.")
MOST_NOTES = 3
_MOST_LETTERS = 300  # for one driver
KEEP = {
    "most": phrase("As much as possible: vans, order and promised times"),
    "nothing": phrase("Nothing: find the cheapest rest of the day"),
    "vans": phrase("The vans: each stop stays with its driver"),
    "order": phrase("The order: each driver's stops stay in sequence"),
}


class ReplanDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        now = Side(tr("Before"), *planned(document.state))
        if not now.plan.routes:
            raise InputError(tr("No van drives in this plan, so just plan the day again."))
        super().__init__(parent, tr("Re-plan"), tr(INTRO))
        self._document, self._day, self._now = document, document.state.day, now
        self.replanned: Replanned | None = None
        self.time, self.keep = ClockEdit(tr("Re-plan from")), QComboBox()
        for keep, text in KEEP.items():
            self.keep.addItem(tr(text), keep)
        self.vans, self.new_orders = (
            VanReports(working_day(now.day), now.plan),
            NewOrders(self._day, now.plan),
        )
        self.cancelled = EditableTable(tr("Orders"), [Column(tr("Cancelled"))])
        self.chargers = EditableTable(tr("Charger"), [Column(tr("Take out"))])
        self.delays = LegChangesTable("delay_min", "closed")
        self.view = ComparisonView("")
        self._pages = QStackedWidget()
        self._pages.addWidget(self._changes_page())
        self._pages.addWidget(self.view)
        self.body.addWidget(self._pages)

        self.back_button = self.add_button(tr("Back"), lambda: self._show_result(None))
        self.run_button = self.add_button(tr("Re-plan"), self.run)
        self.use_button = self.add_button(tr("Use the new plan"), self.use)
        self.time.show_seconds(likely_time(now.day, now.plan))
        self.time.timeChanged.connect(self._list_what_is_left)
        self._list_what_is_left()
        self._show_result(None)

    @property
    def at(self) -> float:
        return self.time.during(self._now.plan)

    def changes(self) -> Changes:
        return Changes(
            at=self.at,
            keep=self.keep.currentData(),
            reported=tuple(self.vans.reported(self.at)),
            new_orders=tuple(self.new_orders.orders()),
            cancelled=tuple(self.cancelled.changes()),
            vans_out=tuple(self.vans.taken_out()),
            chargers_out=tuple(self.chargers.changes()),
            delays=self.delays.leg_changes(),
            reload_min=self.new_orders.loading.value(),
        )

    def run(self) -> None:
        self.new_orders.finish(self._run, self.show_fault)

    def _run(self) -> None:
        try:
            day, plan, changes = self._day, self._now.plan, self.changes()
        except InputError as error:
            self.show_fault(error)
            return

        def work(report: Report, cancel: threading.Event) -> Replanned:
            new = replan(day, plan, changes, report=report, cancel=cancel)
            new.calls  # noqa: B018 (worked out here, and not in the window's thread)
            return new

        self.start(tr("Planning the rest of the day"), work, self._show_result)

    def use(self) -> None:
        if new := self.replanned:
            state = DayState(new.day, new.plan, new.arcs, new.day)
            adopt(self.owner, self._document, tr("Re-planned at {:clock}", self.at), state)
            self.accept()

    def set_busy(self, busy: bool) -> None:
        super().set_busy(busy)
        self._pages.setDisabled(busy)
        self.run_button.setDisabled(busy)

    def _changes_page(self) -> QWidget:
        page, top = QWidget(), QHBoxLayout()
        for text, field in ((tr("Re-plan &from"), self.time), (tr("&Keep"), self.keep)):
            label = plain_label(text, wrap=False)
            label.setBuddy(field)
            top.addWidget(label)
            top.addWidget(field)
            top.addSpacing(16)
        top.addStretch()
        self.tabs = QTabWidget()
        self.tabs.addTab(self.vans, tr("Vans"))
        self.tabs.addTab(self.new_orders, tr("New orders"))
        self.tabs.addTab(self.cancelled, tr("Cancelled orders"))
        self.tabs.setTabVisible(
            self.tabs.addTab(self.chargers, tr("Chargers")), bool(self._day.chargers)
        )
        self.tabs.addTab(self.delays, tr("Delays"))
        column = QVBoxLayout(page)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self.tabs)
        return page

    def _list_what_is_left(self) -> None:
        """Orders are all listed, since a van that runs late has not made those before the time."""
        day, plan, at = working_day(self._day), self._now.plan, self.at
        self.vans.set_time(at)
        self.delays.list_legs(day, plan, after=at)
        chargers = charger_texts(day, plan, after=at)
        self.chargers.set_rows({id_: Row(text, (False,)) for id_, text in chargers.items()})
        visits = {
            s.id: (r.vehicle, s) for r in plan.routes for s in r.stops if s.kind == "customer"
        }
        open_orders, done = {}, {}
        for order in (order for order in day.customers if not order.from_van):
            van, stop = visits.get(order.id, (None, None))
            if stop is None:
                open_orders[order.id] = Row(tr("{}: on no route", order.label), (False,))
            elif stop.start > at:
                text = tr("{}: {} at {:clock}", order.label, van, stop.start)
                open_orders[order.id] = Row(text, (False,))
            else:
                done[order.id] = Row(tr("{}: done by {}, if on time", order.label, van), (False,))
        self.cancelled.set_rows(open_orders | done)

    def _show_result(self, result: Replanned | None) -> None:
        self.replanned = result
        self._pages.setCurrentIndex(result is not None)
        self.run_button.setVisible(result is None)
        for button in (self.back_button, self.use_button):
            button.setVisible(result is not None)
            button.setEnabled(result is not None)
        self.use_button.setDefault(result is not None)
        self.intro.setText(_summary(result) if result else tr(INTRO))
        if result:
            drivers = _in_brief(result, self._now.plan)
            self.view.show_plans(self._now, Side(tr("After"), result.day, result.plan), drivers)
            self.use_button.setFocus()


def _in_brief(result: Replanned, before: Plan) -> list[DriverChange]:
    """Counts take the place of a wall of names."""
    brief = {line.van: line.text for line in driver_lines(result.day, before, result.plan)}
    return [
        replace(change, lines=(brief[change.vehicle],))
        if sum(map(len, change.lines)) > _MOST_LETTERS and change.vehicle in brief
        else change
        for change in result.drivers
    ]


def _summary(result: Replanned) -> str:
    lines = [tr("No driver's day changes.")]
    if changed := sum(driver.changed for driver in result.drivers):
        lines = [trn("{count} driver must be told.", "{count} drivers must be told.", changed)]
    if calls := len(result.calls):
        lines.append(
            trn(
                "{count} customer must be told a new time; see Under way.",
                "{count} customers must be told a new time; see Under way.",
                calls,
            )
        )
    return "\n".join([*lines, *result.notes[:MOST_NOTES], *not_served(result)])


def not_served(result: Replanned) -> list[str]:
    orders = {customer.id: customer for customer in working_day(result.day).customers}
    left = [entry for entry in result.plan.unassigned if not orders[entry.id].from_van]
    lines = [tr("Not served: {}. {}", orders[e.id].label, e.text) for e in left[:MOST_NOTES]]
    if (more := len(left) - MOST_NOTES) > 0:
        lines.append(trn("{count} more is not served.", "{count} more are not served.", more))
    return lines
