"""What each value in a kind of line is, and in which unit."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from drivers.conventions.labels import Heading
from drivers.conventions.numbers import MILLIDEGREES, are_millidegrees
from drivers.conventions.roles import (
    IN_FAHRENHEIT,
    Company,
    is_switched,
    names_other,
    names_probe,
    repeats_in_fahrenheit,
    unit_in_degrees,
)
from drivers.conventions.units import PARTS_OF_A_DEGREE, SCALES, scales_in
from drivers.conventions.words import COUNTER, TEMPERATURE, VALUE, Words
from drivers.text.channels import Channels
from drivers.text.columns import Examples
from drivers.text.fields import SCALE
from drivers.text.hints import Hints
from drivers.text.identity import SMALL_NUMBER
from drivers.text.labels import Meaning
from drivers.text.stock import DEFAULT_NAME

_RAW = re.compile(r"(?i)(?:rtd|sensor) ?val")  # as the example sketches call a converter's count
_STATES_SCALE = re.compile(
    r"(?i)\b(?:units?|scale)\b|\bin (?:deg\w* |°)?[cfk]|^\W*temp\w*\W*(?:deg\w* |°)?[cfk]\w*\W*$"
)
_ALSO_PLACES = Words("heater flow")
_BY_UNIT = {"V": "voltage", "%": "humidity", "Pa": "pressure", "ohm": "resistance"}


class Quantity(NamedTuple):
    name: str
    stem: str
    unit: str  # as it is stored
    scale: str  # as it is printed, if it is in degrees
    stated: bool  # the line gives the unit
    named: bool


class Context(NamedTuple):
    """What is known of a device, beyond one kind of line."""

    hints: Hints
    channels: Channels
    remarks: Sequence[str]  # the text before the data
    labels: Sequence[Heading]  # of its other kinds of line
    first_number: int  # of columns that have no name
    is_early: bool  # these lines began before any data was recognised


def states_scale(text: str) -> bool:
    """Return whether a line says what scale the readings are in, and does not only mention one."""
    return bool(scales_in([text])) and bool(_STATES_SCALE.search(text)) and not re.search(r"\d", text)


def quantities(meanings: Mapping[int, Meaning], examples: Examples, context: Context) -> dict[int, Quantity]:
    """Decide each value's unit, and give a name to those that have none."""
    judge = _Judge(meanings, examples, context)
    found = {}
    for index, label in _named(meanings, context.first_number).items():
        printed = judge.unit_of(index, label)
        scale = printed if printed in (*SCALES, *PARTS_OF_A_DEGREE) else ""
        unit = unit_in_degrees(label.name, examples.numbers(index)) if scale else printed
        stated = label.unit is not None or bool(judge.of_line)
        found[index] = Quantity(label.name, label.stem, unit, scale, stated, bool(meanings[index].name))
    return found


class _Judge:
    def __init__(self, meanings: Mapping[int, Meaning], examples: Examples, context: Context) -> None:
        self._meanings, self._examples, self._context = meanings, examples, context
        self._say = context.channels.say
        self._under_header = not any(examples.lines[0][index].label for index in meanings)
        own = [Heading(label.name, label.unit or "") for label in meanings.values()]
        self._company = Company([*own, *context.labels])
        self.of_line = next((field.unit for field in examples.lines[0] if field.label == SCALE), "")

    def unit_of(self, index: int, label: Meaning) -> str:
        if label.unit is not None:
            return label.unit
        name, values = self._meanings[index].name, self._examples.numbers(index)
        alone = len(self._meanings) == 1
        if self.of_line and self.of_line not in SCALES and (alone or VALUE(name)):
            return self.of_line
        if (TEMPERATURE(name) or (alone and not name)) and not names_other(name):
            given = self._context.hints.millidegrees
            if given == "yes" or (given is None and are_millidegrees(values)):
                if not given:
                    self._say(MILLIDEGREES.format(label.name))
                return "0.001 C"
        return self._scale(index, label.name) if self._is_temperature(index, name, values) else ""

    def _is_temperature(self, index: int, name: str, values: Sequence[float]) -> bool:
        company, examples = self._company, self._examples
        beside_fractions = examples.is_whole(index) and not all(map(examples.is_whole, self._meanings))
        may_count = examples.is_whole(index) and (
            (COUNTER(name) and not names_probe(name)) or _RAW.search(name)
        )
        numbers_rows = COUNTER(name) and not TEMPERATURE(name) and list(values[:2]) in ([0, 1], [1, 2])
        if (may_count or numbers_rows) and (company.named or beside_fractions or examples.step(index) > 0):
            return False
        if self._context.hints.unit:
            return company.is_temperature(name, values, wary=False)
        if not name:
            # In `position:1.0,2.0` the label covers both.
            labels = [label.name for place, label in self._meanings.items() if place < index and label.name]
            if labels and names_other(labels[-1]) and not examples.counts(0, self._meanings):
                return False
            return not (beside_fractions and is_switched(values)) and company.is_temperature(
                "", values, wary=False
            )
        # Among labelled values, whole numbers are mostly settings and counts.
        like_degrees = len(self._meanings) > 1 and all(SMALL_NUMBER < value < 300 for value in values)
        is_setting = company.named and examples.is_whole(index) and not like_degrees
        wary = company.mixed if self._under_header else is_setting
        found = company.is_temperature(name, values, wary)
        if not found and company.is_temperature(name, values, wary=False):
            self._say(f"{name} was not taken for a temperature. If it is one, give its scale with --unit.")
        elif not found and _ALSO_PLACES(name) and any(value % 0.5 for value in values):
            self._say(f"{name} was not taken for a temperature. If it is one, print its unit after it.")
        return found

    def _scale(self, index: int, name: str) -> str:
        if given := (self.of_line in SCALES and self.of_line) or self._context.hints.unit:
            return given
        numbers, scales = self._examples.numbers, self._company.scales
        if any(
            repeats_in_fahrenheit(numbers(other), numbers(index))
            for other in self._meanings
            if other != index
        ):
            self._say(IN_FAHRENHEIT.format(name))
            return "F"
        mentioned, stated = (
            scales_in(self._context.remarks),
            scales_in([*filter(states_scale, self._context.remarks)]),
        )
        if len(scales) == 1 and scales != {"C"}:
            scale, reason = "C", f"though others are in {min(scales)}"
        elif len(stated) == 1 and stated != {"C"} and not scales:
            scale, reason = min(stated), "earlier text or settings say so"
        elif len(mentioned) == 1 and mentioned != {"C"} and not scales:
            scale, reason = "C", f"though earlier text mentions {min(mentioned)}"
        else:
            return "C"
        self._say(
            f"{name} has no unit, and was read as {scale} ({reason}): give --unit to confirm or correct that."
        )
        return scale


def _named(meanings: Mapping[int, Meaning], first_number: int) -> dict[int, Meaning]:
    """Give a name to each value that has none, and tell apart those that share one."""
    named: dict[int, Meaning] = {}
    seen: set[tuple[str, str | None]] = set()
    is_alone = sum(label.name != "index" for label in meanings.values()) == 1 == first_number
    for number, (index, label) in enumerate(meanings.items(), start=first_number):
        before = named.get(index - 1)
        if not label.name and before and before.unit in SCALES and label.unit in set(SCALES) - {before.unit}:
            label = before._replace(unit=label.unit)  # as in 23.5C 74.3F
        elif not label.name:
            name = _lone_name(label.unit) if is_alone else f"T{number}"
            label = Meaning(name, label.unit, name)
        elif (label.stem, label.unit) in seen:
            label = Meaning(f"{label.name} {number}", label.unit, f"{label.stem} {number}")
        named[index] = label
        seen.add((label.stem, label.unit))
    return named


def _lone_name(unit: str | None) -> str:
    if not unit or unit in SCALES:
        return DEFAULT_NAME
    return next((name for ending, name in _BY_UNIT.items() if unit.endswith(ending)), unit)
