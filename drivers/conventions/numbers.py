"""Numbers, however they are written. Text is judged by its shape, in which every digit is 0."""

import re
import unicodedata
from collections.abc import Sequence

from drivers.conventions.turns import take_turns
from drivers.conventions.units import known_unit

_ZEROS = str.maketrans("123456789", "0" * 9)
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "’": "'", "º": "°", "˚": "°", "\ufeff": None, "\u200b": None}
)
_NUMBER = re.compile(
    r"['~≈]?(?P<open>\()?(?P<digits>[-+]? ?(?:0{1,3}(?:[ ']000)+(?:[.,]0+)?|0{1,3}(?:,000)+\.0*"
    r"|0{1,3}(?:\.000)+,0*|0{1,3}(?:,000){2,}|0{1,3}(?:\.000){2,}|0+[.,]?0*|[.,]0+)(?:[eE][-+]?0+|D[-+]0+)?)"
    r"(?(open)\)|(?P<minus>-)?)(?: ?(?:±|\+/?-) ?[0.,]+)? ?(?P<unit>[^0:]*?|[^0:]+/m0)"
    r"(?: ?(?:±|\+/?-) ?[0.,]+[^0:]{0,4}| ?\((?P<remark>[^\W\d]{3}[^0()]*)\)|[*?])?:?"
)
LONGEST_VALUE = 80
COMMA_MARKS_DECIMALS = "{!r} was read as one number. If it is two, give --set decimal=point."
COMMA_DIVIDES = "{!r} was read as two numbers. If it is one, give --set decimal=comma."
MILLIDEGREES = "{!r} was read as thousandths of a °C. If it is not, give --set millidegrees=no."
# A time of day, with or without a date before it.
STAMP = (
    r"((?:\d{1,4}[-/.]\d\d?[-/.]\d{1,4},?[ T\t])?\d\d?:\d\d?(?::\d\d?(?:[.,]\d{3,9}(?![.\d]))?)?(?:\.\d+)?"
    r"(?: ?[AaPp][Mm]\b)?(?:Z| (?:UTC|GMT|CES?T|[ECMP][SD]T)\b|[-+]\d\d:\d\d|(?<=:\d\d)[-+]\d\d00(?= ))?)"
)


def tidy(text: str) -> str:
    """Return text with typographic minus signs, spaces and digits in their plain forms."""
    return text if text.isascii() else unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY))


def shape_of(text: str) -> str:
    return text.translate(_ZEROS)


def number_form(shape: str) -> re.Match[str] | None:
    """Return where the digits, sign and unit lie in numbers of this shape, or None if it is no number."""
    number = _NUMBER.fullmatch(shape)
    if not number or known_unit(number["remark"] or ""):
        return None
    return number if not number["unit"] or known_unit(number["unit"].replace("0", "2")) else None


def split_number(cell: str) -> tuple[str, str] | None:
    """Return one cell's number as Python writes it, and its unit.

    >>> split_number("1.020,5 °F"), split_number("21.5 ± 0.1"), split_number("T1")
    (('1020.5', 'F'), ('21.5', ''), None)
    """
    form = number_form(shape_of(cell)) if len(cell) <= LONGEST_VALUE else None
    if not form:
        return None
    mark = evident_mark(form["digits"]) or ("," if "," in form["digits"] else ".")
    digits = cell[slice(*form.span("digits"))].translate(plain_digits(mark))
    negated = form["open"] or form["minus"]
    return repr(-float(digits)) if negated else digits, known_unit(cell[slice(*form.span("unit"))])


def plain_digits(decimal: str) -> dict[int, int | None]:
    """Return the translation that takes off thousands marks, and writes this decimal mark as a point."""
    return str.maketrans(decimal + "D", ".e", " '" + ".,".replace(decimal, ""))


def evident_mark(digits: str) -> str:
    marks = re.findall("[.,]", digits)
    if not marks or re.fullmatch(r"[-+]?0{1,3}[.,]000", digits):
        return ""
    repeated = marks.count(marks[-1]) > 1
    return ".,".replace(marks[-1], "") if repeated else marks[-1]


def hold_decimal_commas(lines: Sequence[str]) -> bool:
    """Tell one column of numbers like 71,25 from two of whole numbers, which look just the same.

    >>> [hold_decimal_commas(lines.split()) for lines in ("71,25 70,50", "0,71 10,70", "80,21 78,21")]
    [True, False, False]
    """
    pairs = [m.groups() for line in lines if (m := re.match(r"\s*(-?[0-9]{1,18}),([0-9]{0,18})", line))]
    wholes, parts = [int(whole) for whole, _ in pairs], [part for _, part in pairs if part]
    if any(re.match(r"0\d", part) for part in parts):
        return True
    if wholes == sorted(set(wholes)) or take_turns(wholes):  # a time, or a probe's number
        return False
    if {len(part) for part in parts} != {2} or set(parts) <= {"25", "50", "75"}:
        return True
    # Hundredths run through their whole range, where a second probe keeps near its last reading.
    crossed = zip(wholes, wholes[1:], parts, parts[1:], strict=False)
    return any(abs(int(p) - int(q)) > 10 for a, b, p, q in crossed if a != b) or (
        len(set(wholes)) == 1 < len(set(parts))
    )


def are_millidegrees(values: Sequence[float]) -> bool:
    """Tell whether readings with no unit are thousandths of a degree, as Linux and many chips give them."""
    if not values or any(value % 1 for value in values):
        return False
    return 10_000 < sorted(values)[len(values) // 2] < 150_000
