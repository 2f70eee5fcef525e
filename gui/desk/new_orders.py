"""Orders that have come in since the day was planned."""

import threading
from itertools import count

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSpinBox,
    QWidget,
)

from gui.state.jobs import run_job
from gui.widgets.forms import ModelForm
from gui.widgets.plan_labels import amounts, span_of
from gui.widgets.table import TableWidget
from gui.widgets.theme import Note
from solver.model import Customer, Day, InputError, Plan, Report, VoltplanError
from solver.model.events import Changes
from solver.model.fields import defaults_of
from solver.regions.addresses.search import Match, locate

FIELDS = [
    "id", "name", "address", "lat", "lon", "windows", "demand", "collect", "pickup", "service_min",
    "skills",
]  # fmt: skip


class NewOrders(QWidget):
    def __init__(self, day: Day, plan: Plan) -> None:
        super().__init__()
        self._day = day
        self._added: list[Customer] = []
        planned = {id_ for route in plan.routes for id_ in route.customers}
        planned |= {left.id for left in plan.unassigned} | day.taken_out("customers")
        self._in_the_day = [customer for customer in day.customers if customer.id not in planned]
        hint = "No new orders. Add them here, or to the Orders table before you re-plan."
        self.table = TableWidget(["New order", "Windows", "Deliver"], hint=hint)
        self.form, self.note = ModelForm(Customer, only=FIELDS, hints=False), Note()
        self.form.setContentsMargins(6, 6, 6, 6)
        self.find_button = QPushButton("Find the address", autoDefault=False)
        self.add_button = QPushButton("Add this order", autoDefault=False)
        self.remove_button = QPushButton("Remove", autoDefault=False)
        self.loading = QSpinBox(maximum=240, prefix="Loading at the depot takes ", suffix=" min")
        self.loading.setValue(round(Changes.model_fields["reload_min"].default))
        self.loading.setToolTip("For vans that have no reloading time of their own.")
        self._lay_out()
        self.find_button.clicked.connect(self._find_address)
        self.add_button.clicked.connect(self._add)
        self.remove_button.clicked.connect(self._remove)
        self.table.itemSelectionChanged.connect(self._enable)
        self._start_over()

    def orders(self) -> list[Customer]:
        """An order that was typed in but not added is meant too."""
        if self._typed() != self._blank and not self._add():
            raise InputError("the new order that you began is not complete")
        return self._added

    def _lay_out(self) -> None:
        scroll, buttons, grid = QScrollArea(widgetResizable=True), QHBoxLayout(), QGridLayout(self)
        scroll.setWidget(self.form)
        buttons.addWidget(self.find_button)
        buttons.addStretch()
        buttons.addWidget(self.add_button)
        grid.addWidget(scroll, 0, 0)
        grid.addLayout(buttons, 1, 0)
        grid.addWidget(self.table, 0, 1, 1, 2)
        grid.addWidget(self.loading, 1, 1, Qt.AlignmentFlag.AlignLeft)
        grid.addWidget(self.remove_button, 1, 2)
        grid.addWidget(self.note, 2, 0, 1, 3)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(1, 1)

    def _typed(self) -> list[str]:
        return [line.text() for line in self.form.findChildren(QLineEdit)]

    def _start_over(self) -> None:
        taken = {customer.id for customer in (*self._day.customers, *self._added)}
        free_id = next(id_ for n in count(1) if (id_ := f"new-{n}") not in taken)
        for name, value in (defaults_of(Customer) | {"id": free_id}).items():
            if name in FIELDS:
                self.form.editors[name].show_value(value)
        self._blank = self._typed()
        self.table.clear()
        for order in (*self._added, *self._in_the_day):
            windows = ", ".join(span_of(window.start, window.end) for window in order.windows)
            self.table.add_row([order.label, windows, amounts(order.demand)])
        self.table.fit_columns()
        self._enable()

    def _add(self) -> bool:
        if not self.form.is_valid():
            return False
        order = self.form.value()
        if any(order.id == other.id for other in (*self._day.customers, *self._added)):
            self.note.say(f"There is already an order with the id {order.id}.", "fault")
            return False
        self._added.append(order)
        self.note.say("")
        self._start_over()
        return True

    def _remove(self) -> None:
        (row,) = self.table.selected_rows()
        del self._added[row]
        self.table.takeTopLevelItem(row)
        self._enable()

    def _enable(self) -> None:
        """Those from the Orders table are removed there, or cancelled."""
        rows = self.table.selected_rows()
        self.remove_button.setEnabled(any(row < len(self._added) for row in rows))

    def _find_address(self) -> None:
        day, address = self._day, self.form.editors["address"].read()
        if not address:
            self.note.say("Type the address first.", "fault")
            return

        def work(report: Report, cancel: threading.Event) -> Match | None:
            return locate(day, [address], report=report, cancel=cancel)[0]

        self.note.say("Looking for the address…", "quiet")
        run_job(self, "Finding the address", work, self._take, self._fail)

    def _take(self, match: Match | None) -> None:
        if match is None:
            text = "Not found. Address search needs a region or Photon, both under Roads."
            self.note.say(f"{text} You can also type the latitude and longitude.", "warning")
            return
        self.form.editors["lat"].show_value(match.lat)
        self.form.editors["lon"].show_value(match.lon)
        self.note.say(f"Found {match.label}. {match.doubt}", "warning" if match.doubt else "good")

    def _fail(self, error: Exception) -> None:
        self.note.say(str(error) if isinstance(error, VoltplanError) else "", "fault")
