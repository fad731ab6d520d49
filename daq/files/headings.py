"""The rows above a table, combined into a name and a unit for each column."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from daq.files.cells import Kind, kind_of
from drivers.conventions.labels import (
    Heading,
    is_unit_row,
    names_time,
    parse_heading,
    stated_unit,
    without_false_scales,
)
from drivers.conventions.words import TEMPERATURE


def read_header(rows: Sequence[Sequence[str]], width: int) -> list[Heading]:
    """Combine header rows: one gives the names, and the others units and what tells equal names apart."""
    rows = [[cell.strip() for cell in row[:width]] + [""] * (width - len(row)) for row in rows]
    unit_rows = [row for row in rows if is_unit_row(row)] if len(rows) > 1 else []
    name_rows = [row for row in rows if row not in unit_rows] or unit_rows or [[""] * width]
    names = max(reversed(name_rows), key=_merit)
    headings = without_false_scales([parse_heading(cell) for cell in names])
    for row in unit_rows:
        units = [stated_unit(cell.strip("()[]")) or cell.strip("()[]-") for cell in row]
        headings = [replace(h, unit=unit or h.unit) for h, unit in zip(headings, units, strict=True)]
    for row in reversed(name_rows):
        if row is not names and any(row[1:]):
            headings = _qualified(headings, row, spans=name_rows.index(row) < name_rows.index(names))
    return headings


def _merit(row: Sequence[str]) -> tuple[bool, int, bool]:
    headings = [parse_heading(cell) for cell in row if cell]
    familiar = any(TEMPERATURE(h.name) or h.unit != "" for h in headings)
    return any(map(names_time, headings)) and len(headings) > 1, len({h.text for h in headings}), familiar


def _qualified(headings: list[Heading], row: Sequence[str], spans: bool) -> list[Heading]:
    """Fill in from another header row, whose cells may each span the blank ones after it."""
    repeats = Counter(heading.name for heading in headings)
    qualified, other = [], Heading()
    if all(kind_of(cell) in (Kind.NUMBER, Kind.EMPTY) for cell in row[1:]):
        # In `Depth (cm),5,10` the first cell names the row, not the column under it.
        row = ["", *row[1:]]
    for heading, cell in zip(headings, row, strict=True):
        other = parse_heading(cell) if cell or not spans else other
        name = heading.name
        if (not name and cell) or (name and repeats[name] > 1):
            name = f"{other.name} {name}".strip()
        qualified.append(Heading(name, heading.unit or (other.unit if name else ""), heading.text or cell))
    return qualified
