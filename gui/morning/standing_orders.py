"""Choosing the weekdays on which an order comes back."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QTreeWidgetItem, QWidget

from gui.morning.firm_writer import FirmWriter
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.widgets.forms import ModelForm
from gui.widgets.forms.editors import SteadyCombo
from gui.widgets.forms.fold import scrolling
from gui.widgets.messages import plain_label
from gui.widgets.table import TableWidget
from solver.firm import dates, standing
from solver.firm.standing import STANDING, StandingOrder
from solver.model import Customer
from solver.model.words import WEEKDAYS, tr

_FIELDS = ("demand", "collect", "windows", "service_min", "phone", "notes")
_TICKS = {True: Qt.CheckState.Checked, False: Qt.CheckState.Unchecked}
_FORM_WIDTH = 300


class StandingOrdersDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document, writer: FirmWriter) -> None:
        intro = tr("A standing order is offered on each weekday that you tick.")
        super().__init__(parent, tr("Standing orders"), intro)
        self._writer, day = writer, document.state.day
        self._orders = sorted(day.customers, key=lambda order: _label(order).casefold())
        self._weekday = (day.date or dates.today()).weekday()
        self.standing: list[StandingOrder] = []
        hint = tr("None yet. Open a day, and choose one of its orders below.")
        self.table = TableWidget([tr("Orders"), *(tr(name)[:3] for name in WEEKDAYS)], hint=hint)
        self.form = ModelForm(Customer, only=_FIELDS, hints=False)
        self._details = scrolling(self.form)
        self._details.setFixedWidth(_FORM_WIDTH)
        self.choice = SteadyCombo()
        self.choice.setAccessibleName(tr("An order of the open day"))
        self.choice.setPlaceholderText(tr("Choose an order of the open day"))
        self.choice.addItems([_label(order) for order in self._orders])
        self.choice.setEnabled(bool(self._orders))
        self.remove_button = self.add_button(tr("Remove"), self._remove)
        self.close_button.setText(tr("Close"))
        row, adding = QHBoxLayout(), QHBoxLayout()
        row.addWidget(self.table, 1)
        row.addWidget(self._details)
        adding.addWidget(plain_label(tr("Add"), wrap=False))
        adding.addWidget(self.choice, 1)
        adding.addSpacing(_FORM_WIDTH)
        self.body.addLayout(row, 1)
        self.body.addLayout(adding)
        self.choice.activated.connect(self._add)
        self.table.itemChanged.connect(self._tick)
        self.table.itemSelectionChanged.connect(self._follow_selection)
        self.form.edited.connect(self._store)
        self._show()

    def _show(self, chosen: str = "") -> None:
        self.table.blockSignals(True)
        self.table.clear()
        self.standing = list((self._writer.read(lambda firm: firm.all(STANDING)) or {}).values())
        for each in self.standing:
            item = self.table.add_row([_label(each.order)])
            for weekday in range(len(WEEKDAYS)):
                item.setCheckState(1 + weekday, _TICKS[weekday in each.weekdays])
        self.table.fit_columns()
        self.table.blockSignals(False)
        if keys := [each.key for each in self.standing]:
            self.table.selectRow(keys.index(chosen) if chosen in keys else 0)
        self._follow_selection()

    def _follow_selection(self) -> None:
        rows = self.table.selected_rows()
        self._details.setVisible(bool(self.standing))
        self._details.setEnabled(bool(rows))
        self.remove_button.setEnabled(bool(rows))
        if rows:
            self.form.set_value(self.standing[rows[0]].order)

    def _add(self, index: int) -> None:
        """A pickup and its deliveries come back together."""
        order = self._orders[index]
        ends = {order.id, order.pickup}
        for each in (o for o in self._orders if o.id in ends or o.pickup == order.id):
            self._writer.write(partial(standing.add, order=each, weekday=self._weekday))
        self.choice.setCurrentIndex(-1)
        self._show(StandingOrder(order=order).key)

    def _tick(self, item: QTreeWidgetItem, column: int) -> None:
        key = self.standing[self.table.indexOfTopLevelItem(item)].key
        wanted = item.checkState(column) == _TICKS[True]
        self._writer.write(partial(standing.tick, key=key, weekday=column - 1, wanted=wanted))

    def _store(self, order: Customer) -> None:
        for row in self.table.selected_rows():
            self.standing[row] = self.standing[row].replace(order=order)
            self._writer.write(partial(standing.add, order=order))

    def _remove(self) -> None:
        for row in self.table.selected_rows():
            self._writer.write(partial(standing.remove, key=self.standing[row].key))
        self._show()


def _label(order: Customer) -> str:
    return " ".join(", ".join(filter(None, (order.label, order.address))).split())
