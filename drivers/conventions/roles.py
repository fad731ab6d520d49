"""Which values are the readings of probes, and which are setpoints, outputs, counters or other quantities."""

import re
from collections.abc import Collection, Sequence

from drivers.conventions.faults import COLDEST, HOTTEST, is_code
from drivers.conventions.labels import Heading
from drivers.conventions.units import DIFFERENCE, SCALES, SETPOINT
from drivers.conventions.words import (
    CIRCUMSTANCE,
    OTHER_QUANTITY,
    PLACE,
    PROBE,
    TEMPERATURE,
    Words,
    fold,
)

_DIFFERENCE = re.compile(
    r"[Δ∆]|(?i:\bdelta|\bdiff(?!erential|us))|^dT(?![a-z])|^u\(|^[σ±]|(?i:[\W_](?:err(?:or)?|std|stdev|sd)$|uncertain)"
)
_SETPOINT = re.compile(
    r"set[ _-]?(point|temp|val)|temp\w*[ _-]set\b|^t?_?set$|(?<![a-z])(sp|sv|soll\w*|consigne|desired)(?![a-z])"
)
# An infrared thermometer's target is what it measures.
_TARGET = Words("target tgt goal")
_SETTING = re.compile(r"(?i)temp\w*[ _](?:calibration|offset|hysteresis|threshold|precision|sensitivity)$")
_CONTROLLED = Words("pv input setpoint sp sv")
_OUTPUTS = ("out", "op", "cv", "mv", "u")
_FEW_SETTINGS = 12
IN_FAHRENHEIT = "{!r} was read as °F, since it repeats another value in that scale. --unit C prevents that."
FULL_SCALES = (100.0, 127.0, 255.0, 1023.0)  # of a heater's drive


def names_other(name: str) -> bool:
    """Tell whether a name is that of another quantity: `Heater` is, and `Heater temp` is not."""
    about_temperature = TEMPERATURE(name) and not re.search(
        r"alarm|status|flag|set|\berr|_err|std|raw|adc|\bln|^log\b|resolution|@", fold(name)
    )
    return bool(_SETTING.search(name)) or (OTHER_QUANTITY(name) and not about_temperature)


def names_probe(name: str) -> bool:
    return TEMPERATURE(name) or PROBE(name) or PLACE(name)


def unit_in_degrees(name: str, values: Sequence[float]) -> str:
    """Return the unit to store degrees in: C for a probe, and another for a setpoint or a difference."""
    if _DIFFERENCE.search(name):
        return DIFFERENCE
    return SETPOINT if _is_setpoint(name, values) else "C"


def _is_setpoint(name: str, values: Sequence[float]) -> bool:
    if _SETPOINT.search(fold(name)):
        return True
    rests = _TARGET(name) and len(set(values)) <= min(_FEW_SETTINGS, 1 + len(values) // 4)
    return rests and not any(value % 0.5 for value in values)


class Company:
    """The values of one table or device, which lend each other their meaning."""

    def __init__(self, headings: Collection[Heading]) -> None:
        self.scales = {heading.unit for heading in headings} & set(SCALES)
        self.named = bool(self.scales) or any(TEMPERATURE(heading.name) for heading in headings)
        other = any(names_other(h.name) if h.unit in ("", "°") else h.unit not in SCALES for h in headings)
        # Among several quantities, a name that says nothing is no reason to assume a temperature.
        self.mixed = self.named and other
        self._controlled = any(_CONTROLLED(heading.name) for heading in headings)

    def is_temperature(self, name: str, values: Sequence[float], wary: bool) -> bool:
        """Judge some values with no unit. If `wary`, their name has to suggest a probe."""
        # Where nothing is called a temperature, `Light cup` and `Depth 2` say where one was taken.
        other = names_other(name) and (
            self.named or names_other(" ".join(word for word in name.split() if not CIRCUMSTANCE(word)))
        )
        # Home Assistant calls every reading a state; a true state is a whole number.
        if other and not (name.casefold() == "state" and any(value % 1 for value in values)):
            return False
        if _is_setpoint(name, values) or (self._controlled and name.casefold() in _OUTPUTS):
            return False
        if TEMPERATURE(name):
            return True
        alive = [value for value in values if not is_code(value)]
        plausible = not alive or sum(COLDEST < value < HOTTEST for value in alive) > 0.75 * len(alive)
        is_flag = len(alive) > 2 and set(alive) <= {0, 1}
        return plausible and not is_flag and (names_probe(name) or not wary)


def is_switched(values: Sequence[float]) -> bool:
    """Tell whether a few unnamed whole numbers are those of a switch, or of a heater at one end of its range."""
    return bool(values) and set(values) <= {0, 1, *FULL_SCALES[1:]}


def repeats_in_fahrenheit(celsius: Sequence[float], other: Sequence[float]) -> bool:
    """Tell whether other values are these temperatures again, in °F."""
    same = len(celsius) == len(other) > 1 and (len(set(other)) > 1 or other[0] % 1 > 0)
    return same and all(map(is_in_fahrenheit, celsius, other))


def is_in_fahrenheit(celsius: float, other: float) -> bool:
    return abs(celsius * 1.8 + 32 - other) < 0.06
