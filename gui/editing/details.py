"""Every field of one row, as a form."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.editing.addresses import AddressFinder
from gui.editing.tables import VANS, TableSpec
from gui.state.document import Document
from gui.widgets.forms import ModelForm
from gui.widgets.forms.fold import Fold, scrolling
from gui.widgets.theme import Note, heading
from solver.model import Day, VoltplanError
from solver.model.words import tr
from solver.storage.van_catalogue import van_catalogue


class Details(QWidget):
    closed = Signal()

    def __init__(self, document: Document, table: TableSpec) -> None:
        super().__init__()
        self._document, self._table = document, table
        self._position = 0
        self._count = 0
        self.back = QPushButton(tr("‹ Back to the list"))
        self.back.clicked.connect(self.closed)
        self._title = heading()
        self._title.setMinimumWidth(1)
        self._title.setWordWrap(True)
        self._remark = Note(tone="fault")
        self.form = ModelForm(table.model, check=self._day_with)
        self.form.edited.connect(self._store)
        self.finder = AddressFinder(document, self._move) if table.kind else None
        top = QHBoxLayout()
        top.setContentsMargins(6, 6, 6, 0)
        top.addWidget(self.back)
        top.addWidget(self._title, 1)
        parts: list[QWidget] = [self._remark, self.form]
        if finder := self.finder:
            parts.insert(1, Fold(tr("Find its position"), lambda: finder))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(scrolling(*parts))
        document.day_changed.connect(self._follow_day)
        document.opened.connect(self.closed)

    def show_row(self, position: int) -> None:
        day = self._document.state.day
        rows = self._table.rows(day)
        self._position, self._count = position, len(rows)
        self.form.set_value(rows[position])
        if self.finder:
            self.finder.reset(rows[position].address)
        if self._table is VANS:
            self._suggest_for_van(day)
        self.form.suggest("depot", [depot.id for depot in day.depots])
        self._follow_day()

    def _suggest_for_van(self, day: Day) -> None:
        for name in ("start_depot", "end_depots"):
            self.form.suggest(name, [depot.id for depot in day.depots])
        try:
            self.form.suggest("model", list(van_catalogue()))
        except VoltplanError as error:
            self._document.notice.emit(str(error))

    def _follow_day(self) -> None:
        state = self._document.state
        rows = self._table.rows(state.day)
        if len(rows) != self._count or not rows:
            self.closed.emit()  # rows came or went, so the position may mean another
            return
        row = rows[self._position]
        self.form.follow(row)
        self.form.set_currency(state.day.costs.currency)
        self._title.setText(getattr(row, "label", row.id)[:80])
        unserved = state.plan.unassigned if state.plan and self._table.kind == "customer" else ()
        reason = next((stop.text for stop in unserved if stop.id == row.id), "")
        self._remark.say(reason and tr("Not served: {reason}", reason=reason))

    def _day_with(self, row: Any) -> Day:
        if len(self._table.rows(self._document.state.day)) != self._count:
            raise ValueError(tr("This row has gone."))
        return self._table.with_row(self._document.state.day, self._position, row)

    def _store(self, row: Any) -> None:
        self._document.edit_day(tr("Edit {name}", name=row.id), self._day_with(row))

    def _move(self, lat: float, lon: float) -> None:
        try:
            self._store(self.form.value().replace(lat=lat, lon=lon))
        except ValueError as error:
            self._remark.say(str(error))
