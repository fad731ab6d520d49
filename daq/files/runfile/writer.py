"""A run file that grows by whole lines, so that it can be read at any moment and after any crash."""

import errno
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from io import FileIO
from pathlib import Path
from typing import Self

from daq.files.entries import Event
from daq.files.runfile import format as runfile
from daq.files.runfile.outline import Outline
from fitting.notices import InputError

_SYNC_INTERVAL = 1.0  # seconds of data that a power cut may take

# The time, then a value for each channel, with NaN where there is none.
Values = tuple[float, ...]


def check_target(path: Path, replace: bool) -> None:
    """Fail now, and not at the first sample, if a run could not be written here."""
    if path.is_dir():
        raise InputError(f"{path} is a folder: name a file, such as {path / 'run.csv'}.")
    if not path.exists():
        try:
            tempfile.TemporaryFile(dir=path.parent).close()
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None
    elif not replace:
        raise InputError(
            f"{path} exists already: choose another name, continue it with --append, "
            "or replace it with --force."
        )
    else:
        _open_locked(path, "a").close()


class RunWriter:
    """Nothing is buffered: what `write` has returned from survives the death of the process."""

    def __init__(
        self, path: Path, file: FileIO, metadata: Mapping[str, str], channels: Iterable[tuple[str, str]]
    ) -> None:
        self.path, self._file = path, file
        self.metadata, self.channels = dict(metadata), list(channels)
        self._synced = time.monotonic()
        self._unsynced = False

    @classmethod
    def create(
        cls,
        path: Path,
        metadata: Mapping[str, str],
        channels: Iterable[tuple[str, str]],
        replace: bool = False,
    ) -> Self:
        check_target(path, replace)
        writer = cls(path, _open_locked(path, "a" if replace else "x"), metadata, channels)
        try:
            writer._cut(0)
            writer._append(runfile.preamble(metadata, writer.channels))
        except OSError:
            writer.close()
            raise
        return writer

    @classmethod
    def resume(cls, path: Path, outline: Outline) -> Self:
        """Continue a file after its last whole line."""
        writer = cls(path, _open_locked(path, "a"), outline.metadata, outline.channels)
        writer._cut(outline.size)
        return writer

    def write(self, entries: Iterable[Values | Event]) -> None:
        row = "%s" + ",%s" * len(self.channels) + "\n"
        lines = [
            (row % entry).replace("nan", "") if isinstance(entry, tuple) else runfile.event_line(entry)
            for entry in entries
        ]
        if lines:
            self._append("".join(lines))
        if self._unsynced and time.monotonic() - self._synced > _SYNC_INTERVAL:
            self._sync()

    def extend(self, metadata: Mapping[str, str], channels: Sequence[tuple[str, str]]) -> None:
        """Add metadata and columns. The file is copied, and the copy takes its place in one step."""
        wider = {**self.metadata, **metadata}, [*self.channels, *channels]
        target = self.path.resolve()
        handle, name = tempfile.mkstemp(dir=target.parent, prefix=f".{target.name}.")
        try:
            with os.fdopen(handle, "wb") as copy, target.open("rb") as original:
                copy.write(runfile.preamble(*wider).encode())
                next(line for line in original if not line.startswith((b"#", b"\xef\xbb\xbf#")))
                ending = b"," * len(channels) + b"\n"
                copy.writelines(row if row[:1] == b"#" else row.rstrip(b"\r\n") + ending for row in original)
                copy.flush()
                os.fsync(handle)
            shutil.copymode(target, name)
            self._file.close()  # Windows replaces no open file
            try:
                Path(name).replace(target)
            finally:
                self._file = _open_locked(target, "a")
        finally:
            Path(name).unlink(missing_ok=True)
        self.metadata, self.channels = wider

    def close(self) -> None:
        with self._file:
            if self._unsynced:
                self._sync()

    def _append(self, text: str) -> None:
        data, written = text.encode(errors="replace"), 0
        self._unsynced = True
        with self._explained():
            try:
                while written < len(data):
                    written += self._file.write(data[written:])
            except OSError:
                # Half a number is still a number.
                self._cut(self._file.tell() - written + data.rfind(b"\n", 0, written) + 1)
                raise

    def _cut(self, size: int) -> None:
        if self.path.is_file():
            self._file.truncate(size)
            self._file.seek(size)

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
            reason = (
                f"{cause}, so recording has stopped. What was written is readable, and --append resumes it"
            )
            raise OSError(error.errno, reason, str(self.path)) from None


def _open_locked(path: Path, mode: str) -> FileIO:
    file = FileIO(path, mode)
    if sys.platform != "win32":
        import fcntl

        with suppress(OSError):  # some network file systems have no locks
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                file.close()
                raise InputError(
                    f"Another recording is writing {path}: stop it, or choose another name."
                ) from None
    return file
