"""The report on paper: its tables, and a chart of what each account earns and costs."""

from collections.abc import Iterator
from typing import Any

from reportlab.graphics.shapes import Drawing, Rect
from reportlab.lib.colors import toColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Spacer, Table

from solver.exports.handover import Handover
from solver.exports.pdf.pages import BODY, HEADING, LEAD, ROWS, SMALL, TITLE, WIDTH, pdf_of, text
from solver.exports.tables import ExportTable
from solver.model import Day
from solver.model.words import shown_words, tr
from solver.week.report import Report
from solver.week.tables import method_of, notes_on, shown, tables_of

_FIGURE, _FIGURES_HEADING = (
    ParagraphStyle("", style, alignment=TA_RIGHT) for style in (BODY, SMALL)
)
_NAME_WIDTH, _BAR = 45 * mm, 2.2 * mm
_REVENUE, _COST = "#0b6bb0", "#c4c9d0"
_MOST_BARS = 12


def report_pdf(report: Report) -> bytes:
    title = tr("Report from {} to {}", report.first, report.last)
    story = [text(title, TITLE), *(text(note, LEAD) for note in notes_on(report))]
    for table in tables_of(report) if report.ledgers else ():
        story += [
            Spacer(0, 5 * mm),
            CondPageBreak(30 * mm),
            text(table.title, HEADING),
            _table(table),
        ]
        story += _chart(report) if "account" in table.headings else ()
    story += [Spacer(0, 5 * mm), *(text(line, SMALL) for line in method_of(report.emissions))]
    return pdf_of(Handover(Day(name=title), language=shown_words().language), [(None, story)])


def _table(table: ExportTable) -> Any:
    first, *others = table.headings
    rows = [
        [
            text(table.headings[first], SMALL),
            *(text(table.headings[k], _FIGURES_HEADING) for k in others),
        ]
    ]
    rows += (
        [
            text(shown(first, row[first]), BODY, 150),
            *(text(shown(k, row[k]), _FIGURE) for k in others),
        ]
        for row in table.rows
    )
    widths = [_NAME_WIDTH, *[(WIDTH - _NAME_WIDTH) / len(others)] * len(others)]
    return Table(rows, widths, style=ROWS, repeatRows=1)


def _chart(report: Report) -> Iterator[Any]:
    accounts = sorted(report.by_account(), key=lambda row: -row["money"])[:_MOST_BARS]
    longest = max((max(row["revenue"], row["money"]) for row in accounts), default=0)
    if longest <= 0:
        return
    rows, width = [], WIDTH - _NAME_WIDTH - 4
    for row in accounts:
        bars = Drawing(width, 2 * _BAR + 2)
        for y, key, colour in ((_BAR, "revenue", _REVENUE), (0, "money", _COST)):
            length = width * max(row[key], 0) / longest
            bars.add(Rect(0, y, length, _BAR, fillColor=toColor(colour), strokeColor=None))
        rows.append([text(row["account"] or tr("No account"), BODY, 60), bars])
    yield Spacer(0, 3 * mm)
    yield text(tr("Revenue (dark) against cost (light)"), SMALL)
    yield Table(rows, [_NAME_WIDTH, WIDTH - _NAME_WIDTH], style=ROWS[:-1])
