"""What the drivers' sheets and the loading lists share: A4 pages that say whose they are."""

import html
import io
from typing import Any

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
    Paragraph,
)

from solver.exports.handover import Handover
from solver.exports.pdf.fonts import BOLD, REGULAR, in_fonts, register_fonts
from solver.exports.pdf.plain_text import PlainText
from solver.model import Route
from solver.model.words import printable

rl_config.useA85 = 0  # it is slow, and only makes the file larger

_SIDE, _TOP, _BOTTOM = 11 * mm, 13 * mm, 12 * mm
WIDTH, HEIGHT = A4[0] - 2 * _SIDE, A4[1] - _TOP - _BOTTOM
_INK, GREY, _RULE, _ALARM = map(HexColor, ("#20262d", "#555c66", "#b9bec5", "#c8202f"))
# A table's row cannot be taller than a page. Only text that nobody would read is ever cut.
_LONGEST_TEXT = 700
_LONGEST_PLAIN = 120  # letters; a longer text may have to run on to the next page

# A van's pages, or with no route the dispatcher's.
Section = tuple[Route | None, list[Any]]


def _style(size: float, font: str = REGULAR, colour: Any = _INK) -> Any:
    register_fonts()
    return ParagraphStyle("", fontName=font, fontSize=size, leading=1.17 * size, textColor=colour)


TITLE, LEAD, HEADING = _style(17, BOLD), _style(10), _style(10, BOLD)
STRONG, BODY = _style(8.5, BOLD), _style(8.5)
SMALL, FAULT = _style(7.5, colour=GREY), _style(8.5, BOLD, _ALARM)
_FOOT = ParagraphStyle("", SMALL, alignment=TA_RIGHT)
ROWS = (
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (-1, -1), 2),
    ("RIGHTPADDING", (0, 0), (-1, -1), 2),
    ("TOPPADDING", (0, 0), (-1, -1), 1),
    ("BOTTOMPADDING", (0, 0), (-1, -1), 1.5),
    ("LINEBELOW", (0, 0), (-1, -1), 0.4, _RULE),
)


def pdf_of(handover: Handover, sections: list[Section]) -> bytes:
    """Each section starts on a new page."""
    templates = [_template(handover, route) for route, _ in sections]
    story = sections[0][1]
    for number, (_, part) in enumerate(sections[1:], start=1):
        story += [NextPageTemplate(number), PageBreak(), *part]
    output = io.BytesIO()
    title = printable(handover.dated_name) or "Voltplan"
    about = {"title": title, "author": "", "subject": "", "creator": "Voltplan"}
    BaseDocTemplate(output, pagesize=A4, pageTemplates=templates, **about).build(story)
    return output.getvalue()


def text(words: str, style: Any = BODY, longest: int = _LONGEST_TEXT, link: str = "") -> Any:
    """A paragraph would otherwise read the text as markup."""
    cut = words if len(words) <= longest else words[:longest] + "…"
    markup = in_fonts(cut := printable(cut))
    is_plain = markup == html.escape(cut, quote=False) and "\xa0" not in cut
    if is_plain and len(cut) <= _LONGEST_PLAIN and style.alignment != TA_RIGHT:
        return PlainText(cut, style, link)
    return Paragraph(f'<a href="{html.escape(link)}">{markup}</a>' if link else markup, style)


def lines(*parts: tuple[Any, ...]) -> list[Any]:
    """A cell of those texts that are not empty. Each part holds the arguments of `text`."""
    return [text(*part) for part in parts if part[0]]


class TickBox(Flowable):  # type: ignore[misc]
    def __init__(self, *, ticked: bool = False) -> None:
        super().__init__()
        self.width, self.height, self._ticked = 3.4 * mm, 4 * mm, ticked

    def draw(self) -> None:
        pen, side = self.canv, self.width
        pen.setStrokeColor(GREY)
        pen.setLineWidth(0.6)
        pen.rect(0, 0, side, side)
        if self._ticked:
            pen.lines([(0, 0, side, side), (0, side, side, 0)])


class Tag(Flowable):  # type: ignore[misc]
    """White on black, which is seen at a glance from any printer."""

    def __init__(self, word: str) -> None:
        super().__init__()
        self._word = word
        self.width, self.height = stringWidth(word, BOLD, 8) + 6, 11.5

    def draw(self) -> None:
        self.canv.setFillGray(0)
        self.canv.rect(0, 1, self.width, 10, stroke=0, fill=1)
        self.canv.setFillGray(1)
        self.canv.setFont(BOLD, 8)
        self.canv.drawString(3, 3.2, self._word)


def _template(handover: Handover, route: Route | None) -> Any:
    """A page that says whose it is, and repeats any warning, since pages get separated."""
    pages, handover = 0, handover.for_van(route.vehicle) if route else handover

    def decorate(pen: Any, _document: Any) -> None:
        nonlocal pages
        pages += 1
        handover.check_cancel()
        van = handover.title(route)[:40] if route else ""
        whose = van, str(handover.day.date or ""), handover.words("Page {}", pages)
        pen.setFont(REGULAR, 7.5)
        pen.setFillColor(GREY)
        foot = text(" · ".join(filter(None, whose)), _FOOT)
        foot.wrap(WIDTH, _BOTTOM)
        foot.drawOn(pen, _SIDE, 7.5 * mm)
        if route:
            pen.drawString(_SIDE, 8 * mm, handover.sources(route))
            pen.setFillColor(handover.colour(route))
            pen.rect(_SIDE, A4[1] - 11 * mm, WIDTH, 2 * mm, stroke=0, fill=1)
        if warning := handover.warning(route):
            pen.setFillColor(_ALARM)
            pen.rect(_SIDE, A4[1] - 12.5 * mm, WIDTH, 6.5 * mm, stroke=0, fill=1)
            pen.setFillColor("#ffffff")
            pen.setFont(BOLD, 12)
            pen.drawCentredString(A4[0] / 2, A4[1] - 10.7 * mm, warning)

    return PageTemplate(frames=[Frame(_SIDE, _BOTTOM, WIDTH, HEIGHT, 0, 0, 0, 0)], onPage=decorate)
