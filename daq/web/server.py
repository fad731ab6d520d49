"""The live page's files and routes, over HTTP."""

import contextlib
import json
import socket
import socketserver
import sys
import time
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from importlib.resources import files
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from daq.commands.watch.session import Session
from daq.commands.watch.worker import WorkerError
from daq.results.result import plain
from daq.web.access import Access
from fitting.notices import InputError

_STATIC = {
    "/": ("daq.web", "static/index.html"),
    "/live.css": ("daq.web", "static/live.css"),
    "/live.js": ("daq.web", "static/live.js"),
    "/plot.js": ("daq.web", "static/plot.js"),
    "/plotly.js": ("plotly", "package_data/plotly.min.js"),
}
_REPORTS = ("/report.html", "/report.pdf", "/curves.csv")
_MEDIA = {
    ".css": "text/css; charset=utf-8",
    ".csv": "text/csv; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".pdf": "application/pdf",
    ".txt": "text/plain; charset=utf-8",
}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_LARGEST_REQUEST = 4096
_PACE = 0.5  # seconds between updates of a page


class Server(socketserver.ThreadingTCPServer):
    daemon_threads = True
    # On Windows this would let two servers share a port.
    allow_reuse_address = sys.platform != "win32"
    request_queue_size = 64

    def __init__(self, host: str, port: int, session: Session) -> None:
        self.address_family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            super().__init__((host, port), _Handler)
        except (OSError, OverflowError, TypeError) as error:
            raise InputError(
                f"Cannot serve the live page on {host}, port {port} ({error}): "
                "choose another --host or --http-port, or leave them out."
            ) from None
        self.session = session
        self.access = Access(host, str(self.server_address[0]))
        self.url = self.access.url(self.server_address[1])


class _Handler(BaseHTTPRequestHandler):
    server: Server
    timeout = 30

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError, TimeoutError):
            super().handle()

    def parse_request(self) -> bool:
        if not super().parse_request():
            return False
        if self.server.access.may_view(self.headers.get("Host", ""), self.headers.get("Origin")):
            return True
        self._refuse(HTTPStatus.FORBIDDEN, "Open the address that thermodaq printed.")
        return False

    def do_GET(self) -> None:
        address = urlsplit(self.path)
        try:
            if address.path in _STATIC:
                package, name = _STATIC[address.path]
                self._send(files(package).joinpath(name).read_bytes(), PurePosixPath(name).suffix)
            elif address.path == "/state":
                self._send_state(dict(parse_qsl(address.query)))
            elif address.path in _REPORTS:
                suffix = PurePosixPath(address.path).suffix
                self._send(self.server.session.report(suffix), suffix)
            else:
                self._refuse(HTTPStatus.NOT_FOUND, "There is no such page.")
        except ValueError as error:
            self._refuse(HTTPStatus.BAD_REQUEST, str(error))
        except WorkerError as error:
            self._refuse(HTTPStatus.INTERNAL_SERVER_ERROR, str(error))

    def do_POST(self) -> None:
        session = self.server.session
        controls = {"/mark": session.mark, "/target": session.aim}
        buttons = {"/stop": session.stop, "/close": session.closed.set}
        try:
            text = self._posted_text()
            if not self.server.access.may_control(self.headers.get("X-Token", "")):
                return self._refuse(HTTPStatus.FORBIDDEN, "Controls need the full address, with its token.")
            if self.path in controls:
                controls[self.path](text)
            elif self.path in buttons:
                buttons[self.path]()
            else:
                return self._refuse(HTTPStatus.NOT_FOUND, "There is no such control.")
        except ValueError as error:
            return self._refuse(HTTPStatus.BAD_REQUEST, str(error))
        return self._send(b"{}", ".json")

    def _posted_text(self) -> str:
        length = int(self.headers.get("Content-Length", 0))
        if not 0 <= length <= _LARGEST_REQUEST:
            raise InputError("That is too long: keep a note to a line or two.")
        body = self.rfile.read(length)
        # No other site's form can send this type.
        posted = json.loads(body) if self.headers.get_content_type() == "application/json" else None
        if not isinstance(posted, dict):
            raise InputError('Send a JSON object, like {"text": "plunge"}.')
        return str(posted.get("text", ""))

    def _send_state(self, query: dict[str, str]) -> None:
        if "wait" in query:
            # The wait is here, since browsers all but stop the timers of a tab in the background.
            time.sleep(_PACE)
        state = self.server.session.state(float(query.get("from", "-inf")), float(query.get("to", "inf")))
        state["may_control"] = self.server.access.may_control(self.headers.get("X-Token", ""))
        self._send(json.dumps(plain(state), separators=(",", ":")).encode(), ".json")

    def _refuse(self, status: HTTPStatus, reason: str) -> None:
        self._send(reason.encode(errors="replace"), ".txt", status)

    def _send(self, body: bytes, suffix: str, status: HTTPStatus = HTTPStatus.OK) -> None:
        self.send_response(status)
        for name, value in {"Content-Type": _MEDIA[suffix], "Content-Length": len(body), **_HEADERS}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, format: str, *args: Any) -> None:
        """Stay out of the terminal, which shows the recording."""
