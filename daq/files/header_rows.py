"""Which of the lines above a table are its header, and how they divide into cells."""

import re
from collections.abc import Sequence
from itertools import pairwise

from daq.files.cells import Kind, Kinds, kind_of
from daq.files.dialect import SPACES, is_comment, split_cells, trimmed
from drivers.conventions.labels import is_familiar, is_unit_row, names_time, parse_heading
from drivers.conventions.units import known_unit
from drivers.text.stock import is_setting

HEADER_ROWS = 4


def is_header(line: str, separator: str, profile: Kinds) -> bool:
    """Tell whether a line names the table's columns beyond doubt."""
    cells = _header_cells(line, separator, profile, len(profile))
    headings = [parse_heading(cell) for cell in cells if kind_of(cell) is Kind.WORD]
    return (
        len(cells) >= len(profile) > 1
        and len(headings) > 1
        and any(map(names_time, headings))
        and not is_setting(line)
    )


def find_header(
    lines: Sequence[str], first_rows: Sequence[str], separator: str, profile: Kinds, width: int
) -> dict[int, list[str]]:
    """Return the cells of the header's rows, by line, given the lines above the first rows of data."""
    # R and pandas number their rows, and may give that column no cell in the header.
    firsts = [split_cells(row, separator)[0] for row in first_rows]
    printed = separator == SPACES and bool(lines) and lines[-1].startswith("  ")
    if (printed and firsts in (["0", "1", "2"], ["1", "2", "3"])) or first_rows[0].startswith('"1"'):
        whole = _header_rows(lines, separator, profile, width)
        shorter = _header_rows(lines, separator, profile[1:], width - 1)
        if width not in map(len, whole.values()) and {len(cells) for cells in shorter.values()} == {
            width - 1
        }:
            return {line: ["", *cells] for line, cells in shorter.items()}
    return _header_rows(lines, separator, profile, width)


def _header_rows(lines: Sequence[str], separator: str, profile: Kinds, width: int) -> dict[int, list[str]]:
    rows: dict[int, list[str]] = {}
    passed = 0
    for number, line in reversed(list(enumerate(lines))):
        if not re.search(r"[^\W_]", line):
            if _is_complete(rows) and not line.strip(' \t,;"'):
                break
            continue
        cells = _header_cells(line, separator, profile, width)
        if is_setting(line):  # of a board that is starting
            break
        if rows:
            above = len(cells) >= width and any(cells[1:]) and Kind.STAMP not in map(kind_of, cells)
            if not above or is_comment(line) or len(rows) == HEADER_ROWS or _is_setting(cells, rows):
                break
            rows[number] = cells
        elif _is_odd_row(cells, lines[max(number - 2, 0) : number], separator, profile):
            continue
        elif (_spans(cells, separator, width) and (not passed or is_familiar(cells))) or is_header(
            line, separator, profile[:2]
        ):
            if not (
                _is_setting(cells, rows)
                or _is_remark(line, cells, lines[max(number - 20, 0) : number], separator, profile)
            ):
                rows[number] = cells
        elif (passed := passed + (not is_comment(line))) > HEADER_ROWS:
            break
    return dict(sorted(rows.items()))


def _is_odd_row(cells: list[str], above: Sequence[str], separator: str, profile: Kinds) -> bool:
    """Tell a row of readings with an unreadable time, like `before,80.5`, from a header like `time,1,2`."""
    return (
        any(kind_of(cell) is Kind.NUMBER and not cell.strip().isdigit() for cell in cells[1:])
        and not names_time(parse_heading(cells[0]))
        and any(is_header(line, separator, profile) for line in above)
    )


def _is_complete(rows: dict[int, list[str]]) -> bool:
    """Tell whether some row names every column, so that what lies beyond a blank line is not needed."""
    return any(all(trimmed(row)) and is_familiar(row) and not is_unit_row(row) for row in rows.values())


def _spans(cells: list[str], separator: str, width: int) -> bool:
    """Tell whether a line has about a cell for each column, unlike a title."""
    filled = sum(bool(cell.strip()) for cell in cells)
    return len(cells) >= width - (separator != SPACES or filled > 1) and (
        filled > 1 or (width <= 2 and any(cells[width - 1 :]))
    )


def _is_remark(line: str, cells: list[str], above: Sequence[str], separator: str, profile: Kinds) -> bool:
    """A comment is the header only if it reads like one, and there is no other."""
    if not is_comment(line):
        return False
    return not is_familiar(cells) or any(
        not is_comment(other) and is_header(other, separator, profile) for other in above
    )


def _is_setting(cells: list[str], below: dict[int, list[str]]) -> bool:
    """Tell a line such as `Operator,Kim` from a row of a header, which it resembles in a narrow table."""
    if cells[0].rstrip().endswith((":", "=")) and not is_familiar(cells[1:]):
        return True
    if any(key.rstrip().endswith(":") and kind_of(value).is_value for key, value in pairwise(cells)):
        return True
    if all(re.match(r" ?\w+: ?\d", cell) for cell in cells) and not is_familiar(cells):
        return True
    if below and 2 * sum(bool(re.match(r"\w+:", cell)) for cell in cells) > len(cells) > 2:
        return True
    named = any(not is_unit_row(row) and all(map(str.strip, trimmed(row))) for row in below.values())
    return named and len(trimmed(cells)) == 2 and bool(cells[0]) and not names_time(parse_heading(cells[0]))


def _header_cells(line: str, separator: str, profile: Kinds, width: int) -> list[str]:
    if separator != SPACES:
        ways = [split_cells(re.sub(r"^\s*(#+|//|%) *(?=[\w\"])", "", line), separator)]
        whole = ways[0]
    else:
        whole = [bare := re.sub(r"^\s*(#+|//|%)", "", line).strip()]
        apart = [cell.strip('"') for cell in re.split(r"\s{2,}|\t", bare)]
        ways = [apart, _words(bare), re.split(r"(?<=[)\]])\s+", bare), bare.split()]
    # A date and its time of day may share one name.
    dates = [n for n, pair in enumerate(pairwise(profile)) if pair == (Kind.STAMP, Kind.STAMP)]
    for cells in ways:
        if len(cells) == width - 1 and dates and dates[0] < len(cells):
            return [*cells[: dates[0] + 1], *cells[dates[0] :]]
        if len(cells) == width:
            return cells
    quoted_names = separator == SPACES and re.fullmatch(r'("[^"]*"\s*)+', line)
    return split_cells(line, SPACES) if quoted_names else whole


def _words(line: str) -> list[str]:
    """Split a header at spaces, keeping units and numbers with the name before them."""
    cells: list[str] = []
    for token in re.findall(r'"[^"]*"|\([^()]*\)|\[[^\[\]]*\]|[^\s(\[]+', line):
        belongs = token[0] in "([/°" or token.isdigit() or token in ("in", "en") or known_unit(token)
        if cells and belongs:
            cells[-1] += f" {token}"
        else:
            cells.append(token.strip('"'))
    return cells
