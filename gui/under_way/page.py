"""The step "Under way": say what has happened, and read what changes."""

from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from gui.desk import replan_dialog
from gui.state.document import Document
from solver.model.words import tr


class UnderWayPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        button = QPushButton(tr("Re-plan…"))
        button.clicked.connect(lambda: replan_dialog(self.window(), document))
        column = QVBoxLayout(self)
        column.addWidget(button)
        column.addStretch()
