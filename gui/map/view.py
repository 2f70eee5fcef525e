"""The map of the open day."""

from PySide6.QtCore import QPoint, Signal
from PySide6.QtWidgets import QWidget

from gui.document import Document


class MapView(QWidget):
    ready = Signal()
    stop_menu_requested = Signal(str, QPoint)
    add_stop_requested = Signal(float, float)
    stop_moved = Signal(str, float, float)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document

    def is_idle(self) -> bool:
        return True
