"""A named pipe, which one writer after another may feed. Each writer is a link of its own."""

import os
import select
import time
from contextlib import suppress
from pathlib import Path

from drivers.base import Driver
from drivers.errors import DeviceError
from drivers.ports.link import Link, Tap
from drivers.ports.port import PortLostError
from drivers.sources.buffered import LARGEST_READ, PAUSE, BufferedLink, OneWayEndpoint, line_start
from drivers.sources.handover import Handover

_WITHOUT_WAITING = os.O_RDONLY | getattr(os, "O_NONBLOCK", 0)  # Windows has neither this nor FIFOs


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
        self._next = b""  # the first bytes of a writer that has no link yet
        self._fed = False  # by the present writer

    def has_news(self) -> bool:
        self._next = self.read()
        return bool(self._next)

    def read(self) -> bytes:
        """Return what has come. Raise PortLostError, once, after the last bytes of each writer."""
        data, self._next = self._next or self._wait_and_read(), b""
        self._fed = self._fed or bool(data)
        return data

    def close(self) -> None:
        os.close(self._descriptor)
        self._handover.close()

    def _wait_and_read(self) -> bytes:
        woken = select.select([self._descriptor], [], [], PAUSE if self._handover.settled else 0)[0]
        try:
            data = os.read(self._descriptor, LARGEST_READ)
            deserted = not data
        except BlockingIOError:
            data, deserted = b"", False
        changed = self._handover.came_before(data)
        if deserted and (woken or self._fed or self._was_replaced()):
            self._renew()
        if self._fed and (deserted or changed):
            self._next, self._fed = data, False
            raise PortLostError("the writer left")
        if deserted and woken:
            time.sleep(PAUSE / 10)  # some systems never wait on a pipe that has no writer
        return data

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
