"""The map: a folium page in a web view."""

from gui.map.preview import PointsPreview
from gui.map.view import MapView
from gui.map.web_engine import prepare_web_engine

__all__ = ["MapView", "PointsPreview", "prepare_web_engine"]
