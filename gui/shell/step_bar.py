"""The bar at the top: the day's steps, and the one thing to do next."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QTabBar, QToolButton

from gui.editing.tabs import Page
from gui.shell.commands import Commands, commit_typing
from gui.shell.steps import Step, described
from gui.shell.workspace import Workspace
from gui.widgets.icons import icon
from gui.widgets.theme import MAIN_BUTTON
from solver.firm import dates
from solver.model.words import tr

_LEAST_WIDTH = 640
_ICONS_AND_GAPS = 560  # what the roomy bar needs beside its words
_STYLE = """
    #steps {{ background: {base}; border-bottom: 1px solid {line}; }}
    QTabBar::tab {{
        background: transparent; color: {text}; padding: 8px {right}px 8px {left}px;
        border: none; border-bottom: 3px solid transparent;
    }}
    QTabBar::tab:hover {{ border-color: {line}; }}
    QTabBar::tab:selected {{ background: {ground}; border-color: {accent}; }}
    QTabBar::tab:selected:focus {{ background: {highlight}; }}
    QTabBar::tab:disabled {{ color: {faint}; border-color: transparent; }}
"""


class StepBar(QFrame):
    def __init__(self, window: Workspace, do: Commands, sheets: QAction, forms: QAction) -> None:
        super().__init__()
        self.setObjectName("steps")
        self._window, self._do, self._sheets, self._forms = window, do, sheets, forms
        self._look: tuple[bool, int] | None = None
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName(tr("Steps of the day"))
        self.tabs.setIconSize(QSize(18, 18))
        self.tabs.setElideMode(Qt.TextElideMode.ElideRight)
        for _, title, _ in described().values():
            self.tabs.addTab(title)
        self.undo_button = _tool(do.undo.iconText())
        self.costs_button = _tool(tr("Costs"), tr("Show or hide the prices that the plan goes by"))
        self.costs_button.setCheckable(True)
        self.print_button = _tool(sheets.iconText(), sheets.toolTip())
        self.plan_button, self.next_button = QPushButton(), QPushButton(tr("Send the sheets ›"))
        self.today_button = QPushButton(tr("On to today ›"))
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 0, 8, 1)
        row.addWidget(self.tabs, 0, Qt.AlignmentFlag.AlignBottom)
        row.addStretch()
        for tool in (self.undo_button, self.costs_button, self.print_button):
            row.addWidget(tool)
        for button in (self.plan_button, self.next_button):
            button.setStyleSheet(MAIN_BUTTON)
            row.addWidget(button)
        row.addWidget(self.today_button)
        self._connect()
        self._follow()

    def minimumSizeHint(self) -> QSize:
        """`dress` makes it fit a narrow window, so its present looks must not hold one open."""
        return QSize(_LEAST_WIDTH, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.dress()

    def _connect(self) -> None:
        window, do = self._window, self._do
        self.tabs.currentChanged.connect(self._go)
        self.undo_button.clicked.connect(do.undo.trigger)
        self.costs_button.clicked.connect(self._show_costs)
        self.print_button.clicked.connect(self._sheets.trigger)
        self.plan_button.clicked.connect(lambda: self._main_action().trigger())
        self.today_button.clicked.connect(do.close.trigger)
        self.next_button.clicked.connect(do.steps[Step.SEND].trigger)
        for signal in (do.refreshed, self._forms.changed, window.editors.turned):
            signal.connect(self._follow)

    def _go(self, index: int) -> None:
        commit_typing()
        self._window.steps.go(Step(index))

    def _show_costs(self, wanted: bool) -> None:
        commit_typing()
        if wanted:
            self._window.editors.show_page(Page.COSTS)
        elif self._window.steps.current is Step.ORDERS:
            self._window.editors.show_page(Page.ORDERS)
        else:
            self._window.editors.hide()

    def _main_action(self) -> QAction:
        do, state = self._do, self._window.document.state
        if self._window.planner.running:
            return do.stop
        if not state.day.customers:
            return do.import_orders
        return do.improve if state.stale else do.plan

    def _follow(self) -> None:
        window, action = self._window, self._main_action()
        steps, state, running = window.steps, window.document.state, window.planner.running
        self._follow_steps()
        at_desk = steps.has_day and steps.current in (Step.ORDERS, Step.PLAN, Step.UNDER_WAY)
        ready = state.plan is not None and not (state.stale or running)
        self.undo_button.setVisible(at_desk)
        self.undo_button.setEnabled(self._do.undo.isEnabled())
        self.undo_button.setToolTip(self._do.undo.toolTip())
        self.costs_button.setVisible(at_desk and steps.current is not Step.UNDER_WAY)
        self.costs_button.setChecked(
            self._forms.isChecked() and window.editors.current is Page.COSTS
        )
        self.print_button.setVisible(at_desk and ready)
        self.print_button.setEnabled(bool(state.plan and state.plan.routes))
        self.next_button.setVisible(at_desk and ready and steps.current is not Step.UNDER_WAY)
        self.plan_button.setVisible(steps.has_day and not ready and steps.current is not Step.WEEK)
        is_past = state.day.date is not None and state.day.date < dates.today()
        self.today_button.setVisible(steps.current is Step.EVENING and is_past)
        self.plan_button.setText(f" {action.iconText()}")
        picture = {self._do.stop: "stop", self._do.import_orders: "import"}.get(action, "plan")
        self.plan_button.setIcon(icon(picture, QColor("white")))
        self.plan_button.setToolTip(action.toolTip())
        self.plan_button.setEnabled(running or action.isEnabled())

    def _follow_steps(self) -> None:
        steps = self._window.steps
        self.tabs.blockSignals(True)
        for step, (_, _, purpose) in described().items():
            self.tabs.setTabEnabled(step, steps.can_go(step))
            tip = f"{purpose} (Alt+{step + 1})" if steps.can_go(step) else tr("Plan the day first")
            self.tabs.setTabToolTip(step, tip)
        self.tabs.setCurrentIndex(steps.current)
        self.tabs.blockSignals(False)

    def dress(self) -> None:
        """In a narrow window the steps give up their icons, and the tools their words."""
        palette = self._window.palette()
        buttons = (self.undo_button, self.costs_button, self.print_button, self.next_button)
        words = [*map(self.tabs.tabText, Step), *(button.text() for button in buttons)]
        needed = self.fontMetrics().horizontalAdvance("".join(words)) + _ICONS_AND_GAPS
        roomy = self.width() >= needed
        if self._look == (look := (roomy, palette.base().color().rgb())):
            return
        self._look = look
        brushes = {
            "base": palette.base(),
            "ground": palette.window(),
            "line": palette.mid(),
            "text": palette.text(),
            "faint": palette.placeholderText(),
            "accent": palette.accent(),
            "highlight": palette.highlight(),
        }
        colours = {name: brush.color().name() for name, brush in brushes.items()}
        self.setStyleSheet(
            _STYLE.format(left=14 if roomy else 9, right=6 if roomy else 9, **colours)
        )
        for step, (picture, _, _) in described().items():
            self.tabs.setTabIcon(step, icon(picture) if roomy else QIcon())
        style = Qt.ToolButtonStyle
        tools = {"undo": self.undo_button, "costs": self.costs_button, "print": self.print_button}
        for picture, tool in tools.items():
            tool.setIcon(icon(picture))
            tool.setToolButtonStyle(
                style.ToolButtonTextBesideIcon if roomy else style.ToolButtonIconOnly
            )


def _tool(title: str, tip: str = "") -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setText(title)
    button.setAccessibleName(title)
    button.setToolTip(tip)
    button.setIconSize(QSize(18, 18))
    return button
