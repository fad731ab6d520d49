"""The stamp that a terminal or a script puts on each line, divided from what the device sent."""

import re
from collections.abc import Sequence
from functools import lru_cache

from daq.files.cells import Kind, kind_of
from daq.files.dialect import SPACES
from daq.files.layout import kinds_of
from drivers.conventions.numbers import STAMP, shape_of

# The Arduino IDE and PlatformIO end their stamp with an arrow; Tera Term and minicom put it in brackets.
_MARKED_STAMP = re.compile(r"\[(?P<stamp>[^\]]{5,40})\]:?\s*|(?P<arrowed>[-\d:.,/ T]{5,30}?) ?-?> ?")
# CoolTerm and scripts leave only a tab, a space or a comma.
_PLAIN_STAMP = re.compile(rf"{STAMP}(?::(?!\d)|\s+[-|]\s|,|;|\s|$)\s*")


def split_marked(line: str) -> tuple[str, str]:
    """Return a line's stamp, or "", and what the device sent."""
    # A spreadsheet that saved the log may have quoted its pieces.
    line = line.replace('"', "") if line.startswith('"') and "->" in line else line
    match = _MARKED_STAMP.match(line)
    if match and kind_of(stamp := match["stamp"] or match["arrowed"]) is Kind.STAMP:
        return stamp, line[match.end() :]
    return "", line


def split_plain(line: str) -> tuple[str, str]:
    if length := _worded_stamp(shape_of(line[:50])):
        return line[:length], line[length:].lstrip(",;: \t")
    if match := _PLAIN_STAMP.match(line):
        return match[1], line[match.end() :]
    return "", line


@lru_cache(maxsize=4096)
def _worded_stamp(shape: str) -> int:
    """Return the length of a stamp such as `Thu Mar 14 23:55:00 2024` at the start of a line, or 0."""
    if not re.match(r"(?:00? )?[^\W\d_]{3}[\w ,.]* 00?:00", shape):
        return 0
    ends = [match.start() for match in re.finditer(r"[,;\t ]|: ", shape)]
    return max((end for end in ends if kind_of(shape[:end]) is Kind.STAMP), default=0)


def has_stamped_columns(lines: Sequence[str]) -> bool:
    """Tell whether the stamp is divided from the values in another way than they are from each other."""
    if 2 * sum(line[_worded_stamp(shape_of(line[:50])) or len(line) :][:1] == " " for line in lines) > len(
        lines
    ):
        return True
    stamped = [match for line in lines if (match := _PLAIN_STAMP.match(line))]
    sent = [match.string[match.end() :] for match in stamped if not match[0].rstrip().endswith((",", ";"))]
    divided = [
        text
        for text in sent
        if "\t" not in text
        and len(kinds_of(text, SPACES)) < len(re.split("[,;]", text))
        and not re.search(r"\d +[-+]?\d", text)
    ]
    return 2 * sum(kind_of(text) is Kind.WORD and text[:1] in "-0123456789" for text in divided) > len(lines)
