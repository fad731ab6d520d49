"""A named pipe, which one writer after another may feed. Each writer is a link of its own."""

import os
import re
import select
import time
from collections import deque
from contextlib import suppress
from pathlib import Path

from drivers.base import Driver
from drivers.errors import DeviceError
from drivers.ports.link import Link, Tap
from drivers.ports.port import PortLostError
from drivers.sources.buffered import LARGEST_READ, PAUSE, BufferedLink, OneWayEndpoint, line_start
from drivers.sources.handover import Change, Handover

_WITHOUT_WAITING = os.O_RDONLY | getattr(os, "O_NONBLOCK", 0)  # Windows has neither this nor FIFOs
_LINE_ENDING = re.compile(rb"[\r\n]+")


class Fifo(OneWayEndpoint):
    retry = 0.0  # `reopen` does the waiting, since writers that come unseen cannot be told apart
    loss = "lost its writer"
    remedy = "check that the program that writes to it prints whole lines of readings"

    _pipe: "_Pipe | None" = None

    def open(self, driver: Driver, baud: int, tap: Tap) -> Link:
        try:
            self._pipe = _Pipe(self.name)
        except OSError as error:
            raise DeviceError(f"Cannot read {self.name} ({error.strerror}): check its permissions.") from None
        return _WriterLink(self._pipe, tap, line_start(driver))

    def reopen(self, driver: Driver, baud: int, tap: Tap) -> Link | None:
        assert self._pipe
        return _WriterLink(self._pipe, tap, line_start(driver)) if self._pipe.has_news() else None

    def close(self) -> None:
        if self._pipe:
            self._pipe.close()

    def why_silent(self, heard: bool) -> str:
        advice = (
            "start the program that writes to it, and have it flush each line. For a slow one, raise --wait"
        )
        return "" if heard else f"Nothing has been written to {self.name}: {advice}."


class _Pipe:
    """Stays open between writers: one that found no reader would be killed, and its lines lost."""

    def __init__(self, path: str) -> None:
        self.path = path
        self._descriptor = os.open(path, _WITHOUT_WAITING)
        self._handover = Handover(path)
        self._pieces: deque[bytes | None] = deque()  # None parts one writer's from the next one's
        self._last = b""  # the present writer's last byte
        self._spoilt = False  # the line in hand may be the work of two writers

    def has_news(self) -> bool:
        if not self._pieces:
            self._wait_and_read()
        return bool(self._pieces)

    def read(self) -> bytes:
        """Return what has come. Raise PortLostError, once, after the last bytes of each writer."""
        piece = self._pieces.popleft() if self.has_news() else b""
        if piece is None:
            raise PortLostError("the writer left")
        return piece

    def close(self) -> None:
        os.close(self._descriptor)
        self._handover.close()

    def _wait_and_read(self) -> None:
        woken = select.select([self._descriptor], [], [], PAUSE if self._handover.drained else 0)[0]
        try:
            data = os.read(self._descriptor, LARGEST_READ)
            deserted = not data
        except BlockingIOError:
            data, deserted = b"", False
        change = self._handover.after_read(data)
        if deserted and (woken or self._last or self._was_replaced()):
            self._renew()
        if deserted and woken and not self._last:
            time.sleep(PAUSE / 10)  # some systems never wait on a pipe that has no writer
        if deserted or change is Change.YES:
            self._part()
        elif change is Change.PERHAPS and self._last not in (b"", b"\r", b"\n"):
            self._spoilt = True
        if self._spoilt and (ending := _LINE_ENDING.search(data)):
            # Without its ending, the driver drops the line and quotes it.
            self._keep(data[: ending.start()])
            self._part()
            data = data[ending.end() :]
        self._keep(data)

    def _keep(self, data: bytes) -> None:
        if data:
            self._pieces.append(data)
            self._last = data[-1:]

    def _part(self) -> None:
        if self._last:
            self._pieces.append(None)
        self._last, self._spoilt = b"", False

    def _was_replaced(self) -> bool:
        with suppress(OSError):
            return not os.path.samestat(Path(self.path).stat(), os.fstat(self._descriptor))
        return False

    def _renew(self) -> None:
        """Open the path again: a descriptor that has seen a writer leave no longer waits for the next."""
        self._handover.forget()
        with suppress(OSError):
            if Path(self.path).is_fifo():
                replaced = self._was_replaced()
                old, self._descriptor = self._descriptor, os.open(self.path, _WITHOUT_WAITING)
                os.close(old)
                if replaced:
                    self._handover.close()
                    self._handover = Handover(self.path)


class _WriterLink(BufferedLink):
    def __init__(self, pipe: _Pipe, tap: Tap, opening: bytes) -> None:
        super().__init__(pipe.path, tap, opening)
        self._pipe = pipe

    def receive(self) -> bytes:
        return self._pipe.read()
