"""Calibrations from what probes read in melting ice and boiling water."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from daq.commands.calibrate.options import CALIBRATING
from daq.files.corrections import assignments
from daq.files.options import READING
from daq.files.reader import read
from daq.options import only, parse_options
from daq.report.document import Answer, Document, Section, Table
from daq.results.result import Result
from daq.units import parse_quantity
from drivers.messages import is_cold_junction
from drivers.thermometry.calibration import Calibration
from drivers.thermometry.water import air_pressure, boiling_point
from fitting.arrays import Array
from fitting.notices import InputError, Notice
from fitting.signals.readings import drift, midmean

# In kelvin: how close to a bath a reading taken in it must be, and how far a settled one may drift.
NEAR = 10.0
SETTLED = 0.3


@dataclass(frozen=True)
class ProbeCalibrations(Result):
    calibrations: Mapping[str, Calibration]
    boiling_point: float | None
    warnings: tuple[Notice, ...]

    def _json(self) -> Mapping[str, object]:
        channels = [
            {
                "name": name,
                "gain": calibration.gain,
                "offset": calibration.offset,
                "points": [{"read": read, "true": true} for read, true in calibration.points],
            }
            for name, calibration in self.calibrations.items()
        ]
        return {"channels": channels, "boiling_point": self.boiling_point, "warnings": self.warnings}

    def document(self) -> Document:
        rows = [
            (
                name,
                ", ".join(f"{read:.2f} at {true:.2f}" for read, true in calibration.points),
                f"{calibration.gain:.5f}",
                f"{calibration.offset:+.2f}",
            )
            for name, calibration in self.calibrations.items()
        ]
        table = Table(("Channel", "Read (°C)", "Gain", "Offset (°C)"), rows)
        return Document(
            "Calibration",
            answers=[Answer("Water boils at", f"{self.boiling_point:.2f} °C")] if self.boiling_point else [],
            warnings=self.warnings,
            sections=[Section("Corrected = gain × reading + offset", [table], in_terminal=True)],
        )


def calibrate(**given: object) -> ProbeCalibrations:
    """Return a calibration for each probe that was in every bath given."""
    options = parse_options(given, CALIBRATING + READING)
    warnings: list[Notice] = []
    baths = {"ice": 0.0} if "ice" in options else {}
    if "boiling" in options:
        baths["boiling"] = _boiling_point(options, warnings)
    if not baths:
        raise InputError("There is nothing to calibrate against: give --ice, --boiling or both.")
    readings = {bath: _readings(bath, options) for bath in baths}
    calibrations = {}
    for name in dict.fromkeys(name for channels in readings.values() for name in channels):
        near = {bath: _near(readings[bath].get(name, np.empty(0)), true) for bath, true in baths.items()}
        if missed := [bath for bath in baths if not near[bath].size]:
            message = f"{name!r} has no reading within {NEAR:g} K of the {missed[0]} point"
            warnings.append(Notice("not-in-bath", f"{message}, and is not calibrated."))
            continue
        points = [(_settled(near[bath], name, bath, warnings), true) for bath, true in baths.items()]
        calibrations[name] = Calibration(tuple(points))
    if not calibrations:
        temperatures = " and ".join(f"{true:.1f} °C" for true in baths.values())
        raise InputError(
            f"No channel read within {NEAR:g} K of {temperatures}: "
            "check the unit, that --ice and --boiling are not swapped, and that the channels' names agree."
        )
    return ProbeCalibrations(calibrations, baths.get("boiling"), tuple(warnings))


def _boiling_point(options: Mapping[str, Any], warnings: list[Notice]) -> float:
    if "pressure" in options and "altitude" in options:
        raise InputError("--pressure and --altitude both set the boiling point: give only one.")
    if "pressure" in options:
        return boiling_point(options["pressure"].value)
    if "altitude" in options:
        return boiling_point(air_pressure(options["altitude"].value))
    message = "Sea level was assumed; water boils 1 K lower every 300 m up: give --altitude or --pressure."
    warnings.append(Notice("sea-level-assumed", message))
    return boiling_point()


def _readings(bath: str, options: Mapping[str, Any]) -> dict[str, Array]:
    given = options[bath]
    if Path(given).exists() or not ("=" in given or re.fullmatch(r"[-+]?[\d.]+ ?°?[CFK]?", given)):
        return _recorded(given, options)
    pairs = assignments(given.split(","))
    if not all(name for name, _ in pairs):
        raise InputError(f"--{bath} {given} does not name the channel: write it like T1=0.6,T2=-0.3.")
    return {name: np.array([parse_quantity(text, "temperature", f"--{bath}").value]) for name, text in pairs}


def _recorded(path: str, options: Mapping[str, Any]) -> dict[str, Array]:
    run = read(path, **only(options, READING))
    probes = [run.channel(column) for column in options.get("probes", ())] or [
        channel for channel in run.channels if channel.is_temperature and not is_cold_junction(channel.name)
    ]
    for probe in probes:
        if f"calibration of {probe.name}" in run.metadata:
            raise InputError(
                f"{probe.name!r} in {path} is calibrated already: record it without --calibration."
            )
    return {probe.name: probe.values for probe in probes}


def _near(readings: Array, true: float) -> Array:
    return readings[np.abs(readings - true) <= NEAR]


def _settled(readings: Array, name: str, bath: str, warnings: list[Notice]) -> float:
    """Return the level of the later half of the readings, by which time the probe should have arrived."""
    late = readings[readings.size // 2 :]
    if late.size > 1:
        if (moved := abs(drift(late))) > SETTLED:
            message = (
                f"{name!r} was still moving by {moved:.1f} K at the {bath} point: stir, and record longer."
            )
            warnings.append(Notice("not-settled", message))
        if not late.any():
            message = (
                f"{name!r} read exactly 0.00 throughout. A MAX6675 cannot read lower, so its error may be "
                "hidden, and a dead converter reads the same."
            )
            warnings.append(Notice("clipped-at-zero", message))
    return round(midmean(late), 4)
