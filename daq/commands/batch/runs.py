"""A batch's runs: each one's estimate, the outliers, and the values pooled from the rest."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property

from daq.commands.batch.member import Member
from daq.commands.fit.result import leading
from daq.files.findings import listed
from fitting.engine.pooling import Pool, outliers, pool
from fitting.glossary import term
from fitting.notices import Notice

_POOLED = ("h", "k", "alpha", "tau")  # whatever the model leads with


@dataclass(frozen=True, eq=False)
class Runs:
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
        wanted = dict.fromkeys([*(name for run in self.runs for name in run.headlines), *_POOLED])
        return [name for name in wanted if self._having(name)]

    @property
    def headlines(self) -> list[str]:
        return leading(dict.fromkeys(name for run in self.runs for name in run.headlines), self.names)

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

    def _having(self, name: str, without: Collection[Member] = ()) -> list[Member]:
        return [run for run in self.runs if name in run.measurements and run not in without]

    def _pools(self, without: Collection[Member]) -> dict[str, Pool]:
        kept = {name: self._having(name, without) for name in self.names}
        return {
            name: pool([run.measurements[name] for run in runs], term(name).unit, not term(name).signed)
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
            message = (
                "The same data is in the batch more than once, which makes the pool look surer than it is: "
                f"leave out {listed(copies, 5)}."
            )
            yield Notice("duplicate-runs", message)
