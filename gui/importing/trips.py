"""The preview of a trip log, whose rows are handed on and do not enter the day."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QDialog, QWidget

from gui.importing.dialog import ImportDialog
from gui.state.document import Document
from solver.firm.address_book import AddressBook
from solver.firm.store import Firm
from solver.importing.draft import Draft
from solver.importing.trips import Trip

OnTrips = Callable[[list[Trip], str], None]  # told the trips, and the log's name


class TripsDialog(ImportDialog):
    def __init__(self, parent: QWidget, document: Document, draft: Draft, on_done: OnTrips) -> None:
        super().__init__(parent, document, draft, AddressBook(Firm()).recall)
        self._on_trips = on_done

    def accept(self) -> None:
        if self.reading and self.import_button.isEnabled():
            trips, name = self.reading.places, Path(self.draft.table.sheet.file).name
            self._finish(self.reading)
            QDialog.accept(self)
            self._on_trips(trips, name)
