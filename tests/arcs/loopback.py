"""A small HTTP server on loopback, for the services' stand-ins."""

import json
import threading
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit


@dataclass
class Request:
    method: str
    path: str
    query: dict
    headers: object
    body: bytes


class Loopback:
    """`answer` returns (status, body[, headers]), or None to drop the connection.

    `script[n]` replaces the answer to request n, counted from 1. It may be a function like it.
    """

    def __init__(self):
        self.requests, self.script = [], {}
        outer = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                outer._serve(self)

            do_POST = do_GET

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()

    def close(self):
        self._server.shutdown()
        self._server.server_close()

    def answer(self, request):
        raise NotImplementedError

    def _serve(self, handler):
        url = urlsplit(handler.path)
        body = handler.rfile.read(int(handler.headers.get("Content-Length", 0)))
        query = dict(parse_qsl(url.query))
        request = Request(handler.command, unquote(url.path), query, handler.headers, body)
        self.requests.append(request)
        reply = self.script.get(len(self.requests), self.answer)
        reply = reply(request) if callable(reply) else reply
        if reply is None:
            return
        status, content, *headers = reply
        content = content if isinstance(content, bytes) else json.dumps(content).encode()
        try:
            handler.send_response(status)
            for name, value in {"Content-Length": len(content), **dict(*headers)}.items():
                handler.send_header(name, str(value))
            handler.end_headers()
            handler.wfile.write(content)
        except ConnectionError:  # the client gave up waiting
            pass
