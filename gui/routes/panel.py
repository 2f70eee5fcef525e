"""The plan's summary, above the crew."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from gui.routes.lines import headline, verdict
from gui.routes.outlook import OutlookView
from gui.routes.tree import RouteTree
from gui.state.document import Document
from gui.widgets.theme import Note, heading
from solver.model.words import tr


class RoutePanel(QWidget):
    def __init__(self, document: Document, vans: QAction, plan: QAction, improve: QAction) -> None:
        super().__init__()
        self._document = document
        self._locks = document.state.day.locks
        self.headline = heading(scale=1.25)
        self.headline.setWordWrap(True)
        self.verdict = Note()
        self.outlook = OutlookView(document)
        self.stale = Note(tone="warning")
        self.tree = RouteTree(document)
        self.vans_button = _button(tr("Who works…"), vans)
        self.again_button = _button(tr("Plan again"), plan)
        self.improve_button = _button(tr("Optimise the rest"), improve)
        self._empty, self._advice = Note(), Note()
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        QVBoxLayout(self.tree.viewport()).addWidget(self._empty)
        foot = QHBoxLayout()
        for button in (self.vans_button, self.again_button, self.improve_button):
            foot.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 8, 8, 4)
        column.setSpacing(4)
        for part in (self.headline, self.verdict, self.outlook, self.stale):
            column.addWidget(part)
        column.addWidget(self.tree, 1)
        column.addWidget(self._advice)
        column.addLayout(foot)
        vans.enabledChanged.connect(lambda: self.vans_button.setVisible(vans.isEnabled()))
        self.tree.itemExpanded.connect(self._advise)
        self.tree.itemCollapsed.connect(self._advise)
        document.plan_changed.connect(self._follow_plan)
        document.day_changed.connect(self._follow_locks)
        self._follow_plan()

    def _follow_locks(self) -> None:
        if self._document.state.day.locks != self._locks:
            self._locks = self._document.state.day.locks
            self.tree.refresh()

    def _follow_plan(self) -> None:
        state = self._document.state
        plan, day = state.plan, state.planned_day or state.day
        self.headline.setText(headline(plan, day.costs.currency) if plan else tr("No plan yet"))
        self.verdict.say(*(verdict(day, plan) if plan else ("", None)))
        self.stale.say(tr("Out of date: the day has been edited since.") if state.stale else "")
        self._empty.say("" if plan else tr("Plan the day, and each driver gets a line here."))
        self.again_button.setVisible(plan is not None)
        self.improve_button.setVisible(plan is not None and not state.stale)
        self.tree.refresh()
        self._advise()

    def _advise(self) -> None:
        opened = any(group.isExpanded() for group in self.tree.groups())
        self._advice.say(tr("Drag orders to move them. Right-click to lock.") if opened else "")


def _button(title: str, action: QAction) -> QPushButton:
    button = QPushButton(title)
    button.setToolTip(action.toolTip())
    button.clicked.connect(action.trigger)
    action.enabledChanged.connect(button.setEnabled)
    return button
