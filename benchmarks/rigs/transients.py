"""The teaching experiments, fitted with only what a student would type."""

from collections.abc import Mapping
from functools import partial

import numpy as np

import daq
from benchmarks.rigs.simulator import Bench, draw
from benchmarks.rigs.study import Trial

BENCHES = {
    "hotdog": Bench(
        "cylinder", 0.022, 980, 3900, 0.55, 600, 20, 90, {"centre": None, "skin": 1e-3}, 1.5, 0.5, 430, 15
    ),
    "apple": Bench(
        "sphere", 0.08, 840, 3810, 0.42, 12, 22, 2, {"centre": None, "skin": 2e-3}, 3, 10, 10800, 240
    ),
    # A liquid stirs itself, which a very large k stands for.
    "soda": Bench("cylinder", 0.05, 1000, 4100, 1e3, 11, 4, 22, {"can": None}, 5, 10, 7200, 240),
    "sphere": Bench(
        "sphere", 0.051, 2780, 875, 121, 1900, 5, 54, {"centre": None}, 2.5, 0.25, 100, 10, k_known=True
    ),
    "plunge": Bench("sphere", 0.003, 8000, 500, 1e4, 1000, 20, 80, {"probe": None}, 0, 0.1, 20, 3),
}


def typed(name: str) -> Mapping[str, object]:
    bench = BENCHES[name]
    body = dict(
        shape=bench.shape, diameter=bench.diameter, density=bench.density, specific_heat=bench.specific_heat
    )
    probes = [
        f"{key}@{'center' if depth is None else f'depth:{depth}'}" for key, depth in bench.depths.items()
    ]
    if name == "soda":
        return dict(
            mass=0.37,
            area=0.37 / bench.density * 4 / bench.diameter,
            specific_heat=bench.specific_heat,
            ambient=bench.ambient,
        )
    return dict(**body, ambient=bench.ambient, probes=probes, **({"k": bench.k} if bench.k_known else {}))


def _trial(name: str, wanted: tuple[str, ...], random: np.random.Generator, scale: float) -> Trial:
    drawn = draw(BENCHES[name], random, scale)
    run = daq.Run(drawn.time, drawn.readings)
    found = daq.sensor(run) if name == "plunge" else daq.fit(run, **typed(name))
    return Trial.of(found, {key: drawn.truth[key] for key in wanted})


_WANTED = {
    "hotdog": ("h", "k", "alpha"),
    "apple": ("h", "k", "alpha"),
    "soda": ("h", "tau"),
    "sphere": ("h",),
    "plunge": ("tau",),
}
EXPERIMENTS = {name: partial(_trial, name, wanted) for name, wanted in _WANTED.items()}
