"""Surface heat flux, surface temperature and h against time, with uncertain inputs carried into the bands."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.integrate import trapezoid

from fitting.arrays import Array, Values
from fitting.engine.intervals import (
    Band,
    from_draws,
    kept_positive,
    reach_of,
    without_interval,
)
from fitting.engine.propagation import sensitivities, with_inputs
from fitting.methods.finding import Finding
from fitting.methods.flaws import Knowledge
from fitting.methods.flux.convection import UPHILL, Convection
from fitting.methods.flux.inversion import FLUID, FLUX, SURFACE, Errors, SurfaceHistory
from fitting.methods.flux.measures import Measure, stacked
from fitting.methods.flux.peak import Peak
from fitting.methods.flux.rig import Rig
from fitting.models.bodies import Body, Coordinate
from fitting.models.case import Case
from fitting.notices import InputError, Notice, number
from fitting.quantity import values_of
from fitting.signals import readings
from fitting.signals.series import Series

_WIDE_RANGE = 200.0  # K
_BLURRED = 0.25  # of the peak


@dataclass(frozen=True, kw_only=True, eq=False)
class SurfaceFlux(Finding):
    """`flux` is in W/m², positive into the body. `h` is None unless an ambient was given."""

    time: Array
    flux: Band
    surface_temperature: Band
    h: Band | None
    fitted: tuple[Series, ...]  # what each probe should have read


def find_flux(
    case: Case,
    series: Sequence[Series],
    places: Sequence[Coordinate],
    ambient: Series | None,
    noise: float,
    known: Knowledge | None,
) -> SurfaceFlux:
    """Recover the surface's history from probes at these places. The readings' noise is at least `noise`.

    Without what is `known` of the rig, it is ideal.
    """
    rig = Rig(case, series, places, ambient)
    history = rig.recover(case.values, noise)
    curves = history.curves(history.found.solution)
    noisy = history.curves(history.found.draws)
    stated, unstated = rig.errors(history, known)
    draws = with_inputs(noisy, _stated_changes(rig, history, stated, noise))
    entering, surface = (Band.of_draws(curves[row], draws[:, row]) for row in (FLUX, SURFACE))
    # The peak is the largest flux that is sure, since the last moments have not reached the probes.
    peak = Peak(history, int(np.argmax(np.abs(entering.values) - entering.reach)))
    measures = {
        "peak_flux": Measure(
            lambda each: each[..., FLUX, peak.index], lambda errors: peak.biases(errors[:, FLUX])
        ),
        "heat_per_area": Measure(lambda each: trapezoid(each[..., FLUX, :], history.time)),
    }
    fluid, fluids = rig.fluid(history.time, len(draws))
    curves, noisy, draws = (
        np.insert(each, FLUID, row, axis=-2)
        for each, row in ((curves, fluid), (noisy, fluid), (draws, fluids))
    )
    errors = stacked(unstated, curves)
    h, undetermined = None, {}
    try:
        convection = Convection.of(history, curves, draws)
    except InputError as error:
        undetermined["h"] = str(error)
    else:
        h = convection.band(draws, errors)
        measures["h"] = Measure(convection.mean, lambda _: (convection.smear(peak),))
    found = from_draws({name: (float(each.of(curves)), each.of(draws)) for name, each in measures.items()})
    found = {
        name: each.completed(found[name], curves, noisy, stated, unstated) for name, each in measures.items()
    }
    found |= {"h": kept_positive(found["h"])} if h else {}
    reaches = reach_of(np.zeros_like(curves), *errors)
    uphill = h and np.sum(h.high < 0) > 0.1 * np.isfinite(h.values).sum()
    return SurfaceFlux(
        model="inverse-conduction",
        parameters={
            "peak_flux": found.pop("peak_flux"),
            "peak_time": without_interval(peak.time, "s"),
            **found,
        },
        undetermined=undetermined,
        rms=_misfit(series, history.fitted),
        warnings=(
            *_checks(case, series, history, entering, noise, known),
            *([Notice("negative-h", UPHILL)] if uphill else []),
        ),
        assumptions=tuple(_assumptions(case.body, history)),
        time=history.time,
        flux=entering.with_doubt(reaches[FLUX], reaches[FLUX]),
        surface_temperature=surface.with_doubt(reaches[SURFACE], reaches[SURFACE]),
        h=h,
        fitted=history.fitted,
    )


def _stated_changes(rig: Rig, history: SurfaceHistory, stated: Errors, noise: float) -> list[Array]:
    """Return how the flux and the surface's temperature move with each independent stated uncertainty."""
    felt = {name: each for name, each in rig.case.given.items() if name != "ambient"}

    def solved_again(values: Values) -> Array:
        moved = history if values == values_of(felt) else rig.recover(values, noise, assume_white=True)
        return np.array(
            [np.interp(history.time, moved.time, each) for each in (moved.flux, moved.temperature)]
        )

    def at_same_smoothing(values: Values) -> Array:
        scores = {
            name: (values[name] - each.value) / each.uncertainty
            for name, each in felt.items()
            if name in stated
        }
        return np.sum([score * stated[name][:FLUID] for name, score in scores.items()], axis=0)

    # Solving again takes a whole standard uncertainty, since the choice of smoothing makes the answer rough
    # on a finer scale. Under correlated noise it would be both slow and rougher still.
    return sensitivities(at_same_smoothing if history.found.memory else solved_again, felt, step=1)


def _misfit(series: Sequence[Series], fitted: Sequence[Series]) -> float:
    misses = [
        each.values - np.interp(each.time, fit.time, fit.values)
        for each, fit in zip(series, fitted, strict=True)
    ]
    return readings.rms(np.concatenate(misses))


def _checks(
    case: Case,
    series: Sequence[Series],
    history: SurfaceHistory,
    entering: Band,
    noise: float,
    known: Knowledge | None,
) -> Iterator[Notice]:
    scatter = max(readings.scatter(each.values) for each in series)
    extent = max(float(np.ptp(each.values)) for each in series)
    # One flux cannot take up the errors of two probes.
    probes = [known.of_probe(each.name) for each in series] if known and series[1:] else []
    errors = (2 * math.hypot(each.offset, each.gain * extent) for each in probes)
    if (rms := _misfit(series, history.closest)) > max(3 * scatter, 0.003 * extent, 1.5 * noise, *errors):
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
            f"The surface moves by {swing:.0f} K, over which real properties may change by more than the "
            "band allows: give k and the specific heat for the temperatures that matter most.",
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
    if memory := history.found.memory:
        yield f"The readings' noise is correlated over about {number(memory, 1)} s, which the bands allow for."
    if body.name == "wall" and body.axes[0].faces == 2:
        yield "Both faces of the wall take the same flux. For one face only, add `insulated=back`."
    yield "Smoothing rounds a sharp peak and rings at a jump. If the flux began suddenly, give `start=`."
