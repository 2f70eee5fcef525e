"""Every command, defined once. Menus, the toolbar and buttons all use these actions."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QPlainTextEdit, QWidget

from gui import desk
from gui.first_start import change_map
from gui.importing import import_chargers
from gui.learning import how_did_it_go
from gui.morning.address_book import AddressBookDialog
from gui.morning.drivers import DriversDialog
from gui.morning.standing_orders import StandingOrdersDialog
from gui.regions import add_region, add_region_chargers
from gui.services import show_arc_source_dialog
from gui.shell.guide import show_guide
from gui.shell.report import save_report
from gui.shell.workspace import Workspace
from gui.state.document import Document
from gui.state.jobs import job_board
from gui.widgets.icons import icon
from gui.widgets.messages import plain_tip, show_notice
from solver.storage.folders import data_folder
from solver.version import __version__

Key = QKeySequence.StandardKey


class Commands(QObject):
    def __init__(self, window: Workspace) -> None:
        super().__init__(window)
        self._window = window
        self._icons: dict[QAction, str] = {}
        self._add_file_commands()
        self._add_edit_commands()
        self._add_day_commands()
        self._add_plan_commands()
        self._add_firm_commands()
        self.help = self._add("&Guide", partial(show_guide, window), Key.HelpContents)
        self.report = self._add("Save a &report…", partial(save_report, window))
        self.about = self._add("&About Voltplan", self._show_about)
        stack = window.document.undo_stack
        for signal in (
            window.document.day_changed,
            window.document.plan_changed,
            window.planner.running_changed,
            window.pages.currentChanged,
            window.document.opened,
            window.morning.firm_actions.changed,
            stack.indexChanged,
            job_board().changed,
        ):
            signal.connect(self.refresh)

    def _add_file_commands(self) -> None:
        add, window, files = self._add, self._window, self._window.files
        self.new = add(
            "&New day", window.morning.begin_without_sheet, Key.New, tip="A day without a sheet"
        )
        self.blank = add("New day wi&thout the firm", lambda: files.new(window.morning.set_up))
        self.open = add("&Open a day…", files.ask_and_open, Key.Open, "open", "Open")
        self.save = add("&Save", files.save, Key.Save, "save", tip="Save the day and its plan")
        self.save_as = add("Save &as…", files.save_as, "Ctrl+Shift+S")
        self.close = add("&Close the day", lambda: files.new(window.show_start), "Ctrl+W")
        self.quit = add("&Quit", window.close, "Ctrl+Q")
        self.import_orders = add(
            "&Import orders…",
            window.morning.import_orders,
            "Ctrl+I",
            tip="Read orders from Excel, CSV and the like",
        )
        self.import_chargers = add(
            "Import c&hargers…", self._dialog(import_chargers), "Ctrl+Shift+I"
        )

    def _add_edit_commands(self) -> None:
        add, window, stack = self._add, self._window, self._window.document.undo_stack
        self.undo = add("&Undo", stack.undo, Key.Undo, "undo")
        self.redo = add("&Redo", stack.redo, "Ctrl+Shift+Z", "redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.paste = add("&Paste", window.paste, Key.Paste)
        self.find = add("&Find in the table", window.find_in_table, Key.Find)
        self.details = add("&Details of the selection", window.show_details, "Ctrl+D")
        self.unlock = add("Un&lock everything", window.adjuster.unlock)

    def _add_day_commands(self) -> None:
        add, editors = self._add, self._window.editors
        self.pages = [
            add(f"&{number} {title}", partial(editors.show_page, title), f"Ctrl+{number}")
            for number, title in enumerate(editors.titles, start=1)
        ]
        self.vans = add("&Vans and drivers…", self._window.morning.ask_for_vans)
        self.roads = add(
            "&Roads…",
            self._dialog(show_arc_source_dialog),
            picture="roads",
            short="Roads",
            tip="Choose where driving times and distances come from",
        )
        self.change_map = add("Change the &map…", self._dialog(change_map))
        self.add_region = add("&Add region…", self._dialog(add_region))
        self.region_chargers = add("Add the region's &chargers", self._dialog(add_region_chargers))

    def _add_plan_commands(self) -> None:
        add, window = self._add, self._window
        self.plan = add("&Plan the day", window.plan, "F5", tip="Find the cheapest routes")
        self.improve = add(
            "&Optimise the rest",
            partial(window.plan, from_present_plan=True),
            "Shift+F5",
            tip="Search on from this plan. What you have locked stays",
        )
        self.stop = add("&Stop", job_board().stop_all, "Esc", tip="Stop, and keep what was found")
        self.replan = add(
            "&Re-plan…",
            self._dialog(desk.replan_dialog),
            "Ctrl+R",
            "replan",
            "Re-plan",
            "Plan the rest of a day that is under way",
        )
        self.advice = add("Look for a&dvice", partial(window.advice.look, asked=True))
        self.review = add("How did it &go?…", self._dialog(how_did_it_go))
        self.risk = add("Check the ris&ks", partial(window.panels.show_panel, "Risk"))
        self.alternatives = add("Show &alternatives…", self._dialog(desk.alternatives_dialog))
        self.what_if = add("&What if…", self._dialog(desk.what_if_dialog))
        self.compare = add("&Compare plans…", self._dialog(desk.compare_dialog))
        self.history = add(
            "&History…",
            self._dialog(desk.history_dialog),
            "Ctrl+Shift+H",
            "history",
            "History",
            "Earlier plans",
        )

    def _add_firm_commands(self) -> None:
        add, window = self._add, self._window
        writer, firm_actions = window.morning.writer, window.morning.firm_actions
        dialogs = {
            "&Address book…": AddressBookDialog,
            "&Standing orders…": StandingOrdersDialog,
            "&Drivers…": DriversDialog,
        }
        self.firm_lists = [
            add(title, partial(_open, kind, window, window.document, writer))
            for title, kind in dialogs.items()
        ]
        self.keep_day = add("&Keep this day as the firm…", firm_actions.keep_whole_day)
        self.back_up = add("&Back up the firm…", firm_actions.back_up)
        self.restore = add("&Restore a backup…", firm_actions.restore)

    def refresh(self) -> None:
        window = self._window
        state, stack = window.document.state, window.document.undo_stack
        idle = not window.planner.running
        for action in (self.save, self.save_as, self.close, self.find, self.details, *self.pages):
            action.setEnabled(window.has_day)
        for action in (self.improve, self.replan, self.risk, self.alternatives, self.what_if):
            action.setEnabled(idle and state.plan is not None)
        for action in (
            self.plan,
            self.roads,
            self.change_map,
            self.add_region,
            self.region_chargers,
        ):
            action.setEnabled(idle and window.has_day)
        self.advice.setEnabled(idle and state.plan is not None)
        self.review.setEnabled(idle and window.has_day)
        self.vans.setEnabled(idle and window.has_day and window.morning.writer.is_ours)
        self.keep_day.setEnabled(window.has_day)
        self.compare.setEnabled(idle)
        self.history.setEnabled(idle)
        self.unlock.setEnabled(idle and bool(state.day.locks))
        self.stop.setEnabled(bool(job_board().jobs))
        self.undo.setEnabled(stack.canUndo())
        self.redo.setEnabled(stack.canRedo())
        self.undo.setToolTip(plain_tip(f"Undo: {stack.undoText() or 'nothing yet'}"))
        self.redo.setToolTip(plain_tip(f"Redo: {stack.redoText() or 'nothing yet'}"))

    def tint_icons(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(icon(name))

    def _add(
        self,
        text: str,
        run: Callable[[], object],
        keys: Key | str = "",
        picture: str = "",
        short: str = "",
        tip: str = "",
    ) -> QAction:
        def triggered() -> None:
            commit_typing()
            run()

        action = QAction(text, self._window)
        action.setShortcut(QKeySequence(keys))
        action.setIconText(short or text.replace("&", ""))
        shortcut = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip((tip or action.toolTip()) + (f" ({shortcut})" if shortcut else ""))
        action.triggered.connect(triggered)
        if picture:
            self._icons[action] = picture
        return action

    def _dialog(self, show: Callable[[QWidget, Document], object]) -> Callable[[], object]:
        return partial(show, self._window, self._window.document)

    def _show_about(self) -> None:
        show_notice(
            self._window,
            f"Voltplan {__version__}\nPlans the day for a fleet of electric vans.\n\n"
            f"The firm, History, settings, maps and the log are in\n{data_folder()}",
        )


def _open(kind: Callable[..., QDialog], *arguments: object) -> None:
    kind(*arguments).open()


def commit_typing() -> None:
    """Shortcuts and the toolbar take no focus, so a half-typed field would be left out."""
    if isinstance(focused := QApplication.focusWidget(), QLineEdit | QPlainTextEdit):
        focused.clearFocus()
