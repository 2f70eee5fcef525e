"""Other plans for the same day, which trade cost against vans and safety margin."""

import threading
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from gui.comparison.view import ComparisonView, Side
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.state.starting_plan import adopt, basis_of, planned
from gui.widgets.formatting import money
from gui.widgets.plan_labels import currency_of
from gui.widgets.table import TableWidget
from solver.analysis.alternatives import Alternative, find_alternatives
from solver.model import Arcs, Report

COLUMNS = ["Plan", "Cost", "Against now", "Vans", "Not served", "Charge in hand", "Time in hand"]
INTRO = (
    "None of these plans beats another on every count. “In hand” is the least that any van has "
    "above its reserve, and before a window closes or its shift ends."
)


class AlternativesDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        now = Side("Now", *planned(document.state))
        super().__init__(parent, "Alternatives", INTRO)
        self._document, self._state, self._now = document, document.state, now
        self.found: list[Alternative] = []
        self.table = TableWidget(COLUMNS, figures_from=1, hint="Looking for other good plans…")
        self.view = ComparisonView("Choose a plan above to see how it differs.")
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.view, 3)
        self.use_button = self.add_button("Use this plan", self.use, default=True)
        self.use_button.setEnabled(False)
        self.table.itemSelectionChanged.connect(self._show_chosen)
        self.start("Looking for alternatives", self._search, self._list)

    def use(self) -> None:
        chosen = self.found[self.table.selected_rows()[0]]
        state = replace(self._state, plan=chosen.plan)
        adopt(self.owner, self._document, f"Alternative: {chosen.title}", state)
        self.accept()

    def set_busy(self, busy: bool) -> None:
        super().set_busy(busy)
        if not busy:
            self.table.hint = "No alternatives."

    def _search(self, report: Report, cancel: threading.Event) -> tuple[Arcs, list[Alternative]]:
        day, arcs, plan = basis_of(self._state, report, cancel)
        return arcs, find_alternatives(day, arcs, plan, report=report, cancel=cancel)

    def _list(self, result: tuple[Arcs, list[Alternative]]) -> None:
        arcs, self.found = result
        self._state, currency = replace(self._state, arcs=arcs), currency_of(self._now.day)
        for each in self.found:
            charge = "" if each.charge_margin is None else f"{each.charge_margin:z.0f}%"
            time = "" if each.time_margin is None else f"{each.time_margin:z.0f} min"
            change = f"{each.cost - self._now.plan.money:+z,.2f}"
            cells = [money(each.cost, currency), change, str(each.vans), str(each.unserved)]
            self.table.add_row([each.title, *cells, charge, time])
        self.table.fit_columns()
        others = [row for row, each in enumerate(self.found) if each.plan != self._now.plan]
        if others:
            self.table.selectRow(others[0])
            self.table.setFocus()
        else:
            self.note.say("Nothing was found that beats your plan on any count.", "quiet")

    def _show_chosen(self) -> None:
        chosen = [self.found[row].plan for row in self.table.selected_rows()]
        self.use_button.setEnabled(bool(chosen) and chosen[0] != self._now.plan)
        if chosen:
            self.view.show_plans(self._now, Side("Alternative", self._now.day, chosen[0]))
