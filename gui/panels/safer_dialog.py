"""Plan again to a chosen confidence, and show the price before anything changes."""

import threading

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from gui.comparison.view import ComparisonView, Side
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.state.starting_plan import adopt, basis_of, planned
from gui.widgets.formatting import money
from gui.widgets.messages import plain_label
from solver.analysis.simulation.confidence import with_confidence
from solver.analysis.simulation.outlook import outlook
from solver.analysis.simulation.safer import Safer, make_safer
from solver.analysis.simulation.tally import days_of
from solver.model import Arcs, Day, Report
from solver.model.day_state import DayState
from solver.model.spread import Spread
from solver.model.words import tr, trn
from solver.search import solve
from solver.search.planning import limit_for_each

_HOME, _USUALLY_HOME = (0.95, 0.99, 0.995, 0.999), 0.995
_IN_TIME, _USUALLY_IN_TIME = (0.5, 0.8, 0.9, 0.95, 0.99), 0.9


class SaferDialog(JobDialog):
    """Getting home is the day's own rule, which later plans keep. Time is bought for this plan."""

    simulated = Signal(object, object)  # a plan and its simulation

    def __init__(self, parent: QWidget, document: Document, spread: Spread) -> None:
        now = Side(tr("Now"), *planned(document.state))
        super().__init__(parent, tr("Make it safer"))
        self._document, self._now, self._spread = document, now, spread
        self._before = self._after = document.state
        row = QHBoxLayout()
        confidence = now.day.rules.confidence or _USUALLY_HOME
        self.home = self._choice(row, tr("Each van gets home on"), _HOME, confidence)
        self.in_time = self._choice(
            row, tr("and all keep their time limits on"), _IN_TIME, _USUALLY_IN_TIME
        )
        row.addStretch()
        self.view = ComparisonView(tr("The safer plan and its price appear here."))
        self.body.addLayout(row)
        self.body.addWidget(self.view, 1)
        self.use_button = self.add_button(tr("Use the new plan"), self.use, default=True)
        self.search()

    def search(self) -> None:
        home, in_time = self.home.currentData(), self.in_time.currentData()
        self.intro.setText(tr("Looking for the cheapest plan that is this safe."))
        self.use_button.setEnabled(False)

        def work(report: Report, cancel: threading.Event) -> tuple[Day, Arcs, Safer]:
            day, arcs, plan = basis_of(self._before, report, cancel)
            if home != day.rules.confidence or not plan.feasible:
                day = with_confidence(day, home)
                plan = solve(day, arcs, start=plan, cancel=cancel, **limit_for_each(day, None, 3))
            safer = make_safer(
                day,
                arcs,
                plan,
                in_time,
                self._spread,
                reserve_too=False,
                report=report,
                cancel=cancel,
            )
            return day, arcs, safer

        self.start(tr("Planning with more in hand"), work, lambda found: self._offer(*found))

    def use(self) -> None:
        adopt(self.owner, self._document, tr("Made safer"), self._after)
        self.accept()

    def _choice(
        self, row: QHBoxLayout, words: str, shares: tuple[float, ...], chosen: float
    ) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(words)
        for share in sorted({*shares, chosen}):
            box.addItem(tr("{days:g} of 100 days", days=share * 100), share)
        box.setCurrentIndex(box.findData(chosen))
        box.activated.connect(self.search)
        row.addWidget(plain_label(words, wrap=False))
        row.addWidget(box)
        return box

    def _offer(self, day: Day, arcs: Arcs, safer: Safer) -> None:
        before, old = self._before, self._now.plan
        edited = with_confidence(before.day, day.rules.confidence) if before.stale else day
        self._after = DayState(edited, safer.plan, arcs, day)
        self.simulated.emit(safer.plan, safer.after)
        price = safer.plan.money - old.money
        amount = money(abs(price), day.costs.currency)
        if not round(price, 2):
            cost = tr("It costs the same.")
        elif price > 0:
            cost = tr("It costs {amount} more.", amount=amount)
        else:
            cost = tr("It costs {amount} less.", amount=amount)
        in_time = tr("The time limits hold on {days}.", days=days_of(safer.after.in_time))
        self.intro.setText(f"{outlook(safer.after)} {in_time} {cost}")
        self.view.show_plans(self._now, Side(tr("New"), day, safer.plan))
        is_other = safer.plan != old or day != self._now.day
        self.use_button.setEnabled(is_other)
        self.close_button.setText(tr("Keep my plan") if is_other else tr("Close"))
        if (lost := len(safer.plan.unassigned) - len(old.unassigned)) > 0:
            self.note.say(
                trn(
                    "To be this sure, it leaves out {count} more order.",
                    "To be this sure, it leaves out {count} more orders.",
                    lost,
                ),
                "warning",
            )
        elif not safer.reached:
            self.note.say(
                tr("No plan was found that is this punctual. More vans would help."), "warning"
            )
