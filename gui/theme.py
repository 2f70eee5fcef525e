"""Colours and type that suit both the light and the dark theme."""

from typing import Literal

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QLabel

Tone = Literal["quiet", "fault", "warning", "good"]

_ON_LIGHT = {"quiet": "#5f6670", "fault": "#b3261e", "warning": "#8f5300", "good": "#0a6f4d"}
_ON_DARK = {"quiet": "#a4abb5", "fault": "#ff9188", "warning": "#f2bb5c", "good": "#6bd6a9"}


def is_dark() -> bool:
    return QApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128


def tone_colour(tone: Tone) -> QColor:
    return QColor((_ON_DARK if is_dark() else _ON_LIGHT)[tone])


class Note(QLabel):
    """A line of plain text in a tone. It takes no room while it is empty."""

    def __init__(self, text: str = "", tone: Tone = "quiet", *, wrap: bool = True) -> None:
        super().__init__()
        self._tone = tone
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        self._tint()
        if not text:
            self.hide()

    def say(self, text: str, tone: Tone | None = None) -> None:
        self._tone = tone or self._tone
        self._tint()
        self.setText(text)
        self.setHidden(not text)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint()
        super().changeEvent(event)

    def _tint(self) -> None:
        palette, colour = self.palette(), tone_colour(self._tone)
        if palette.color(self.foregroundRole()) != colour:
            palette.setColor(self.foregroundRole(), colour)
            self.setPalette(palette)


def heading(text: str = "", scale: float = 1.0) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    font = label.font()
    font.setBold(True)
    font.setPointSizeF(font.pointSizeF() * scale)
    label.setFont(font)
    return label
