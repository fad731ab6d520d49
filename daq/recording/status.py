"""How a recording stands while it runs, and how it ended."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from daq.report.document import Answer, Document
from daq.results.result import Result
from drivers.messages import Reading
from fitting.notices import Notice


@dataclass(frozen=True)
class Status:
    """A snapshot, safe to read from any thread."""

    state: str = "connecting"  # then recording, silent, reconnecting or finished
    time: float = 0.0  # of the last row
    samples: int = 0
    rejected: int = 0
    readings: Mapping[str, Reading] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[Notice, ...] = ()
    progress: float | None = None  # from 0 to 1, if the duration or number of samples is set

    @property
    def connected(self) -> bool:
        return self.state != "reconnecting"


@dataclass(frozen=True)
class Recording(Result):
    """What one sitting added to a run file."""

    path: Path
    samples: int
    duration: float
    channels: tuple[str, ...]
    stopped_by: str
    rejected: Mapping[str, int]  # lines or replies that were dropped, by reason
    simulated: bool
    warnings: tuple[Notice, ...]

    def _json(self) -> Mapping[str, object]:
        return {**vars(self), "path": str(self.path)}

    def document(self) -> Document:
        answers = [
            Answer("Samples", f"{self.samples:,}", f"over {self.duration:.1f} s"),
            Answer("Channels", ", ".join(self.channels)),
            Answer("Stopped", self.stopped_by),
        ]
        title = f"Recorded {'simulated data to ' if self.simulated else ''}{self.path}"
        return Document(title, answers=answers, warnings=self.warnings)
