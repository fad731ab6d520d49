"""The recorder: devices in threads of their own, and one loop that writes what they deliver."""

import math
import queue
from collections import Counter, deque
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from os import PathLike
from pathlib import Path

from daq.commands.record.options import RECORDING
from daq.commands.record.result import Recording
from daq.files.corrections import Corrections
from daq.keywords import takes
from daq.options import parse_options
from daq.recording.devices import describe_devices
from daq.recording.interrupts import stop_on_signals
from daq.recording.output_file import OutputFile
from daq.recording.row_writer import RowWriter
from daq.recording.source import Source
from daq.recording.status import Status
from daq.recording.timeline import Entry, Row
from drivers.clock import host_time
from drivers.connection import StoppedEarlyError
from drivers.messages import Reading
from fitting.notices import Notice

_TICK = 0.1  # seconds
# How long the rows of several devices wait to be put in order. A driver may hold one for half of this.
_SORTING_DELAY = 0.75
_MOST_BATCHES = 256  # waiting for a slow disk
_MOST_MARKS = 1000  # in one tick: standard input may be a flood
_RETRY_WIDENING = 10.0
_STATES = ("connecting", "reconnecting", "silent", "recording", "finished")  # the first that applies is shown


@takes(RECORDING)
def record(ports: str | Sequence[str], path: str | PathLike[str], **options: object) -> Recording:
    """Record a device, or several, until a stop condition is met or Ctrl-C is pressed.

    For example, `record("COM3", "run.csv", duration="5min")`.
    """
    return Recorder(ports, path, **options).run()


class Recorder:
    """One recording. `run` blocks; `status`, `mark` and `stop` serve other threads, and never wait."""

    def __init__(self, ports: str | Sequence[str], path: str | PathLike[str], **options: object) -> None:
        given = parse_options(options, RECORDING)
        devices = describe_devices(
            [str(ports)] if isinstance(ports, str | Path) else list(map(str, ports)), given
        )
        self.path = Path(path)
        self.status = Status()
        # If set, called in each device's thread with every byte that it sends.
        self.tap: Callable[[bytes], None] | None = None
        corrections = Corrections.from_options(given)
        self._file = OutputFile(self.path, corrections, given.get("force", False), given.get("append", False))
        self._writer = RowWriter(self._file, given)
        self._inbox: queue.Queue[list[Entry]] = queue.Queue(_MOST_BATCHES)
        self._sources = [Source(d, given, len(devices) > 1, self._inbox.put, self._tap) for d in devices]
        self._pending: list[Entry] = []
        self._marks: deque[tuple[float, str]] = deque(maxlen=_MOST_MARKS)
        self._stopped_by = ""
        self._widen_after = -math.inf
        self._warnings: tuple[Notice, ...] = ()

    def mark(self, text: str = "") -> None:
        """Store an event at this moment."""
        self._marks.append((host_time(), text))

    def stop(self) -> None:
        """Ask `run` to write what it holds and return."""
        self._stopped_by = self._stopped_by or "on request"

    def run(self) -> Recording:
        try:
            with stop_on_signals(self.stop), closing(self._file):
                try:
                    self._record()
                finally:
                    self._release_devices()
                self._conclude()
        finally:
            self._publish(finished=True)
        writer = self._writer
        return Recording(
            self.path,
            writer.samples,
            round(writer.time - writer.first_time, 6),
            tuple(name for name, _ in self._file.columns),
            writer.verdict or self._stopped_by,
            dict(self._rejected()),
            bool(self._simulated()),
            (*self.status.warnings, *self._losses()),
        )

    def _record(self) -> None:
        for source in self._sources:
            source.start()
        while not (self._stopped_by or self._writer.verdict):
            self._collect()
            now = host_time()
            self._write(now - _SORTING_DELAY)
            self._publish()
            if any(source.error for source in self._sources):
                self._stopped_by = "a device failed"
            elif not any(source.is_alive() for source in self._sources):
                self._stopped_by = "the device finished"
            elif verdict := self._writer.check_time(now):
                self._stopped_by = verdict

    def _release_devices(self) -> None:
        """Wait until every driver has left its device safe, and handed over what it held."""
        for source in self._sources:
            source.stopping.set()
        while any(source.is_alive() for source in self._sources) or not self._inbox.empty():
            self._collect(timeout=0.01)

    def _conclude(self) -> None:
        errors = [source.error for source in self._sources if source.error]
        if self._writer.begun or not errors:
            self._write(math.inf)
            self._writer.conclude(self._losses(), self._stopped_by)
        if errors:
            # One device's failure stops the others, whose complaints at that are beside the point.
            raise min(errors, key=lambda error: isinstance(error, StoppedEarlyError))

    def _collect(self, timeout: float = _TICK) -> None:
        with suppress(queue.Empty):
            self._pending += self._inbox.get(timeout=timeout)
            for _ in range(self._inbox.qsize()):
                self._pending += self._inbox.get_nowait()

    def _write(self, horizon: float) -> None:
        writer, pending = self._writer, self._pending
        if several := len(self._sources) > 1:
            pending.sort(key=lambda entry: entry.time)
        if not (writer.begun or self._begin()):
            return
        self._widen()
        ready = sum(entry.time <= horizon for entry in pending) if several else len(pending)
        self._pending = pending[ready:]
        writer.write(pending[:ready])
        for _ in range(len(self._marks)):
            writer.mark(*self._marks.popleft())

    def _begin(self) -> bool:
        """Open the file, once every device has shown its channels."""
        first = next((entry for entry in self._pending if isinstance(entry, Row)), None)
        if not (first and all(source.timeline.units for source in self._sources)):
            return False
        metadata = self._simulated()
        for source in self._sources:
            metadata |= source.metadata()
        self._writer.begin(first, self._units(), metadata)
        return True

    def _widen(self) -> None:
        if host_time() < self._widen_after:
            return
        try:
            self._writer.update(self._units(), self._simulated())
        except OSError as error:
            self._widen_after = host_time() + _RETRY_WIDENING
            text = (
                f"A new channel is left out until {self.path} can be given a column for it "
                f"({error.strerror}): close other programs that have the file open, and check the disk."
            )
            self._warnings = (Notice("channel-left-out", text),)

    def _publish(self, finished: bool = False) -> None:
        writer = self._writer
        readings: dict[str, Reading] = {}
        warnings = self._warnings
        for timeline in (source.timeline for source in self._sources):
            readings |= timeline.faults
            warnings += timeline.event_log.warnings
            if timeline.state == "connecting" and timeline.event_log.waiting_for and not finished:
                warnings += (Notice("waiting", timeline.event_log.waiting_for),)
        readings = writer.latest | readings
        state = min((source.timeline.state for source in self._sources), key=_STATES.index)
        self.status = Status(
            "finished" if finished else "recording" if state == "finished" else state,
            writer.time,
            writer.samples,
            self._rejected().total(),
            {name: readings[name] for name, _ in self._file.columns if name in readings},
            dict(self._file.columns),
            warnings,
            writer.progress(host_time()),
        )

    def _tap(self, step: str, moment: float, data: bytes) -> None:
        if self.tap and data:
            self.tap(data)

    def _units(self) -> dict[str, str]:
        return {name: unit for source in self._sources for name, unit in source.timeline.units.items()}

    def _simulated(self) -> dict[str, str]:
        labels = [label for source in self._sources if (label := source.timeline.event_log.simulated)]
        return {"simulated": "; ".join(labels)} if labels else {}

    def _rejected(self) -> Counter[str]:
        return sum((Counter(source.timeline.event_log.rejected) for source in self._sources), Counter())

    def _losses(self) -> list[Notice]:
        if not (rejected := self._rejected()):
            return []
        counts = "; ".join(f"{reason}: {count}" for reason, count in rejected.most_common())
        return [Notice("rejected", f"Some input was dropped ({counts}). The file's events give examples.")]
