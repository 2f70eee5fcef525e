"""The "Roads" dialog: where the day's times and distances come from."""

import threading
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QFrame,
    QRadioButton,
    QStackedWidget,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from gui.map import MapView
from gui.services import pages
from gui.services.iternio_page import IternioPage
from gui.state.document import Document
from gui.state.jobs import run_job
from gui.widgets import messages
from gui.widgets.theme import Note
from solver.arcs import build_arcs
from solver.arcs.iternio.keys import VARIABLE, save_key
from solver.arcs.weather import temperature_of
from solver.model import ArcSettings, Day, Report, VoltplanError
from solver.model.words import phrase, tr
from solver.storage.settings import Settings, load_settings, save_settings

_TITLES = {
    "estimate": phrase("&Estimate from straight lines"),
    "roads": phrase("Offline &road map"),
    "iternio": phrase("&Iternio (needs a paid key)"),
    "osrm": phrase("An O&SRM server"),
    "matrix": phrase("M&y own table of legs"),
}


def show_arc_source_dialog(parent: QWidget, document: Document) -> None:
    if document.state.day.benchmark:
        messages.show_notice(parent, tr("A benchmark has its own distances and uses no roads."))
        return
    try:
        settings = load_settings()
    except VoltplanError as error:
        messages.show_error(parent, str(error))
        return
    RoadsDialog(parent, document, settings).open()


class RoadsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document, settings: Settings) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Roads"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._window, self._document = parent.window(), document
        arcs = document.state.day.arcs
        self.iternio = IternioPage(document, settings)
        self.online = pages.OnlinePage(settings)
        self.pages: dict[str, pages.Page] = {
            "estimate": pages.EstimatePage(),
            "roads": pages.RegionPage(document),
            "iternio": self.iternio,
            "osrm": pages.OsrmPage(settings),
            "matrix": pages.MatrixPage(arcs),
        }
        self.choices = {source: QRadioButton(tr(title)) for source, title in _TITLES.items()}
        self._weather = temperature_of(document.state.day)
        self.temperature = QDoubleSpinBox(minimum=-50, maximum=55, decimals=1, suffix=" °C")
        self.temperature.setValue(self._weather.celsius)
        self.fault = Note(tone="fault")
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(self._sources(), tr("Times and distances"))
        self.tabs.addTab(self.online, tr("Other online services"))
        buttons = QDialogButtonBox()
        self.ok = buttons.addButton(QDialogButtonBox.StandardButton.Ok)
        buttons.addButton(QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self._save)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (self.tabs, self.fault, buttons):
            column.addWidget(widget)
        self.choices[arcs.source].setChecked(True)
        self.choices[arcs.source].setFocus()
        self.resize(620, 500)

    def _sources(self) -> QWidget:
        tab = QWidget()
        column = QVBoxLayout(tab)
        self._stack = QStackedWidget()
        self._stack.setFrameShape(QFrame.Shape.StyledPanel)
        group = QButtonGroup(self)
        for source, choice in self.choices.items():
            group.addButton(choice, self._stack.addWidget(self.pages[source]))
            column.addWidget(choice)
        group.idToggled.connect(self._show_page)
        column.addWidget(self._stack, 1)
        weather = QFormLayout()
        words = tr("Heating on a cold day shortens the range.")
        if self._weather.typical:
            words = tr("Typical for the date. Change it if you know better.")
        hint = Note(words, wrap=False)
        row = pages.in_a_row(self.temperature, hint)
        weather.addRow(tr("&Outside temperature"), row)
        column.addLayout(weather)
        return tab

    def _show_page(self, index: int, chosen: bool) -> None:
        if chosen:
            self._stack.setCurrentIndex(index)
            self.fault.say("")
            if self._stack.currentWidget() is self.iternio:
                self.iternio.look_for_key()

    def _save(self) -> None:
        source = next(name for name, choice in self.choices.items() if choice.isChecked())
        page, day = self.pages[source], self._document.state.day
        try:
            self.tabs.setCurrentWidget(self.online)
            settings = self.online.read_settings(load_settings())
            self.tabs.setCurrentIndex(0)
            settings = page.read_settings(settings)
            arcs = page.read_arcs(day.arcs.replace(source=source))
        except VoltplanError as error:
            self._fail(error)
            return
        if self.temperature.value() != round(self._weather.celsius, 1):
            arcs = arcs.replace(temperature_c=self.temperature.value())
        key = self.iternio.key.text().strip()
        self.ok.setEnabled(False)
        work = partial(_store, day.replace(arcs=arcs), settings, key)
        run_job(
            self, tr("Saving the choice of roads"), work, partial(self._apply, arcs), self._fail
        )

    def _apply(self, arcs: ArcSettings, notes: list[str]) -> None:
        day = self._document.state.day
        if not self.isVisible():  # cancelled meanwhile
            return
        if arcs != day.arcs:
            self._document.edit(tr("Change the roads"), day=day.replace(arcs=arcs))
        for view in self._window.findChildren(MapView):
            view.follow_settings()
        self.accept()
        for note in notes:
            self._document.notice.emit(note)

    def _fail(self, error: Exception) -> None:
        self.ok.setEnabled(True)
        self.fault.say(pages.as_sentence(error))


def _store(
    day: Day, settings: Settings, key: str, report: Report, cancel: threading.Event
) -> list[str]:
    """A matrix file is read at once, so that its faults show while the dialog is open."""
    notes: list[str] = []
    if day.arcs.source == "matrix":
        notes += build_arcs(day, report=report, cancel=cancel).notes
    if key and not save_key(key):
        notes.append(
            tr(
                "This computer has no keyring, so the Iternio key is only kept until Voltplan "
                "closes. "
                "Set {name} to keep it.",
                name=VARIABLE,
            )
        )
    if settings != load_settings():
        save_settings(settings)
    return notes
