"""What all results share: JSON, a saved report, and what a notebook expects."""

from __future__ import annotations

import dataclasses
import math
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from daq.options import with_flags
from daq.report.document import Answer, Document
from daq.text import printable
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter

if TYPE_CHECKING:
    import lmfit
    import pandas
    from matplotlib.axes import Axes

    from fitting.engine.optimum import Optimum

_LONGEST_TEXT, _LONGEST_LINE = 1400, 200


class Covariance(dict[str, dict[str, float]]):
    """Covariances in SI, as `covariance["h"]["k"]`. numpy and pandas take it as a matrix, in its own order."""

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        return numpy.array([list(row.values()) for row in self.values()], dtype).reshape(len(self), len(self))


class Result(ABC):
    """Subclasses are frozen dataclasses that say what goes into their JSON and their document."""

    def __init_subclass__(cls) -> None:
        # A dataclass would print every array, unless it has a way of its own.
        cls.__repr__ = Result.__repr__  # type: ignore[method-assign]

    def __post_init__(self) -> None:
        for name in vars(self).keys() & {"warnings", "assumptions", "undetermined"}:
            vars(self)[name] = _with_flags(vars(self)[name])

    @abstractmethod
    def _json(self) -> Mapping[str, object]:
        """Return the JSON's content, which may still hold dataclasses, arrays and NaN."""

    @abstractmethod
    def document(self) -> Document:
        """Return the result laid out for people."""

    def as_dict(self) -> dict[str, Any]:
        """Return what `--json` prints: SI and °C, with None in place of NaN."""
        return plain(self._json())

    def save(self, path: str | PathLike[str]) -> list[Path]:
        """Write a report of the kind that the suffix names, and return the files written."""
        from daq.report.files import save

        return save(self.document(), Path(path))

    def to_pandas(self, table: Literal["parameters", "curves"] | None = None) -> pandas.DataFrame:
        """Return the main table, or the one named: a row for each parameter, or the curves against time."""
        from daq.files.frames import load_pandas

        if table is None:
            return self._main_table()
        if table == "parameters":
            unknown = (None, None)
            rows = {
                name: [
                    each.value,
                    each.stderr,
                    *(each.interval or unknown),
                    each.unit,
                    *(each.overall or unknown),
                ]
                for name, each in self._parameters.items()
            }
            columns = dict(
                value=float,
                stderr=float,
                low=float,
                high=float,
                unit=object,
                overall_low=float,
                overall_high=float,
            )
            return (
                load_pandas()
                .DataFrame(list(rows.values()), list(rows), list(columns))
                .astype(columns)
                .rename_axis("parameter")
            )
        if table != "curves" or (curves := self.document().curves) is None:
            raise InputError(
                f"This result has no table {table!r}: ask for 'parameters', or leave the name out."
            )
        frame = load_pandas().DataFrame(curves())
        return frame.set_index(frame.columns[0])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the main plot on these matplotlib axes, or in a new figure, and return the axes."""
        if (draw := self.document().plot) is None:
            raise InputError("This result has nothing to plot: print it, or see its as_dict().")
        if ax is None:
            from matplotlib import pyplot

            ax = pyplot.subplots(layout="constrained")[1]
        draw(ax)
        if ax.get_legend():
            ax.legend()  # a report has it above the axes, where a title goes
        return ax

    @property
    def covariance(self) -> Covariance:
        """The covariance of the parameters that have a standard error."""
        from fitting.engine.correlation import covariance

        found = {name: each for name, each in self._parameters.items() if each.stderr}
        rows = covariance(list(found.values())).tolist()
        return Covariance(
            {name: dict(zip(found, row, strict=True)) for name, row in zip(found, rows, strict=True)}
        )

    @property
    def lmfit(self) -> lmfit.minimizer.MinimizerResult:
        """The parameters, with these standard errors, as a result for `lmfit.fit_report` and the like."""
        from fitting.engine.export import as_lmfit

        return as_lmfit(self._parameters, self._optimum)

    @property
    def _parameters(self) -> Mapping[str, Parameter]:
        return getattr(self, "parameters", {})

    @property
    def _optimum(self) -> Optimum | None:
        """The least-squares fit behind the parameters, if there is just one."""
        return None

    def _main_table(self) -> pandas.DataFrame:
        return self.to_pandas("parameters")

    def _rows(self, document: Document) -> Sequence[Answer]:
        return document.answers

    def __repr__(self) -> str:
        document = self.document()
        lines = [document.title, document.subtitle]
        lines += [
            f"  {each.label}: {each.value}" + f" ({each.detail})" * bool(each.detail)
            for each in self._rows(document)
        ]
        if names := getattr(self, "undetermined", ()):
            lines.append(f"Not determined: {', '.join(names)}.")
        lines += [f"Warning ({each.code}): {each.message}" for each in document.warnings]
        text = "\n".join(
            textwrap.shorten(line, _LONGEST_LINE, placeholder=" …") if len(line) > _LONGEST_LINE else line
            for line in map(printable, lines)
            if line
        )
        return (
            text
            if len(text) <= _LONGEST_TEXT
            else text[: text.rindex("\n", 0, _LONGEST_TEXT)] + "\n… and more, in as_dict()."
        )

    def _repr_html_(self) -> str:
        from daq.report.html import notebook

        document = self.document()
        return notebook(document, self._rows(document))


def _with_flags(said: Any) -> Any:
    if isinstance(said, Notice):
        return Notice(said.code, with_flags(said.message))
    if isinstance(said, Mapping):
        return {key: _with_flags(each) for key, each in said.items()}
    return with_flags(said) if isinstance(said, str) else tuple(map(_with_flags, said))


def plain(value: Any) -> Any:
    """Return nested dataclasses, mappings and arrays as JSON's own types."""
    if dataclasses.is_dataclass(value):
        return {
            each.name: plain(getattr(value, each.name)) for each in dataclasses.fields(value) if each.repr
        }
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
