"""Cells of text, typed as numbers, stamps or words."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from daq.files.stamps import Span, StampShape, stamp_shape
from drivers.conventions.faults import fault_of
from drivers.conventions.numbers import LONGEST_VALUE, evident_mark, number_form, plain_digits, shape_of, tidy
from drivers.conventions.units import TIME_UNITS, known_unit
from fitting.arrays import Array, Mask

_ZERO_BYTES = bytes.maketrans(b"123456789", b"0" * 9)
_DURATION_PART = re.compile(r"(0+(?:[.,]0+)?) ?([^\W\d]+|''|['\"]),? ?")
# As Python and pandas write a duration: 0 days 00:01:30.
_DAYS_AND_CLOCK = re.compile(r"(0+) (days?),? (00?):(00):(00(?:\.0+)?)")
TEXT_FIELDS = ("unit", "word", "fault")
_SHORT_UNITS = {"m": "min", "'": "min", "''": "s", '"': "s"}

Duration = list[tuple[Span, float]]  # where each number lies, and the seconds in its unit


class Kind(Enum):
    EMPTY = "empty"
    DEAD = "dead"
    WORD = "word"
    NUMBER = "number"
    STAMP = "stamp"

    __hash__ = object.__hash__  # far quicker than Enum's own

    @property
    def is_value(self) -> bool:
        return self in (Kind.NUMBER, Kind.STAMP)


Kinds = tuple[Kind, ...]


@dataclass
class Cells:
    """A column as parallel arrays, each present only if some cell fills it, and NaN or "" elsewhere.

    number  a plain number, or infinity for a marker of a dead reading
    date    the three numbers of a date, as written, packed four digits each
    clock   seconds since midnight
    pair    a:b as 60 a + b, which may be hh:mm or mm:ss
    offset  seconds ahead of UTC
    yearless  1 where the date has no year
    unit    the unit written after a number
    word    any other text
    fault   why a reading is dead, where a device said so
    """

    size: int
    fields: dict[str, np.ndarray] = field(default_factory=dict)

    _counts: dict[str, int] = field(default_factory=dict, init=False)

    def __contains__(self, name: str) -> bool:
        return name in self.fields

    def __getitem__(self, name: str) -> np.ndarray:
        if name in self.fields:
            return self.fields[name]
        return np.full(self.size, "", object) if name in TEXT_FIELDS else np.full(self.size, np.nan)

    def filled(self, name: str) -> Mask:
        return self[name] != "" if name in TEXT_FIELDS else np.isfinite(self[name])

    def count(self, name: str) -> int:
        if name not in self._counts:
            self._counts[name] = int(np.count_nonzero(self.filled(name))) if name in self else 0
        return self._counts[name]

    def take(self, rows: NDArray[np.intp]) -> "Cells":
        return Cells(len(rows), {name: values[rows] for name, values in self.fields.items()})


def join_cells(parts: Sequence[Cells]) -> Cells:
    if len(parts) == 1:
        return parts[0]
    names = {name for part in parts for name in part.fields}
    fields = {name: np.concatenate([part[name] for part in parts]) for name in names}
    return Cells(sum(part.size for part in parts), fields)


def shapes_of(lines: Iterable[str]) -> list[str]:
    return shape_of("\n".join(lines)).split("\n")


def kind_of(cell: str) -> Kind:
    return _form(shape_of(tidy(cell).strip()))[0]


def parse_cells(texts: Sequence[str], decimal: str = ".") -> Cells:
    """Type a column. `decimal` settles only numbers such as 1,234, which could be read either way."""
    cells = Cells(len(texts))
    joined = tidy("\n".join(texts))
    for shape, rows, group in _by_shape(joined) if texts else ():
        bare = shape.strip()
        stripped = group if bare == shape else [text.strip() for text in group]
        for name, values in _read(bare, stripped, decimal).items():
            cells.fields[name] = cells[name]
            cells.fields[name][rows] = values
    return cells


def parse_even_stamps(joined: bytes, size: int) -> Cells | None:
    """Type many cells, each ending in a line feed, at once; None unless they are stamps of one shape."""
    first = joined[: joined.find(b"\n") + 1]
    form = _form(shape_of(first[:-1].decode()))[1] if first.isascii() else None
    if (
        not isinstance(form, StampShape)
        or joined.translate(_ZERO_BYTES) != first.translate(_ZERO_BYTES) * size
    ):
        return None
    return Cells(size, form.read(joined, size))


def decimal_mark(texts: Iterable[str]) -> str:
    """Return the decimal mark that most numbers show beyond doubt, or "" if none does."""
    votes = {".": 0, ",": 0, "": 0}
    texts = [text.strip() for text in texts]
    for text, shape in zip(texts, shapes_of(texts), strict=False):
        if isinstance(match := _form(shape)[1], re.Match):
            below_one = text.lstrip("+-").startswith(("0.", "0,"))
            votes[text.lstrip("+-")[1] if below_one else evident_mark(match["digits"])] += 1
    return max(".,", key=votes.__getitem__) if votes["."] or votes[","] else ""


def _by_shape(joined: str) -> list[tuple[str, list[int] | slice, list[str]]]:
    texts, shapes = joined.split("\n"), shape_of(joined)
    first = shapes[: len(texts[0])]
    if len(shapes) + 1 == (len(first) + 1) * len(texts) and shapes + "\n" == (first + "\n") * len(texts):
        return [(first, slice(None), texts)]
    groups = defaultdict(list)
    for row, shape in enumerate(shapes.split("\n")):
        groups[shape].append(row)
    return [(shape, rows, [texts[row] for row in rows]) for shape, rows in groups.items()]


@lru_cache(maxsize=4096)
def _form(shape: str) -> tuple[Kind, re.Match[str] | StampShape | Duration | None]:
    """Return the kind of cells of this shape, and what is needed to read them."""
    if not shape:
        return Kind.EMPTY, None
    if fault_of(shape) or shape.upper().startswith(("#DIV/", "0.#", "-0.#")):
        return Kind.DEAD, None
    if "0" not in shape or len(shape) > LONGEST_VALUE:
        return Kind.WORD, None
    if number := number_form(shape):
        return Kind.NUMBER, number
    if duration := _duration(shape):
        return Kind.NUMBER, duration
    stamp = stamp_shape(shape)
    return (Kind.STAMP, stamp) if stamp else (Kind.WORD, None)


def _duration(shape: str) -> Duration:
    if match := _DAYS_AND_CLOCK.fullmatch(shape):
        return [
            (match.span(group), TIME_UNITS[unit])
            for group, unit in zip((1, 3, 4, 5), ("d", "h", "min", "s"), strict=True)
        ]
    start = 2 * shape.startswith("PT")  # ISO 8601
    shape = shape.lower() if start else shape
    parts = list(_DURATION_PART.finditer(shape, start))
    units = [_SHORT_UNITS.get(part[2]) or known_unit(part[2]) for part in parts]
    if "".join(part[0] for part in parts) != shape[start:] or not TIME_UNITS.keys() >= set(units):
        return []
    return [(part.span(1), TIME_UNITS[unit]) for part, unit in zip(parts, units, strict=True)]


def _read(shape: str, texts: list[str], decimal: str) -> dict[str, object]:
    kind, form = _form(shape)
    if isinstance(form, StampShape):
        return dict(form.read("".join(texts).encode("ascii", errors="replace"), len(texts)))
    if isinstance(form, re.Match):
        values = _floats(texts, form.span("digits"), evident_mark(form["digits"]) or decimal)
        fields: dict[str, object] = {"number": -values if form["open"] or form["minus"] else values}
        return fields | {"unit": known_unit(texts[0][slice(*form.span("unit"))])} if form["unit"] else fields
    if form:
        parts = [
            _floats(texts, span, "," if "," in shape[slice(*span)] else ".") * seconds
            for span, seconds in form
        ]
        return {"number": sum(parts), "unit": "s"}
    if kind is Kind.WORD:
        shared: dict[str, str] = {}
        return {"word": [shared.setdefault(text, text) for text in texts]}
    return {"number": np.inf} if kind is Kind.DEAD else {}


def _floats(texts: list[str], span: tuple[int, int], decimal: str) -> Array:
    start, end = span
    plain = plain_digits(decimal)
    return np.array("\n".join([text[start:end] for text in texts]).translate(plain).split("\n"), np.float64)
