"""Bare numbers that are not what they seem: 71,25 may be one number, and times may come between readings."""

import re
from collections.abc import Callable, Sequence
from itertools import pairwise

from drivers.conventions.numbers import COMMA_DIVIDES, COMMA_MARKS_DECIMALS, hold_decimal_commas
from drivers.text.channels import Channels

Respelling = Callable[[str], str]

_ONE_COMMA = re.compile(r"-?[0-9]{1,4},[0-9]{1,4}")
_ENOUGH = 5  # lines
_FAR_APART = 200


def with_decimal_points(line: str) -> str:
    return line.replace(",", ".") if _ONE_COMMA.fullmatch(line) else line


def with_times_labelled(line: str) -> str:
    return f"time:{line}" if line.isdecimal() else line


def may_deceive(lines: Sequence[str]) -> bool:
    """Return whether more of these lines are needed to know how to read them."""
    return len(lines) < _ENOUGH and (all(map(_ONE_COMMA.fullmatch, lines)) or _alternate(lines))


def respelling(lines: Sequence[str], channels: Channels) -> Respelling | None:
    """Return how to rewrite such lines so that they say what they mean."""
    if all(map(_ONE_COMMA.fullmatch, lines)):
        commas = hold_decimal_commas(lines)
        firsts = [int(line.partition(",")[0]) for line in lines]
        if commas or (firsts != sorted(set(firsts)) and min(firsts) > 1):
            channels.say((COMMA_MARKS_DECIMALS if commas else COMMA_DIVIDES).format(lines[0]))
        return with_decimal_points if commas else None
    if times_come_between(lines):
        channels.say("Whole numbers rise between the readings, and were taken for their times.", "note")
        return with_times_labelled
    return None


def times_come_between(lines: Sequence[str]) -> bool:
    return len(lines) > 3 and _alternate(lines)


def _alternate(lines: Sequence[str]) -> bool:
    if len(lines) < 2 or not all(re.fullmatch(r"-?[0-9]{1,15}\.[0-9]+|[0-9]{1,15}", line) for line in lines):
        return False
    wholes = [int(line) for line in lines if line.isdecimal()]
    apart = any(abs(float(a) - float(b)) > _FAR_APART for a, b in pairwise(lines)) or wholes[:1] == [0]
    in_turn = all(a.isdecimal() != b.isdecimal() for a, b in pairwise(lines))
    return in_turn and (apart or len(wholes) > 2) and all(b - a >= 1 for a, b in pairwise(wholes))
