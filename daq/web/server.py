"""A page's server: uvicorn in a thread, behind the checks that every request must pass."""

import socket
import sys
import threading
from collections.abc import Sequence

import uvicorn
from starlette.applications import Starlette
from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.routing import BaseRoute
from starlette.types import Message, Receive, Scope, Send

from daq.web.access import Access
from daq.web.assets import asset_route, security_headers
from daq.web.messages import REFUSALS
from fitting.notices import InputError

LOOPBACK = "127.0.0.1"
_LAST_ANSWERS = 1  # seconds that requests under way are given at the end


class Server:
    """Serves these routes, and the static file `page` at the root. The port is taken at once."""

    def __init__(
        self, routes: Sequence[BaseRoute], page: str, host: str, port: int, private: bool = False
    ) -> None:
        self._socket = _listen(host, port, "--http-port" if private else "--host or --http-port")
        bound, port = self._socket.getsockname()[:2]
        self.access = Access(host, bound, private)
        self.url = self.access.url(port)
        self._headers = security_headers(page)
        self._app = Starlette(routes=[*routes, asset_route(page)], exception_handlers=REFUSALS)
        config = uvicorn.Config(
            self._answer,
            interface="asgi3",
            loop="asyncio",
            http="h11",
            ws="none",
            lifespan="off",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_LAST_ANSWERS,
            # The terminal shows the recording.
            log_config=None,
            log_level="critical",
            access_log=False,
        )
        self._uvicorn = uvicorn.Server(config)
        self._thread = threading.Thread(target=self._uvicorn.run, args=([self._socket],), daemon=True)

    def start(self) -> None:
        self._thread.start()

    def close(self) -> None:
        self._uvicorn.should_exit = True
        if self._thread.is_alive():
            self._thread.join(2 * _LAST_ANSWERS)
        self._socket.close()

    async def _answer(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_securely(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(self._headers)
            await send(message)

        headers = Headers(scope=scope)
        scope["state"] = {"may_control": self.access.may_control(headers.get("X-Token", ""))}
        if self.access.may_view(headers.get("Host", ""), headers.get("Origin")):
            await self._app(scope, receive, send_securely)
        else:
            refusal = PlainTextResponse("Open the address that thermodaq printed.", 403)
            await refusal(scope, receive, send_securely)


def _listen(host: str, port: int, flags: str) -> socket.socket:
    # asyncio turns off Nagle's delay only on a socket that says that it is TCP.
    listening = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, proto=socket.IPPROTO_TCP)
    try:
        if sys.platform != "win32":  # where it would let two servers share a port
            listening.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listening.bind((host, port))
        listening.listen()
    except (OSError, OverflowError, TypeError) as error:
        listening.close()
        raise InputError(
            f"Cannot serve the page on {host}, port {port} ({error}): choose another {flags}, or give none."
        ) from None
    return listening
