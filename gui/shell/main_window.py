"""The main window, which lays the workspace out with its menus and bars."""

from functools import partial

from PySide6.QtCore import QEvent, QMimeData, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QVBoxLayout,
    QWidget,
)

from gui.exporting import export_menu
from gui.morning import Today
from gui.panels.tabs import Topic
from gui.routes.panel import RoutePanel
from gui.shell.commands import Commands, commit_typing
from gui.shell.layout import DeskLayout
from gui.shell.menus import fill_menus
from gui.shell.pages import StepPages
from gui.shell.start_page import StartPage
from gui.shell.status import StatusBar
from gui.shell.step_bar import StepBar
from gui.shell.steps import Step
from gui.shell.workspace import Workspace
from gui.state.day_files import title_of
from gui.widgets.icons import icon
from gui.widgets.messages import show_error
from solver.model import Cancelled, VoltplanError
from solver.model.words import tr

_TALL_CHART = 250


class MainWindow(Workspace):
    def __init__(self) -> None:
        super().__init__()
        document = self.document
        do = self.commands = Commands(self)
        self.routes = RoutePanel(document, do.vans, do.plan, do.improve)
        self.today = Today(
            self.morning, [do.import_orders, do.open, do.new], partial(self.steps.go, Step.EVENING)
        )
        self.start_page = StartPage(self.today, self.files.open)
        self.export_menu = export_menu(self, document)
        self.desk = DeskLayout(self.editors, self.map, self.panels, self.routes)
        self.pages = StepPages(document, self.steps, self.start_page, self.desk)
        self.toolbar = StepBar(self, do, self.export_menu.sheets, self.desk.folds["left"])
        self.status = StatusBar(document, do.stop)
        self._lay_out()
        self._connect()
        do.tint_icons()
        do.refresh()
        self._show_title()

    def is_idle(self) -> bool:
        return super().is_idle() and not self.routes.outlook.busy

    def shut_down(self, *, keep_autosave: bool = False) -> None:
        self.routes.outlook.shut_down()
        self.pages.shut_down()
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
            self.commands.tint_icons()
            self.toolbar.dress()

    def _take_drop(self, data: QMimeData) -> None:
        if not self.take(data):
            self.document.notice.emit(tr("Drop a day file, an order sheet or a charger list."))

    def _lay_out(self) -> None:
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.toolbar)
        column.addWidget(self.pages, 1)
        for strip in (self.map.banner, self.advice, self.morning.writer.strip, self.notices):
            self.status.board.add(strip)
        self.setCentralWidget(centre)
        menus = (self.commands, self.export_menu, self.desk, self.files.open)
        fill_menus(self.menuBar(), self.document, *menus)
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
        self.editors.wanted.connect(self._go_to_editors)
        self.panels.wanted.connect(partial(self.steps.go, Step.PLAN))
        self.panels.turned.connect(self._make_room_for_chart)
        for signal in (
            document.undo_stack.cleanChanged,
            document.notice,
            self.steps.changed,
        ):
            signal.connect(self._show_title)

    def _show_failure(self, error: Exception) -> None:
        if isinstance(error, VoltplanError) and not isinstance(error, Cancelled):
            show_error(self, tr("The day could not be planned.") + f"\n\n{error}")

    def _go_to_editors(self) -> None:
        if self.steps.current is not Step.PLAN:
            self.steps.go(Step.ORDERS)

    def _make_room_for_chart(self) -> None:
        """The map leads while only the battery is shown. A chart that was asked for gets more."""
        tall = (
            0 if self.panels.current is Topic.BATTERY else min(_TALL_CHART, self.height() * 2 // 5)
        )
        self.panels.setMinimumHeight(tall)
        self.desk.fit_panels()

    def _show_title(self) -> None:
        name = title_of(self.document).replace("[*]", "[*][*]")  # Qt's mark for unsaved changes
        self.setWindowTitle(f"{name}[*] – Voltplan" if self.has_day else "Voltplan[*]")
        self.setWindowModified(not self.document.undo_stack.isClean())
