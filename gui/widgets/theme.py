"""Colours and type that suit both the light and the dark theme."""

import os
from typing import Literal

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QToolTip

Tone = Literal["quiet", "fault", "warning", "good"]

_ON_LIGHT = {"quiet": "#5f6670", "fault": "#b3261e", "warning": "#8f5300", "good": "#0a6f4d"}
_ON_DARK = {"quiet": "#a4abb5", "fault": "#ff9188", "warning": "#f2bb5c", "good": "#6bd6a9"}

ACCENT = "#0b6bb0"
# Each role's colour in the light and in the dark theme.
_ROLES = {
    "Window": ("#f3f4f6", "#292c31"),
    "Base": ("#ffffff", "#1e2024"),
    "AlternateBase": ("#f6f8fa", "#24272b"),
    "Button": ("#f6f7f9", "#2e3238"),
    "WindowText": ("#1c2026", "#e6e8eb"),
    "Text": ("#1c2026", "#e6e8eb"),
    "ButtonText": ("#1c2026", "#e6e8eb"),
    "PlaceholderText": ("#7d848e", "#8a919b"),
    "Highlight": ("#b9d9f4", "#27527a"),
    "HighlightedText": ("#1c2026", "#ffffff"),
    "Accent": (ACCENT, "#4ea3e2"),
    "Link": (ACCENT, "#7dbcf0"),
    "Mid": ("#c3c8cf", "#50555d"),
    "ToolTipBase": ("#ffffff", "#383c43"),
    "ToolTipText": ("#1c2026", "#e6e8eb"),
}
# Fusion outlines things in a darkened window colour, which does not show in the dark.
_LIGHTER_IN_THE_DARK = {
    "QCheckBox": ("Base", "#5a606a"),
    "QRadioButton": ("Base", "#5a606a"),
    "QMenu": ("Base", "#383c43"),
    "QTableView": ("Window", "#6a717c"),
    "QTreeView": ("Window", "#6a717c"),
    "QListView": ("Window", "#6a717c"),
}
MAIN_BUTTON = f"""
    QAbstractButton {{
        background: {ACCENT}; color: white; font-weight: bold;
        border: 2px solid {ACCENT}; border-radius: 4px; padding: 3px 10px;
    }}
    QAbstractButton:hover {{ background: #1680cd; border-color: #1680cd; }}
    QAbstractButton:focus {{ border-color: #e69f00; }}
    QAbstractButton:disabled {{ background: #868d97; border-color: #868d97; }}
"""


def follow_system_theme() -> None:
    """`VOLTPLAN_THEME=light` or `dark` decides on a desktop that does not say."""
    hints = QApplication.styleHints()

    def follow() -> None:
        system = "dark" if hints.colorScheme() == Qt.ColorScheme.Dark else "light"
        set_theme(dark=os.environ.get("VOLTPLAN_THEME", system) == "dark")

    QApplication.setStyle("Fusion")
    hints.colorSchemeChanged.connect(follow)
    follow()


def set_theme(*, dark: bool) -> None:
    palette = QPalette(QColor(_ROLES["Button"][dark]), QColor(_ROLES["Window"][dark]))
    for name, colours in _ROLES.items():
        role = QPalette.ColorRole[name]
        palette.setColor(role, QColor(colours[dark]))
        if name in ("WindowText", "Text", "ButtonText"):
            palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#868d97"))
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)
    for kind, (name, colour) in _LIGHTER_IN_THE_DARK.items():
        own = QPalette(palette)
        if dark:
            own.setColor(QPalette.ColorRole[name], QColor(colour))
        QApplication.setPalette(own, kind)  # type: ignore[arg-type]  # the stub wants bytes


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
        if text and self.parent() is None:  # shown now, it would flash up as a window of its own
            self.setAttribute(Qt.WidgetAttribute.WA_WState_ExplicitShowHide, False)
        else:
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
