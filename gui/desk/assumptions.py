"""The costs, reserve and traffic under which to price a plan."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QSpinBox, QWidget

from gui.editing.costs_page import CostsPage
from gui.state.document import Document
from gui.widgets.theme import Note
from solver.analysis.what_if import WhatIf
from solver.model import Day
from solver.model.day_state import DayState
from solver.model.words import tr


class Assumptions(QWidget):
    edited = Signal()

    def __init__(self, day: Day) -> None:
        super().__init__()
        reserves = [vehicle.min_soc for vehicle in day.vehicles if vehicle.electric]
        self.other_reserve = QCheckBox(tr("Every van keeps"))
        self.other_reserve.setEnabled(bool(reserves))
        self.reserve = QSpinBox(maximum=99, suffix=tr("% in reserve"), singleStep=5)
        self.reserve.setEnabled(False)
        self.reserve.setValue(round(100 * max(reserves, default=0)) + 10)
        has_traffic = bool(day.traffic.periods or day.traffic.legs)
        self.traffic = QCheckBox(tr("With traffic"))
        self.traffic.setEnabled(has_traffic)
        self.traffic.setChecked(has_traffic and day.traffic.enabled)
        # The window's own cost forms, on a copy of the day that nothing else sees.
        self._draft = Document()
        self._draft.open(DayState(day))
        self.costs = CostsPage(self._draft)

        form = QFormLayout(self)
        form.addRow(self.other_reserve, self.reserve)
        form.addRow(self.traffic, Note("" if has_traffic else tr("This day has no busy periods.")))
        form.addRow(self.costs)
        self.other_reserve.toggled.connect(self.reserve.setEnabled)
        for signal in (
            self.other_reserve.toggled,
            self.reserve.valueChanged,
            self.traffic.toggled,
            self._draft.day_changed,
        ):
            signal.connect(self._announce)

    def what_if(self) -> WhatIf:
        return WhatIf(
            costs=self._draft.state.day.costs,
            reserve=self.reserve.value() / 100 if self.other_reserve.isChecked() else None,
            traffic=self.traffic.isChecked() if self.traffic.isEnabled() else None,
        )

    def _announce(self) -> None:
        self.edited.emit()
