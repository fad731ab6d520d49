"""A batch's curves laid over one another, and its estimates side by side."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from daq.commands.batch.runs import Runs
from daq.report.document import Figure
from daq.report.plots import INK, colour, legend_above, shortened, time_axis
from daq.report.scales import Scale
from fitting.glossary import term
from fitting.notices import number

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes


_MOST_PANELS, _MOST_NUMBERED, _FEW_READINGS = 4, 6, 40


def curves_figure(batch: Runs) -> Figure:
    panels = min(max(len(run.traces) for run in batch.fitted), _MOST_PANELS)

    def draw(figure: matplotlib.figure.Figure) -> None:
        column, degrees = figure.subplots(panels, sharex=True, squeeze=False)[:, 0], Scale("C", batch.system)
        clock = time_axis(max(run.traces[0].curve[0][-1] for run in batch.fitted))
        for place, run in enumerate(batch.runs, 1):
            apart = run in batch.outliers
            look: dict[str, Any] = dict(
                color=colour(apart), linestyle="--" if apart else "-", zorder=2 + apart
            )
            for axes, trace in zip(column, run.traces, strict=False):
                (time, values), (grid, curve) = trace.readings, trace.curve
                dots: dict[str, Any] = dict(marker=".", linestyle="none") if time.size < _FEW_READINGS else {}
                axes.plot(
                    clock(time), degrees(values), color=colour(apart), linewidth=1.6, alpha=0.25, **dots
                )
                axes.plot(clock(grid), degrees(curve), linewidth=0.8, **look)
                if apart and len(batch.outliers) <= _MOST_NUMBERED:
                    end = (clock(grid[-1]), degrees(curve[-1]))
                    axes.annotate(
                        str(place), end, (3, 0), textcoords="offset points", va="center", color=colour(1)
                    )
        for index, axes in enumerate(column):
            names = {run.traces[index].name for run in batch.fitted if run.traces[index:]}
            axes.set_ylabel(
                degrees.heading(shortened(min(names), 20) if len(names) == 1 else f"Probe {index + 1}")
            )
        column[-1].set_xlabel(f"Time since the start ({clock.unit})")
        column[0].plot([], color=colour(0), linewidth=1.6, alpha=0.4, label="readings")
        column[0].plot([], color=colour(0), linewidth=0.8, label="fitted")
        if batch.outliers:
            column[0].plot([], "--", color=colour(1), linewidth=0.8, label="outlier")
        legend_above(column[0])

    return Figure("curves", "Every run, each timed from its own start.", draw, (6.6, 1.6 + 1.4 * panels))


def estimates_figure(batch: Runs) -> Figure:
    def draw(figure: matplotlib.figure.Figure) -> None:
        column = figure.subplots(len(batch.headlines), sharex=True, squeeze=False)[:, 0]
        for axes, name in zip(column, batch.headlines, strict=True):
            draw_estimates(batch, name, axes)
            axes.label_outer()
        figure.align_ylabels()
        legend_above(column[0])

    caption = "Each run's estimate with its 95 % interval, over the pooled value and its interval."
    return Figure("estimates", caption, draw, (6.6, 1.1 + 1.1 * len(batch.headlines)))


def draw_estimates(batch: Runs, name: str, axes: Axes) -> None:
    from matplotlib.ticker import MaxNLocator

    scale = Scale(term(name).unit, batch.system)
    for apart, symbol, label in ((False, "o", "run"), (True, "D", "outlier")):
        found = {
            place: run.parameters[name]
            for place, run in enumerate(batch.runs, 1)
            if name in run.parameters and (run in batch.outliers) == apart
        }
        if found:
            ends = scale(np.array([each.overall or (each.value, each.value) for each in found.values()]))
            axes.vlines(list(found), ends[:, 0], ends[:, 1], color=colour(apart), linewidth=1)
            values = [scale(each.value) for each in found.values()]
            axes.plot(list(found), values, symbol, color=colour(apart), markersize=4, label=label)
    if (pooled := batch.pooled.get(name)) and (interval := pooled.parameter.overall):
        axes.axhline(scale(pooled.parameter.value), color=INK, linewidth=0.8, label="pooled")
        axes.axhspan(*map(scale, interval), color=colour(0), alpha=0.15, linewidth=0, label="95 % interval")
    axes.yaxis.set_major_formatter(lambda value, _: number(value, 6))
    axes.xaxis.set_major_locator(MaxNLocator(15, steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))
    axes.set(xlabel="Run", xlim=(0.5, len(batch.runs) + 0.5), ylabel=scale.heading(term(name).label))
