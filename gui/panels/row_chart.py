"""A chart of named rows, which scrolls when they do not all fit."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar

from gui.panels.chart import Chart
from gui.panels.scales import Scale

LABEL_PIXELS = 170
FEWEST_ROWS = 4  # so that a lone bar does not fill the chart


class RowChart(Chart):
    """Row n lies along y = n, with the first on top."""

    scrolled = Signal()  # `on_view` has changed

    def __init__(self, x: Scale | None = None, zoom: bool = False) -> None:
        self.labels: Sequence[str] = ()
        self.notes: Sequence[str] = ()
        self.on_view = range(0)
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
        is_new, self._followed = selected != self._followed, selected
        self._fit(follow=is_new)
        self._set_ticks()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent) and self.scroll_bar.maximum() and not event.modifiers():
            QApplication.sendEvent(self.scroll_bar, event)
            return True
        return super().eventFilter(watched, event)

    def _fit(self, follow: bool) -> None:
        bar, fitting = self.scroll_bar, max(int(self.box.height() / self.fontMetrics().height()), 1)
        follow = follow or fitting != bar.pageStep()
        bar.setPageStep(fitting)
        bar.setMaximum(max(len(self.labels) - fitting, 0))
        bar.setVisible(bar.maximum() > 0)
        if follow and self._followed is not None:
            bar.setValue(min(max(bar.value(), self._followed - fitting + 1), self._followed))
        on_view = range(bar.value(), bar.value() + min(fitting, max(len(self.labels), FEWEST_ROWS)))
        if on_view != self.on_view:
            self.on_view = on_view
            self.box.setYRange(on_view.start - 0.5, on_view.stop - 0.5, padding=0)
            self.scrolled.emit()

    def _set_ticks(self) -> None:
        self._fit(follow=False)
        metrics = self.fontMetrics()
        self._tick_bottom()
        for side, texts in (("left", self.labels), ("right", self.notes)):
            shown = enumerate(texts[self.on_view.start : self.on_view.stop], self.on_view.start)
            elide = Qt.TextElideMode.ElideMiddle
            self._tick(side, [(n, metrics.elidedText(t, elide, LABEL_PIXELS)) for n, t in shown])
