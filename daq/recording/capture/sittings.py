"""What a capture says of each sitting in it: one for `record`, and one more for each `--append`."""

import json
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from daq.files.capturefile import format as steps
from daq.files.capturefile.format import Step
from daq.files.capturefile.reader import is_capture_file, read_steps
from daq.recording.capture.setup import Setup, StoredDevice
from daq.recording.wall_clock import WallClock
from drivers.registry import DEFAULT
from fitting.notices import InputError

REFUSED = "an option did not suit the readings"  # a reason to stop
# What a line whose checksum is right may still raise, if another program wrote it.
_MALFORMED = (ValueError, KeyError, TypeError)
_SLACK = timedelta(seconds=10)  # read with other options, a run may start a few lines later


@dataclass
class Sitting:
    setup: Setup
    wall: WallClock
    lines: int = 0  # of the file, damaged ones included
    assumed: bool = False  # whether the set-up was lost
    stopped_by: str = ""  # empty if the recorder did not live to say
    last_row: int | None = None  # if a condition on the readings ended it


def read_sittings(path: Path) -> list[Sitting]:
    """Return the sittings in order. Between them they cover every line."""
    sittings: list[Sitting] = []
    for step in read_steps(path):
        if opened := _opened_by(step):
            sittings.append(opened)
        elif not sittings or (step and sittings[-1].stopped_by):
            date = datetime.fromtimestamp(path.stat().st_mtime).astimezone()
            sittings.append(Sitting(Setup([], date.isoformat(), {}), WallClock(0.0, date), assumed=True))
        sitting = sittings[-1]
        sitting.lines += 1
        if step and sitting.assumed and len(devices := sitting.setup.devices) < step.device < 100:
            devices += [
                StoredDevice("", f"device {n + 1}", DEFAULT, {}) for n in range(len(devices), step.device)
            ]
        if step and step.kind == steps.STOP:
            with suppress(*_MALFORMED):
                said = json.loads(step.data)
                sitting.stopped_by, sitting.last_row = str(said["reason"]), said["rows"]
    return sittings


def is_capture_of(path: Path, started: datetime | None) -> bool:
    """Return whether a file is the capture of the run that has its time 0 at `started`."""
    if not (started and is_capture_file(path)):
        return False
    with suppress(InputError, OSError, OverflowError):
        found = filter(None, read_steps(path))
        if not (sitting := _opened_by(next(found, None))):
            return False
        if sitting.setup.continues:
            return datetime.fromisoformat(sitting.setup.continues) == started
        wall = sitting.wall
        latest = wall.date
        for step in found:
            if step.kind == steps.SETUP:
                break
            if step.kind == steps.CLOCK:  # a Raspberry Pi may set its clock while it waits
                wall = WallClock(step.moment, datetime.fromisoformat(step.data.decode()))
            latest = max(latest, wall.at(step.moment))
            if step.kind == steps.BEGIN:
                break
        return sitting.wall.date - timedelta(seconds=1) <= started <= latest + _SLACK
    return False


def _opened_by(step: Step | None) -> Sitting | None:
    if step and step.kind == steps.SETUP:
        with suppress(*_MALFORMED):
            setup = Setup.decode(step.data)
            return Sitting(setup, WallClock(step.moment, datetime.fromisoformat(setup.date)))
    return None
