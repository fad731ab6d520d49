"""The fundamental at each probe, with one α for how it shrinks and another for how it falls behind.

A flat wave A exp(-a x) cos(ωt - b x) gives α = ω / (2ab). Heat lost from the sides of a bar raises a and
lowers b by the same factor, so it cancels; either one alone gives ω / (2a²) or ω / (2b²).
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fitting.arrays import Array, Values
from fitting.engine.problem import Unknown
from fitting.models.bodies import Axis, Body, Coordinate
from fitting.models.periodic import damping_depth, fading
from fitting.notices import InputError

ALPHAS = ("alpha_amplitude", "alpha_phase")
_GUESSES = np.geomspace(1e-3, 10, 60)  # times the α of a flat wave


@dataclass(frozen=True)
class Layout:
    """Where the probes are. A body with no axis is a bar, along which they have distances."""

    body: Body
    names: tuple[str, ...]
    coordinates: tuple[Coordinate, ...]
    bath: bool = False  # whether the last probe is in the surroundings, and stands for the surface

    @property
    def bounded(self) -> Axis | None:
        """The axis of a wall, long cylinder or sphere, in which the wave meets itself."""
        return next((axis for axis in self.body.axes if axis.bounded), None)

    def in_bath(self, index: int) -> bool:
        return self.bath and index == len(self.names) - 1

    def sized(self, values: Values) -> Values:
        """Return the values with the body's size, which may follow from its mass."""
        axis = self.bounded
        return self.body.complete(values) if axis and axis.size not in values else values

    def place(self, index: int, values: Values) -> float:
        """Return a probe's depth, or its distance along a bar."""
        coordinate = self.coordinates[index]
        return (
            self.body.axes[0].depth(coordinate, values) if self.body.axes else values.get(coordinate.key, 0.0)
        )

    def places(self, values: Values) -> Array:
        return np.array([self.place(index, self.sized(values)) for index in range(len(self.names))])


@dataclass(frozen=True)
class Wave:
    layout: Layout
    nearest: int  # the probe whose amplitude and phase are unknowns
    origin: float  # the time of that phase

    @classmethod
    def through(cls, layout: Layout, values: Values, phasors: Sequence[complex], origin: float) -> "Wave":
        # A flat wave may travel either way, from where it is strongest.
        nearest = np.argmin(layout.places(values)) if layout.bounded else np.argmax(np.abs(phasors))
        return cls(layout, int(nearest), origin)

    def derive(self, values: Values) -> Values:
        alpha = math.sqrt(values["alpha_amplitude"] * values["alpha_phase"])
        known = {**self.layout.sized(values), "alpha": alpha}
        known["damping_depth"] = damping_depth(alpha, values["period"])
        if "density" in known and "specific_heat" in known:
            known["k"] = alpha * known["density"] * known["specific_heat"]
        return known

    def predict(self, values: Values, index: int, time: Array) -> Array:
        by_amplitude, by_phase = (self._fading(values, index, values[name]) for name in ALPHAS)
        read = self._probe(values, index) / self._probe(values, self.nearest)
        size = values["amplitude"] * abs(read) * math.exp(-by_amplitude.real)
        phase = values["phase"] + cmath.phase(read) - by_phase.imag
        return size * np.cos(2 * math.pi / values["period"] * (time - self.origin) + phase)

    def unknowns(self, values: Values, phasors: Sequence[complex]) -> tuple[Unknown, ...]:
        """Return the unknowns, with guesses from each probe's own amplitude and phase."""
        first, places = phasors[self.nearest], self.layout.places(values)
        travel, weights = np.abs(places - places[self.nearest]), np.abs(phasors) ** 2
        decays = np.log(max(abs(first), 1e-300) / np.maximum(np.abs(phasors), 1e-300))

        def fadings(alpha: float) -> np.ndarray:
            return np.array([self._fading(values, index, alpha) for index in range(places.size)])

        def guess(shown: Array, part: complex) -> float:
            if not (slope := (weights * travel) @ shown) > 0:
                raise InputError(
                    "The wave does not both shrink and fall behind from one probe to the next: "
                    "check which column is at which distance."
                )
            flat = math.pi / values["period"] * float(weights @ travel**2 / slope) ** 2
            tried = flat * _GUESSES if self.layout.bounded else [flat]
            return float(min(tried, key=lambda alpha: weights @ ((fadings(alpha) / part).real - shown) ** 2))

        by_amplitude = guess(decays, 1)
        # The phase is known only to a whole turn, which the decay tells.
        expected = fadings(by_amplitude).imag if self.layout.bounded else decays
        by_phase = guess(expected + np.angle(first * np.conj(phasors) * np.exp(-1j * expected)), 1j)
        amplitude, phase = abs(first), cmath.phase(first)
        return (
            *(
                Unknown(name, alpha, alpha / 1e3, alpha * 1e3, log=True)
                for name, alpha in zip(ALPHAS, (by_amplitude, by_phase), strict=True)
            ),
            Unknown("amplitude", amplitude, amplitude / 100, amplitude * 100, log=True),
            Unknown("phase", phase, phase - math.pi, phase + math.pi),
        )

    def _fading(self, values: Values, index: int, alpha: float) -> complex:
        """Return the decay and the lag from the nearest probe to another, as real and imaginary parts."""
        layout, skin = self.layout, damping_depth(alpha, values["period"])
        if index == self.nearest:
            return 0j
        if not (axis := layout.bounded):
            return (1 + 1j) * abs(layout.place(index, values) - layout.place(self.nearest, values)) / skin
        biot = 1 / values["film"] if values.get("film") else math.inf
        here, there = (
            0j if layout.in_bath(each) else fading(axis, values, layout.coordinates[each], skin, biot)
            for each in (index, self.nearest)
        )
        return here - there

    def _probe(self, values: Values, index: int) -> complex:
        """Return what a probe's own gain and lag make of the wave."""
        name = self.layout.names[index]
        lag = values.get("lag", 0.0) * values.get(f"lag_factor:{name}", 1.0)
        return (1 + values.get(f"probe_gain:{name}", 0.0)) / complex(1, 2 * math.pi * lag / values["period"])
