"""The plug sheet: for each yard one page that says who plugs in where, and from when."""

from collections.abc import Iterator, Sequence
from typing import Any

from reportlab.graphics.shapes import Drawing, Line, PolyLine, Rect, String
from reportlab.lib.colors import HexColor
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import KeepInFrame, Spacer, Table

from solver.exports.handover import Handover
from solver.exports.pdf.fonts import REGULAR
from solver.exports.pdf.pages import (
    BODY,
    FAULT,
    GREY,
    HEADING,
    HEIGHT,
    LEAD,
    ROWS,
    SMALL,
    TITLE,
    WIDTH,
    Section,
    TickBox,
    pdf_of,
    text,
)
from solver.model import InputError
from solver.model.clock import HOUR
from solver.model.words import Words, tr
from solver.night.report import NightReport, PlugLine, YardReport, night_clock, night_report

_WIDTHS = (8, 56, 40, 21, 25, 18, 20)  # mm
_ROOMY = 16  # vans; more get smaller type
_LARGE = ParagraphStyle("", HEADING, fontSize=13, leading=15)
_CHART_HEIGHT, _MARGIN = 52 * mm, 15 * mm
_DRAW, _PRICE, _LIMIT = HexColor("#a9cbe8"), HexColor("#8f5300"), HexColor("#c8202f")


def plug_sheet(handover: Handover, report: NightReport | None = None) -> bytes:
    """`report` may know what the vans usually need, which a day without orders does not."""
    whole = handover.whole or handover
    report = report or night_report(whole.day, whole.plan)
    if not report.yards:
        raise InputError(tr("no van is `parked` in this day, so it has no night to show"))
    sections: list[Section] = [
        (None, [KeepInFrame(WIDTH, HEIGHT, list(_page(handover, report, yard)), mode="shrink")])
        for yard in report.yards
    ]
    return pdf_of(handover, sections)


def _page(handover: Handover, report: NightReport, yard: YardReport) -> Iterator[Any]:
    words, day = handover.words, handover.day
    yield text(words("Plug sheet: {depot}", depot=yard.depot.label), TITLE, 150)
    if day.date:
        yield text(words("The night before {date}", date=words.date(day.date)), LEAD)
    if yard.depot.shares_power:
        yield text(words("Plug in on arrival. The posts share the power as the chart shows."), LEAD)
    else:
        yield text(words("Plug in on arrival, and set the timer to the start time."), LEAD)
    yield Spacer(0, 4 * mm)
    yield _table(words, yard.lines)
    yield Spacer(0, 3 * mm)
    for warning in report.warnings:
        yield text(words.tell(warning), FAULT)
    if any(kw for *_, kw in yard.draw):
        yield Spacer(0, 5 * mm)
        yield _chart(words, yard, day.costs.currency)
        yield text(words.tell(report.summary(day.costs.currency)), BODY)


def _table(words: Words, lines: Sequence[PlugLine]) -> Any:
    is_roomy = len(lines) <= _ROOMY
    strong, plain, padding = (_LARGE, LEAD, 5) if is_roomy else (HEADING, BODY, 1)
    headings = ("", words("Van"), words("Post"), words("Start"), words("End"))
    rows: list[list[Any]] = [
        [text(each, SMALL) for each in (*headings, words("Came home"), words("By morning"))]
    ]
    for line in lines:
        start, end = (night_clock(t) if t is not None else "" for t in (line.start, line.end))
        rows.append(
            [
                TickBox() if line.post else "",
                text(" · ".join(filter(None, (line.van, line.driver))), strong, 60),
                text(line.post, strong, 40) if line.post else text(words("Not plugged in"), plain),
                text(start, strong),
                text(words("Stop at {time}", time=end), HEADING)
                if line.must_stop
                else text(end, plain),
                text(f"{line.soc_parked:.0%}", plain),
                text(f"{line.soc_morning:.0%}", strong),
            ]
        )
    spacing = [(side, (0, 0), (-1, -1), padding) for side in ("TOPPADDING", "BOTTOMPADDING")]
    look = [*ROWS, *spacing, ("VALIGN", (0, 0), (-1, -1), "MIDDLE")]
    return Table(rows, [width * mm for width in _WIDTHS], style=look)


def _chart(words: Words, yard: YardReport, currency: str) -> Any:
    """The draw as an area under the supply's limit, and the price as a line."""
    chart, supply = Drawing(WIDTH, _CHART_HEIGHT), yard.depot.grid_kw
    first, last = yard.draw[0][0], yard.draw[-1][1]
    peak, prices = max(kw for *_, kw in yard.draw), [price for *_, price in yard.prices]
    low, high = min(0.0, *prices), max(0.01, *prices)
    floor, height = 8 * mm, _CHART_HEIGHT - 16 * mm

    def x(time: float) -> float:
        return float(_MARGIN + (WIDTH - 2 * _MARGIN) * (time - first) / (last - first))

    def y_of_kw(kw: float) -> float:
        return float(floor + height * kw / max(peak, supply or 0.0))

    def y_of_price(price: float) -> float:
        return float(floor + 0.85 * height * (price - low) / (high - low))

    def label(across: float, up: float, said: str, anchor: str, colour: Any = GREY) -> None:
        style = {"fontName": REGULAR, "fontSize": 7.5, "fillColor": colour, "textAnchor": anchor}
        chart.add(String(across, up - 2.5, said, **style))

    for start, end, kw in (step for step in yard.draw if step[2]):
        size = x(end) - x(start), y_of_kw(kw) - floor
        chart.add(Rect(x(start), floor, *size, fillColor=_DRAW, strokeColor=_DRAW, strokeWidth=0.3))
    steps = [v for *times, price in yard.prices for t in times for v in (x(t), y_of_price(price))]
    chart.add(PolyLine(steps, strokeColor=_PRICE, strokeWidth=1.2))
    chart.add(Line(x(first), floor, x(last), floor, strokeColor=GREY, strokeWidth=0.5))
    if supply:
        top = y_of_kw(supply)
        chart.add(Line(x(first), top, x(last), top, strokeColor=_LIMIT, strokeDashArray=[4, 3]))
        label(WIDTH / 2, top + 7, words("Limit of the supply"), "middle", _LIMIT)
    for kw in (0.0, supply or peak):
        label(_MARGIN - 4, y_of_kw(kw), f"{words.number(kw)} kW", "end")
    for price in {max(prices), *(p for p in [min(prices)] if max(prices) - p > (high - low) / 10)}:
        label(x(last) + 4, y_of_price(price), words.number(price, 2), "start", _PRICE)
    label(_MARGIN, _CHART_HEIGHT - 8, words("Power drawn"), "start")
    label(
        WIDTH, _CHART_HEIGHT - 8, words("Price, {currency}/kWh", currency=currency), "end", _PRICE
    )
    for hour in range(int(first // HOUR) + 1, int(last // HOUR) + 1):
        if hour % 2 == 0:
            label(x(hour * HOUR), floor - 8, night_clock(hour * HOUR), "middle")
    return chart
