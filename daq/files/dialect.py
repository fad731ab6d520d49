"""How lines divide into cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Sequence

from daq.files import limits
from daq.files.cells import Kind, kind_of, shapes_of
from drivers.conventions.numbers import hold_decimal_commas, tidy
from drivers.conventions.units import known_unit

SPACES = " "
UNDIVIDED = "\n"
# The rarer a separator is inside a cell, the earlier it comes.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas", SPACES: "spaces"}

_ESCAPES = re.compile(r"\x1b\[[0-9;?]*[a-zA-Z]|\0")
_QUOTED = re.compile(r'(?<![^\n,;\t])"(?!\n)(?:[^"]|""){0,1000}"(?![^\r\n,;\t])')
_REMARKED = re.compile(r'( *-?\d[^"#]*?[^\s"#])[ \t]++(?:#|//) ')
_DEGREES = re.compile(r"(?<=\d) ?(?i:deg(?:rees?)?\.?|°) (?=[CFK]\b|(?i:celsius|fahrenheit|kelvin))")
_TOKEN = re.compile(r'"[^"]*"|\S+')
_COMMENT = re.compile(r"[ \t\"]*(?:#(?!#{2,}[,;\t]|(?:N/[AD]|NV|DIV/0!|[A-Z]+[!?])(?!\w))|//|% |```)")


def split_lines(text: str) -> list[str]:
    """Return the lines of some text. A quoted cell that spans several is joined, leaving the rest blank."""
    if "\x1b" in text or "\0" in text:
        text = _ESCAPES.sub("", text)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = text.split("\n")
    limits.check_line(max(map(len, lines)))
    if "# " in text or "// " in text:
        lines = [match[1] if (match := _REMARKED.match(line)) else line for line in lines]
        text = "\n".join(lines)
    if '"' not in text or not any(line.count('"') % 2 for line in lines):
        return lines
    joined = _QUOTED.sub(lambda match: match[0].replace("\n", "\0"), text).split("\n")
    return [piece for line in joined for piece in (line.replace("\0", " "), *[""] * line.count("\0"))]


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def split_cells(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return _split_at_spaces(line)
    if separator == "|" and line.startswith("|") and line.rstrip().endswith("|"):
        line = line.rstrip()[1:-1]
    if '"' not in line or line.count('"') % 2:
        return line.split(separator)
    if separator == UNDIVIDED:
        return [line.strip().strip('"')]
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def trimmed(cells: list[str]) -> list[str]:
    """Return the cells up to the last that is filled."""
    return cells[: max((number for number, cell in enumerate(cells, 1) if cell.strip()), default=0)]


def find_separator(lines: Sequence[str]) -> str:
    """Return the separator that leaves the most lines as rows of values."""
    counts = Counter(shapes_of(tidy("\n".join(lines)).split("\n")))
    shapes = Counter({shape: count for shape, count in counts.items() if not is_comment(shape)})
    scores = {
        separator: sum(count for shape, count in shapes.most_common(60) if _is_row(shape, separator))
        for separator in (*SEPARATORS, UNDIVIDED)
    }
    separator = next(separator for separator, score in scores.items() if score >= 0.6 * max(scores.values()))
    if separator == "\t" and _is_lined_up_by_hand(shapes):
        return SPACES
    if separator == "," and scores[UNDIVIDED] >= scores[","] and _holds_decimal_commas(lines):
        return UNDIVIDED
    return separator


def _is_row(shape: str, separator: str) -> bool:
    cells = split_cells(shape, separator)
    kinds = [kind_of(cell) for cell in cells]
    # Values still joined to each other show that the line was divided in the wrong places.
    joined = any(kind is Kind.WORD and _is_joined(cell) for cell, kind in zip(cells, kinds, strict=True))
    return any(kind.is_value for kind in kinds) and not joined and (len(cells) > 1 or separator == UNDIVIDED)


def _is_joined(shape: str) -> bool:
    if re.search(r"(?<![^\W\d])0[,;|\t]\s*[-+]?0|^[-+.0]+ +[-+]?0|0 +[-+]?0+[.,]0+$|^\S*0[,;]$", shape):
        return True
    pieces = _split_at_spaces(shape.replace('"', " "))
    return len(pieces) > 1 and all(kind_of(piece) is not Kind.WORD for piece in pieces) and "0" in pieces[0]


def _is_lined_up_by_hand(shapes: Iterable[str]) -> bool:
    """Tell whether rows differ in their tabs, and yet all hold the same number of values."""
    rows = [shape.rstrip() for shape in shapes if re.fullmatch(r"[-.,:\s]*0[-0.,:\s]*", shape)]
    return (
        len({row.count("\t") for row in rows}) > 1
        and len({len(row.split()) for row in rows}) == 1
        and bool(rows[0].split()[1:])
    )


def _holds_decimal_commas(lines: Sequence[str]) -> bool:
    words = [line for line in lines if kind_of(line) is Kind.WORD and not is_comment(line)]
    if any("," in line for line in words):
        return False
    return hold_decimal_commas(lines)


def _split_at_spaces(line: str) -> list[str]:
    """Split at spaces, but keep a unit, AM or PM with the value before it."""
    tokens = _TOKEN.findall(_DEGREES.sub(" °", re.sub(r"(?<=\d) ?(?:±|\+/-) ?", "±", line)))
    if not re.search(r"[^-+.,:\d\s]", line):
        return tokens
    cells: list[str] = []
    for token in tokens:
        follows_digit = cells and cells[-1][-1:].isdigit() and not token[0].isdigit() and token[0] != '"'
        if (
            follows_digit
            and kind_of(f"{cells[-1]} {token}").is_value
            and (len(token) <= 4 or known_unit(token))
        ):
            cells[-1] += f" {token}"
        else:
            cells.append(token.strip('"'))
    return cells
