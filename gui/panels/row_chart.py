"""A chart of named rows, which scrolls when they do not all fit."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar

from gui.panels.chart import Chart
from gui.panels.scales import Scale

LABEL_PIXELS = 170
FEWEST_ROWS = 4  # so that a lone bar does not fill the chart


class RowChart(Chart):
    """Row n lies along y = n, with the first on top."""

    def __init__(self, x: Scale | None = None, zoom: bool = False) -> None:
        self.labels: Sequence[str] = ()
        self.notes: Sequence[str] = ()
        self._followed: int | None = None
        self.scroll_bar = QScrollBar()
        super().__init__(x, zoom=zoom)
        self.box.invertY()
        self.plot.showAxis("right")
        for side in ("left", "right"):
            self.plot.getAxis(side).setGrid(False)
        self.row.addWidget(self.scroll_bar)
        self.scroll_bar.valueChanged.connect(self._set_ticks)

    def set_rows(
        self, labels: Sequence[str], notes: Sequence[str] = (), selected: int | None = None
    ) -> None:
        """Name the rows on the left, with notes on the right. A newly selected one is shown."""
        self.labels, self.notes = labels, notes
        self._set_ticks()
        first, fitting = self.scroll_bar.value(), self.scroll_bar.pageStep()
        if selected not in (None, self._followed) and selected is not None:
            self.scroll_bar.setValue(min(max(first, selected - fitting + 1), selected))
        self._followed = selected

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent) and self.scroll_bar.maximum() and not event.modifiers():
            QApplication.sendEvent(self.scroll_bar, event)
            return True
        return super().eventFilter(watched, event)

    def _set_ticks(self) -> None:
        metrics = self.fontMetrics()
        fitting = max(int(self.box.height() / metrics.height()), 1)
        self.scroll_bar.setPageStep(fitting)
        self.scroll_bar.setMaximum(max(len(self.labels) - fitting, 0))
        self.scroll_bar.setVisible(self.scroll_bar.maximum() > 0)
        first = self.scroll_bar.value()
        on_view = min(fitting, max(len(self.labels), FEWEST_ROWS))
        wanted = [first - 0.5, first + on_view - 0.5]
        if self.box.viewRange()[1] != wanted:
            self.box.setYRange(*wanted, padding=0)
        low, high = self.box.viewRange()[0]
        most = self.box.width() / (4.5 * metrics.height())
        self._tick("bottom", self.x_scale.ticks(low, high, most))
        for side, texts in (("left", self.labels), ("right", self.notes)):
            shown = enumerate(texts[first : first + on_view], first)
            elide = Qt.TextElideMode.ElideMiddle
            self._tick(side, [(n, metrics.elidedText(t, elide, LABEL_PIXELS)) for n, t in shown])
