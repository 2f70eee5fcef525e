"""The plan's summary, above the list of routes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from gui.routes.lines import headline, verdict
from gui.routes.outlook import OutlookView
from gui.routes.tree import RouteTree
from gui.state.document import Document
from gui.widgets.theme import Note, heading

_HOW_TO_ADJUST = "Drag orders to move them. Ctrl-click selects several. Right-click to lock."


class RoutePanel(QWidget):
    def __init__(self, document: Document, improve: QAction) -> None:
        super().__init__()
        self._document, self._improve = document, improve
        self._locks = document.state.day.locks
        self.headline = heading(scale=1.15)
        self.headline.setWordWrap(True)
        self.verdict = Note()
        self.outlook = OutlookView(document)
        self.stale = Note(tone="warning")
        self.tree = RouteTree(document)
        self.improve_button = QPushButton()
        self.improve_button.setToolTip(improve.toolTip())
        self.improve_button.clicked.connect(improve.trigger)
        self._empty = Note()
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._advice = Note()
        QVBoxLayout(self.tree.viewport()).addWidget(self._empty)
        column = QVBoxLayout(self)
        column.setContentsMargins(2, 6, 6, 4)
        column.setSpacing(4)
        parts = (self.headline, self.verdict, self.outlook, self.stale, self.tree, self._advice)
        for part in (*parts, self.improve_button):
            column.addWidget(part)
        improve.changed.connect(self._follow_command)
        document.plan_changed.connect(self._follow_plan)
        document.day_changed.connect(self._follow_locks)
        self._follow_plan()

    def _follow_locks(self) -> None:
        if self._document.state.day.locks != self._locks:
            self._locks = self._document.state.day.locks
            self.tree.refresh()

    def _follow_command(self) -> None:
        self.improve_button.setEnabled(self._improve.isEnabled())

    def _follow_plan(self) -> None:
        state = self._document.state
        plan, day = state.plan, state.planned_day or state.day
        self.headline.setText(headline(plan, day.costs.currency) if plan else "No plan yet")
        self.verdict.say(*(verdict(day, plan) if plan else ("", None)))
        self.stale.say("Out of date: the day has been edited since." if state.stale else "")
        self._empty.say("" if plan else "Press “Plan the day”.\nEach van's stops will appear here.")
        self._advice.say(_HOW_TO_ADJUST if plan else "")
        self.improve_button.setText("Update the plan" if state.stale else "Optimise the rest")
        self.improve_button.setVisible(plan is not None)
        self._follow_command()
        self.tree.refresh()
