"""How the plan fares on thousands of days that do not go quite as planned."""

import threading

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QPushButton, QStackedWidget, QWidget

from gui.panels.conditions import Conditions
from gui.panels.cost_spread import CostSpread
from gui.panels.findings import Risks
from gui.panels.panel import PlanPanel
from gui.panels.risk_table import RiskTable
from gui.panels.safer_dialog import SaferDialog
from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.state.starting_plan import basis_of
from gui.widgets.messages import plain_label
from gui.widgets.plan_labels import currency_of
from solver.analysis.simulation import simulate
from solver.analysis.simulation.risk import Simulation
from solver.model import Day, Plan, Report
from solver.model.words import tr

RUNS = 10_000
HISTOGRAM_LINES = 15  # its width, in heights of a line of text


class RiskPanel(PlanPanel):
    def __init__(self, document: Document, risks: Risks) -> None:
        super().__init__(document, tr("Plan the day to see how likely it is to go wrong."))
        self._risks = risks
        self.simulate_button = QPushButton(tr("Simulate"))
        self.conditions = Conditions(document)
        self.safer_button = QPushButton(tr("Make it safer…"))
        self.safer_button.setToolTip(tr("Plan again with more in hand. You see the price first."))
        self.head.addWidget(self.simulate_button)
        self.head.addWidget(self.conditions)
        self.head.addStretch()
        self.head.addWidget(self.safer_button)
        self._job: Job | None = None
        self._asked_for: Plan | None = None

        self.invitation, self.summary = (
            plain_label(
                tr(
                    "Real days are slower or colder than planned. The plan is tried on 10,000 "
                    "random "
                    "days, to tell you how often each van runs low and each stop is late."
                )
            ),
            plain_label(),
        )
        self.invitation.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.table, self.costs = RiskTable(document), CostSpread()
        self._results = QStackedWidget()
        self._results.addWidget(self.invitation)
        self._results.addWidget(self._result_page())
        self.body.addWidget(self._results)

        self.simulate_button.clicked.connect(self.simulate)
        self.conditions.changed.connect(self.simulate)
        self.safer_button.clicked.connect(self.make_safer)
        risks.changed.connect(self.invalidate)
        document.undo_stack.indexChanged.connect(self.invalidate)  # a search has ended

    @property
    def result(self) -> Simulation | None:
        return self._risks.simulation

    def draw_plan(self, day: Day, plan: Plan) -> str | None:
        result = self.result
        self._results.setCurrentIndex(result is not None)
        if result is not None:
            self.summary.setText(result.summary)
            self.costs.show_costs(result, currency_of(day))
            self.table.show_risks(day, plan, result)
            self.table.point_at(*self.selected(plan))
        elif (
            plan is self.document.settled.plan
            and plan is not self._asked_for
            and self.document.state.arcs
        ):
            self.simulate()
        return None

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a narrow window the table needs all the room."""
        self.costs.setVisible(self.width() >= 3.5 * self.costs.maximumWidth())

    def simulate(self) -> None:
        state, spread = self.document.state, self.conditions.spread
        self._asked_for = state.plan

        def work(report: Report, cancel: threading.Event) -> tuple[Plan, Simulation]:
            day, arcs, plan = basis_of(state, report, cancel)
            return plan, simulate(day, arcs, plan, spread, runs=RUNS, report=report, cancel=cancel)

        if self._job:
            self._job.abandon()
        self._set_busy(True)
        self._job = run_job(self, tr("Simulating"), work, lambda found: self._risks.add(*found))
        self._job.ended.connect(self._set_busy)

    def make_safer(self) -> QDialog | None:
        if self.document.state.plan is not self.document.settled.plan:
            self.document.notice.emit(tr("Stop the search before you make its plan safer."))
            return None
        dialog = SaferDialog(self.window(), self.document, self.conditions.spread)
        dialog.simulated.connect(self._risks.add)
        dialog.open()
        return dialog

    def _set_busy(self, busy: bool = False) -> None:
        self.simulate_button.setDisabled(busy)
        self.conditions.setDisabled(busy)

    def _result_page(self) -> QWidget:
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(0, 2, 0, 0)
        grid.setSpacing(4)
        grid.addWidget(self.summary, 0, 0, 1, 2)
        grid.addWidget(self.table, 1, 0)
        grid.addWidget(self.costs, 1, 1)
        grid.setRowStretch(1, 1)
        grid.setColumnStretch(0, 1)
        self.costs.setFixedWidth(HISTOGRAM_LINES * self.fontMetrics().height())
        return page
