"""The sensors that --sensor can name."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from drivers.thermometry.resistance import Thermistor, platinum_celsius
from drivers.thermometry.thermocouples import (
    MAX31855_SLOPES,
    THERMOCOUPLE_TYPES,
    max31855_celsius,
    retyped_celsius,
    thermocouple_celsius,
)
from fitting.arrays import Array
from fitting.notices import InputError

_MILLIVOLTS = {"mV": 1.0, "V": 1e3, "uV": 1e-3}
_OHMS = {"ohm": 1.0, "kohm": 1e3}
_CELSIUS = {"C": 1.0}


@dataclass(frozen=True)
class Sensor:
    name: str
    # (signal, cold junction in °C) to °C, with NaN where the signal is out of range.
    convert: Callable[[Array, Array], Array]
    units: Mapping[str, float]  # the factor from each unit to the one that `convert` takes
    needs_junction: bool = False
    stated_unit: str = ""  # overrides the channel's own
    kind: str = ""  # a thermocouple's type
    read_as: str = ""  # the type that a meter took it for

    def unit_of(self, channel_unit: str) -> str | None:
        """Return which of this sensor's units a channel is in, or None if it is in none of them."""
        return self.stated_unit or _find_unit(channel_unit, self.units)


def parse_sensor(text: str) -> Sensor:
    """Return the sensor that text such as `K`, `T:uV`, `J-as-T`, `max31855:J`, `pt1000` or `ntc:10k:3950` names."""
    *words, last = (word.strip() for word in text.split(":"))
    if (sensor := _named(words)) and (unit := _find_unit(last, sensor.units)):
        return replace(sensor, stated_unit=unit)
    if sensor := _named([*words, last]):
        return sensor
    raise InputError(
        f"--sensor {text!r} is not known: give a thermocouple type ({' '.join(THERMOCOUPLE_TYPES)}), "
        "J-as-T for a type J that was read as a T, max31855, pt100, pt1000, ntc:R25:BETA or ntc:A:B:C, "
        "with a unit after it if need be, as in K:mV."
    )


def _named(words: list[str]) -> Sensor | None:
    match [word.upper() for word in words]:
        case [kind] if kind in THERMOCOUPLE_TYPES:
            return Sensor(
                f"type {kind} thermocouple",
                lambda signal, junction: thermocouple_celsius(signal, kind, junction, strict=False),
                _MILLIVOLTS,
                needs_junction=True,
                kind=kind,
            )
        case [name] if pair := re.fullmatch(r"(\w)[-_ ]+AS[-_ ]+(\w)", name):
            return _retyped(*pair.groups())
        case ["MAX31855"]:
            return _named(["MAX31855", "K"])
        case ["MAX31855", kind] if kind in MAX31855_SLOPES:
            return Sensor(
                f"MAX31855{kind}",
                lambda signal, junction: max31855_celsius(signal, junction, kind, strict=False),
                _CELSIUS,
                needs_junction=True,
            )
        case [name] if re.fullmatch(r"PT[1-9][0-9]{1,4}", name):
            r0 = float(name[2:])
            return Sensor(f"Pt{r0:g}", lambda signal, _: platinum_celsius(signal, r0, strict=False), _OHMS)
        case ["NTC", *figures] if len(figures) in (2, 3):
            return _thermistor(figures)
    return None


def _retyped(kind: str, read_as: str) -> Sensor | None:
    if not {kind, read_as} <= {*THERMOCOUPLE_TYPES}:
        return None
    if kind == read_as:
        raise InputError(
            f"A type {kind} that was read as a type {kind} needs no correction: give the probe's true type and "
            "then the meter's setting, as in --sensor J-as-T."
        )
    return Sensor(
        f"type {kind} thermocouple read as {read_as}",
        lambda signal, junction: retyped_celsius(signal, kind, read_as, junction, strict=False),
        _CELSIUS,
        needs_junction=True,
        kind=kind,
        read_as=read_as,
    )


def _thermistor(figures: list[str]) -> Sensor | None:
    try:
        numbers = [float(re.sub("K$", "e3", figures[0])), *map(float, figures[1:])]
    except ValueError:
        return None
    thermistor = Thermistor(*numbers) if len(numbers) == 3 else Thermistor.from_beta(*numbers)
    name = "thermistor " + ":".join(figures).lower()
    return Sensor(name, lambda signal, _: thermistor.celsius(signal, strict=False), _OHMS)


def _find_unit(spelling: str, units: Mapping[str, float]) -> str | None:
    plain = spelling.casefold().replace("μ", "u").replace("ω", "ohm").replace("volt", "v")
    plain = re.sub(r"\s|s$|dc$", "", plain)
    return next((unit for unit in units if unit.casefold() == plain), None)
