"""A line made only of labels and values, split into them before anything is known of what they mean."""

import math
import re
from typing import NamedTuple

from drivers.conventions.faults import fault_of
from drivers.conventions.labels import parse_heading
from drivers.conventions.numbers import STAMP, split_number
from drivers.conventions.units import SCALES, TIME_UNITS, known_unit
from drivers.conventions.words import TIME, UNIT
from drivers.messages import Fault, Reading
from drivers.text.identity import ADDRESS, is_address_label

# Labels that the grammar gives to fields which are no readings.
STAMPED, TAG, SCALE = "<stamp>", "<tag>", "<scale>"
NO_UNIT = "<none>"  # the unit of a value that is known to be no temperature


class Field(NamedTuple):
    label: str
    value: str | None  # None where there is only a word
    unit: str = ""
    span: tuple[int, int] | None = None  # of the value in its line
    loose: bool = False  # no colon or equals sign ties the label to the value
    word: str = ""  # such as ON, a probe's name or a time of day
    owner: str = ""  # goes before the label in a channel's name, and says nothing of what is measured


Fields = tuple[Field, ...]

NUMBER = r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_IS_NUMBER = re.compile(NUMBER).fullmatch
_VALUE = re.compile(
    rf"{NUMBER}|(?i:n/a|no (?:data|probe|sensor|reading))|-?[^\W\d_]+(?:-[^\W\d_]+)?|[-?*_.]+|#\S+"
)
_UNIT = re.compile(
    r" *((?:Â?[°º*'?ß] ?|(?i:deg(?:rees?)?)[ .]?)?[^\W\d_]+(?:/[^\W\d_]+\d?)?|°|% ?(?i:rh)?)(?!\w)"
)
_END = re.compile(r" *[,;|/\t~]\s*| *-?> *| +- +(?=[^\W\d])|(?<=\d):(?: +|(?=-?\d+\.\d))|\s*[()]\s*|\s+|$")
_LABEL = re.compile(r"((?:[^\W\d]|@)[^:=,;|\t]{0,60}?)\s*[:=]\s*")
_LOOSE_LABEL = re.compile(r"([^\W\d][\w ]{0,30}?)[ ,\t]*(?=-?[0-9]+\.[0-9]|nan)")
_NAME = re.compile(r"[\w-]+(?::[0-9A-Fa-f]{2}){5,7}|\w[\w.-]*")
_ADDRESS = re.compile(rf"(?:{ADDRESS})(?: ?:)?")
_WORD = re.compile(r"[^\W\d](?:[\w-]|\.(?!\d))*(?= *[,;\t]|$)")
_HEADING = re.compile(r"([^\W\d][^:=,;|\t]{0,40}?)(?:: +| +- +| *-> *| *\| *)(?=[^\W\d][^:=,;|\t]{0,40}[:=])")
_STAMP = re.compile(
    r"(?:(?i:time|date|timestamp|datetime|ts) ?[:=] ?)?"
    rf"((?=[^,;\t]{{0,30}}:\d\d?:|\d\d:\d\d[,;\t]|(?<=[:= ])\d\d?:\d\d[,;\t ]){STAMP}"
    rf"|\d{{1,4}}[-/.]\d\d?[-/.]\d{{2,4}}(?![\d.]))"
)
_SAME_AGAIN = re.compile(rf" = {NUMBER} ?°?[CFK]\b")
_MOST_FIELDS = 2500  # more than any limit on channels
_LABELS_NEXT = re.compile(r"\s*[:=]")
_NUMBER_NEXT = re.compile(rf"{NUMBER}(?![^\s,;])")
_TIED = re.compile(r" *[:=] *")
_EMPTY = re.compile(r"[,;]\s*")
_CELLS = (
    re.compile(r" *[;\t|] *"),
    re.compile(r'"\s*,\s*"'),
    re.compile(r", +"),
    re.compile(r" +(?=[-+]?\d)"),
)
_DECIMAL_COMMA = re.compile(r"([:=] ?-?\d+),(?=\d++(?![,.:=]\d))")


def reading(value: str) -> Reading:
    """Return a value's number, or the fault that it stands for."""
    if not _IS_NUMBER(value):
        return fault_of(value) or Fault.INVALID
    number = float(value)
    return number if math.isfinite(number) else Fault.INVALID


def numbers_in(values: list[str | None]) -> list[float]:
    return [number for value in values if value and isinstance(number := reading(value), float)]


def split_fields(line: str, position: int = 0) -> Fields:
    """Return the fields of a line from a position on, or none unless all of it is understood.

    >>> [field[:3] for field in split_fields("hot: 81.25 F, air:nan")]
    [('hot', '81.25', 'F'), ('air', 'nan', '')]
    """
    if "," in line and not re.search(r"\d\.\d", line[position:]):
        if re.search(r"\d,\d", line) and (cells := _cells(line[position:])):
            return cells
        line = _DECIMAL_COMMA.sub(r"\1.", line)
    fields: list[Field] = []
    start = position
    while position < len(line) and len(fields) <= _MOST_FIELDS:
        if not (found := _next_field(line, position, first=position == start)):
            return _cells(line[start:])
        field, position = found
        if field.label == "" and field.word in SCALES[:2] and fields and not fields[-1].unit:
            fields[-1] = fields[-1]._replace(unit=field.word)
        fields.append(field)
    words = [field.word for field in fields if not field.label and field.word]
    is_header = (words[1:] or any(map(TIME, words))) and not numbers_in([field.value for field in fields])
    return tuple(fields) if any(field.value for field in fields) and not is_header else ()


def value_field(label: str, text: str) -> Field:
    """Return the field for one whole cell: a number with any unit, a fault, or else a word."""
    if _IS_NUMBER(text) or not text or fault_of(text):
        return Field(label, text)
    if number := split_number(text):
        return Field(label, *number)
    return Field(label, None, word=text)


def unit_at(line: str, position: int, label: str) -> tuple[str, int]:
    """Return the unit that follows a value, and where it ends, unless that word is the next label."""
    match = _UNIT.match(line, position)
    if not (match and (unit := known_unit(match[1]))):
        return "", position
    if not label and unit in TIME_UNITS and position < 30 and not line[:position].strip(" -.0123456789"):
        return unit, match.end()
    rest = line[match.end() : match.end() + 8]
    plain = match[1][0].isalpha() and not match[1].casefold().startswith("deg")
    if unit in SCALES and _SAME_AGAIN.match(line, match.end()):
        return unit, match.end()
    if plain and match[0][0] == " " and re.match(r" ?\d{0,2} ?[:=]", rest):
        return "", position
    if plain and re.match(r"[ ,\t]*[-\d]", rest):
        doubtful = unit not in (*SCALES, "V", "mV", "uV", "ms") and match[1] != "s"
        if doubtful or parse_heading(label).unit not in ("", unit):
            return "", position
    return unit, match.end()


def _cells(line: str) -> Fields:
    """Read a row of numbers as a file's cells are read: with decimal commas, quotes or uncertainties."""
    for divider in _CELLS:
        cells = [cell.strip('" ') for cell in divider.split(line.rstrip(";"), _MOST_FIELDS)]
        if cells[1:] and not (divider is _CELLS[3] and not all("," in cell[:-1] for cell in cells[1:])):
            fields = tuple(value_field("", cell) for cell in cells)
            if all(field.value is not None for field in fields) and any(field.value for field in fields):
                return fields
    return ()


def _next_field(line: str, position: int, first: bool) -> tuple[Field, int] | None:
    if match := _STAMP.match(line, position):
        if end := _END.match(line, match.end()):
            return Field(STAMPED, None, word=match[1]), end.end()
    elif (match := _ADDRESS.match(line, position)) and (end := _END.match(line, match.end())):
        return Field(TAG, None, word=re.sub(r"0x|[, ]", "", match[0].rstrip(":"))), end.end()
    if found := _value_at(line, position, "") or _labelled(line, position):
        return found
    if match := _HEADING.match(line, position):
        return Field(TAG, None, word=match[1]), match.end()
    if (match := _LOOSE_LABEL.match(line, position)) and (found := _value_at(line, match.end(), match[1])):
        return found[0]._replace(loose=True), found[1]
    if (match := _WORD.match(line, position)) and (end := _END.match(line, match.end())):
        return Field("", None, word=match[0]), end.end()
    if not first and (match := _EMPTY.match(line, position)):
        return Field("", ""), match.end()
    return None


def _labelled(line: str, position: int) -> tuple[Field, int] | None:
    if not (match := _LABEL.match(line, position)):
        return None
    label, start = match[1], match.end()
    word = _NAME.match(line, start)
    is_address = word and is_address_label(label) and not word[0].isdecimal() and "." not in word[0]
    if not is_address and (found := _value_at(line, start, label)):
        return found
    if re.match(r"[,;]|$", line[start : start + 1]) and position:
        return Field(label, ""), start + 1
    if not (word and (end := _END.match(line, word.end()))) or _LABELS_NEXT.match(line, word.end()):
        return None
    if not (is_address or word[0][0].isalpha() or word[0].startswith("0x")):
        return None
    if not is_address and end[0].isspace() and _NUMBER_NEXT.match(line, end.end()):
        return None  # the word is that number's label
    if UNIT(label) and (unit := known_unit(word[0])):
        return Field(SCALE, None, unit), end.end()
    return Field(label, None, word=word[0]), end.end()


def _value_at(line: str, position: int, label: str) -> tuple[Field, int] | None:
    match = _VALUE.match(line, position)
    if not match or not (_IS_NUMBER(match[0]) or fault_of(match[0])):
        return None
    unit, after = unit_at(line, match.end(), label)
    if unit and (mark := _TIED.match(line, after)):  # as in `30 s: 21.5`
        return Field(label, match[0], unit, match.span()), mark.end()
    if not (end := _END.match(line, after)) or (match[0].isalpha() and _LABELS_NEXT.match(line, after)):
        return None
    return Field(label, match[0], unit, match.span()), end.end()
