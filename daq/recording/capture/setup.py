"""How a recording was set up, as a capture stores it, and the same set-up with some of it overridden."""

import json
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from daq.files.options import CORRECTING
from daq.options import only, parse_options
from daq.recording.devices import Device, describe_devices
from drivers.registry import driver_names, find_driver
from fitting.quantity import Quantity

_SECRET = re.compile(r"pass(word|wd|phrase)|secret|token|api_?key", re.IGNORECASE)
_AMOUNTS = ("frozen_after", "duration")


@dataclass(frozen=True)
class StoredDevice:
    name: str
    port: str
    driver: str
    settings: dict[str, str]  # as they were typed


@dataclass(frozen=True)
class Setup:
    devices: list[StoredDevice]
    date: str  # the wall clock at the moment of this step
    options: dict[str, Any]  # those that bear on the rows, in SI
    calibration: str = ""  # the text of the file, which may be gone or changed by the time of a replay
    continues: str = ""  # with --append, the wall clock at the run's time 0
    recalled: dict[str, str] = field(default_factory=dict)  # and that run's metadata, for the drivers

    @classmethod
    def of(
        cls,
        devices: Sequence[Device],
        options: Mapping[str, Any],
        date: datetime,
        continues: datetime | None,
        recalled: Mapping[str, str],
    ) -> Self:
        stored = [
            StoredDevice(
                device.name,
                str(device.port),
                _registry_name(device, options.get("drivers", ())),
                {
                    key: value
                    for key, value in _settings_for(device.name, options).items()
                    if key in device.driver.SETTINGS and not _SECRET.search(key)
                },
            )
            for device in devices
        ]
        kept = only(options, CORRECTING) | {k: options[k] for k in (*_AMOUNTS, "samples") if k in options}
        calibration = kept.pop("calibration", None)
        return cls(
            stored,
            date.isoformat(),
            {key: value.value if isinstance(value, Quantity) else value for key, value in kept.items()},
            Path(calibration).read_text(encoding="utf-8-sig") if calibration else "",
            continues.isoformat() if continues else "",
            dict(recalled),
        )

    @classmethod
    def decode(cls, data: bytes) -> Self:
        said = json.loads(data)
        devices = [StoredDevice(d["name"], d["port"], d["driver"], d["settings"]) for d in said["devices"]]
        return cls(
            devices,
            said["date"],
            said["options"],
            said["calibration"],
            said["continues"],
            said.get("recalled", {}),
        )

    def encode(self) -> bytes:
        return json.dumps(asdict(self)).encode()

    def describe(self, overrides: Mapping[str, Any]) -> list[Device]:
        """Return the devices with new drivers. What `overrides` does not set stays as it was."""
        drivers = list(overrides.get("drivers") or [device.driver for device in self.devices])
        kept = [
            f"{device.name}.{key}={value}".removeprefix(".")
            for device, driver in zip(self.devices, drivers * len(self.devices), strict=False)
            for key, value in device.settings.items()
            if key in find_driver(driver).SETTINGS and key not in _settings_for(device.name, overrides)
        ]
        ports = [f"{device.name}={device.port}".removeprefix("=") for device in self.devices]
        return describe_devices(
            ports, {**overrides, "drivers": drivers, "sets": [*kept, *overrides.get("sets", ())]}
        )

    def row_options(self) -> dict[str, Any]:
        """Return the stored options as `parse_options` gives them, less the calibration."""
        amounts = {key: Quantity(self.options[key]) for key in _AMOUNTS if key in self.options}
        return self.options | amounts | parse_options(only(self.options, CORRECTING), CORRECTING)


def _registry_name(device: Device, typed: Sequence[str]) -> str:
    def is_its_name(name: str) -> bool:
        return find_driver(name) is type(device.driver)

    # What was typed comes first, so that no other package's driver is loaded without need.
    return next(filter(is_its_name, typed), "") or next(filter(is_its_name, driver_names()))


def _settings_for(device: str, options: Mapping[str, Any]) -> dict[str, str]:
    """Return the settings that the options give to one device. Its own win over those for all."""
    for_all = {key: options[key] for key in ("pattern", "unit") if key in options}
    own: dict[str, str] = {}
    for text in options.get("sets", ()):
        target, _, value = text.partition("=")
        owner, _, key = target.rpartition(".")
        if owner in ("", device):
            (own if owner else for_all)[key.replace("-", "_")] = value
    return for_all | own
