"""Which line of text names the columns of the rows after it."""

import re
from collections.abc import Sequence

from drivers.conventions.labels import is_unit_row, parse_heading
from drivers.conventions.roles import names_probe
from drivers.conventions.units import SCALES
from drivers.conventions.words import DATE, TIME
from drivers.text.labels import clock_unit, meaning

_BANNER = re.compile(
    r"\b(?:test|demo|ready|start\w*|init\w*|hello|boot\w*|version|logger|found|done|ok)\b|[.!?]$",
    re.IGNORECASE,
)
_SPACE = r"\s+(?![\s(\[°])"


def find_header(lines: Sequence[str], row: str, count: int) -> list[str]:
    """Return the labels of a row of `count` values, from the last of these lines that could be its header."""
    headers = (labels for line in reversed(lines) if (labels := header_labels(line, row, count)))
    last = next(headers, [])
    if count > 1 and is_unit_row(last) and (names := next(headers, None)):
        return [f"{name} ({unit.strip('()[]')})" for name, unit in zip(names, last, strict=True)]
    return last


def header_labels(line: str, row: str, count: int) -> list[str]:
    """Return the labels if `line` could be the header of a row of `count` values, and not a banner."""
    separator = next((mark for mark in ",;\t|" if mark in row), None)
    # A header is typed by hand, and need not be divided as the rows are.
    divider = next((mark for mark in f"{separator or ''},;\t|" if mark in line), None)
    if divider != separator and (_BANNER.search(line) or not names_a_column(line)):
        divider = separator
    text = line.lstrip("# ")
    cells = [line] if count == 1 else text.split(divider) if divider else re.split(_SPACE, text)
    labels = [label for cell in cells if (label := cell.strip(" \"':"))]
    # The time that leads each row may have been taken off, or may fill one cell for two names.
    if len(labels) == count + 1 and (TIME(labels[0]) or DATE(labels[0])) and ":" in row:
        labels = labels[1:]
    if len(labels) == count + 1 and row.startswith("DATA,"):
        labels = labels[1:]
    if len(labels) != count or not all(re.match(r"[^\W\d]|[(\[°%#]", label) for label in labels):
        return []
    if separator is None and _BANNER.search(line):
        return []
    if count == 1:
        heading = parse_heading(line)
        named = heading.unit in SCALES or names_probe(line) or line.endswith(":")
        return labels if named and len(heading.name.split()) <= 2 and not re.search(r"[:=] *\w", line) else []
    return labels


def names_a_column(line: str) -> bool:
    labels = [meaning(cell, "") for cell in re.split(rf"[,;\t|]|{_SPACE}", line[:1000])]
    return any(label.unit in SCALES or clock_unit(label) is not None for label in labels)
