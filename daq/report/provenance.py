"""Where a result came from: its data, its assumptions, and the command that gives it again."""

import hashlib
import shlex
import subprocess
import sys
from collections.abc import Iterator, Sequence
from importlib.metadata import version

from daq.files.run import Run
from daq.report.document import Bullets, Code, Section, Table


def command_line(words: Sequence[str]) -> str:
    """Return a thermodaq command, quoted for this system's shell."""
    join = subprocess.list2cmdline if sys.platform == "win32" else shlex.join
    return join(["thermodaq", *words])


def checksum(run: Run) -> str | None:
    """Return the SHA-256 of the run's file, if it has one that can still be read."""
    if run.source is None or not run.source.is_file():
        return None
    try:
        with run.source.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def data_table(run: Run) -> Table:
    """Return what identifies a run's data."""
    entries = {
        "File": run.source.name if run.source else "none: the readings were given as arrays",
        "SHA-256": checksum(run),
        "Rows": f"{run.time.size:,}",
        "Started": run.started and f"{run.started:%Y-%m-%d %H:%M:%S %z}".strip(),
        "Simulated": run.metadata.get("simulated"),
    }
    return Table(["Data", ""], [[name, text] for name, text in entries.items() if text])


def _reproduce(run: Run, command: str, flags: Sequence[str]) -> Section:
    """Return the data's identity, and the command that gives the result again."""
    source = str(run.source or "RUN.csv")
    # A name that starts with a dash would be taken for a flag.
    words = [command, f"./{source}" if source.startswith("-") else source, *flags]
    return Section("To reproduce", [data_table(run), Code(command_line(words)), made_by()])


def made_by() -> str:
    return f"Made by thermodaq {version('thermodaq')}."


def run_title(run: Run) -> str:
    return (run.source.name if run.source else "a run") + (" (simulated data)" if run.simulated else "")


def closing(
    command: str, run: Run | None, flags: Sequence[str], assumptions: Sequence[str]
) -> Iterator[Section]:
    if assumptions:
        yield Section("Assumptions", [Bullets(assumptions)], in_terminal=True)
    if run is None:
        yield Section("To reproduce", [Code(command_line([command, *flags])), made_by()])
        return
    if run.notes:
        yield Section("How the file was read", [Bullets(run.notes)])
    yield _reproduce(run, command, flags)
