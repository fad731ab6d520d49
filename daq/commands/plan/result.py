"""What `plan` expects of a run, as JSON and for people."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from daq.report.digits import parameter_answer, quantity
from daq.report.document import Answer, Document, Figure, Section, Table
from daq.report.plots import colour, legend_above, time_axis
from daq.report.provenance import closing
from daq.report.scales import Scale, duration
from daq.results.budget import budgets, limiting
from daq.results.estimate import Estimate
from fitting.arrays import Array
from fitting.glossary import term
from fitting.methods.plan.advice import Advice
from fitting.methods.plan.rehearsal import Rehearsal
from fitting.notices import number
from fitting.signals.series import Series

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True, eq=False)
class Plan(Estimate):
    """The parameters that a fit of the run should give, and `advice`, the most useful first."""

    advice: tuple[Advice, ...]
    _rehearsal: Rehearsal
    _names: Sequence[str]
    _flags: Sequence[str]
    _system: str

    def _json(self) -> Mapping[str, object]:
        widths = self._rehearsal.widths(self._names)
        return {**super()._json(), "widths": widths, "advice": self.advice, "simulated": True}

    @property
    def expected(self) -> Sequence[Series]:
        """What each probe should read."""
        return self._rehearsal.series

    @property
    def length(self) -> Answer:
        plan = self._rehearsal
        return Answer(
            "Record for", duration(plan.duration, 2), f"a reading every {duration(plan.interval, 2)}"
        )

    def document(self) -> Document:
        plan, system = self._rehearsal, self._system
        shown = {name: self.parameters[name] for name in self._names if name in self.parameters}
        figure = Figure(
            "expected", "What each probe should read (simulated).", lambda it: self._draw(it.subplots())
        )
        return Document(
            "Plan of a run (simulated)",
            f"{len(plan.probes)} probe{'s' * (len(plan.probes) > 1)} · {duration(plan.duration)} · a reading every "
            f"{duration(plan.interval)} · noise {quantity(plan.noise, 'K', system, 2)}",
            list(self._answers()),
            self.warnings,
            [
                *self._undetermined_sections(),
                *limiting(budgets(shown), remedies=False),
                self._advice(),
                Section("The readings to expect", [figure]),
                *closing("plan", None, self._flags, self.assumptions),
            ],
            self._curves,
            self._draw,
        )

    def _answers(self) -> Iterator[Answer]:
        for name, width in self._rehearsal.widths(self._names).items():
            if name in self.parameters:
                answer = parameter_answer(name, self.parameters[name], self._system)
                yield replace(answer, detail=answer.detail + f" ({_percent(width)})" * math.isfinite(width))

    def _advice(self) -> Section:
        rows = [
            [text, *(_percent(widths[name]) for name in self._names)]
            for text, widths in [
                ("As planned", self._rehearsal.widths(self._names)),
                *((each.message, each.widths) for each in self.advice),
            ]
        ]
        table = Table(
            ["Change", *(term(name).label for name in self._names)],
            rows,
            "Each is a 95 % half-width, with that one change.",
        )
        return Section(
            "What would help most", [table if self.advice else "No one change would help much."], True
        )

    def _curves(self) -> dict[str, Array]:
        series, degrees = self.expected, Scale("C", self._system)
        return {"time (s)": series[0].time} | {
            f"{each.name} simulated ({degrees.unit})": degrees(each.values) for each in series
        }

    def _draw(self, axes: Axes) -> None:
        clock, degrees = time_axis(self._rehearsal.duration), Scale("C", self._system)
        for index, each in enumerate(self.expected):
            axes.plot(clock(each.time), degrees(each.values), color=colour(index), label=each.name)
        axes.set(xlabel=clock.label, ylabel=degrees.heading("Temperature"))
        legend_above(axes)


def _percent(width: float) -> str:
    return f"±{number(100 * width, 2)} %" if math.isfinite(width) else "–"
