"""Which probe a reading comes from, where a line says so with something other than the reading's label."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from drivers.conventions.faults import fault_of
from drivers.conventions.roles import names_other
from drivers.conventions.turns import JUMP, ROUNDS, sorts_readings, take_turns
from drivers.conventions.words import TEMPERATURE, Words

# A 1-wire ROM, as Arduino libraries and Linux print it, or a MAC address.
ADDRESS = (
    r"(?:0x)?(?:10|22|28|3[bB]|42)(?:[0-9A-Fa-f]{14}|-[0-9a-f]{12})|[0-9A-Fa-f]{2}(?:[:-][0-9A-Fa-f]{2}){5,7}"
    r"|(?:0x)?28(?:,? (?:0x)?[0-9A-F]{1,2}){7}(?= ?: | ?-> )"
)
_ADDRESSES = r"(?:id|uid|sid|address|addr|rom|mac|node|device|dev|serial|sn|model)"
# After these a word names a probe, but a whole number is as likely its reading.
_PROBES = r"(?:sensor|probe|channel|chan|ch|thermocouple|tc|index|idx|board|station|name|location|room|zone)"
_NUMBERED = r"(?:[ _-]?(?:no|nr|num|number|#|id|name|index))?"
_ADDRESS_LABEL = re.compile(rf"(?:.*[ _-]|{_PROBES}|{_ADDRESSES})?{_ADDRESSES}{_NUMBERED}", re.IGNORECASE)
_PROBE_LABEL = re.compile(rf"(?:.* )?{_PROBES}{_NUMBERED}", re.IGNORECASE)
_ANY_READING = re.compile(
    r"(?:t|temp(?:erature)?|val(?:ue)?|reading|celsius|[cf]|)[ _]?\(?°?[cf]?\)?", re.IGNORECASE
)
_OF_NO_PROBE = Words(
    "packet* message* msg frame sample entry record reading boot* heat ip found count total wifi uv quality relay "
    "radio pwm event request"
)
_STATES = Words(
    "on off ok okay true false yes no high low ready done up down idle heating cooling rising falling stable "
    "steady running stopped started connected reconnected online offline found initiali* normal good bad "
    "info debug warn warning notice trace verbose data is and"
)
_SUBJECT = re.compile(
    rf"\W*(?P<form>(?:[^\W\d][\w .]{{0,40}}?[ _.])?(?:{_ADDRESSES}|{_PROBES}|from){_NUMBERED})"
    r"(?P<mark>\s*[:=]\s*|\s*#|\s+|(?=\d))"
    r"(?P<id>(?:(?:0x)?[0-9a-f]{1,2}[ ,:-]+){5,7}(?:0x)?[0-9a-f]{1,2}|\w[\w-]{0,30}?)(?:\W*|: \d+ bytes)",
    re.IGNORECASE,
)
_TITLE = r"([^\W\d]\w{0,20}(?: \w{1,20})?)"
_HEADING = re.compile(rf"[-=*#\[ ]{{1,30}}{_TITLE}[-=*#\] ]{{1,30}}|{_TITLE}:")
HEADING = ":"  # ends the name of a subject that is only a heading
SMALL_NUMBER = 9  # a larger one after `Sensor:` is as likely a reading in whole degrees
_LONGEST_COUNT = 16  # of numbers that rise by one, before they are taken for a counter


class Verdict(Enum):
    NAMES_PROBE = auto()
    DOES_NOT = auto()
    TOO_SOON = auto()  # only later lines can tell
    LIKELY = auto()  # it names a probe, unless it never repeats


class Subject(NamedTuple):
    """What a line such as `Sensor 2` says of the lines after it."""

    form: str
    name: str
    doubtful: bool = False  # it may itself be a reading


@lru_cache(maxsize=256)
def is_address_label(label: str) -> bool:
    return bool(_ADDRESS_LABEL.fullmatch(label[-40:])) and not _OF_NO_PROBE(label)


@lru_cache(maxsize=256)
def is_probe_label(label: str) -> bool:
    return bool(_PROBE_LABEL.fullmatch(label[-40:])) and not _OF_NO_PROBE(label)


@lru_cache(maxsize=256)
def is_state(word: str) -> bool:
    return _STATES(word) and " " not in word and not re.search(r"[\d_]", word)


def could_be_any_probes(label: str) -> bool:
    """Return whether a label, such as `temp`, leaves open which probe its reading is from."""
    return bool(_ANY_READING.fullmatch(label))


def subject_of(line: str) -> Subject | None:
    """Return the probe that a line names, if it does nothing else.

    >>> subject_of("ROM = 28 A1 B2 C3 4 0 0 5E").name, subject_of("--- Probe B ---").name, subject_of("Probe ready")
    ('28A1B2C30400005E', 'B', None)
    """
    match = _SUBJECT.fullmatch(line) if len(line) < 120 else None
    if not match:
        return _heading(line)
    if _OF_NO_PROBE(match["form"]) and not match["form"].endswith("from"):
        return None
    name, form, tied = match["id"], match["form"].casefold(), bool(match["mark"].strip(" #"))
    if len(parts := re.split(r"[ ,:-]+", name)) > 5:
        return Subject(form, "".join(part.removeprefix("0x").zfill(2) for part in parts).upper())
    if name.isdecimal():
        doubtful = (
            tied and not is_address_label(form) and not form.startswith(("temperature for", "data for"))
        )
        return None if doubtful and int(name) > SMALL_NUMBER else Subject(form, name, doubtful)
    is_name = re.search(r"\d", name) or (len(name) == 1 and name.isupper()) or tied
    return Subject(form, name) if is_name and not (is_state(name) or fault_of(name)) else None


def _heading(line: str) -> Subject | None:
    """Return a heading such as `Kitchen:`, which names a probe only if it turns out to take turns with others."""
    match = _HEADING.fullmatch(line)
    name = match and (match[1] or match[2])
    if not name or is_state(name) or TEMPERATURE(name) or names_other(name):
        return None
    return Subject(HEADING, name + HEADING)


def judge(labels: Sequence[str], readings: Sequence[float], announced: bool) -> Verdict:
    """Decide whether these words or whole numbers tell which probe gave the readings beside them.

    They are `announced` if something like `id` or `sensor` goes before them.
    """
    distinct = set(labels)
    numbered = all(label.isdecimal() and len(label) < 18 for label in labels)
    numbers = [int(label) for label in labels] if numbered else []
    rising = len(numbers) > 1 and all(b > a for a, b in pairwise(numbers))
    jumps = any(abs(b - a) > JUMP for a, b in pairwise(readings))
    if len(labels) == len(distinct) > (_LONGEST_COUNT if rising else 2 * _LONGEST_COUNT):
        return Verdict.DOES_NOT
    if announced:
        unrepeated = len(labels) == len(distinct) > 1
        return Verdict.TOO_SOON if rising else Verdict.LIKELY if unrepeated else Verdict.NAMES_PROBE
    if len(distinct) == 1 or (rising and numbers[0] > SMALL_NUMBER and not jumps):
        return Verdict.DOES_NOT
    if len(labels) == len(readings) and sorts_readings(labels, readings):
        return Verdict.NAMES_PROBE
    if any(map(is_state, distinct)):
        return Verdict.DOES_NOT
    # A probe in whole degrees may flicker between two neighbours, but seldom so hot or so far.
    like_ids = numbered and (min(numbers) > 99 or max(numbers) - min(numbers) > 2)
    if take_turns(numbers) or (like_ids and _go_round(labels)):
        return Verdict.NAMES_PROBE
    if not numbered and len(labels) >= 2 * len(distinct) and all(a != b for a, b in pairwise(labels)):
        return Verdict.NAMES_PROBE
    small = (
        numbered and max(numbers) <= _LONGEST_COUNT and all(b - a == 1 or b < 2 for a, b in pairwise(numbers))
    )
    possible = small or not numbered or (jumps and max(numbers) < 256)
    unsettled = len(labels) < len(distinct) + 2 and len(labels) <= _LONGEST_COUNT
    return Verdict.TOO_SOON if possible and unsettled else Verdict.DOES_NOT


def _go_round(labels: Sequence[str]) -> bool:
    count = len(set(labels))
    return len(labels) >= ROUNDS * count and all(a == b for a, b in zip(labels, labels[count:], strict=False))


class Subjects:
    """Follows the lines that name a probe. A report may have several, such as its address and its kind of chip."""

    def __init__(self) -> None:
        self._names: dict[str, str] = {}  # the latest of each form
        self._telling = ""  # the form whose name has changed

    def hear(self, subject: Subject) -> str:
        """Return the probe that the lines from here on are about."""
        if subject.form == HEADING:
            return self._names.get(self._telling, subject.name)
        before = self._names.get(subject.form, subject.name)
        if len(self._names) < 100 or subject.form in self._names:
            self._names[subject.form] = subject.name
        if before != subject.name or not self._telling or is_address_label(subject.form) > self._is_sure:
            self._telling = subject.form if subject.form in self._names else self._telling
        return self._names.get(self._telling, "")

    @property
    def _is_sure(self) -> bool:
        return is_address_label(self._telling)
