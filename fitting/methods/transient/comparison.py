"""Readings against a prediction: one from given values, or a fit's of the readings that it was not shown."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from fitting.arrays import Array, Values
from fitting.engine.intervals import reach_of
from fitting.engine.optimum import Optimum, evaluated
from fitting.engine.propagation import sensitivities
from fitting.methods.flaws import Knowledge
from fitting.methods.transient.fit import Fit, fit_model
from fitting.methods.transient.rig import imperfections
from fitting.methods.transient.selection import began_early
from fitting.methods.transient.setup import Setup
from fitting.models.case import Case
from fitting.models.model import Model
from fitting.models.registry import candidates
from fitting.notices import InputError, Notice, number
from fitting.parameter import Z95, shares
from fitting.quantity import Quantity, values_of
from fitting.signals import readings
from fitting.signals.series import Series

TIMING = ("initial", "start", "lag")
_TRIVIAL_MISS = 0.02  # of the change in temperature
_MOST_OUTSIDE = 0.25  # of the predicted readings; nominally 5 %, but they err together
_MOST_JUDGED = 300
_CLEARLY_BETTER = 0.8  # the ratio of RMS residuals


@dataclass(frozen=True)
class Agreement:
    """How measurement minus prediction is spread, in kelvin."""

    count: int
    rms: float
    bias: float
    max_error: float

    @classmethod
    def of(cls, residuals: Array) -> "Agreement":
        return cls(
            residuals.size, readings.rms(residuals), float(residuals.mean()), float(np.abs(residuals).max())
        )


@dataclass(frozen=True)
class Holdout:
    """How the readings after the fitted part bear out the prediction."""

    agreement: Agreement
    inside_band: float | None
    holds: bool
    warnings: tuple[Notice, ...]


def hold_out(fit: Fit, series: Sequence[Series], until: float, end: float) -> Holdout:
    residuals, inside = [], []
    for index, whole in enumerate(series):
        if (later := whole.where((whole.time > until) & (whole.time <= end))).time.size:
            residuals.append(later.values - fit.optimum.curve(index, later.time))
            if (band := fit.solution.band(index, later.time)) is not None:
                inside.append(np.abs(residuals[-1]) <= band)
    if not residuals:
        raise InputError(
            f"No reading comes after {until:g} s, so there is none to predict: give an earlier `fit_until=`."
        )
    agreement = Agreement.of(np.concatenate(residuals))
    share = float(np.concatenate(inside).mean()) if inside else None
    change = max(float(np.ptp(each.values)) for each in series)
    holds = agreement.rms < _TRIVIAL_MISS * change or (share is not None and share >= 1 - _MOST_OUTSIDE)
    message = (
        f"The fit up to {until:.4g} s misses the later readings by up to {number(agreement.max_error, 2)} K. "
        f"Either the {fit.setup.model.name} model does not hold throughout, or the early readings are too few: fit "
        "the whole run to see."
    )
    return Holdout(agreement, share, holds, () if holds else (Notice("prediction-misses", message),))


@dataclass(frozen=True, eq=False)
class Expected:
    """What the probes should read, in a setup where everything is given."""

    setup: Setup
    known: Knowledge | None = None  # of the rig, unless it is ideal
    initial_was_read: bool = False  # by these probes, so that their offsets are not yet an error at the start

    @cached_property
    def values(self) -> Values:
        return self.setup.derive(self.setup.values)

    @cached_property
    def agreement(self) -> Agreement:
        misses = [each.values - self.curve(index, each.time) for index, each in enumerate(self.setup.series)]
        return Agreement.of(np.concatenate(misses))

    def curve(self, index: int, time: Array) -> Array:
        return _curve(self.setup, index, time, self.setup.values)

    def band(self, index: int, time: Array) -> Array | None:
        """Return the 95 % half-width that the inputs and the rig give the prediction."""
        errors = sensitivities(partial(self._real_curve, index, time), self._real[1])
        return reach_of(*errors) if errors else None

    @cached_property
    def inside_band(self) -> float | None:
        """The share of the readings that are inside the band, once their own noise is added to it."""
        inside = []
        for index, series in enumerate(self.setup.series):
            time, values = (readings.thinned(each, _MOST_JUDGED) for each in (series.time, series.values))
            if (band := self.band(index, time)) is None:
                return None
            noise = Z95 * readings.scatter(series.values) if self.setup.dense else 0.0
            inside.append(np.abs(values - self.curve(index, time)) <= np.hypot(band, noise))
        return float(np.concatenate(inside).mean())

    @cached_property
    def budget(self) -> dict[str, float]:
        """Each source's share of the band's variance, over all the readings, the largest first."""
        setup, given = self._real
        times = [readings.thinned(each.time, _MOST_JUDGED) for each in setup.series]

        def curves(name: str, values: Values) -> Array:
            moved = values_of(given) | {name: values[name]}
            return np.concatenate([self._real_curve(index, time, moved) for index, time in enumerate(times)])

        return shares(
            {
                name: float(np.sum(np.square(sensitivities(partial(curves, name), {name: each}))))
                for name, each in given.items()
                if each.uncertainty
            }
        )

    @cached_property
    def holds(self) -> bool:
        """Whether the prediction is as close as the inputs, the rig and the noise let it be, or trivially off."""
        setup = self.setup
        change = max(float(np.ptp(np.append(each.values, self.values["initial"]))) for each in setup.series)
        noise = max(readings.scatter(each.values) for each in setup.series) if setup.dense else 0.0
        if self.agreement.rms <= max(_TRIVIAL_MISS * change, 2 * noise):
            return True
        return (self.inside_band or 0.0) >= 1 - _MOST_OUTSIDE

    @cached_property
    def _real(self) -> tuple[Setup, Mapping[str, Quantity]]:
        if self.known is None:
            return self.setup, self.setup.given
        setup, given, flaws = imperfections(self.setup, self.values, self.known)
        typical = {each.name: each.prior for each in flaws if each.prior}
        return setup, {**self.setup.given, **given, **typical}

    def _real_curve(self, index: int, time: Array, inputs: Values) -> Array:
        offsets = [inputs.get(f"offset:{each.name}", 0.0) for each in self.setup.series]
        initial = inputs["initial"] - self.initial_was_read * sum(offsets) / len(offsets)
        return _curve(self._real[0], index, time, {**inputs, "initial": initial})

    def warnings(self) -> Iterator[Notice]:
        agreement = self.agreement
        yield from self.setup.model.check(self.values, self.setup.span[1] - self.values["start"])
        if not self.holds:
            yield Notice(
                "prediction-misses",
                f"The prediction misses by {number(agreement.rms, 2)} K RMS, "
                f"and by up to {number(agreement.max_error, 2)} K. "
                "`thermodaq fit`, with the least certain value left out, shows what would match.",
            )


def _curve(setup: Setup, index: int, time: Array, inputs: Values) -> Array:
    values = setup.derive(inputs)
    return evaluated(partial(setup.predict, values, index), time, values["start"])


def rough_temperatures(setup: Setup) -> dict[str, float]:
    """Return stand-ins for the initial temperature, and for an ambient that was logged."""
    logged = {"ambient": float(setup.ambient.values.mean())} if setup.ambient else {}
    return {"initial": float(setup.series[0].values[0]), **logged}


def mixing_model(case: Case, setup: Setup, timing: Values) -> Model | None:
    """Return the model of a liquid that mixes, if the readings show none of conduction's delay."""
    if setup.model.uniform or "start" not in timing or not began_early(setup, timing):
        return None
    return next((each for each in candidates(case) if each.mixes), None)


def find_timing(setup: Setup) -> dict[str, float]:
    """Return what is not given of the timing, from a fit with h set free, so that it cannot hide a wrong h."""
    wanted = [name for name in TIMING if name not in setup.given]
    if not wanted:
        return {}
    freed = {"h", "tau"} if {"tau", "biot", "h_over_k"} & set(setup.model.needs) else {"alpha", "k"}
    model = setup.model.exact
    if not model.shaped:
        freed = set(model.headlines[:1])
    elif "h" in model.needs:
        freed = {"h"}

    def fitted(free: set[str]) -> Optimum:
        given = {name: Quantity(each.value) for name, each in setup.given.items() if name not in free}
        return fit_model(replace(setup, model=model, given=given)).first_optimum

    try:
        best = fitted(freed)
        if model.modal and "k" not in {*freed, *model.needs}:
            # A wrong k would bend the timing too. A right one is kept, since a free k can pass for a lag.
            looser = fitted(freed | {"alpha", "k"})
            best = looser if looser.rms < _CLEARLY_BETTER * best.rms else best
        values = best.values
    except InputError:
        # Readings that move away from the ambient cannot be fitted, but can still be compared.
        values = {"initial": float(setup.series[0].values[0]), "start": float(setup.span[0]), "lag": 0.0}
    return {name: values[name] for name in wanted}
