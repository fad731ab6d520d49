"""A probe's straight-line calibration, and the file that keeps one for each channel."""

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from drivers.errors import SettingError
from drivers.thermometry.curve import Array

VERSION = 1
_VERSION_KEY = "thermodaq_calibration"
_MOST_BYTES = 1_000_000


@dataclass(frozen=True)
class Calibration:
    """What a probe read at one or two known temperatures, as (read, true) in °C. One point gives an offset.

    >>> print(Calibration(((1.0, 0.0), (99.0, 100.0))).apply(25.5).round(2))
    25.0
    """

    points: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        if len(self.points) not in (1, 2) or not all(
            math.isfinite(read + true) for read, true in self.points
        ):
            raise SettingError("A calibration needs one or two points: give each as (read, true) in °C.")
        if len(self.points) == 2 and math.prod(self._rises()) <= 0:
            raise SettingError("The probe read no higher at the warmer point: check the order of the points.")

    @property
    def gain(self) -> float:
        if len(self.points) == 1:
            return 1.0
        read_rise, true_rise = self._rises()
        return true_rise / read_rise

    @property
    def offset(self) -> float:
        read, true = self.points[0]
        return true - self.gain * read

    def apply(self, celsius: ArrayLike) -> Array:
        return self.gain * np.asarray(celsius, dtype=np.float64) + self.offset

    def _rises(self) -> tuple[float, float]:
        (read0, true0), (read1, true1) = self.points
        return read1 - read0, true1 - true0


def save_calibrations(path: Path, calibrations: Mapping[str, Calibration], made: str) -> None:
    """Write a calibration file. `made` is a date for whoever opens it."""
    channels = {
        name: [{"read": read, "true": true} for read, true in calibration.points]
        for name, calibration in calibrations.items()
    }
    content = {_VERSION_KEY: VERSION, "made": made, "channels": channels}
    path.write_text(json.dumps(content, indent=2, ensure_ascii=False) + "\n", encoding="utf-8")


def load_calibrations(path: Path) -> dict[str, Calibration]:
    """Return the calibration of each channel named in a file."""
    with path.open("rb") as file:
        raw = file.read(_MOST_BYTES + 1)
    if len(raw) > _MOST_BYTES:
        raise SettingError(
            f"{path} is over the limit of {_MOST_BYTES:,} bytes for a calibration file: "
            "make one with `thermodaq calibrate`."
        )
    try:
        content = json.loads(raw.decode("utf-8-sig"))
        if content[_VERSION_KEY] <= VERSION:
            return {
                name: Calibration(tuple((float(point["read"]), float(point["true"])) for point in points))
                for name, points in content["channels"].items()
            }
    except SettingError as error:
        raise SettingError(f"{path}: {error}") from None
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise SettingError(
            f"{path} is not a calibration file, or is damaged: make one with `thermodaq calibrate`."
        ) from None
    raise SettingError(f"{path} was written by a newer thermodaq: upgrade to read it.")
