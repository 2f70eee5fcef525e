"""Searching and editing the address book, and erasing a customer."""

import threading
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from gui.editing.addresses import AddressFinder
from gui.morning.firm_writer import FirmWriter
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.widgets import messages
from gui.widgets.forms import ModelForm
from gui.widgets.forms.fold import Fold, scrolling
from gui.widgets.table import TableWidget
from gui.widgets.theme import Note
from solver.firm.address_book import AddressBook, Entry
from solver.firm.erasing import Erasure, erasure_of
from solver.firm.history import History
from solver.firm.setup import load_setup
from solver.firm.stores import erase
from solver.model import Day, Report
from solver.model.day_state import DayState
from solver.model.edits import remove_rows
from solver.model.fields import fields_of
from solver.model.words import phrase, tr, trn

_COLUMNS = {
    "name": phrase("Name"),
    "address": phrase("Address"),
    "service_min": phrase("Service, min"),
    "windows": phrase("Windows"),
    "notes": phrase("Notes"),
}
_MOST_SHOWN = 200
_FORM_WIDTH = 340


class AddressBookDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document, writer: FirmWriter) -> None:
        intro = tr("What stands here fills in what a sheet leaves out. The sheet's own values win.")
        super().__init__(parent, tr("Address book"), intro)
        self._document, self._writer = document, writer
        self._book = AddressBook(writer.firm)
        self.entries: list[Entry] = []
        self.search = QLineEdit(
            placeholderText=tr("Find a name or address"), clearButtonEnabled=True
        )
        self.search.setAccessibleName(tr("Find in the address book"))
        self.table = TableWidget([*map(tr, _COLUMNS.values())], wide=len(_COLUMNS) - 1)
        self.table.setSelectionMode(TableWidget.SelectionMode.ExtendedSelection)
        self.count = Note()
        self.form = ModelForm(Entry, hints=False, check=self._store)
        # Addresses are looked up in the firm's map, whichever day is open.
        self._surroundings = Document()
        setup = writer.read(load_setup)
        self._surroundings.show(DayState(setup or Day()))
        self.finder = AddressFinder(self._surroundings, self._move)
        self._details = scrolling(self.form, Fold(tr("Find its position"), lambda: self.finder))
        self._details.setFixedWidth(_FORM_WIDTH)
        self.erase_button = self.add_button(tr("Erase customer…"), self._ask_to_erase)
        self.close_button.setText(tr("Close"))
        left, row = QVBoxLayout(), QHBoxLayout()
        for part in (self.search, self.table, self.count):
            left.addWidget(part)
        row.addLayout(left, 1)
        row.addWidget(self._details)
        self.body.addLayout(row)
        self.search.textChanged.connect(self._find)
        self.table.itemSelectionChanged.connect(self._follow_selection)
        self._find()

    def _find(self) -> None:
        text = self.search.text()
        found = self._writer.read(lambda _: self._book.search(text, _MOST_SHOWN))
        self.table.clear()
        self.entries, total = found or ([], 0)
        self.table.hint = (
            tr("Nothing matches.") if text else tr("It fills itself as you import orders.")
        )
        for entry in self.entries:
            self.table.add_row(_cells(entry))
        self.table.fit_columns()
        places = trn("{count:,} place", "{count:,} places", total)
        if total > _MOST_SHOWN:
            places = tr("{places}; the first {count} are shown", places=places, count=_MOST_SHOWN)
        self.count.say(places)
        if self.entries:
            self.table.selectRow(0)
        self._follow_selection()

    def _selected(self) -> list[Entry]:
        return [self.entries[row] for row in self.table.selected_rows()]

    def _follow_selection(self) -> None:
        chosen = self._selected()
        self._details.setVisible(bool(self.entries))
        self._details.setEnabled(len(chosen) == 1)
        self.erase_button.setEnabled(bool(chosen or self.search.text().strip()))
        if len(chosen) == 1:
            self.form.set_value(chosen[0])
            self.finder.reset(chosen[0].address)

    def _store(self, entry: Entry) -> None:
        row = next(iter(self.table.selected_rows()), None)
        if row is None:
            return
        if stored := self._writer.read(lambda _: self._book.edit(self.entries[row], entry)):
            self.entries[row] = stored
            for column, text in enumerate(_cells(stored)):
                self.table.rows()[row].setText(column, text)

    def _move(self, lat: float, lon: float) -> None:
        for entry in self._selected()[:1]:
            self._store(entry.replace(lat=lat, lon=lon))
            self.form.set_value(self._selected()[0])

    def _ask_to_erase(self) -> None:
        chosen, name = self._selected(), self.search.text().strip()
        erasure = self._writer.read(
            partial(erasure_of, entries=chosen, name="" if chosen else name)
        )
        if erasure is None:
            return
        who = trn("{count} customer", "{count} customers", len(chosen)) if len(chosen) > 1 else None
        who = who or (
            f"“{chosen[0].label}”" if chosen else tr("everyone called “{name}”", name=name)
        )
        question = tr(
            "Erase {who} from the address book, standing and left-over orders, History, and all "
            "copies that Voltplan keeps? This cannot be undone.\n\nDays, sheets and backups that "
            "you have saved yourself are not changed.",
            who=who,
        )
        if _is_in(self._document.state, erasure):
            question += " " + tr("The open day loses these orders, and must be planned again.")
        if messages.ask(self, question, tr("Erase"), tr("Cancel")):
            self._erase(erasure)

    def _erase(self, erasure: Erasure) -> None:
        def work(report: Report, _cancel: threading.Event) -> int:
            history = History(warn=self._document.notice.emit)
            return erase(self._writer.firm, history, erasure, report)

        def done(runs: int) -> None:
            self._find()
            self.note.say(
                trn(
                    "Erased, also from {count} plan in History.",
                    "Erased, also from {count} plans in History.",
                    runs,
                ),
                "good",
            )

        try:
            self._erase_from_open_day(erasure)
        except ValueError as error:
            self.show_fault(f"{error} " + tr("Close the day, and erase the customer then."))
            return
        self._writer.read(bool)  # waits for the day that was open to reach History
        self.start(tr("Erasing"), work, done)
        self.stop_button.hide()  # half an erasure is no use

    def _erase_from_open_day(self, erasure: Erasure) -> None:
        """Undo must not bring the customer back, so the day is opened anew."""
        document = self._document
        if _is_in(document.state, erasure):
            day = erasure.without_notes(document.state.day)
            gone = [order.id for order in day.customers if erasure.covers(order)]
            document.open(DayState(remove_rows(day, "customers", gone)), document.path)
            document.undo_stack.resetClean()


def _is_in(state: DayState, erasure: Erasure) -> bool:
    days = filter(None, (state.day, state.planned_day))
    return any(erasure.applied(day, None)[0] is not day for day in days)


def _cells(entry: Entry) -> list[str]:
    fields = fields_of(Entry)
    return [" ".join(fields[name].to_text(getattr(entry, name)).split()) for name in _COLUMNS]
