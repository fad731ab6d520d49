"""Channels turned into corrected temperatures, with their raw values kept beside them."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from daq.files.entries import Channel
from daq.files.run import Run, run_with, whole
from daq.files.sensors import Sensor, parse_sensor
from drivers.messages import is_cold_junction
from drivers.thermometry.calibration import Calibration, load_calibrations
from fitting.arrays import Array
from fitting.notices import InputError, Notice

# Not "C", so that nothing takes the raw copy for another probe.
UNCORRECTED = "uncorrected C"
_DECIMALS = 4
_JUNCTION_SPAN = (-55.0, 150.0)
_ROOM, _ROOM_DOUBT = 23.0, 5.0  # °C and K: the terminals of a meter that does not log them


@dataclass(frozen=True)
class Step:
    """The correction of one channel. Channels are known by their place in a row."""

    place: int
    raw_unit: str
    sensor: Sensor | None
    junction: Channel | float | None
    calibration: Calibration | None
    junction_assumed: bool = False

    def apply(self, raw: Array, junction: Array) -> Array:
        celsius = (
            self.sensor.convert(raw * self.sensor.units[self.raw_unit], junction) if self.sensor else raw
        )
        return np.round(self.calibration.apply(celsius) if self.calibration else celsius, _DECIMALS)

    def describe(self) -> dict[str, str]:
        said = {}
        if self.sensor:
            said["sensor"] = self.sensor.name
        if isinstance(self.junction, Channel):
            said["sensor"] += f" with its cold junction at {self.junction.name}"
        elif self.junction is not None:
            said["sensor"] += (
                f" with its cold junction {'assumed ' * self.junction_assumed}at {self.junction:g} C"
            )
        if self.calibration:
            said["calibration"] = f"{self.calibration.gain:.6f} x reading {self.calibration.offset:+.4f} C"
        return said


class Plan:
    """Corrections worked out for one set of channels."""

    def __init__(self, given: Sequence[Channel], steps: Iterable[Step]) -> None:
        self._given = tuple(given)
        # A cold junction may itself be a thermistor, which has to be converted first.
        self.steps = sorted(steps, key=lambda step: (step.junction is not None, step.place))
        self.channels = [(channel.name, channel.unit) for channel in given]
        self.metadata: dict[str, str] = {}
        self._copied: list[int] = []
        for step in sorted(self.steps, key=lambda step: step.place):
            name = given[step.place].name
            self.channels[step.place] = (name, "C")
            self.metadata |= {f"{what} of {name}": how for what, how in step.describe().items()}
            if all(channel.name != f"{name} raw" for channel in given):
                self.channels.append((f"{name} raw", UNCORRECTED if step.raw_unit == "C" else step.raw_unit))
                self._copied.append(step.place)

    def apply(self, values: ArrayLike) -> Array:
        """Return one row, or a table of rows, with a value for each of `channels`."""
        raw = np.asarray(values, dtype=np.float64)
        table = np.concatenate([raw, raw[..., self._copied]], axis=-1)
        for step in self.steps:
            if isinstance(step.junction, Channel):
                junction = table[..., self._given.index(step.junction)]
            else:
                junction = np.asarray(step.junction, dtype=np.float64)
            table[..., step.place] = step.apply(raw[..., step.place], junction)
        return table


@dataclass(frozen=True)
class Corrections:
    """What the `CORRECTING` options ask for. In each pair the first is a column, or "" for all."""

    sensors: Sequence[tuple[str, Sensor]]
    junction_columns: Sequence[tuple[str, str]]
    junction: float | None
    calibrations: Mapping[str, Calibration]

    @classmethod
    def from_options(cls, options: Mapping[str, Any]) -> Self:
        sensors = [(column, parse_sensor(text)) for column, text in assignments(options.get("sensors", ()))]
        columns = assignments(options.get("cold_junction_columns", ()))
        junction = options["cold_junction"].value if "cold_junction" in options else None
        if (columns or junction is not None) and not any(sensor.needs_junction for _, sensor in sensors):
            raise InputError(
                "A cold junction belongs to a thermocouple: name its type too, as in --sensor K."
            )
        if junction is not None and not _JUNCTION_SPAN[0] <= junction <= _JUNCTION_SPAN[1]:
            raise InputError(
                f"A cold junction at {junction:g} °C is not believable: add its unit, like 298K."
            )
        calibrations = load_calibrations(Path(options["calibration"])) if "calibration" in options else {}
        return cls(sensors, columns, junction, calibrations)

    def __bool__(self) -> bool:
        return bool(self.sensors or self.calibrations)

    def plan(self, channels: Iterable[tuple[str, str]]) -> Plan:
        """Prepare to correct rows as they arrive, from channels given as (name, unit)."""
        empty = np.empty(0)
        listed = [Channel(name, empty, unit, column) for column, (name, unit) in enumerate(channels, start=2)]
        return self._plan(Run(empty, listed))

    def apply(self, run: Run) -> Run:
        """Return a whole run corrected."""
        if not self:
            return run
        corrected = self._corrected(run)
        if not run.exclusion:
            return corrected
        channels = self._corrected(whole(run)).channels
        return run_with(corrected, exclusion=replace(run.exclusion, channels=channels))

    def _corrected(self, run: Run) -> Run:
        plan = self._plan(run)
        if repeated := [key for key in plan.metadata if key in run.metadata]:
            raise InputError(f"The {repeated[0]} has been applied already: start from the uncorrected file.")
        table = plan.apply(np.column_stack([channel.values for channel in run.channels]))
        columns = [channel.column for channel in run.channels] + [None] * len(plan.channels)
        channels = [
            Channel(name, values, unit, column)
            for (name, unit), values, column in zip(plan.channels, table.T, columns, strict=False)
        ]
        return Run(
            run.time,
            channels,
            events=run.events,
            metadata={**run.metadata, **plan.metadata},
            started=run.started,
            source=run.source,
            notes=[*run.notes, *(f"The {what} is {how}." for what, how in plan.metadata.items())],
            warnings=[*run.warnings, *_losses(run.channels, channels), *_assumed_junctions(plan, run)],
        )

    def _plan(self, run: Run) -> Plan:
        sensors = self._assign_sensors(run)
        steps = []
        for place, channel in enumerate(run.channels):
            sensor = sensors.get(channel)
            calibration = self.calibrations.get(channel.name) if sensor or channel.is_temperature else None
            if sensor or calibration:
                unit = _raw_unit(channel, sensor) if sensor else "C"
                junction = self._junction(run, channel, sensors) if sensor and sensor.needs_junction else None
                assumed = bool(sensor and sensor.read_as and junction is None)
                steps.append(Step(place, unit, sensor, _ROOM if assumed else junction, calibration, assumed))
        if self.calibrations and not any(step.calibration for step in steps):
            raise InputError(
                f"The calibration is for {_names(self.calibrations)}, and no temperature here is so named: "
                f"rename its channels to match {_names(channel.name for channel in run.channels)}."
            )
        return Plan(run.channels, steps)

    def _assign_sensors(self, run: Run) -> dict[Channel, Sensor]:
        junctions = [run.channel(column) for _, column in self.junction_columns] + _named_as_junction(run)
        assigned: dict[Channel, Sensor] = {}
        # A sensor given for one column overrides one given for all.
        for column, sensor in sorted(self.sensors, key=lambda pair: bool(pair[0])):
            suited = [c for c in run.channels if sensor.unit_of(c.unit) and c not in junctions]
            if not (column or suited):
                raise InputError(
                    f"No channel is in {' or '.join(sensor.units)}, as a {sensor.name} would be: "
                    f"name the column and its unit, as in --sensor 2=SENSOR:{next(iter(sensor.units))}."
                    + _wrong_type_hint(sensor, run.channels)
                )
            assigned |= dict.fromkeys([run.channel(column)] if column else suited, sensor)
        return assigned

    def _junction(
        self, run: Run, probe: Channel, sensors: Mapping[Channel, Sensor]
    ) -> Channel | float | None:
        """Return the most specific cold junction that was given, or else the one the channels' names show.

        A meter that compensated for the wrong type leaves only a small share of the junction's error, and seldom
        logs it. So there it may stay unknown, which is None.
        """
        own = [column for which, column in self.junction_columns if which and run.channel(which) is probe]
        common = [column for which, column in self.junction_columns if not which]
        if not own and self.junction is not None:
            return self.junction
        if sensors[probe].read_as and not (own or common or _named_as_junction(run)):
            return None
        junction = run.channel((own or common)[-1]) if own or common else _guess_junction(run, probe)
        sensor = sensors.get(junction)
        if sensor.needs_junction if sensor else not junction.is_temperature:
            raise InputError(
                f"{junction.name!r} cannot be the cold junction of {probe.name!r}: "
                "choose a temperature that does not come from a thermocouple."
            )
        return junction


def assignments(texts: Iterable[str]) -> list[tuple[str, str]]:
    """Split each `[COLUMN=]VALUE` in two."""
    return [(column.strip(), value.strip()) for column, _, value in (text.rpartition("=") for text in texts)]


def _named_as_junction(run: Run) -> list[Channel]:
    return [c for c in run.channels if c.is_temperature and is_cold_junction(c.name)]


def _guess_junction(run: Run, probe: Channel) -> Channel:
    candidates = _named_as_junction(run)
    # The probe's name as a whole word: T1_cj and "CJ T1" belong to T1, and T10_cj does not.
    own = [c for c in candidates if re.search(rf"(?<![^\W_]){re.escape(probe.name)}(?![^\W_])", c.name)]
    if len(own or candidates) != 1:
        raise InputError(
            f"The cold junction of {probe.name!r} is not known: give its temperature with --cold-junction, "
            "or the channel that measures it with --cold-junction-column."
        )
    return (own or candidates)[0]


def _raw_unit(channel: Channel, sensor: Sensor) -> str:
    if unit := sensor.unit_of(channel.unit):
        return unit
    raise InputError(
        f"{channel.name!r} is not in {' or '.join(sensor.units)}, as a {sensor.name} would be: "
        f"if it is, add the unit, as in --sensor {channel.column or 2}=SENSOR:{next(iter(sensor.units))}."
        + _wrong_type_hint(sensor, [channel])
    )


def _wrong_type_hint(sensor: Sensor, channels: Iterable[Channel]) -> str:
    if not (sensor.kind and any(channel.is_temperature for channel in channels)):
        return ""
    other = "K" if sensor.kind == "T" else "T"
    return (
        f" If a type {sensor.kind} probe was logged in degrees by a meter set to another type, such as {other}, "
        f"give --sensor {sensor.kind}-as-{other}."
    )


def _assumed_junctions(plan: Plan, run: Run) -> Iterator[Notice]:
    for step in (each for each in plan.steps if each.junction_assumed):
        channel = run.channels[step.place]
        usual, warmer = (step.apply(channel.values, np.array(_ROOM + more)) for more in (0.0, _ROOM_DOUBT))
        shift = np.fmax.reduce(np.abs(warmer - usual), initial=0.0)
        yield Notice(
            "cold-junction-assumed",
            f"The meter's terminals are taken to have been at {_ROOM:g} °C. If they were {_ROOM_DOUBT:g} K from "
            f"that, {channel.name!r} is off by up to {shift:.2g} K: give --cold-junction or --cold-junction-column.",
        )


def _losses(before: Sequence[Channel], after: Sequence[Channel]) -> list[Notice]:
    return [
        Notice(
            "out-of-range",
            f"{old.count - new.count} of {old.count} readings of {old.name!r} are outside the sensor's range "
            "or have no cold junction, and were left empty: check the sensor's type and unit.",
        )
        for old, new in zip(before, after, strict=False)
        if new.count < old.count
    ]


def _names(names: Iterable[str]) -> str:
    return ", ".join(map(repr, names))
