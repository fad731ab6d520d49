"""Whether one writer of a FIFO has taken over from another, too quickly for the pipe itself to show it.

A pipe reports its end only while it has no writer, and a program that is restarted in a loop leaves it
so for less than a millisecond. Linux's inotify remembers what happened. Elsewhere nothing is seen.
"""

import ctypes
import os
import struct
import sys
from contextlib import suppress
from enum import Enum, auto

_WROTE, _CLOSED, _OPENED = 0x02, 0x08, 0x20  # IN_MODIFY, IN_CLOSE_WRITE, IN_OPEN
_EVENT = struct.Struct("iIII")  # the second field is its kind; no name follows, since a file is watched


class Change(Enum):
    """Whether the writer changed between the last read and this one."""

    NO = auto()
    PERHAPS = auto()  # it changed at about that point
    YES = auto()


class Handover:
    def __init__(self, path: str) -> None:
        self._descriptor = _watch(path)
        self.drained = False  # all that is known to have been written has been read
        self._left = self._joined = False  # since the last write, a writer left; and then another came
        self._doubt = False

    def after_read(self, data: bytes) -> Change:
        """Take the result of each read. Until `drained`, the next one must follow at once."""
        events = self._new_events()
        self.drained = self.drained or not (data or events)
        # What was written just after the last read is in this one.
        change, self._doubt = Change.PERHAPS if self._doubt else Change.NO, False
        for event in events:
            if event == _WROTE:
                if self._joined and self.drained:
                    change = Change.YES
                elif self._left:
                    self._doubt = True
                self.drained = self._left = self._joined = False
            elif event == _CLOSED:
                self._left, self._joined = True, False
            else:
                self._joined = self._left
        # Bytes can be read a moment before their event is told.
        if self.drained and (self._joined or (self._left and data)):
            change = Change.YES if self._joined else Change.PERHAPS
            self.forget()
        self.drained = self.drained and not data
        return Change.PERHAPS if self._doubt and change is Change.NO else change

    def forget(self) -> None:
        """Start afresh, once a change of writer has been dealt with."""
        self._left = self._joined = False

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
