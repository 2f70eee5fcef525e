"""The firm's drivers and their usual hours."""

from functools import partial

from PySide6.QtWidgets import QWidget

from gui.morning.districts import DistrictsDialog
from gui.morning.firm_writer import FirmWriter
from gui.state.document import Document
from gui.state.job_dialog import JobDialog
from gui.widgets.forms import ModelForm
from gui.widgets.forms.fold import scrolling
from solver.firm.setup import DRIVERS, Driver, keep_drivers, load_setup
from solver.model.base import Value, setting
from solver.model.words import tr

_SIZE = (460, 520)


class _Drivers(Value):
    drivers: tuple[Driver, ...] = setting("Drivers", default=())


class DriversDialog(JobDialog):
    def __init__(self, parent: QWidget, document: Document, writer: FirmWriter) -> None:
        intro = tr(
            "When you give a van a driver in the morning, it gets that driver's usual hours."
        )
        super().__init__(parent, tr("Drivers"), intro)
        self._writer = writer
        self._drivers = tuple((writer.read(lambda firm: firm.all(DRIVERS)) or {}).values())
        self.form = ModelForm(_Drivers)
        self.form.set_value(_Drivers(drivers=self._drivers))
        self.form.edited.connect(self._store)
        self.body.addWidget(scrolling(self.form))
        self.close_button.setText(tr("Close"))
        self.districts_button = self.add_button(
            tr("Draw districts…"), lambda: DistrictsDialog(self, document, writer).open()
        )
        self.districts_button.setEnabled(writer.read(load_setup) is not None)
        self.resize(*_SIZE)

    def _store(self, edited: _Drivers) -> None:
        self._writer.write(partial(keep_drivers, before=self._drivers, after=edited.drivers))
        self._drivers = edited.drivers
