"""A batch as CSV: one row for each run, in SI and °C."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from daq.report.files import check_folder, csv_bytes
from fitting.notices import InputError

if TYPE_CHECKING:
    from daq.commands.batch.member import Member
    from daq.commands.batch.runs import Runs

_PARAMETERS = ("h", "k", "alpha", "tau", "biot", "initial", "ambient", "start", "lag")
_PARTS = ("", "_stderr", "_low", "_high")
# Every summary begins so, which a script can rely on. Other models' parameters follow, then `overall`.
_HEADER = (
    *("file", "status", "model"),
    *(name + part for name in _PARAMETERS for part in _PARTS),
    *("rms", "warnings", "error", "sha256"),
)


def is_summary(path: Path) -> bool:
    header = csv_bytes(_HEADER).rstrip()
    with path.open("rb") as file:
        return file.read(len(header)) == header


def check_summary(path: Path) -> None:
    check_folder(path)
    if path.is_file() and path.stat().st_size and not is_summary(path):
        raise InputError(f"{path} exists and is not an earlier summary: choose another name, or delete it.")


def write_summary(batch: Runs, path: Path) -> Path:
    check_summary(path)
    path.write_bytes(csv_bytes(*summary(batch)))
    return path


def summary(batch: Runs) -> tuple[list[str], list[list[object]]]:
    """Return the header, and a row for each run."""
    more = [name for name in batch.names if name not in _PARAMETERS]
    rows: list[list[object]] = [
        [
            *(run.file, "failed" if run.error else "outlier" if run in batch.outliers else "ok", run.model),
            *_cells(run, _PARAMETERS),
            *(run.rms, " ".join(dict.fromkeys(each.code for each in run.warnings)), run.error, run.sha256),
            *_cells(run, more),
            *(end for name in batch.names for end in _overall(run, name)),
        ]
        for run in batch.runs
    ]
    overall = (f"{name}_overall_{end}" for name in batch.names for end in ("low", "high"))
    return [*_HEADER, *(name + part for name in more for part in _PARTS), *overall], rows


def _overall(run: Member, name: str) -> Iterator[float | None]:
    ends = found.overall if (found := run.parameters.get(name)) else None
    return (end if math.isfinite(end) else None for end in ends or (math.nan, math.nan))


def _cells(run: Member, names: Iterable[str]) -> Iterator[float | None]:
    for found in map(run.parameters.get, names):
        yield from (
            [found.value, found.stderr, *(found.interval or (None, None))] if found else [None] * len(_PARTS)
        )
