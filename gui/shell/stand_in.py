"""A step that leads to a dialog or a menu."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from gui import desk
from gui.exporting import export_menu
from gui.learning import how_did_it_go
from gui.shell.steps import Step, described
from gui.state.document import Document
from gui.widgets.theme import MAIN_BUTTON


def stand_in(step: Step, document: Document) -> QWidget:
    page, button = QWidget(), QPushButton(described()[step][2])
    button.setStyleSheet(MAIN_BUTTON)
    QVBoxLayout(page).addWidget(button, 0, Qt.AlignmentFlag.AlignCenter)
    if step is Step.SEND:
        button.setMenu(export_menu(page, document))
    else:
        dialogs = {Step.UNDER_WAY: desk.replan_dialog, Step.EVENING: how_did_it_go}
        show = dialogs.get(step, desk.history_dialog)
        button.clicked.connect(lambda: show(page.window(), document))
    return page
