"""The main window, which lays the workspace out with its menus and bars."""

from functools import partial

from PySide6.QtCore import QEvent, QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QVBoxLayout,
    QWidget,
)

from gui.exporting import export_menu
from gui.learning import how_did_it_go
from gui.morning import Today
from gui.routes.panel import RoutePanel
from gui.shell.bars import ToolBar, fill_menus
from gui.shell.commands import Commands, commit_typing
from gui.shell.layout import DeskLayout
from gui.shell.start_page import StartPage
from gui.shell.status import StatusBar
from gui.shell.workspace import Workspace
from gui.state.day_files import title_of
from gui.widgets.icons import icon
from gui.widgets.messages import show_error
from solver.model import Cancelled, VoltplanError


class MainWindow(Workspace):
    def __init__(self) -> None:
        super().__init__()
        document = self.document
        do = self.commands = Commands(self)
        self.routes = RoutePanel(document, do.improve)
        self.today = Today(self.morning, [do.import_orders, do.open, do.new], self._review_last_day)
        self.start_page = StartPage(self.today, self.files.open)
        self.export_menu = export_menu(self, document)
        self.toolbar = ToolBar(document, self.planner, do, self.export_menu)
        self.status = StatusBar(document, do.stop)
        self._lay_out()
        self._connect()
        self.toolbar.tint_icons()
        do.refresh()
        self._show_title()

    def is_idle(self) -> bool:
        return super().is_idle() and not self.routes.outlook.busy

    def shut_down(self, *, keep_autosave: bool = False) -> None:
        self.routes.outlook.shut_down()
        super().shut_down(keep_autosave=keep_autosave)

    def closeEvent(self, event: QCloseEvent) -> None:
        commit_typing()
        if self.files.may_discard():
            self.shut_down()
            event.accept()
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.mimeData().hasUrls() or event.mimeData().hasText():
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        # The other program waits until this returns, so any dialog must come afterwards.
        data = QMimeData()
        data.setUrls(event.mimeData().urls())
        data.setText(event.mimeData().text())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        QTimer.singleShot(0, self, lambda: self._take_drop(data))

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.centralWidget():
            self.toolbar.tint_icons()

    def _review_last_day(self) -> None:
        """It was asked for on the start page, and so it leads back there."""
        if dialog := how_did_it_go(self, self.document):
            dialog.finished.connect(lambda: self.commands.close.trigger())

    def _take_drop(self, data: QMimeData) -> None:
        if not self.take(data):
            self.document.notice.emit("Drop a day file, an order sheet or a charger list.")

    def _lay_out(self) -> None:
        self.desk = DeskLayout(self.editors, self.map, self.panels, self.routes)
        self.pages.addWidget(self.start_page)
        self.pages.addWidget(self.desk)
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.pages, 1)
        for strip in (self.advice, self.morning.writer.strip, self.notices):
            column.addWidget(strip)
        self.setCentralWidget(centre)
        fill_menus(self.menuBar(), self.commands, self.export_menu, self.desk, self.files.open)
        self.addToolBar(self.toolbar)
        self.setStatusBar(self.status)
        self.setWindowIcon(icon("voltplan"))
        self.setAcceptDrops(True)

    def _connect(self) -> None:
        document, adjuster = self.document, self.adjuster
        self.map.stop_menu_requested.connect(adjuster.show_order_menu)
        self.map.add_stop_requested.connect(adjuster.ask_for_order)
        self.map.stop_moved.connect(partial(adjuster.put, "customer"))
        self.map.place_moved.connect(adjuster.put)
        self.routes.tree.move_requested.connect(adjuster.move)
        self.routes.tree.menu_requested.connect(adjuster.show_menu)
        self.planner.failed.connect(self._show_failure)
        document.day_changed.connect(self._show_title)
        document.undo_stack.indexChanged.connect(self._leave_start_page)
        document.opened.connect(lambda: self.pages.setCurrentIndex(1))
        for signal in (
            document.undo_stack.cleanChanged,
            document.notice,
            self.pages.currentChanged,
        ):
            signal.connect(self._show_title)

    def _show_failure(self, error: Exception) -> None:
        if isinstance(error, VoltplanError) and not isinstance(error, Cancelled):
            show_error(self, f"The day could not be planned.\n\n{error}")

    def _leave_start_page(self) -> None:
        if self.document.undo_stack.count() and self.document.state.day.points:
            self.pages.setCurrentIndex(1)

    def _show_title(self) -> None:
        name = title_of(self.document).replace("[*]", "[*][*]")  # Qt's mark for unsaved changes
        self.setWindowTitle(f"{name}[*] – Voltplan" if self.has_day else "Voltplan[*]")
        self.setWindowModified(not self.document.undo_stack.isClean())
