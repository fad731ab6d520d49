"""The capture of a live recording. Trouble with it is a warning, and never costs the run."""

import json
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from daq.files.capturefile import format as steps
from daq.files.capturefile.format import Step, capture_beside
from daq.files.capturefile.writer import CaptureWriter
from daq.files.runfile.outline import read_started
from daq.recording.capture.setup import Setup
from daq.recording.capture.sittings import is_capture_of
from daq.recording.devices import Device
from daq.recording.wall_clock import WallClock, moment_now
from fitting.notices import InputError, Notice


class Keeper:
    """Any thread may call `log`. The rest is for the thread that writes the run."""

    def __init__(
        self, run: Path, devices: Sequence[Device], options: Mapping[str, Any], recalled: Mapping[str, str]
    ) -> None:
        self._writer = CaptureWriter(run)
        self._beside_a_file = run.is_file() or not run.exists()
        self._on = self._beside_a_file and not options.get("no_capture", False)
        self._heard = False
        self._steps: deque[Step] = deque()
        self.warnings: tuple[Notice, ...] = ()
        started = read_started(run)
        self._appending = options.get("append", False)
        self._has_earlier = is_capture_of(capture_beside(run), started)
        if self._on:
            wall = WallClock.now()
            setup = Setup.of(devices, options, wall.date, started if self._appending else None, recalled)
            self.log(Step(wall.moment, steps.RECORDER, steps.SETUP, setup.encode()))

    @property
    def path(self) -> Path | None:
        return self._writer.path

    def log(self, step: Step) -> None:
        if self._on:
            self._steps.append(step)
            if step.kind in (steps.DATA, steps.REPLY):
                self._heard = True

    def note(self, kind: str, moment: float, /, **fields: object) -> None:
        """Log a step of the recorder's own."""
        self.log(Step(moment, steps.RECORDER, kind, json.dumps(fields).encode() if fields else b""))

    def flush(self) -> None:
        if self._on and self._heard:
            with self._excused():
                self._writer.write(_joined([self._steps.popleft() for _ in range(len(self._steps))]))

    def run_opened(self) -> None:
        """Put the capture in its place. Even with none, the name must not be left to another run's."""
        self.note(steps.BEGIN, moment_now())
        self.flush()
        try:
            if self._appending and self._has_earlier:
                self._writer.join_earlier()
            elif self._beside_a_file:
                self._writer.take_place(replace=self._has_earlier)
        except (OSError, InputError) as error:
            if self.path:
                text = f"The capture stays in {self.path}, since it could not be moved ({_cause(error)})."
                self.warnings += (Notice("capture-moved", text),)

    def close(self) -> None:
        self.flush()
        with self._excused():
            self._writer.close()

    @contextmanager
    def _excused(self) -> Iterator[None]:
        try:
            yield
        except (OSError, InputError, ValueError) as error:  # the last if a move left the file closed
            if self._on:
                text = (
                    f"The bytes received are no longer being kept, because of this: {_cause(error)}. "
                    "Check the disk. The run file is written for as long as it can be."
                )
                self.warnings += (Notice("capture-stopped", text),)
            self._on = False
            with suppress(OSError):
                self._writer.close()


def _cause(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error).rstrip(".")


def _joined(logged: Sequence[Step]) -> list[Step]:
    """Return the steps with each reply in one piece: a driver may read it a byte at a time."""
    joined: list[Step] = []
    for step in logged:
        if step.kind == steps.REPLY and joined and joined[-1][1:3] == step[1:3]:
            step = step._replace(data=joined.pop().data + step.data)
        joined.append(step)
    return joined
