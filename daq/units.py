"""Quantities as people type them (`22mm+-0.5mm`, `68F`), turned into SI and °C."""

import math
import re
from datetime import datetime, timedelta
from functools import cache
from numbers import Real
from typing import Any

from fitting.notices import InputError
from fitting.parameter import Parameter, as_quantity
from fitting.quantity import ABSOLUTE_ZERO, Quantity

# kind: (SI unit, US customary unit)
KINDS = {
    "area": ("m2", "ft2"),
    "conductivity": ("W/(m K)", "Btu/(h ft F)"),
    "density": ("kg/m3", "lb/ft3"),
    "diffusivity": ("m2/s", "ft2/h"),
    "effusivity": ("J/(m2 K s^0.5)", "Btu/(ft2 F h^0.5)"),
    "energy": ("J", "Btu"),
    "energy per area": ("J/m2", "Btu/ft2"),
    "energy per length": ("J/m", "Btu/ft"),
    "energy per mass": ("J/kg", "Btu/lb"),
    "frequency": ("Hz", "Hz"),
    "heat flux": ("W/m2", "Btu/(h ft2)"),
    "heat generation": ("W/m3", "Btu/(h ft3)"),
    "heat transfer coefficient": ("W/(m2 K)", "Btu/(h ft2 F)"),
    "length": ("m", "in"),
    "mass": ("kg", "lb"),
    "number": ("", ""),
    "power": ("W", "Btu/h"),
    "power per length": ("W/m", "Btu/(h ft)"),
    "pressure": ("Pa", "psi"),
    "resistance of a contact": ("m2 K/W", "h ft2 F/Btu"),
    "specific heat": ("J/(kg K)", "Btu/(lb F)"),
    "speed": ("m/s", "ft/s"),
    "temperature": ("C", "F"),
    "temperature difference": ("K", "F"),
    "time": ("s", "s"),
}

KIND_OF_UNIT = {si_unit: kind for kind, (si_unit, _) in KINDS.items()}

# unit: (kelvin per degree, reading at 0 °C)
TEMPERATURE_SCALES = {"C": (1.0, 0.0), "F": (5 / 9, 32.0), "K": (1.0, -ABSOLUTE_ZERO)}

# pint takes most of a second to load, so everyday units do without it.
EVERYDAY_UNITS = {
    "length": {"um": 1e-6, "mm": 1e-3, "cm": 1e-2, "in": 0.0254, "ft": 0.3048},
    "mass": {"g": 1e-3, "lb": 0.45359237},
    "time": {"us": 1e-6, "ms": 1e-3, "min": 60.0, "h": 3600.0, "d": 86400.0},
}

_NUMBER = re.compile(r"\s*([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*?)\s*", re.DOTALL)
_COMPOUND = re.compile(
    r"\s*(?:(\d+) ?d ?)?(?:(\d+) ?hr? ?)?(?:(\d+) ?m(?:in)? ?)?(?:(\d+(?:\.\d+)?) ?s(?:ec)?)?\s*"
)
# Only with all three parts, since 2:45 could be hours or minutes.
_CLOCK = re.compile(r"\s*(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)\s*")
_PLACES = (1, 60, 3600, 86400)
_FACTOR = re.compile(r"([^\W\d_]+)(?:\^?(-?\d(?:\.\d)?))?")
_SCALE = re.compile(r"(?:°|º|deg(?:rees?)?\s*)?(c|f|k|celsius|fahrenheit|kelvin)", re.IGNORECASE)
_SPELLING = str.maketrans({"−": "-", "²": "2", "³": "3", "℃": "C", "℉": "F"})


def kind_of_unit(unit: str) -> str:
    """Return the kind that has this SI unit, or the unit itself where it is a model's own."""
    return KIND_OF_UNIT.get(unit, unit)


def units_of(kind: str) -> tuple[str, str]:
    """Return a kind's SI and US unit. A model's own kind of quantity is known only by its SI unit."""
    return KINDS.get(kind, (kind, kind))


def parse_quantity(given: object, kind: str, label: str) -> Quantity:
    """Return a number, text or fitted parameter as a Quantity of this kind. `label` names it in errors.

    >>> parse_quantity("2min+-3s", "time", "--start")
    Quantity(value=120.0, uncertainty=3.0)
    """
    if isinstance(given, Quantity):
        quantity = given
    elif isinstance(given, Parameter):
        if given.unit != units_of(kind)[0]:
            wanted, found = (unit or "no unit" for unit in (units_of(kind)[0], given.unit))
            raise InputError(f"{label} is in {wanted}, and this parameter is in {found}: choose another.")
        quantity = as_quantity(given)
    elif kind == "time" and is_duration(given):
        from fitting.arrays import in_seconds

        quantity = Quantity(float(in_seconds([given])[0]))
    elif getattr(given, "ndim", 0):
        raise InputError(f"{label} takes one value, and this is an array: give a number.")
    elif is_date(given):
        raise InputError(f"{label} cannot be a date here: give a number, or a duration from the run's start.")
    elif isinstance(given, Real) and not isinstance(given, bool):
        quantity = Quantity(float(given))
    else:
        quantity = _parse_text(str(given), kind, label)
    if not (math.isfinite(quantity.value) and 0 <= quantity.uncertainty < math.inf):
        raise InputError(
            f"{label} {given} is not usable: give a finite value, and an uncertainty above zero."
        )
    if kind == "temperature" and quantity.value < ABSOLUTE_ZERO:
        raise InputError(f"{label} {given} is below absolute zero: check its sign and unit.")
    return quantity


def parse_guess(given: object, kind: str, label: str) -> Quantity:
    """Return a quantity that may end in a ?, which makes it only where a fit starts.

    >>> parse_guess("3mm?", "length", "--thickness").guessed
    True
    """
    if isinstance(given, str) and (text := given.strip()).endswith("?") and text[:-1]:
        return Quantity(parse_quantity(text[:-1], kind, label).value, guessed=True)
    return parse_quantity(given, kind, label)


def parse_rate(text: str, label: str) -> float:
    """Return a rate of change of temperature in K/s. Its unit must be given, since both s and min are usual.

    >>> parse_rate("-9F/min", "--alarm") * 60
    -5.0
    """
    change, _, period = text.partition("/")
    if not period.strip() or (seconds := parse_quantity(_one(period.strip()), "time", label).value) <= 0:
        raise InputError(f"{label} {text!r} is not a rate: give its unit, as in 2K/min.")
    return parse_quantity(change, "temperature difference", label).value / seconds


def _one(unit: str) -> str:
    return unit if unit[0].isdigit() else f"1{unit}"


def is_date(given: object) -> bool:
    return isinstance(given, datetime) or type(given).__name__ == "datetime64"


def is_duration(given: object) -> bool:
    return isinstance(given, timedelta) or type(given).__name__ == "timedelta64"


def from_si(value: Any, kind: str, unit: str) -> Any:
    """Return an SI number or array expressed in `unit`."""
    factor, zero = _conversion(unit, kind)
    return value / factor + zero


def to_si(value: Any, kind: str, unit: str) -> Any:
    """Return a number or array in `unit` expressed in SI, or °C."""
    factor, zero = _conversion(unit, kind)
    return (value - zero) * factor


def _parse_text(text: str, kind: str, label: str) -> Quantity:
    si_unit, us_unit = units_of(kind)
    sides = re.split(r"\+/?-|±", text.translate(_SPELLING), maxsplit=1)
    parts = [_NUMBER.fullmatch(_in_seconds(side) if kind == "time" else side) for side in sides]
    pairs = [(float(part[1]), part[2]) for part in parts if part]
    if len(pairs) < len(parts) or any(unit.startswith(",") for _, unit in pairs):
        raise InputError(
            f"{label} {text!r} is not a number: write it with a decimal point, like '2.5{si_unit}'."
        )
    (number, unit), (spread, spread_unit) = pairs[0], pairs[1] if pairs[1:] else (0.0, "")
    relative = spread_unit == "%"
    unit = unit or ("" if relative else spread_unit)
    try:
        value = to_si(number, kind, unit)
        factor, _ = _conversion(unit if relative else spread_unit or unit, kind)
    except InputError as error:
        usable = " or ".join(dict.fromkeys([*EVERYDAY_UNITS.get(kind, ()), si_unit, us_unit]))
        remedy = f"use a unit such as {usable}" if si_unit else "give a plain number"
        raise InputError(f"{label} {text!r}: {error}; {remedy}.") from None
    uncertainty = (spread / 100 * abs(number) if relative else spread) * factor
    return Quantity(value, uncertainty, exact=len(pairs) > 1 and not uncertainty)


def _in_seconds(text: str) -> str:
    """Return a duration such as 2h45min or 2:45:00 in seconds, and any other text as it is."""
    found = _COMPOUND.fullmatch(text) or _CLOCK.fullmatch(text)
    if not found or sum(map(bool, found.groups())) < 2:
        return text
    return (
        f"{sum(float(part or 0) * size for part, size in zip(found.groups()[::-1], _PLACES, strict=False))}s"
    )


def _conversion(unit: str, kind: str) -> tuple[float, float]:
    """Return (factor, zero) such that SI = (value - zero) * factor."""
    si_unit = units_of(kind)[0]
    if unit in ("", si_unit):
        return 1.0, 0.0
    if unit in EVERYDAY_UNITS.get(kind, ()):
        return EVERYDAY_UNITS[kind][unit], 0.0
    if (kind, unit) == ("number", "%"):
        return 0.01, 0.0
    if kind.startswith("temperature"):
        if scale := _SCALE.fullmatch(unit):
            factor, zero = TEMPERATURE_SCALES[scale[1][0].casefold().upper()]
            return factor, zero if kind == "temperature" else 0.0
    elif si_unit:
        import pint

        try:
            return float((_pint_unit(unit) / _pint_unit(si_unit)).m_as("")), 0.0
        except (pint.PintError, ValueError, ArithmeticError):
            pass
    raise InputError(f"{unit!r} is not a unit of {kind}")


def _pint_unit(unit: str) -> Any:
    """Read a unit as engineers write it: all after the first slash divides, and C and F are intervals."""
    spelled = re.sub(r"°|º|deg(?=[CFK])", " ", unit.replace("**", "^"))
    above, _, below = spelled.removeprefix("1").partition("/")
    # In W/mK the metre and kelvin are two units, not a millikelvin.
    below = re.sub(r"\b(m|cm|kg|g|lb|ft)([CFK])\b", r"\1 \2", below)
    if _FACTOR.sub("", above + " " + below).strip(" ()*/·⋅.-"):
        raise ValueError(unit)
    aliases = {"C": "K", "F": "delta_degF", "lbm": "lb", "BTU": "Btu", "btu": "Btu", "hrs": "h"}
    result = _registry().Quantity(1.0)
    for sign, side in ((1, above), (-1, below)):
        for name, power in _FACTOR.findall(side):
            if not name.isalpha():  # such as ½, which pint fails on
                raise ValueError(unit)
            result = result * _registry().Quantity(1.0, aliases.get(name, name)) ** (sign * float(power or 1))
    return result


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def unit_label(unit: str) -> str:
    """Return a unit as it is printed.

    >>> unit_label("W/(m2 K)"), unit_label("C")
    ('W/(m² K)', '°C')
    """
    if unit in ("C", "F"):
        return "°" + unit
    for plain, raised in (("m2", "m²"), ("m3", "m³"), ("ft2", "ft²"), ("ft3", "ft³"), (" F", " °F")):
        unit = unit.replace(plain, raised)
    return unit
