"""Price the plan as it stands under other costs, another reserve, traffic or mishaps."""

import threading
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from gui.comparison.view import FiguresTable, Side, VanNotes
from gui.desk.assumptions import Assumptions
from gui.desk.delays_and_closures import LegChangesTable, charger_texts
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.state.starting_plan import adopt, basis_of, planned
from gui.widgets.editable_table import Column, EditableTable, Row
from solver.analysis.compare import compare
from solver.analysis.what_if import WhatIf, changed_day, reprice_under
from solver.model import Report, VoltplanError
from solver.model.colours import van_colours
from solver.model.day_state import DayState
from solver.model.words import tr
from solver.model.working_day import working_day
from solver.storage.day_file import save_day

SETTLE_MS = 150  # so that a held arrow key prices once


class WhatIfDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        day, plan = planned(document.state)
        super().__init__(
            parent,
            tr("What if"),
            tr(
                "Change something to see what it does to this plan, with the same stops and "
                "charges."
            ),
        )
        self._document, self._state, self._now = (
            document,
            document.state,
            Side(tr("Now"), day, plan),
        )
        self.outcome: DayState | None = None
        self.assumptions = Assumptions(day)
        self.legs = LegChangesTable("time", "energy", "delay_min", "closed")
        self.legs.list_legs(working_day(day), plan)
        self.chargers = EditableTable(
            tr("Charger"), [Column(tr("Power"), (5, 400), "%", 10), Column(tr("Closed"))]
        )
        texts = charger_texts(working_day(day), plan)
        self.chargers.set_rows({id_: Row(text, (100, False)) for id_, text in texts.items()})
        self.figures = FiguresTable("")
        self.limits = VanNotes(tr("The plan passes no limit."))
        self._lay_out(has_chargers=bool(texts))

        self.save_button = self.add_button(tr("Save as a new day…"), self._choose_file)
        self.use_button = self.add_button(tr("Make these changes"), self.use)
        self.use_button.setToolTip(tr("Change the open day. Undo takes it back."))
        self._settle = QTimer(self, singleShot=True, interval=SETTLE_MS)
        self._settle.timeout.connect(self._reprice)
        self.finished.connect(self._settle.stop)
        for part in (self.assumptions, self.legs, self.chargers):
            part.edited.connect(self._changed)
        self._show(self._state)

    def what_if(self) -> WhatIf:
        chargers = self.chargers.changes()
        return self.assumptions.what_if().replace(
            legs=self.legs.leg_changes(),
            closed_chargers=[id_ for id_, (_, closed) in chargers.items() if closed],
            charger_speed={
                id_: power / 100 for id_, (power, _) in chargers.items() if power != 100
            },
        )

    def use(self) -> None:
        if self.outcome:
            adopt(self.owner, self._document, tr("What if"), self.outcome)
            self.accept()

    def save_as(self, path: Path) -> None:
        if self.outcome is None:
            return
        day = self.outcome.day
        try:
            save_day(day.replace(name=tr("{name} (what if)", name=day.name).strip()), path)
        except VoltplanError as error:
            self.show_fault(error)
        else:
            self.note.say(tr("Saved as {name}.", name=path.name), "good")

    def _lay_out(self, has_chargers: bool) -> None:
        self.tabs = QTabWidget()
        self.tabs.addTab(self.assumptions, tr("Costs, reserve and traffic"))
        self.tabs.addTab(self.legs, tr("Legs"))
        self.tabs.setTabVisible(self.tabs.addTab(self.chargers, tr("Chargers")), has_chargers)
        results, row = QVBoxLayout(), QHBoxLayout()
        results.addWidget(self.figures, 2)
        results.addWidget(self.limits, 1)
        row.addWidget(self.tabs, 4)
        row.addLayout(results, 3)
        self.body.addLayout(row)

    def _changed(self) -> None:
        self.drop_job()
        self.outcome = None
        self._enable()
        self._settle.start()

    def _reprice(self) -> None:
        state, what_if = self._state, self.what_if()

        def work(report: Report, cancel: threading.Event) -> DayState:
            day, arcs, plan = basis_of(state, report, cancel)
            changed, priced = reprice_under(day, arcs, plan, what_if)
            # Edits that were made since the day was planned must not be lost.
            edited = changed_day(state.day, what_if) if state.stale else changed
            return DayState(edited, priced, arcs, changed)

        self.figures.clear()
        self.start(tr("Pricing the plan"), work, self._show)

    def _show(self, outcome: DayState) -> None:
        then, now = Side(tr("What if"), *planned(outcome)), self._now
        self._state = replace(self._state, arcs=outcome.arcs)
        self.outcome = outcome if then.day != now.day else None
        self.figures.show_figures(
            now, then, compare(now.day, now.plan, then.day, then.plan).figures
        )
        passed = [
            (
                route.vehicle,
                [
                    f"{v.text}." if v.hard else tr("{limit} (at a price).", limit=v.text)
                    for v in route.violations
                ],
            )
            for route in then.plan.routes
            if route.violations
        ]
        self.limits.show_notes(van_colours(then.day), passed)
        if not then.plan.feasible:
            self.note.say(
                tr("The plan would break a limit, and would need planning again."), "warning"
            )
        self._enable()

    def _enable(self) -> None:
        for button in (self.save_button, self.use_button):
            button.setEnabled(self.outcome is not None)

    def _choose_file(self) -> None:
        path = self._document.path or Path.home() / "day.yaml"
        suggested = path.with_name(f"{path.stem}-what-if.yaml")
        chooser = QFileDialog(
            self, tr("Save as a new day"), str(suggested), tr("Day files (*.yaml)")
        )
        chooser.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        chooser.setDefaultSuffix("yaml")
        chooser.fileSelected.connect(lambda name: self.save_as(Path(name)))
        chooser.open()
