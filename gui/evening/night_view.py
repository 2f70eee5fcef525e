"""A night on view: who plugs in where, the draw against the limit, the price, and the bill."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from gui.panels.chart import Chart
from gui.panels.scales import CLOCK, Scale, figures
from gui.widgets.formatting import figure
from gui.widgets.messages import plain_label, plain_tip
from gui.widgets.theme import ACCENT, Note, tone_colour
from solver.firm.nights import Tonight
from solver.model.words import tr
from solver.night.report import PlugLine, YardReport, night_clock

_MOST_WARNINGS = 3
_AXIS_PIXELS = 52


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
        clock = Scale(night_clock, CLOCK.steps)
        self.draw = Chart(Scale(lambda _: "", CLOCK.steps), figures("kW"))
        self.price = Chart(clock, Scale(lambda price: figure(price, 2)))
        self.draw.setAccessibleName(tr("The power drawn, against the limit"))
        self.price.setAccessibleName(tr("The price of power"))
        self._captions = Note(wrap=False), Note(wrap=False)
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
        if self._tonight and yards and (yard := yards[self.yards.currentIndex()]).draw:
            self._draw_power(yard)
            self._draw_price(yard, self._tonight.day.costs.currency)

    def _draw_power(self, yard: YardReport) -> None:
        chart, supply = self.draw, yard.depot.grid_kw
        first, last = yard.draw[0][0], yard.draw[-1][1]
        chart.clear()
        chart.boxes([(start, 0, end, kw) for start, end, kw in yard.draw if kw], ACCENT)
        caption = tr("Power drawn")
        if supply:
            chart.lines([(first, supply, last, supply)], chart.inks.broken, dashed=True)
            caption = tr("Power drawn. The dashed line is the limit of {kw:g} kW.", kw=supply)
        chart.frame((first, last), (0, 1.15 * max(supply or 1, *(kw for *_, kw in yard.draw))))
        self._captions[0].say(caption)

    def _draw_price(self, yard: YardReport, currency: str) -> None:
        chart, prices = self.price, [price for *_, price in yard.prices]
        corners = [(time, price) for *times, price in yard.prices for time in times]
        low, high = min(0.0, *prices), max(0.01, *prices)
        chart.clear()
        chart.lines([(*a, *b) for a, b in pairwise(corners)], chart.inks.text)
        chart.frame((corners[0][0], corners[-1][0]), (1.15 * low, 1.15 * high))
        self._captions[1].say(tr("Price, {currency}/kWh", currency=currency))

    def _lay_out(self) -> None:
        charts, grid = QVBoxLayout(), QGridLayout(self)
        charts.setSpacing(1)
        charts.addWidget(self.yards)
        for caption, chart, share in zip(
            self._captions, (self.draw, self.price), (5, 4), strict=True
        ):
            chart.plot.getAxis("left").setWidth(_AXIS_PIXELS)
            chart.setMinimumHeight(60)
            charts.addWidget(caption)
            charts.addWidget(chart, share)
        self.draw.plot.getAxis("bottom").setHeight(6)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.table, 0, 0)
        grid.addWidget(self.cost, 1, 0)
        grid.addWidget(self.warnings, 2, 0)
        grid.addLayout(charts, 0, 1, 3, 1)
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
