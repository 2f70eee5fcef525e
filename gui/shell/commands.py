"""Every command, defined once. Menus, the toolbar and buttons all use these actions."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QLineEdit, QPlainTextEdit, QWidget

from gui import desk
from gui.morning.address_book import AddressBookDialog
from gui.morning.drivers import DriversDialog
from gui.morning.standing_orders import StandingOrdersDialog
from gui.panels.tabs import Topic
from gui.shell import dialogs
from gui.shell.guide import show_guide
from gui.shell.report import save_report
from gui.shell.steps import Step, described
from gui.shell.workspace import Workspace
from gui.state.document import Document
from gui.state.jobs import job_board
from gui.widgets.icons import icon
from gui.widgets.messages import plain_tip, show_notice
from solver.model.words import tr
from solver.storage.folders import data_folder
from solver.version import __version__

Key = QKeySequence.StandardKey


class Commands(QObject):
    refreshed = Signal()

    def __init__(self, window: Workspace) -> None:
        super().__init__(window)
        self._window = window
        self._icons: dict[QAction, str] = {}
        self._add_file_commands()
        self._add_edit_commands()
        self._add_day_commands()
        self._add_plan_commands()
        self._add_firm_commands()
        self.help = self._add(tr("&Guide"), partial(show_guide, window), Key.HelpContents)
        self.report = self._add(tr("Save a &report…"), partial(save_report, window))
        self.about = self._add(tr("&About Voltplan"), self._show_about)
        stack = window.document.undo_stack
        for signal in (
            window.document.day_changed,
            window.document.plan_changed,
            window.planner.running_changed,
            window.steps.changed,
            window.document.opened,
            window.morning.firm_actions.changed,
            stack.indexChanged,
            job_board().changed,
        ):
            signal.connect(self.refresh)

    def _add_file_commands(self) -> None:
        add, window, files = self._add, self._window, self._window.files
        self.new = add(
            tr("&New day"),
            window.morning.begin_without_sheet,
            Key.New,
            tip=tr("A day without a sheet"),
        )
        self.blank = add(tr("New day wi&thout the firm"), lambda: files.new(window.morning.set_up))
        self.open = add(tr("&Open a day…"), files.ask_and_open, Key.Open, "open")
        self.save = add(tr("&Save"), files.save, Key.Save, "save")
        self.save_as = add(tr("Save &as…"), files.save_as, "Ctrl+Shift+S")
        self.close = add(tr("&Close the day"), lambda: files.new(window.show_start), "Ctrl+W")
        self.quit = add(tr("&Quit"), window.close, "Ctrl+Q")
        self.import_orders = add(
            tr("&Import orders…"),
            window.morning.import_orders,
            "Ctrl+I",
            tip=tr("Read orders from Excel, CSV and the like"),
        )
        self.import_chargers = add(
            tr("Import c&hargers…"), self._dialog(dialogs.import_chargers), "Ctrl+Shift+I"
        )

    def _add_edit_commands(self) -> None:
        add, window, stack = self._add, self._window, self._window.document.undo_stack
        self.undo = add(tr("&Undo"), stack.undo, Key.Undo, "undo")
        self.redo = add(tr("&Redo"), stack.redo, "Ctrl+Shift+Z", "redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.paste = add(tr("&Paste"), window.paste, Key.Paste)
        self.find = add(tr("&Find in the table"), window.find_in_table, Key.Find)
        self.details = add(tr("&Details of the selection"), window.show_details, "Ctrl+D")
        self.unlock = add(tr("Un&lock everything"), window.adjuster.unlock)

    def _add_day_commands(self) -> None:
        add, editors = self._add, self._window.editors
        self.pages = [
            add(f"&{number} {title}", partial(editors.show_page, page), f"Ctrl+{number}")
            for number, (page, title) in enumerate(editors.titles.items(), start=1)
        ]
        self.steps = [
            add(f"&{step + 1} {title}", partial(self._window.steps.go, step), f"Alt+{step + 1}")
            for step, (_, title, _) in described().items()
        ]
        self.vans = add(tr("&Vans and drivers…"), self._window.morning.ask_for_vans)
        self.roads = add(
            tr("&Roads…"),
            self._dialog(dialogs.show_arc_source_dialog),
            picture="roads",
        )
        self.change_map = add(tr("Change the &map…"), self._dialog(dialogs.change_map))
        self.add_region = add(tr("&Add region…"), self._dialog(dialogs.add_region))
        self.region_chargers = add(
            tr("Add the region's &chargers"), self._dialog(dialogs.add_region_chargers)
        )

    def _add_plan_commands(self) -> None:
        add, window = self._add, self._window
        self.plan = add(tr("&Plan the day"), window.plan, "F5", tip=tr("Find the cheapest routes"))
        self.improve = add(
            tr("&Optimise the rest"),
            partial(window.plan, from_present_plan=True),
            "Shift+F5",
            tip=tr("Search on from this plan. What you have locked stays"),
        )
        self.stop = add(
            tr("&Stop"), job_board().stop_all, "Esc", tip=tr("Stop, and keep what was found")
        )
        self.replan = add(
            tr("&Re-plan…"),
            self._dialog(desk.replan_dialog),
            "Ctrl+R",
            "replan",
        )
        self.advice = add(tr("Look for a&dvice"), partial(window.advice.look, asked=True))
        self.review = add(tr("How did it &go?"), partial(window.steps.go, Step.EVENING))
        self.risk = add(tr("Check the ris&ks"), partial(window.panels.show_panel, Topic.RISK))
        self.alternatives = add(tr("Show &alternatives…"), self._dialog(desk.alternatives_dialog))
        self.what_if = add(tr("&What if…"), self._dialog(desk.what_if_dialog))
        self.compare = add(tr("&Compare plans…"), self._dialog(desk.compare_dialog))
        self.history = add(
            tr("&History…"),
            self._dialog(desk.history_dialog),
            "Ctrl+Shift+H",
            "history",
        )

    def _add_firm_commands(self) -> None:
        add, window = self._add, self._window
        writer, firm_actions = window.morning.writer, window.morning.firm_actions
        lists = {
            tr("&Address book…"): AddressBookDialog,
            tr("&Standing orders…"): StandingOrdersDialog,
            tr("&Drivers…"): DriversDialog,
        }
        self.firm_lists = [
            add(title, partial(_open, kind, window, window.document, writer))
            for title, kind in lists.items()
        ]
        self.keep_day = add(tr("&Keep this day as the firm…"), firm_actions.keep_whole_day)
        self.back_up = add(tr("&Back up the firm…"), firm_actions.back_up)
        self.restore = add(tr("&Restore a backup…"), firm_actions.restore)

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
        last = stack.undoText()
        self.undo.setToolTip(plain_tip(tr("Undo: {step}", step=last) if last else tr("Undo")))
        self.improve.setText(tr("&Update the plan") if state.stale else tr("&Optimise the rest"))
        self.improve.setIconText(self.improve.text().replace("&", ""))
        for step, action in zip(described(), self.steps, strict=True):
            action.setEnabled(window.steps.can_go(step))
        self.refreshed.emit()

    def tint_icons(self) -> None:
        for action, name in self._icons.items():
            action.setIcon(icon(name))

    def _add(
        self,
        text: str,
        run: Callable[[], object],
        keys: Key | str = "",
        picture: str = "",
        tip: str = "",
    ) -> QAction:
        def triggered() -> None:
            commit_typing()
            run()

        action = QAction(text, self._window)
        action.setShortcut(QKeySequence(keys))
        action.setIconText(text.replace("&", ""))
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
            tr(
                "Voltplan {version}\nPlans the day for a fleet of electric vans.\n\n"
                "The firm, History, settings, maps and the log are in\n{folder}",
                version=__version__,
                folder=data_folder(),
            ),
        )


def _open(kind: Callable[..., QDialog], *arguments: object) -> None:
    kind(*arguments).open()


def commit_typing() -> None:
    """Shortcuts and the toolbar take no focus, so a half-typed field would be left out."""
    if isinstance(focused := QApplication.focusWidget(), QLineEdit | QPlainTextEdit):
        focused.clearFocus()
