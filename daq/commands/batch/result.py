"""What a batch found, as JSON, a table and a document."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from daq.commands.batch.document import batch_document
from daq.commands.batch.runs import Runs
from daq.commands.batch.summary import summary, write_summary
from daq.files.frames import load_pandas
from daq.report.document import Document
from daq.results.budget import budgets
from daq.results.result import Result, plain
from fitting.engine.pooling import Pool
from fitting.parameter import Parameter

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False)
class Batch(Runs, Result):
    def document(self) -> Document:
        return batch_document(self)

    def save(self, path: str | PathLike[str]) -> list[Path]:
        """Write a report or its figures, or as `.csv` the summary, with a row for each run."""
        return (
            [write_summary(self, Path(path))] if Path(path).suffix.lower() == ".csv" else super().save(path)
        )

    def _json(self) -> Mapping[str, object]:
        def pools(found: Mapping[str, Pool]) -> dict[str, object]:
            return {
                name: {**plain(each.parameter), "spread": each.spread, "count": each.count}
                for name, each in found.items()
            }

        return {
            "pooled": pools(self.pooled),
            "pooled_with_outliers": pools(self.pooled_with_outliers),
            "budget": budgets(self.parameters),
            "outliers": [run.file for run in self.outliers],
            "failed": [{"file": run.file, "error": run.error} for run in self.failed],
            "runs": [
                {"file": run.file, "sha256": run.sha256, "outlier": run in self.outliers, **run.as_json}
                for run in self.fitted
            ],
            "warnings": self.warnings,
        }

    @property
    def parameters(self) -> Mapping[str, Parameter]:
        return {name: each.parameter for name, each in self.pooled.items()}

    def _main_table(self) -> "pandas.DataFrame":
        header, rows = summary(self)
        numbers = [
            name for name in header if name not in ("file", "status", "model", "warnings", "error", "sha256")
        ]
        return load_pandas().DataFrame(rows, columns=header).astype(dict.fromkeys(numbers, float))
