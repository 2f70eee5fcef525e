"""The small dialog for a new order."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from gui.widgets.forms import ModelForm
from solver.model import Customer
from solver.model.words import tr

_WIDTH = 440


class NewOrderDialog(QDialog):
    def __init__(self, parent: QWidget, order: Customer, add: Callable[[Customer], None]) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("New order"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._add = add
        self.form = ModelForm(Customer, only=["name", "demand", "windows", "service_min", "notes"])
        self.form.set_value(order)
        buttons = QDialogButtonBox()
        self.ok_button = buttons.addButton(tr("Add order"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton(tr("Cancel"), QDialogButtonBox.ButtonRole.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addStrut(_WIDTH)
        column.setSizeConstraint(QVBoxLayout.SizeConstraint.SetFixedSize)  # grows for faults
        column.addWidget(self.form)
        column.addWidget(buttons)

    def accept(self) -> None:
        if self.form.is_valid():
            super().accept()
            self._add(self.form.value())
