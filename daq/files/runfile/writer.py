"""A run file being written: made, continued, or given more columns."""

import os
import shutil
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any, Self

from daq.files.entries import Event
from daq.files.runfile import format as runfile
from daq.files.runfile.line_file import LineFile
from daq.files.runfile.outline import Outline
from daq.files.runfile.scratch import scratch_name
from fitting.notices import InputError

_STOPPED = ", so recording has stopped. What was written is readable, and --append resumes it"

# The time, then a value for each channel, with NaN where there is none.
Values = tuple[float, ...]


def check_target(path: Path, replace: bool) -> None:
    """Fail now, and not at the first sample, if a run could not be written here."""
    if path.is_dir():
        raise InputError(f"{path} is a folder: name a file, such as {path / 'run.csv'}.")
    if not path.exists():
        trial = scratch_name(path.parent)
        try:
            trial.touch(exist_ok=False)
        except OSError as error:
            raise OSError(error.errno, error.strerror, str(path)) from None
        trial.unlink()
    elif not replace:
        raise InputError(
            f"{path} exists already: choose another name, continue it with --append, "
            "or replace it with --force."
        )
    else:
        LineFile(path, "a").close()


class RunWriter:
    """Nothing is buffered: what `write` has returned from survives the death of the process."""

    def __init__(
        self, path: Path, mode: str, metadata: Mapping[str, str], channels: Iterable[tuple[str, str]]
    ) -> None:
        self.path, self._file = path, LineFile(path, mode, _STOPPED)
        self.metadata, self.channels = dict(metadata), list(channels)

    @classmethod
    def create(
        cls,
        path: Path,
        metadata: Mapping[str, str],
        channels: Iterable[tuple[str, str]],
        replace: bool = False,
    ) -> Self:
        check_target(path, replace)
        writer = cls(path, "a" if replace else "x", metadata, channels)
        try:
            writer._file.cut(0)
            writer._file.append(runfile.preamble(metadata, writer.channels).encode(errors="replace"))
        except OSError:
            writer.close()
            raise
        return writer

    @classmethod
    def resume(cls, path: Path, outline: Outline) -> Self:
        """Continue a file after its last whole line."""
        writer = cls(path, "a", outline.metadata, outline.channels)
        writer._file.cut(outline.size)
        return writer

    def write(self, entries: Iterable[Values | Event]) -> None:
        row = "%s" + ",%s" * len(self.channels) + "\n"
        lines: list[str] = []
        for kind, alike in groupby(entries, type):
            group: list[Any] = list(alike)
            if kind is Event:
                lines += map(runfile.event_line, group)
            else:
                lines.append("".join([row % values for values in group]).replace("nan", ""))
        self._file.append("".join(lines).encode(errors="replace"))

    def extend(self, metadata: Mapping[str, str], channels: Sequence[tuple[str, str]]) -> None:
        """Add metadata and columns. The file is copied, and the copy takes its place in one step."""
        wider = {**self.metadata, **metadata}, [*self.channels, *channels]
        target = self.path.resolve()
        draft = scratch_name(target.parent)
        try:
            with draft.open("xb") as copy, target.open("rb") as original:
                shutil.copymode(target, draft)
                copy.write(runfile.preamble(*wider).encode())
                next(line for line in original if not line.startswith((b"#", b"\xef\xbb\xbf#")))
                ending = b"," * len(channels) + b"\n"
                copy.writelines(row if row[:1] == b"#" else row.rstrip(b"\r\n") + ending for row in original)
                copy.flush()
                os.fsync(copy.fileno())
            try:
                self._file.close()  # Windows replaces no open file
                draft.replace(target)
            finally:
                self._file = LineFile(self.path, "a", _STOPPED)
        finally:
            draft.unlink(missing_ok=True)
        self.metadata, self.channels = wider

    def close(self) -> None:
        self._file.close()
