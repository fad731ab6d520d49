"""The devices that a recording's options describe."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from drivers.base import Driver, PolledDriver
from drivers.ports.link import Endpoint
from drivers.registry import DEFAULT, find_driver
from drivers.sources.address import SOURCE_SETTINGS, Address
from fitting.notices import InputError

_NAMED_PORT = re.compile(r"(?:([\w-]+)=)?(.*)", re.DOTALL)
_ASSIGNMENT = re.compile(r"(?:([\w-]+)\.)?([\w-]+)=(.*)", re.DOTALL)
_SHORTCUTS = ("pattern", "unit")  # flags that stand for a setting


@dataclass(frozen=True)
class Device:
    name: str  # goes before its channels' names; empty for a lone device that was given none
    port: str  # an Address: it shows no password, but must reach the connection as it is
    driver: Driver
    baud: int | None

    @property
    def reports_slowly(self) -> bool:
        """Whether its probes may first be heard minutes apart, as on a broker or a pipe."""
        return isinstance(self.port, Address) and self.port.endpoint.wait >= 60


def describe_devices(ports: Sequence[str], options: Mapping[str, Any]) -> list[Device]:
    """Return a device for each `[NAME=]PORT`."""
    names, addresses = _split_ports(ports)
    endpoints = [address.endpoint for address in addresses]
    asked = _one_each(options["drivers"], ports, "--driver") if "drivers" in options else [None] * len(ports)
    kinds = list(map(_driver_for, endpoints, asked))
    bauds = [_baud(text) for text in _one_each(options.get("bauds", ["auto"]), ports, "--baud")]
    settings: list[dict[str, str]] = [{} for _ in ports]
    for owner, key, value in _assignments(options):
        if owner and owner not in names:
            known = f"choose from {', '.join(names)}" if any(names) else f"write just {key}={value}"
            raise InputError(f"--set names a device {owner!r} that is not here: {known}.")
        owners = [index for index, name in enumerate(names) if owner in ("", name)]
        plain = key.replace("-", "_")
        takers = [index for index in owners if plain in kinds[index].SETTINGS]
        sources = [endpoints[index] for index in owners if plain in endpoints[index].SETTINGS]
        if plain in SOURCE_SETTINGS and not (takers or sources):
            raise InputError(
                f"--set {key} is only for {SOURCE_SETTINGS[plain]}://: use that, or leave it out."
            )
        for endpoint in sources:
            endpoint.settings[plain] = value
        # If nothing takes the setting, the first driver says what it does take.
        for index in takers if takers or sources else owners[:1]:
            settings[index][key] = value
    drivers = [kind(**chosen) for kind, chosen in zip(kinds, settings, strict=True)]
    if "interval" in options:
        _check_interval(options["interval"].value, drivers)
    return list(map(Device, names, addresses, drivers, bauds))


def _driver_for(endpoint: Endpoint, name: str | None) -> type[Driver]:
    kind = find_driver((endpoint.default_driver or DEFAULT) if name is None else name)
    if objection := endpoint.objection(kind):
        raise InputError(
            f"--driver {name} cannot be used with {endpoint.name}, since {objection}: "
            "leave --driver out, or give it once for each port in order."
        )
    return kind


def _split_ports(ports: Sequence[str]) -> tuple[list[str], list[Address]]:
    matches = [match for port in ports if (match := _NAMED_PORT.fullmatch(port))]
    if not (matches and all(match[2] for match in matches)):
        raise InputError("No port was given: `thermodaq ports` lists them.")
    addresses = [Address(match[2]) for match in matches]
    letters = [chr(ord("A") + i) if i < 26 else f"D{i + 1}" for i in range(len(ports))]
    names = [
        match[1] or (letter if ports[1:] else "") for match, letter in zip(matches, letters, strict=True)
    ]
    for listed in ([address.endpoint.name for address in addresses], names):
        if repeated := [item for item in listed if listed.count(item) > 1]:
            raise InputError(f"{repeated[0]} is given twice: each device needs its own port and name.")
    return names, addresses


def _one_each(values: Sequence[str], ports: Sequence[str], flag: str) -> list[str]:
    if len(values) not in (1, len(ports)):
        raise InputError(
            f"{flag} is given {len(values)} times: give it once, or once for each port in order."
        )
    return list(values) * (len(ports) // len(values))


def _baud(text: str) -> int | None:
    if text.casefold() == "auto":
        return None
    if not (text.isdecimal() and 0 < int(text) < 2**31):
        raise InputError(f"--baud {text} is not a baud rate: give one such as 9600, or auto.")
    return int(text)


def _assignments(options: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    """Return each setting as (device, key, value), those for one device after those for all."""
    found = [("", key, options[key]) for key in _SHORTCUTS if key in options]
    for text in options.get("sets", ()):
        if not (match := _ASSIGNMENT.fullmatch(text)):
            raise InputError(f"--set {text!r} is not understood: write KEY=VALUE, as in --set unit=F.")
        found.append((match[1] or "", match[2], match[3]))
    return sorted(found, key=lambda assignment: bool(assignment[0]))


def _check_interval(interval: float, drivers: Sequence[Driver]) -> None:
    polled = [driver for driver in drivers if isinstance(driver, PolledDriver)]
    if not polled:
        raise InputError(
            f"With the {drivers[0].title} driver the device sets the pace: leave out --interval."
        )
    for driver in polled:
        if interval < driver.shortest_interval:
            raise InputError(
                f"The {driver.title} cannot be read that often: "
                f"give --interval {driver.shortest_interval:g}s or more."
            )
