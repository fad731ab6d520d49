"""A batch as CSV: one row for each run, in SI and °C."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from daq.report.files import check_folder, csv_bytes
from fitting.notices import InputError

if TYPE_CHECKING:
    from daq.commands.batch.member import Member
    from daq.commands.batch.result import Batch

_PARAMETERS = ("h", "k", "alpha", "tau", "biot", "initial", "ambient", "start", "lag")
_PARTS = ("", "_stderr", "_low", "_high")
# The same for every batch, so that a script can rely on it and an earlier summary is known by it.
_HEADER = (
    *("file", "status", "model"),
    *(name + part for name in _PARAMETERS for part in _PARTS),
    *("rms", "warnings", "error", "sha256"),
)


def is_summary(path: Path) -> bool:
    header = csv_bytes(_HEADER)
    with path.open("rb") as file:
        return file.read(len(header)) == header


def check_summary(path: Path) -> None:
    check_folder(path)
    if path.is_file() and path.stat().st_size and not is_summary(path):
        raise InputError(f"{path} exists and is not an earlier summary: choose another name, or delete it.")


def write_summary(batch: Batch, path: Path) -> Path:
    check_summary(path)
    path.write_bytes(csv_bytes(_HEADER, [_row(run, run in batch.outliers) for run in batch.runs]))
    return path


def _row(run: Member, outlier: bool) -> list[object]:
    cells: list[object] = [run.file, "failed" if run.error else "outlier" if outlier else "ok", run.model]
    for found in map(run.parameters.get, _PARAMETERS):
        cells += (
            [found.value, found.stderr, *(found.interval or (None, None))] if found else [None] * len(_PARTS)
        )
    return [
        *cells,
        run.rms,
        " ".join(dict.fromkeys(each.code for each in run.warnings)),
        run.error,
        run.sha256,
    ]
