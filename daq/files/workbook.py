"""A sheet of a workbook, as tab-separated text for the same reader as any other table."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterable
from datetime import date, time, timedelta
from typing import TYPE_CHECKING

from daq.files import limits
from daq.files.findings import Findings, listed
from daq.files.layout import find_layout
from daq.files.table import sample_lines
from drivers.conventions.labels import names_time
from fitting.notices import InputError

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_AS_CSV = "save the sheet as CSV"
_UNREADABLE = (
    "The file is not a workbook that can be read: it may be damaged, protected by a password or an archive. "
    f"Open it and {_AS_CSV}."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def sheet_text(data: bytes, sheet: str | None, findings: Findings) -> bytes:
    """Return the sheet asked for, or else the first that holds a table with time."""
    from python_calamine import CalamineWorkbook

    if data.startswith(_ZIP):
        _check_size(data)
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = workbook.sheet_names
        name, text = _best_sheet(workbook, [_find_sheet(names, sheet)] if sheet else names)
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException:  # A panic in calamine's Rust code is no Exception.
        raise InputError(_UNREADABLE) from None
    others = [repr(other) for other in names if other != name]
    findings.note(f"Read the sheet {name!r}" + (f"; --sheet chooses {listed(others)}." if others else "."))
    return text


def tabbed(rows: Iterable[Iterable[object]]) -> bytes:
    """Return rows of typed cells as tab-separated text."""
    return "".join(["\t".join(map(_cell_text, row)) + "\n" for row in rows]).encode(errors="replace")


def _find_sheet(names: list[str], wanted: str) -> str:
    known = {str(number): name for number, name in enumerate(names, start=1)}
    known |= {name.strip().casefold(): name for name in names}
    if wanted.strip().casefold() not in known:
        raise InputError(f"There is no sheet {wanted!r}: choose from {listed(map(repr, names), 30)}.")
    return known[wanted.strip().casefold()]


def _best_sheet(workbook: "CalamineWorkbook", names: list[str]) -> tuple[str, bytes]:
    best = (-1, names[0], b"")
    for name in names:
        rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
        text = tabbed(rows)
        layout = find_layout(sample_lines(text), "\t")
        if layout and len(layout.headings) > 1 and any(map(names_time, layout.headings)):
            return name, text
        best = max(best, (len(rows) if layout else 0, name, text), key=lambda sheet: sheet[0])
    return best[1:]


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # With a fourth decimal, 1.234 cannot be taken for a number with a thousands mark.
        return text + "0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
    if isinstance(value, date | time):
        return value.isoformat()
    text = " ".join(str(value).split())
    return '"' + text.replace('"', '""') + '"' if '"' in text else text


def _check_size(data: bytes) -> None:
    """Refuse what would exhaust memory: calamine holds the whole rectangle that a sheet's cells span."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.infolist()
            limits.check(sum(p.file_size for p in parts), limits.UNPACKED_BYTES, "bytes unpacked", _AS_CSV)
            spans = [
                _span(archive.read(p)) for p in parts if re.search(r"worksheets/[^/]*\.xml$", p.filename)
            ]
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
        raise InputError(_UNREADABLE) from None
    limits.check(
        max(spans, default=0), limits.SHEET_CELLS, "cells in a sheet", f"clear stray cells, or {_AS_CSV}"
    )


def _span(sheet: bytes) -> int:
    rows, letters = 0, set()
    for cell in re.finditer(rb'c r="([A-Z]{1,7})(\d{1,10})"[^>/]*>', sheet):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    columns = [sum((letter - 64) * 26**place for place, letter in enumerate(name[::-1])) for name in letters]
    return rows * max(columns, default=0)
