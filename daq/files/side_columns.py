"""Columns that describe their neighbours, with a label or a unit, or that stand apart from the table."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from daq.files.cells import Cells
from daq.files.findings import Findings, listed
from daq.files.table import Column
from daq.units import TEMPERATURE_SCALES
from drivers.conventions.labels import Heading, names_time, parse_heading
from drivers.conventions.units import TIME_UNITS, known_unit
from drivers.conventions.words import OTHER_QUANTITY, STATE, TEMPERATURE, UNIT, VALUE

_SAMPLE = 1000


def absorbed(columns: Sequence[Column], findings: Findings) -> list[Column]:
    """Move labels and units into the columns of numbers that they belong to, and drop jottings."""
    kept = {column.number: column for column in _without_jottings(columns, findings)}
    for column in [column for column in kept.values() if column.holds_words]:
        words = set(column.cells["word"][:_SAMPLE]) - {""}
        before, after = (_numbers_in(kept.get(column.number + side)) for side in (-1, 1))
        if _holds_units(column, words):
            of_time = {known_unit(word) for word in words} <= TIME_UNITS.keys()
            is_time = before and (names_time(before.heading) or (before.number == 1 and not before.name))
            owner = after if not before or before.unit or (is_time and not of_time and after) else before
            if owner and not owner.unit:
                kept[owner.number] = _with_units(owner, column)
            del kept[column.number]
        elif after and len(words) == 1 and not (column.name or after.name):
            kept[after.number] = replace(after, heading=parse_heading(min(words).rstrip(":= ")))
            del kept[column.number]
        elif (
            len(words) == 1 and _names_quantity(column, min(words)) and (value := _only_value(kept.values()))
        ):
            kept[value.number] = replace(value, heading=_renamed(value.heading, min(words)))
            del kept[column.number]
    return list(kept.values())


def _only_value(columns: Iterable[Column]) -> Column | None:
    """Return the column that a database calls just `value`, whatever was measured."""
    found = [
        c
        for c in columns
        if _numbers_in(c) and VALUE(c.name) and VALUE(c.name.lower()) and len(c.name.split()) == 1
    ]
    return found[0] if len(found) == 1 else None


def _names_quantity(column: Column, word: str) -> bool:
    return not STATE(column.name) and (TEMPERATURE(word) or OTHER_QUANTITY(word))


def _renamed(heading: Heading, label: str) -> Heading:
    named = parse_heading(label)
    return replace(heading, name=named.name, unit=heading.unit or named.unit)


def _numbers_in(column: Column | None) -> Column | None:
    return column if column and column.holds_numbers and "number" in column.cells else None


def _holds_units(column: Column, words: set[str]) -> bool:
    if UNIT(column.name):
        return True
    # A column of K is more often the thermocouple's type.
    return bool(words) and all(
        known_unit(word) and (len(word) > 1 or (not column.name and word != "K")) for word in words
    )


def _with_units(column: Column, units: Column) -> Column:
    words = units.cells["word"]
    spelled = {word: _unit_in(word) for word in set(words)}
    fields = column.cells.fields | {"unit": np.array([spelled[word] for word in words], object)}
    return replace(column, cells=Cells(len(words), fields))


def _unit_in(text: str) -> str:
    """Some meters write more than the unit, as in `T1 KTemp C`."""
    last = known_unit(text.rpartition(" ")[2])
    return known_unit(text) or (last if last in TEMPERATURE_SCALES and "temp" in text.lower() else text)


def _without_jottings(columns: Sequence[Column], findings: Findings) -> list[Column]:
    """Leave out the few cells that people put beyond an empty column of a spreadsheet."""
    kept: list[Column] = []
    jottings, apart = [], False
    for column in columns:
        if apart and not column.unit and 0 < _filled(column) <= min(12, column.cells.size / 2):
            jottings.append(str(column))
        elif column.heading.text or _filled(column):
            kept.append(column)
        else:
            apart = len(kept) > 1
    if jottings:
        findings.note(f"Left out as notes beside the table: {listed(jottings)}.")
    return kept


def _filled(column: Column) -> int:
    return max(map(column.cells.count, ("number", "word", "date", "clock", "pair")))
