"""One run of a batch: fitted wherever the executor runs it, and cut down to what travels back cheaply."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from daq.commands.fit.function import fit
from daq.files.run import Run
from daq.options import with_flags
from daq.report.plots import broken_line
from fitting.arrays import Array
from fitting.engine.pooling import Measurement
from fitting.methods.finding import reported
from fitting.methods.transient.rig import OF_ONE_RUN
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter

_READINGS, _CURVE_POINTS = 240, 120


@dataclass(frozen=True, eq=False)
class Trace:
    """A probe's thinned readings and its fitted curve, each against seconds since the start."""

    name: str
    readings: tuple[Array, Array]
    curve: tuple[Array, Array]


@dataclass(frozen=True, eq=False)
class Member:
    """A run's estimate, or the `error` that kept it from having one."""

    file: str
    error: str = ""
    sha256: str | None = None
    model: str = ""
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    rms: float | None = None
    warnings: Sequence[Notice] = ()
    undetermined: Mapping[str, str] = field(default_factory=dict)
    assumptions: Sequence[str] = ()
    simulated: bool = False
    headlines: Sequence[str] = ()
    measurements: Mapping[str, Measurement] = field(default_factory=dict, repr=False)
    traces: Sequence[Trace] = field(default=(), repr=False)
    as_json: Mapping[str, Any] = field(default_factory=dict, repr=False)

    @classmethod
    def failed(cls, file: str, error: BaseException) -> "Member":
        if isinstance(error, InputError):
            return cls(file, with_flags(str(error)))
        return cls(
            file,
            f"It failed unexpectedly ({type(error).__name__}: {error}): try `thermodaq fit` on it alone.",
        )


def fit_member(file: str, run: Run, options: Mapping[str, object]) -> Member:
    estimate = fit(run, **options)
    optimum, traces = estimate.solution.optimum, []
    start, grid = optimum.values.get("start", estimate.window[0]), np.linspace(*estimate.drawn, _CURVE_POINTS)
    for index, probe in enumerate(estimate.inputs.probes):
        readings = broken_line(probe.clean.time - start, probe.clean.values, _READINGS)
        traces.append(Trace(probe.name, readings, (grid - start, estimate.curve(index, grid))))
    return Member(
        file,
        **reported(estimate),
        simulated=run.simulated,
        headlines=estimate.headlines,
        measurements={name: estimate.solution.measurement(name, OF_ONE_RUN) for name in estimate.parameters},
        traces=traces,
        as_json=estimate.as_dict(),
    )
