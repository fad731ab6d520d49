"""The rows of a table, read a block at a time so that memory stays in proportion to the numbers."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import TYPE_CHECKING

import numpy as np

from daq.files import limits
from daq.files.cells import Cells, Kind, join_cells, kind_of, parse_cells, parse_even_stamps, shapes_of
from daq.files.dialect import SPACES, UNDIVIDED, is_comment, split_cells, split_lines
from daq.files.layout import Layout, is_data, kinds_of

if TYPE_CHECKING:
    import polars

# Below this, Python reads a block in less time than it takes to import polars.
SMALL_BYTES = 500_000
LARGE_BYTES = 48_000_000


@dataclass
class Body:
    layout: Layout
    rows: int = 0
    short_rows: int = 0
    comments: list[str] = field(default_factory=list)
    # Lines left out, with how often each occurs.
    skipped: Counter[str] = field(default_factory=Counter)
    overlong: Counter[str] = field(default_factory=Counter)
    _blocks: list[list[Cells]] = field(default_factory=list)

    def read(self, data: bytes, start: int, end: int) -> None:
        """Read the lines between two offsets: by polars where they are regular, and else one by one."""
        middle = data.find(b"\n", (start + end) // 2, end - 1) + 1
        if end - start <= SMALL_BYTES or not middle:
            self._add(self._read_lines(split_lines(data[start:end].decode(errors="replace"))))
        elif end - start <= LARGE_BYTES and (columns := self._read_regular(data, start, end)):
            self._add(columns)
        else:
            self.read(data, start, middle)
            self.read(data, middle, end)

    def take_columns(self) -> list[Cells]:
        """Join the blocks, letting go of each column's pieces as it is done."""
        return [join_cells([block.pop(0) for block in self._blocks]) for _ in self.layout.kinds]

    def _add(self, columns: list[Cells]) -> None:
        self.rows += columns[0].size
        limits.check_table(self.rows, len(columns))
        self._blocks.append(columns)

    def _read_lines(self, lines: list[str]) -> list[Cells]:
        layout, width = self.layout, len(self.layout.kinds)
        rows: list[list[str]] = []
        # Lines of one shape fare alike, so each shape is judged once.
        lengths: dict[str, int] = {}
        for line, shape in zip(lines, shapes_of(lines), strict=True):
            if shape not in lengths:
                lengths[shape] = self._values_in(line)
            if not lengths[shape] and (cells := self._mended(line)):
                rows.append(cells)
            elif 0 < lengths[shape] <= width:
                rows.append(split_cells(line, layout.separator)[:width])
                self.short_rows += lengths[shape] < width
            elif lengths[shape]:
                self.overlong[line] += 1
            elif is_comment(line):
                self.comments.append(line)
            elif re.search(r"[^\W_]", line):
                self.skipped[line] += 1
        limits.check_table(self.rows + len(rows), width)
        texts = zip_longest(zip_longest(*rows, fillvalue=""), layout.decimals)
        return [parse_cells(column, decimal) if column else Cells(len(rows)) for column, decimal in texts]

    def _values_in(self, line: str) -> int:
        """Return how many cells a row of data has, without any remark after it; 0 for other lines."""
        if is_comment(line) or not is_data(line, self.layout.separator, self.layout.kinds):
            return 0
        kinds, width = kinds_of(line, self.layout.separator), len(self.layout.kinds)
        return len(kinds) if kinds[width:] and kinds[width].is_value else min(len(kinds), width)

    def _mended(self, line: str) -> list[str]:
        """Return the cells of a row of numbers that was typed with another separator than the rest."""
        cells, kinds = re.split(r"\s*[;\t ]\s*", line.strip()), self.layout.kinds
        return cells if set(kinds) == {Kind.NUMBER} and tuple(map(kind_of, cells)) == kinds else []

    def _read_regular(self, data: bytes, start: int, end: int) -> list[Cells] | None:
        layout = self.layout
        numeric = [kind in (Kind.NUMBER, Kind.EMPTY) for kind in layout.kinds]
        marks = {mark for mark, is_number in zip(layout.decimals, numeric, strict=True) if is_number}
        # polars takes 1.000 for one even where the decimal mark is a comma.
        if "," in marks and re.compile(rb"\.\d{3}(?![\d.])").search(data, start, end):
            return None
        # polars panics at a quote that is never closed.
        if data.find(b'"', start, end) >= 0 and data.count(b'"', start, end) % 2:
            return None
        import polars as pl

        block, header_lines, comments = _without_comments(data, start, end)
        separator = "\t" if layout.separator == UNDIVIDED else layout.separator
        # A row may end in separators, whose empty cells the layout does not count.
        first = data[start : data.find(b"\n", start)]
        spare = (
            max(first.count(separator.encode()) + 1 - len(numeric), 0)
            if first.rstrip(b"\r").endswith(separator.encode())
            else 0
        )
        try:
            frame = pl.read_csv(
                block,
                has_header=False,
                skip_lines=header_lines,
                separator=separator,
                decimal_comma="," in marks,
                schema={
                    str(n): pl.Float64 if yes else pl.String for n, yes in enumerate(numeric + [True] * spare)
                },
            )
        except pl.exceptions.PolarsError:
            return None
        series = frame.get_columns()
        if any(extra.null_count() < frame.height for extra in series[len(numeric) :]):
            return None
        # A quote left open takes in the rows after it.
        if any(c.dtype == pl.String and c.str.contains("\n", literal=True).any() for c in series):
            return None
        if separator == SPACES and any(column.null_count() for column in series[: len(numeric)]):
            return None
        if all(column.null_count() for column in series):
            series = frame.filter(~pl.all_horizontal(pl.all().is_null())).get_columns()
        columns = [_typed(column, decimal) for column, decimal in zip(series, layout.decimals, strict=False)]
        if any(
            cells.count("word")
            for cells, kind in zip(columns, layout.kinds, strict=True)
            if kind is Kind.STAMP
        ):
            return None
        self.comments += comments
        return columns


def _typed(column: "polars.Series", decimal: str) -> Cells:
    if column.dtype.is_float():
        numbers = np.concatenate([part.to_numpy() for part in column.get_chunks()])
        # NaN stands for an empty cell, so one that was written out is marked as dead.
        if np.count_nonzero(np.isnan(numbers)) > column.null_count():
            numbers[column.is_nan().fill_null(False).to_numpy()] = np.inf
        return Cells(len(column), {"number": numbers})
    texts = column.fill_null("")
    if stamps := parse_even_stamps((texts.str.join("\n").item() + "\n").encode(), len(texts)):
        return stamps
    return parse_cells(texts.to_list(), decimal)


def _without_comments(data: bytes, start: int, end: int) -> tuple[bytes, int, list[str]]:
    """Return a block without its comments, how many of its lines to skip, and the comments."""
    comments: list[str] = []
    if data.find(b"#", start, end) < 0:
        # Skipping a header costs less than a copy of all that follows it.
        whole = end == len(data) and start < limits.SAMPLE_BYTES
        return (data, data.count(b"\n", 0, start), []) if whole else (data[start:end], 0, [])

    def remove(match: re.Match[bytes]) -> bytes:
        line = match[0].decode(errors="replace").strip()
        if not is_comment(line):
            return match[0]
        comments.append(line)
        return b""

    return re.sub(rb"\n#[^\n]*", remove, b"\n" + data[start:end]), 1, comments
