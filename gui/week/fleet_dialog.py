"""Choose other vans, and see what they would have done on the recorded days."""

import threading

from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QHBoxLayout, QPushButton, QWidget

from gui.state.job_dialog import JobDialog
from gui.week.view import ReportView
from gui.widgets.forms.editors import SteadyCombo
from gui.widgets.forms.fold import scrolling
from gui.widgets.messages import plain_label
from solver.firm.store import Firm
from solver.model import Report as Progress
from solver.model.job_control import JobControl
from solver.model.words import tr
from solver.storage.van_catalogue import van_catalogue
from solver.week.another_fleet import COLD_WEEK_C, changed_fleet, with_another_fleet
from solver.week.report import Report

_CHOICES_WIDTH = 360


class FleetDialog(JobDialog):
    def __init__(self, parent: QWidget, recorded: Report) -> None:
        intro = tr(
            "The days from {} to {} are planned again, with your vans and with these. Nothing "
            "recorded changes.",
            recorded.first,
            recorded.last,
        )
        super().__init__(parent, tr("Another fleet"), intro)
        self._span = recorded.first, recorded.last
        self._rows = QFormLayout(vans := QWidget())
        self.own = {
            row["vehicle"]: self._add_row(row["vehicle"], tr("As it is"))
            for row in recorded.by_van()
        }
        self.added: list[QComboBox] = []
        self.more_button = QPushButton(tr("One &more van"), autoDefault=False)
        self.more_button.clicked.connect(
            lambda: self.added.append(self._add_row(tr("New van"), ""))
        )
        self.cold = QCheckBox(tr("A cold week, at {:g} °C", COLD_WEEK_C))
        self.view = ReportView(most_tables=2)
        self.view.notes.say(tr("Change a van or two, and press Compare."))
        choices = scrolling(vans, self.more_button, self.cold)
        choices.setFixedWidth(_CHOICES_WIDTH)
        row = QHBoxLayout()
        row.addWidget(choices)
        row.addWidget(self.view, 1)
        self.body.addLayout(row)
        self.save_button = self.add_button(tr("Save the comparison…"), self.view.save)
        self.save_button.setEnabled(False)
        self.run_button = self.add_button(tr("Compare"), self.run, default=True)
        self.close_button.setText(tr("Close"))

    def run(self) -> None:
        models = {van: box.currentData() for van, box in self.own.items()}
        fleet = changed_fleet(models, [model for box in self.added if (model := box.currentData())])
        span, celsius = self._span, COLD_WEEK_C if self.cold.isChecked() else None

        def work(report: Progress, cancel: threading.Event) -> Report:
            return with_another_fleet(
                Firm(), *span, fleet, celsius=celsius, job=JobControl(report, cancel)
            )

        self.start(tr("Planning the days again"), work, self._show)

    def set_busy(self, busy: bool) -> None:
        super().set_busy(busy)
        self.run_button.setDisabled(busy)

    def _show(self, report: Report) -> None:
        self.view.show_report(report)
        self.save_button.setEnabled(True)

    def _add_row(self, title: str, unchanged: str) -> QComboBox:
        box = SteadyCombo()
        box.setAccessibleName(title)
        if unchanged:
            box.addItem(unchanged, "")
        for model in van_catalogue():
            box.addItem(model, model)
        box.insertItem(1 if unchanged else box.count(), tr("Without this van"), None)
        self._rows.addRow(plain_label(title[:24], wrap=False), box)
        return box
