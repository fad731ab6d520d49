"""The pretend board's port: a socket on this computer, which pyserial opens on any operating system."""

import socket
import socketserver
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from daq.recording.simulator.board import script
from daq.recording.simulator.scenarios import SCENARIOS, Scenario
from fitting.notices import InputError

_BOOT = 0.1  # seconds; pyserial discards whatever comes while it is opening


def find_scenario(name: str) -> Scenario:
    if name.casefold() not in SCENARIOS:
        raise InputError(f"There is no simulated experiment {name!r}: choose from {', '.join(SCENARIOS)}.")
    return SCENARIOS[name.casefold()]


@contextmanager
def simulate(scenario: Scenario | str, speed: float = 1.0, seed: int = 0) -> Iterator[str]:
    """Serve a pretend board, and yield its port. As with an Arduino, each opening starts it afresh.

    `speed` is simulated seconds per real second, and may be infinite.
    """
    if not speed > 0:
        raise InputError(f"The speed cannot be {speed}: give a value above zero.")
    lines = script(find_scenario(scenario) if isinstance(scenario, str) else scenario, seed)
    with _Server([(moment / speed, line) for moment, line in lines]) as server:
        threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
        try:
            yield f"socket://127.0.0.1:{server.server_address[1]}"
        finally:
            server.closing.set()
            server.shutdown()


class _Server(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, lines: Sequence[tuple[float, bytes]]) -> None:
        super().__init__(("127.0.0.1", 0), _Board)
        self.lines = lines
        self.closing = threading.Event()


class _Board(socketserver.BaseRequestHandler):
    server: _Server

    def handle(self) -> None:
        booted = time.monotonic() + _BOOT
        with suppress(OSError):
            self.request.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            for due, line in self.server.lines:
                if self.server.closing.wait(
                    min(max(booted + due - time.monotonic(), 0), threading.TIMEOUT_MAX)
                ):
                    return
                self.request.sendall(line)
            # Hanging up first could discard lines that the other end has not read.
            while self.request.recv(4096):
                pass
