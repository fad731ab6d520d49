"""The recorder: devices in threads of their own, and one loop that writes what they deliver."""

import math
import queue
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from os import PathLike
from pathlib import Path

from daq.commands.record.options import RECORDING
from daq.commands.record.result import Recording
from daq.files.capturefile.format import EVENT, MARK, STOP
from daq.files.corrections import Corrections
from daq.files.entries import Event
from daq.keywords import takes
from daq.options import parse_options
from daq.recording.capture.keeper import Keeper
from daq.recording.capture.scribe import Scribe
from daq.recording.capture.sittings import REFUSED
from daq.recording.collator import MOST_MARKS, Collator
from daq.recording.devices import describe_devices
from daq.recording.interrupts import stop_on_signals
from daq.recording.monitor import Monitor
from daq.recording.output_file import OutputFile
from daq.recording.pipeline import Pipeline
from daq.recording.row_writer import RowWriter
from daq.recording.source import Source
from daq.recording.status import Status
from daq.recording.timeline import Entry
from daq.recording.wall_clock import moment_now
from drivers.clock import host_time
from drivers.connection import StoppedEarlyError
from drivers.errors import DeviceError
from drivers.messages import Reading
from fitting.notices import InputError, Notice

_TICK = 0.1  # seconds
_MOST_BATCHES = 256  # waiting for a slow disk
_STANDARD_INPUT = ("-", "/dev/stdin", "/dev/fd/0")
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
        named = [str(ports)] if isinstance(ports, str | Path) else list(map(str, ports))
        devices = describe_devices(named, given)
        self.path = Path(path)
        self.reads_standard_input = any(port.rpartition("=")[2] in _STANDARD_INPUT for port in named)
        self.status = Status()
        # If set, called in each device's thread with every byte that it sends.
        self.tap: Callable[[bytes], None] | None = None
        corrections = Corrections.from_options(given)
        self._file = OutputFile(self.path, corrections, given.get("force", False), given.get("append", False))
        self._monitor = Monitor(given.get("alarms", ()))
        self._writer = RowWriter(
            self._file, given, self._monitor, any(device.reports_slowly for device in devices)
        )
        self._capture = Keeper(self.path, devices, given, self._file.earlier_metadata)
        self._inbox: queue.Queue[list[Entry]] = queue.Queue(_MOST_BATCHES)
        pipelines = [
            Pipeline(device, given, len(devices) > 1, self._file.earlier_metadata) for device in devices
        ]
        self._sources = [
            Source(Scribe(pipeline, number, self._capture.log), given, self._inbox.put, self._tap)
            for number, pipeline in enumerate(pipelines, 1)
        ]
        self._collator = Collator(self._writer, pipelines, {})
        self._marks: deque[tuple[float, str]] = deque(maxlen=MOST_MARKS)
        self._stopped_by = ""

    def mark(self, text: str = "") -> None:
        """Store an event at this moment."""
        self._marks.append((moment_now(), text))

    def stop(self) -> None:
        """Ask `run` to write what it holds and return."""
        self._stopped_by = self._stopped_by or "on request"

    def run(self) -> Recording:
        try:
            with stop_on_signals(self.stop), closing(self._capture), closing(self._file):
                try:
                    self._record_and_conclude()
                except (DeviceError, InputError) as error:
                    self._note_stop(REFUSED if isinstance(error, InputError) else self._stopped_by)
                    raise
                self._note_stop(self._stopped_by)
        except (DeviceError, InputError) as error:
            if capture := self._capture.path:
                error.args = (f"{error} What arrived is kept in {capture}, which `thermodaq convert` reads.",)
            raise
        finally:
            self._publish(finished=True)
        writer, collator = self._writer, self._collator
        return Recording(
            self.path,
            writer.samples,
            round(writer.time - writer.first_time, 6),
            tuple(name for name, _ in self._file.columns),
            writer.verdict or self._stopped_by,
            dict(collator.rejected()),
            bool(collator.simulated()),
            (*self.status.warnings, *collator.losses()),
            self._capture.path,
        )

    def _record_and_conclude(self) -> None:
        try:
            self._record()
        finally:
            self._release_devices()
        self._conclude()

    def _note_stop(self, reason: str) -> None:
        writer = self._writer
        rows = writer.samples if writer.verdict else None
        self._capture.note(STOP, moment_now(), reason=writer.verdict or reason, rows=rows)

    def _record(self) -> None:
        for source in self._sources:
            source.start()
        while not (self._stopped_by or self._writer.verdict):
            self._collect()
            now = host_time()
            self._write(now)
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
        self._collect(timeout=0)  # a mark may have been made since the last look

    def _conclude(self) -> None:
        errors = [source.error for source in self._sources if source.error]
        writer = self._writer
        if writer.begun or not errors:
            self._write(math.inf)
            writer.conclude(self._collator.losses(), writer.verdict or self._stopped_by)
        if errors:
            # One device's failure stops the others, whose complaints at that are beside the point.
            raise min(errors, key=lambda error: isinstance(error, StoppedEarlyError))

    def _collect(self, timeout: float = _TICK) -> None:
        """Take in what has come, and put it in the capture before anything can go wrong with it."""
        collator = self._collator
        with suppress(queue.Empty):
            collator.pending += self._inbox.get(timeout=timeout)
            for _ in range(self._inbox.qsize()):
                collator.pending += self._inbox.get_nowait()
        for _ in range(len(self._marks)):
            moment, text = self._marks.popleft()
            collator.marks.append(Event(moment + self._writer.lead, "mark", text))
            self._capture.note(MARK, moment, text=text, lead=self._writer.lead)
        self._capture.flush()

    def _write(self, now: float) -> None:
        begun = self._writer.begun
        try:
            self._collator.write(now)
        finally:
            if self._writer.begun and not begun:
                self._capture.run_opened()
        if self._writer.begun:
            moment = moment_now()
            for event in (events := self._monitor.check(moment, self._writer.time_at(moment))):
                self._capture.note(EVENT, moment, **vars(event))
            self._file.write(events)

    def _publish(self, finished: bool = False) -> None:
        writer = self._writer
        readings: dict[str, Reading] = {}
        warnings = self._collator.warnings() + self._capture.warnings + self._monitor.warnings
        for timeline in (source.timeline for source in self._sources):
            readings |= timeline.faults
            if timeline.state == "connecting" and timeline.event_log.waiting_for and not finished:
                warnings += (Notice("waiting", timeline.event_log.waiting_for),)
        readings = writer.latest | readings
        state = min((source.timeline.state for source in self._sources), key=_STATES.index)
        self.status = Status(
            "finished" if finished else "recording" if state == "finished" else state,
            writer.time,
            writer.samples,
            self._collator.rejected().total(),
            {name: readings[name] for name, _ in self._file.columns if name in readings},
            dict(self._file.columns),
            warnings,
            writer.progress(host_time()),
            {
                name: rate
                for name, rate in self._monitor.rates.items()
                if isinstance(readings.get(name), float)
            },
            self._monitor.raised,
            self._monitor.news,
        )

    def _tap(self, data: bytes) -> None:
        if self.tap:
            self.tap(data)
