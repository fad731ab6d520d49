"""A capture being written, and its place beside the run.

Bytes come before it is known whether they will make a run. So wherever there is an earlier run or capture,
the new one starts under a numbered name, and takes the run's own only when the run file is opened.
"""

import os
from collections.abc import Iterable
from itertools import count
from pathlib import Path

from daq.files.capturefile.format import FIRST_LINE, SUFFIX, Step, capture_beside, step_line
from daq.files.runfile.line_file import LineFile


class CaptureWriter:
    def __init__(self, run: Path) -> None:
        self._run, self._home = run, capture_beside(run)
        self._file: LineFile | None = None
        self.path: Path | None = None  # until something is written

    def write(self, steps: Iterable[Step]) -> None:
        lines = b"".join(map(step_line, steps))
        if not self._file:
            taken = self._run.exists() or os.path.lexists(self._home)
            path = self._numbered() if taken else self._home
            self._file = LineFile(path, "x")
            self.path, lines = path, FIRST_LINE + lines
        self._file.append(lines)

    def take_place(self, replace: bool) -> None:
        """Become the run's capture. Any earlier one is deleted if `replace`, and otherwise given a number."""
        if self.path == self._home:
            return
        if os.path.lexists(self._home):
            if self._home.is_file():
                LineFile(self._home, "a").close()  # fails if another recording is writing it
            if replace:
                self._home.unlink()
            else:
                self._home.rename(self._numbered())
        if self.path and self._file:
            self._file.close()  # Windows renames no open file
            try:
                self.path = self.path.rename(self._home)
            finally:
                self._file = LineFile(self.path, "a")

    def join_earlier(self) -> None:
        """Move to the end of the capture that the run has already."""
        if not (self.path and self._file):
            return
        with self._home.open("rb") as earlier:
            size = earlier.seek(-1, os.SEEK_END) + 1
            ending = b"" if earlier.read() == b"\n" else b"\n"
        joined = LineFile(self._home, "a")
        try:
            joined.append(ending + self.path.read_bytes().removeprefix(FIRST_LINE))
        except OSError:
            joined.cut(size)
            joined.close()
            raise
        own, own_path, self._file, self.path = self._file, self.path, joined, self._home
        own.close()
        own_path.unlink()

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _numbered(self) -> Path:
        names = (self._home.with_suffix(f".{number}{SUFFIX}") for number in count(1))
        return next(name for name in names if not os.path.lexists(name))
