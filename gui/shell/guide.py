"""The manual in a window of its own, read from the files that come with the program."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QTextBlockFormat, QTextCursor
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QTextBrowser, QVBoxLayout, QWidget

from solver.model import VoltplanError
from solver.model.words import tr

FIRST_PAGE = "first-day.md"
_SIZE = QSize(900, 680)
_WIDEST_PICTURE = 800
_MARGIN = 24
_SPACE_ABOVE_HEADING = 18


def guide_folder() -> Path:
    """A wheel and the packaged program carry the manual in resources; a checkout has docs/."""
    root = Path(__file__).parents[2]
    for folder in (root / "resources" / "docs", root / "docs"):
        if (folder / FIRST_PAGE).is_file():
            return folder
    raise VoltplanError(tr("The guide is missing from this copy of Voltplan. Install it again."))


class _Page(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        """Pictures are scaled to the page here, since Qt's own scaling blurs their text."""
        content = super().loadResource(kind, name)
        if not QUrl(name).path().endswith(".png") or content is None:
            return content
        picture = QImage.fromData(content)
        width = min(picture.width(), _WIDEST_PICTURE)
        pixels = min(picture.width(), round(width * self.devicePixelRatioF()))
        picture = picture.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(pixels / max(width, 1))
        return picture


class Guide(QDialog):
    def __init__(self, parent: QWidget) -> None:
        self._folder = guide_folder()
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(tr("Voltplan's guide"))
        self.page = _Page(openLinks=False)
        self.page.setAccessibleName(tr("Guide"))
        self.page.anchorClicked.connect(self._follow_link)
        self.page.sourceChanged.connect(self._set_out)
        back = QPushButton(tr("‹ Back"), autoDefault=False)
        back.setEnabled(False)
        back.clicked.connect(self.page.backward)
        self.page.backwardAvailable.connect(back.setEnabled)
        row = QHBoxLayout()
        row.addWidget(back)
        pages = {tr("Your first day"): FIRST_PAGE, tr("The dispatcher's desk"): "desk.md"}
        for title, name in pages.items():
            button = QPushButton(title, autoDefault=False)
            button.clicked.connect(lambda _=False, name=name: self._follow_link(QUrl(name)))
            row.addWidget(button)
        row.addStretch()
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(self.page)
        self.resize(_SIZE.boundedTo(self.screen().availableSize() - QSize(40, 60)))
        self._follow_link(QUrl(FIRST_PAGE))
        self.page.setFocus()

    def _follow_link(self, link: QUrl) -> None:
        file = self._folder / link.path()
        if link.scheme() == "https":
            QDesktopServices.openUrl(link)
        elif link.isRelative() and file.suffix == ".md" and file.is_file():
            self.page.setSource(QUrl.fromLocalFile(file))

    def _set_out(self) -> None:
        """Qt sets Markdown tightly, so give the text a margin and the headings room."""
        document = self.page.document()
        document.setDocumentMargin(_MARGIN)
        block = document.begin()
        while block.isValid():
            if block.blockFormat().headingLevel() > 1:
                room = QTextBlockFormat()
                room.setTopMargin(_SPACE_ABOVE_HEADING)
                QTextCursor(block).mergeBlockFormat(room)
            block = block.next()


def show_guide(parent: QWidget) -> None:
    guide = parent.findChild(Guide) or Guide(parent)
    guide.show()
    guide.raise_()
