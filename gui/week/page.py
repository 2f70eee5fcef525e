"""Hours, cost and margin for a span of dates."""

import datetime
import threading

from PySide6.QtCore import QDate
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QDateEdit, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.state.document import Document
from gui.state.jobs import Job, run_job
from gui.week.fleet_dialog import FleetDialog
from gui.week.view import ReportView
from gui.widgets.formatting import date_pattern
from gui.widgets.forms import ModelForm
from gui.widgets.forms.fold import Fold, stacked
from gui.widgets.messages import plain_label
from gui.widgets.theme import MAIN_BUTTON, Note
from solver.firm import dates
from solver.firm.emissions import EMISSIONS, Emissions
from solver.firm.store import Firm
from solver.model import VoltplanError
from solver.model.words import tr
from solver.week.report import Report, report_on
from solver.week.tables import method_of


class WeekPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._job: Job | None = None
        self.span, self.first, self.last = QComboBox(), QDateEdit(), QDateEdit()
        self.view = ReportView()
        self.save_button = QPushButton(tr("&Save the report…"))
        self.fleet_button = QPushButton(tr("&Another fleet…"))
        for title, span in _spans(dates.today()).items():
            self.span.addItem(title, span)
        self._lay_out()
        self._choose_span()
        self.span.activated.connect(self._choose_span)
        for edit in (self.first, self.last):
            edit.dateChanged.connect(self.refresh)
        self.save_button.clicked.connect(self.view.save)
        self.fleet_button.clicked.connect(self._ask_for_fleet)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        (first, last), warn = self._dates(), self._document.notice.emit

        def work(_report: object, _cancel: threading.Event) -> Report:
            return report_on(Firm(), first, last, warn)

        if self._job:
            self._job.abandon()
        if self.isVisible():
            self._job = run_job(self, tr("Adding up the days"), work, self._show, self._fail)

    def _ask_for_fleet(self) -> None:
        if self.view.report:
            FleetDialog(self, self.view.report).open()

    def _dates(self) -> tuple[datetime.date, datetime.date]:
        first, last = sorted(edit.date() for edit in (self.first, self.last))
        return datetime.date(*first.getDate()), datetime.date(*last.getDate())

    def _choose_span(self) -> None:
        for edit, date in zip((self.first, self.last), self.span.currentData(), strict=True):
            edit.setDate(QDate(date.year, date.month, date.day))

    def _show(self, report: Report | None) -> None:
        self._job = None
        self.view.show_report(report)
        for button in (self.save_button, self.fleet_button):
            button.setEnabled(bool(report and report.ledgers))

    def _fail(self, error: Exception) -> None:
        self._show(None)
        self.view.notes.say(str(error))

    def _factors(self) -> QWidget:
        emissions = self.view.report.emissions if self.view.report else Emissions()
        form, method = ModelForm(Emissions, hints=False), Note(" ".join(method_of(emissions)))
        form.set_value(emissions)
        form.edited.connect(self._keep_factors)
        form.edited.connect(lambda new: method.say(" ".join(method_of(new))))
        return stacked(method, form)

    def _keep_factors(self, emissions: Emissions) -> None:
        try:
            Firm().put(EMISSIONS, "", emissions)
        except VoltplanError as error:
            self._document.notice.emit(str(error))
        self.refresh()

    def _lay_out(self) -> None:
        top = QHBoxLayout()
        self.span.setAccessibleName(tr("Span of dates"))
        top.addWidget(self.span)
        for title, edit in ((tr("First day"), self.first), (tr("Last day"), self.last)):
            edit.setCalendarPopup(True)
            edit.setKeyboardTracking(False)
            edit.setDisplayFormat(date_pattern())
            label = plain_label(title, wrap=False)
            label.setBuddy(edit)
            label.setMinimumWidth(label.fontMetrics().horizontalAdvance(title))
            top.addSpacing(10)
            top.addWidget(label)
            top.addWidget(edit)
        top.addStretch()
        self.save_button.setStyleSheet(MAIN_BUTTON)
        top.addWidget(self.fleet_button)
        top.addWidget(self.save_button)
        column = QVBoxLayout(self)
        column.addLayout(top)
        column.addWidget(self.view, 1)
        column.addWidget(Fold(tr("How cost and CO2 are worked out"), self._factors))


def _spans(today: datetime.date) -> dict[str, tuple[datetime.date, datetime.date]]:
    day = datetime.timedelta(1)
    monday, month = today - today.weekday() * day, today.replace(day=1)
    return {
        tr("This week"): (monday, monday + 6 * day),
        tr("Last week"): (monday - 7 * day, monday - day),
        tr("This month"): (month, today),
        tr("Last month"): ((month - day).replace(day=1), month - day),
        tr("The last twelve months"): (today - 364 * day, today),
    }
