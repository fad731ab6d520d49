"""Tables that are wrapped up or lie on their side, rewritten as plain rows."""

import re
from itertools import zip_longest

from daq.files.cells import Kind, Kinds, kind_of
from daq.files.dialect import SEPARATORS, SPACES, is_comment, split_cells
from daq.files.findings import Findings
from daq.files.table import sample_lines
from drivers.conventions.labels import names_time, parse_heading

_BRACKETED = r"[ \t\[]*[(\[]([^()\[\]\n]*,[^()\[\]\n]*)[)\]][\], \t]*"
_ONE_CELL = r'"((?:[^"\n]|"")*+)"'
_MOST_ROWS_ACROSS = 40
_NAME_THEN_VALUES = re.compile(r"\W*[^\W\d](?:\D*+\d++){3}")
# What most rows look like, what to replace with what, and the note to make of it.
_RESPELLINGS = (
    (r'(?:.*[,;\t])?=".*', rb'(?m)(?:^|(?<=[,;\t]))="', b'"', 'Cells written as ="..." were read as text.'),
    (
        r"(?:[-*•]|\d+\)) +\d.*",
        "(?m)^(?:[-*]|•|\\d+\\)) +".encode(),
        b"",
        "The marks of a list were left out.",
    ),
    (r".*\d，.*", "，".encode(), b",", "Full-width commas were read as commas."),
    (r"(?:.*[,;\t])? ?'[^']*'(?:[,;\t].*)?", rb"'([^'\n]*)'", rb'"\1"', "Single quotes were read as quotes."),
    (
        r"\w+ ?= ?(?:np\.array\()?\[.*",
        rb"(?m)^(\w+) ?= ?(?:np\.array\()?\[(.*)\].*",
        rb"\1,\2",
        "Each list was read as a row.",
    ),
    (
        r"(?=.*\d,\d)-?\d+(?:,\d+)?(?:, -?\d+(?:,\d+)?)+\s*",
        rb", ",
        b";",
        "A comma before a space was taken to divide cells, and any other to mark decimals.",
    ),
)


def unwrapped(data: bytes, findings: Findings) -> bytes:
    """Take off what decorates every row, such as Python's brackets or the marks of a list."""
    sample = [line for line in sample_lines(data, 200) if line.strip() and not is_comment(line)][-60:]

    def usual(pattern: str) -> bool:
        return 2 * sum(bool(re.fullmatch(pattern, line[:2000])) for line in sample) > len(sample)

    for row, old, new, note in _RESPELLINGS:
        if usual(row) and not _dashes_are_cells(sample):
            findings.note(note)
            return re.sub(old, new, data)
    for wrapping in (_BRACKETED, _ONE_CELL):
        if usual(wrapping):
            findings.note("Each row was taken out of its brackets or quotes.")
            whole_line = re.compile(rf"^(?>{wrapping})\r?$".encode(), re.MULTILINE)
            return whole_line.sub(lambda match: match[1].replace(b'""', b'"'), data)
    return data


def _dashes_are_cells(lines: list[str]) -> bool:
    """Tell a dash that fills a column of words from the mark of a list."""
    rests: dict[bool, set[Kinds]] = {True: set(), False: set()}
    for first, *rest in (line.split() for line in lines):
        if rest[1:] and (first == "-" or first.isalpha()):
            rests[first == "-"].add(tuple(map(kind_of, rest)))
    return bool(rests[True] & rests[False])


def upright(data: bytes, findings: Findings) -> bytes:
    """Turn a table whose time runs along a row, as textbooks print them, so that it runs down a column."""
    if data.count(b"\n", 0, 1_000_000) > _MOST_ROWS_ACROSS or len(data) > 1_000_000:
        return data
    lines = [line for line in sample_lines(data) if not is_comment(line)]
    if sum(bool(_NAME_THEN_VALUES.match(line[:300])) for line in lines) < 2:
        return data
    for separator in SEPARATORS:
        rows = [row for line in lines if (row := _labelled_values(line, separator))]
        timed = [row for row in rows if _is_time_row(row)]
        numbered = [line for line in lines if kind_of(split_cells(line + " x", separator)[0]).is_value]
        if len(rows) > 1 and len(timed) == 1 and len(timed[0]) > len(rows) and not numbered:
            findings.note("Time runs along a row, so each row was read as a column.")
            return "".join("\t".join(cells) + "\n" for cells in zip_longest(*rows, fillvalue="")).encode()
    return data


def _labelled_values(line: str, separator: str) -> list[str]:
    """Return a row's name and values, if that is what it holds."""
    cells = [cell.strip() for cell in split_cells(line, separator)]
    kinds = [kind_of(cell) for cell in cells]
    if Kind.WORD not in kinds:
        return []
    start = len(kinds) - kinds[::-1].index(Kind.WORD)
    named = separator == SPACES or start <= 2
    enough = sum(kind.is_value for kind in kinds[start:]) >= 3
    return [" ".join(cells[:start]).strip(" :"), *cells[start:]] if named and enough else []


def _is_time_row(row: list[str]) -> bool:
    heading = parse_heading(row[0])
    return (names_time(heading) or heading.name == "t") and len(set(row)) > 3
