"""Numbers with the digits that their uncertainty supports, in SI or US units."""

import math

from daq.report.document import Answer
from daq.units import KIND_OF_UNIT, KINDS, from_si, unit_label
from fitting.glossary import term
from fitting.notices import number
from fitting.parameter import Interval, Parameter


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
    """Return a parameter as a headline: its value and overall interval, to the digits that this supports.

    >>> parameter_answer("k", Parameter(0.76013, 0.0002, (0.7597, 0.7605), "", (0.688, 0.841)))
    Answer(label='k', value='0.76', detail='95 %: 0.69 to 0.84')
    """
    label = term(name).label
    if parameter.overall is None or parameter.overall[0] == parameter.overall[1]:
        return Answer(label, quantity(parameter.value, parameter.unit, system))
    value, ends = rounded(parameter.value, parameter.overall, parameter.unit, system)
    unit = unit_label(in_system(0.0, parameter.unit, system)[1])
    return Answer(label, f"{value} {unit}".strip(), f"95 %: {ends}")


def in_brief(parameter: Parameter, system: str = "si", unit: bool = True) -> str:
    """Return a value with its overall interval in brackets, for a sentence or a cell of a table."""
    answer = parameter_answer("", parameter, system)
    value = answer.value if unit else answer.value.split()[0]
    return f"{value} ({answer.detail.removeprefix('95 %: ')})" if answer.detail else value


def rounded(value: float, interval: Interval, unit: str, system: str = "si") -> tuple[str, str]:
    """Return a value and its interval as text. The half-width keeps two digits up to 29, and one from 30.

    >>> rounded(1909.3, (1702.0, math.inf), "")
    ('1910', '1700 or more')
    """
    value, low, high = (in_system(each, unit, system)[0] for each in (value, *interval))
    reaches = [abs(end - value) for end in (low, high) if math.isfinite(end)]
    mean = sum(reaches) / max(len(reaches), 1)
    # A far end must not round away the near one, or a positive value.
    reach = min(
        mean,
        max(1.5 * min(reaches, default=0.0), mean / 10),
        3 * low if low > 0 and unit != "C" else math.inf,
    )
    shown, *ends = (
        to_precision(each, reach / 0.3, value) if math.isfinite(each) else "" for each in (value, low, high)
    )
    if all(ends):
        return shown, " to ".join(ends)
    if not any(ends):
        return shown, "open at both ends"
    return shown, f"{ends[0]} or more" if ends[0] else f"{ends[1]} or less"
