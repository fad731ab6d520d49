"""`time-of-death`: the three methods side by side."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from daq.commands.time_of_death.evidence import collect
from daq.commands.time_of_death.options import TIME_OF_DEATH
from daq.experiment import Source, gather, is_experiment, load_experiment
from daq.options import as_flags, parse_options
from daq.report.digits import number, quantity
from daq.report.document import Document
from daq.results.estimate import Estimate
from fitting.glossary import term
from fitting.methods.time_of_death.methods import Method, by_conduction, by_henssge, by_lumped
from fitting.methods.time_of_death.scene import Scene, set_scene
from fitting.notices import InputError, Notice
from fitting.parameter import Parameter

DISCLAIMER = "This is an estimate for teaching and research. It is not validated for casework."

_METHODS = {"henssge": by_henssge, "lumped": by_lumped, "conduction": by_conduction}


@dataclass(frozen=True, kw_only=True, eq=False)
class DeathEstimate(Estimate):
    """`parameters` are those of the method that `model` names; `methods` has every method's."""

    methods: Mapping[str, Method]
    scene: Scene
    flags: Sequence[str]
    system: str

    def _json(self) -> Mapping[str, object]:
        methods = {
            name: {**each.parameters, **each.details, "death": self._death(each.elapsed)}
            for name, each in self.methods.items()
        }
        return {**super()._json(), "death": methods[self.model]["death"], "methods": methods}

    def _death(self, elapsed: Parameter) -> Mapping[str, str | None] | None:
        if (clock := self.scene.evidence.clock) is None:
            return None
        shortest, longest = elapsed.interval or (math.inf, math.inf)
        times = {"time": elapsed.value, "earliest": longest, "latest": shortest}
        return {name: clock.stamp(-each) if math.isfinite(each) else None for name, each in times.items()}

    def document(self) -> Document:
        from daq.commands.time_of_death.figures import death_document

        return death_document(self)


def time_of_death(source: "Source | None" = None, /, **options: object) -> DeathEstimate:
    """Estimate the time since death, for teaching and research. `source` is a log or an experiment file.

    >>> round(time_of_death(body=27, ambient=15, mass=80).parameters["elapsed"].value / 3600, 2)
    15.26
    """
    if is_experiment(source) and load_experiment(Path(str(source)), TIME_OF_DEATH)[0] is None:
        # One reading needs no data file.
        source, options = None, {**options, "experiment": source}
    data, typed = gather(source or "", options, TIME_OF_DEATH)
    given = parse_options(typed, TIME_OF_DEATH)
    scene = set_scene(collect(data, typed, given), given)
    chosen = given.get("method", "conduction" if scene.skin else "henssge")
    methods: dict[str, Method] = {}
    undetermined = {}
    for name, method in _METHODS.items():
        try:
            methods |= method(scene)
        except InputError as error:
            if name == chosen:
                raise
            undetermined[name] = str(error).partition(": ")[0] + "."
    notices = [notice for each in methods.values() for notice in each.warnings]
    if scene.values["body"] <= 0:
        notices.append(
            Notice("frozen", "The body is at or below freezing, which none of the methods allows for.")
        )
    return DeathEstimate(
        model=chosen,
        parameters=methods[chosen].parameters,
        undetermined=undetermined
        | {name: why for each in methods.values() for name, why in each.undetermined.items()},
        rms=methods[chosen].rms,
        warnings=(*scene.evidence.warnings, *notices),
        assumptions=tuple(_assumptions(scene, methods)),
        methods=methods,
        scene=scene,
        flags=as_flags(typed, TIME_OF_DEATH),
        system=given.get("units", "si"),
    )


def _assumptions(scene: Scene, methods: Mapping[str, Method]) -> Iterator[str]:
    yield DISCLAIMER
    values = scene.values
    ambient = (
        f"a steady {number(values['ambient'])} °C" if "ambient" in values else "the ambient that was logged"
    )
    yield (
        f"The body, of {number(scene.mass.value)} kg, was at {number(values['initial'])} °C at death. It "
        f"has lain unmoved at {ambient}, away from sun, heaters and heated floors."
    )
    yield from scene.evidence.assumptions
    for method in methods.values():
        yield from method.assumptions
    fitted = methods["conduction"].parameters if "conduction" in methods else {}
    if typical := [
        f"{term(name).label} {quantity(each.value, term(name).unit, digits=3)}"
        + (f" ± {number(each.uncertainty, 2)}" if each.uncertainty else "")
        + (" (lumped only)" if name in fitted else "")
        for name, each in scene.assumed.items()
    ]:
        yield (
            f"The lumped and conduction methods take a cylinder with {', '.join(typical)}. Give your own to "
            "replace them."
        )
    if "h" in scene.assumed and scene.factor.value != 1:
        yield "That h changes the cylinder's rate of cooling as the corrective factor does Henssge's."
