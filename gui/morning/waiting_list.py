"""The left-over and standing orders that a morning may take along, each with a tick."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFrame, QGridLayout, QScrollArea, QToolButton, QWidget

from gui.widgets.messages import menu_text, plain_tip
from gui.widgets.theme import Note, heading
from solver.firm.morning import Offer
from solver.model.words import tr

_TALLEST = 160
_LONGEST_LABEL = 42


class WaitingList(QScrollArea):
    ticked = Signal()
    forgotten = Signal(object)  # a `LeftOver`

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.lines: list[tuple[Offer, QCheckBox]] = []

    @property
    def taken(self) -> list[Offer]:
        return [offer for offer, box in self.lines if box.isChecked()]

    def show_offers(self, offers: Sequence[Offer]) -> None:
        """Each is ticked, unless the user has unticked it before."""
        unticked = [offer for offer, box in self.lines if not box.isChecked()]
        page = QWidget()
        grid = QGridLayout(page)
        grid.setContentsMargins(8, 4, 8, 4)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        grid.addWidget(heading(tr("Also take these orders")), 0, 0)
        self.lines = [(offer, self._add(grid, offer, offer not in unticked)) for offer in offers]
        if old := self.takeWidget():
            old.setParent(self)
            old.deleteLater()  # the click of one of its buttons may still be under way
        self.setWidget(page)
        self.setFixedHeight(min(page.sizeHint().height(), _TALLEST))
        self.setMinimumWidth(page.sizeHint().width() + self.verticalScrollBar().sizeHint().width())
        self.setVisible(bool(offers))
        self.ticked.emit()

    def _add(self, grid: QGridLayout, offer: Offer, ticked: bool) -> QCheckBox:
        order, row = offer.order, grid.rowCount()
        label = " ".join(", ".join(filter(None, (order.label, order.address))).split())
        short = label if len(label) <= _LONGEST_LABEL else f"{label[:_LONGEST_LABEL]}…"
        box = QCheckBox(menu_text(short))
        box.setChecked(ticked)
        box.setToolTip(plain_tip(tr("Order {id}", id=order.id) + f"\n{label}"))
        box.toggled.connect(self.ticked)
        grid.addWidget(box, row, 0)
        grid.addWidget(Note(offer.reason, wrap=False), row, 1)
        if offer.left_over:
            forget = QToolButton(autoRaise=True)
            forget.setText(tr("Forget"))
            forget.setToolTip(
                tr("Do not offer this order again. Unticked, it waits for another day.")
            )
            forget.clicked.connect(lambda: self._forget(offer))
            grid.addWidget(forget, row, 2)
        return box

    def _forget(self, gone: Offer) -> None:
        self.forgotten.emit(gone.left_over)
        self.show_offers([offer for offer, _ in self.lines if offer is not gone])
