"""Whether one writer of a FIFO has taken over from another, too quickly for the pipe itself to show it.

A pipe reports its end only while it has no writer, and a program that is restarted in a loop leaves it
so for less than a millisecond. Linux's inotify remembers what happened. Elsewhere nothing is seen.
"""

import ctypes
import os
import struct
import sys
from contextlib import suppress

_WROTE, _CLOSED, _OPENED = 0x02, 0x08, 0x20  # IN_MODIFY, IN_CLOSE_WRITE, IN_OPEN
_EVENT = struct.Struct("iIII")  # the second field is its kind; no name follows, since a file is watched


class Handover:
    def __init__(self, path: str) -> None:
        self._descriptor = _watch(path)
        # The first events since the pipe was known to be empty; None until it has been.
        self._events: list[int] | None = None

    @property
    def settled(self) -> bool:
        """Whether a wait may begin. Until then, the pipe should be read again at once."""
        return self._events in ([], [_CLOSED])

    def came_before(self, data: bytes) -> bool:
        """Take the result of each read. Return whether the writer changed just before it."""
        events = self._new_events()
        if not (data or events or self.settled):
            self._events = []
        if self._events is None:
            return False
        self._events = (self._events + events)[:2]
        changed = self._events == [_CLOSED, _OPENED]
        if changed or data:
            self._events = None
        return changed

    def forget(self) -> None:
        """Start afresh, after an end that the pipe did show."""
        self._events = None

    def close(self) -> None:
        if self._descriptor >= 0:
            os.close(self._descriptor)

    def _new_events(self) -> list[int]:
        with suppress(BlockingIOError):
            if self._descriptor >= 0:
                return [event[1] for event in _EVENT.iter_unpack(os.read(self._descriptor, 2**18))]
        return []


def _watch(path: str) -> int:
    if sys.platform == "linux":
        libc = ctypes.CDLL(None)
        descriptor = libc.inotify_init1(os.O_NONBLOCK | os.O_CLOEXEC)
        if descriptor >= 0:
            libc.inotify_add_watch(descriptor, os.fsencode(path), _WROTE | _CLOSED | _OPENED)
        return descriptor
    return -1
