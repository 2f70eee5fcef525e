"""What the window offers while nothing is open."""

from collections.abc import Callable, Iterable
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from gui.state.day_files import recent_days
from gui.widgets.icons import icon
from gui.widgets.messages import plain_tip
from gui.widgets.theme import Note, heading
from solver.model.words import tr
from solver.storage.examples import examples

_ROW_HEIGHT = 32
_ROWS = 7
_WIDTH, _WIDEST = 700, 880  # long languages widen the buttons


class DayList(QListWidget):
    """Days that open on one click, or on Enter."""

    def __init__(self, name: str, open_day: Callable[[Path], None]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setMinimumHeight(2 * _ROW_HEIGHT)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(lambda item: open_day(Path(item.data(Qt.ItemDataRole.UserRole))))

    def sizeHint(self) -> QSize:
        return QSize(_WIDTH // 2 - 20, _ROWS * _ROW_HEIGHT + 4)

    def fill(self, days: Iterable[tuple[str, Path]]) -> None:
        self.clear()
        for title, path in days:
            item = QListWidgetItem(f"  {title}", self)
            item.setData(Qt.ItemDataRole.UserRole, str(path))
            item.setToolTip(plain_tip(str(path)))
            item.setSizeHint(QSize(0, _ROW_HEIGHT))


class StartPage(QWidget):
    def __init__(self, today: QWidget, open_day: Callable[[Path], None]) -> None:
        super().__init__()
        self.examples = DayList(tr("Examples"), open_day)
        self.examples.fill(examples())
        self.recent = DayList(tr("Recent days"), open_day)
        self._no_recent = Note()
        self._no_recent.setAlignment(Qt.AlignmentFlag.AlignCenter)
        QVBoxLayout(self.recent.viewport()).addWidget(self._no_recent)
        lists = QGridLayout()
        lists.setHorizontalSpacing(20)
        lists.addWidget(heading(tr("Try an example")), 0, 0)
        lists.addWidget(self.examples, 1, 0)
        lists.addWidget(heading(tr("Recent days")), 0, 1)
        lists.addWidget(self.recent, 1, 1)
        card = QWidget()
        card.setMaximumWidth(_WIDEST)
        column = QVBoxLayout(card)
        column.setSpacing(10)
        column.addLayout(_title())
        column.addSpacing(14)
        column.addWidget(today)
        column.addSpacing(14)
        column.addLayout(lists)
        QVBoxLayout(self).addWidget(card, 0, Qt.AlignmentFlag.AlignCenter)

    def showEvent(self, event: QShowEvent) -> None:
        days = recent_days()[:_ROWS]
        self.recent.fill((f"{path.stem}  ({path.parent.name})", path) for path in days)
        self._no_recent.say("" if days else tr("The days that you save will appear here."))
        super().showEvent(event)


def _title() -> QGridLayout:
    logo = QLabel()
    logo.setPixmap(icon("voltplan").pixmap(64))
    grid = QGridLayout()
    grid.setHorizontalSpacing(14)
    grid.setVerticalSpacing(0)
    grid.setColumnStretch(1, 1)
    grid.addWidget(logo, 0, 0, 2, 1)
    grid.addWidget(heading("Voltplan", 2.4), 0, 1)
    grid.addWidget(
        Note(tr("From your order sheet to the cheapest day that no van runs flat on.")), 1, 1
    )
    return grid
