"""Whether a new kind of line is data.

A banner can look just like data ("Rate: 10"), and so can a damaged line. What sets data apart is that it
repeats, so a new kind of line waits in a queue until another of its kind arrives.
"""

import re
from collections import Counter, deque
from collections.abc import Mapping, Sequence
from itertools import permutations, takewhile

from drivers.conventions.roles import is_in_fahrenheit
from drivers.text.fields import numbers_in
from drivers.text.labels import clock_unit, is_plain_temperature, meaning
from drivers.text.layout import Layout
from drivers.text.line import Kind, Line
from drivers.text.sentences import ABOUT

LINES_TO_CHANGE_COLUMNS = 5
_MOST_REMEMBERED = 1000


class Evidence:
    """The lines that wait, and those that were let go without a layout."""

    def __init__(self, layouts: Mapping[Kind, Layout]) -> None:
        self.queue: deque[Line] = deque()
        self.columns: Kind = ()  # the one kind of unlabelled line in use
        self.misfits: Counter[Kind] = Counter()  # unlabelled lines since the last good one
        self.labels: set[str] = set()  # of the layouts
        self._layouts = layouts
        self._passed_over: dict[Kind, Line] = {}

    def pass_over(self, line: Line) -> None:
        if len(self._passed_over) + len(self.misfits) > _MOST_REMEMBERED:
            self._passed_over.clear()
            self.misfits.clear()
        if line.positional:
            self.misfits[line.kind] += 1
        else:
            self._passed_over.setdefault(line.kind, line)

    def is_columns(self, line: Line) -> bool:
        # Once there is data, a lone value is more likely the end of a damaged line.
        return line.positional and (bool(self.columns) or not (line.early and line.is_lone_quantity))

    def would_change_columns(self, line: Line) -> bool:
        return self.is_columns(line) and bool(self.columns or not line.early)

    def unbroken(self) -> list[Line]:
        """Return the lines at the head of the queue, up to the first of a known kind."""
        return list(takewhile(lambda other: other.kind not in self._layouts, self.queue))

    def alike(self, line: Line) -> list[Line]:
        return [other for other in self.queue if other.kind == line.kind]

    def examples(self, line: Line, overdue: bool) -> list[Line]:
        """Return the lines which show that this kind of line is data; none if there are too few."""
        if self.would_change_columns(line) and not self._differs_only_in_words(line):
            alike = [other for other in self.unbroken() if other.kind == line.kind]
            return alike if len(alike) + self.misfits[line.kind] >= LINES_TO_CHANGE_COLUMNS else []
        alike = self.alike(line)
        if not self._could_be_data(line, alike):
            return []
        before = self._passed_over.get(line.kind)
        # A banner comes again, word for word, when the board restarts.
        if before and not (before.early and before.text == line.text):
            alike.insert(0, before)
        if len(alike) > 1 or self._is_familiar(line):
            return alike
        alone = not any(other.fields for other in self.queue if other is not line)
        convincing = line.names_temperature or (line.positional and alone) or len(line.fields) > 1
        return alike if overdue and line.early and convincing and not self._outvoted() else []

    def speaks_for_itself(self, line: Line, labels: Sequence[str]) -> bool:
        """Return whether a first line is so plainly a reading that it can be stored before it repeats."""
        if not line.early or (line.positional and self.columns) or self._outvoted():
            return False
        values = [
            (meaning(label, field.unit), field.value)
            for label, field in zip(labels, line.fields, strict=True)
            if field.value and not field.loose
        ]
        # Only a second line can tell a clock from a counter or a temperature.
        if any(clock_unit(label) == "" or (not label.name and value.isdecimal()) for label, value in values):
            return False
        numbers = numbers_in([value for _, value in values[:16]])
        if any(is_in_fahrenheit(*pair) for pair in permutations(numbers, 2)) and line.positional:
            return False
        if line.text.startswith("."):  # the end of a number
            return False
        timed = any(clock_unit(label) for label, _ in values)
        return any(
            label.unit == "uV"  # the last line of an MCP9600's cycle
            or ("." in value and (is_plain_temperature(label) or (timed and not clock_unit(label))))
            or (line.positional and re.search(r"\d\.\d\d" if not label.name else r"\.", value))
            for label, value in values
        )

    def _differs_only_in_words(self, line: Line) -> bool:
        """Return whether a row is as usual, but for a word such as BAD in place of a value, or a unit."""
        return len(line.kind) == len(self.columns) > 1 and line.has_number

    def _could_be_data(self, line: Line, alike: list[Line]) -> bool:
        if line.positional or line.names_temperature or self._is_familiar(line):
            return True
        prose = any(field.loose for field in line.fields) and not line.early
        quoted = line.fields[-1].label.startswith(ABOUT)
        return (quoted or not prose) and any(other.has_number for other in alike)

    def _is_familiar(self, line: Line) -> bool:
        """Return whether a line has only labels that are in use, or that differ from one by a probe's number."""
        if line.positional:
            return self.would_change_columns(line)
        if line.fields[-1].label.startswith(ABOUT):
            return line.fields[-1].label in self.labels
        if line.shape and line.shape in self.labels:
            return True
        labels = [field.label for field in line.fields if field.value is not None]
        return line.has_number and all(label and without_numbers(label) in self.labels for label in labels)

    def _outvoted(self) -> bool:
        """Return whether another kind of line has repeated while the first has not."""
        return max(Counter(other.kind for other in self.queue if other.fields).values()) > 1


def without_numbers(label: str) -> str:
    return label if label.startswith(ABOUT) else re.sub(r"\d+", "0", label)
