"""Looks for advice after each search, and applies it on a click."""

from functools import partial

from PySide6.QtWidgets import QWidget

from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.state.planning import Planner
from gui.state.starting_plan import adopt
from gui.widgets.formatting import money
from gui.widgets.offer_strip import Offer, OfferStrip
from solver.analysis.advice import Advice, changes_to_try, find_advice
from solver.model.day_state import DayState
from solver.model.words import tr, trn


class AdviceStrip(OfferStrip):
    def __init__(self, window: QWidget, document: Document, planner: Planner) -> None:
        super().__init__()
        self._window, self._document = window, document
        self._job: Job | None = None
        self.advice: list[Advice] = []
        planner.finished.connect(self.look)
        for signal in (document.day_changed, document.plan_changed, planner.running_changed):
            signal.connect(self._withdraw)

    def look(self, *, asked: bool = False) -> None:
        self._withdraw()
        state = self._document.state
        # Other days' arcs from Iternio would be billed calls that nobody has agreed to.
        may_search = asked or state.day.arcs.source != "iternio"
        if state.stale or not (state.plan and state.arcs):
            self._say_if(asked, tr("Update the plan first: the day has been edited since."))
        elif may_search and changes_to_try(state.day, state.plan):
            work = partial(find_advice, state.day, state.arcs, state.plan)
            done = partial(self._show, asked)
            failed = partial(self._say_if, asked)
            self._job = run_job(self._window, tr("Looking for advice"), work, done, failed)
        else:
            self._say_if(asked, tr("No advice: nothing is left out or plainly wasted."))

    def _say_if(self, asked: bool, news: object) -> None:
        if asked:
            self._document.notice.emit(str(news))

    def _show(self, asked: bool, found: list["Advice"]) -> None:
        self._job, self.advice = None, found
        offers = (
            Offer(
                tr("Advice: {change}. {gain}", change=each.title, gain=gain(each)),
                tr("Apply"),
                partial(self._apply, each),
            )
            for each in found
        )
        self.offer(*offers)
        self._say_if(asked and not found, tr("No advice: none of the usual changes would help."))

    def _apply(self, advice: Advice) -> None:
        state = DayState(advice.day, advice.plan, advice.arcs, advice.day)
        adopt(self._window, self._document, advice.title, state)
        if advice.plan.unassigned:
            self.look()

    def _withdraw(self) -> None:
        """Advice holds for one day and plan only."""
        if self._job:
            self._job.abandon()
        self._job, self.advice = None, []
        self.offer()


def gain(advice: Advice) -> str:
    amount = money(abs(advice.saving), advice.day.costs.currency)
    if advice.saving >= 0:
        gains = [tr("saves {amount}", amount=amount)]
    else:
        gains = [tr("costs {amount} more", amount=amount)]
    if (more := advice.more_served) > 0:
        gains.insert(0, trn("serves {count} more order", "serves {count} more orders", more))
    elif advice.saving < 0:
        gains.insert(0, tr("serves orders of a higher priority"))
    if advice.fewer_vans > 0:
        return trn(
            "That {gains:and}, with {count} van fewer.",
            "That {gains:and}, with {count} vans fewer.",
            advice.fewer_vans,
            gains=gains,
        )
    return tr("That {gains:and}.", gains=gains)
