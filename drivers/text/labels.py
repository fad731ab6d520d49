"""What a label in a line says of its value, and the name of the channel that it gives."""

import re
from collections.abc import Collection
from typing import NamedTuple

from drivers.conventions.labels import parse_heading, without_false_scales
from drivers.conventions.roles import names_other
from drivers.conventions.units import SCALES, TIME_UNITS, known_unit
from drivers.conventions.words import TEMPERATURE, TIME, Words
from drivers.text.fields import NO_UNIT
from drivers.text.stock import DEFAULT_NAME

_SCALE = r"(?:deg(?:rees)?[ _]?)?(?:[cfk]|celsius|fahrenheit|kelvin)"
# Where a label holds its scale. The rest is shared by the labels of one probe in two scales.
_SCALE_IN_LABEL = re.compile(
    rf"(?:(?<=[ _.-])|(?<=temp)|(?<=ature)|(?<=^t)|^)(?:in )?{_SCALE}(?=[ _]|\d*$)|(?<=\d)[cfk]$",
    re.IGNORECASE,
)
# These labels are stored without their scale, which would be untrue of values in °C.
_SHORTENED = re.compile(rf"(?i:(?:|.*temp(?:erature)?\d*)[ _]?(?:in )?{_SCALE}|{_SCALE} \D+)|.+_[CF]")
_BRACKETED = re.compile(r"(.*?)\s*[(\[]([^()\[\]]{1,12})[)\]]")
_OF_A_CLOCK = Words(f"{TIME.spellings} t in since start current total now up run device board")
_HUMIDITY = Words("humid* hum rh")
_PLAIN_TEMPERATURE = re.compile(
    r"(?:internal |thermocouple |cold junction )?temp(?:erature)?[ _]?\d*|(?:hot|cold) junction|tc?\d+",
    re.IGNORECASE,
)


class Meaning(NamedTuple):
    name: str
    unit: str | None  # None where nothing says
    stem: str  # shared by the labels of one quantity in two scales


def meaning(label: str, unit: str, siblings: Collection[str] = ()) -> Meaning:
    """Read a label, given the unit printed after its value and the other labels that the device uses.

    >>> meaning("oven (°F)", ""), meaning("Temp C", "").unit, meaning("C", "", ["A", "B"]).unit
    (Meaning(name='oven', unit='F', stem='oven'), 'C', None)
    """
    written = " ".join(label.split()).removesuffix(" is")
    if unit == NO_UNIT:
        return Meaning(written, "", written)
    heading = parse_heading(written)
    if heading.unit in SCALES and heading.name == heading.text:
        lettered = [parse_heading(sibling) for sibling in siblings if len(sibling) == len(written)]
        heading = without_false_scales([heading, *lettered])[0]
    name, unit = heading.name, "" if unit == "°" else unit
    if heading.unit in SCALES and name == heading.text and (not unit or unit in SCALES):
        stem = " ".join(_SCALE_IN_LABEL.sub(" ", name, count=1).replace("_ ", " ").split()).strip("_.-")
        stem = f"{DEFAULT_NAME} {stem}".strip() if not stem or stem.isdecimal() else stem
        keeps_c = heading.unit == "C" and name.casefold().startswith(stem.casefold())
        return Meaning(
            stem if _SHORTENED.fullmatch(name) and not keeps_c else name, unit or heading.unit, stem
        )
    stated = unit or ("" if heading.unit == "°" else heading.unit)
    if not stated and names_other(name) and (bracketed := _BRACKETED.fullmatch(name)):
        name, stated = bracketed.groups()
    if not stated and _HUMIDITY(name) and not TEMPERATURE(name):
        stated = "%"
    return Meaning(name, stated or None, name)


def clock_unit(label: Meaning) -> str | None:
    """Return a key of TIME_UNITS for a clock, "" for what may be a clock in any unit, and otherwise None."""
    if label.unit is not None and label.unit not in TIME_UNITS:
        return None
    if re.fullmatch(r"\w*(?:millis|micros)(?:\(\))?", label.name, re.IGNORECASE):
        return "ms" if "millis" in label.name.casefold() else "us"
    words = re.findall(r"[A-Z]?[^\W\d_A-Z]+|[^\W_]+", label.name)
    if label.name == "temps" or not all(
        _OF_A_CLOCK(word) or known_unit(word) in TIME_UNITS for word in words
    ):
        return None
    return label.unit or ("" if TIME(label.name) or label.name in ("t", "T") else None)


def is_sequence(label: str) -> bool:
    return label.casefold() in ("seq", "sequence")


def is_plain_temperature(label: Meaning) -> bool:
    """Return whether a label names a reading, and could not be a setting such as `Max temp`."""
    return bool(_PLAIN_TEMPERATURE.fullmatch(label.stem))
