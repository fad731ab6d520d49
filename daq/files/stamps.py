"""The ways of writing a date or a time of day.

Cells are grouped by shape, their text with each digit as 0. A shape is worked out once, and the digits
of all its cells are then read together.
"""

import re
from dataclasses import dataclass

import numpy as np

from daq.files.vocabulary import DATE_FILLER, HALVES, MONTHS, ZONE_HOURS
from drivers.conventions.words import fold
from fitting.arrays import Array

Span = tuple[int, int]

_COMMON_YEAR = 2001.0  # stands in where dates have no year

_CLOCK = re.compile(
    r"(?<![0:])(?P<h>0{1,5})(?::|(?P<hours>h))(?P<m>00?)(?::(?P<s>00?))?(?:(?:[.,]|(?P<colon>:))(?P<fraction>0+))?(?!0)"
    r"(?: ?(?P<half>[ap])\.? ?m\b\.?)?"
    r"(?: ?(?:utc|gmt)?(?P<sign>[-+])(?P<zone_h>00?)(?::?(?P<zone_m>00))?(?![-/.0]))?",
    re.IGNORECASE,
)
# After a date, a clock may do without colons: 20240131T120000, 2024-01-31_12-00-00, 31.1.2024 12.00.
_LOOSE_CLOCK = re.compile(
    r"(?:^0{8}|0[-/.]00?[-/.]0+)[ T_-](?P<clock>(?P<h>00?)[-.h]?(?P<m>00)(?:[-.]?(?P<s>00))?"
    r"(?:[.,](?P<fraction>0+))?)Z?$"
)
_HOUR_ALONE = re.compile(r"(?<![^ ])(?P<h>00?) ?(?P<half>[ap])\.?m\b\.?", re.IGNORECASE)
# The name of a zone after its offset, and the colon that web servers put after the year.
_ASIDE = re.compile(r"(?<=00)(?: ?\([^()0]{8,}\)|\[\w+/\w+\])$|(?<=/0000):")
_WORDED_CLOCK = re.compile(r"00?[時时]00?分(?:00?秒)?")
_COLONS = str.maketrans("時时分秒", "::: ")
_DATE = re.compile(r"(0{4}|00?) ?([-/.]) ?00? ?\2 ?(0{4}|00?)\.?|0{4} 00? 00?")


@dataclass(frozen=True)
class StampShape:
    """Where the parts of a stamp lie in cells of one shape."""

    date: tuple[Span, ...]  # the numbers as written, or (year, day) beside a month's name
    month: int
    clock: dict[str, Span]
    half: str  # "a" or "p" on a 12-hour clock
    has_hours: bool  # as in 14h05
    zone_sign: int
    zone_hours: float | None

    def read(self, text: bytes, size: int) -> dict[str, Array]:
        """Return the fields of `cells.Cells` that `size` stamps, written end to end, fill."""
        digits = np.frombuffer(text, np.uint8).reshape(size, -1)
        fields = self._read_clock(digits) if self.clock else {}
        if self.date:
            parts = [_number(digits, span) for span in self.date]
            if len(parts) + bool(self.month) == 2:
                fields["yearless"] = np.ones(size)
                parts.insert(0 if self.month else 2, np.full(size, _COMMON_YEAR))
            if self.month:
                year, day = parts
                parts = [full_year(year), np.full(size, self.month), day]
            fields["date"] = parts[0] * 1e8 + parts[1] * 1e4 + parts[2]
        return fields

    def _read_clock(self, digits: np.ndarray) -> dict[str, Array]:
        part = {name: _number(digits, span) for name, span in self.clock.items()}
        hours = part["h"] % 12 + 12 * (self.half == "p") if self.half else part["h"]
        fraction = part["fraction"] / 10.0 ** np.ptp(self.clock["fraction"]) if "fraction" in part else 0.0
        if not ("s" in part or self.date or self.half or self.has_hours):
            return {"pair": hours * 60 + part["m"] + fraction}
        fields = {"clock": hours * 3600 + part.get("m", 0.0) * 60 + part.get("s", 0.0) + fraction}
        if self.zone_sign:
            fields["offset"] = self.zone_sign * (part["zone_h"] * 3600 + part.get("zone_m", 0.0) * 60)
        elif self.zone_hours is not None:
            fields["offset"] = np.full(len(digits), self.zone_hours * 3600.0)
        return fields


def stamp_shape(shape: str) -> StampShape | None:
    """Return how to read cells of this shape as a date, a time or both; None if they are neither."""
    shape = _ASIDE.sub(lambda match: " " * len(match[0]), shape)
    shape = _WORDED_CLOCK.sub(lambda match: match[0].translate(_COLONS), shape)
    clock = _CLOCK.search(shape) or _LOOSE_CLOCK.search(shape) or _HOUR_ALONE.search(shape)
    found = clock.groupdict() if clock else {}
    rest = shape
    if clock:
        start, end = clock.span("clock" if "clock" in found else 0)
        rest = shape[:start] + " " * (end - start) + shape[end:]
    words = [word for word in re.findall(r"[^\W\d_]+", fold(rest)) if not DATE_FILLER(word)]
    zones = [ZONE_HOURS[word] for word in words if word in ZONE_HOURS]
    months = [number for word in words for number, month in enumerate(MONTHS, 1) if month(word)]
    if len(set(words) - HALVES.keys()) > len(zones) + len(months) or re.search(
        r"[^\w\s./,:()\[\]-]|,.*,.*,", rest
    ):
        return None
    date = _date_spans(rest, bool(months), bool(clock))
    if date is None or not (date or clock):
        return None
    spans = {name: clock.span(name) for name, text in found.items() if clock and text and set(text) == {"0"}}
    if "fraction" in spans:
        start, end = spans["fraction"]
        spans["fraction"] = start, min(end, start + 9)
    sign = {"+": 1, "-": -1}.get(found.get("sign") or "", 0)
    half = (found.get("half") or next((HALVES[word] for word in words if word in HALVES), "")).lower()
    return StampShape(
        date,
        months[-1] if months else 0,
        spans,
        half,
        bool(found.get("hours")) or "uhr" in shape.lower(),
        sign,
        zones[0] if zones else None,
    )


def full_year(year: Array) -> Array:
    return np.where(year < 70, year + 2000, np.where(year < 100, year + 1900, year))


def _date_spans(rest: str, named_month: bool, beside_clock: bool) -> tuple[Span, ...] | None:
    spans = [match.span() for match in re.finditer("0+", rest)]
    widths = [end - start for start, end in spans]
    if (
        beside_clock
        and max(widths, default=3) <= 2
        and (len(spans) == 1 if named_month else re.fullmatch(r"00?[-/.]00?\.?", rest.strip()))
    ):
        return tuple(spans)
    if named_month:
        if len(spans) != 2 or sorted(widths) not in ([1, 2], [2, 2], [1, 4], [2, 4]):
            return None
        return tuple(spans if widths[0] == 4 else reversed(spans))
    if widths == [8] and beside_clock:
        start = spans[0][0]
        return (start, start + 4), (start + 4, start + 6), (start + 6, start + 8)
    if len(spans) == 3 and max(widths) <= 4 and (_DATE.search(rest) or "年" in rest):
        return tuple(spans)
    return None if spans else ()


def _number(digits: np.ndarray, span: Span) -> Array:
    total = np.zeros(len(digits), np.int32)  # a part has at most nine digits
    for position in range(*span):
        total *= 10
        total += digits[:, position] - ord("0")
    return total.astype(float)
