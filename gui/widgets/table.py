"""A read-only table of plain text."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from gui.widgets.messages import plain_tip

RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
WIDEST_COLUMN = 260


def swatch(colour: str) -> QIcon:
    picture = QPixmap(10, 10)
    picture.fill(QColor(colour))
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)  # or Qt would tint it
    return icon


class TableWidget(QTreeWidget):
    """The column `wide` takes the spare room. `hint` is shown while there are no rows."""

    def __init__(
        self, titles: Sequence[str], *, figures_from: int = 99, wide: int = 0, hint: str = ""
    ) -> None:
        super().__init__()
        self.hint = hint
        self._figures = range(figures_from, len(titles))
        self.setHeaderLabels(list(titles))
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.header().setStretchLastSection(False)
        self.header().setSectionsMovable(False)
        self.header().setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)
        for column in self._figures:
            self.headerItem().setTextAlignment(column, RIGHT)
        self.fit_columns()

    def add_row(
        self, cells: Sequence[str], parent: QTreeWidgetItem | None = None
    ) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent or self.invisibleRootItem(), list(cells))
        for column, text in enumerate(cells):
            if column in self._figures:
                item.setTextAlignment(column, RIGHT)
            else:
                item.setToolTip(column, plain_tip(text))
        return item

    def fit_columns(self) -> None:
        for column in range(self.columnCount()):
            wanted = max(self.sizeHintForColumn(column), self.header().sectionSizeHint(column))
            self.setColumnWidth(column, min(wanted + 10, WIDEST_COLUMN))

    def rows(self) -> list[QTreeWidgetItem]:
        return list(filter(None, map(self.topLevelItem, range(self.topLevelItemCount()))))

    def selected_rows(self) -> list[int]:
        return sorted(map(self.indexOfTopLevelItem, self.selectedItems()))

    def selectRow(self, row: int) -> None:
        self.setCurrentItem(self.rows()[row])

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(12, 0, -12, 0), flags, self.hint)
