"""How a document names its data, and the sections that end it."""

from collections.abc import Iterator, Sequence

from daq.files.run import Run
from daq.report.document import Bullets, Code, Section
from daq.report.provenance import command_line, made_by, reproduce_section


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
    yield reproduce_section(run, command, flags)
