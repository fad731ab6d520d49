"""How a recording ended."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from daq.report.document import Answer, Document
from daq.results.result import Result
from fitting.notices import Notice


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
    capture: Path | None = None  # the bytes that were received

    def _json(self) -> Mapping[str, object]:
        return {**vars(self), "path": str(self.path), "capture": str(self.capture) if self.capture else None}

    def document(self) -> Document:
        answers = [
            Answer("Samples", f"{self.samples:,}", f"over {self.duration:.1f} s"),
            Answer("Channels", ", ".join(self.channels)),
            Answer("Stopped", self.stopped_by),
        ]
        if self.capture:
            answers.append(
                Answer("Capture", str(self.capture), "the bytes received, for `thermodaq convert`")
            )
        title = f"Recorded {'simulated data to ' if self.simulated else ''}{self.path}"
        return Document(title, answers=answers, warnings=self.warnings)
