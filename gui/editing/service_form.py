"""What the firm delivers, and the time at a stop that follows from it."""

from PySide6.QtWidgets import QFormLayout, QVBoxLayout, QWidget

from gui.state.document import Document
from gui.widgets.forms import ModelForm
from gui.widgets.forms.editors import SteadyCombo
from gui.widgets.theme import Note
from solver.model.service import Service
from solver.model.words import tr


class GoodsChoice(SteadyCombo):
    """The presets, in a manager's words. Other figures show as the user's own."""

    def __init__(self, service: Service | None) -> None:
        super().__init__()
        self.setAccessibleName(tr("What you deliver"))
        presets = {
            "parcels": tr("Parcels: about 2 min a stop"),
            "groceries": tr("Groceries: about 10 min a stop"),
            "bulky": tr("Bulky goods: about 15 min a stop"),
        }
        self._services = [*map(Service.model_validate, presets), Service()]
        self.addItems([*presets.values(), tr("Something else: 5 min a stop")])
        self.setPlaceholderText(tr("My own figures"))
        self.show_service(service)

    def service(self) -> Service:
        return self._services[self.currentIndex()]

    def show_service(self, service: Service | None) -> None:
        service = service or Service()
        self.setCurrentIndex(self._services.index(service) if service in self._services else -1)


class ServiceForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.goods, self.figures = GoodsChoice(None), ModelForm(Service)
        row, column = QFormLayout(), QVBoxLayout(self)
        row.addRow(tr("You deliver"), self.goods)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(row)
        column.addWidget(self.figures)
        column.addWidget(Note(tr("An order's own time, or the address book's, counts instead.")))
        self.goods.activated.connect(lambda: self._store(self.goods.service()))
        self.figures.edited.connect(self._store)
        document.day_changed.connect(self._follow_day)
        self._follow_day()

    def _follow_day(self) -> None:
        service = self._document.state.day.service
        self.goods.show_service(service)
        self.figures.follow(service or Service())

    def _store(self, service: Service) -> None:
        day = self._document.state.day
        if service != day.service:
            self._document.edit_day(tr("Edit the time at a stop"), day.replace(service=service))
