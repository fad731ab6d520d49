"""Standard input, or another pipe that this process was handed. When it ends, it has ended for good."""

import os
import queue
import select
import sys
import threading
from collections.abc import Callable
from functools import partial

from drivers.base import Driver
from drivers.errors import SettingError
from drivers.ports.link import Link, LinkEndedError, Tap
from drivers.sources.buffered import LARGEST_READ, PAUSE, BufferedLink, OneWayEndpoint, line_start

# Returns the next bytes, none at the end of the input, or None if nothing came in time.
Reader = Callable[[], bytes | None]

_CAN_SELECT = sys.platform != "win32"  # where only sockets can be waited for


class StandardInput(OneWayEndpoint):
    def __init__(self, descriptor: int = 0) -> None:
        super().__init__(f"/dev/fd/{descriptor}" if descriptor else "standard input")
        self._descriptor = descriptor
        self._link: _PipeLink | None = None

    def open(self, driver: Driver, baud: int, tap: Tap) -> Link:
        try:
            descriptor = self._descriptor or sys.stdin.fileno()
        except (AttributeError, OSError, ValueError):
            raise SettingError(
                "There is no standard input to record: pipe a program into `thermodaq record -`."
            ) from None
        reader = partial(_read_when_ready, descriptor) if _CAN_SELECT else _read_in_thread(descriptor)
        # A serial port that is redirected here may be in the middle of a line.
        self._link = _PipeLink(self.name, tap, b"" if os.isatty(descriptor) else line_start(driver), reader)
        return self._link

    def why_silent(self, heard: bool) -> str:
        if heard:
            return ""
        if self._link and self._link.ended:
            return (
                f"Nothing was read from {self.name} before it ended: "
                "run the program that feeds it on its own, and check that it prints readings."
            )
        return (
            f"Nothing has come from {self.name}: check that the program that feeds it prints readings and "
            "flushes each line, as `python -u` does. For a slow one, raise --wait."
        )


class _PipeLink(BufferedLink):
    def __init__(self, name: str, tap: Tap, opening: bytes, reader: Reader) -> None:
        super().__init__(name, tap, opening)
        self._reader = reader
        self.ended = False

    def receive(self) -> bytes:
        piece = self._reader()
        if piece == b"":
            self.ended = True
            raise LinkEndedError(f"{self.name} ended")
        return piece or b""


def _read(descriptor: int) -> bytes:
    try:
        return os.read(descriptor, LARGEST_READ)
    except OSError:  # as when a terminal closes
        return b""


def _read_when_ready(descriptor: int) -> bytes | None:
    return _read(descriptor) if select.select([descriptor], [], [], PAUSE)[0] else None


def _read_in_thread(descriptor: int) -> Reader:
    pieces: queue.Queue[bytes] = queue.Queue(16)

    def pump() -> None:
        while piece := _read(descriptor):
            pieces.put(piece)
        pieces.put(b"")

    def take() -> bytes | None:
        try:
            return pieces.get(timeout=PAUSE)
        except queue.Empty:
            return None

    threading.Thread(target=pump, daemon=True).start()
    return take
