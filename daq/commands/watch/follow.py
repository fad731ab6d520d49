"""A file that is still being written, as a Run that grows."""

import codecs
import time
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from daq.files import limits
from daq.files.entries import Channel, Event
from daq.files.reader import read
from daq.files.run import Run, run_with
from daq.files.runfile import format as runfile
from daq.files.workbook import is_workbook

_SHARE_OF_A_CORE = 0.2  # spent on reading a foreign file again and again
_FINGERPRINT = 2048  # bytes at each end of what was read, which tell an appended file from a replaced one


class Follower:
    """Reads only what a run file has gained, and any other kind of file afresh."""

    def __init__(self, path: Path, reading: Mapping[str, object]) -> None:
        self.path, self.reading = path, reading
        self.run: Run | None = None
        self.problem = ""  # why the file could not be read just now
        self.changed = time.monotonic()
        self._seen: tuple[int, int] | None = None
        self._rest_until = 0.0
        self._tail = _RunFileTail()

    def refresh(self, finished: bool = False) -> None:
        """Catch up with the file. Once it is `finished`, it is read whole, as `fit` would read it."""
        began = time.monotonic()
        try:
            status = self.path.stat()
            seen = (status.st_size, status.st_mtime_ns)
            if not finished and (seen == self._seen or began < self._rest_until):
                return
            if seen != self._seen:
                self._seen, self.changed = seen, began
            self.run, self.problem = self._read(finished), ""
        except FileNotFoundError:
            self._seen, self.problem = None, f"Waiting for {self.path.name} to appear."
        except OSError as error:
            self._seen, self.problem = None, f"Cannot read {self.path.name} just now: {error.strerror}."
        except ValueError as error:
            self.problem = str(error)
        self._rest_until = began + min((time.monotonic() - began) / _SHARE_OF_A_CORE, 10)

    def _read(self, finished: bool) -> Run:
        if finished:
            return read(self.path, **self.reading)
        if not self.reading:
            try:
                return self._tail.read(self.path)
            except _NotPlain:
                self._tail = _RunFileTail()
        limits.check_file(self.path.stat().st_size)
        with TemporaryDirectory() as folder:
            (copy := Path(folder, self.path.name)).write_bytes(_whole_lines(self.path.read_bytes()))
            return run_with(read(copy, **self.reading), source=self.path)


def _whole_lines(data: bytes) -> bytes:
    """Drop a last line with no ending: its writer may have got as far as the 2 of 23.5."""
    if is_workbook(data) or data.endswith((b"]", b"}", b">")):
        return data
    end = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
    # In UTF-16, the line end has a second byte.
    return data[: end + data.startswith(codecs.BOM_UTF16_LE)]


class _NotPlain(Exception):
    """The file is not a run file as the recorder writes it, so it needs the full reader."""


class _RunFileTail:
    def __init__(self) -> None:
        self._clear()

    def _clear(self) -> None:
        self._offset, self._head, self._last = 0, b"", b""
        self._header: list[tuple[str, str]] = []
        self._metadata: dict[str, str] = {}
        self._events: list[Event] = []
        self._columns, self._rows = np.empty((1, 0)), 0

    def read(self, path: Path) -> Run:
        try:
            self._take(self._new_lines(path))
            time, *columns = self._columns[:, : self._rows]
            channels = [
                Channel(name, values, unit, column)
                for column, ((name, unit), values) in enumerate(zip(self._header, columns, strict=True), 2)
            ]
            return Run(time, channels, events=self._events, metadata=self._metadata, source=path)
        except ValueError:
            raise _NotPlain from None

    def _new_lines(self, path: Path) -> list[str]:
        with path.open("rb") as file:
            head = file.read(_FINGERPRINT)
            if not head.startswith(f"{runfile.SIGNATURE}{runfile.VERSION}\n".encode()):
                raise _NotPlain
            file.seek(self._offset - len(self._last))
            if not head.startswith(self._head) or file.read(len(self._last)) != self._last:
                self._clear()
                file.seek(0)
            gained = file.read()
        whole = gained[: gained.rfind(b"\n") + 1]
        self._offset += len(whole)
        self._head, self._last = head[: self._offset], (self._last + whole[-_FINGERPRINT:])[-_FINGERPRINT:]
        return whole.decode().split("\n")

    def _take(self, lines: list[str]) -> None:
        for key, fields in (runfile.parse_comment(line) for line in lines if line.startswith("#")):
            if key == runfile.EVENT:
                self._events.append(runfile.parse_event(fields))
            else:
                self._metadata[key] = " ".join(fields)
        rows = [line for line in lines if line and not line.startswith("#")]
        if rows and not self._header:
            self._header = runfile.parse_header(rows.pop(0))
            self._columns = np.empty((len(self._header) + 1, 0))
        if rows:
            # Twice, since neighbouring empty cells share a comma.
            text = ("\n".join(rows) + "\n").replace(",,", ",nan,").replace(",,", ",nan,")
            self._append(np.loadtxt(text.replace(",\n", ",nan\n").splitlines(), delimiter=",", ndmin=2).T)

    def _append(self, columns: np.ndarray) -> None:
        if len(columns) != len(self._columns):
            raise _NotPlain
        end = self._rows + columns.shape[1]
        if end > self._columns.shape[1]:
            self._columns = np.pad(self._columns[:, : self._rows], ((0, 0), (0, 2 * end - self._rows)))
        self._columns[:, self._rows : end] = columns
        self._rows = end
