"""Any readable file, written again as a run file."""

import os
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from daq.commands.convert.options import CONVERTING
from daq.commands.convert.recorded import capture_for, read_capture, unit_warnings
from daq.files.capturefile.reader import is_capture_file
from daq.files.corrections import Corrections
from daq.files.entries import Event
from daq.files.options import READING
from daq.files.reader import read
from daq.files.run import Run, run_with
from daq.files.runfile.scratch import scratch_folder
from daq.files.runfile.writer import RunWriter, Values, check_target
from daq.options import only, parse_options
from fitting.notices import InputError

_BLOCK_ROWS = 20_000


def convert(source: Path, target: Path, force: bool = False, **options: object) -> Run:
    """Write the run in `source` to `target`, and return it with the column numbers that it has there."""
    given = parse_options(options, CONVERTING)
    _check_output(source, target, force)
    # The file appears whole or not at all, so a full disk cannot spoil an earlier one.
    final = target.resolve()
    with scratch_folder(final.parent) as folder:
        draft = folder / "run.csv"
        try:
            run = _make(source, draft, given)
        except OSError as error:
            if error.filename and Path(error.filename).parent != folder:
                raise
            raise OSError(error.errno, os.strerror(error.errno or 0), str(target)) from None
        draft.replace(final)
    return run_with(run, channels=[replace(c, column=column) for column, c in enumerate(run.channels, 2)])


def _make(source: Path, draft: Path, given: Mapping[str, Any]) -> Run:
    if capture := capture_for(source, given):
        run = read_capture(capture, source, draft, given)
        if not given.keys() & {"from", "to", "excludes"}:
            return run  # the draft is as `record` writes it, where the reader spreads out times that repeat
    else:
        reading = only(given, READING)
        if "sensors" in given:  # bare numbers may then be microvolts or ohms
            reading["sets"] = ["millidegrees=no", *reading.get("sets", ())]
        run = Corrections.from_options(given).apply(read(source, **reading))
        run = run_with(run, warnings=[*run.warnings, *unit_warnings(source, given)])
    _write(run, draft)
    return run


def _check_output(source: Path, target: Path, force: bool) -> None:
    if target.suffix.lower() in (".xlsx", ".xls", ".ods"):
        raise InputError(f"A run file is CSV, which spreadsheets open: name it {target.with_suffix('.csv')}.")
    if target.is_file():
        if source.exists() and target.samefile(source):
            raise InputError(f"{target} is the file being read: choose another name, to keep the original.")
        if is_capture_file(target):
            raise InputError(f"{target} is the capture of a recording: choose another name, to keep it.")
        if not force:
            raise InputError(f"{target} exists already: choose another name, or replace it with --force.")
    elif target.exists() and not target.is_dir():
        raise InputError(f"{target} is not an ordinary file: name one, such as run.csv.")
    check_target(target, force)


def _write(run: Run, path: Path) -> None:
    metadata = {"converted from": run.source.name} if run.source else {}
    if run.started:
        metadata["started"] = run.started.isoformat()
    channels = [(channel.name, channel.unit) for channel in run.channels]
    writer = RunWriter.create(path, metadata | dict(run.metadata), channels, replace=True)
    try:
        for entries in _blocks(run):
            writer.write(entries)
    finally:
        writer.close()


def _blocks(run: Run) -> Iterator[list[Values | Event]]:
    """Yield the rows a block at a time, with each event after the last row that is not later."""
    events = sorted(run.events, key=lambda event: event.time)
    places = np.searchsorted(run.time, [event.time for event in events], "right").tolist()
    columns, done = [run.time, *(channel.values for channel in run.channels)], 0
    for start in range(0, max(run.time.size, 1), _BLOCK_ROWS):
        end = start + _BLOCK_ROWS
        entries: list[Values | Event] = list(zip(*(c[start:end].tolist() for c in columns), strict=True))
        due = bisect_right(places, end)
        for index in reversed(range(done, due)):
            entries.insert(places[index] - start, events[index])
        done = due
        yield entries
