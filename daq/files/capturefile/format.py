"""The lines of a capture. Each is one step of a recording, and carries a checksum."""

import math
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

VERSION = 1
SIGNATURE = b"# thermodaq capture format: "
FIRST_LINE = b"%b%d\n" % (SIGNATURE, VERSION)
SUFFIX = ".capture"

# The steps of the recorder itself, and then those of a device. docs/capture.md says what each holds.
RECORDER = 0
SETUP, BEGIN, MARK, EVENT, STOP = "setup", "begin", "mark", "event", "stop"
START, POLL, REQUEST, REPLY, ANSWER = "start", "poll", "request", "reply", "answer"
DATA, QUIET, FINISH, IDLE, CLOSE = "data", "quiet", "finish", "idle", "close"
NOTE, DOUBT, BAUD, CLOCK = "note", "doubt", "baud", "clock"

_QUIET_READ = 0.1  # seconds


class Step(NamedTuple):
    moment: float  # on the host's steady clock
    device: int  # counted from 1, or RECORDER
    kind: str
    data: bytes = b""


def is_capture(data: bytes) -> bool:
    """Return whether these are the first bytes of a capture, of any version."""
    return data.startswith(SIGNATURE)


def capture_beside(run: Path) -> Path:
    """Return the name that a run's capture has, if there is one."""
    real = run.resolve() if run.is_symlink() else run
    return real.with_name(real.name + SUFFIX)


def quiet_moment(first: float, later: int) -> float:
    """Return the moment of a later read in a stretch of reads that found nothing."""
    return round(first + later * _QUIET_READ, 6)


def step_line(step: Step) -> bytes:
    r"""Return a step as a line of ASCII.

    >>> print(step_line(Step(12.5, 1, DATA, b"23.5\xb0\r\n")).decode()[9:], end="")
    12.500000 1 data 23.5\xb0\r\n
    """
    body = b"%.6f %d %b" % (step.moment, step.device, step.kind.encode())
    if step.data:
        body += b" " + step.data.decode("latin-1").encode("unicode_escape")
    return b"%08x %b\n" % (crc32(body), body)


def parse_step(line: bytes) -> Step | None:
    """Return the step in a line, or None if the line is damaged."""
    checksum, _, body = line.rstrip(b"\r\n").partition(b" ")
    if checksum != b"%08x" % crc32(body):
        return None
    try:
        moment, device, kind, *escaped = body.split(b" ", 3)
        data = b"".join(escaped).decode("unicode_escape").encode("latin-1")
        step = Step(float(moment), int(device), kind.decode(), data)
    except ValueError:
        return None
    return step if math.isfinite(step.moment) and step.device >= 0 else None
