"""The charts, as JSON and for people."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

from daq.commands.chart.figures import draw
from daq.report.document import Document, Figure, Section, Table
from daq.results.result import Result
from fitting.models.exact.charts import Mark
from fitting.notices import Notice, number

_COLUMNS = {
    "biot": "Bi",
    "fourier": "Fo",
    "position": "x/L or r/R",
    "theta_center": "θ₀",
    "theta_ratio": "θ/θ₀",
    "heat_fraction": "Q/Qmax",
}


@dataclass(frozen=True, eq=False)
class Chart(Result):
    """One set of charts for each axis of the body: its shape, and the mark on it if there is one."""

    sets: tuple[tuple[str, Mark | None], ...]
    warnings: tuple[Notice, ...] = ()

    def _json(self) -> Mapping[str, object]:
        charts = [
            {"shape": shape, **{name: mark and getattr(mark, name) for name in _COLUMNS}}
            for shape, mark in self.sets
        ]
        return {"charts": charts, "warnings": self.warnings}

    def document(self) -> Document:
        rows = [
            [shape, *(number(getattr(mark, name)) for name in _COLUMNS)] for shape, mark in self.sets if mark
        ]
        notes = ["θ = (T − T∞)/(Tᵢ − T∞), and θ₀ is θ at the centre. L is half of a wall's thickness."]
        notes += ["The body's θ is the product of these rows' θ."] * (len(rows) > 1)
        figures = [
            Figure(
                f"{shape}-{index + 1}",
                f"Heisler and Gröber charts of a {shape}.",
                partial(draw, shape=shape, mark=mark),
                (9.0, 9.0),
            )
            for index, (shape, mark) in enumerate(self.sets)
        ]
        readings = Section("Read from the charts", [Table(["", *_COLUMNS.values()], rows), *notes], True)
        return Document(
            "Heisler and Gröber charts",
            " × ".join(shape for shape, _ in self.sets),
            warnings=self.warnings,
            sections=[*([readings] if rows else []), Section("Charts", figures)],
        )
