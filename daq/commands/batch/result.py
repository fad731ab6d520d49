"""What a batch found: each run's estimate, the outliers, and the values pooled from the rest."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path

from daq.commands.batch.member import Member
from daq.commands.batch.summary import write_summary
from daq.commands.fit.sections import HEADLINES, headlines
from daq.report.document import Document
from daq.results.result import Result
from fitting.engine.pooling import Pool, outliers, pool
from fitting.glossary import term
from fitting.notices import Notice


@dataclass(frozen=True, eq=False)
class Batch(Result):
    runs: tuple[Member, ...]
    flags: tuple[str, ...]
    system: str

    @property
    def fitted(self) -> list[Member]:
        return [run for run in self.runs if not run.error]

    @property
    def failed(self) -> list[Member]:
        return [run for run in self.runs if run.error]

    @cached_property
    def names(self) -> list[str]:
        """The parameters that describe the experiment, and that some run determined."""
        return [name for name in HEADLINES if self._having(name)]

    @property
    def headlines(self) -> list[str]:
        return headlines(self.names, any(run.model == "lumped" for run in self.fitted))

    @cached_property
    def outliers(self) -> dict[Member, list[str]]:
        """The runs that stand apart, and in which parameters."""
        found = defaultdict(list)
        for name in self.names:
            runs = self._having(name)
            for index in outliers([run.measurements[name] for run in runs]):
                found[runs[index]].append(name)
        return {run: found[run] for run in self.runs if run in found}

    @cached_property
    def pooled(self) -> dict[str, Pool]:
        """A run that is an outlier in one parameter is left out of all, since they were fitted together."""
        return self._pools(self.outliers)

    @cached_property
    def pooled_with_outliers(self) -> dict[str, Pool]:
        return self._pools(())

    @cached_property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(self._warnings())

    def document(self) -> Document:
        from daq.commands.batch.document import batch_document

        return batch_document(self)

    def save(self, path: str | PathLike[str]) -> list[Path]:
        """Write a report or its figures, or as `.csv` the summary, with a row for each run."""
        return (
            [write_summary(self, Path(path))] if Path(path).suffix.lower() == ".csv" else super().save(path)
        )

    def _having(self, name: str, without: Collection[Member] = ()) -> list[Member]:
        return [run for run in self.runs if name in run.measurements and run not in without]

    def _pools(self, without: Collection[Member]) -> dict[str, Pool]:
        kept = {name: self._having(name, without) for name in self.names}
        return {
            name: pool([run.measurements[name] for run in runs], term(name).unit)
            for name, runs in kept.items()
            if len(runs) > 1
        }

    def _warnings(self) -> Iterator[Notice]:
        if not self.pooled:
            yield Notice(
                "nothing-pooled", "Nothing is pooled, which takes two runs that determine the same value."
            )
        if len(models := sorted({run.model for run in self.fitted})) > 1:
            message = (
                f"The runs were fitted with different models ({', '.join(models)}): "
                "give --model to compare like with like."
            )
            yield Notice("models-differ", message)
        checksums = [run.sha256 for run in self.fitted]
        copies = [
            run.file
            for index, run in enumerate(self.fitted)
            if run.sha256 and run.sha256 in checksums[:index]
        ]
        if copies:
            listed = ", ".join(copies[:5]) + (f" and {len(copies) - 5} more" if copies[5:] else "")
            message = (
                "The same data is in the batch more than once, which makes the pool look surer than it is: "
                f"leave out {listed}."
            )
            yield Notice("duplicate-runs", message)

    def _json(self) -> Mapping[str, object]:
        def pools(found: Mapping[str, Pool]) -> dict[str, object]:
            return {
                name: {**vars(each.parameter), "spread": each.spread, "count": each.count}
                for name, each in found.items()
            }

        return {
            "pooled": pools(self.pooled),
            "pooled_with_outliers": pools(self.pooled_with_outliers),
            "outliers": [run.file for run in self.outliers],
            "failed": [{"file": run.file, "error": run.error} for run in self.failed],
            "runs": [
                {"file": run.file, "sha256": run.sha256, "outlier": run in self.outliers, **run.as_json}
                for run in self.fitted
            ],
            "warnings": self.warnings,
        }
