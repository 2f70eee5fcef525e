"""The tabs under the map."""

from PySide6.QtWidgets import QTabWidget, QWidget

from gui.document import Document


class PanelTabs(QTabWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        for title in ("Battery", "Timeline", "Load", "Costs", "Risk", "Search"):
            self.addTab(QWidget(), title)

    def show_panel(self, title: str) -> None:
        self.setCurrentIndex([self.tabText(i) for i in range(self.count())].index(title))

    def is_idle(self) -> bool:
        return True
