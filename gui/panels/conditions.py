"""The kind of day to simulate, in words, with the figures behind a button."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QWidget

from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.widgets.forms import ModelForm
from solver.model.spread import Spread
from solver.model.words import tr

_SDS = ("time_sd", "day_time_sd", "energy_sd", "day_energy_sd", "service_sd", "day_service_sd")


def _widened(spread: Spread, factor: float) -> Spread:
    return spread.replace(**{name: min(getattr(spread, name) * factor, 1.0) for name in _SDS})


def _kinds() -> list[tuple[str, Callable[[Spread], Spread]]]:
    """Each is told from the day's own spread, which may have been learned."""
    return [
        (tr("Ordinary days"), lambda spread: spread),
        (tr("Steady days"), partial(_widened, factor=0.5)),
        (tr("Changeable days"), partial(_widened, factor=1.5)),
        (tr("Slow days: driving takes 25% longer"), lambda spread: spread.replace(time_mean=1.25)),
        (tr("Cold days: 25% more energy"), lambda spread: spread.replace(energy_mean=1.25)),
    ]


class Conditions(QWidget):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._spreads = [change for _, change in _kinds()]
        self.kind = QComboBox()
        self.kind.setMinimumWidth(120)
        self.kind.setAccessibleName(tr("Kind of day"))
        self.kind.addItems([title for title, _ in _kinds()])
        self.kind.currentIndexChanged.connect(self._describe)
        self.kind.activated.connect(self.changed)
        document.day_changed.connect(self._describe)
        self.figures_button = QPushButton(tr("Figures…"))
        self.figures_button.clicked.connect(self.edit_figures)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.kind)
        row.addWidget(self.figures_button)
        self._describe()

    @property
    def spread(self) -> Spread:
        day = self._document.state.day
        return self._spreads[self.kind.currentIndex()](
            day.spread.with_service(day.service is not None)
        )

    def edit_figures(self) -> JobDialog:
        intro = tr("On two days of three, a figure stays within its variation of the usual.")
        dialog, form = JobDialog(self.window(), tr("Days to simulate"), intro), ModelForm(Spread)
        form.set_value(self.spread)
        dialog.body.addWidget(form)
        dialog.resize(440, 0)

        def use() -> None:
            if form.is_valid():
                self._use(form.value())
                dialog.accept()

        dialog.add_button(tr("Simulate"), use, default=True)
        dialog.open()
        return dialog

    def _use(self, spread: Spread) -> None:
        if spread != self.spread:
            own = len(_kinds())
            self._spreads[own:] = [lambda _: spread]
            if self.kind.count() == own:
                self.kind.addItem(tr("My own figures"))
            self.kind.setCurrentIndex(own)
            self._describe()
        self.changed.emit()

    def _describe(self) -> None:
        spread = self.spread
        self.kind.setToolTip(
            tr(
                "Driving time varies by {time_sd:.0%} a leg and {day_time_sd:.0%} a day.\nEnergy "
                "varies by {energy_sd:.0%} a leg and {day_energy_sd:.0%} a day.",
                time_sd=spread.time_sd,
                day_time_sd=spread.day_time_sd,
                energy_sd=spread.energy_sd,
                day_energy_sd=spread.day_energy_sd,
            )
        )
