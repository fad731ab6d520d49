"""A file read into a Run: decode it, find the table, type the columns, find the time and the units."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from daq.files import limits, reshaping, workbook
from daq.files.assembly import assemble
from daq.files.capturefile.format import is_capture
from daq.files.decoding import to_utf8
from daq.files.entries import Channel
from daq.files.excluding import selected
from daq.files.findings import Findings
from daq.files.layout import find_layout
from daq.files.markup import markup_text
from daq.files.options import READING, SELECTING
from daq.files.remarks import is_run_file, read_remarks, read_run_remarks
from daq.files.run import Run, Source, run_with
from daq.files.runfile import format as runfile
from daq.files.table import Table, describe, read_table, sample_lines, warn_of_commas
from daq.files.terminal_log import read_log
from daq.keywords import takes
from daq.options import parse_options, refuse
from drivers.errors import SettingError
from drivers.text.driver import ArduinoText
from drivers.text.hints import Hints
from fitting.notices import InputError


@takes(READING)
def read(path: Source, **options: object) -> Run:
    """Return the run in a text file, workbook or pandas table, with time in seconds and temperatures in °C.

    The run's `notes` list every guess that was made.
    """
    given = parse_options(options, READING)
    if isinstance(path, Run):
        refuse(
            given,
            [each for each in READING if each not in SELECTING],
            "{} says how to read a file, and this is a Run: give it to `read`.",
        )
        return selected(path, given)
    if not isinstance(path, str | PathLike):
        from daq.files.frames import read_frame

        return selected(Run(**read_frame(path, given)), given)
    source, findings = Path(path), Findings()
    try:
        # Arithmetic on a logger's code for overload may overflow; what is not finite counts as missing.
        with np.errstate(over="ignore", invalid="ignore"):
            run = _parse(_unless_capture(_load(source)), given, findings)
    except (InputError, SettingError) as error:
        raise InputError(f"{source.name}: {error}") from None
    return selected(run_with(run, source=source, notes=findings.notes, warnings=findings.warnings), given)


def _load(path: Path) -> bytes:
    try:
        if path.is_file():
            limits.check_file(path.stat().st_size)
            return path.read_bytes()
        if path.is_char_device():
            raise InputError("This is a device: save its readings first, with `thermodaq record`.")
        with path.open("rb") as pipe:
            data = pipe.read(limits.FILE_BYTES + 1)
    except (FileNotFoundError, IsADirectoryError, NotADirectoryError, PermissionError) as error:
        raise InputError(f"Cannot read {path} ({error.strerror}): check the path.") from None
    limits.check_file(len(data))
    return data


def _unless_capture(data: bytes) -> bytes:
    if is_capture(data):
        raise InputError("This is the raw capture of a recording: make a run of it with `thermodaq convert`.")
    return data


def _parse(data: bytes, options: Mapping[str, Any], findings: Findings) -> Run:
    separator = ""
    if workbook.is_workbook(data):
        data, separator = workbook.sheet_text(data, options.get("sheet"), findings), "\t"
    elif "sheet" in options:
        raise InputError("The file is text, which has no sheets: leave out --sheet.")
    else:
        data = to_utf8(data, findings)
        if text := markup_text(data, findings):
            data, separator = text, "\t"
    recorded = is_run_file(sample_lines(data, 10))
    hints = _hints(options, is_table=recorded or bool(separator))
    options = {
        **options,
        **{key: value for key in ("unit", "millidegrees") if (value := getattr(hints, key))},
    }
    if not (recorded or separator):
        log = read_log(data, hints, findings, keep_printed="column_units" in options)
        if isinstance(log, Table):
            del data
            return assemble(log, read_remarks(log.remarks), options, findings)
        data = log
    if not separator:
        data = reshaping.unwrapped(data, findings)
    if not recorded:
        data = reshaping.upright(data, findings)
    lines = sample_lines(data)
    # A recording's first row cannot be judged by the others, so it counts only once it has ended.
    layout = find_layout(lines[:-1] if recorded else lines, separator)
    if layout is None:
        if recorded:
            return _before_first_row(lines, findings)
        raise InputError(
            f"The file has no rows of numbers in its first {limits.SAMPLE_LINES:,} lines: check that it is "
            "the right file."
            if data.strip()
            else "The file is empty: check that it is the right file."
        )
    if recorded:
        findings.note("The file is a thermodaq run file.")
    elif not separator:
        findings.note(describe(layout))
        warn_of_commas(layout, lines, findings)
    table = read_table(data, layout, findings, recorded=recorded)
    del data  # The text of a large file outweighs its numbers.
    remarks = read_run_remarks(table.remarks, findings) if recorded else read_remarks(table.remarks)
    return assemble(table, remarks, options, findings)


def _hints(options: Mapping[str, Any], is_table: bool) -> Hints:
    settings = {key: options[key] for key in ("pattern", "unit") if key in options}
    for text in options.get("sets", ()):
        key, equals, value = text.partition("=")
        if not equals:
            raise InputError(f"--set {text!r} is not understood: write KEY=VALUE, as in --set clock=none.")
        settings[key] = value
    hints = ArduinoText(**settings).hints
    if hints.describe_lines and is_table:
        raise InputError(
            "--pattern and --set say how to read a device's lines, and this is a table: leave them out, or "
            "read a recording's raw capture again with `thermodaq convert`."
        )
    return hints


def _before_first_row(lines: list[str], findings: Findings) -> Run:
    """Return a recording that has no readings yet."""
    remarks = read_run_remarks(lines, findings)
    header = next((line for line in lines[:-1] if line.strip() and not line.startswith("#")), "time")
    empty = np.empty(0)
    channels = [
        Channel(name, empty, unit, n) for n, (name, unit) in enumerate(runfile.parse_header(header), 2)
    ]
    findings.warn("no-readings", "The recording holds no readings yet.")
    return Run(empty, channels, events=remarks.events, metadata=remarks.metadata, started=remarks.started)
