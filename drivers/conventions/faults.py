"""The words and numbers that devices write in place of a reading."""

import math
import re
from enum import Enum, auto
from typing import NamedTuple

from drivers.messages import Fault

COLDEST, HOTTEST = -273.15, 4000.0  # °C; no contact probe survives more
OVERLOAD = 1e30  # in any unit; SCPI meters send 9.9e37
NEAR = 10.0  # degrees
_UNSIGNED = (4040.0, 4096.0)  # what lies below zero, if a sketch forgets the sign


class When(Enum):
    """When a number is a code, and not a reading."""

    ALWAYS = auto()
    ALONE = auto()  # a possible temperature, so only if no reading is near it
    SPIKE = auto()  # an everyday temperature, so only briefly, and far from the readings on both sides


class Code(NamedTuple):
    fault: Fault
    when: When


CODES = {
    value: Code(fault, when)
    for when, fault, values in (
        (When.ALWAYS, Fault.INVALID, (-999.0, -999.9, -9999.0, -9999.9, -6999.0, -7999.0)),
        (When.ALWAYS, Fault.OUT_OF_RANGE, (-99999.0,)),  # TC4
        # The DallasTemperature library, in °C and in °F.
        (When.ALONE, Fault.NO_SENSOR, (-127.0, -196.6)),
        (When.ALONE, Fault.OPEN, (-254.0,)),
        (When.ALONE, Fault.SHORT_TO_GROUND, (-253.0,)),
        (When.ALONE, Fault.SHORT_TO_SUPPLY, (-252.0,)),
        # The ends of the scales of the MAX6675, the MAX31855, a 16-bit register and the MAX31865.
        (When.ALONE, Fault.OUT_OF_RANGE, (1023.75, 2047.75, 3276.7, 988.79, -242.02)),
        (When.ALONE, Fault.INVALID, (-99.0, -99.9, -99.99, 888.88, 999.0, 999.9)),
        (When.SPIKE, Fault.POWER_ON, (85.0, 185.0)),  # a DS18B20, in °C and in °F
        (When.SPIKE, Fault.INVALID, (-1.0, 0.0)),
    )
    for value in values
}

_NAMED = {fault.value: fault for fault in Fault}
_DEAD = re.compile(
    r"[-+]?(nan|inf|infinity|∞|ovf|o\.?l\.?|over ?(load|range|flow)?|under ?(range|flow)?|ovld)|n[/.]?a\.?"
    r"|null|none|nil|nc|open( ?(tc|circuit))?|short.*|burn ?out|err(or)?\.?|fault|fail(ed)?|invalid|missing"
    r"|absent|disconnected|unavailable|unknown|no ?(data|probe|sensor|reading)|[-–—+*?_.x]+"
    r"|#{3,}|#(n/[ad]|nv|div/0!|[^\W\d]+[!?])|-?1\.#[a-z]+0*"
)
_CAUSES = (
    (r"short.*(gnd|ground)", Fault.SHORT_TO_GROUND),
    (r"short.*(vcc|supply)", Fault.SHORT_TO_SUPPLY),
    (r"\bopen\b(?! (the )?(file|port))|burn ?out", Fault.OPEN),
    (
        r"disconnected|not (found|connected|present|detected)|unplugged|no (\w+ )?(probe|sensor|thermocouple)",
        Fault.NO_SENSOR,
    ),
    (r"^[-+]?(o\.?l\.?|ovld|over ?(load|range)?|under ?(range)?)$|out of range", Fault.OUT_OF_RANGE),
)


def codes(*when: When) -> tuple[float, ...]:
    return tuple(value for value, code in CODES.items() if code.when in when)


def is_code(value: float) -> bool:
    """Tell whether a number is far likelier a fault than a reading of any kind."""
    if value in CODES:
        return CODES[value].when is not When.SPIKE
    low, high = _UNSIGNED
    return not abs(value) < OVERLOAD or (low < value < high and value % 1 > 0) or value == high - 1


def fault_of(cell: str) -> Fault | None:
    """Return the fault that a cell stands for, if it is one of the ways of writing "no reading".

    >>> [str(fault_of(cell)) for cell in ("OPEN", "-", "O.L", "ok")]
    ['open', 'invalid', 'range', 'None']
    """
    word = cell.casefold()
    return _NAMED.get(word) or (_DEAD.fullmatch(word) and cause_in(word))


def fault_in(value: float) -> Fault:
    """Return the fault that a number stands for, given that it is no reading."""
    if value in CODES:
        return CODES[value].fault
    return Fault.OUT_OF_RANGE if math.isfinite(value) else Fault.INVALID


def cause_in(text: str) -> Fault:
    """Return the fault that a report of a failure names."""
    return next((fault for cause, fault in _CAUSES if re.search(cause, text.casefold())), Fault.INVALID)
