"""`fit --model periodic`: Ångström's method on a run."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from daq.case.inputs import Inputs
from daq.commands.fit.old_estimate import FitEstimate
from daq.report.document import Document
from daq.results.plausibility import plausibility
from fitting.arrays import Array, Values
from fitting.glossary import term
from fitting.methods.transient.choice import material_note
from fitting.methods.wave import Split, fit_waves
from fitting.models.bodies import Axis, Coordinate
from fitting.notices import InputError

_NOT_FOR_WAVES = ("alpha", "start", "ambient_column", "fit_until", "h_every", "stages")
_ASSUMED = (
    "The wave travels one way, through a uniform body too long to reflect it.",
    "The probes have the same lag, which then cancels.",
    "A smooth trend and the harmonics were taken out of each probe's readings, leaving the fundamental.",
)


@dataclass(frozen=True, kw_only=True, eq=False)
class PeriodicEstimate(FitEstimate):
    splits: tuple[Split, ...]

    def curve(self, index: int, time: Array) -> Array:
        split, optimum = self.splits[index], self.solution.optimum
        return optimum.problem.predict(optimum.values, index, time) + np.interp(
            time, split.series.time, split.rest
        )

    def band(self, index: int, time: Array) -> None:
        return None

    @property
    def window(self) -> tuple[float, float]:
        time = self.inputs.run.time
        return float(time[0]), float(time[-1])

    def document(self) -> Document:
        from daq.commands.fit.sections import periodic_document

        return periodic_document(self)


@dataclass(frozen=True)
class _Distances:
    axis: Axis | None
    coordinates: Sequence[Coordinate]

    def __call__(self, values: Values) -> list[float]:
        if self.axis:
            return [self.axis.depth(each, values) for each in self.coordinates]
        return [values.get(each.key, 0.0) for each in self.coordinates]


def fit_periodic(inputs: Inputs) -> PeriodicEstimate:
    for name in _NOT_FOR_WAVES:
        if name in inputs.options:
            raise InputError(
                f"The periodic fit takes no --{name.removesuffix('s').replace('_', '-')}: leave it out."
            )
    case = inputs.case.with_material(["density", "specific_heat"])
    axes, coordinates = case.body.axes, [probe.position[0] for probe in inputs.probes]
    if axes[1:] or (axes and axes[0].dimensions > 1):
        raise InputError(
            f"Ångström's method follows a flat wave, which a {case.body.name} bends. "
            "For a bar, leave out --shape and give each probe's distance along it."
        )
    if not all(probe.place for probe in inputs.probes) or any(each.kind == "mean" for each in coordinates):
        raise InputError(
            "Ångström's method needs each probe's distance: give them like --probe 2@0cm --probe 3@3cm."
        )
    given = {name: each for name, each in case.given.items() if name != "k"} | inputs.lengths
    given |= {name: inputs.options[name] for name in ("period",) if name in inputs.options}
    distances = _Distances(axes[0] if axes else None, coordinates)
    waves = fit_waves([probe.clean for probe in inputs.probes], distances, given)
    solution = waves.solution
    undetermined = {
        name: f"{term(name).label} is not determined: the wave changes too little between the probes, or is lost "
        "in the noise. Change their spacing or the period, or record more periods."
        for name in solution.limits
    }
    if "k" not in solution.optimum.values:
        undetermined["k"] = "k is not determined: a wave gives α alone. Give --density and --specific-heat."
    plausible = plausibility(
        case, {name: each.value for name, each in solution.parameters.items()}, inputs.system
    )
    return PeriodicEstimate(
        model="periodic",
        parameters=solution.parameters,
        undetermined=undetermined,
        rms=solution.optimum.rms,
        warnings=(*inputs.run.warnings, *case.warnings, *waves.warnings, *plausible.warnings),
        assumptions=(*inputs.assumptions, *material_note(inputs, case), *_ASSUMED),
        inputs=inputs,
        solution=solution,
        plausibility=plausible,
        splits=waves.splits,
    )
