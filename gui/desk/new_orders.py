"""Orders that have come in since the day was planned."""

import threading
from collections.abc import Callable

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
from gui.widgets.theme import Note, Tone
from solver.analysis.replan.happenings import find_place, new_id, pickup_at
from solver.model import Customer, Day, Place, Plan, Report, VoltplanError
from solver.model.events import Changes
from solver.model.fields import defaults_of
from solver.model.words import tr

FIELDS = [
    "id", "name", "address", "lat", "lon", "windows", "demand", "collect", "pickup", "service_min",
    "skills",
]  # fmt: skip


class NewOrders(QWidget):
    def __init__(self, day: Day, plan: Plan) -> None:
        super().__init__()
        self._day = day
        self._added: list[list[Customer]] = []  # each after its pickup, if it has one of its own
        planned = {id_ for route in plan.routes for id_ in route.customers}
        planned |= {left.id for left in plan.unassigned} | day.taken_out("customers")
        self._in_the_day = [customer for customer in day.customers if customer.id not in planned]
        hint = tr("No new orders. Add them here, or to the Orders table before you re-plan.")
        self.table = TableWidget([tr("New order"), tr("Windows"), tr("Deliver")], hint=hint)
        self.form, self.note = ModelForm(Customer, only=FIELDS, hints=False), Note()
        self.form.setContentsMargins(6, 6, 6, 6)
        self.find_button = QPushButton(tr("Find the address"), autoDefault=False)
        self.add_button = QPushButton(tr("Add this order"), autoDefault=False)
        self.remove_button = QPushButton(tr("Remove"), autoDefault=False)
        self.loading = QSpinBox(maximum=240, suffix=" min")
        self.loading.setPrefix(tr("Loading at the depot takes") + " ")
        self.loading.setValue(round(Changes.model_fields["reload_min"].default))
        self.loading.setToolTip(tr("For vans that have no reloading time of their own."))
        for line in self.form.editors["pickup"].findChildren(QLineEdit):
            line.setPlaceholderText(tr("An address, if not at the depot"))
        self._lay_out()
        self.find_button.clicked.connect(self._find_address)
        self.add_button.clicked.connect(lambda: self._add())
        self.remove_button.clicked.connect(self._remove)
        self.table.itemSelectionChanged.connect(self._enable)
        self._start_over()

    def orders(self) -> list[Customer]:
        return [order for job in self._added for order in job]

    def finish(self, then: Callable[[], None], fault: Callable[[str], None]) -> None:
        """An order that was typed in but not added is meant too."""
        if self._typed() == self._blank:
            then()
        else:
            self._add(then, lambda: fault(tr("the new order that you began is not complete")))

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
        free_id = new_id(self._day, "new", {order.id for order in self.orders()})
        self._doubt = ""
        for name, value in (defaults_of(Customer) | {"id": free_id}).items():
            if name in FIELDS:
                self.form.editors[name].show_value(value)
        self._blank = self._typed()
        self.table.clear()
        for order in (*(job[-1] for job in self._added), *self._in_the_day):
            windows = ", ".join(span_of(window.start, window.end) for window in order.windows)
            self.table.add_row([order.label, windows, amounts(order.demand)])
        self.table.fit_columns()
        self._enable()

    def _add(self, then: Callable[[], object] = bool, failed: Callable[[], object] = bool) -> None:
        """Addresses are looked up first: the order's own, and a pickup that is no order's id."""
        typed = {name: self._text(name) for name in ("address", "lat", "pickup")}
        known = {order.id for order in (*self._day.customers, *self.orders())}
        wanted = {"address": "" if typed["lat"] else typed["address"]}
        wanted["pickup"] = "" if typed["pickup"] in known else typed["pickup"]

        def add(found: dict[str, Place]) -> None:
            (then if self._take_order(known, found.get("pickup")) else failed)()

        self._look_up({name: text for name, text in wanted.items() if text}, add, failed)

    def _take_order(self, known: set[str], pickup: Place | None) -> bool:
        if not self.form.is_valid():
            return False
        order = self.form.value().replace(doubt=self._doubt)
        job = [order]
        if pickup:
            job = [first := pickup_at(pickup, order), order.replace(pickup=first.id)]
        if taken := known.intersection(order.id for order in job):
            self.note.say(tr("There is already an order with the id {}.", min(taken)), "fault")
            return False
        self._added.append(job)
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
        if address := self._text("address"):
            self._look_up({"address": address}, bool, bool)
        else:
            self.note.say(tr("Type the address first."), "fault")

    def _text(self, name: str) -> str:
        lines = self.form.editors[name].findChildren(QLineEdit)
        return "".join(line.text() for line in lines).strip()

    def _look_up(
        self,
        texts: dict[str, str],
        then: Callable[[dict[str, Place]], object],
        failed: Callable[[], object],
    ) -> None:
        def work(report: Report, cancel: threading.Event) -> dict[str, Place]:
            return {name: find_place(day, text, cancel) for name, text in texts.items()}

        def done(found: dict[str, Place]) -> None:
            self.setEnabled(True)
            self.note.say(*found_in_words(list(found.values())))
            if own := found.get("address"):
                self._doubt = own.doubt
                self.form.editors["lat"].show_value(own.lat)
                self.form.editors["lon"].show_value(own.lon)
                self.form.is_valid()  # which takes away what was said of the empty position
            then(found)

        def fail(error: Exception) -> None:
            self.setEnabled(True)
            self.note.say(str(error) if isinstance(error, VoltplanError) else "", "fault")
            failed()

        day = self._day
        if not texts:
            done({})
            return
        self.setEnabled(False)  # or what is added could differ from what was looked up
        self.note.say(tr("Looking for the address…"), "quiet")
        run_job(self, tr("Finding the address"), work, done, fail)


def found_in_words(places: list[Place]) -> tuple[str, Tone]:
    if doubts := [place.doubt for place in places if place.doubt]:
        return tr("Check the address: planned at {:and}.", doubts), "warning"
    return tr("Found {:and}.", [place.id for place in places]) if places else "", "good"
