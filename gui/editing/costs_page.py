"""The form for what things cost, with each function plotted as it is typed."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QFileDialog, QHBoxLayout, QVBoxLayout, QWidget

from gui.editing.balancing import BalancePrice
from gui.editing.day_form import DayForm, part_of, with_part
from gui.panels.cost_curve import CostCurve
from gui.state.document import Document
from gui.widgets.forms.editors import SteadyCombo
from gui.widgets.forms.fold import Fold, scrolling, stacked
from gui.widgets.messages import plain_label, show_error
from gui.widgets.theme import Note, heading
from solver.model import CostFunction, Costs, Margin, Penalties, VoltplanError
from solver.model.costs import MEASURES
from solver.model.fields import Field, fields_of, is_form, option_name, unit_in_words
from solver.model.words import shown_words, tr
from solver.storage.presets import cost_presets, load_costs

_PLOT_HEIGHT = 130


class CostsPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._presets = {name: load_costs(name) for name in cost_presets()}
        self.preset = SteadyCombo()
        fields = fields_of(Costs).values()
        plain = [f.name for f in fields if not is_form(f.kind) and f.name != "balance"]
        self.form = DayForm(document, Costs, ["costs"], tr("Edit costs"), only=plain, hints=False)
        self.folds = {
            field.name: Fold(field.title, partial(PricePart, document, field, ("costs",)))
            for field in fields
            if field.kind in (CostFunction, Margin)
        }
        self.folds["balance"] = Fold(fields_of(Costs)["balance"].title, self._balancing)
        self.folds["penalties"] = Fold(tr("Advanced: search penalties"), self._penalties)
        prices = [self.folds[field.name] for field in fields if field.kind is CostFunction]
        others = [fold for fold in self.folds.values() if fold not in prices]
        parts = (
            heading(tr("Prices and limits")),
            *prices,
            heading(tr("Margins and fairness")),
            *others,
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(scrolling(self._preset_row(), self.form, *parts))
        document.day_changed.connect(self._follow_day)
        self._follow_day()

    def _preset_row(self) -> QWidget:
        for name in self._presets:
            self.preset.addItem(option_name(name.replace("-", "_")), name)
        self.preset.addItem(tr("From a file…"), "")
        self.preset.setPlaceholderText(tr("Your own"))
        self.preset.setAccessibleName(tr("Cost preset"))
        self.preset.activated.connect(self._take_preset)
        row = QWidget()
        line = QHBoxLayout(row)
        line.setContentsMargins(0, 0, 0, 0)
        line.addWidget(plain_label(tr("Preset"), wrap=False))
        line.addWidget(self.preset, 1)
        return row

    def _take_preset(self) -> None:
        day = self._document.state.day
        name = self.preset.currentData()
        if not name:
            name, _ = QFileDialog.getOpenFileName(
                self, tr("Open costs"), "", tr("Costs (*.yaml *.yml)")
            )
        try:
            if name and (costs := load_costs(name)) != day.costs:
                self._document.edit_day(tr("Use other costs"), day.replace(costs=costs))
        except VoltplanError as error:
            show_error(self, str(error))
        self._follow_day()

    def _follow_day(self) -> None:
        costs = self._document.state.day.costs
        presets = list(self._presets.values())
        self.preset.setCurrentIndex(presets.index(costs) if costs in presets else -1)
        for name, fold in self.folds.items():
            fold.summary.say(_in_brief(costs, name))

    def _balancing(self) -> QWidget:
        form = DayForm(self._document, Costs, ["costs"], tr("Edit costs"), only=["balance"])
        return stacked(form, BalancePrice(self._document))

    def _penalties(self) -> QWidget:
        note = Note(
            tr("What the search pays in place of a cost. Reported costs never include these.")
        )
        fields = fields_of(Penalties).values()
        return stacked(note, *(PenaltyPart(self._document, field) for field in fields))


class PricePart(QWidget):
    """One cost function or margin: its form and its plot."""

    def __init__(self, document: Document, field: Field, holder: tuple[str, ...]) -> None:
        super().__init__()
        self._document, self._field, self._path = document, field, (*holder, field.name)
        units = {"half": field.unit}
        if measure := MEASURES.get(field.name):
            price = f"money/{measure.price_unit}"
            units = {"rate": price, "threshold": measure.unit, "limit": measure.unit}
        description = tr("Edit costs")
        self.form = DayForm(document, field.kind, self._path, description, units=units, hints=False)
        self.curve = CostCurve()
        self.curve.setFixedHeight(_PLOT_HEIGHT)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for part in (Note(field.description), self.form, self.curve):
            column.addWidget(part)
        self.form.previewed.connect(self._plot)
        document.day_changed.connect(self._follow_day)
        self._follow_day()

    def _follow_day(self) -> None:
        value = part_of(self._document.state.day, self._path)
        self._plot(value)
        if isinstance(value, CostFunction) and "penalties" not in self._path:
            for name in ("rate", "limit", "jump", "power"):  # a hard limit's price is never paid
                self.form.editors[name].setEnabled(not value.hard)

    def _plot(self, value: CostFunction | Margin | None) -> None:
        currency = self._document.state.day.costs.currency
        if isinstance(value, Margin):
            self.curve.show_margin(value, self._field.unit, currency)
        elif value is not None:
            self.curve.show_function(value, MEASURES[self._field.name], currency)


class PenaltyPart(QWidget):
    """A penalty is optional. It starts as a copy of the cost that it stands in for."""

    def __init__(self, document: Document, field: Field) -> None:
        super().__init__()
        self._document, self._name = document, field.name
        self.box = QCheckBox(field.title)
        self.price = PricePart(document, field, ("costs", "penalties"))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addWidget(self.box)
        column.addWidget(self.price)
        self.box.clicked.connect(self._switch)
        document.day_changed.connect(self._follow_day)
        self._follow_day()

    def _switch(self, on: bool) -> None:
        day = self._document.state.day
        penalty = getattr(day.costs, self._name) if on else None
        day = with_part(day, ("costs", "penalties", self._name), penalty)
        self._document.edit_day(tr("Edit search penalties"), day)

    def _follow_day(self) -> None:
        used = getattr(self._document.state.day.costs.penalties, self._name) is not None
        self.box.setChecked(used)
        self.price.setVisible(used)


def _in_brief(costs: Costs, name: str) -> str:
    value = getattr(costs, name)
    if isinstance(value, Penalties):
        return ""
    if isinstance(value, Margin):
        return tr("up to {:g} {}", value.cost, costs.currency) if value.cost else tr("off")
    if not isinstance(value, CostFunction):
        return tr("on") if value else tr("off")
    measure, number = MEASURES[name], shown_words().number
    if value.hard:
        return (
            tr("at most {:g} {}", value.threshold, unit_in_words(measure.unit))
            if value.threshold
            else tr("never allowed")
        )
    parts = [f"{number(value.jump, 4)} {costs.currency}"] if value.jump else []
    if value.rate:
        power = "" if value.power == 1 else f"^{value.power:g}"
        parts.append(
            f"{number(value.rate, 4)} {costs.currency}/{unit_in_words(measure.price_unit)}{power}"
        )
    limit = (
        ""
        if value.limit is None
        else ", " + tr("at most {:g} {}", value.limit, unit_in_words(measure.unit))
    )
    return (" + ".join(parts) or tr("free")) + limit
