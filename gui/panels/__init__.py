"""The plots under the map. Importing this package does not import pyqtgraph."""

from gui.panels.tabs import PanelTabs

__all__ = ["PanelTabs"]
