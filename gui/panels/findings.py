"""What the panels show that is not part of the document."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from gui.state.document import Document
from solver.analysis.simulation.risk import Simulation
from solver.model import Plan, Progress


class Risks(QObject):
    """Simulations, each shown only with the plan that it was run on. Undo brings one back."""

    changed = Signal()
    KEPT = 4

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._kept: list[tuple[Plan, Simulation]] = []

    @property
    def simulation(self) -> Simulation | None:
        on_view = self._document.state.plan
        return next((simulation for plan, simulation in self._kept if plan is on_view), None)

    def add(self, plan: Plan, simulation: Simulation) -> None:
        self._kept = [(plan, simulation), *self._kept][: self.KEPT]
        self.changed.emit()


class Step(NamedTuple):
    seconds: float
    cost: float
    vans: int
    unserved: int


class SearchTrace(QObject):
    """The latest search's improvements, kept whether or not their panel is open."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.steps: list[Step] = []
        self.latest: Progress | None = None
        document.progressed.connect(self._note)
        document.opened.connect(self._forget)

    def _forget(self) -> None:
        self.steps, self.latest = [], None
        self.changed.emit()

    def _note(self, progress: Progress | None) -> None:
        if progress is None:
            self._forget()
            return
        best = progress.best
        if best is not None and (self.latest is None or best is not self.latest.best):
            self.steps.append(
                Step(progress.seconds, best.cost, len(best.routes), len(best.unassigned))
            )
        self.latest = progress
        self.changed.emit()
