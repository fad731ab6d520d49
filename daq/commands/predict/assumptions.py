"""What a prediction assumes, and when it should not be trusted."""

from collections.abc import Iterator, Sequence

import numpy as np

from daq.case.forward import Setup
from daq.report.digits import quantity
from daq.results.plausibility import expected_h
from fitting.arrays import Values
from fitting.glossary import term
from fitting.materials import SOURCES
from fitting.models.bodies import SURFACE
from fitting.models.periodic import Periodic
from fitting.models.stages import Staged
from fitting.notices import Notice


def warnings(setup: Setup, values: Values, times: Sequence[float]) -> tuple[Notice, ...]:
    """Return one warning of each kind, for predictions at these times."""
    started = [time for time in times if time > 0] or [0.0]
    found = [
        *setup.case.warnings,
        *setup.model.check(values, max(started)),
        *setup.model.check(values, min(started)),
        *_freezing(setup, values, max(times)),
        *_liquid(setup),
    ]
    if setup.expects_h and "initial" in values:
        found += expected_h(setup.case, values).h.warnings
    return distinct(found)


def distinct(notices: Sequence[Notice]) -> tuple[Notice, ...]:
    first: dict[str, Notice] = {}
    for notice in notices:
        first.setdefault(notice.code, notice)
    return tuple(first.values())


def assumptions(setup: Setup, values: Values) -> tuple[str, ...]:
    case, found = setup.case, []

    def shown(name: str) -> str:
        return f"{term(name).label} {quantity(values[name], term(name).unit, setup.system, 3)}"

    taken = [name for name, value in case.material.items() if case.given.get(name) is value]
    if case.substance and taken:
        found.append(
            f"Typical values for {case.substance.name}: {', '.join(map(shown, taken))}. "
            f"Source: {SOURCES[case.substance.source]}"
        )
    if setup.expects_h:
        basis = f" from {expected_h(case, values).basis}" if "initial" in values else ""
        found.append(f"{shown('h')} is an estimate{basis}. It can be 25 % off: give --h if you know it.")
    if case.body.name == "wall" and case.body.axes[0].faces == 2 and "area" in case.given:
        found.append("Both faces exchange heat, and --area is their sum. For one face, add --insulated back.")
    if isinstance(setup.model, Periodic):
        found.append("The swing has gone on long enough to repeat itself, and is at its highest at time 0.")
    return tuple(found)


def _freezing(setup: Setup, values: Values, time: float) -> Iterator[Notice]:
    if setup.freezing_point is None:
        return
    times = np.linspace(0, values.get("period", time), 101)
    if isinstance(setup.model, Staged):
        times = np.union1d(times, np.minimum(setup.model.switches(values), time))
    outermost = SURFACE * max(len(setup.case.body.axes), 1)
    course = setup.model.temperature(values, outermost, times)
    point = quantity(setup.freezing_point, "C", setup.system, 3)
    if course.min() < setup.freezing_point <= course.max():
        yield Notice(
            "crosses-freezing",
            f"The surface crosses the freezing point, {point}. The model has no latent heat, so from then on "
            "the real body changes much more slowly: trust it only up to that moment.",
        )
    elif course.max() < setup.freezing_point and setup.case.substance:
        yield Notice(
            "frozen",
            f"The body is below its freezing point, {point}, and the material's properties are those of the "
            "unfrozen food: give the frozen food's --k, --density and --specific-heat.",
        )


def _liquid(setup: Setup) -> Iterator[Notice]:
    substance = setup.case.substance
    if substance and substance.liquid and setup.stepwise.name != "lumped" and setup.case.body.bounded:
        yield Notice(
            "liquid",
            f"The model treats the {substance.name} as a solid. A liquid stirs itself, and evens out sooner: "
            "--model lumped is usually nearer.",
        )
