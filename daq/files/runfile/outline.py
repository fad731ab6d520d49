"""What is needed to continue a run file, read without loading its rows."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile
from pathlib import Path

from daq.files.runfile import format as runfile
from fitting.notices import InputError


@dataclass(frozen=True)
class Outline:
    metadata: Mapping[str, str]
    channels: Sequence[tuple[str, str]]
    started: datetime
    last_time: float
    size: int  # in bytes, to the end of the last whole line
    cut_off: bytes  # what follows that


def read_outline(path: Path) -> Outline:
    refusal = InputError(f"{path} is not a recording that this thermodaq can continue: choose another name.")
    metadata: dict[str, str] = {}
    with path.open("rb") as file:
        if (
            file.readline(100).decode("utf-8-sig", "replace").strip()
            != f"{runfile.SIGNATURE}{runfile.VERSION}"
        ):
            raise refusal
        while (line := file.readline().decode(errors="replace")).startswith("#"):
            key, fields = runfile.parse_comment(line)
            metadata[key] = " | ".join(fields)
        if not (line.startswith("time (s),") and line.endswith("\n")):
            raise refusal
        last_time, cut_off = 0.0, b""
        for row in file:
            if not row.endswith(b"\n"):
                cut_off = row
            elif not row.startswith(b"#"):
                with suppress(ValueError):
                    last_time = max(last_time, float(row.partition(b",")[0]))
        size = file.tell() - len(cut_off)
    try:
        started = datetime.fromisoformat(metadata["started"]).astimezone()
    except (KeyError, ValueError):
        raise refusal from None
    if not math.isfinite(last_time):
        raise refusal
    return Outline(metadata, runfile.parse_header(line), started, last_time, size, cut_off)


def read_started(path: Path) -> datetime | None:
    """Return the wall clock at a run file's time 0, or None if this is no run file that gives it."""
    if not path.is_file():
        return None
    with suppress(OSError, ValueError), path.open(encoding="utf-8-sig", errors="replace") as file:
        lines = iter(lambda: file.readline(100_000), "")
        for key, fields in map(runfile.parse_comment, takewhile(lambda line: line.startswith("#"), lines)):
            if key == "started":
                return datetime.fromisoformat(fields[0]).astimezone()
    return None
