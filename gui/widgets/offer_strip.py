"""A strip of lines that each offer something with one button, and never block the window."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QPushButton, QToolButton, QWidget

from gui.widgets.icons import icon
from gui.widgets.messages import plain_label
from gui.widgets.theme import tone_colour
from solver.model.words import tr


class Offer(NamedTuple):
    text: str
    button: str
    take: Callable[[], object]


class OfferStrip(QFrame):
    declined = Signal()
    changed = Signal()
    line_gap = 2

    def __init__(self) -> None:
        super().__init__()
        self.offers: Sequence[Offer] = ()
        self.buttons: list[QPushButton] = []
        self._labels: list[QWidget] = []
        self._lines = QWidget()
        self.close_button = QToolButton(autoRaise=True)
        self.close_button.setAccessibleName(tr("No, thank you"))
        self.close_button.setToolTip(tr("No, thank you"))
        self.close_button.setIcon(icon("close", tone_colour("quiet")))
        self.close_button.setIconSize(QSize(12, 12))
        self.close_button.clicked.connect(self._decline)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(8, 1, 3, 1)
        self._row.addWidget(self._lines, 1)
        self._row.addWidget(self.close_button)
        self.setObjectName("offers")
        self.setStyleSheet("#offers { background: rgba(11, 107, 176, 40); }")
        self.hide()

    def offer(self, *offers: Offer) -> None:
        """Show these in place of what was there. With none, the strip takes no room."""
        if not (offers or self.offers):
            return
        self.offers, self.buttons, lines = offers, [], QWidget()
        self._labels = [plain_label(offer.text) for offer in offers]
        grid = QGridLayout(lines)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(self.line_gap)
        grid.setColumnStretch(0, 1)
        for number, offer in enumerate(offers):
            button = QPushButton(offer.button)
            button.clicked.connect(lambda _=False, take=offer.take: take())
            grid.addWidget(self._labels[number], number, 0)
            grid.addWidget(button, number, 1)
            self.buttons.append(button)
        self._row.replaceWidget(self._lines, lines)
        self._lines.hide()
        self._lines.deleteLater()
        self._lines = lines
        self.setVisible(bool(offers))
        self.changed.emit()

    def show_only(self, line: int) -> None:
        for number, parts in enumerate(zip(self._labels, self.buttons, strict=True)):
            for part in parts:
                part.setVisible(number == line)

    def _decline(self) -> None:
        self.offer()
        self.declined.emit()
