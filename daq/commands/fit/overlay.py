"""A model's curves laid over a run's readings: what `fit` and `compare` have in common."""

from abc import ABC, abstractmethod

from daq.case.inputs import Inputs
from fitting.arrays import Array, Mask


class Overlay(ABC):
    """Probes are numbered as in `inputs.probes`, and times are rising seconds on the axis of `inputs.run`."""

    inputs: Inputs

    @abstractmethod
    def curve(self, index: int, time: Array) -> Array:
        """Return what a probe should read, in °C."""

    @abstractmethod
    def band(self, index: int, time: Array) -> Array | None:
        """Return how far a reading may lie from the curve, 95 times in 100, if anything says."""

    @property
    @abstractmethod
    def window(self) -> tuple[float, float]:
        """The first and last time of the readings that were used."""

    @property
    def drawn(self) -> tuple[float, float]:
        """The span over which the curves mean something."""
        return self.window

    def used(self, index: int) -> Mask:
        probe, (first, last) = self.inputs.probes[index], self.window
        used = ~(probe.spikes | probe.pinned | probe.held)
        used[used] = (probe.clean.time >= first) & (probe.clean.time <= last)
        return used

    def covered(self, index: int) -> tuple[Array, Array, Array]:
        """Return the time, reading and prediction wherever there is a curve and a measurement."""
        series = self.inputs.probes[index].clean.between(*self.drawn)
        return series.time, series.values, self.curve(index, series.time) if series.time.size else series.time

    def probes_json(self) -> list[dict[str, object]]:
        return [
            {
                "name": probe.name,
                "position": probe.place or None,
                "used": int(self.used(index).sum()),
                "spikes": int(probe.spikes.sum()),
                "pinned": int(probe.pinned.sum()),
                "held": int(probe.held.sum()),
                "missing": probe.missing,
            }
            for index, probe in enumerate(self.inputs.probes)
        ]
