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
from solver.model.words import tr


class AlternativesDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        now = Side(tr("Now"), *planned(document.state))
        super().__init__(
            parent,
            tr("Alternatives"),
            tr(
                "None of these plans beats another on every count. “In hand” is the least that "
                "any van has "
                "above its reserve, and before a window closes or its shift ends."
            ),
        )
        self._document, self._state, self._now = document, document.state, now
        self.found: list[Alternative] = []
        self.table = TableWidget(
            [
                tr("Plan"),
                tr("Cost"),
                tr("Against now"),
                tr("Vans"),
                tr("Not served"),
                tr("Charge in hand"),
                tr("Time in hand"),
            ],
            figures_from=1,
            hint=tr("Looking for other good plans…"),
        )
        self.view = ComparisonView(tr("Choose a plan above to see how it differs."))
        self.body.addWidget(self.table, 1)
        self.body.addWidget(self.view, 3)
        self.use_button = self.add_button(tr("Use this plan"), self.use, default=True)
        self.use_button.setEnabled(False)
        self.table.itemSelectionChanged.connect(self._show_chosen)
        self.start(tr("Looking for alternatives"), self._search, self._list)

    def use(self) -> None:
        chosen = self.found[self.table.selected_rows()[0]]
        state = replace(self._state, plan=chosen.plan)
        adopt(self.owner, self._document, tr("Alternative: {title}", title=chosen.title), state)
        self.accept()

    def set_busy(self, busy: bool) -> None:
        super().set_busy(busy)
        if not busy:
            self.table.hint = tr("No alternatives.")

    def _search(self, report: Report, cancel: threading.Event) -> tuple[Arcs, list[Alternative]]:
        day, arcs, plan = basis_of(self._state, report, cancel)
        return arcs, find_alternatives(day, arcs, plan, report=report, cancel=cancel)

    def _list(self, result: tuple[Arcs, list[Alternative]]) -> None:
        arcs, self.found = result
        self._state, currency = replace(self._state, arcs=arcs), currency_of(self._now.day)
        for each in self.found:
            charge = "" if each.charge_margin is None else f"{each.charge_margin:z.0f}%"
            time = "" if each.time_margin is None else tr("{:z.0f} min", each.time_margin)
            change = tr("{:+z,.2f}", each.cost - self._now.plan.money)
            cells = [money(each.cost, currency), change, str(each.vans), str(each.unserved)]
            self.table.add_row([each.title, *cells, charge, time])
        self.table.fit_columns()
        others = [row for row, each in enumerate(self.found) if each.plan != self._now.plan]
        if others:
            self.table.selectRow(others[0])
            self.table.setFocus()
        else:
            self.note.say(tr("Nothing was found that beats your plan on any count."), "quiet")

    def _show_chosen(self) -> None:
        chosen = [self.found[row].plan for row in self.table.selected_rows()]
        self.use_button.setEnabled(bool(chosen) and chosen[0] != self._now.plan)
        if chosen:
            self.view.show_plans(self._now, Side(tr("Alternative"), self._now.day, chosen[0]))
