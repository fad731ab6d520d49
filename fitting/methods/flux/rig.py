"""The rig around a flux measurement, and what each of its errors does to the curves.

Any flux fits one probe, so the readings cannot test the rig, and its errors are propagated. Each changes
what the probes would read under the flux that was found, and that change is inverted at the same smoothing.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from fitting import typical
from fitting.arrays import Array, Values
from fitting.engine.propagation import draws_of
from fitting.methods.flaws import Knowledge, is_nominal
from fitting.methods.flux.inversion import (
    FLUID,
    SURFACE,
    BuriedProbe,
    Errors,
    SurfaceHistory,
    recover_surface,
)
from fitting.models.bodies import Coordinate
from fitting.models.case import Case
from fitting.models.surface_flux import Solid
from fitting.quantity import Quantity
from fitting.signals.series import Series

_STEP = 0.1  # standard uncertainties
# The temperature is level at the centre, so a miss is felt as its square, whose RMS is √3 variances.
_FELT_MISS = 3**0.25


@dataclass(frozen=True, eq=False)
class Rig:
    case: Case
    series: Sequence[Series]
    places: Sequence[Coordinate]
    logged: Series | None  # the ambient

    def laid_out(self, given: Values) -> tuple[Solid, list[BuriedProbe]]:
        axis, values = self.case.body.axes[0], self.case.body.complete(given)
        shape = axis.shape if axis.bounded else "wall"
        return Solid(shape, axis.half_size(values), values["k"], values["alpha"]), [
            BuriedProbe(each, axis.depth(place, values), values.get("lag", 0.0))
            for each, place in zip(self.series, self.places, strict=True)
        ]

    def recover(self, values: Values, noise: float, assume_white: bool = False) -> SurfaceHistory:
        solid, probes = self.laid_out(values)
        return recover_surface(
            solid,
            probes,
            start=values.get("start"),
            initial=values.get("initial"),
            noise=noise,
            assume_white=assume_white,
        )

    def fluid(self, time: Array, count: int) -> tuple[Array, Array]:
        """Return the ambient, which is NaN if there is none, and draws of it with its stated uncertainty."""
        if self.logged:
            ambient = np.interp(time, self.logged.time, self.logged.values)
            return ambient, ambient
        stated = self.case.given.get("ambient", Quantity(math.nan))
        return np.full_like(time, stated.value), draws_of(stated, count)

    def errors(self, history: SurfaceHistory, known: Knowledge | None) -> tuple[Errors, Errors]:
        """Return the errors whose size was stated, and those that a typical rig has besides."""
        effects, given = _Effects(self, history), self.case.given
        stated = {name: effects.of_value(name, each) for name, each in given.items() if each.uncertainty}
        if not known:
            return stated, {}
        unstated = {
            name: effects.of_value(name, each)
            for name, each in known.given.items()
            if each.uncertainty and name not in stated
        }
        unstated |= dict([*effects.of_probes(known), *effects.of_surroundings(known)])
        if not given.get("k", Quantity(0.0)).exact:
            unstated["k_change"] = effects.of_varying_k()
        return stated, unstated


class _Effects:
    def __init__(self, rig: Rig, history: SurfaceHistory) -> None:
        self._rig, self._history = rig, history
        self._solid, self._probes = rig.laid_out(rig.case.values)
        self._rises = [each.values - history.initial for each in history.fitted]
        self._surface_rise = history.temperature - history.initial

    def of_value(self, name: str, given: Quantity) -> Array:
        if name == "ambient":
            return self._of_fluid(given.uncertainty)
        if name == "initial":
            return self._inverted([np.ones_like(each) for each in self._rises], 1.0) * given.uncertainty
        if name == "start":
            return self._of_delay() * given.uncertainty
        moved = {**self._rig.case.values, name: given.value + _STEP * given.uncertainty}
        return self._inverted(*self._changes(*self._rig.laid_out(moved))) / _STEP

    def of_probes(self, known: Knowledge) -> Iterator[tuple[str, Array]]:
        lag = self._rig.case.given.get("lag")
        for index, probe in enumerate(self._probes):
            name = probe.series.name
            accuracy = known.of_probe(name)
            own = [np.full_like(rise, other == index) for other, rise in enumerate(self._rises)]
            yield f"offset:{name}", accuracy.offset * self._inverted(own)
            gained = [each * rise for each, rise in zip(own, self._rises, strict=True)]
            yield f"probe_gain:{name}", accuracy.gain * self._inverted(gained)
            if lag and is_nominal(lag):
                slower = replace(probe, lag=probe.lag * math.exp(typical.LAG_FACTOR))
                yield f"lag_factor:{name}", self._of_probe(index, slower)
            if miss := self._miss(self._rig.places[index], probe):
                yield miss[0], self._of_probe(index, replace(probe, depth=probe.depth + miss[1]))

    def of_surroundings(self, known: Knowledge) -> Iterator[tuple[str, Array]]:
        time, ambient = self._history.time, self._rig.case.given.get("ambient")
        if self._rig.logged:
            yield "bath_offset", self._of_fluid(known.bath.offset)
            yield (
                "bath_gain",
                self._of_fluid(known.bath.gain * (self._rig.fluid(time, 1)[0] - self._history.initial)),
            )
        elif ambient:
            drift = known.drift_share(ambient) * typical.DRIFT
            yield "bath_drift", self._of_fluid(drift * (time - time[0]) / np.ptp(time))

    def of_varying_k(self) -> Array:
        """Return the effect of k's slope, as if at each moment the whole body had the k of that place.

        The given k is taken for that of the middle of the surface's range.
        """
        solid, middle = self._solid, (self._surface_rise.max() + self._surface_rise.min()) / 2
        factor = 1.01
        read, surface = self._changes(
            replace(solid, k=factor * solid.k, alpha=factor * solid.alpha), self._probes
        )
        changes = [each * (rise - middle) for each, rise in zip(read, self._rises, strict=True)]
        return (
            self._inverted(changes, surface * (self._surface_rise - middle))
            * typical.K_PER_KELVIN
            / (factor - 1)
        )

    def _miss(self, place: Coordinate, probe: BuriedProbe) -> tuple[str, float] | None:
        """Return the source, and by how much a probe's depth may be wrong unless that was stated."""
        half, name = self._solid.half_size, probe.series.name
        if place.kind == "back" or (place.key and self._rig.case.given[place.key].stated):
            return None
        one_face = self._rig.case.body.axes[0].faces == 1
        if one_face and place.kind == "center":
            return f"distance:{name}", -typical.off_centre(half)
        if not one_face and probe.depth >= half * (1 - 1e-6):
            return f"off_centre:{name}", -_FELT_MISS * typical.off_centre(half)
        doubt = typical.depth_uncertainty(probe.depth, half)
        return place.key or f"depth:{name}", doubt if probe.depth + doubt < half else -doubt

    def _of_probe(self, index: int, moved: BuriedProbe) -> Array:
        probes = [moved if other == index else each for other, each in enumerate(self._probes)]
        return self._inverted(*self._changes(self._solid, probes))

    def _of_delay(self) -> Array:
        """Return the effect of the flux coming a second later, while the readings stay as they are."""
        history = self._history
        rates = [
            np.gradient(each.values) / np.maximum(np.gradient(each.time), 1e-9) for each in history.fitted
        ]
        curves = self._inverted([-each for each in rates])
        curves[:FLUID] -= np.gradient(history.curves(history.found.solution), history.time, axis=1)
        return curves

    def _of_fluid(self, change: Array | float) -> Array:
        curves = np.zeros((FLUID + 1, self._history.time.size))
        curves[FLUID] = change
        return curves

    def _changes(self, solid: Solid, probes: Sequence[BuriedProbe]) -> tuple[list[Array], Array]:
        """Return how much more the probes would read, and the surface rise, under the flux that was found."""
        knots, flux, same = self._history.time, self._history.flux, solid == self._solid
        read = [
            np.zeros_like(rise)
            if same and (new.depth, new.lag) == (old.depth, old.lag)
            else solid.sensitivity(new.depth, knots, fit.time, new.lag) @ flux - rise
            for new, old, fit, rise in zip(
                probes, self._probes, self._history.fitted, self._rises, strict=True
            )
        ]
        if same:
            return read, np.zeros_like(knots)
        return read, solid.sensitivity(0.0, knots, knots) @ flux - self._surface_rise

    def _inverted(self, read: Sequence[Array], surface: Array | float = 0.0) -> Array:
        """Return how the curves must move to undo these changes in the readings, given that of the surface."""
        curves = self._history.curves(-self._history.found.response(np.concatenate(read)[None])[0])
        curves[SURFACE] += surface
        return np.insert(curves, FLUID, 0.0, axis=0)
