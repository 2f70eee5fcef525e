"""The one-time offer of online map tiles."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton

from gui.widgets.messages import plain_label, plain_tip
from solver.model.words import tr


class TileBanner(QFrame):
    answered = Signal(bool)

    def __init__(self) -> None:
        super().__init__()
        self.yes, self.no = QPushButton(tr("Turn on")), QPushButton(tr("No thanks"))
        self.yes.clicked.connect(lambda: self.answered.emit(True))
        self.no.clicked.connect(lambda: self.answered.emit(False))
        self.setToolTip(
            plain_tip(
                tr(
                    "The map server sees which area you look at, but none of your orders. "
                    "Right-click the map to change your mind."
                )
            )
        )
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 1, 4, 1)
        layout.addWidget(plain_label(tr("Load a detailed map from the internet?")), 1)
        layout.addWidget(self.yes)
        layout.addWidget(self.no)
        self.hide()
