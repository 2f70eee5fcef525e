"""What even workloads add to the day's real cost."""

import threading

from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from gui.state.document import Document
from gui.state.jobs import run_job
from gui.widgets.formatting import money
from gui.widgets.theme import Note
from solver.engine import Problem, reprice
from solver.model import Arcs, Day, Plan
from solver.model.day_state import DayState
from solver.model.words import tr
from solver.search import solve


class BalancePrice(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.note = Note()
        self.button = QPushButton(tr("Show its extra cost"))
        self.button.setToolTip(tr("Plan the day without even workloads, and compare"))
        self.button.clicked.connect(self._compare)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.note)
        column.addWidget(self.button)
        document.plan_changed.connect(self._follow_plan)
        document.day_changed.connect(self._follow_plan)
        self._follow_plan()

    def _follow_plan(self) -> None:
        state = self._document.state
        plan = None if state.stale else state.plan
        self.button.setVisible(state.day.costs.balance > 0)
        self.button.setEnabled(bool(plan and plan.routes))
        if plan and plan.routes:
            self.note.say(tr("Shifts are {lengths}.", lengths=_shifts(plan)), "quiet")
        else:
            self.note.say(tr("Plan the day to see how even the shifts are."), "quiet")

    def _compare(self) -> None:
        state = self._document.state
        day, arcs, plan = state.day, state.arcs, state.plan
        if arcs and plan:
            self.button.setEnabled(False)
            job = run_job(
                self,
                tr("Planning without even workloads"),
                lambda report, cancel: _extra_cost(day, arcs, plan, cancel),
                lambda text: self._show(state, text),
            )
            job.ended.connect(self._enable)

    def _enable(self) -> None:
        self.button.setEnabled(not self._document.state.stale)

    def _show(self, state: DayState, text: str) -> None:
        if state.plan is self._document.state.plan:
            self.note.say(text, "good")


def _extra_cost(day: Day, arcs: Arcs, plan: Plan, cancel: threading.Event) -> str:
    uneven_day = day.replace(costs=day.costs.replace(balance=0))
    even = reprice(Problem(uneven_day, arcs), plan)
    uneven = solve(uneven_day, arcs, start=even, cancel=cancel)
    extra = money(max(even.money - uneven.money, 0), day.costs.currency)
    return tr(
        "Even workloads cost {extra} extra. Shifts are {even}; without, they would be {uneven}.",
        extra=extra,
        even=_shifts(even),
        uneven=_shifts(uneven),
    )


def _shifts(plan: Plan) -> str:
    durations = [route.duration for route in plan.routes] or [0.0]
    return tr("{least:duration} to {most:duration}", least=min(durations), most=max(durations))
