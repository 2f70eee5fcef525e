"""The tr("Add region") dialog."""

import threading
from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QProgressBar,
    QPushButton,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from gui.regions.extract_form import ExtractForm
from gui.regions.region_list import RegionList
from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.widgets import messages
from gui.widgets.theme import Note
from solver.model import Cancelled, Report, VoltplanError
from solver.model.words import tr
from solver.regions import Region, library
from solver.regions.coverage import heaviest_van_kg
from solver.regions.preparation.prepare import prepare_region

_INDENT = 22


class RegionDialog(QDialog):
    """Opened from the main window, it can be closed while a region is prepared, and lives on
    hidden until that ends. From another dialog, which may soon be gone, closing stops the work.
    """

    chosen = Signal(object, bool)  # the region, and whether its chargers are wanted

    def __init__(self, parent: QWidget, document: Document, *, standalone: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Add region"))
        self._document = document
        self._job: Job | None = None
        self._same_day, self._standalone = True, standalone
        self.use_prepared = QRadioButton(tr("&Use a region that is already prepared"))
        self.regions = RegionList(document.state.day)
        self.remove = QPushButton(tr("&Remove"), autoDefault=False)
        self.use_new = QRadioButton(tr("Prepare a &new region"))
        self.form = ExtractForm(document.state.day)
        self.chargers = QCheckBox(tr("Also add the region's &charging stations to this day"))
        self.chargers.setChecked(standalone and not document.state.day.chargers)
        self.note = Note()
        self.progress = QProgressBar(maximum=100)
        buttons = QDialogButtonBox()
        self.go = buttons.addButton("", QDialogButtonBox.ButtonRole.AcceptRole)
        self.leave = buttons.addButton("", QDialogButtonBox.ButtonRole.RejectRole)
        self._lay_out(buttons)
        self.chargers.setVisible(standalone)

        document.opened.connect(self._forget_day)
        buttons.accepted.connect(self._go)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._tidy_up)
        self.remove.clicked.connect(self._remove)
        self.regions.itemDoubleClicked.connect(self._go)
        for signal in (
            self.use_new.toggled,
            self.regions.currentRowChanged,
            self.form.extract.textChanged,
        ):
            signal.connect(self._refresh)
        (self.use_prepared if self.regions.has_a_fit else self.use_new).setChecked(True)
        self._refresh()
        (self.regions if self.regions.has_a_fit else self.form.extract).setFocus()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self._prepared = QWidget()
        row = QHBoxLayout(self._prepared)
        row.setContentsMargins(_INDENT, 0, 0, 6)
        row.addWidget(self.regions)
        row.addWidget(self.remove, alignment=Qt.AlignmentFlag.AlignTop)
        self.regions.setFixedHeight(8 * self.fontMetrics().lineSpacing())
        self.form.setContentsMargins(_INDENT, 0, 0, 6)
        column = QVBoxLayout(self)
        column.addWidget(
            messages.plain_label(
                tr(
                    "A region gives real driving times, turn-by-turn instructions, a street map "
                    "and address "
                    "search. It is prepared once, and then needs no network."
                )
            )
        )
        column.addSpacing(6)
        for widget in (self.use_prepared, self._prepared, self.use_new, self.form, self.chargers):
            column.addWidget(widget)
        column.addStretch()
        for last in (self.note, self.progress, buttons):
            column.addWidget(last)
        self.setMinimumWidth(660)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            # A window does not grow by itself for text that wraps.
            self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))
        return super().event(event)

    def _refresh(self) -> None:
        any_prepared, idle = self.regions.count() > 0, self._job is None
        if not any_prepared:
            self.use_new.setChecked(True)
        new = self.use_new.isChecked()
        for choice in (self.use_prepared, self._prepared, self.use_new):
            choice.setVisible(any_prepared)
            choice.setEnabled(idle)
        self._prepared.setEnabled(idle and not new)
        self.form.setEnabled(idle and new)
        self.progress.setVisible(not idle)
        self.go.setText(
            tr("Stop") if not idle else tr("Prepare and use") if new else tr("Use this region")
        )
        self.go.setEnabled(bool(self.form.source if new else self.regions.folder))
        self.go.setDefault(idle)
        self.leave.setText(
            tr("Continue in the background") if self._standalone and not idle else tr("Cancel")
        )
        self.note.say("" if new else self.regions.warning, "warning")

    def _go(self) -> None:
        if self._job:
            self._job.stop()
        elif self.use_new.isChecked():
            source, name, area = self.form.source, self.form.region_name, self.form.area
            van_kg = heaviest_van_kg(self._document.state.day.vehicles)

            def prepare(report: Report, cancel: threading.Event) -> Region:
                folder = library.free_folder(name)
                return prepare_region(
                    source,
                    folder,
                    name=name,
                    clip=area,
                    van_kg=van_kg,
                    report=report,
                    cancel=cancel,
                )

            self._start(tr("Preparing {name}", name=name), prepare)
        elif folder := self.regions.folder:
            self._start(tr("Opening the region"), lambda *_: library.open_region(folder))

    def _start(self, title: str, work: Callable[[Report, threading.Event], Region]) -> None:
        self._job = run_job(self, title, work, self._succeed, self._fail)
        self._job.progressed.connect(self._show_progress)
        self.progress.setValue(0)
        self._refresh()
        self.leave.setFocus()

    def _show_progress(self, share: float, step: str) -> None:
        if self._job:
            self.progress.setValue(round(100 * share))
            self.note.say(f"{step}…", "quiet")

    def _succeed(self, region: Region) -> None:
        self._job = None
        if self._same_day:
            self.chosen.emit(region, self.chargers.isChecked())
        else:
            self._document.notice.emit(
                tr("{name} is ready. Choose it under Add region.", name=region.name)
            )
        self.accept()

    def _fail(self, error: Exception) -> None:
        self._job = None
        self._refresh()
        if isinstance(error, Cancelled):
            self.note.say(tr("Stopped. Nothing was kept."), "quiet")
            self._tidy_up()
        elif isinstance(error, VoltplanError):
            self.note.say(str(error), "fault")
            self.open()  # it may have been sent to the background
            self.form.extract.setFocus()

    def _remove(self) -> None:
        if folder := self.regions.folder:
            name = self.regions.regions[folder].name
            question = tr("Remove {name}? Days that use it will need it prepared again.", name=name)
            if messages.ask(self, question, tr("Remove"), tr("Keep")):
                try:
                    library.remove_region(folder)
                except VoltplanError as error:
                    messages.show_error(self, str(error))
                self.regions.refresh()
                self._refresh()

    def _forget_day(self) -> None:
        self._same_day = False

    def _tidy_up(self) -> None:
        if self._job and not self._standalone:
            self._job.stop()
        if self._job is None and self.isHidden():
            self.deleteLater()
