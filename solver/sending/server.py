"""Serves each driver's files from memory, under an address that cannot be guessed."""

import secrets
import socket
import socketserver
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from typing import Any, NamedTuple

from solver.model import VoltplanError
from solver.model.words import tr

_PATIENCE_SECONDS = 10
_MOST_CLIENTS = 64
_HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class File(NamedTuple):
    media_type: str
    content: bytes


class SheetServer:
    """It listens from its making until `close`. `fetched` is told the van, from another thread."""

    def __init__(self, host: str, fetched: Callable[[str], None]) -> None:
        self._tokens: dict[str, str] = {}
        try:
            self._server = _Server(host, fetched)
        except OSError as error:
            cause = error.strerror or str(error)
            raise VoltplanError(tr("Voltplan cannot listen on {}: {}", host, cause)) from error
        self.host, self.port = host, int(self._server.server_address[1])
        threading.Thread(target=self._server.serve_forever, args=(0.05,), daemon=True).start()

    def offer(self, files: Mapping[str, Mapping[str, File]]) -> None:
        """By van and by name, where "" is the page. A van keeps its address from plan to plan."""
        self._tokens = {van: self._tokens.get(van) or secrets.token_urlsafe(16) for van in files}
        self._server.files = {
            f"/{self._tokens[van]}/{name}": (van, file)
            for van, own in files.items()
            for name, file in own.items()
        }

    def address_of(self, van: str) -> str:
        token = self._tokens.get(van)
        return f"http://{self.host}:{self.port}/{token}/" if token else ""

    def close(self) -> None:
        self._server.files = {}
        self._server.shutdown()
        self._server.server_close()
        for client in self._server.clients.copy():
            with suppress(OSError):
                client.shutdown(socket.SHUT_RDWR)


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads, block_on_close = True, False

    def __init__(self, host: str, fetched: Callable[[str], None]) -> None:
        self.fetched = fetched
        self.files: dict[str, tuple[str, File]] = {}
        self.clients: set[socket.socket] = set()
        super().__init__((host, 0), _Handler)

    def verify_request(self, request: Any, client_address: Any) -> bool:
        self.clients.add(request)
        return len(self.clients) <= _MOST_CLIENTS

    def shutdown_request(self, request: Any) -> None:
        self.clients.discard(request)
        super().shutdown_request(request)

    def handle_error(self, request: Any, client_address: Any) -> None:
        """A phone that leaves the network half way is no news."""


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = _PATIENCE_SECONDS

    def do_GET(self) -> None:
        van, file = self.server.files.get(
            self.path.partition("?")[0], ("", File("text/plain", b""))
        )
        self.send_response_only(HTTPStatus.OK if van else HTTPStatus.NOT_FOUND)
        about = {"Content-Type": file.media_type, "Content-Length": str(len(file.content))}
        for name, value in (_HEADERS | about).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(file.content)
        if van:
            self.server.fetched(van)

    def log_message(self, format: str, *args: Any) -> None:
        """An address is a secret, and so stays out of the log."""
