"""How one value behaves over the first lines of a kind: like a clock, a counter or a reading."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from drivers.conventions.units import FIRST_EPOCH, TIME_UNITS
from drivers.conventions.words import TEMPERATURE
from drivers.errors import SettingError
from drivers.text.fields import Fields, numbers_in
from drivers.text.hints import TICKS, Hints
from drivers.text.labels import Meaning, clock_unit

# A whole number that rises by less is a count of samples or of seconds, not of milliseconds.
_SMALLEST_MILLIS_STEP = 5
_SMALLEST_MICROS_STEP = 100_000
_SHORTEST_TIMED = 0.2  # seconds; lines that come closer together may have waited in a buffer
DOUBTFUL_TIMES = ("min", "second", "h", "s")  # as in min and max, or first and second


class Examples:
    """Lines of one kind, which arrived `pace` seconds apart."""

    def __init__(self, lines: Sequence[Fields], pace: float) -> None:
        self.lines, self.pace = lines, pace

    def numbers(self, index: int) -> list[float]:
        return numbers_in([fields[index].value for fields in self.lines])

    def texts(self, index: int) -> list[str]:
        return [fields[index].word or fields[index].value or "" for fields in self.lines]

    def is_whole(self, index: int) -> bool:
        return all((fields[index].value or "").isdecimal() for fields in self.lines)

    def step(self, index: int) -> float:
        """Return the median rise from line to line, which one rollover does not upset."""
        steps = sorted(b - a for a, b in pairwise(self.numbers(index)) if a != b)
        return steps[len(steps) // 2] if steps else 0.0

    def find_clock(self, meanings: Mapping[int, Meaning], hints: Hints) -> tuple[int | None, str | None]:
        """Return the index of the device's clock, if it sends one, and its unit, if that is stated."""
        for index, label in meanings.items():
            if hints.clock is None:
                found = self._is_clock(index, meanings)
            else:
                found = hints.clock.casefold() in (label.name.casefold(), str(index + 1))
            if found:
                stated = label.unit if label.unit in TIME_UNITS else clock_unit(label)
                return index, hints.clock_unit or stated
        if (
            hints.clock
            and hints.clock.isdecimal()
            and meanings
            and not any(label.name for label in meanings.values())
        ):
            raise SettingError(
                f"There is no column {hints.clock} for the clock: lines have {len(meanings)} values."
            )
        return None, None

    def guess_tick(self, index: int) -> str:
        step = self.step(index)
        in_seconds = FIRST_EPOCH < max(self.numbers(index), default=0) < 4 * FIRST_EPOCH and step < 100
        if not self.is_whole(index) or 0 < step < _SMALLEST_MILLIS_STEP or in_seconds:
            return "s"
        return "us" if step >= _SMALLEST_MICROS_STEP else "ms"

    def counts(self, index: int, meanings: Mapping[int, Meaning]) -> bool:
        """Return whether whole numbers count up beside fractional ones."""
        return not all(map(self.is_whole, meanings)) and self.is_whole(index) and self.step(index) > 0

    def _is_clock(self, index: int, meanings: Mapping[int, Meaning]) -> bool:
        label, others = meanings[index], [each for place, each in meanings.items() if place != index]
        unit = clock_unit(label)
        if unit == "" and label.name.casefold() in ("t", "ts"):  # as likely a temperature
            may_be = bool(others) and (label.name == "t" or self._looks_like_millis(index))
            beside_probe = any(TEMPERATURE(other.name) for other in others)
            if self.step(index) > 0:
                return may_be and (beside_probe or not self._is_like_a_temperature(index))
            return may_be and beside_probe and self.is_whole(index) and label.name != "T"
        if label.name.casefold() in DOUBTFUL_TIMES:
            return unit is not None and self.step(index) > 0 and index == 0
        if label.name:
            return unit is not None
        return bool(unit) or (bool(others) and self._is_unnamed_clock(index))

    def _is_unnamed_clock(self, index: int) -> bool:
        step, pace = self.step(index), self.pace
        if self.is_whole(index) and timed_unit(step, pace) == "ms":
            return True
        # A probe that reads whole degrees may rise fast, but not as fast as milliseconds do.
        too_slow = pace >= _SHORTEST_TIMED and 0 < step < 100 * pace and not timed_unit(step, pace)
        goes_round = len(set(numbers := self.numbers(index))) < len(numbers) and numbers != sorted(numbers)
        return index == 0 and self._looks_like_millis(0) and not (too_slow or goes_round)

    def _is_like_a_temperature(self, index: int) -> bool:
        return not self.is_whole(index) and any(not 0 <= first < 5 for first in self.numbers(index)[:1])

    def _looks_like_millis(self, index: int) -> bool:
        if not self.is_whole(index):
            return False
        valued = [place for place, field in enumerate(self.lines[0]) if field.value is not None]
        others_whole = all(map(self.is_whole, valued))
        if len(self.lines) == 1:
            return not others_whole
        too_hot = any(first > 2000 for first in self.numbers(index)[:1]) and self.step(index) != 0
        return self.step(index) >= (50 if others_whole else _SMALLEST_MILLIS_STEP) or (
            too_hot and not others_whole
        )


def timed_unit(ticks: float, seconds: float) -> str:
    """Return the unit in which so many ticks take about that long, or nothing."""
    fitting = (unit for unit in TICKS if 0.5 < ticks * TIME_UNITS[unit] / seconds < 2)
    return next(fitting, "") if seconds >= _SHORTEST_TIMED else ""
