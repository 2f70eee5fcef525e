"""Who has what: each driver's sheet on paper, or on their phone by a QR code."""

import threading
from contextlib import suppress

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from gui.exporting import ExportMenu
from gui.exporting.giving import (
    giving_of,
    handover_of,
    may_give,
    remember,
)
from gui.send import code
from gui.state.document import Document
from gui.state.handing_over import hand_over
from gui.state.jobs import Job, run_job
from gui.widgets.table import TableWidget, swatch
from gui.widgets.theme import MAIN_BUTTON, Note, Tone, heading, tone_colour
from solver.firm.languages import keep_language, languages_by_van
from solver.firm.store import Firm
from solver.model import Plan, Report, Route, VoltplanError
from solver.model.colours import van_colours
from solver.model.words import SHEET_LANGUAGES, tr, trn
from solver.sending.given import files_by_van
from solver.sending.server import File, SheetServer
from solver.storage.settings import saved_settings


class SendPage(QWidget):
    """It listens only after the user has asked, and only for as long as it is on view."""

    _fetched = Signal(object)  # the route, from a thread of the server

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._giving = document, giving_of(document)
        self.server: SheetServer | None = None
        self._job: Job | None = None
        self._offered: dict[str, Route] = {}
        self._vans: list[str] = []
        self.summary, self.whose, self.advice, self.address = (
            heading(),
            heading(scale=1.3),
            Note(),
            Note(),
        )
        self.table = TableWidget(
            [tr("Driver"), tr("Van"), tr("Has")], wide=2, hint=tr("Plan the day first.")
        )
        self.table.setAccessibleName(tr("Drivers and their sheets"))
        self.language, self.network = QComboBox(), QComboBox()
        self.office = QLineEdit(saved_settings().office_phone)
        self.code = code.CodeView()
        self.print_button = QPushButton(tr("Drivers' sheets to &print…"))
        self.more_button = QPushButton(tr("&Other files"))
        self.share_button = QPushButton()
        self.share_button.setCheckable(True)
        self.menu = ExportMenu(self, document)
        self.menu.sheets.setShortcut(QKeySequence())  # the window's own menu has it
        self._lay_out()
        self._connect()
        self._stop()

    def showEvent(self, event: QShowEvent) -> None:
        self._list()

    def hideEvent(self, event: QHideEvent) -> None:
        self._stop()

    def _share(self, wanted: bool) -> None:
        self._stop()
        if not (wanted and self._plan and may_give(self, self._document.state)):
            return
        addresses = code.local_addresses()
        if [self.network.itemText(n) for n in range(self.network.count())] != addresses:
            self.network.clear()
            self.network.addItems(addresses)
        self._phones.setRowVisible(self.network, len(addresses) > 1)
        if not addresses:
            self.advice.say(
                tr(
                    "This computer is on no local network. Join the depot's Wi-Fi, or a phone's "
                    "hotspot."
                ),
                "fault",
            )
            return
        try:
            self.server = SheetServer(self.network.currentText(), self._note_from_thread)
        except VoltplanError as error:
            self.advice.say(str(error), "fault")
            return
        self.share_button.setChecked(True)
        self.share_button.setText(tr("Stop &sharing"))
        self._prepare()

    def _stop(self) -> None:
        if self._job:
            self._job.abandon()
        if self.server:
            self.server.close()
        self.server = self._job = None
        self.share_button.setChecked(False)
        self.share_button.setText(tr("&Share with the drivers' phones"))
        self._show_driver()

    def _prepare(self) -> None:
        """Until the new files are made, no phone gets the old ones."""
        state, plan, server = self._document.state, self._plan, self.server
        if not (server and plan):
            self._stop()
            return

        def work(report: Report, cancel: threading.Event) -> dict[str, dict[str, File]]:
            return files_by_van(handover_of(state, report, cancel))

        def done(files: dict[str, dict[str, File]]) -> None:
            self._job, self._offered = None, {route.vehicle: route for route in plan.routes}
            server.offer(files)
            self._show_driver()

        if self._job:
            self._job.abandon()
        server.offer({van: {} for van in self._offered})
        self._job = run_job(self, tr("Making the drivers' pages"), work, done, self._fail)
        self._show_driver()

    def _fail(self, error: Exception) -> None:
        self._stop()
        self.advice.say(str(error), "fault")

    def _note_from_thread(self, van: str) -> None:
        with suppress(RuntimeError):  # the window has just been closed
            self._fetched.emit(self._offered[van])

    def _note_fetch(self, route: Route) -> None:
        """The code moves on to the next driver, so that they can just queue up."""
        had = self._giving.by_van.get(route.vehicle)
        self._giving.note([route], on_phone=True)
        if not (had and had.on_phone and had.still_holds(route)):
            hand_over(self._document)
            waiting = [van for van in self._offered if not self._has_on_phone(van)]
            if waiting and self._van == route.vehicle:
                self.table.selectRow(self._vans.index(waiting[0]))

    def _has_on_phone(self, van: str) -> bool:
        given = self._giving.by_van.get(van)
        return bool(given and given.on_phone and given.still_holds(self._offered[van]))

    @property
    def _plan(self) -> Plan | None:
        plan = self._document.state.plan
        return plan if plan and plan.routes else None

    @property
    def _van(self) -> str | None:
        return next((self._vans[row] for row in self.table.selected_rows()), None)

    def _follow_plan(self) -> None:
        if self.isVisible():
            self._list()
        if self.server:
            self._prepare()

    def _list(self) -> None:
        day, chosen = self._document.state.working, self._van
        routes = {route.vehicle: route for route in (self._plan.routes if self._plan else ())}
        vans, colours, old = day.vans, van_colours(day), []
        self.table.clear()
        self._vans = [van for van in vans if van in routes or van in self._giving.by_van]
        for van in self._vans:
            status, tone = self._status(van, routes.get(van))
            item = self.table.add_row([vans[van].driver or "–", van, status])
            item.setIcon(0, swatch(colours[van]))
            item.setForeground(2, tone_colour(tone))
            old += [vans[van].driver or van] * (tone == "fault")
        self.table.fit_columns()
        if self._vans:
            self.table.selectRow(self._vans.index(chosen) if chosen in self._vans else 0)
        lacking = len(routes.keys() - self._giving.by_van.keys())
        none = trn(
            "{count} driver has no sheet yet.", "{count} drivers have no sheet yet.", lacking
        )
        fine = (
            none
            if lacking
            else tr("Every driver has their sheet.")
            if routes
            else tr("No plan yet")
        )
        self.summary.setText(tr("Out of date: {:list}.", old) if old else fine)
        for button in (self.print_button, self.share_button):
            button.setEnabled(bool(routes))

    def _status(self, van: str, route: Route | None) -> tuple[str, Tone]:
        given = self._giving.by_van.get(van)
        if given is None:
            return tr("Nothing yet"), "quiet"
        time = f"{given.when:%H:%M}"
        if not given.still_holds(route):
            return tr("An old sheet, from {}", time) if route else tr(
                "A sheet, but no longer drives"
            ), "fault"
        return tr("Fetched at {}", time) if given.on_phone else tr("Saved at {}", time), "good"

    def _show_driver(self) -> None:
        van, day = self._van, self._document.state.working
        link = self.server.address_of(van) if self.server and van and not self._job else ""
        self.code.show_link(link)
        self.address.say(link)
        known = day.vans.get(van or "")
        self.whose.setText(" · ".join(filter(None, (known.driver, van))) if known else "")
        self.language.setEnabled(known is not None)
        with suppress(VoltplanError):
            own = languages_by_van(Firm(), day).get(van or "", saved_settings().language)
            self.language.setCurrentIndex(self.language.findData(own))
        if link:
            advice = tr(
                "The driver points the phone's camera here. The page then works without the "
                "network, as long as it is not reloaded."
            )
        elif self.server:
            advice = tr("Making the drivers' pages…") if self._job else tr("This van has no route.")
        else:
            advice = tr(
                "Each driver scans a code and gets their own page and sheet. The phones must be "
                "on the same Wi-Fi as this computer. Nothing goes to the internet, and sharing "
                "ends when you leave this step."
            )
        self.advice.say(advice, "quiet")

    def _choose_language(self) -> None:
        try:
            keep_language(
                Firm(), self._document.state.working, self._van or "", self.language.currentData()
            )
        except VoltplanError as error:
            self._document.notice.emit(str(error))
        self._follow_plan()

    def _keep_office(self) -> None:
        if self.office.text().strip() != saved_settings().office_phone:
            remember(self._document, "office_phone", self.office.text().strip())
            self._follow_plan()

    def _connect(self) -> None:
        self.print_button.clicked.connect(self.menu.sheets.trigger)
        self.more_button.setMenu(self.menu)
        self.share_button.clicked.connect(self._share)
        self.network.activated.connect(lambda: self._share(self.server is not None))
        self.language.activated.connect(self._choose_language)
        self.office.editingFinished.connect(self._keep_office)
        self.table.itemSelectionChanged.connect(self._show_driver)
        self._fetched.connect(self._note_fetch)
        self._giving.changed.connect(self._list)
        self._document.plan_changed.connect(self._follow_plan)
        self._document.opened.connect(self._stop)

    def _lay_out(self) -> None:
        for value, title in SHEET_LANGUAGES.items():
            self.language.addItem(title, value)
        self.print_button.setStyleSheet(MAIN_BUTTON)
        self.office.setPlaceholderText(tr("For drivers' messages"))
        self.address.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        for label in (self.whose, self.address):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for label in (self.whose, self.summary):
            label.setWordWrap(True)
        buttons, left, right, self._phones = (
            QHBoxLayout(),
            QVBoxLayout(),
            QVBoxLayout(),
            QFormLayout(),
        )
        buttons.addWidget(self.print_button)
        buttons.addWidget(self.more_button)
        buttons.addStretch()
        left.addWidget(self.summary)
        left.addLayout(buttons)
        left.addWidget(self.table)
        self._phones.addRow(tr("This driver &reads"), self.language)
        self._phones.addRow(tr("The office's &number"), self.office)
        self._phones.addRow(tr("Net&work"), self.network)
        self._phones.setRowVisible(self.network, False)
        for part in (self.share_button, self.advice, self.whose, self.code, self.address):
            right.addWidget(part)
        right.addLayout(self._phones)
        row = QHBoxLayout(self)
        row.setSpacing(18)
        row.addLayout(left, 3)
        row.addLayout(right, 2)
