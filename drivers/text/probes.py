"""The fields in a kind of line that say which probe it is from, and the names that those give to channels."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from drivers.conventions.roles import names_other, names_probe
from drivers.conventions.turns import JUMP, sorts_readings
from drivers.conventions.words import TEMPERATURE
from drivers.text.channels import NO_ONE, Channels, Who
from drivers.text.columns import Examples
from drivers.text.fields import STAMPED, TAG
from drivers.text.identity import (
    HEADING,
    SMALL_NUMBER,
    Verdict,
    could_be_any_probes,
    is_address_label,
    is_probe_label,
    is_state,
    judge,
)
from drivers.text.quantities import Quantity
from drivers.text.sentences import WORDING

_KEYS = ("sensor", "probe", "channel")  # in JSON, these always name the probe


class Identity(NamedTuple):
    places: tuple[int, ...] = ()
    follows_subject: bool = False  # a line before names the probe
    settled: bool = True


def find_identity(
    examples: Examples, labels: Sequence[str], subjects: Sequence[str], given: str | None, clock: int | None
) -> Identity:
    """Find what tells the probes of these lines apart. Where it is too soon to know, go by their readings."""
    if given:
        wanted = given.casefold()
        return Identity(
            tuple(i for i, label in enumerate(labels) if wanted in (label.casefold(), str(i + 1)))
        )
    valued = [
        index for index, field in enumerate(examples.lines[0]) if field.value is not None and index != clock
    ]
    places, verdicts = [], []
    for index, label in enumerate(labels):
        candidate = examples.lines[0][index].word or (index != clock and examples.is_whole(index))
        if candidate and label != STAMPED and (others := [other for other in valued if other != index]):
            readings = examples.numbers(_likeliest(others, labels, examples))
            announced = _is_announced(index, labels, examples)
            verdicts.append(_verdict(index, labels, examples, readings, announced))
            texts = examples.texts(index)
            came_round = len(set(texts)) < len(texts) and all(a != b for a, b in pairwise(texts))
            places += [index] * _names_probe(verdicts[-1], readings, announced or came_round)
    if clock is not None and not labels[clock] and len(examples.lines) < 4 and valued:
        # Two rising numbers may be a clock, or those of two probes.
        unrelated = _are_unrelated(examples.numbers(_likeliest(valued, labels, examples)))
        verdicts += [Verdict.TOO_SOON] * unrelated
    follows = False
    if any(subjects) and valued:
        readings = examples.numbers(_likeliest(valued, labels, examples))
        named = [subject for subject in subjects if subject]
        announced = not all(subject.endswith(HEADING) for subject in named)
        verdicts.append(judge(named, readings, announced))
        follows = verdicts[-1] is not Verdict.DOES_NOT and (announced or verdicts[-1] is not Verdict.TOO_SOON)
    return Identity(tuple(places), follows, not {Verdict.TOO_SOON, Verdict.LIKELY} & set(verdicts))


def _likeliest(places: Sequence[int], labels: Sequence[str], examples: Examples) -> int:
    return max(places, key=lambda place: (TEMPERATURE(labels[place]), not examples.is_whole(place)))


def _names_probe(verdict: Verdict, readings: Sequence[float], is_plausible: bool) -> bool:
    if verdict is Verdict.TOO_SOON:
        return is_plausible and _are_unrelated(readings)
    return verdict is not Verdict.DOES_NOT


def _are_unrelated(readings: Sequence[float]) -> bool:
    """Return whether readings jump about, as those of one probe do not."""
    steps = [b - a for a, b in pairwise(readings) if abs(b - a) > JUMP]
    return any(abs(step) > 5 * JUMP for step in steps) or len({step > 0 for step in steps}) > 1


def _is_announced(index: int, labels: Sequence[str], examples: Examples) -> bool:
    """Return whether a field's label says that it names a probe."""
    label, field = labels[index], examples.lines[0][index]
    is_key = label in _KEYS and field.label and not any(other.span for other in examples.lines[0])
    if label == WORDING or (is_key and not any(SMALL_NUMBER < n < 100 for n in examples.numbers(index))):
        return True
    if field.word:
        may_name = label == TAG or is_address_label(label) or is_probe_label(label)
        return may_name and not all(map(is_state, examples.texts(index)))
    if is_probe_label(label) and not is_address_label(label) and not TEMPERATURE(label):
        is_small = max(examples.numbers(index), default=0) <= SMALL_NUMBER or label.casefold() == "index"
        return is_small and any(could_be_any_probes(other) for other in labels if other != label)
    return is_address_label(label)


def _verdict(
    index: int, labels: Sequence[str], examples: Examples, readings: Sequence[float], announced: bool
) -> Verdict:
    label, texts, field = labels[index], examples.texts(index), examples.lines[0][index]
    if announced or is_probe_label(label):
        return judge(texts, readings, announced)
    if names_other(label) or (not field.word and names_probe(label)):
        return Verdict.DOES_NOT
    verdict = judge(texts, readings, announced=False)
    leads = not label and (
        field.word or all(map(examples.is_whole, range(index))) or examples.lines[0][0].word
    )
    if leads or (verdict is Verdict.NAMES_PROBE and sorts_readings(texts, readings)):
        return verdict
    # A flag that blinks takes turns too, so these need readings that differ.
    return verdict if verdict is Verdict.TOO_SOON and _are_unrelated(readings) else Verdict.DOES_NOT


class Namer:
    """Names the channels of one kind of line. A probe that seems to be alone keeps its plain label."""

    def __init__(self, labels: Sequence[str], seen: Sequence[Who], in_json: bool, in_columns: bool) -> None:
        """`labels` are those of the fields that make up a `Who`."""
        self._labels, self._seen, self._in_columns = labels, seen, in_columns
        varying = [place for place in range(len(labels)) if len({who[place] for who in seen}) > 1]
        keyed = [place for place, label in enumerate(labels) if in_json and label in _KEYS]
        # A receiver also hears the neighbours' sensors, so those always get their full names.
        self._shown = list(range(len(labels))) if in_json and "model" in labels else keyed or varying
        self._in_columns |= any(labels[place] not in ("", TAG, WORDING) for place in varying) and not keyed

    def wishes(self, quantity: Quantity, who: Who, channels: Channels, alone: bool) -> list[str]:
        """Return names for a channel, best first. It is `alone` if its line has no other reading."""
        if not any(who):
            return [quantity.name]
        key = " ".join(who)
        channels.first_probe = channels.first_probe or (NO_ONE if self._shown else key)
        parts = [self._telling(part, place) for place, part in enumerate(who)]
        short = " ".join(parts[place] for place in self._shown if parts[place])
        ids = [each for each in (short, " ".join(filter(None, parts)), key) if each]
        if self._in_columns:  # as a table with one row for each reading is read from a file
            names = ids if alone else [f"{each} {quantity.name}" for each in ids]
        else:
            names = [
                f"{quantity.name} {each}" if quantity.named or each.isdecimal() else each for each in ids
            ]
        return [quantity.name] * (
            channels.first_probe == key or (not short and WORDING in self._labels)
        ) + names

    def _telling(self, part: str, place: int) -> str:
        """Return the words in which a sentence differs from the others."""
        if self._labels[place] != WORDING:
            return part.removesuffix(HEADING)
        others = [set(who[place].split()) for who in self._seen if who[place] != part]
        return " ".join(
            word for word in part.split() if others and not all(word in other for other in others)
        )
