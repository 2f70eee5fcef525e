"""A small map of rows that are about to be imported."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget


class PointsPreview(QWidget):
    def show_points(self, points: Sequence[tuple[float, float, str, bool]]) -> None:
        self._points = points
