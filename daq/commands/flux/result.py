"""What `flux` found, as JSON and for people."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from daq.case.inputs import Inputs
from daq.report.digits import parameter_answer, quantity, rounded
from daq.report.document import Document, Figure, Section, Table
from daq.report.plots import INK, colour, draw_readings, legend_above, time_axis
from daq.report.provenance import closing, run_title
from daq.report.scales import Scale
from daq.results.budget import budget_sections
from daq.results.estimate import Estimate
from daq.results.left_out import draw_left_out
from daq.units import unit_label
from fitting.arrays import Array
from fitting.engine.intervals import Band
from fitting.methods.flux.surface import SurfaceFlux
from fitting.notices import number

if TYPE_CHECKING:
    import matplotlib.figure
    from matplotlib.axes import Axes


_TABLE_ROWS = 10
_H = "W/(m2 K)"


def _flux_scale(system: str) -> tuple[str, float]:
    """Return the unit in which a flux is shown, and how many of it make 1 W/m²."""
    scale = Scale("W/m2", system)
    return ("kW/m²", 1e-3) if system == "si" else (unit_label(scale.unit), scale(1.0))


@dataclass(frozen=True, kw_only=True, eq=False)
class FluxEstimate(Estimate, SurfaceFlux):
    inputs: Inputs

    def _json(self) -> Mapping[str, object]:
        curves = {name: getattr(self, name) for name in ("time", "flux", "surface_temperature", "h")}
        return {**super()._json(), **curves, "simulated": self.inputs.run.simulated}

    def document(self) -> Document:
        return _document(self)


def _document(estimate: FluxEstimate) -> Document:
    inputs = estimate.inputs
    caption = "The flux into the surface, and the temperatures. Shading is the 95 % band."
    figures = [Figure("flux", caption, partial(_draw_flux, estimate), (6.6, 7.0))]
    if estimate.h:
        caption = "h, wherever the surface is clearly warmer or colder than the fluid."
        figures.append(Figure("h", caption, partial(_draw_h, estimate, estimate.h), (6.6, 3.6)))
    count = sum(probe.clean.time.size for probe in inputs.probes)
    details = {"peak flux": "positive is into the body", "h": "mean, weighted by the temperature difference"}
    answers = [
        replace(each, detail="; ".join(filter(None, [each.detail, details.get(each.label)])))
        for each in (
            parameter_answer(name, found, inputs.system) for name, found in estimate.parameters.items()
        )
    ]
    return Document(
        f"Surface heat flux from {run_title(inputs.run)}",
        f"{inputs.case.body.name.capitalize()} · {count:,} readings of "
        f"{', '.join(probe.name for probe in inputs.probes)} · RMS residual "
        f"{quantity(estimate.rms or 0.0, 'K', inputs.system, 2)}",
        answers,
        estimate.warnings,
        [
            *estimate._undetermined_sections(),
            *budget_sections(estimate.parameters, estimate.parameters, inputs.system),
            Section("Against time", [_table(estimate), *figures], in_terminal=True),
            *closing(
                "flux",
                inputs.run,
                inputs.flags,
                (*estimate.assumptions, *inputs.material_note(inputs.case.with_material())),
            ),
        ],
        partial(_curves, estimate),
        partial(_draw_entering, estimate),
    )


def _table(estimate: FluxEstimate) -> Table:
    system = estimate.inputs.system
    (unit, factor), degrees, h = _flux_scale(system), Scale("C", system), Scale(_H, system)
    peak = np.searchsorted(estimate.time, estimate.parameters["peak_time"].value)
    picked = np.union1d(np.linspace(0, estimate.time.size, _TABLE_ROWS, endpoint=False).astype(int), peak)
    columns = {
        "Time (s)": [number(each) for each in estimate.time[picked]],
        f"Flux ({unit})": _cells(estimate.flux, picked, lambda flux: flux * factor),
        degrees.heading("Surface"): _cells(estimate.surface_temperature, picked, degrees, "C"),
    }
    columns |= {h.heading("h"): _cells(estimate.h, picked, h)} if estimate.h else {}
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return Table(list(columns), rows, "In brackets is the 95 % band. Every row: --report curves.csv")


def _cells(curve: Band, rows: NDArray[np.intp], scale: Callable[[Array], Array], unit: str = "") -> list[str]:
    shown = scale(np.array([curve.values, curve.overall_low, curve.overall_high])[:, rows])
    return [
        "–" if np.isnan(value) else "{} ({})".format(*rounded(value, (low, high), unit))
        for value, low, high in shown.T.tolist()
    ]


def _curves(estimate: FluxEstimate) -> dict[str, Array]:
    columns, system = {"time (s)": estimate.time}, estimate.inputs.system
    overall: dict[str, Array] = {}
    for name, unit, curve in (
        ("flux", "W/m2", estimate.flux),
        ("surface", "C", estimate.surface_temperature),
        ("h", _H, estimate.h),
    ):
        if curve:
            parts = {"": curve.values, " low": curve.low, " high": curve.high}
            scale = Scale(unit, system)
            columns |= {f"{name}{part} ({scale.unit})": scale(values) for part, values in parts.items()}
            ends = {"low": curve.overall_low, "high": curve.overall_high}
            overall |= {
                f"{name} overall {end} ({scale.unit})": scale(np.where(np.isinf(values), np.nan, values))
                for end, values in ends.items()
            }
    degrees = Scale("C", system)
    for each in estimate.fitted:
        columns[f"{each.name} fitted ({degrees.unit})"] = degrees(
            np.interp(estimate.time, each.time, each.values)
        )
    return columns | overall


def _draw_curve(
    axes: Axes, x: Array, curve: Band, scale: Callable[[Array], Array], label: str | None = None
) -> None:
    axes.plot(x, scale(curve.values), color=colour(1), linewidth=1.3, label=label)
    axes.fill_between(
        x, scale(curve.overall_low), scale(curve.overall_high), color=colour(1), alpha=0.2, linewidth=0
    )


def _draw_entering(estimate: FluxEstimate, axes: Axes) -> None:
    (unit, factor), axis = _flux_scale(estimate.inputs.system), time_axis(float(np.ptp(estimate.time)))
    _draw_curve(axes, axis(estimate.time), estimate.flux, lambda flux: flux * factor)
    axes.axhline(0, color=INK, linewidth=0.7)
    axes.set(xlabel=axis.label, ylabel=f"Flux into the surface ({unit})")


def _draw_flux(estimate: FluxEstimate, figure: matplotlib.figure.Figure) -> None:
    top, middle, bottom = figure.subplots(3, 1, sharex=True, height_ratios=(2.4, 2.4, 1))
    axis = time_axis(float(np.ptp(estimate.time)))
    system = estimate.inputs.system
    degrees, difference = Scale("C", system), Scale("K", system)
    _draw_entering(estimate, top)
    top.set_xlabel("")
    _draw_curve(middle, axis(estimate.time), estimate.surface_temperature, degrees, label="surface")
    for index, (probe, fitted) in enumerate(zip(estimate.inputs.probes, estimate.fitted, strict=True)):
        # The second colour is the surface's.
        series, look = probe.clean, index + (index > 0)
        draw_readings(
            middle, axis(series.time), degrees(series.values), look, label=f"{probe.name}, measured"
        )
        middle.plot(
            axis(fitted.time),
            degrees(fitted.values),
            color=INK,
            linewidth=0.7,
            label=None if index else "fitted",
        )
        draw_readings(
            bottom,
            axis(series.time),
            difference(series.values - np.interp(series.time, fitted.time, fitted.values)),
            look,
        )
    bottom.axhline(0, color=INK, linewidth=0.7)
    draw_left_out(middle, estimate.inputs.probes, axis, degrees)
    middle.set_ylabel(degrees.heading("Temperature"))
    legend_above(middle)
    bottom.set(xlabel=axis.label, ylabel=difference.heading("Measured −\nfitted"))


def _draw_h(estimate: FluxEstimate, h: Band, figure: matplotlib.figure.Figure) -> None:
    left, right = figure.subplots(1, 2, sharey=True)
    axis = time_axis(float(np.ptp(estimate.time)))
    scale, degrees = Scale(_H, estimate.inputs.system), Scale("C", estimate.inputs.system)
    top = 1.4 * np.nanmax(h.values)
    h = replace(h, overall_high=np.minimum(h.overall_high, top))  # an open end cannot be shaded
    _draw_curve(left, axis(estimate.time), h, scale)
    _draw_curve(right, degrees(estimate.surface_temperature.values), h, scale)
    left.set(xlabel=axis.label, ylabel=scale.heading("h"), ylim=(0, scale(top)))
    right.set_xlabel(degrees.heading("Surface temperature"))
