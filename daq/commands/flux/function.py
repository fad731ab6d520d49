"""`flux`: surface heat flux, surface temperature and h against time."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import trapezoid

from daq.case.inputs import Inputs, read_inputs
from daq.commands.flux.options import FLUX
from daq.experiment import Source
from daq.report.digits import number
from daq.report.document import Document
from daq.results.estimate import Estimate
from fitting.arrays import Array
from fitting.glossary import term
from fitting.methods.flux.inversion import SurfaceHistory
from fitting.methods.flux.surface import known_values, recover
from fitting.notices import Notice
from fitting.parameter import Parameter
from fitting.quantity import Quantity
from fitting.signals import readings

_LEAST_DIFFERENCE = 0.03  # of the largest between fluid and surface; below it, h is mostly noise
_BEGUN = 0.05  # of the surface's whole change
_WIDE_RANGE = 200.0  # K
_BLURRED = 0.25  # of the peak
_UPHILL = (
    "Heat does not always flow from the warmer of fluid and surface to the colder: check the ambient, "
    "the probes' positions and the properties."
)


@dataclass(frozen=True, eq=False)
class Curve:
    """Values at the estimate's times, with a 95 % band. NaN where they are not determined."""

    values: Array
    low: Array
    high: Array

    @classmethod
    def of(cls, values: Array, draws: Array) -> "Curve":
        reach = 1.96 * draws.std(axis=0)
        return cls(values, values - reach, values + reach)


@dataclass(frozen=True, kw_only=True, eq=False)
class FluxEstimate(Estimate):
    """`flux` is in W/m², positive into the body. `h` is None unless an ambient was given."""

    time: Array
    flux: Curve
    surface_temperature: Curve
    h: Curve | None
    inputs: Inputs
    history: SurfaceHistory

    def _json(self) -> Mapping[str, object]:
        curves = {name: getattr(self, name) for name in ("time", "flux", "surface_temperature", "h")}
        return {**super()._json(), **curves, "simulated": self.inputs.run.simulated}

    def document(self) -> Document:
        from daq.commands.flux.result import flux_document

        return flux_document(self)


def flux(source: Source, /, **options: object) -> FluxEstimate:
    """Recover a surface's history from probes inside the body, in a data file, experiment file or `Run`."""
    inputs = read_inputs(source, options, FLUX)
    given = known_values(inputs)
    inputs.require_change()
    history = recover(inputs, given)
    entering = Curve.of(history.flux, history.flux_draws)
    # The peak is the largest flux that is sure, since the last moments have not reached the probes.
    peak = int(np.argmax(np.abs(entering.values) - (entering.high - entering.values)))
    parameters = {
        "peak_flux": _peak(history, peak),
        "peak_time": Parameter(float(history.time[peak]), None, None, "s"),
        "heat_per_area": _parameter(
            "heat_per_area", *(trapezoid(each, history.time) for each in (history.flux, history.flux_draws))
        ),
    }
    h, mean_h, why_not = _convection(inputs, history)
    residuals = [
        probe.clean.values - np.interp(probe.clean.time, fitted.time, fitted.values)
        for probe, fitted in zip(inputs.probes, history.fitted, strict=True)
    ]
    rms = float(np.sqrt(np.mean(np.concatenate(residuals) ** 2)))
    warnings = [*inputs.run.warnings, *inputs.case.warnings, *_checks(inputs, given, history, rms)]
    if h and np.sum(h.high < 0) > 0.1 * np.isfinite(h.values).sum():
        warnings.append(Notice("negative-h", _UPHILL))
    return FluxEstimate(
        model="inverse-conduction",
        parameters=parameters | ({"h": mean_h} if mean_h else {}),
        undetermined={"h": why_not} if why_not else {},
        rms=rms,
        warnings=tuple(warnings),
        assumptions=(*inputs.assumptions, *_assumptions(inputs, history)),
        time=history.time,
        flux=entering,
        surface_temperature=Curve.of(history.temperature, history.temperature_draws),
        h=h,
        inputs=inputs,
        history=history,
    )


def _parameter(name: str, value: float, draws: Array) -> Parameter:
    value, stderr = float(value), float(draws.std())
    return Parameter(value, stderr, (value - 1.96 * stderr, value + 1.96 * stderr), term(name).unit)


def _peak(history: SurfaceHistory, index: int) -> Parameter:
    """Return the peak flux. Its interval reaches out to the sharp peak that would look the same."""
    found = _parameter("peak_flux", history.flux[index], history.flux_draws[:, index])
    assert found.interval and found.stderr is not None
    (low, high), lost = found.interval, history.rounding(index)
    interval = (low + min(lost, 0.0), high + max(lost, 0.0))
    return replace(found, stderr=math.hypot(found.stderr, lost / 1.96), interval=interval)


def _convection(inputs: Inputs, history: SurfaceHistory) -> tuple[Curve | None, Parameter | None, str]:
    """Return h against time and its mean, or why there is none."""
    if inputs.ambient:
        ambient, doubt = np.interp(history.time, inputs.ambient.time, inputs.ambient.values), 0.0
    elif stated := inputs.case.given.get("ambient"):
        ambient, doubt = np.full_like(history.time, stated.value), stated.uncertainty
    else:
        return (
            None,
            None,
            "h is not determined: give the fluid's temperature with --ambient or --ambient-column.",
        )
    shifts = doubt * np.random.default_rng(1).standard_normal((len(history.flux_draws), 1))
    difference, differences = ambient - history.temperature, ambient + shifts - history.temperature_draws
    clear = np.abs(difference) > np.maximum(
        _LEAST_DIFFERENCE * np.abs(difference).max(), 5 * differences.std(axis=0)
    )
    # A body that waits to be plunged has a difference and no flux, which says nothing of h.
    moved = np.abs(history.temperature - history.initial)
    clear &= np.maximum.accumulate(moved > max(_BEGUN * moved.max(), 3 * history.noise))
    weights = np.gradient(history.time) * np.sign(difference) * clear
    if not history.flux @ weights > 0:
        return None, None, f"h is not determined. {_UPHILL}"
    mean = _parameter(
        "h",
        history.flux @ weights / (difference @ weights),
        history.flux_draws @ weights / (differences @ weights),
    )
    kept = np.where(clear, 1.0, np.nan)
    return Curve.of(history.flux / (difference * kept), history.flux_draws / (differences * kept)), mean, ""


def _checks(
    inputs: Inputs, given: Mapping[str, Quantity], history: SurfaceHistory, rms: float
) -> Iterator[Notice]:
    scatter = max(readings.scatter(probe.clean.values) for probe in inputs.probes)
    extent = max(float(np.ptp(probe.clean.values)) for probe in inputs.probes)
    if rms > max(3 * scatter, 0.003 * extent, 1.5 * inputs.options.get("noise", Quantity(0.0)).value):
        yield Notice(
            "poor-fit",
            f"The best flux misses the readings by {number(rms, 2)} K RMS, well over their noise: check the "
            "probes' positions, the properties, --start and --initial.",
        )
    if np.median(1.96 * history.flux_draws.std(axis=0)) > _BLURRED * np.abs(history.flux).max():
        yield Notice(
            "poorly-resolved",
            f"The band is over {_BLURRED:.0%} of the peak flux: put a probe nearer the surface, or narrow "
            "the uncertain inputs.",
        )
    if (swing := float(np.ptp(history.temperature))) > _WIDE_RANGE:
        yield Notice(
            "properties-vary",
            f"The surface moves by {swing:.0f} K, over which real properties change, and the band leaves "
            "that out: give k and the specific heat for the temperatures that matter most.",
        )
    if unplaced := [probe.name for probe in inputs.probes if probe.guessed_place]:
        yield Notice(
            "position-assumed",
            f"The position of {unplaced[0]} is a guess, and a wrong one fits as well but gives a wrong flux: "
            f"give it like --probe '{unplaced[0]}@depth:2mm'.",
        )
    case = inputs.case
    if not case.body.bounded and "thickness" in given:
        alpha = case.body.complete({name: each.value for name, each in given.items()})["alpha"]
        if 2 * math.sqrt(alpha * np.ptp(history.time)) > given["thickness"].value:
            message = (
                "Heat reaches the back of the body within the record: use --shape wall --insulated back."
            )
            yield Notice("not-semi-infinite", message)


def _assumptions(inputs: Inputs, history: SurfaceHistory) -> Iterator[str]:
    yield (
        f"The body was at {number(history.initial)} °C throughout until {number(history.time[0])} s. Heat "
        "flows along one axis, and the properties are constant."
    )
    if inputs.case.body.name == "wall" and inputs.case.body.axes[0].faces == 2:
        yield "Both faces of the wall take the same flux. For one face only, add --insulated back."
    if inputs.zero:
        yield "Times count from the first row."
    yield "Smoothing rounds a sharp peak and rings at a jump. If the flux began suddenly, give --start."
