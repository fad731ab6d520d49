"""The rows, events and marks of all devices, put in order and written to one run file."""

import math
from collections import Counter, deque
from collections.abc import Mapping, Sequence
from contextlib import suppress
from operator import attrgetter

from daq.files.entries import Event
from daq.recording.pipeline import Pipeline
from daq.recording.row_writer import RowWriter
from daq.recording.timeline import Entry, Row
from fitting.notices import InputError, Notice

MOST_MARKS = 1000  # waiting at once: standard input may be a flood
# How long the rows of several devices wait to be put in order. A driver may hold one for half of this.
_SORTING_DELAY = 0.75
_LONGEST_WAIT = 10.0  # for the other devices; a broker or a pipe may be silent for minutes
_RETRY_WIDENING = 10.0


class Collator:
    """Add to `pending` and `marks`, whose times are on the host's clock, and call `write`."""

    def __init__(self, writer: RowWriter, pipelines: Sequence[Pipeline], metadata: Mapping[str, str]) -> None:
        self._writer, self._pipelines, self._metadata = writer, pipelines, metadata
        self._timelines = [pipeline.timeline for pipeline in pipelines]
        self.pending: list[Entry] = []
        self.marks: deque[Event] = deque(maxlen=MOST_MARKS)
        self._widen_after = -math.inf
        self._warnings: tuple[Notice, ...] = ()

    def write(self, now: float) -> None:
        """Write what is ready at this moment. The file is opened once every device has shown its channels."""
        if not self._writer.begun and all(timeline.units for timeline in self._timelines):
            self.begin()
        elif not self._writer.begun and self._has_waited(now):
            with suppress(InputError):  # an option may name a channel of the device that is still silent
                self.begin()
        if not self._writer.begun:
            return
        self._widen(now)
        pending, ready = self.pending, len(self.pending)
        if self._pipelines[1:]:
            pending.sort(key=attrgetter("time"))
            ready = sum(entry.time <= now - _SORTING_DELAY for entry in pending)
        self.pending = pending[ready:]
        self._writer.write(pending[:ready])
        if self.marks:
            self._writer.mark(self.marks)
            self.marks.clear()

    def begin(self) -> None:
        """Open the file, if there is a row for it."""
        if rows := [entry for entry in self.pending if isinstance(entry, Row)]:
            metadata = {**self._metadata, **self.simulated()}
            for pipeline in self._pipelines:
                metadata |= pipeline.metadata()
            wall = self._timelines[0].event_log.wall_clock
            self._writer.begin(min(rows, key=attrgetter("time")), self._units(), metadata, wall)

    def warnings(self) -> tuple[Notice, ...]:
        return sum(
            (timeline.event_log.warnings for timeline in self._timelines),
            self._warnings + self._writer.warnings,
        )

    def simulated(self) -> dict[str, str]:
        labels = [label for timeline in self._timelines if (label := timeline.event_log.simulated)]
        return {"simulated": "; ".join(labels)} if labels else {}

    def rejected(self) -> Counter[str]:
        return sum((Counter(timeline.event_log.rejected) for timeline in self._timelines), Counter())

    def losses(self) -> list[Notice]:
        if not (rejected := self.rejected()):
            return []
        counts = "; ".join(f"{reason}: {count}" for reason, count in rejected.most_common())
        return [Notice("rejected", f"Some input was dropped ({counts}). The file's events give examples.")]

    def _has_waited(self, now: float) -> bool:
        first = next((entry for entry in self.pending if isinstance(entry, Row)), None)
        return first is not None and _LONGEST_WAIT < now - first.arrived < math.inf

    def _widen(self, now: float) -> None:
        if now < self._widen_after:
            return
        try:
            learnt = {key: value for pipeline in self._pipelines for key, value in pipeline.memory().items()}
            self._writer.update(self._units(), self.simulated() | learnt)
        except OSError as error:
            self._widen_after = now + _RETRY_WIDENING
            text = (
                f"A new channel is left out until {self._writer.file.path} can be given a column for it "
                f"({error.strerror}): close other programs that have the file open, and check the disk."
            )
            self._warnings = (Notice("channel-left-out", text),)

    def _units(self) -> dict[str, str]:
        return {name: unit for timeline in self._timelines for name, unit in timeline.units.items()}
