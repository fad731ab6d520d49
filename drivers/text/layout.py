"""A kind of line that a device repeats, and which of its values is what."""

import re
from collections.abc import Sequence
from itertools import pairwise, repeat
from typing import NamedTuple

from drivers.conventions.faults import CODES, NEAR, When
from drivers.conventions.units import DIFFERENCE, PARTS_OF_A_DEGREE, SCALES, TIME_UNITS
from drivers.messages import Fault, Reading, Sample, to_celsius
from drivers.text.channels import Rank, Who
from drivers.text.columns import DOUBTFUL_TIMES, Examples, timed_unit
from drivers.text.fields import Fields
from drivers.text.labels import Meaning, clock_unit, is_sequence, meaning
from drivers.text.probes import Identity, Namer, find_identity
from drivers.text.quantities import Context, quantities
from drivers.text.sentences import ABOUT

Values = Sequence[Reading | str]

_IN_JSON = re.compile(r"(?:(?<=\":)|(?<=\": ))-?[0-9.]+(?=[,}])")


class Clock(NamedTuple):
    place: int
    name: str
    unit: str  # empty if it is a guess


class _Plan(NamedTuple):
    """Where one probe's values go."""

    plain: list[tuple[str, int]]
    converted: list[tuple[str, int, str, str]]  # with the scale that is printed, and the unit that is stored
    ranked: list[tuple[str, int, Rank]]


class Survey:
    """What the first lines of a kind show, before any channel is made for them."""

    def __init__(
        self, examples: Examples, labels: Sequence[str], subjects: Sequence[str], context: Context
    ) -> None:
        self.examples, self.labels, self.subjects, self.context = examples, labels, subjects, context
        siblings = (
            [*labels, *(heading.name for heading in context.labels)] if len(labels) < 64 else labels[:64]
        )
        self.meanings = {
            index: meaning(label, field.unit, siblings)
            for index, (label, field) in enumerate(zip(labels, examples.lines[0], strict=True))
            if field.value is not None
        }
        # A topic's only value is a reading, whatever it is called.
        free = {
            i: each for i, each in self.meanings.items() if context.hints.id not in (labels[i], str(i + 1))
        }
        index, unit = examples.find_clock({} if _is_lone_topic(examples) else free, context.hints)
        self.clock = None if index is None else Clock(index, self.meanings[index].name, unit or "")
        self.identity: Identity = find_identity(examples, labels, subjects, context.hints.id, index)


class Layout:
    """Turns the values of one kind of line into a sample."""

    def __init__(self, survey: Survey) -> None:
        self.survey, self.clock = survey, survey.clock
        examples, context, meanings = survey.examples, survey.context, dict(survey.meanings)
        self._channels, self._fields = context.channels, examples.lines[0]
        self._clock = self.clock.place if self.clock else None
        self._guessed = self.clock is not None and not self.clock.unit
        self._tick = TIME_UNITS[
            (self.clock.unit or examples.guess_tick(self.clock.place)) if self.clock else "s"
        ]
        self._first: tuple[float, float] | None = None  # ticks and arrival
        self._sequence = next((i for i, label in meanings.items() if is_sequence(label.name)), None)
        self._ids, self._follows_subject = survey.identity.places, survey.identity.follows_subject
        self._turns, self._turn = context.hints.probes or 1, 0
        # Whether something in or before a line says which probe it is from.
        self.is_varied = bool(self._ids or self._follows_subject or self._turns > 1)
        for index in (self._clock, self._sequence, *self._ids):
            meanings.pop(index, None)  # type: ignore[arg-type]
        if 0 in meanings and not meanings[0].name and examples.counts(0, meanings):
            meanings[0] = Meaning("count", "", "count")
        self._quantities = quantities(_without_false_clocks(meanings), examples, context)
        seen = self._seen(survey)
        labels = [survey.labels[index] for index in self._ids] + [""] * (len(seen[0]) - len(self._ids))
        in_columns = bool(self._ids) and not any(
            field.label for field in self._fields if field.value is not None
        )
        self.in_json = not any(field.span or field.loose for field in self._fields)
        self._namer = Namer(labels, seen, self.in_json, in_columns)
        self._plans: dict[Who, _Plan] = {}
        self._values: Values = [""] * len(self._fields)
        self._last_raw: dict[str, float] = {}
        self._only = [self._plan(who) for who in seen][0]  # noqa: RUF015 (every probe seen gets its column now)

    @property
    def is_shared(self) -> bool:
        """Whether several probes have used it."""
        return len(self._plans) > 1

    @property
    def may_vary(self) -> bool:
        """Whether later lines could yet show that a word or a whole number in them tells probes apart."""
        doubtful = [
            i for i, field in enumerate(self._fields) if field.word or self.survey.examples.is_whole(i)
        ]
        clock = self.clock
        is_sure = clock and (
            clock.name or any(ticks > 255 for ticks in self.survey.examples.numbers(clock.place))
        )
        return any(self.survey.subjects) or (
            len(self._fields) > 1 and bool(set(doubtful) - {self._clock if is_sure else None})
        )

    @property
    def latest(self) -> list[float]:
        """The numbers that the last line gave to channels, as they were printed."""
        return [value for index in self._quantities if isinstance(value := self._values[index], float)]

    @property
    def first_probe(self) -> Who:
        return tuple(filter(None, next(iter(self._plans))))

    @property
    def width(self) -> int:
        return len(self._quantities)

    def scales_of(self, channel: str) -> set[str]:
        """Return the scales that a channel is printed in, with "" for one that needs no converting."""
        plans = self._plans.values()
        converted = {scale for plan in plans for name, _, scale, _ in plan.converted if name == channel}
        return converted | {"" for plan in plans for name, _ in plan.plain if name == channel}

    def sample(self, values: Values, stamp: float, subject: str = "") -> Sample:
        plan = self._plan_for(values, subject) if self.is_varied else self._only
        self._values = values
        readings: dict[str, Reading] = {}
        for name, index in plan.plain:  # quicker than a comprehension, before Python 3.12
            readings[name] = values[index]  # type: ignore[assignment]
        if plan.converted or self._channels.repeated:
            readings = self._converted(plan, values)
        sample = Sample(readings, self._channels.units, None, self._tick, None, stamp)
        if self._clock is not None and isinstance(ticks := values[self._clock], float):
            if self._guessed:
                self._check_guess(ticks, stamp)
            sample.ticks, sample.tick = ticks, self._tick
        if self._sequence is not None and isinstance(sequence := values[self._sequence], float):
            sample.sequence = int(sequence)
        return sample

    @property
    def is_simple(self) -> bool:
        """Whether each line is one whole row, whose numbers are stored as they are."""
        unusual = self.is_varied or self._guessed or self._sequence is not None or self._channels.repeated
        return bool(self._only.plain) and not (unusual or self._only.converted)

    def samples(self, rows: Sequence[Sequence[str]], stamp: float) -> list[Sample]:
        """Return the samples of many simple lines, a column at a time, which is far quicker."""
        columns = [list(map(float, column)) for column in zip(*rows, strict=True)]
        self._values = [column[-1] for column in columns]
        (name, index), *others = self._only.plain
        readings: list[dict[str, Reading]] = [{name: value} for value in columns[index]]
        for name, index in others:
            for each, value in zip(readings, columns[index], strict=True):
                each[name] = value
        ticks = repeat(None) if self._clock is None else columns[self._clock]
        units, tick = self._channels.units, self._tick
        return [Sample(each, units, at, tick, None, stamp) for each, at in zip(readings, ticks, strict=False)]

    def skip_turn(self) -> list[str]:
        """Return the channels of the probe whose turn it is, where probes take turns, and pass on to the next."""
        return (
            [name for name, *_ in self._plan_for([""] * len(self._fields), "").ranked]
            if self._turns > 1
            else []
        )

    def _seen(self, survey: Survey) -> list[Who]:
        columns = [[_spelled(text) for text in survey.examples.texts(index)] for index in self._ids]
        columns += [list(survey.subjects)] * self._follows_subject
        seen = list(dict.fromkeys(zip(*columns, strict=True))) or [()]
        turns = range(1, self._turns + 1)
        return [(*who, str(turn)) for who in seen for turn in turns] if self._turns > 1 else seen

    def _plan_for(self, values: Values, subject: str) -> _Plan:
        who = tuple(_spelled(values[index]) for index in self._ids) + (subject,) * self._follows_subject
        if self._turns > 1:
            who, self._turn = (*who, str(self._turn + 1)), (self._turn + 1) % self._turns
        return self._plans.get(who) or self._plan(who)

    def _plan(self, who: Who) -> _Plan:
        channels, plan = self._channels, _Plan([], [], [])
        about = any(field.label.startswith(ABOUT) for field in self._fields)
        for index, quantity in self._quantities.items():
            field, unit, scale = self._fields[index], quantity.unit, quantity.scale
            stem, key = field.owner + quantity.stem, tuple(filter(None, who))
            if name := channels.known(stem, key, unit if quantity.stated else None):
                unit = channels.units[name]
                scale = (scale or channels.assumed.get(name, "C")) if unit.endswith("C") else ""
            else:
                wishes = self._namer.wishes(quantity, who, channels, alone=len(self._quantities) == 1)
                name = channels.add(stem, key, unit, [field.owner + wish for wish in wishes])
                if scale in SCALES and not quantity.stated:
                    channels.assumed[name] = scale
            decimals = len((field.value or "").partition(".")[2]) * about
            rank = (SCALES.index(scale) if scale in SCALES else 0, -decimals)
            channels.comes_as(name, rank, as_well=about or self.survey.context.is_early or self.width > 1)
            plan.ranked.append((name, index, rank))
            if scale in ("", "C"):
                plan.plain.append((name, index))
            else:
                plan.converted.append((name, index, scale, unit))
        self._plans[who] = plan
        return plan

    def _converted(self, plan: _Plan, values: Values) -> dict[str, Reading]:
        channels, read = self._channels, list(values)
        for name, index, scale, unit in plan.converted:
            if isinstance(value := values[index], float):
                read[index] = self._code_in(name, value) or _in_celsius(value, scale, unit)
        return {
            name: read[index]  # type: ignore[misc]
            for name, index, rank in plan.ranked
            if name not in channels.repeated or channels.is_news(name, rank)
        }

    def _code_in(self, name: str, value: float) -> Fault | None:
        """Catch a code before its conversion to °C disguises it."""
        code, last = CODES.get(value), self._last_raw.get(name)
        is_lone = code and code.when is When.ALONE and (last is None or abs(value - last) > NEAR)
        if code and (is_lone or code.when is When.ALWAYS):
            return code.fault
        self._last_raw[name] = value
        return None

    def _check_guess(self, ticks: float, stamp: float) -> None:
        """Let the computer's clock settle the unit of the device's, before any interval rests on it."""
        if self._first:
            self._guessed = False
            unit = timed_unit(ticks - self._first[0], stamp - self._first[1])
            self._tick = TIME_UNITS.get(unit, self._tick)
        self._first = ticks, stamp


def template(line: str, fields: Fields) -> re.Pattern[str] | None:
    """Return a pattern for lines that differ from this one only in their plain numbers, which is quick."""
    spans = [field.span for field in fields if field.span] or [
        found.span() for found in _IN_JSON.finditer(line)
    ]
    if [line[start:end] for start, end in spans] != [field.value for field in fields]:
        return None
    edges = pairwise([(0, 0), *spans, (len(line), 0)])
    texts = [line[before[1] : after[0]] for before, after in edges]
    literals = [" +" if text and not text.strip(" ") else re.escape(text) for text in texts]
    return re.compile(r"(-?[0-9]{1,30}(?:\.[0-9]+)?)".join(literals))


def _in_celsius(value: float, scale: str, unit: str) -> float:
    if scale in PARTS_OF_A_DEGREE:
        return value / PARTS_OF_A_DEGREE[scale]
    zero = to_celsius(0.0, scale) if unit == DIFFERENCE else 0.0
    return round(to_celsius(value, scale) - zero, 6)


def _spelled(part: Reading | str) -> str:
    if isinstance(part, float):
        return f"{part:.15g}"
    return f"{float(part):.15g}" if part.isascii() and part.isdecimal() else part


def _is_lone_topic(examples: Examples) -> bool:
    return len(examples.lines[0]) == 1 and bool(examples.lines[0][0].owner)


def _without_false_clocks(meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """A time that is not the clock is still no temperature, and `min` beside `max` is no time."""
    kept = {}
    for index, label in meanings.items():
        if label.name.casefold() in DOUBTFUL_TIMES and label.unit in TIME_UNITS:
            label = label._replace(unit=None)
        elif label.name.casefold() not in ("t", "ts") and (unit := clock_unit(label)) is not None:
            label = label._replace(unit=unit)
        kept[index] = label
    return kept
