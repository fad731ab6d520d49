"""The rows of a table, read a block at a time so that memory stays in proportion to the numbers."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import zip_longest

from daq.files import limits
from daq.files.cells import Cells, Kind, join_cells, kind_of, parse_cells, shapes_of
from daq.files.dialect import is_comment, split_cells, split_lines
from daq.files.layout import Layout, is_data, kinds_of
from daq.files.regular import read_regular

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
        """Read the lines between two offsets: at once if they are regular and polars is at hand, or one by one."""
        middle = data.find(b"\n", (start + end) // 2, end - 1) + 1
        if end - start <= SMALL_BYTES or not middle:
            self._add(self._read_lines(split_lines(data[start:end].decode(errors="replace"))))
        elif end - start <= LARGE_BYTES and (regular := read_regular(self.layout, data, start, end)):
            columns, comments = regular
            self.comments += comments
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
