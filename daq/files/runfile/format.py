"""The lines of a run file, other than its rows of numbers."""

import csv
import io
import re
from collections.abc import Iterable, Mapping
from urllib.parse import quote, unquote

from daq.files.entries import Event

VERSION = 1
SIGNATURE = "# thermodaq run format: "
EVENT = "event"
RESUMED = "the recording was resumed"  # ends the text of the gap between two sittings
ALARM, ALARM_CLEARED = "alarm", "alarm-cleared"  # kinds of event

# Kept out of comments, so that a spreadsheet sees each as one cell of plain text.
_RESERVED = re.compile(r'[%,;"|\x00-\x1f\x7f-\x9f\u2028\u2029]')
_FORMULA_START = tuple("=+-@'")


def preamble(metadata: Mapping[str, str], channels: Iterable[tuple[str, str]]) -> str:
    """Return the comment lines and header row, for channels given as (name, unit).

    The key `started` is the wall clock at time 0 in ISO 8601; `simulated` marks simulated data.
    """
    comments = "".join(comment_line(key, value) for key, value in metadata.items())
    return f"{SIGNATURE}{VERSION}\n{comments}{header_line(channels)}"


def header_line(channels: Iterable[tuple[str, str]]) -> str:
    cells = ["time (s)"]
    for name, unit in channels:
        cell = spreadsheet_text(" ".join(f"{name} ({unit})".split()))
        # Quoted, a # does not start a comment for pandas, nor a semicolon a cell in a European Excel.
        cells.append('"' + cell.replace('"', '""') + '"' if re.search(r'[#,;"]', cell) else cell)
    return ",".join(cells) + "\n"


def parse_header(line: str) -> list[tuple[str, str]]:
    """Return the (name, unit) of each channel in a header row."""
    channels = []
    for cell in next(csv.reader(io.StringIO(line)))[1:]:
        name, _, unit = cell.removeprefix("'").rpartition(" (")
        channels.append((name, unit.removesuffix(")")))
    return channels


def comment_line(key: str, *fields: str) -> str:
    return f"# {_escape(key).replace(':', '%3A')}: {' | '.join(map(_escape, fields))}\n"


def parse_comment(line: str) -> tuple[str, list[str]]:
    """Return the key and fields of a comment line."""
    key, _, fields = line.removeprefix("#").partition(":")
    return unquote(key.strip()), [unquote(field.strip()) for field in fields.split("|")]


def event_line(event: Event) -> str:
    """Return an event as a comment line.

    >>> event_line(Event(12.5, "mark", "in, at last"))
    '# event: 12.5 | mark |  | in%2C at last\\n'
    """
    return comment_line(EVENT, repr(round(float(event.time), 6)), event.kind, event.channel, event.text)


def parse_event(fields: list[str]) -> Event:
    """Return the event that a comment's fields hold; ValueError if they are damaged."""
    time, kind, channel, text = fields
    return Event(float(time), kind, text, channel)


def spreadsheet_text(text: str) -> str:
    """Return a CSV cell that a spreadsheet will show, not evaluate."""
    return "'" + text if text.lstrip().startswith(_FORMULA_START) else text


def _escape(text: str) -> str:
    return _RESERVED.sub(lambda match: quote(match[0], safe=""), text)
