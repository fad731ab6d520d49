"""The part of `convert` that reads a recording again, from its capture."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from daq.commands.convert.options import DECODING
from daq.files.capturefile.format import capture_beside
from daq.files.capturefile.reader import is_capture_file
from daq.files.options import CORRECTING, READING, SELECTING
from daq.files.reader import read
from daq.files.remarks import is_run_file
from daq.files.run import Run, run_with
from daq.files.runfile.format import RESUMED
from daq.files.runfile.outline import read_started
from daq.options import only, refuse
from daq.recording.capture.replay import replay
from daq.recording.capture.sittings import is_capture_of
from fitting.notices import InputError, Notice

_OVERRIDING = [*DECODING, *(option for option in READING if option.name == "unit")]


def capture_for(source: Path, given: Mapping[str, Any]) -> Path | None:
    """Return the capture to replay, or None if `source` is to be read as the file that it is."""
    if is_capture_file(source):
        return source
    flags = [option.flag for option in DECODING if option.name in given]
    if not (flags and _is_run_file(source)):
        refuse(
            given,
            [option for option in DECODING if option not in READING],
            "{} is for the capture that `record` keeps, and this file is not one: leave it out.",
        )
        return None
    if not (capture := _capture_of(source)):
        raise InputError(
            f"{flags[0]} needs the bytes that were received, and there is no capture of {source} beside it "
            f"as {capture_beside(source).name}: convert the capture if it is elsewhere, or record again."
        )
    return capture


def read_capture(capture: Path, source: Path, draft: Path, given: Mapping[str, Any]) -> Run:
    """Write all that a capture gives to `draft`, and return what --from, --to and --exclude leave of it."""
    if "column_units" in given:
        raise InputError(
            "--column-unit does not apply to a capture: give it with the run file, or name the device's "
            "units with --unit or --set header=NAMES."
        )
    refuse(
        given,
        [option for option in READING if option not in (*_OVERRIDING, *SELECTING)],
        "{} does not apply to a capture: leave it out. --set clock=COLUMN names a device's clock.",
    )
    replayed = replay(capture, draft, only(given, _OVERRIDING), only(given, CORRECTING))
    if source != capture:
        sittings = 1 + sum(each.kind == "gap" and each.text.endswith(RESUMED) for each in read(source).events)
        if sittings > replayed.sittings:
            text = f"{source} was recorded in {sittings} sittings, and its capture gives only {replayed.sittings}."
            replayed.warnings.append(Notice("capture-partial", text))
    run = read(draft)
    notes = [f"The bytes in {capture} were decoded again."]
    run = run_with(run, source=capture, notes=notes, warnings=[*replayed.warnings, *run.warnings])
    return read(run, **only(given, SELECTING))


def unit_warnings(source: Path, given: Mapping[str, Any]) -> list[Notice]:
    """Warn that --unit cannot change a run file, whose columns all name their units."""
    if "unit" not in given or not _is_run_file(source):
        return []
    capture = _capture_of(source)
    remedy = (
        f"To read the device's numbers in another scale, convert {capture} with --unit {given['unit']}."
        if capture
        else "It has no capture beside it to read again: correct the unit in its header row instead."
    )
    return [Notice("unit-ignored", f"--unit changed nothing, since {source} names its units. {remedy}")]


def _capture_of(run: Path) -> Path | None:
    capture = capture_beside(run)
    return capture if is_capture_of(capture, read_started(run)) else None


def _is_run_file(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open(encoding="utf-8-sig", errors="replace") as file:
        return is_run_file([file.readline(200)])
