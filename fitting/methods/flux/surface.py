"""Surface heat flux, surface temperature and h against time, with uncertain inputs carried into the bands."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.integrate import trapezoid

from fitting.arrays import Array, Values
from fitting.engine.intervals import Band, from_draws, with_bias, without_interval
from fitting.engine.propagation import draws_of, sensitivities, with_inputs
from fitting.methods.finding import Finding
from fitting.methods.flux.inversion import BuriedProbe, SurfaceHistory, recover_surface
from fitting.models.bodies import Body, Coordinate
from fitting.models.case import Case
from fitting.models.surface_flux import Solid
from fitting.notices import InputError, Notice, number
from fitting.quantity import Quantity, values_of
from fitting.signals import readings
from fitting.signals.series import Series

_LEAST_DIFFERENCE = 0.03  # of the largest between fluid and surface; below it, h is mostly noise
_BEGUN = 0.05  # of the surface's whole change
_WIDE_RANGE = 200.0  # K
_BLURRED = 0.25  # of the peak
_UPHILL = (
    "Heat does not always flow from the warmer of fluid and surface to the colder: check the ambient, "
    "the probes' positions and the properties."
)


@dataclass(frozen=True, kw_only=True, eq=False)
class SurfaceFlux(Finding):
    """`flux` is in W/m², positive into the body. `h` is None unless an ambient was given."""

    time: Array
    flux: Band
    surface_temperature: Band
    h: Band | None
    fitted: tuple[Series, ...]  # what each probe should have read


def find_flux(
    case: Case, series: Sequence[Series], places: Sequence[Coordinate], ambient: Series | None, noise: float
) -> SurfaceFlux:
    """Recover the surface's history from probes at these places. The readings' noise is at least `noise`."""
    history = _recover(case, series, places, noise)
    entering = Band.of_draws(history.flux, history.flux_draws)
    # The peak is the largest flux that is sure, since the last moments have not reached the probes.
    peak = int(np.argmax(np.abs(entering.values) - entering.reach))
    drawn = {
        "peak_flux": (history.flux[peak], history.flux_draws[:, peak]),
        "heat_per_area": (trapezoid(history.flux, history.time), trapezoid(history.flux_draws, history.time)),
    }
    h, undetermined = None, {}
    try:
        h, drawn["h"] = _convection(history, ambient, case.given.get("ambient"))
    except InputError as error:
        undetermined["h"] = str(error)
    found = from_draws(drawn)
    # The peak's interval reaches out to the sharp peak that would look the same.
    highest = with_bias(found.pop("peak_flux"), "smoothing", history.rounding(peak))
    misses = [
        each.values - np.interp(each.time, fit.time, fit.values)
        for each, fit in zip(series, history.fitted, strict=True)
    ]
    rms = readings.rms(np.concatenate(misses))
    uphill = h and np.sum(h.high < 0) > 0.1 * np.isfinite(h.values).sum()
    return SurfaceFlux(
        model="inverse-conduction",
        parameters={
            "peak_flux": highest,
            "peak_time": without_interval(float(history.time[peak]), "s"),
            **found,
        },
        undetermined=undetermined,
        rms=rms,
        warnings=(
            *_checks(case, series, history, entering, rms, noise),
            *([Notice("negative-h", _UPHILL)] if uphill else []),
        ),
        assumptions=tuple(_assumptions(case.body, history)),
        time=history.time,
        flux=entering,
        surface_temperature=Band.of_draws(history.temperature, history.temperature_draws),
        h=h,
        fitted=history.fitted,
    )


def _recover(
    case: Case, series: Sequence[Series], places: Sequence[Coordinate], noise: float
) -> SurfaceHistory:
    def solved(given: Values) -> SurfaceHistory:
        axis, values = case.body.axes[0], case.body.complete(given)
        return recover_surface(
            Solid(
                axis.shape if axis.bounded else "wall", axis.half_size(values), values["k"], values["alpha"]
            ),
            [
                BuriedProbe(each, axis.depth(place, values))
                for each, place in zip(series, places, strict=True)
            ],
            start=values.get("start"),
            initial=values.get("initial"),
            lag=values.get("lag", 0.0),
            noise=noise,
        )

    def curves(values: Values) -> Array:
        moved = found if values == values_of(felt) else solved(values)
        return np.array([np.interp(found.time, moved.time, each) for each in (moved.flux, moved.temperature)])

    felt = {name: each for name, each in case.given.items() if name != "ambient"}
    found = solved(values_of(felt))
    # A whole standard uncertainty, since the choice of smoothing makes the answer rough on a finer scale.
    draws = with_inputs(
        np.stack([found.flux_draws, found.temperature_draws], 1), sensitivities(curves, felt, step=1)
    )
    return replace(found, flux_draws=draws[:, 0], temperature_draws=draws[:, 1])


def _convection(
    history: SurfaceHistory, logged: Series | None, stated: Quantity | None
) -> tuple[Band, tuple[float, Array]]:
    """Return h against time, and its mean with that mean's draws; or raise InputError with why there is none."""
    if logged:
        ambient = ambients = np.interp(history.time, logged.time, logged.values)
    elif stated:
        ambient, ambients = (
            np.full_like(history.time, stated.value),
            draws_of(stated, len(history.flux_draws)),
        )
    else:
        raise InputError(
            "h is not determined: give the fluid's temperature with `ambient=` or `ambient_column=`."
        )
    difference, differences = ambient - history.temperature, ambients - history.temperature_draws
    clear = np.abs(difference) > np.maximum(
        _LEAST_DIFFERENCE * np.abs(difference).max(), 5 * differences.std(axis=0)
    )
    # A body that waits to be plunged has a difference and no flux, which says nothing of h.
    moved = np.abs(history.temperature - history.initial)
    clear &= np.maximum.accumulate(moved > max(_BEGUN * moved.max(), 3 * history.noise))
    weights = np.gradient(history.time) * np.sign(difference) * clear
    if not history.flux @ weights > 0:
        raise InputError(f"h is not determined. {_UPHILL}")
    mean = (
        history.flux @ weights / (difference @ weights),
        history.flux_draws @ weights / (differences @ weights),
    )
    kept = np.where(clear, 1.0, np.nan)
    return Band.of_draws(history.flux / (difference * kept), history.flux_draws / (differences * kept)), mean


def _checks(
    case: Case, series: Sequence[Series], history: SurfaceHistory, entering: Band, rms: float, noise: float
) -> Iterator[Notice]:
    scatter = max(readings.scatter(each.values) for each in series)
    extent = max(float(np.ptp(each.values)) for each in series)
    if rms > max(3 * scatter, 0.003 * extent, 1.5 * noise):
        yield Notice(
            "poor-fit",
            f"The best flux misses the readings by {number(rms, 2)} K RMS, well over their noise: check the "
            "probes' positions, the properties, `start=` and `initial=`.",
        )
    if np.median(entering.reach) > _BLURRED * np.abs(history.flux).max():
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
    if not case.body.bounded and "thickness" in case.given:
        alpha = case.body.complete(case.values)["alpha"]
        if 2 * math.sqrt(alpha * np.ptp(history.time)) > case.values["thickness"]:
            message = (
                "Heat reaches the back of the body within the record: use `shape=wall` `insulated=back`."
            )
            yield Notice("not-semi-infinite", message)


def _assumptions(body: Body, history: SurfaceHistory) -> Iterator[str]:
    yield (
        f"The body was at {number(history.initial)} °C throughout until {number(history.time[0])} s. Heat "
        "flows along one axis, and the properties are constant."
    )
    if body.name == "wall" and body.axes[0].faces == 2:
        yield "Both faces of the wall take the same flux. For one face only, add `insulated=back`."
    yield "Smoothing rounds a sharp peak and rings at a jump. If the flux began suddenly, give `start=`."
