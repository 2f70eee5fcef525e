"""Under the headline: who gets home, what that costs, and the offer to reprice a stored plan."""

import threading
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QCoreApplication
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from gui.map.latest_worker import LatestWorker
from gui.state.document import Document
from gui.state.starting_plan import adopt, planned
from gui.widgets.formatting import money
from gui.widgets.messages import plain_tip
from gui.widgets.theme import Note
from solver.analysis.simulation.confidence import Price, price_of_confidence
from solver.analysis.simulation.outlook import outlook, routine_simulation
from solver.analysis.simulation.risk import Simulation
from solver.engine import Problem, reprice
from solver.model import Arcs, Day, Plan
from solver.model.clock import MINUTE
from solver.model.day_state import DayState
from solver.model.words import tr, trn

_PAUSE_SECONDS = 0.3  # so that a run of edits is judged once
_WORRYING = 0.02  # share of days on which a van runs flat
_A_CENT, _A_POINT = 0.005, 0.005


class OutlookView(QWidget):
    """All is worked out in the background, and only for a plan that no search is changing."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._judged: Plan | None = None
        self._today: Plan | None = None
        self.chances, self.price, self.offer = Note(), Note(), Note(tone="warning")
        self.reprice_button = QPushButton(tr("Reprice with today's figures"))
        self.reprice_button.setToolTip(
            tr("The stops stay as they are. Changing the plan in any way reprices it too.")
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        for part in (self.chances, self.price, self.offer, self.reprice_button):
            column.addWidget(part)
        self.reprice_button.hide()
        self.reprice_button.clicked.connect(self._reprice)
        self._worker = LatestWorker(self)
        self._worker.done.connect(lambda show: show())
        self._worker.failed.connect(self._fail)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self.shut_down)
        document.plan_changed.connect(self._follow)
        document.undo_stack.indexChanged.connect(self._follow)  # a search has ended
        self._follow()

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def shut_down(self) -> None:
        self._worker.shut_down()

    def _follow(self) -> None:
        state = self._document.state
        plan = state.plan if state.plan is self._document.settled.plan else None
        if plan is not None and plan is self._judged:
            return
        self._judged = plan
        self._worker.abandon()
        self.offer.say("")
        self.reprice_button.hide()
        if plan is None or state.arcs is None or not plan.routes:
            self.chances.say("")
            self.price.say("")
            return
        # The old lines stay, greyed, so that the list below does not jump at every edit.
        self._set_current(False)
        work = partial(self._judge, planned(state)[0], state.arcs, plan)
        self._worker.request(work, delay=_PAUSE_SECONDS)

    def _judge(self, day: Day, arcs: Arcs, plan: Plan, cancel: threading.Event) -> object:
        today = reprice(Problem(day, arcs), plan)
        simulation = routine_simulation(day, arcs, today, cancel)
        return partial(self._show, day, arcs, plan, today, simulation)

    def _show(
        self, day: Day, arcs: Arcs, plan: Plan, today: Plan, simulation: Simulation | None
    ) -> None:
        self._today = today
        difference = _difference(plan, today, day.costs.currency)
        self.offer.say(
            difference
            and tr("These figures are as saved. By today's, {difference}.", difference=difference)
        )
        self.reprice_button.setVisible(bool(difference))
        vans = simulation.vans if simulation else ()
        worrying = any(van.flat > _WORRYING for van in vans)
        self.chances.say(
            outlook(simulation) if simulation else "", "warning" if worrying else "quiet"
        )
        self.chances.setToolTip(plain_tip("\n".join(van.sentence for van in vans[:20])))
        self.chances.setEnabled(True)
        if day.rules.confidence is None or difference or not today.feasible:
            self.price.say("")
        else:
            self._worker.request(partial(self._find_price, day, arcs, today))

    def _find_price(self, day: Day, arcs: Arcs, plan: Plan, cancel: threading.Event) -> object:
        return partial(self._show_price, day, price_of_confidence(day, arcs, plan, cancel))

    def _show_price(self, day: Day, price: Price) -> None:
        sure = 100 * (day.rules.confidence or 0)
        if price.orders:
            text = trn(
                "Being {sure:g}% sure to get home leaves out {count} order.",
                "Being {sure:g}% sure to get home leaves out {count} orders.",
                price.orders,
                sure=sure,
            )
        elif price.cost >= _A_CENT:
            cost = money(price.cost, day.costs.currency)
            text = tr("Being {sure:g}% sure to get home costs about {cost}.", sure=sure, cost=cost)
        else:
            text = tr("Being {sure:g}% sure to get home costs nothing extra.", sure=sure)
        self.price.say(text)
        self._set_current(True)

    def _set_current(self, current: bool) -> None:
        self.chances.setEnabled(current)
        self.price.setEnabled(current)

    def _fail(self, cause: str) -> None:
        self.chances.say(tr("The risks could not be worked out: {cause}", cause=cause), "quiet")
        self.price.say("")

    def _reprice(self) -> None:
        state: DayState = replace(self._document.settled, plan=self._today)
        adopt(self.window(), self._document, tr("Reprice the plan"), state)


def _difference(saved: Plan, today: Plan, currency: str) -> str:
    """What repricing would change, or nothing if nobody would notice."""
    new = {route.vehicle: route.stops[-1] for route in today.routes}
    ends = [(r.stops[-1], new[r.vehicle]) for r in saved.routes if r.vehicle in new]
    later = max((now.arrival - was.arrival for was, now in ends), key=abs, default=0.0)
    points = [(now.soc_arrival or 0.0) - (was.soc_arrival or 0.0) for was, now in ends]
    fuller = max(points, key=abs, default=0.0)
    parts = []
    if abs(today.money - saved.money) >= _A_CENT:
        parts.append(tr("it costs {cost}", cost=money(today.money, currency)))
    if later >= MINUTE:
        parts.append(tr("a van is home {time:duration} later", time=later))
    elif later <= -MINUTE:
        parts.append(tr("a van is home {time:duration} sooner", time=-later))
    elif fuller >= _A_POINT:
        parts.append(tr("a van comes home with more charge"))
    elif fuller <= -_A_POINT:
        parts.append(tr("a van comes home with less charge"))
    if saved.feasible and not today.feasible:
        parts.append(tr("a limit is broken"))
    return tr("{:and}", parts)
