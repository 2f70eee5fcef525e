"""The parts around the one document, and what commands do with them."""

from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtWidgets import (
    QApplication,
    QMainWindow,
    QTableView,
)

from gui.advice import AdviceStrip
from gui.editing.tabs import TABLE_PAGES, EditorTabs, Page
from gui.map import MapView
from gui.morning import Morning
from gui.panels import PanelTabs
from gui.routes.adjusting import Adjuster
from gui.shell.notices import NoticeStrip
from gui.shell.steps import Step, Steps
from gui.state.autosave import Autosave
from gui.state.day_files import DAY_SUFFIXES, DayFiles
from gui.state.document import Document
from gui.state.jobs import job_board
from gui.state.planning import Planner
from solver.model.words import tr


class Workspace(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        document = self.document = Document()
        self.files = DayFiles(self, document)
        self.autosave = Autosave(self, document)
        self.planner = Planner(self, document)
        self.adjuster = Adjuster(self, document, self.planner, self.show_details)
        self.steps = Steps(self, document)
        self.editors = EditorTabs(document)
        self.map = MapView(document)
        self.panels = PanelTabs(document)
        self.notices = NoticeStrip(document)
        self.advice = AdviceStrip(self, document, self.planner)
        self.morning = Morning(self, document, self.files, self.plan, lambda: self.has_day)
        self.planner.running_changed.connect(self._follow_search)

    @property
    def has_day(self) -> bool:
        return self.steps.has_day

    def is_idle(self) -> bool:
        """Whether no job is running and all that is on view has been drawn."""
        drawn = (self.map.is_idle() or not self.map.isVisible()) and self.panels.is_idle()
        return drawn and not job_board().jobs

    def show_start(self) -> None:
        self.steps.close_day()

    def plan(self, *, from_present_plan: bool = False) -> None:
        # Dialogs are slow to import, and not needed to show the window.
        from gui.first_start import offer_wider_map
        from gui.importing import offer_swap

        day = self.document.state.day
        if not day.customers:
            self.editors.show_page(Page.ORDERS)
            self.document.notice.emit(
                tr("There is nothing to plan yet. Import or add some orders.")
            )
        elif not day.depots or not day.vehicles:
            self.morning.set_up(then=self.plan)
        elif offer_swap(self, self.document) and offer_wider_map(self, self.document):
            self.morning.found_firm()
            self._search(from_present_plan)

    def _follow_search(self) -> None:
        if self.planner.running:
            self.steps.go(Step.PLAN)

    def _search(self, from_present_plan: bool) -> None:
        if self.document.state.day.arcs.source == "iternio" and not from_present_plan:
            from gui.services import plan_with_iternio

            plan_with_iternio(self, self.document)
        else:
            self.planner.start(from_present_plan=from_present_plan)

    def show_details(self) -> None:
        selection = self.document.selection
        fallback = Page.VANS if selection.van else Page.ORDERS
        pages = {table.kind: page for page, table in TABLE_PAGES.items() if table.kind}
        page = self.editors.show_page(pages.get(selection.kind or "", fallback))
        page.filter.clear()
        page.show_details()

    def find_in_table(self) -> None:
        current = self.editors.current
        page = self.editors.show_page(current if current in TABLE_PAGES else Page.ORDERS)
        page.setCurrentIndex(0)
        page.filter.setFocus()

    def paste(self) -> None:
        """One value goes into the table's current cell. Rows and files are imported."""
        data, view = QApplication.clipboard().mimeData(), self.focusWidget()
        text = data.text().rstrip("\r\n") if data and not data.hasUrls() else ""
        if isinstance(view, QTableView) and text and not {"\t", "\n"} & set(text):
            if view.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
                view.model().setData(view.currentIndex(), text)
        elif not (data and self.take(data)):
            self.document.notice.emit(tr("Nothing to paste. Copy rows in your spreadsheet first."))

    def shut_down(self, *, keep_autosave: bool = False) -> None:
        self.planner.abandon()
        job_board().shut_down()
        self.morning.writer.close()
        self.autosave.close(keep=keep_autosave)
        self.map.shut_down()
        self.document.undo_stack.blockSignals(True)  # it clears itself as it is destroyed

    def take(self, data: QMimeData) -> bool:
        for path in (Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile()):
            if path.suffix.lower() in DAY_SUFFIXES:
                self.files.open(path)
                return True
        return self.morning.take_drop(data)
