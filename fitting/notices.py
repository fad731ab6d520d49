"""What is said when something is wrong: an error that stops the work, or a notice that goes with it.

A message in this package names an input as a keyword, like `ambient=` or `model=series`. The application
spells that as its own users type it.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the remedy."""


@dataclass(frozen=True)
class Notice:
    """A warning attached to a result: a stable code for programs and a sentence for people."""

    code: str
    message: str


def require_positive(**values: float) -> None:
    for name, value in values.items():
        if not value > 0:
            raise InputError(f"{name} is {value}: give a value above zero.")


def distinct(notices: Sequence[Notice]) -> tuple[Notice, ...]:
    first: dict[str, Notice] = {}
    for notice in notices:
        first.setdefault(notice.code, notice)
    return tuple(first.values())


def number(value: float, digits: int = 4) -> str:
    """Return a number to this many significant digits, with no needless exponent or zeros.

    >>> number(43871.3), number(2.7104e-7), number(0.5)
    ('43870', '2.71e-7', '0.5')
    """
    rounded = float(f"{value:.{digits}g}") + 0.0
    if not math.isfinite(rounded) or rounded == 0 or 1e-3 <= abs(rounded) < 1e7:
        return f"{rounded:.12g}"
    mantissa, exponent = f"{rounded:.{digits - 1}e}".split("e")
    return f"{float(mantissa):.12g}e{int(exponent)}"
