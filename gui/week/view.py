"""A report's tables, one to a tab, with a chart beside those that have one."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QFileDialog, QTabWidget, QVBoxLayout, QWidget

from gui.panels.row_chart import RowChart
from gui.state.jobs import run_job
from gui.widgets.table import TableWidget
from gui.widgets.theme import Note, tone_colour
from solver.exports.tables import ExportTable, Row
from solver.model.colours import PALETTE
from solver.model.words import tr
from solver.week.files import WRITERS, save_report
from solver.week.report import Report
from solver.week.tables import notes_on, shown, tables_of


class ReportView(QWidget):
    def __init__(self, *, most_tables: int | None = None) -> None:
        super().__init__()
        self.report: Report | None = None
        self._most = most_tables
        self.notes, self.tabs, self.legend, self.chart = Note(), QTabWidget(), Note(), RowChart()
        self.tabs.setAccessibleName(tr("The report's tables"))
        self.chart.setAccessibleName(tr("Chart of the table above"))
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        for part, stretch in ((self.notes, 0), (self.tabs, 3), (self.legend, 0), (self.chart, 2)):
            column.addWidget(part, stretch)
        self._tables: list[ExportTable] = []
        self.tabs.currentChanged.connect(self._draw)
        self._draw()

    def show_report(self, report: Report | None) -> None:
        self.report, chosen, self._tables = report, self.tabs.currentIndex(), []
        while old := self.tabs.widget(0):
            old.deleteLater()
            self.tabs.removeTab(0)
        self.notes.say(" ".join(notes_on(report)) if report else "")
        self._tables = tables_of(report)[: self._most] if report else []
        for table in self._tables:
            self.tabs.addTab(_widget_of(table), table.title)
        self.tabs.setCurrentIndex(max(chosen, 0))
        self._draw()

    def save(self) -> None:
        if not (report := self.report):
            return
        kinds = {f"{suffix[1:].upper()} (*{suffix})": suffix for suffix in WRITERS}
        suggested = Path.home() / f"{report.first}-{report.last}.xlsx"
        name, kind = QFileDialog.getSaveFileName(
            self, tr("Save the report"), str(suggested), ";;".join(kinds)
        )
        if name:
            path = Path(
                name if Path(name).suffix.lower() in WRITERS else name + kinds.get(kind, ".xlsx")
            )
            news = " ".join([*notes_on(report), tr("Saved as {}.", path.name)])
            run_job(
                self,
                tr("Saving"),
                lambda *_: save_report(report, path),
                lambda _: self.notes.say(news),
            )

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._draw()

    def _draw(self) -> None:
        index = self.tabs.currentIndex()
        table = self._tables[index] if 0 <= index < len(self._tables) else ExportTable("", {}, [])
        if "account" in table.headings:
            self._bars(
                table,
                table.rows[:-1],
                ("revenue", "money"),
                tr("Revenue (upper bar) against cost (lower bar)"),
            )
        else:
            rows = table.rows if "driver" in table.headings else []
            self._bars(table, rows, ("hours",), tr("Hours worked"))

    def _bars(
        self, table: ExportTable, rows: Sequence[Row], keys: Sequence[str], legend: str
    ) -> None:
        self.chart.setVisible(bool(rows))
        self.legend.say(legend if rows else "")
        if not rows:
            return
        self.chart.clear()
        height, longest = 0.7 / len(keys), 0.0
        for number, key in enumerate(keys):
            lengths = [cell if isinstance(cell := row[key], float) else 0.0 for row in rows]
            top, longest = number * height - 0.35, max(longest, *lengths)
            colour = self.chart.inks.faded(PALETTE[0]) if number else PALETTE[0]
            self.chart.boxes(
                [(0, y + top, x, y + top + height) for y, x in enumerate(lengths)], colour
            )
        self.chart.set_rows([str(row[next(iter(table.headings))]) for row in rows])
        self.chart.frame((0, 1.02 * longest or 1.0))


def _widget_of(table: ExportTable) -> TableWidget:
    widget = TableWidget([*table.headings.values(), ""], figures_from=1, wide=len(table.headings))
    widget.setAccessibleName(table.title)
    for row in table.rows:
        item = widget.add_row([shown(key, row[key]) for key in table.headings])
        for key, cell in row.items():
            is_bad = isinstance(cell, int | float) and (
                cell < 0 if key == "margin" else cell > 0 and key.endswith("unserved")
            )
            if is_bad:
                item.setForeground([*table.headings].index(key), tone_colour("fault"))
    widget.fit_columns()
    return widget
