import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise, takewhile, zip_longest

from daq.files import limits
from daq.files.cells import Kind, Kinds, decimal_mark, kind_of, shapes_of
from daq.files.dialect import SPACES, find_separator, is_comment, split_cells, trimmed
from daq.files.findings import quoted
from daq.files.header_rows import HEADER_ROWS, find_header, is_header
from daq.files.headings import read_header
from daq.files.vocabulary import SUMMARY
from drivers.conventions.labels import Heading
from drivers.conventions.numbers import shape_of, tidy
from fitting.notices import InputError


@dataclass(frozen=True)
class Layout:
    separator: str
    start: int  # the number of lines before the first row of data
    preamble: Sequence[str]  # those of them that are not the header
    passed_over: Sequence[str]  # those that look like data all the same
    headings: Sequence[Heading]
    kinds: Kinds
    decimals: Sequence[str]

    @property
    def has_header(self) -> bool:
        return any(heading.text for heading in self.headings)


def find_layout(lines: Sequence[str], separator: str = "") -> Layout | None:
    """Return the layout of the main table in these lines, or None if they hold none."""
    separator = separator or find_separator(lines)
    # Lines of one shape fare alike, so each shape is judged once.
    shapes = shapes_of(lines)
    typed = {shape: kinds_of(shape, separator) for shape in set(shapes) if not is_comment(shape)}
    typed = {shape: kinds for shape, kinds in typed.items() if Kind.NUMBER in kinds or Kind.STAMP in kinds}
    rows = {number: typed[shape] for number, shape in enumerate(shapes) if shape in typed}
    if not rows:
        return None
    profile = _profile(list(rows.values()))
    usable = {shape for shape in typed if is_data(shape, separator, profile)}
    numbers = [number for number in rows if shapes[number] in usable]
    if not (numbers := _after_header(lines, numbers, separator, profile)):
        return None
    widths = sorted(len(rows[number]) for number in numbers)
    usual_width, width = widths[(len(widths) - 1) // 2], widths[len(widths) * 9 // 10]
    limits.check_table(len(numbers), widths[-1])
    first_rows = [lines[number] for number in numbers[:3]]
    header = find_header(lines[: numbers[0]], first_rows, separator, profile, widths[len(widths) // 2])
    if named := max(map(len, map(trimmed, header.values())), default=0):
        _check_commas([lines[number] for number in numbers], separator, named)
        # A few rows with more numbers than there are names are damaged; many hold a further column.
        stray = usual_width <= named and profile[named : named + 1] == (Kind.NUMBER,)
        width = named if stray else max(width, named)
    if separator == SPACES and named <= usual_width and profile[usual_width:][:1] == (Kind.WORD,):
        width = usual_width  # the words of a remark are no columns
    limits.check_table(len(numbers), width)
    columns = list(
        zip_longest(*(split_cells(tidy(lines[n]), separator) for n in numbers[:200]), fillvalue="")
    )
    marks = [decimal_mark(column) for column in columns[:width]] + [""] * (width - len(columns))
    usual = next(filter(None, marks), "") or _only_mark(columns)
    return Layout(
        separator,
        start=numbers[0],
        preamble=[line for n, line in enumerate(lines[: numbers[0]]) if n not in header and line.strip()],
        passed_over=_passed_over(lines[: numbers[0]], max(header, default=-1), separator, profile),
        headings=read_header(list(header.values()), width),
        kinds=(*profile, *[Kind.EMPTY] * width)[:width],
        decimals=[mark or usual for mark in marks],
    )


def kinds_of(line: str, separator: str) -> Kinds:
    """Return the kind of each cell in a line, up to the last that is filled."""
    return _kinds_of_shape(shape_of(line), separator)


def is_data(line: str, separator: str, profile: Kinds) -> bool:
    """Tell a row of the table from a title, a remark or a total."""
    kinds = kinds_of(line, separator)
    pairs = [(kind, usual) for kind, usual in zip(kinds, profile, strict=False) if usual is not Kind.WORD]
    if not (filled := [pair for pair in pairs if pair[0] is not Kind.EMPTY]):
        return False
    values = sum(kind.is_value and usual in (kind, Kind.EMPTY) for kind, usual in filled)
    first, usual = filled[0]
    if first is Kind.WORD and usual.is_value:
        words = sum(kind is Kind.WORD for kind, _ in filled)
        label = next(filter(str.strip, split_cells(line, separator)))
        return usual is Kind.NUMBER and values > words and not SUMMARY(label)
    return values > 0 or (first is Kind.DEAD and re.search(r"[^\W_]", line) is not None)


def starts_like_data(line: str) -> bool:
    return re.match(r'[\s"]*-?\d(?!.*[^\W\d]{4})', line) is not None


@lru_cache(maxsize=4096)
def _kinds_of_shape(shape: str, separator: str) -> Kinds:
    return tuple(map(kind_of, trimmed(split_cells(shape, separator))))


def _profile(rows: list[Kinds]) -> Kinds:
    """Return the usual kind of each column, among the rows like those that hold the most values."""
    counts = Counter(rows)

    def weight(kinds: Kinds) -> tuple[int, int]:
        # A setting such as "Samples,10" is no row of a table, however many there are.
        setting = kinds[0] is Kind.WORD and sum(kind.is_value for kind in kinds) == 1
        return not setting, counts[kinds] * sum(kind.is_value for kind in kinds) ** 2

    leader = max((kinds for kinds in counts if counts[kinds] >= len(rows) / 50), key=weight, default=rows[0])
    votes: list[Counter[Kind]] = [Counter() for _ in range(max(map(len, counts)))]
    for kinds, count in counts.items():
        if all(a is b or {a, b} & {Kind.EMPTY, Kind.DEAD} for a, b in zip(kinds, leader, strict=False)):
            for column, kind in enumerate(kinds):
                if kind is not Kind.EMPTY:
                    votes[column][kind] += count
    while not votes[-1]:
        votes.pop()
    for vote in votes:
        # Among words and no numbers, a dash stands for the same word again.
        if dead := vote.pop(Kind.DEAD, 0):
            vote[Kind.WORD if vote[Kind.WORD] and not vote[Kind.NUMBER] else Kind.NUMBER] += dead
    return tuple(vote.most_common(1)[0][0] if vote else Kind.EMPTY for vote in votes)


def _passed_over(lines: Sequence[str], header: int, separator: str, profile: Kinds) -> list[str]:
    """Return several whole rows above the header, and any broken one between it and the data."""
    above = [
        line for line in lines[: header + 1] if kinds_of(line, separator) == profile and len(profile) > 1
    ]
    below = [line for line in lines[header + 1 :] if not is_comment(line)]
    broken = [
        line
        for line in below
        if starts_like_data(line) or (header >= 0 and Kind.NUMBER in kinds_of(line, separator)[1:])
    ]
    return above * (len(above) > 1) + broken


def _after_header(lines: Sequence[str], numbers: list[int], separator: str, profile: Kinds) -> list[int]:
    """Drop what only looks like data: numbers in a block of settings, and a header such as `time,1,2`."""
    for index, number in enumerate(numbers[: min(len(numbers) // 2 + 1, 100)]):
        above = set(range(max(number - HEADER_ROWS, 0), number)) - set(
            numbers[max(index - HEADER_ROWS, 0) : index]
        )
        if any(is_header(lines[n], separator, profile) for n in above):
            numbers = numbers[index:]
            break
    labelled = list(takewhile(lambda number: kinds_of(lines[number], separator)[0] is Kind.WORD, numbers))
    # Under an empty first column, a word may be a note on the first row; settings end before the header.
    rest = numbers[len(labelled) :]
    apart = 0 < len(labelled) < len(rest) and rest[0] > labelled[-1] + 1
    if profile[0] is Kind.NUMBER or (apart and kinds_of(lines[rest[0]], separator)[0] is Kind.EMPTY):
        numbers = rest
    # A log that begins in the middle of a line.
    sizes = [len(split_cells(lines[number], separator)) for number in numbers[:6]]
    return numbers[1:] if sizes[2:] and sizes[0] < min(sizes[1:]) else numbers


def _check_commas(lines: Sequence[str], separator: str, named: int) -> None:
    split = [
        line for line in lines if line.rstrip(", ").count(",") >= named and re.search(r"\d,\d+,?$", line)
    ]
    if (
        separator == ","
        and 4 * len(split) > len(lines)
        and not re.search(r'"|(?<![.\d])\d+\.\d+(?![.\d])', "\n".join(lines))
    ):
        raise InputError(
            f"The row {quoted(split[0])} has more cells than the header, as if commas marked both decimals "
            "and cells: save it with semicolons between the cells, or name every column."
        )


def _only_mark(columns: list[tuple[str, ...]]) -> str:
    """Return the decimal mark where every number could be read either way, as in 21,375."""
    for pair in (pair for column in columns for pair in pairwise(map(str.strip, column))):
        # Next to 998, 1,020 is no number near one.
        if step := re.fullmatch(r"([5-9]\d\d) 1([.,])([0-5]\d\d)", " ".join(sorted(pair, key=len))):
            return ".,".replace(step[2], "")
    for column in columns:
        # Fixed decimals are written on every number, and others never end in zero.
        if column[0] == "0" and any(re.fullmatch(r"[1-9]\d*,\d00", cell) for cell in column):
            return "."
    return "," if any("," in cell and kind_of(cell) is Kind.NUMBER for c in columns for cell in c) else "."
