"""Readings that come among words, as in `'mug': Sending state 79.9 °C with 2 decimals`."""

import re

from drivers.conventions.numbers import STAMP
from drivers.conventions.roles import names_other
from drivers.conventions.units import SCALES, TIME_UNITS
from drivers.conventions.words import PLACE, TEMPERATURE, Words
from drivers.text.fields import Field, Fields, unit_at
from drivers.text.identity import is_address_label, is_probe_label, is_state

# The labels of a field that holds a sentence's words: they tell its probe, unless that is named in quotes.
WORDING, ABOUT = "<wording>", "<about> "

_VALUE = re.compile(r"(?<![\w.])-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?(?![\d.]*\d)|\b(?i:nan|inf|ovf)\b")
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(\d+),(\d+)(?![.,]?\d)")
_MOMENT = re.compile(rf"(?<![\d:.])(?=\S{{0,12}}:\d\d:|\S{{6,10}} \d+:\d\d:){STAMP}")
_QUOTED = re.compile(r"""(?<![\w'"])(['"])([^\W\d][^'"]{0,39})\1(?!\w)""")
# A dump of bytes, or a number that was put together wrongly.
_UNREADABLE = re.compile(r"(?:\b[0-9A-Fa-f]{1,2} ){6}|\d\.-\d|\d\.\d+\.\d+ ?°")
_QUALIFIES = Words("set* target min* max* average mean")
_LONGEST = 500


def sentence_fields(line: str, position: int = 0) -> Fields:
    """Return the numbers in a sentence, each labelled by the words before it.

    >>> [field[:3] for field in sentence_fields("Heard probe 2, which reads 71.5 F right now")[:-1]]
    [('which reads', '71.5', 'F')]
    """
    text = line[position:]
    if len(text) > _LONGEST or _UNREADABLE.search(text):
        return ()
    text = _MOMENT.sub(" ", text)
    if not re.search(r"\d\.\d", text):
        text = _DECIMAL_COMMA.sub(r"\1.\2", text)
    quoted = _QUOTED.search(text)
    text = text[: quoted.start()] + text[quoted.end() :] if quoted else text
    fields, words, start = [], [], 0
    for match in _VALUE.finditer(text):
        if match.start() < start:
            continue
        before = text[start : match.start()]
        label = _label(before)
        unit, end = unit_at(text, match.end(), label)
        whole = match[0].isdecimal() and not unit
        if whole and (before.rstrip().endswith("#") or is_probe_label(label) or is_address_label(label)):
            continue  # a probe's number is one of the sentence's words
        words += _words(before)
        start = end
        tied = before.rstrip().endswith((":", "="))
        if not whole or TEMPERATURE(label) or tied:
            label = label or ("time" if unit in TIME_UNITS else "")
            fields.append(
                Field(_of(quoted[2], label, unit) if quoted else label, match[0], unit, loose=not tied)
            )
    if not any(field.unit in SCALES or not (field.value or "").isdecimal() for field in fields):
        return ()
    wording = " ".join(words + _words(text[start:]))
    if not re.search(r"[^\W\d]{2}", wording):
        return ()
    return (
        *fields,
        Field(ABOUT + wording, None, loose=True)
        if quoted
        else Field(WORDING, None, loose=True, word=wording),
    )


def _words(text: str) -> list[str]:
    return [word for word in re.findall(r"\w+", text) if not is_state(word)]


def _label(text: str) -> str:
    clause = re.split(r"[,;|\]]| - ", text.rstrip(" ,;|-"))[-1]
    return " ".join(re.findall(r"[^\W\d][\w/°]*", clause)[-3:])


def _of(probe: str, label: str, unit: str) -> str:
    """Name a value after its probe, with only those words of its label that say which value it is."""
    if unit in TIME_UNITS:
        return label
    telling = [
        word
        for word in label.split()
        if (_QUALIFIES(word) or PLACE(word) or names_other(word))
        and word.casefold() not in ("state", "value")
    ]
    return " ".join([probe, *telling])
