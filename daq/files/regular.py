"""Large blocks of regular rows, read by polars. It only saves time: `body` can read any block without it."""

import re
import warnings
from collections.abc import Mapping
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING

import numpy as np

from daq.files import limits
from daq.files.cells import Cells, Kind, parse_cells, parse_even_stamps
from daq.files.dialect import SPACES, UNDIVIDED, is_comment
from daq.files.layout import Layout

if TYPE_CHECKING:
    import polars

# What polars' x86 wheel is compiled for, by numpy's names. Older numpy does not report the second set.
_INSTRUCTIONS = {"SSE3", "SSSE3", "SSE41", "SSE42", "POPCNT", "AVX", "AVX2", "FMA3"}
_INSTRUCTIONS |= {"CX16", "BMI", "BMI2", "LZCNT", "MOVBE"}


@cache
def has_polars() -> bool:
    """Load polars if it is installed and cannot crash this processor, and return whether it was."""
    try:
        if not suits_polars(import_module("numpy._core._multiarray_umath").__cpu_features__):
            return False
        with warnings.catch_warnings():
            # Its own check knows more features, but only warns before loading the code that would crash.
            warnings.filterwarnings("error", "Missing required CPU features")
            import_module("polars")
    except Exception:  # a broken installation fails in any manner
        return False
    return True


def suits_polars(features: Mapping[str, bool]) -> bool:
    """Whether a processor with these features can run polars. Only x86 has SSE2, and only it can fall short."""
    return not features["SSE2"] or all(features.get(name, True) for name in _INSTRUCTIONS)


def read_regular(layout: Layout, data: bytes, start: int, end: int) -> tuple[list[Cells], list[str]] | None:
    """Return the columns and comments between two offsets, or None if the lines must be read one by one."""
    if not has_polars():
        return None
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
        cells.count("word") for cells, kind in zip(columns, layout.kinds, strict=True) if kind is Kind.STAMP
    ):
        return None
    return columns, comments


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
