"""Whole lines in, samples and notes out. It needs no port, so it also reads saved terminal logs."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from drivers.errors import LimitError
from drivers.messages import Fault, Message, Note, Rejected
from drivers.text import stock
from drivers.text.channels import Channels, TooManyChannelsError
from drivers.text.checksum import Checksums
from drivers.text.cycle import Cycle
from drivers.text.failures import Failures
from drivers.text.fields import Fields, reading
from drivers.text.grammar import compile_pattern, pattern_fields, split_line
from drivers.text.hints import Hints
from drivers.text.identity import Subject, could_be_any_probes, subject_of
from drivers.text.kinds import Kinds
from drivers.text.line import Line
from drivers.text.lone_numbers import Respelling, may_deceive, respelling, with_decimal_points
from drivers.text.records import DEEPEST, is_too_deep

# How thermodaq's simulator labels its data, and says that there is no more.
SIMULATED = "# simulated: "
END = "# thermodaq: end"
MOST_CHANNELS = 256

_FIRST_WAIT = 3.0  # seconds for a kind of line to repeat, before any is known
_LATER_WAIT = 0.5
_LONGEST_QUEUE = 100
_FLOOD = 16  # lines at once


class TextParser:
    """Reads the lines of one device. Those of a `saved` log wait for evidence however late it comes.

    >>> parser = TextParser()
    >>> lines = ["MAX6675 test", "C = 23.50", "F = 74.30", "C = nan", "F = nan"]
    >>> messages = [message for line in lines for message in parser.feed(line)] + parser.finish()
    >>> [message.readings for message in messages if not isinstance(message, Note)]
    [{'temperature': 23.5}, {'temperature': <Fault.INVALID: 'invalid'>}]
    """

    def __init__(
        self, hints: Hints | None = None, saved: bool = False, most_channels: int = MOST_CHANNELS
    ) -> None:
        self._hints, self._saved = hints or Hints(), saved
        self.pattern = compile_pattern(self._hints.pattern) if self._hints.pattern else None
        self.channels = Channels(most_channels)
        self.kinds = Kinds(self._hints, self.channels)
        self._evidence = self.kinds.evidence
        self._checksums = Checksums()
        self._cycle = Cycle()
        self._failures = Failures(self.channels, self._cycle)
        self._respell: Respelling | None = with_decimal_points if self._hints.decimal == "comma" else None
        self._waiting_since = 0.0
        self._spoilt: Fault | None = None  # the next reading is
        self._subject = ""
        self._subject_forms: set[str] = set()
        self._last: str | None = None  # the line just read, if that was a reading

    def feed(self, line: str, stamp: float = 0.0) -> list[Message]:
        """Take one line, and the time in seconds that it arrived. Its sample may come out later."""
        return self.feed_all([line], stamp)

    def feed_all(self, lines: Sequence[str | Rejected], stamp: float) -> list[Message]:
        """Take lines that arrived together. What was rejected already is passed on in its place."""
        if len(lines) >= _FLOOD and (flood := self._read_flood(lines, stamp)):
            return flood
        messages: list[Message] = []
        checksums, templates, add = self._checksums, self.kinds.templates.items(), self._cycle.add
        queue, misfits = self._evidence.queue, self._evidence.misfits
        for line in lines:
            if not isinstance(line, str):
                messages.append(line)
                continue
            text: str | None = line.strip()
            if text and ("*" in text or checksums.expected):
                text = checksums.verified(text)
            if text is None:
                messages.append(Rejected(line.encode(errors="replace"), "bad checksum"))
                continue
            if self._respell:
                text = self._respell(text)
            for layout, pattern in () if queue else templates:
                if match := pattern.fullmatch(text):
                    if misfits:
                        misfits.clear()
                    try:
                        messages += add(layout.sample([*map(float, match.groups())], stamp, self._subject))
                    except TooManyChannelsError:
                        messages.append(self._one_too_many(text))
                    self._last = None
                    break
            else:
                messages += self._enqueue(text, stamp)
        return messages

    def idle(self, now: float) -> list[Message]:
        """Return what has waited long enough, when no more lines have come."""
        messages = self._drain(now)
        return messages if self._evidence.queue else messages + self._cycle.release(now)

    def finish(self) -> list[Message]:
        """Return all that is still held back."""
        return self.idle(math.inf)

    def past_limit(self, text: bytes, what: str, remedy: str) -> Rejected:
        """Refuse such a line, unless a recording is under way: that would cost the experiment."""
        if self._saved or not self.kinds.layouts:
            raise LimitError(f"A line {what}, which is past the limit: {remedy}.")
        return Rejected(text[:80], what.removeprefix("is "))

    def _read_flood(self, lines: Sequence[str | Rejected], stamp: float) -> list[Message]:
        """Read lines that are all of the device's only kind together. Return nothing if they are not."""
        if (
            len(self.kinds.templates) != 1
            or self._evidence.queue
            or self._checksums.expected
            or self._respell
        ):
            return []
        ((layout, pattern),) = self.kinds.templates.items()
        rows = [
            match.groups() for line in lines if isinstance(line, str) and (match := pattern.fullmatch(line))
        ]
        if len(rows) < len(lines) or not layout.is_simple:
            return []
        self._evidence.misfits.clear()
        self._last = None
        first, second, *rest = layout.samples(rows, stamp)
        # The first may join a row in hand, and the last waits for a fault line.
        return [*self._cycle.add(first), *self._cycle.add(second), *self._cycle.add(rest[-1]), *rest[:-1]]

    def _one_too_many(self, text: str) -> Rejected:
        what = f"makes more than {self.channels.most:,} channels"
        return self.past_limit(text.encode(errors="replace"), what, "pick some with --pattern")

    def _enqueue(self, text: str, stamp: float) -> list[Message]:
        queue = self._evidence.queue
        if not queue:
            self._waiting_since = stamp
        if not (text := text if self.pattern else stock.without_chatter(text)):
            return self._drain(stamp)
        if text[0] in "{[" and not text.startswith(stock.MQTT_LINE) and is_too_deep(text):
            what = f"is nested more than {DEEPEST} deep"
            return [self.past_limit(text.encode(errors="replace"), what, "send flatter JSON")]
        fields = pattern_fields(self.pattern, text) if self.pattern else self._split(text)
        queue.append(Line(text, stamp, fields, not self.kinds.layouts, self._subject))
        return self._drain(stamp)

    def _split(self, text: str) -> Fields:
        fields = split_line(text)
        if any("." in (field.value or "") for field in fields):
            if any(field.value and could_be_any_probes(field.label) for field in fields):
                self._settle_subject()
        elif len(fields) < 3 or not any(field.value for field in fields):
            if stock.fault_line(text) and all((field.value or "").isdecimal() for field in fields[:1]):
                return ()
            subject = subject_of(text)
            if subject and (not subject.doubtful or subject.form in self._subject_forms):
                self._take_subject(subject)
                return ()
        return fields

    def _settle_subject(self) -> None:
        """`Sensor: 1` is no reading in whole degrees if a line such as `Temp: 20.5` follows it."""
        queue = self._evidence.queue
        last = queue[-1] if queue else None
        is_new = last and len(last.fields) == 1 and last.kind not in self.kinds.layouts
        if last and is_new and (subject := subject_of(last.text)):
            self._take_subject(subject)
            queue[-1] = replace(last, fields=())

    def _take_subject(self, subject: Subject) -> None:
        self._subject = self.kinds.subjects.hear(subject)
        if subject.doubtful:
            self._subject_forms.add(subject.form)

    def _drain(self, now: float) -> list[Message]:
        messages: list[Message] = []
        queue = self._evidence.queue
        while queue:
            try:
                if (
                    queue[0].fields
                    and queue[0].kind not in self.kinds.layouts
                    and not self._decide(queue[0], now)
                ):
                    break
                read = self._read(queue[0])
            except TooManyChannelsError:
                read = [self._one_too_many(queue[0].text)]
            queue.popleft()
            messages += [*self.channels.notes, *read]
            self.channels.notes.clear()
        return messages

    def _decide(self, line: Line, now: float) -> bool:
        """Give a new kind of line its layout if it is data. Return False if later lines must tell."""
        evidence = self._evidence
        if len(line.fields) > self.channels.most + 2 and not line.text.startswith(stock.MQTT_LINE):
            raise TooManyChannelsError
        if len(self.channels.units) >= self.channels.most and evidence.examples(line, overdue=False):
            raise TooManyChannelsError
        overdue = self._is_overdue(line, now)
        certain = bool(self.pattern) or self._checksums.expected or stock.is_certain(line.text)
        examples = evidence.alike(line) if certain else evidence.examples(line, overdue)
        waited = now - line.stamp > _LATER_WAIT and (not self._saved or overdue)
        if not examples and waited and evidence.speaks_for_itself(line, self.kinds.labels_of(line)):
            examples = [line]
        if not examples:
            return overdue
        texts = [example.text for example in examples]
        if line.positional and not (
            self._respell or self._hints.decimal or certain or self.kinds.has_header(line)
        ):
            if may_deceive(texts) and not overdue:
                return False
            if respell := respelling(texts, self.channels):
                return self._read_again(respell, now)
        if not self.kinds.admit(examples, hurry=overdue or (certain and not self.pattern)):
            return False
        self._waiting_since = now if now < math.inf else self._waiting_since
        return True

    def _is_overdue(self, line: Line, now: float) -> bool:
        evidence = self._evidence
        if now == math.inf or len(evidence.queue) > _LONGEST_QUEUE:
            return True
        if evidence.would_change_columns(line):  # its rows wait until the usual ones return, or do not
            broken = len(evidence.unbroken()) < len(evidence.queue)
            return broken or (not self._saved and now - evidence.queue[-1].stamp > _FIRST_WAIT)
        return not self._saved and now - self._waiting_since > (_FIRST_WAIT if line.early else _LATER_WAIT)

    def _read_again(self, respell: Respelling, now: float) -> bool:
        self._respell, queue = respell, self._evidence.queue
        for place, line in enumerate(list(queue)):
            if (text := respell(line.text)) != line.text:
                queue[place] = replace(line, text=text, fields=split_line(text))
        return self._decide(queue[0], now)

    def _read(self, line: Line) -> list[Message]:
        last, self._last = self._last, None
        if line.kind in self.kinds.layouts:
            return self._read_values(line, repeats=last == line.text)
        if line.fields:
            self._evidence.pass_over(line)
            if line.positional:
                return [Rejected(line.text.encode(errors="replace"), "wrong number of values")]
        if line.text == END:
            return [*self._cycle.release(math.inf), Note("the device finished", "end")]
        if line.text.startswith(SIMULATED):
            return [Note(line.text.removeprefix(SIMULATED), "simulated")]
        is_remark = line.fields or line.text.startswith("#") or self.kinds.is_header(line.text)
        if not is_remark and (report := stock.fault_line(line.text)):
            if report.precedes:
                self._spoilt = report.fault
                return []
            in_turn = [] if report.amends else self.kinds.skip_turn()
            return self._failures.read(line, report, in_turn, after_reading=last is not None)
        if self.kinds.is_damaged(line):
            return [Rejected(line.text.encode(errors="replace"), "not understood")]
        self.kinds.remark(line.text)
        return [Note(line.text)] if re.search(r"[^\W_]", line.text) else []

    def _read_values(self, line: Line, repeats: bool) -> list[Message]:
        layout = self.kinds.layout_for(line)
        self._evidence.misfits.clear()
        self._last = line.text
        if repeats and line.written_time and "model" in layout.survey.labels:
            return []  # a radio sensor sends each message several times
        values = [field.word if field.value is None else reading(field.value) for field in line.fields]
        sample = layout.sample(values, line.stamp, line.subject)
        if self._spoilt:
            sample.readings, self._spoilt = dict.fromkeys(sample.readings, self._spoilt), None
        sample.written_time = line.written_time
        self._cycle.forget(self.channels.outranked)
        self.channels.outranked.clear()
        return self._cycle.add(sample)
