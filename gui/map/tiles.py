"""Online map tiles, fetched as OpenStreetMap's usage policy asks.

Only tiles in view are asked for, under Voltplan's own name, and they are kept for as long as the
server says.
"""

import base64
from functools import partial

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtNetwork import (
    QNetworkAccessManager,
    QNetworkDiskCache,
    QNetworkReply,
    QNetworkRequest,
)

from solver.model.words import tr
from solver.storage.folders import data_folder
from solver.version import __version__

CREDIT_LINKS = {
    "© OpenStreetMap contributors": "https://www.openstreetmap.org/copyright",
    "Fix the map": "https://www.openstreetmap.org/fixthemap",
}
CREDIT = " · ".join(f'<a href="{link}">{text}</a>' for text, link in CREDIT_LINKS.items())

_CACHE_BYTES = 200_000_000
_LARGEST_TILE_BYTES = 2_000_000
_TIMEOUT_MS = 20_000


class Tiles(QObject):
    arrived = Signal(str, str)  # "z/x/y", and a data: address
    failed = Signal(str)  # once for each time that tiles are turned on

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._pattern = ""
        self._network: QNetworkAccessManager | None = None
        self._replies: dict[str, QNetworkReply] = {}
        self._complained = False

    def use(self, pattern: str) -> None:
        """Fetch from an address with {z}, {x} and {y} in it, or from nowhere if it is empty."""
        if pattern != self._pattern:
            self._pattern, self._complained = pattern, False
            for key in list(self._replies):
                self.drop(key)

    def fetch(self, key: str) -> None:
        if not self._pattern or key in self._replies:
            return
        address = self._pattern
        for name, number in zip("zxy", key.split("/"), strict=True):
            address = address.replace(f"{{{name}}}", str(int(number)))
        url = QUrl(address)
        if url.scheme() not in ("http", "https") or "{z}" not in self._pattern:
            self._complain(
                tr("its address must start with https:// and hold {gaps}", gaps="{z}, {x}, {y}")
            )
            return
        request = QNetworkRequest(url)
        request.setHeader(QNetworkRequest.KnownHeaders.UserAgentHeader, f"Voltplan/{__version__}")
        request.setTransferTimeout(_TIMEOUT_MS)
        reply = self._replies[key] = self._manager().get(request)
        reply.finished.connect(partial(self._deliver, key, reply))
        reply.downloadProgress.connect(partial(_limit_size, reply))

    def drop(self, key: str) -> None:
        if reply := self._replies.pop(key, None):
            reply.abort()

    def _manager(self) -> QNetworkAccessManager:
        if self._network is None:
            self._network = QNetworkAccessManager(self)
            cache = QNetworkDiskCache(self._network)
            cache.setCacheDirectory(str(data_folder() / "tiles"))
            cache.setMaximumCacheSize(_CACHE_BYTES)
            self._network.setCache(cache)
        return self._network

    def _deliver(self, key: str, reply: QNetworkReply) -> None:
        reply.deleteLater()
        if self._replies.get(key) is not reply:
            return
        del self._replies[key]
        kind = str(reply.header(QNetworkRequest.KnownHeaders.ContentTypeHeader))
        if reply.error() != QNetworkReply.NetworkError.NoError:
            # Qt's own message would repeat the address, which may hold a key.
            status = reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute)
            self._complain(
                tr("the server answered {status}", status=status)
                if status
                else tr("there was no answer")
            )
        elif not kind.startswith("image/"):
            self._complain(tr("the server sent no picture"))
        else:
            picture = base64.b64encode(reply.readAll().data()).decode()
            self.arrived.emit(key, f"data:{kind.partition(';')[0]};base64,{picture}")

    def _complain(self, cause: str) -> None:
        if not self._complained:
            self._complained = True
            self.failed.emit(tr("The online map could not be loaded: {cause}.", cause=cause))


def _limit_size(reply: QNetworkReply, received: int, _total: int) -> None:
    if received > _LARGEST_TILE_BYTES:
        reply.abort()
