"""A night on view: who plugs in where, the draw against the limit, the price, and the bill."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHBoxLayout,
    QHeaderView,
    QSizePolicy,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from gui.panels.chart import Chart
from gui.panels.scales import CLOCK, Scale, figures
from gui.widgets.formatting import figure
from gui.widgets.inks import blend
from gui.widgets.messages import plain_label, plain_tip
from gui.widgets.theme import ACCENT, Note, tone_colour
from solver.firm.nights import Tonight
from solver.model.words import tr
from solver.night.report import PlugLine, YardReport, night_clock

_MOST_WARNINGS = 2
_LEAST_HEIGHT = 110


class NightView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._tonight: Tonight | None = None
        titles = (tr("Van"), tr("Post"), tr("Start"), tr("End"), tr("Came home"), tr("By morning"))
        self.table = QTableWidget(0, len(titles))
        self.table.setAlternatingRowColors(True)
        self.table.setWordWrap(False)
        self.table.setAccessibleName(tr("Who plugs in where"))
        self.table.setHorizontalHeaderLabels(titles)
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        header = self.table.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.yards = QComboBox()
        self.yards.setAccessibleName(tr("The yard in the chart"))
        self.yards.activated.connect(self._draw)
        self.chart = Chart(Scale(night_clock, CLOCK.steps), figures("kW"))
        self.chart.setAccessibleName(tr("The power drawn against the limit, and its price"))
        self._key = (
            Note(wrap=False),
            Note(tone="fault", wrap=False),
            Note(tone="warning", wrap=False),
        )
        self.cost, self.warnings = plain_label(), Note(tone="warning")
        self._lay_out()

    def show_night(self, tonight: Tonight) -> None:
        self._tonight, report = tonight, tonight.report
        self.table.setRowCount(len(report.lines))
        for row, line in enumerate(report.lines):
            for column, text in enumerate(_cells(line)):
                self.table.setItem(row, column, item := QTableWidgetItem(text))
                if line.is_short:
                    item.setForeground(tone_colour("fault"))
        self.cost.setText(report.summary(tonight.day.costs.currency).text)
        self._warn([warning.text for warning in (*report.warnings, *tonight.notes)])
        chosen = self.yards.currentIndex()
        self.yards.clear()
        self.yards.addItems([yard.depot.label for yard in report.yards])
        self.yards.setCurrentIndex(min(max(chosen, 0), len(report.yards) - 1))
        self.yards.setVisible(len(report.yards) > 1)
        self._draw()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._draw()  # the theme may have changed

    def _warn(self, warnings: Sequence[str]) -> None:
        shown = list(warnings)
        if len(shown) > _MOST_WARNINGS + 1:
            more = len(shown) - _MOST_WARNINGS
            shown[_MOST_WARNINGS:] = [tr("And {count} more: point here to read them.", count=more)]
        self.warnings.say("\n".join(shown))
        self.warnings.setToolTip(plain_tip("\n".join(warnings)))

    def _draw(self) -> None:
        yards = self._tonight.report.yards if self._tonight else ()
        if not (self._tonight and yards and (yard := yards[self.yards.currentIndex()]).draw):
            return
        chart, supply = self.chart, yard.depot.grid_kw
        first, last = yard.draw[0][0], yard.draw[-1][1]
        top = max(supply or 1, *(kw for *_, kw in yard.draw))
        chart.clear()
        boxes = [(start, 0, end, kw) for start, end, kw in yard.draw if kw]
        chart.boxes(boxes, blend(ACCENT, chart.inks.paper, 0.35))
        if supply:
            chart.lines([(first, supply, last, supply)], tone_colour("fault").name(), dashed=True)
        self._draw_price(yard, top)
        chart.frame((first, last), (0, 1.08 * top))
        self._key[0].say(tr("Area: power drawn"))
        self._key[1].say(tr("Dashed: limit of {kw:g} kW", kw=supply) if supply else "")
        self._key[2].say(tr("Line: {currency}/kWh", currency=self._tonight.day.costs.currency))

    def _draw_price(self, yard: YardReport, top: float) -> None:
        """On a scale of its own, with the lowest and the highest price written beside it."""
        prices, colour = [price for *_, price in yard.prices], tone_colour("warning").name()
        low, high = min(0.0, *prices), max(0.01, *prices)
        first, last = yard.prices[0][0], yard.prices[-1][1]

        def height(price: float) -> float:
            return top * (0.02 + 0.78 * (price - low) / (high - low))

        corners = [(time, height(price)) for *times, price in yard.prices for time in times]
        self.chart.lines([(*a, *b) for a, b in pairwise(corners)], colour)
        for price in {min(prices), max(prices)}:
            spans = [(start, end) for start, end, own in yard.prices if abs(own - price) < 1e-9]
            middle, margin = sum(max(spans, key=lambda s: s[1] - s[0])) / 2, (last - first) / 25
            at = min(max(middle, first + margin), last - margin), height(price) + 0.07 * top
            self.chart.text(at, figure(price, 2), colour)

    def _lay_out(self) -> None:
        key, right, grid = QHBoxLayout(), QVBoxLayout(), QGridLayout(self)
        key.setSpacing(16)
        for entry in (self.yards, *self._key):
            key.addWidget(entry)
        key.addStretch()
        right.addLayout(key)
        right.addWidget(self.chart, 1)
        for part in (self.table, self.chart):
            part.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
            part.setMinimumHeight(_LEAST_HEIGHT)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.table, 0, 0)
        grid.addLayout(right, 0, 1)
        grid.addWidget(self.warnings, 1, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.cost, 1, 1, Qt.AlignmentFlag.AlignTop)
        grid.setRowStretch(0, 1)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(1, 1)


def _cells(line: PlugLine) -> tuple[str, ...]:
    start, end = ("" if time is None else night_clock(time) for time in (line.start, line.end))
    return (
        " · ".join(filter(None, (line.van, line.driver))),
        line.post or tr("Not plugged in"),
        start,
        tr("Stop at {time}", time=end) if line.must_stop else end,
        f"{line.soc_parked:.0%}",
        f"{line.soc_morning:.0%}",
    )
