"""A table of typed columns, taken from delimited text."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from daq.files import limits
from daq.files.body import Body
from daq.files.cells import Cells, Kind, decimal_mark, parse_cells
from daq.files.dialect import SEPARATORS, SPACES, UNDIVIDED, is_comment, split_cells, split_lines
from daq.files.findings import Findings, counted, listed, quoted
from daq.files.header_rows import is_header
from daq.files.layout import Layout, is_data, starts_like_data
from drivers.conventions.labels import Heading
from drivers.conventions.numbers import COMMA_MARKS_DECIMALS, shape_of
from drivers.conventions.words import fold
from fitting.notices import InputError


@dataclass(frozen=True, eq=False)
class Column:
    number: int  # in the file, counted from 1
    heading: Heading
    cells: Cells
    settled: bool = False  # a log's reader has decided its unit, and converted its readings
    assumed_unit: str = ""  # the scale that this took them to be in
    printed: Cells | None = None  # the numbers before it did so, if they may be needed

    @property
    def name(self) -> str:
        return self.heading.name

    @property
    def unit(self) -> str:
        """The unit in the heading, or else the first in the cells."""
        return self.heading.unit or (
            next(filter(None, self.cells["unit"]), "") if "unit" in self.cells else ""
        )

    @property
    def holds_stamps(self) -> bool:
        stamps = max(map(self.cells.count, ("date", "clock", "pair")))
        return stamps > 0 and stamps >= self.cells.count("number")

    @property
    def holds_words(self) -> bool:
        words = self.cells.count("word")
        return words > 0 and words > 20 * self.cells.count("number") and not self.holds_stamps

    @property
    def holds_numbers(self) -> bool:
        return not (self.holds_stamps or self.holds_words)

    def take(self, rows: NDArray[np.intp]) -> "Column":
        return replace(self, cells=self.cells.take(rows), printed=self.printed and self.printed.take(rows))

    def __str__(self) -> str:
        return f"column {self.number}" + (f" {quoted(self.heading.text)}" if self.heading.text else "")


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    remarks: Sequence[str]  # the lines above the header, and comments wherever they are
    is_ragged: bool = False  # some rows have fewer cells than others


def columns_called(columns: Sequence[Column], wanted: str) -> list[Column]:
    """Return the first column with this heading or number, or all the sensors that share it in a long table."""
    for found in (
        [c for c in columns if wanted in (c.heading.text, c.name)],
        [c for c in columns if wanted == str(c.number)],
        [c for c in columns if fold(wanted) in (fold(c.heading.text), fold(c.name))],
    ):
        if found:
            return [c for c in columns if c.number == found[0].number]
    return []


def find_column(columns: Sequence[Column], wanted: str, flag: str) -> Column:
    if found := columns_called(columns, wanted := wanted.strip()):
        return found[0]
    raise InputError(f"{flag} {wanted!r} is not in the file: choose from {listed(map(str, columns), 30)}.")


def sample_lines(data: bytes, most: int = limits.SAMPLE_LINES) -> list[str]:
    """Return the first lines, from which the layout is decided."""
    lines = data[: limits.SAMPLE_BYTES].split(b"\n", most)
    if len(lines) > most:
        lines.pop()
    elif len(data) > limits.SAMPLE_BYTES:
        limits.check_line(len(lines.pop()))
    return split_lines(b"\n".join(lines).decode(errors="replace"))


def read_table(data: bytes, layout: Layout, findings: Findings, *, recorded: bool = False) -> Table:
    """Read the rows that the layout describes. A recorded file ends every whole line."""
    start = 0
    for _ in range(layout.start):
        start = data.find(b"\n", start) + 1
    body = Body(layout)
    body.read(data, start, _end_of_whole_lines(data, start, layout, recorded, findings))
    _report(body, findings)
    columns = zip(layout.headings, body.take_columns(), strict=True)
    return Table(
        [Column(number, heading, cells) for number, (heading, cells) in enumerate(columns, start=1)],
        [*layout.preamble, *body.comments],
        is_ragged=body.short_rows > 0,
    )


def describe(layout: Layout) -> str:
    divided = (
        f"Cells are divided by {SEPARATORS[layout.separator]}"
        if layout.separator in SEPARATORS
        else "There is one column"
    )
    commas = ", with decimal commas" * ("," in layout.decimals)
    headless = "" if layout.has_header else ", with no header"
    return f"{divided}{commas}; the data starts on line {layout.start + 1}{headless}."


def warn_of_commas(layout: Layout, lines: Sequence[str], findings: Findings) -> None:
    if layout.separator == UNDIVIDED and "," in lines[layout.start] and not layout.has_header:
        findings.warn("unit-assumed", COMMA_MARKS_DECIMALS.format(lines[layout.start].strip()))


def report_cut(line: str, findings: Findings) -> None:
    findings.warn("last-line-cut", f"The last line, {quoted(line)}, seems cut short and was left out.")


def _end_of_whole_lines(data: bytes, start: int, layout: Layout, recorded: bool, findings: Findings) -> int:
    if data.endswith((b"\n", b"\r")):
        return len(data)
    *earlier, last = data[max(start, len(data) - 20_000) :].decode(errors="replace").split("\n")
    rows = [
        line
        for line in earlier[-20:]
        if not is_comment(line) and is_data(line, layout.separator, layout.kinds)
    ]
    if not rows or not is_data(last, layout.separator, layout.kinds) or is_comment(last):
        return len(data)
    if not _looks_cut(
        *[split_cells(line.strip("\r"), layout.separator) for line in (last, *rows)], recorded=recorded
    ):
        return len(data)
    report_cut(last, findings)
    return data.rfind(b"\n") + 1


def _looks_cut(last: list[str], *earlier: list[str], recorded: bool) -> bool:
    if len(last) < min(map(len, earlier)):
        return True
    cells = [row[len(last) - 1].strip() for row in (*earlier, last) if len(row) >= len(last)]
    *above, ending = map(shape_of, cells)
    if not any(shape.startswith(ending) and shape != ending for shape in above):
        return False
    if recorded or (len(above) >= 10 and ending not in above):
        return True
    # Without its decimals a number may be whole; without a digit of its whole part it jumps.
    values = parse_cells(cells, decimal_mark(cells) or ".")["number"]
    steps = np.abs(np.diff(values[np.isfinite(values)]))
    jumps = steps.size > 1 and steps[-1] > 3 * steps[:-1].max()
    return (
        ending.lstrip("-").isdecimal() and len(ending) < len(re.split("[.,]", above[-1])[0]) and bool(jumps)
    )


def _report(body: Body, findings: Findings) -> None:
    layout = body.layout
    damaged = Counter({line: count for line, count in body.skipped.items() if starts_like_data(line)})
    if text := body.skipped - damaged:
        findings.note(
            f"Left out {counted(text.total(), 'line')} of text among or after the data, "
            f"such as {quoted(next(iter(text)))}."
        )
    for lines, why in (
        (damaged, "that could not be read"),
        (Counter(layout.passed_over), "above the table"),
        (body.overlong, "with more numbers than the table has columns"),
    ):
        if lines:
            message = f"Left out {counted(lines.total(), 'row')} {why}, such as {quoted(next(iter(lines)))}."
            findings.warn("rows-left-out", message)
    names = [heading.text for heading in layout.headings]
    for line in list(body.skipped)[:100]:
        cells = [" ".join(cell.split()) for cell in split_cells(line, layout.separator)]
        if (
            layout.separator != SPACES
            and is_header(line, layout.separator, layout.kinds)
            and any(cell and cell != name for cell, name in zip(cells, names, strict=False))
        ):
            findings.warn(
                "second-table",
                f"Another header, {quoted(line)}, comes among the data, and any rows under it were read by "
                "the first. Save each table as a file of its own.",
            )
            break
    if body.short_rows and layout.separator == SPACES and layout.kinds.count(Kind.NUMBER) > 2:
        findings.warn(
            "short-rows",
            f"Cells are missing from {counted(body.short_rows, 'row')}, and spaces do not show which: the "
            "numbers were put in the first columns. Write nan for each missing reading.",
        )
