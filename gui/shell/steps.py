"""The steps of a manager's day, and the one that the window is at."""

from enum import IntEnum, auto

from PySide6.QtCore import QObject, Signal

from gui.state.document import Document
from solver.model.words import tr


class Step(IntEnum):
    ORDERS = 0
    PLAN = auto()
    SEND = auto()
    UNDER_WAY = auto()
    EVENING = auto()
    WEEK = auto()


def described() -> dict[Step, tuple[str, str, str]]:
    """Each step's icon, its title, and what it is for."""
    return {
        Step.ORDERS: ("orders", tr("Orders"), tr("Bring in the orders, and mend them")),
        Step.PLAN: ("route", tr("Plan"), tr("See who drives where, and move stops")),
        Step.SEND: ("send", tr("Send"), tr("Get the sheets to the drivers")),
        Step.UNDER_WAY: ("van", tr("Under way"), tr("Say what has happened, and plan the rest")),
        Step.EVENING: ("evening", tr("Evening"), tr("Say what came back, and who plugs in where")),
        Step.WEEK: ("week", tr("Week"), tr("Hours, cost and margin")),
    }


class Steps(QObject):
    """While no day is open, the start page stands for the first step."""

    changed = Signal()

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.current, self.has_day = Step.ORDERS, False
        document.opened.connect(self._begin)
        document.undo_stack.indexChanged.connect(self._follow_edits)
        document.plan_changed.connect(self._follow_plan)

    def can_go(self, step: Step) -> bool:
        if step in (Step.ORDERS, Step.WEEK):
            return True
        needs_plan = step in (Step.SEND, Step.UNDER_WAY)  # an evening can learn from a trip log
        return self.has_day and not (needs_plan and self._document.settled.plan is None)

    def go(self, step: Step) -> None:
        if step is not self.current and self.can_go(step):
            self.current = step
            self.changed.emit()

    def close_day(self) -> None:
        self.current, self.has_day = Step.ORDERS, False
        self.changed.emit()

    def _begin(self) -> None:
        self.current = Step.PLAN if self._document.state.plan else Step.ORDERS
        self.has_day = True
        self.changed.emit()

    def _follow_edits(self) -> None:
        document = self._document
        if not self.has_day and document.undo_stack.count() and document.state.day.points:
            self._begin()

    def _follow_plan(self) -> None:
        if not self.can_go(self.current):  # the plan has been undone
            self.go(Step.PLAN)
