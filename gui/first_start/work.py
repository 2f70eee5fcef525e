"""What the firm delivers, when its drivers rest, and what an hour of theirs costs."""

from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QFormLayout, QVBoxLayout, QWidget

from gui.editing.service_form import GoodsChoice
from gui.widgets.forms.editors import SteadyCombo
from gui.widgets.theme import Note, heading
from solver.model import Day, Rules
from solver.model.directions import LatLon
from solver.model.rules import rest_choices, rest_for_country
from solver.model.service import Service
from solver.model.words import tr
from solver.regions.world import country_at

_CODES = {"Germany": "de", "Sweden": "se", "United Kingdom": "gb"}  # that have a rule of their own


class GoodsQuestion(QWidget):
    def __init__(self, service: Service | None, note: str = "") -> None:
        super().__init__()
        self.goods = GoodsChoice(service)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 12, 0, 0)
        for widget in (heading(tr("What do you deliver?"), 1.2), self.goods, Note(note)):
            column.addWidget(widget)


class WorkForm(QWidget):
    """What a day already states is left as it is, unless the user chooses otherwise."""

    def __init__(self, day: Day) -> None:
        super().__init__()
        question = GoodsQuestion(day.service or Service.model_validate("parcels"))
        self.goods, self.rest = question.goods, SteadyCombo()
        self._rests = list(rest_choices().values())
        self._follows_country = not day.rules.rest
        self.rest.addItems(list(rest_choices()))
        self.rest.setPlaceholderText(tr("My own rule"))
        self.rest.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.rest.activated.connect(lambda: setattr(self, "_follows_country", False))
        self._show_rest(day.rules)
        self.place((day.depots[0].lat, day.depots[0].lon) if day.depots else None)
        self.wage = QDoubleSpinBox(minimum=0, maximum=1e6, decimals=2, value=day.costs.time.rate)
        self.wage.setAccessibleName(tr("What an hour of a driver costs"))
        self.wage.setSuffix(f" {day.costs.currency}")
        rows, column = QFormLayout(), QVBoxLayout(self)
        rows.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapAllRows)
        rows.addRow(tr("&Breaks"), self.rest)
        rows.addRow(tr("What an &hour of a driver costs you"), self.wage)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(question)
        column.addSpacing(6)
        column.addWidget(heading(tr("Your drivers"), 1.2))
        column.addLayout(rows)
        advice = tr("The breaks are no legal advice. Currency and prices are under Costs.")
        column.addWidget(Note(advice))

    def place(self, depot: LatLon | None) -> None:
        """Suggest the rule of the depot's country."""
        if self._follows_country:
            code = _CODES.get(country_at(*depot), "") if depot else ""
            self._show_rest(Rules().replace(rest=rest_for_country(code)))

    def applied_to(self, day: Day) -> Day:
        rest = self.rest.currentIndex()
        costs = day.costs.replace(time=day.costs.time.replace(rate=self.wage.value()))
        return day.replace(
            service=day.service if self.goods.currentIndex() < 0 else self.goods.service(),
            rules=day.rules if rest < 0 else day.rules.replace(rest=self._rests[rest]),
            costs=costs,
        )

    def _show_rest(self, rules: Rules) -> None:
        is_listed = rules.rest in self._rests
        self.rest.setCurrentIndex(self._rests.index(rules.rest) if is_listed else -1)
