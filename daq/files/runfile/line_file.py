"""A locked file that grows by whole lines, so that it can be read at any moment and after any crash."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path

from fitting.notices import InputError

_SYNC_INTERVAL = 1.0  # seconds of data that a power cut may take
# Windows lets nobody else read a locked byte, so the one that is locked lies beyond the end of any run.
_LOCKED_BYTE = 2**40


class LineFile:
    """Nothing is buffered: what `append` has returned from survives the death of the process.

    `consequence` follows the cause in the message of a failure to write.
    """

    def __init__(self, path: Path, mode: str, consequence: str = "") -> None:
        self._path, self._consequence = path, consequence
        self._file = FileIO(path, mode)
        self._synced = time.monotonic()
        self._unsynced = False
        if not _lock(self._file):
            self._file.close()
            raise InputError(f"Another recording is writing {path}: stop it, or choose another name.")

    def append(self, lines: bytes) -> None:
        """Add whole lines. Call it with none from time to time, so that the last ones reach the disk."""
        written = 0
        self._unsynced |= bool(lines)
        with self._explained():
            try:
                while written < len(lines):
                    written += self._file.write(lines[written:])
            except OSError:
                # Half a number is still a number.
                self.cut(self._file.tell() - written + lines.rfind(b"\n", 0, written) + 1)
                raise
        if self._unsynced and time.monotonic() - self._synced > _SYNC_INTERVAL:
            self._sync()

    def cut(self, size: int) -> None:
        if self._path.is_file():
            self._file.truncate(size)
            self._file.seek(size)

    def close(self) -> None:
        try:
            if self._unsynced:
                self._sync()
        finally:
            self._file.close()

    def _sync(self) -> None:
        self._synced, self._unsynced = time.monotonic(), False
        with self._explained():
            try:
                os.fsync(self._file.fileno())
            except OSError as error:
                if error.errno not in (errno.EINVAL, errno.ENOTSUP):  # not every file system can
                    raise

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
            cause = f"the disk is full ({error.strerror})" if full else error.strerror
            raise OSError(error.errno, f"{cause}{self._consequence}", str(self._path)) from None


def _lock(file: FileIO) -> bool:
    """Keep other recordings out until the file is closed. Return False if one has it already."""
    with suppress(OSError):  # some network file systems have no locks
        if sys.platform == "win32":
            import msvcrt

            place = file.tell()
            file.seek(_LOCKED_BYTE)
            try:
                msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
            except PermissionError:
                return False
            finally:
                file.seek(place)
        else:
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return False
    return True
