"""The web view. Importing this module loads Chromium, which takes a while."""

import logging

from PySide6.QtCore import QFile, QObject, Qt, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWebChannel import QWebChannel
from PySide6.QtWebEngineCore import (
    QWebEnginePage,
    QWebEngineProfile,
    QWebEngineUrlRequestInfo,
    QWebEngineUrlRequestInterceptor,
)
from PySide6.QtWebEngineWidgets import QWebEngineView
from PySide6.QtWidgets import QWidget

from gui.map.tiles import CREDIT_LINKS
from solver.model.words import tr


class Browser(QWebEngineView):
    """Shows one page, which talks to `bridge` and can reach nothing else."""

    def __init__(self, parent: QWidget, bridge: QObject) -> None:
        super().__init__(parent)
        page = _Page(QWebEngineProfile.defaultProfile(), self)
        page.setUrlRequestInterceptor(_Blocker(page))
        page.setBackgroundColor(parent.palette().window().color())
        channel = QWebChannel(page)
        channel.registerObject("bridge", bridge)
        page.setWebChannel(channel)
        self.setPage(page)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self.setAcceptDrops(False)  # dropped files are the window's to import
        self.setAccessibleName(tr("Map"))

    def show_page(self, page: str) -> None:
        """Load the page, with Qt's end of the channel put in."""
        client = QFile(":/qtwebchannel/qwebchannel.js")
        client.open(QFile.OpenModeFlag.ReadOnly)
        script = bytes(client.readAll().data()).decode()
        self.setHtml(page.replace("</head>", f"<script>{script}</script></head>", 1))


class _Page(QWebEnginePage):
    def acceptNavigationRequest(
        self, url: QUrl | str, kind: QWebEnginePage.NavigationType, main_frame: bool
    ) -> bool:
        address = QUrl(url)
        clicked = kind == QWebEnginePage.NavigationType.NavigationTypeLinkClicked
        if clicked and address.toString() in CREDIT_LINKS.values():
            QDesktopServices.openUrl(address)
        return address.scheme() == "data" and not clicked

    def javaScriptConsoleMessage(
        self, level: QWebEnginePage.JavaScriptConsoleMessageLevel, text: str, line: int, source: str
    ) -> None:
        if level == QWebEnginePage.JavaScriptConsoleMessageLevel.ErrorMessageLevel:
            logging.getLogger("voltplan").error("Map script, line %d: %s", line, text)


class _Blocker(QWebEngineUrlRequestInterceptor):
    def interceptRequest(self, request: QWebEngineUrlRequestInfo) -> None:
        if request.requestUrl().scheme() != "data":
            request.block(True)
