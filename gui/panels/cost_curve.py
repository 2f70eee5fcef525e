"""A plot of one cost function, for the form that edits it."""

from PySide6.QtWidgets import QWidget

from solver.model import CostFunction, Margin
from solver.model.costs import Measure


class CostCurve(QWidget):
    def show_function(self, function: CostFunction, measure: Measure, currency: str) -> None:
        self.update()

    def show_margin(self, margin: Margin, unit: str, currency: str) -> None:
        self.update()
