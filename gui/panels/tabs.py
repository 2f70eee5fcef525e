"""The charts under the map, of which one is on view."""

from enum import StrEnum
from typing import cast

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QVBoxLayout

from gui.panels.findings import Risks, SearchTrace
from gui.panels.panel import Panel
from gui.state.document import Document
from gui.widgets.chooser import Chooser
from solver.model.words import tr

FIRST_PAINT_MS = 50  # pyqtgraph is slow to import, so the window gets to show itself first


class Topic(StrEnum):
    BATTERY = "Battery"
    TIMELINE = "Timeline"
    LOAD = "Load"
    COSTS = "Costs"
    RISK = "Risk"
    SEARCH = "Search"


class PanelTabs(Chooser[Topic]):
    def __init__(self, document: Document) -> None:
        titles = tr("Battery"), tr("Timeline"), tr("Load"), tr("Costs"), tr("Risk"), tr("Search")
        super().__init__(tr("Which chart to show"), dict(zip(Topic, titles, strict=True)))
        self._document = document
        self._risks, self._trace = Risks(document, self), SearchTrace(document, self)
        # The choice lies in the corner of each chart's own top line, which saves the map a line.
        corner = QVBoxLayout()
        corner.setContentsMargins(4, 2, 0, 0)
        corner.addWidget(self.choice)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.stack, 0, 0)
        grid.addLayout(corner, 0, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        self.choice.raise_()

    def show_panel(self, topic: Topic) -> Panel:
        return cast(Panel, self.reveal(Topic(topic)))

    def is_idle(self) -> bool:
        """Whether what is on view is up to date."""
        panel = self.built.get(self.current)
        return not self.isVisible() or (isinstance(panel, Panel) and not panel.outdated)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        QTimer.singleShot(FIRST_PAINT_MS, self, self.turn)

    def build(self, key: Topic) -> Panel:
        panel, corner = self._panel(key), self.choice.sizeHint()
        panel.head.setContentsMargins(corner.width() + 8, 0, 0, 0)
        panel.head.addStrut(corner.height())
        return panel

    def _panel(self, topic: Topic) -> Panel:
        # These import pyqtgraph, which would slow the start.
        from gui.panels import battery, costs, load, risk, search, timeline

        match topic:
            case Topic.BATTERY:
                return battery.BatteryPanel(self._document, self._risks)
            case Topic.TIMELINE:
                return timeline.TimelinePanel(self._document)
            case Topic.LOAD:
                return load.LoadPanel(self._document)
            case Topic.COSTS:
                return costs.CostsPanel(self._document)
            case Topic.SEARCH:
                return search.SearchPanel(self._document, self._trace)
        return risk.RiskPanel(self._document, self._risks)
