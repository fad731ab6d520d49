"""A capture read a step at a time, however long it is."""

from collections.abc import Iterator
from pathlib import Path

from daq.files.capturefile.format import SIGNATURE, VERSION, Step, is_capture, parse_step
from fitting.notices import InputError

_LONGEST_LINE = 2**24


def is_capture_file(path: Path) -> bool:
    try:
        # A pipe would lose what was read from it.
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return is_capture(file.read(len(SIGNATURE)))
    except OSError:
        return False


def read_steps(path: Path) -> Iterator[Step | None]:
    """Yield each step, and None for each damaged line. A last line that was cut off is passed over."""
    with path.open("rb") as file:
        version = file.readline(100).removeprefix(SIGNATURE).strip().decode(errors="replace")
        if version != str(VERSION):
            raise InputError(
                f"{path} is a capture of format {version[:20]!r}, and this thermodaq reads format {VERSION}: "
                "upgrade thermodaq."
            )
        while line := file.readline(_LONGEST_LINE):
            if (step := parse_step(line)) or line.endswith(b"\n"):
                yield step
