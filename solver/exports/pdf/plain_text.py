"""Short texts in one font. A large day has ten thousand, and ReportLab's paragraphs are slow."""

from functools import lru_cache
from typing import Any

from reportlab.pdfbase.pdfmetrics import getFont, stringWidth
from reportlab.platypus import Flowable


@lru_cache(maxsize=20_000)
def _width(word: str, font: str, size: float) -> float:
    return float(stringWidth(word, font, size))


class PlainText(Flowable):  # type: ignore[misc]
    """Set like a paragraph that is flush left, but never parted between pages."""

    def __init__(self, words: str, style: Any, link: str = "") -> None:
        super().__init__()
        self._words, self._style, self._link = words.split(), style, link
        self._lines: list[tuple[str, float]] = []
        self.width = -1.0

    def wrap(self, width: float, _room: float) -> tuple[float, float]:
        if width != self.width:
            self.width, self._lines = width, self._broken(width)
            self.height = len(self._lines) * self._style.leading
        return self.width, self.height

    def wrapOn(self, _pen: Any, width: float, room: float) -> tuple[float, float]:
        return self.wrap(width, room)

    def drawOn(self, pen: Any, x: float, y: float, _sW: float = 0) -> None:
        style = self._style
        font, size, colour = getFont(style.fontName), style.fontSize, style.textColor
        code = [f"q {colour.red:.4f} {colour.green:.4f} {colour.blue:.4f} rg"]
        for number, (line, width) in enumerate(self._lines):
            base = y + self.height - size - number * style.leading
            code.append(f"BT 1 0 0 1 {x:.2f} {base:.2f} Tm")
            for subset, letters in font.splitString(line, pen._doc):
                name = font.getSubsetInternalName(subset, pen._doc)
                code.append(f"{name} {size} Tf <{letters.hex()}> Tj")
            code.append("ET")
            if self._link:
                box = x, base - 0.2 * size, x + width, base + size
                pen.linkURL(self._link, box, relative=1)
        pen.addLiteral(" ".join([*code, "Q"]))

    def _broken(self, room: float) -> list[tuple[str, float]]:
        """Each line with its width. A word that is wider than a line is parted where it must be."""
        font = self._style.fontName, self._style.fontSize
        lines, line, width = [], "", 0.0
        for word in self._words:
            parts = [word] if _width(word, *font) <= room else list(word)
            for index, part in enumerate(parts):
                gap = " " if line and not index else ""
                if line and width + _width(gap, *font) + _width(part, *font) > room:
                    lines.append((line, width))
                    line, width, gap = "", 0.0, ""
                line += gap + part
                width += _width(gap, *font) + _width(part, *font)
        return [*lines, (line, width)] if line else lines
