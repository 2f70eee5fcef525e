"""Choose two plans, on view or from the history, and see them side by side."""

import threading
from collections.abc import Sequence

from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from gui.comparison.view import ComparisonView, Side
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.state.starting_plan import planned
from gui.widgets.formatting import money
from gui.widgets.messages import plain_label
from solver.firm.history import History, Run
from solver.model import Day, Plan, Report, VoltplanError
from solver.model.day_state import DayState
from solver.model.words import tr

ON_VIEW = 0  # in place of a run's id; those start at 1


class CompareDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document, chosen: Sequence[int] = ()) -> None:
        history, state = History(warn=document.notice.emit), document.state
        runs = history.runs()
        entries = {ON_VIEW: tr("The plan on view")} if state.plan else {}
        entries |= {run.id: _title(run) for run in runs}
        if len(entries) < 2:
            raise VoltplanError(
                tr(
                    "It takes two plans to compare. Every plan is kept in the history, "
                    "so change something and plan again."
                )
            )
        super().__init__(parent, tr("Compare two plans"))
        self._history, self._state = history, state
        self.close_button.setText(tr("Close"))
        self.intro.hide()
        self.first, self.second = QComboBox(), QComboBox()
        self.view = ComparisonView(tr("Choose two plans."))
        row = QHBoxLayout()
        pair = chosen or _likeliest_pair(runs, state)
        for title, box, id_ in zip("AB", (self.first, self.second), pair, strict=True):
            box.setAccessibleName(tr("Plan {title}", title=title))
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            for entry, text in entries.items():
                box.addItem(text, entry)
            box.setCurrentIndex(box.findData(id_))
            box.currentIndexChanged.connect(self._load)
            row.addWidget(plain_label(tr("Plan {title}", title=title), wrap=False))
            row.addWidget(box, 1)
        self.body.addLayout(row)
        self.body.addWidget(self.view, 1)
        self._load()

    def _load(self) -> None:
        first, second = self.first.currentData(), self.second.currentData()

        def work(report: Report, cancel: threading.Event) -> tuple[Side, Side]:
            return Side(tr("Plan {title}", title="A"), *self._plan(first)), Side(
                tr("Plan {title}", title="B"), *self._plan(second)
            )

        self.view.clear()
        self.start(tr("Reading the plans"), work, lambda sides: self.view.show_plans(*sides))

    def _plan(self, id_: int) -> tuple[Day, Plan]:
        return planned(self._state) if id_ == ON_VIEW else self._history.load(id_)


def _likeliest_pair(runs: list[Run], state: DayState) -> tuple[int, int]:
    """The latest plan against an earlier one of its day. The plan on view is often a run too."""
    if state.plan:
        latest, name, cost = ON_VIEW, state.day.name, state.plan.money
    else:
        latest, name, cost = runs[0].id, runs[0].name, runs[0].cost
    others = [run for run in runs if run.id != latest]
    return min(others, key=lambda run: (run.cost == cost, run.name != name)).id, latest


def _title(run: Run) -> str:
    parts = (f"{run.created:%Y-%m-%d %H:%M}", run.name, run.label, money(run.cost, run.currency))
    return " · ".join(filter(None, parts))
