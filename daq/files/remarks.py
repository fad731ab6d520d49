"""What the lines around a table say: settings, and in a run file its version and events."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime

from daq.files.entries import Event
from daq.files.findings import Findings, counted
from daq.files.runfile import format as runfile
from daq.files.vocabulary import SIMULATED
from drivers.conventions.units import TIME_UNITS, known_unit
from drivers.conventions.words import TIME
from fitting.notices import InputError

_SETTING = re.compile(r'[#<%/\s"]*([^\W\d][^:=,;\t"]{0,60}?)[\s"]*(?:[:=][,;\t]?|[,;\t])[\s"]*(.*?)[>"]?')
# A number after the unit makes it a setting's own, as in `Sample time (ms): 500`.
_TIME_UNIT = re.compile(
    r'\b([^\W\d_]++)(?:[ _]?(?i:units?)[\s":=,;]++| in | ?[(\[])([^\W\d_]++)(?![)\]\s":=,;]*+\d)'
)
_MOST_SETTINGS = 100


@dataclass
class Remarks:
    is_run_file: bool = False
    metadata: dict[str, str] = field(default_factory=dict)
    events: list[Event] = field(default_factory=list)
    started: datetime | None = None


def is_run_file(lines: Sequence[str]) -> bool:
    """Tell whether these are the first lines of a run file; refuse one of a later format."""
    for line in map(_unpadded, lines[:10]):
        if line.startswith(runfile.SIGNATURE):
            version = line.removeprefix(runfile.SIGNATURE).strip()
            if version not in ("", str(runfile.VERSION)):
                raise InputError(
                    f"This run file has format {version[:20]}, and this thermodaq reads format "
                    f"{runfile.VERSION}: upgrade thermodaq."
                )
            return True
    return False


def read_run_remarks(lines: Sequence[str], findings: Findings) -> Remarks:
    remarks, damaged = Remarks(is_run_file=True), 0
    for line in map(_unpadded, lines):
        if not line.startswith("#") or line.startswith(runfile.SIGNATURE):
            continue
        key, fields = runfile.parse_comment(line)
        if key != runfile.EVENT:
            remarks.metadata[key] = " | ".join(fields)
        elif event := _event(fields):
            remarks.events.append(event)
        else:
            damaged += 1
    if damaged:
        findings.warn("events-left-out", f"Left out {counted(damaged, 'damaged event line')}.")
    with suppress(ValueError):
        remarks.started = datetime.fromisoformat(remarks.metadata.get("started", ""))
    return remarks


def read_remarks(lines: Sequence[str]) -> Remarks:
    """Keep the lines that look like `Serial number: 123`, and any that says the data is simulated."""
    remarks = Remarks()
    for line in map(_unpadded, lines[:_MOST_SETTINGS]):
        if (setting := _SETTING.fullmatch(line[:300])) and setting[2]:
            # These keys have a meaning of their own in a run file.
            reserved = setting[1] in (runfile.EVENT, "started", "simulated", "clock")
            remarks.metadata.setdefault(setting[1].capitalize() if reserved else setting[1], setting[2])
    for line in lines:
        if SIMULATED.search(line) and not re.search(r"(?i)simulated\W+(no|false|0)\b", line):
            remarks.metadata.setdefault("simulated", _unpadded(line).lstrip("#/% "))
    return remarks


def stated_time_unit(lines: Sequence[str]) -> str:
    """Return the unit in a line such as `Time unit: ms` or `# time [min]`, if they all agree; else ""."""
    found = {
        known_unit(match[2])
        for line in lines[:_MOST_SETTINGS]
        for match in _TIME_UNIT.finditer(line[:300])
        if TIME(match[1])
    } & TIME_UNITS.keys()
    return found.pop() if len(found) == 1 else ""


def _unpadded(line: str) -> str:
    """Return a line without the quotes and empty cells that a spreadsheet adds."""
    line = line.rstrip(',;\t" ') if line.rstrip().endswith(('"', ",", ";")) else line.rstrip()
    return line.lstrip(' "')


def _event(fields: list[str]) -> Event | None:
    try:
        event = runfile.parse_event(fields)
    except ValueError:
        return None
    return event if math.isfinite(event.time) else None
