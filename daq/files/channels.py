"""Columns of numbers as channels: which are temperatures, on what scale, and which readings are dead."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from daq.files.cells import Cells
from daq.files.column_units import ColumnUnit, assign
from daq.files.dead import dead_readings, floats_free, is_drive
from daq.files.entries import Channel
from daq.files.findings import Findings, counted, listed, quoted
from daq.files.naming import named_apart
from daq.files.table import Column
from daq.units import TEMPERATURE_SCALES, to_si, unit_label
from drivers.conventions.labels import Heading
from drivers.conventions.numbers import MILLIDEGREES, are_millidegrees
from drivers.conventions.roles import (
    IN_FAHRENHEIT,
    Company,
    is_switched,
    names_other,
    names_probe,
    repeats_in_fahrenheit,
    unit_in_degrees,
)
from drivers.conventions.turns import MOST_TURNS, ROUNDS, in_turn_warning, probes_in_turn
from drivers.conventions.units import DIFFERENCE, PARTS_OF_A_DEGREE, SETPOINT, known_unit, scales_in
from drivers.conventions.words import PROBE, TEMPERATURE, UNIT
from drivers.messages import Fault
from fitting.arrays import Array

_SAMPLE = 1000
_MOST_COMPARED = 16
_ON_ANY_SCALE = (Fault.FROZEN.value, Fault.NO_SENSOR.value)
_ABOUT_UNIT = re.compile(r"--unit|millidegrees|its unit")


@dataclass
class ChannelMaker:
    """Makes the channels of one table, in which columns lend each other their meaning."""

    columns: Sequence[Column]
    remarks: Sequence[str]
    given_scale: str
    findings: Findings
    millidegrees: str | None = None
    _assumed: list[str] = field(default_factory=list)
    _doubted: list[str] = field(default_factory=list)
    _lost: list[str] = field(default_factory=list)
    _overruled: bool = False

    def __post_init__(self) -> None:
        filled = [column for column in self.columns if column.cells.count("number")]
        self._company = Company([Heading(column.name, column.unit) for column in filled])
        self._filled, stated = filled, self._company.scales
        mentioned = scales_in(self.remarks)
        self._inferred = False
        self._scale, self._reason = "C", "give --unit F or K if that is wrong"
        if self.given_scale:
            self._scale, self._reason = self.given_scale, "--unit says so"
        elif len(stated) == 1:
            self._scale, self._reason = min(stated), "the other temperatures are"
        elif len(mentioned) == 1:
            self._scale, self._reason = min(mentioned), "the lines above the table say so"
            self._inferred = self._scale != "C" and not any(map(UNIT, self.remarks[:200]))

    def make_all(
        self,
        make: Callable[["ChannelMaker", Column], Channel],
        asked: Sequence[ColumnUnit],
        timers: Sequence[Column],
        in_file: Sequence[Column],
    ) -> dict[Column, Channel]:
        """Return every column's channel, by `make` unless its unit was given, and report on them."""
        made = {}
        if asked:
            # Columns go by the names that they have without the option, and what is said on the way is dropped.
            quiet = ChannelMaker(self.columns, self.remarks, self.given_scale, Findings(), self.millidegrees)
            usual = dict(zip(self.columns, named_apart([make(quiet, c) for c in self.columns]), strict=True))
            for column, given in assign(asked, usual, timers, in_file).items():
                made[column] = self._make_in(given, column, usual[column].name)
        made = {column: made.get(column) or make(self, column) for column in self.columns}
        self.report()
        return made

    def make(self, column: Column) -> Channel:
        name = column.name or f"column {column.number}"
        if column.settled:
            self._assumed += [quoted(name)] * bool(column.assumed_unit)
            self._scale = column.assumed_unit or self._scale
            assumed = "" if self.given_scale else column.assumed_unit
            return Channel(name, self._alive(column, name, ""), column.unit, column.number, assumed)
        column = self._in_whole_degrees(column, name)
        # A bare degree sign names no scale.
        unit = column.unit if column.unit not in ("", "°") else self._unit_for(column, name) or column.unit
        stored = unit_in_degrees(name, _sample(column)) if unit in TEMPERATURE_SCALES else unit
        if unit not in TEMPERATURE_SCALES:
            values = self._alive(column, name, "")
        elif stored == DIFFERENCE:
            values = to_si(self._alive(column, name, ""), "temperature difference", unit)
        elif stored == SETPOINT:
            values = _to_celsius(self._alive(column, name, ""), unit)
        else:
            values = self._celsius(column, name, unit)
            self._check_turns(values, name)
        guessed = quoted(name) in self._assumed and not self.given_scale
        return Channel(_with_dollars(column) or name, values, stored, column.number, self._scale * guessed)

    def keep(self, column: Column) -> Channel:
        """Return a column of a run file as it was written, unless it was added by hand."""
        written = re.fullmatch(r"'?(.*) \((.*)\)", column.heading.text)
        if not written or (known_unit(written[2]) in TEMPERATURE_SCALES and written[2] != "C"):
            return self.make(column)
        name, unit = written.groups()
        if unit.count(")") > unit.count("("):
            name, _, outer = name.rpartition(" (")
            unit = f"{outer} ({unit}"
        return Channel(name, self._alive(column, name, ""), unit, column.number)

    def _make_in(self, given: ColumnUnit, column: Column, name: str) -> Channel:
        """Return a column whose numbers are in the unit that was given for it, whatever the file says."""
        self._overruled = True
        fields = {key: each for key, each in (column.printed or column.cells).fields.items() if key != "unit"}
        numbers = fields.get("number", column.cells["number"])
        if given.parts > 1:
            numbers = np.where(dead_readings(numbers), np.inf, numbers / given.parts)
        if column.settled:
            self._withdraw_doubts(name, given)
            if given.stored == "C":
                numbers = np.where(np.isin(column.cells["fault"], _ON_ANY_SCALE), np.inf, numbers)
        cells = Cells(numbers.size, fields | {"number": numbers})
        column = replace(column, heading=replace(column.heading, unit=given.written), cells=cells)
        values = self._alive(column, name, given.scale if given.stored == "C" else "")
        if given.stored == DIFFERENCE:
            values = to_si(values, "temperature difference", given.scale)
        elif given.scale:
            values = _to_celsius(values, given.scale)
        if given.stored == "C" and not column.settled:
            self._check_turns(values, name)
        what = f"in {unit_label(given.written)}" if given.written else "a plain number"
        if not given.scale:
            what += ", not a temperature"
        elif given.scale != "C" or given.parts > 1:
            what += ", and was converted to °C"
        self.findings.note(f"As --column-unit says, {quoted(name)} (column {column.number}) is {what}.")
        return Channel(name, values, given.stored, column.number)

    def _withdraw_doubts(self, name: str, given: ColumnUnit) -> None:
        """Take back what a log's reader said of a column's unit, or of it as a probe if it is none."""
        about = re.compile(rf"'?{re.escape(name)}'? (?:was|has|stays) ")
        self.findings.warnings[:] = [
            each
            for each in self.findings.warnings
            if not (about.match(each.message) and (given.stored != "C" or _ABOUT_UNIT.search(each.message)))
        ]

    def report(self) -> None:
        if self._assumed:
            symbol = self._scale if self._scale == "K" else f"°{self._scale}"
            self.findings.note(
                f"With no unit, assumed to be in {symbol} ({self._reason}): {listed(self._assumed)}."
            )
            if self._inferred:
                self.findings.warn(
                    "unit-assumed",
                    f"Temperatures with no unit were read as {symbol}, only because the text above the table "
                    "mentions it: give --unit to confirm or correct that.",
                )
        elif self.given_scale:
            who = "the file or --column-unit" if self._overruled else "the file"
            self.findings.note(f"--unit was not used: {who} names the unit of every temperature.")
        if self._doubted:
            self.findings.note(f"With no unit, not taken for temperatures: {listed(self._doubted)}.")
        if self._lost:
            self.findings.warn(
                "dead-readings", f"Dead or unreadable readings were left out: {listed(self._lost)}."
            )

    def _in_whole_degrees(self, column: Column, name: str) -> Column:
        """Linux and many chips count temperature in parts of a degree."""
        values, parts = column.cells["number"], PARTS_OF_A_DEGREE.get(column.unit)
        alone = not column.name and len(self._filled) == 1
        if not column.unit and (TEMPERATURE(name) or alone) and not names_other(name):
            if self.millidegrees == "yes":
                parts = 1000
            elif not self.millidegrees and are_millidegrees(_sample(column)):
                parts = 1000
                self.findings.warn("unit-assumed", MILLIDEGREES.format(name))
        if not parts:
            return column
        cells = Cells(values.size, {"number": np.where(dead_readings(values), np.inf, values / parts)})
        return replace(column, heading=replace(column.heading, unit="C"), cells=cells)

    def _unit_for(self, column: Column, name: str) -> str:
        values, filled = _sample(column), not np.isnan(column.cells["number"]).all()
        is_temperature = (filled or TEMPERATURE(name) or PROBE(name)) and self._company.is_temperature(
            name, values, wary=self._company.mixed and not self.given_scale
        )
        if is_temperature and not (self.given_scale or names_probe(name)):
            is_temperature = not self._is_drive(column)
        others = self._samples_beside(column)
        if is_temperature and not self.given_scale and any(repeats_in_fahrenheit(c, values) for c in others):
            self.findings.warn("unit-assumed", IN_FAHRENHEIT.format(name))
            return "F"
        if filled:
            (self._assumed if is_temperature else self._doubted).append(quoted(name))
        return self._scale if is_temperature else ""

    def _is_drive(self, column: Column) -> bool:
        """Tell a heater's drive or setpoint, beside a probe whose readings have fractions."""
        values = column.cells["number"]
        values = values[np.isfinite(values) & ~dead_readings(values)]
        whole = values.size > 0 and not (values % 1).any()
        return bool(
            whole
            and any(value % 1 for sample in self._samples_beside(column) for value in sample)
            and (is_switched(_sample(column)) or is_drive(values))
        )

    def _samples_beside(self, column: Column) -> Iterator[list[float]]:
        yield from (sample for other, sample in self._compared if other is not column)

    @cached_property
    def _compared(self) -> list[tuple[Column, list[float]]]:
        return [(column, _sample(column)) for column in self._filled[:_MOST_COMPARED]]

    def _check_turns(self, values: Array, name: str) -> None:
        length = MOST_TURNS * ROUNDS
        for start in (0, max(values.size - length, 0)) if len(self._filled) <= 2 else ():
            some = values[start : start + length]
            if (count := probes_in_turn(some[np.isfinite(some)].tolist())) > 1:
                self.findings.warn("device", in_turn_warning(name, count))

    def _celsius(self, column: Column, name: str, scale: str) -> Array:
        values = self._alive(column, name, scale)
        self._check_scale(values, name, scale, stated=column.unit == scale)
        scales = (
            {scale, *column.cells["unit"]} & TEMPERATURE_SCALES.keys() if "unit" in column.cells else {scale}
        )
        celsius = _to_celsius(values, scale)
        for other in scales - {scale}:
            celsius = np.where(column.cells["unit"] == other, _to_celsius(values, other), celsius)
        if column.unit == scale and scales != {"C"}:
            self.findings.note(
                f"Temperatures in {' and '.join(sorted(scales - {'C'}))} were converted to °C."
            )
        return celsius

    def _check_scale(self, values: Array, name: str, scale: str, stated: bool) -> None:
        if scale == "F" or (scale == "C" and (stated or self.given_scale)):
            return
        low, high = np.fmin.reduce(values, initial=np.inf), np.fmax.reduce(values, initial=-np.inf)
        if scale == "C" and 260 < low <= high < 380:
            self.findings.warn(
                "unit-assumed",
                f"{quoted(name)} has no unit and was read as °C, but looks like kelvin: give --unit.",
            )
        elif scale == "K" and low <= high < 150:
            self.findings.warn(
                "unit-assumed",
                f"{quoted(name)} was read as kelvin, which puts it below −120 °C. If K is the type of "
                "thermocouple, rename the column.",
            )

    def _alive(self, column: Column, name: str, scale: str) -> Array:
        values = column.cells["number"]
        bare = not (column.unit or names_probe(name))
        dead = dead_readings(values, scale, bare)
        lost = np.count_nonzero(dead) + sum(map(column.cells.count, ("word", "date", "clock", "pair")))
        if scale and floats_free(values):
            self.findings.warn(
                "open-input",
                f"{quoted(name)} is dead: it wanders in and out of overload, as an input with no probe does.",
            )
            return np.full(values.size, np.nan)
        if not lost:
            return values
        word = next(filter(None, column.cells.fields.get("word", ())), "")
        example = f" (such as {quoted(word)})" if word else ""
        values = np.where(dead, np.nan, values)
        if np.isnan(values).all():
            self.findings.note(
                f"{quoted(name)} is dead: it has no valid reading in {counted(lost, 'row')}{example}."
            )
        else:
            self._lost.append(f"{lost:,} of {quoted(name)}{example}")
        return values


def _sample(column: Column) -> list[float]:
    values = column.cells["number"][:: max(column.cells.size // _SAMPLE, 1)]
    return values[np.isfinite(values)].tolist()


def _to_celsius(values: Array, scale: str) -> Array:
    # Rounding removes digits that come from the arithmetic, not from the probe.
    return values if scale == "C" else to_si(values, "temperature", scale).round(10)


def _with_dollars(column: Column) -> str:
    """Return a name as it was written, if its dollar signs were taken for LaTeX in search of a unit."""
    written = column.heading.text
    if column.heading.unit:
        written, found = re.subn(r" ?(?:\([^()]*\)|\[[^\[\]]*\])$", "", written)
        if not found:
            return ""
    return written if "$" in written and written != "$T$" else ""
