"""The kinds of line that a device is known to print, each with its layout."""

import re
from collections import deque
from collections.abc import Sequence
from contextlib import suppress

from drivers.conventions.labels import Heading, is_familiar
from drivers.conventions.roles import names_other, names_probe
from drivers.conventions.turns import COLUMNS_MOVED, have_moved
from drivers.conventions.units import scales_in
from drivers.conventions.words import UNIT
from drivers.text.channels import Channels, TooManyChannelsError
from drivers.text.columns import Examples
from drivers.text.evidence import Evidence, without_numbers
from drivers.text.fields import numbers_in
from drivers.text.header import find_header, header_labels, names_a_column
from drivers.text.hints import Hints
from drivers.text.identity import Subjects
from drivers.text.layout import Layout, Survey, template
from drivers.text.line import Kind, Line
from drivers.text.quantities import Context, states_scale

_TRIAL = 40  # lines, after which what tells a kind's probes apart is no longer questioned
_MOST_KINDS = 2100
_MOST_TEMPLATES = 16


class Kinds:
    def __init__(self, hints: Hints, channels: Channels) -> None:
        self._hints, self._channels = hints, channels
        self.layouts: dict[Kind, Layout] = {}
        self.templates: dict[Layout, re.Pattern[str]] = {}
        self.evidence = Evidence(self.layouts)
        self.subjects = Subjects()
        self.header = ""  # the labels of the columns, as a line
        self._remarks: deque[str] = deque(maxlen=20)
        self._trials: dict[Kind, list[Line]] = {}
        self._lines: dict[Kind, Sequence[Line]] = {}  # from which each layout was made
        self._first_number = 1

    def recall(self, remark: str) -> None:
        """Take a line that the device printed in an earlier sitting, and will not print again."""
        self._remarks.appendleft(remark)

    def labels_of(self, line: Line) -> list[str]:
        labels = [field.label for field in line.fields]
        if not line.positional:
            return labels
        remarks = [self._hints.header] if self._hints.header else [self.header, *self._remarks]
        header = find_header(remarks, line.text, len(labels))
        return [own or name for own, name in zip(labels, header, strict=True)] if header else labels

    def has_header(self, line: Line) -> bool:
        return self.labels_of(line) != [field.label for field in line.fields]

    def is_header(self, text: str) -> bool:
        """Return whether a line lists columns, among which may be one for errors."""
        return bool(re.search(r"[,;\t]", text)) and names_a_column(text) and not re.search(r"[.!:]", text)

    def is_damaged(self, line: Line) -> bool:
        """Return whether a line that was not read begins as readings do."""
        if line.fields or self.is_header(line.text):
            return False
        label = re.match(r"([^:=]{1,60}?)\s*[:=]\s*[-+.]?\d", line.text)
        unlike_log = re.match(r"[-+.]?\d(?!\d?:\d\d:\d\d\S* +\D*$)|\{(?!\"topic\")", line.text)
        return bool(unlike_log or (label and without_numbers(label[1]) in self.evidence.labels))

    def remark(self, text: str) -> None:
        """Take a line of text, which may name the columns or the scale of what follows."""
        self._remarks.append(text)
        columns = self.evidence.columns
        if self.layouts and text != self.header and UNIT(text) and states_scale(text):
            self._remarks = deque([*filter(lambda old: not scales_in([old]), self._remarks), text], maxlen=20)
            for kind in list(self.layouts):
                self._lay_out(self._lines[kind])
        elif columns and self._renames(text, self._lines[columns][0]):
            self._lay_out(self._lines[columns])

    def admit(self, lines: Sequence[Line], hurry: bool) -> bool:
        """Make a layout from these lines, unless more would tell their probes apart and there is no hurry."""
        line, evidence = lines[0], self.evidence
        survey = self._survey(lines)
        is_named = survey.identity.places or survey.identity.follows_subject
        if not hurry and (not survey.identity.settled or (is_named and len(lines) == 1)):
            return False
        if len(self.layouts) >= _MOST_KINDS:
            raise TooManyChannelsError
        if evidence.is_columns(line):
            if evidence.columns and len(evidence.columns) == len(line.kind):
                self._lay_out(lines)  # beside the usual rows, which will return
                return True
            self._change_columns(survey, line)
        self._lay_out(lines)
        self._trials[line.kind] = []
        return True

    def layout_for(self, line: Line) -> Layout:
        """Return a line's layout. While that is young, first check it against all the lines so far."""
        layout = self.layouts[line.kind]
        if (trial := self._trials.get(line.kind)) is None:
            return layout
        trial.append(line)
        if (
            len(self._lines[line.kind]) < len(trial)
            and (len(trial) < 20 or len(trial) == _TRIAL)
            and layout.may_vary
        ):
            survey = self._survey(trial)
            differs = (survey.identity[:2], survey.clock) != (layout.survey.identity[:2], layout.clock)
            if differs and (survey.identity.settled or not layout.is_shared):
                layout = self._rethink(layout, trial)
        if len(trial) >= _TRIAL or not layout.may_vary:
            del self._trials[line.kind]
            self._quicken(layout, line)
        return layout

    def skip_turn(self) -> list[str]:
        return [name for layout in self.layouts.values() for name in layout.skip_turn()]

    def _quicken(self, layout: Layout, line: Line) -> None:
        plain = not self._hints.pattern and len(self.templates) < _MOST_TEMPLATES
        if plain and (pattern := template(line.text, line.fields)):
            self.templates[layout] = pattern

    def _rethink(self, old: Layout, lines: Sequence[Line]) -> Layout:
        if old.is_varied and not old.is_shared:
            self._channels.disown(old.first_probe)
        before = set(self._channels.units)
        layout = self._lay_out(list(lines))
        if layout.is_shared and (added := [name for name in self._channels.units if name not in before]):
            self._channels.say(
                f"The lines turned out to come from several probes, now kept as {', '.join(added[:8])}. "
                "The first few rows mix them: --set id=COLUMN tells them apart from the start."
            )
        elif old.is_shared and not layout.is_varied:
            self._channels.say(
                "What seemed to number the probes turned out to count the lines, so the first few rows are spread "
                "over several channels: --set id=none keeps them together."
            )
        return layout

    def _survey(self, lines: Sequence[Line]) -> Survey:
        pace = (lines[-1].stamp - lines[0].stamp) / max(len(lines) - 1, 1)
        kinds = [kind for kind in self.layouts if kind != lines[0].kind][:50]
        others = [meaning for kind in kinds for meaning in self.layouts[kind].survey.meanings.values()]
        waiting = [
            field for line in self.evidence.queue if line.names_temperature for field in line.fields[:20]
        ]
        headings = [Heading(each.name, each.unit or "") for each in others[:200]]
        headings += [Heading(label) for label in {field.label for field in waiting if field.value}]
        labels = self.labels_of(lines[0])
        remarks = [
            text for text in self._remarks if header_labels(text, lines[0].text, len(labels)) != labels
        ]
        context = Context(self._hints, self._channels, remarks, headings, self._first_number, lines[0].early)
        examples = Examples([line.fields for line in lines], pace)
        return Survey(examples, labels, [line.subject for line in lines], context)

    def _lay_out(self, lines: Sequence[Line]) -> Layout:
        line = lines[0]
        layout = Layout(self._survey(lines))
        if old := self.layouts.get(line.kind):
            self.templates.pop(old, None)
            self._trials.setdefault(line.kind, [])
        self.layouts[line.kind], self._lines[line.kind] = layout, lines
        self.evidence.labels.update(without_numbers(field.label) for field in line.fields)
        self.evidence.labels.add(line.shape)
        if self.has_header(line):
            self.header = next(
                (
                    text
                    for text in reversed(self._remarks)
                    if header_labels(text, line.text, len(line.fields))
                ),
                self.header,
            )
        elif scaled := [text for text in self._remarks if states_scale(text)]:
            self.header = scaled[-1]
        return layout

    def _change_columns(self, survey: Survey, line: Line) -> None:
        old_kind, self.evidence.columns = self.evidence.columns, line.kind
        if not (old := self.layouts.pop(old_kind, None)):
            return
        self.templates.pop(old, None)
        self._trials.pop(old_kind, None)
        if self.has_header(line):
            return
        clock = survey.clock.place if survey.clock else None
        now = numbers_in([field.value for index, field in enumerate(line.fields) if index != clock])
        named = any(old.survey.labels)
        if named or have_moved(old.latest, now):
            self._first_number += 0 if named else old.width
            self._channels.say(COLUMNS_MOVED.format(len(old_kind), len(line.kind)))
        elif len(line.kind) < len(old_kind):
            self._channels.say(
                f"Rows went from {len(old_kind)} values to {len(line.kind)}, and it was assumed that the last are "
                "missing. Print nan for a probe that does not answer, or label each value."
            )

    def _renames(self, text: str, row: Line) -> bool:
        """Return whether a line is a header that says something new of the columns in use."""
        labels, known = header_labels(text, row.text, len(row.fields)), self.layouts[row.kind].survey.labels
        if not labels or self._hints.header or self.labels_of(row) == list(known):
            return False
        if not all(names_probe(label) or names_other(label) or is_familiar([label]) for label in labels):
            with suppress(ValueError):
                self._remarks.remove(text)
            return False
        return any(known) or bool(scales_in([text]) - {"C"}) or any(map(names_other, labels)) or "F" in text
