"""The experiments that the pretend board acts out, and the true values behind them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from fitting.arrays import Array, Values
from fitting.methods.transient.setup import Setup
from fitting.models.bodies import CENTER, Axis, Body, Coordinate, Position
from fitting.models.finite import Finite
from fitting.models.lumped import Lumped
from fitting.models.model import Model
from fitting.signals.series import Series

_UNDER_THE_SKIN = {"centre": CENTER, "skin": (Coordinate("depth", "depth"),)}
_TWO_PROBES = {
    "offset:centre": 0.4,
    "offset:skin": -0.3,
    "probe_gain:centre": -0.003,
    "probe_gain:skin": 0.004,
    "lag_factor:centre": 1.25,
    "lag_factor:skin": 0.85,
    "distance:centre": 1.2e-3,
}


@dataclass(frozen=True)
class Scenario:
    name: str
    title: str
    model: Model
    truth: Values
    probes: Mapping[str, Position]
    # What an experimenter would know beforehand, as options of `fit`.
    known: Mapping[str, object]
    interval: float
    duration: float
    start: float
    lag: float
    noise: float = 0.1
    resolution: float = 0.25
    # What differs on the imperfect rig, from the truth above and so from what the experimenter knows.
    flaws: Values = field(default_factory=dict)

    @property
    def channels(self) -> tuple[str, ...]:
        return tuple(self.probes)

    @property
    def values(self) -> Values:
        return self.model.complete({**self.truth, "start": self.start, "lag": self.lag})

    @property
    def imperfect(self) -> "Scenario":
        """The same experiment on a rig with ordinary imperfections."""
        missed = {
            name: (Coordinate("distance", key),)
            for name in self.probes
            if (key := f"distance:{name}") in self.flaws
        }
        return replace(self, truth={**self.truth, **self.flaws}, probes={**self.probes, **missed})

    def temperatures(self, time: Array) -> Array:
        """Return each probe's reading without noise, as (channels, times)."""
        run = np.array([0.0, self.duration])
        setup = Setup(
            self.model, tuple(Series(name, run, run) for name in self.probes), tuple(self.probes.values()), {}
        )
        return np.array([setup.predict(self.values, index, time) for index in range(len(self.probes))])


_ALL = (
    Scenario(
        "hotdog",
        "A 22 mm hot dog dropped into water at 94 °C",
        Finite(Body("long cylinder", (Axis("cylinder", "diameter"),))),
        dict(
            diameter=0.022, density=980, specific_heat=3900, k=0.76, h=600, initial=20, ambient=94, depth=1e-3
        ),
        _UNDER_THE_SKIN,
        dict(
            shape="cylinder",
            diameter="22mm",
            density=980,
            specific_heat=3900,
            ambient="94C",
            probes=["centre@center", "skin@depth:1mm"],
        ),
        interval=0.5,
        duration=360,
        start=15.0,
        lag=1.5,
        flaws=_TWO_PROBES
        | dict(
            diameter=0.0222,
            specific_heat=3830,
            depth=1.15e-3,
            k_change=0.07,
            ambient=93.6,
            bath_drift=-1.2,
            bath_bend=-0.1,
        ),
    ),
    Scenario(
        "apple",
        "An 8 cm apple taken from the refrigerator into a room at 22 °C",
        Finite(Body("sphere", (Axis("sphere", "diameter"),))),
        dict(
            diameter=0.08, density=840, specific_heat=3810, k=0.418, h=10, initial=4, ambient=22, depth=2e-3
        ),
        _UNDER_THE_SKIN,
        dict(
            shape="sphere",
            diameter="8cm",
            density=840,
            specific_heat=3810,
            ambient="22C",
            probes=["centre@center", "skin@depth:2mm"],
        ),
        interval=5.0,
        duration=3900,
        start=240.0,
        lag=3.0,
        flaws=_TWO_PROBES
        | dict(
            diameter=0.0793,
            density=855,
            depth=2.2e-3,
            k_change=0.02,
            ambient=21.7,
            bath_drift=0.8,
            bath_bend=0.1,
        ),
    ),
    Scenario(
        "soda",
        "A can of soda taken from the refrigerator into a room at 22 °C",
        Lumped(),
        dict(mass=0.37, area=0.032, specific_heat=4100, h=11, initial=4, ambient=22),
        {"can": CENTER},
        dict(mass="370g", area=0.032, specific_heat=4100, ambient="22C"),
        interval=5.0,
        duration=3900,
        start=240.0,
        lag=5.0,
        flaws={"offset:can": 0.3, "area": 0.0326, "ambient": 22.3, "bath_drift": 0.6, "bath_bend": 0.1},
    ),
    Scenario(
        "thermocouple",
        "A 1 mm thermocouple bead moved into a gas stream at 120 °C",
        Lumped(Body("sphere", (Axis("sphere", "diameter"),))),
        dict(diameter=1e-3, density=8500, specific_heat=320, k=35, h=210, initial=22, ambient=120),
        {"bead": CENTER},
        dict(shape="sphere", diameter="1mm", density=8500, specific_heat=320, k=35, lag=0),
        interval=0.1,
        duration=20,
        start=3.0,
        lag=0.0,
        flaws={"offset:bead": 0.4, "diameter": 1.012e-3, "bath_drift": -0.9, "bath_bend": -0.1},
    ),
)
SCENARIOS = {scenario.name: scenario for scenario in _ALL}
