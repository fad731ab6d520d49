"""Numbers with the digits that their uncertainty supports, in SI or US units."""

import math

from daq.report.document import Answer
from daq.units import KIND_OF_UNIT, KINDS, from_si, unit_label
from fitting.glossary import term
from fitting.notices import number
from fitting.parameter import Parameter


def to_precision(value: float, uncertainty: float, like: float) -> str:
    """Return a value rounded at the second digit of `uncertainty`, in the notation that suits `like`.

    >>> to_precision(1909.3, 21.4, 1909.3), to_precision(4.1e-9, 4.1e-9, 2.71e-7)
    ('1909', '0.041e-7')
    """
    size = max(abs(like), uncertainty)
    if not 0 < uncertainty < math.inf:
        return number(value)
    exponent = 0 if 1e-3 <= size < 1e7 else math.floor(math.log10(size))
    places = 1 - math.floor(math.log10(max(uncertainty, 1e-6 * size))) + exponent
    text = f"{round(value / 10**exponent, places) + 0.0:.{max(places, 0)}f}"
    return f"{text}e{exponent}" if exponent else text


def quantity(value: float, unit: str, system: str = "si", digits: int = 4) -> str:
    """Return an SI value with its unit, in the system "si" or "us"."""
    shown, shown_unit = in_system(value, unit, system)
    return f"{number(shown, digits)} {unit_label(shown_unit)}".strip()


def in_system(value: float, unit: str, system: str) -> tuple[float, str]:
    """Return an SI value, or array, and its unit as they are shown in the system "si" or "us"."""
    if system == "si" or unit not in KIND_OF_UNIT:
        return value, unit
    kind = KIND_OF_UNIT[unit]
    return from_si(value, kind, KINDS[kind][1]), KINDS[kind][1]


def parameter_answer(name: str, parameter: Parameter, system: str = "si") -> Answer:
    """Return a parameter as a headline: its value, standard error and interval."""
    label = term(name).label
    if not parameter.stderr or parameter.interval is None:
        return Answer(label, quantity(parameter.value, parameter.unit, system))
    value, unit = in_system(parameter.value, parameter.unit, system)
    upper, low, high = (
        in_system(each, parameter.unit, system)[0]
        for each in (parameter.value + parameter.stderr, *parameter.interval)
    )
    shown = [to_precision(each, upper - value, value) for each in (value, upper - value, low, high)]
    return Answer(
        label, f"{shown[0]} ± {shown[1]} {unit_label(unit)}".strip(), f"95 %: {shown[2]} to {shown[3]}"
    )
