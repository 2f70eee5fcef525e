"""The costs, reserve and traffic under which to price a plan."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QScrollArea, QSpinBox, QWidget

from gui.forms import ModelForm
from gui.theme import Note
from solver.analysis.what_if import WhatIf
from solver.files.presets import cost_presets, load_costs
from solver.model import Costs, Day


class Assumptions(QWidget):
    edited = Signal()

    def __init__(self, day: Day) -> None:
        super().__init__()
        self._day = day
        reserves = [vehicle.min_soc for vehicle in day.vehicles if vehicle.electric]
        self.other_reserve = QCheckBox("Every van keeps")
        self.other_reserve.setEnabled(bool(reserves))
        self.reserve = QSpinBox(maximum=99, suffix="% in reserve", singleStep=5)
        self.reserve.setEnabled(False)
        self.reserve.setValue(round(100 * max(reserves, default=0)) + 10)
        has_traffic = bool(day.traffic.periods or day.traffic.legs)
        self.traffic = QCheckBox("With traffic")
        self.traffic.setEnabled(has_traffic)
        self.traffic.setChecked(has_traffic and day.traffic.enabled)
        self.preset = QComboBox()
        self.preset.addItem("This day's costs")
        for name in cost_presets():
            self.preset.addItem(name.replace("-", " ").capitalize(), name)
        prices = [name for name in Costs.model_fields if name not in ("currency", "penalties")]
        self.costs = ModelForm(Costs, only=prices, hints=False)
        self.costs.setContentsMargins(6, 6, 6, 6)
        self._show_costs(day.costs)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(self.costs)

        form = QFormLayout(self)
        form.addRow(self.other_reserve, self.reserve)
        form.addRow(self.traffic, Note("" if has_traffic else "This day has no busy periods."))
        form.addRow("Start from", self.preset)
        form.addRow(scroll)
        self._announced = self.what_if()
        self.other_reserve.toggled.connect(self.reserve.setEnabled)
        self.preset.currentIndexChanged.connect(self._take_preset)
        for signal in (
            self.other_reserve.toggled,
            self.reserve.valueChanged,
            self.traffic.toggled,
            self.costs.previewed,
            self.costs.edited,
        ):
            signal.connect(self._announce)

    def what_if(self) -> WhatIf:
        return WhatIf(
            costs=self.costs.value(),
            reserve=self.reserve.value() / 100 if self.other_reserve.isChecked() else None,
            traffic=self.traffic.isChecked() if self.traffic.isEnabled() else None,
        )

    def _take_preset(self) -> None:
        name = self.preset.currentData()
        self._show_costs(load_costs(name) if name else self._day.costs)
        self._announce()

    def _show_costs(self, costs: Costs) -> None:
        self.costs.set_value(costs)
        self.costs.set_currency(costs.currency)

    def _announce(self) -> None:
        """Leaving a field repeats what was typed in it, which is no news."""
        if self._announced != (what_if := self.what_if()):
            self._announced = what_if
            self.edited.emit()
