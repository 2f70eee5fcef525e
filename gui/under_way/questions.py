"""The one question that each kind of news needs: who, which order, or from where to where."""

import threading
from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from gui.desk.clock_edit import ClockEdit
from gui.widgets.forms import ModelForm
from gui.widgets.forms.fold import Fold
from gui.widgets.messages import menu_text, plain_label
from gui.widgets.table import TableWidget, swatch
from gui.widgets.theme import MAIN_BUTTON
from solver.analysis.replan.happenings import find_place, new_id, pickup_at
from solver.model import Customer, Day, InputError, Place, Plan, Window
from solver.model.clock import DAY, format_clock
from solver.model.colours import van_colours
from solver.model.goods import orders_of
from solver.model.words import tr

Job = tuple[list[Customer], list[Place]]  # its stops, and what their addresses were found to be


class WhichVan(QWidget):
    """A button for each van that drives."""

    chosen = Signal(str)

    def __init__(self, question: str, day: Day, plan: Plan, *, with_minutes: bool = False) -> None:
        super().__init__()
        self.minutes = QSpinBox(minimum=5, maximum=600, singleStep=5, value=30, suffix=" min")
        self.buttons: dict[str, QPushButton] = {}
        column, grid = _column(self), QGridLayout()
        if with_minutes:
            form = QFormLayout()
            form.addRow(tr("Held up &for"), self.minutes)
            column.addLayout(form)
        column.addWidget(plain_label(question))
        column.addLayout(grid)
        vans, out, colours = day.vans, day.taken_out("vehicles"), van_colours(day)
        driving = [r.vehicle for r in plan.routes if r.vehicle in vans and r.vehicle not in out]
        for number, van in enumerate(driving):
            name = f"{vans[van].driver} · {van}" if vans[van].driver else van
            button = self.buttons[van] = QPushButton(swatch(colours[van]), menu_text(name))
            button.setMinimumWidth(1)
            button.clicked.connect(lambda _=False, van=van: self.chosen.emit(van))
            grid.addWidget(button, *divmod(number, 2))
        self.setFocusProxy(next(iter(self.buttons.values()), self.minutes))


class WhichOrder(QWidget):
    chosen = Signal(str)

    def __init__(self, day: Day, plan: Plan) -> None:
        super().__init__()
        self.find_line = QLineEdit(placeholderText=tr("Name, address or order number"))
        self.find_line.setAccessibleName(tr("Find the order"))
        self.table = TableWidget([tr("Number"), tr("Customer"), tr("Due")], wide=1)
        self.table.setAccessibleName(tr("Orders"))
        self.button = _main_button(tr("Cancel this order"), self._choose)
        due = {s.id: s.start for r in plan.routes for s in r.stops if s.kind == "customer"}
        done = (
            {s.id for state in day.under_way for s in state.done if s.start <= day.events[-1].at}
            if day.events
            else set()
        )
        self._orders = [order for order in orders_of(day) if order.id not in done]
        for order in self._orders:
            name = ", ".join(filter(None, (order.name, order.address)))
            self.table.add_row(
                [order.id, name, format_clock(due[order.id]) if order.id in due else ""]
            )
        self.table.fit_columns()
        _column(self, self.find_line, self.table, self.button)
        self.setFocusProxy(self.find_line)
        self.button.setEnabled(False)
        self.find_line.textChanged.connect(self._filter)
        self.find_line.returnPressed.connect(self._choose)
        self.table.itemSelectionChanged.connect(
            lambda: self.button.setEnabled(bool(self.table.selected_rows()))
        )

    def _filter(self, text: str) -> None:
        self.table.clearSelection()
        words, rows = text.casefold().split(), self.table.rows()
        for row in rows:
            row.setHidden(not all(w in f"{row.text(0)} {row.text(1)}".casefold() for w in words))
        if len(shown := [row for row in rows if not row.isHidden()]) == 1:
            self.table.setCurrentItem(shown[0])

    def _choose(self) -> None:
        for row in self.table.selected_rows():
            self.chosen.emit(self._orders[row].id)


class RushJob(QWidget):
    asked = Signal()
    edited = Signal()

    def __init__(self, day: Day) -> None:
        super().__init__()
        self._day = day
        self.origin = QLineEdit(placeholderText=tr("An address; the depot if empty"))
        self.destination = QLineEdit(placeholderText=tr("An address"))
        self.name, self.by = QLineEdit(), ClockEdit(tr("Deliver by"))
        self.by.setPlaceholderText("")
        self.more = ModelForm(Customer, only=["demand", "phone", "price"], hints=False)
        self.more.set_value(Customer(id=new_id(day, "rush"), lat=0, lon=0))
        self.more.set_currency(day.costs.currency)
        self.button = _main_button(tr("Find the best vans"), self.asked.emit)
        form = QFormLayout()
        lines = self.origin, self.destination, self.by, self.name
        titles = tr("&From"), tr("&To"), tr("Deliver &by"), tr("C&ustomer")
        for title, line in zip(titles, lines, strict=True):
            form.addRow(title, line)
            line.returnPressed.connect(self.asked)
            line.textChanged.connect(self.edited)
        self.more.edited.connect(self.edited)
        column = _column(self)
        column.addLayout(form)
        column.addWidget(Fold(tr("Load, phone and price"), lambda: self.more))
        column.addWidget(self.button)
        self.setFocusProxy(self.origin)

    def job(self, at: float) -> Callable[[threading.Event], Job]:
        """What is typed is read now. The addresses are looked up by calling the result."""
        day, origin, destination = self._day, self.origin.text().strip(), self.destination.text()
        if not destination.strip():
            raise InputError(tr("Type where the goods must go."))
        if not self.more.is_valid():
            raise InputError(tr("The load or the price cannot be read."))
        windows = []
        if self.by.text().strip():
            end = self.by.seconds()
            end += DAY * (end < at - DAY / 2)  # a night shift, past midnight
            if end <= at:
                raise InputError(tr("{:clock} has already passed.", end))
            windows = [Window(start=at, end=end)]
        typed = self.more.value().replace(name=self.name.text().strip(), windows=windows)

        def look_up(cancel: threading.Event) -> Job:
            to = find_place(day, destination, cancel)
            where = to.model_dump(include={"address", "lat", "lon", "doubt"})
            order = typed.replace(name=typed.name or to.name or to.address, **where)
            if not origin:
                return [order], [to]
            pickup = pickup_at(start := find_place(day, origin, cancel), order)
            return [pickup, order.replace(pickup=pickup.id)], [start, to]

        return look_up


def _main_button(text: str, action: Callable[[], object]) -> QPushButton:
    button = QPushButton(text)
    button.setStyleSheet(MAIN_BUTTON)
    button.clicked.connect(lambda: action())
    return button


def _column(owner: QWidget, *parts: QWidget) -> QVBoxLayout:
    column = QVBoxLayout(owner)
    column.setContentsMargins(0, 0, 0, 0)
    for part in parts:
        column.addWidget(part)
    return column
