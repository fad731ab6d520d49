"""What --column-unit asks for, and which columns it means."""

import difflib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from daq.files.entries import Channel
from daq.files.findings import listed, quoted
from daq.files.naming import channels_called
from daq.files.table import Column, columns_called
from drivers.conventions.units import DIFFERENCE, PARTS_OF_A_DEGREE, SCALES, SETPOINT, known_unit
from fitting.notices import InputError

_IN_DEGREES = {"": "C", "delta": DIFFERENCE, "set": SETPOINT}
# Any other word is taken for a unit, so a slip in one of these would stop the column being a temperature.
_SPELLED = {"celsius": "C", "centigrade": "C", "fahrenheit": "F", "kelvin": "K"}


@dataclass(frozen=True)
class ColumnUnit:
    text: str  # as it was typed
    column: str
    written: str  # the unit of the numbers in the file; empty for none
    stored: str  # that of the channel
    scale: str = ""  # C, F or K, if they are degrees
    parts: int = 1  # to a degree


def column_units(options: Mapping[str, Any]) -> list[ColumnUnit]:
    return [_parse(text) for text in options.get("column_units", ())]


def _parse(text: str) -> ColumnUnit:
    column, _, unit = text.rpartition("=")
    column, unit = column.strip(), " ".join(unit.split())
    if not (column and unit):
        raise InputError(
            f"--column-unit {quoted(text)} is not understood: write COLUMN=UNIT, as in 3=F, skin=K, 4=mV or "
            "5=none."
        )
    if unit.casefold() == "none":
        return ColumnUnit(text, column, "", "")
    if (known := known_unit(unit) or unit) in PARTS_OF_A_DEGREE:
        return ColumnUnit(text, column, known, "C", "C", PARTS_OF_A_DEGREE[known])
    kind, _, last = known.rpartition(" ")
    if kind.casefold() in _IN_DEGREES and (scale := known_unit(last)) in SCALES:
        return ColumnUnit(text, column, known, _IN_DEGREES[kind.casefold()], scale)
    if meant := difflib.get_close_matches(unit.casefold(), _SPELLED, n=1, cutoff=0.7):
        raise InputError(
            f"--column-unit {text}: {quoted(unit)} is not a known scale. "
            f"If {meant[0]} is meant, write {_SPELLED[meant[0]]}."
        )
    return ColumnUnit(text, column, known, known)


def assign(
    asked: Sequence[ColumnUnit],
    made: Mapping[Column, Channel],
    timers: Sequence[Column],
    in_file: Sequence[Column],
) -> dict[Column, ColumnUnit]:
    """Return the unit given to each column. `made` holds the channels as `inspect` shows them without any."""
    assigned: dict[Column, ColumnUnit] = {}
    for each in asked:
        if not (found := _meant(each.column, made, in_file)):
            raise InputError(f"--column-unit {each.text}: {_why_not(each.column, made, timers, in_file)}")
        assigned |= dict.fromkeys(found, each)
    return assigned


def _meant(wanted: str, made: Mapping[Column, Channel], in_file: Sequence[Column]) -> list[Column]:
    channels = list(made.values())
    if named := [column for column, channel in made.items() if channel.name == wanted]:
        return named
    if not (headed := columns_called(in_file, wanted)):
        found = channels_called(channels, wanted)[:1]
        return [column for column, channel in made.items() if channel in found]
    return [column for column in made if column.number == headed[0].number]


def _why_not(
    wanted: str, made: Mapping[Column, Channel], timers: Sequence[Column], in_file: Sequence[Column]
) -> str:
    choices = listed((f"{each.column} {each.name!r}" for each in made.values()), 30)
    if not (found := columns_called(in_file, wanted)):
        return f"there is no column {quoted(wanted)}. Choose by number or name from {choices}."
    if found[0].number in (each.number for each in timers):
        return (
            f"{found[0]} holds the time. Give its unit with --time-unit, or if it is not the time, give "
            "--time-column or --interval."
        )
    return f"{found[0]} holds no readings. Choose by number or name from {choices}."
