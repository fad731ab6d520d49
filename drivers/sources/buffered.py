"""A link to a source that gives its bytes in pieces, which a driver reads as it would a serial port."""

from abc import ABC, abstractmethod

from drivers.base import Driver, StreamedDriver
from drivers.ports.link import Endpoint, Tap
from drivers.text.driver import ArduinoText

PAUSE = 0.1  # seconds that a read waits for a source that talks unasked
LARGEST_READ = 65536


class BufferedLink(ABC):
    """`opening` goes before the first piece. Only `read` hands bytes on, so that the tap misses none."""

    has_baud = False

    def __init__(self, name: str, tap: Tap, opening: bytes = b"") -> None:
        self.name, self._tap, self._opening = name, tap, opening
        self._unread = b""

    @abstractmethod
    def receive(self) -> bytes:
        """Wait for the next piece, which is empty if none came in time."""

    def read(self, size: int = 1, /) -> bytes:
        if not self._unread and (piece := self.receive()):
            self._unread, self._opening = self._opening + piece, b""
        data, self._unread = self._unread[:size], self._unread[size:]
        if data:
            self._tap(data)
        return data

    def read_available(self) -> bytes:
        # All of it, so that stopping leaves nothing behind.
        return self.read(2**31)

    def write(self, data: bytes, /) -> int | None:
        """Drop what a driver says to a source that cannot listen."""
        return 0

    def reset_input_buffer(self) -> None:
        self._unread = b""

    def set_baud(self, baud: int) -> None:  # noqa: B027 (asked only of a link that has one)
        pass

    def restart_board(self) -> None:  # noqa: B027 (only a serial port can)
        pass

    def close(self) -> None:  # noqa: B027 (a pipe outlives its link)
        pass


class OneWayEndpoint(Endpoint):
    """A source that talks when it pleases, and cannot be asked."""

    wait = 600.0  # a radio sensor reports about once a minute, and Tasmota every five

    def objection(self, kind: type[Driver]) -> str:
        return "" if issubclass(kind, StreamedDriver) else "it cannot pass requests to a device"


def line_start(driver: Driver) -> bytes:
    """Return what tells a driver that its first line is whole, as a serial port's may not be."""
    return b"\n" if isinstance(driver, ArduinoText) else b""
