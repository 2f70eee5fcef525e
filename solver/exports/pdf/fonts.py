"""Roboto for Latin, Greek and Cyrillic letters, and the system's fonts for all others."""

import html
import os
import re
import unicodedata
from functools import cache
from importlib import resources
from itertools import groupby
from pathlib import Path
from typing import Any

from arabic_reshaper import reshape
from bidi import get_display
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from solver.model.words import printable

REGULAR, BOLD = "Roboto-Regular", "Roboto-Bold"
_BOX = "\ufffd"  # Roboto's own sign for a missing letter is blank
_FOLDERS = (
    "/usr/share/fonts", "/usr/local/share/fonts", "~/.fonts", "~/.local/share/fonts",
    "/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts", "$WINDIR/Fonts",
)  # fmt: skip
# Fonts that are known to hold many scripts are tried first, since each takes a while to read.
_WIDE = re.compile(
    r"^(dejavusans|arial|arial ?uni\w*|segoeui|msyh|yugothr|msgothic|malgun|nirmala|leelawui|"
    r"droidsansfallback\w*|wqy.*|ipa.*|notosans\w*-regular)$"
)
_MOST_FONTS = 120
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff]")


@cache
def register_fonts() -> None:
    for name in (REGULAR, BOLD):
        with (resources.files("font_roboto") / "files" / f"{name}.ttf").open("rb") as file:
            pdfmetrics.registerFont(TTFont(name, file))
    pdfmetrics.registerFontFamily(REGULAR, normal=REGULAR, bold=BOLD)


def in_fonts(text: str) -> str:
    """A paragraph's markup for plain text. A letter that no font has becomes a visible sign."""
    if text.isascii():
        return html.escape(text, quote=False)
    parts = []
    for font, run in groupby(_as_drawn(text), key=_font_for):
        letters = html.escape("".join(run), quote=False)
        if font == REGULAR:
            parts.append(letters)
        else:
            parts.append(f'<font name="{font}">{letters}</font>' if font else _BOX * len(letters))
    return "".join(parts)


def can_print(text: str) -> bool:
    return text.isascii() or all(map(_font_for, _as_drawn(printable(text))))


def _as_drawn(text: str) -> str:
    """PDF draws letters as they come, from left to right and unjoined."""
    text = "".join(c for c in unicodedata.normalize("NFC", text) if unicodedata.category(c) != "Cf")
    return str(get_display(reshape(text), base_dir="L")) if _RIGHT_TO_LEFT.search(text) else text


@cache
def _font_for(letter: str) -> str | None:
    register_fonts()
    if letter.isspace() or ord(letter) in pdfmetrics.getFont(REGULAR).face.charToGlyph:
        return REGULAR
    for font in filter(None, map(_loaded, _system_fonts())):
        if font.face.charToGlyph.get(ord(letter)):
            pdfmetrics.registerFont(font)
            return str(font.fontName)
    return None


@cache
def _system_fonts() -> list[Path]:
    folders = (Path(os.path.expandvars(folder)).expanduser() for folder in _FOLDERS)
    found = (
        path
        for folder in folders
        if folder.is_absolute()
        for path in folder.rglob("*.[tT][tT][fFcC]")
    )
    return sorted(found, key=lambda path: (not _WIDE.match(path.stem.lower()), path))[:_MOST_FONTS]


@cache
def _loaded(path: Path) -> Any:
    try:
        return TTFont(f"System-{_system_fonts().index(path)}", path)
    except Exception:  # ReportLab raises all kinds for outlines or licences that it cannot embed
        return None
