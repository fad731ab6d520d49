"""What the residuals say is wrong with a fit, in words that lead to a remedy."""

import math
from collections.abc import Iterator
from dataclasses import replace

from fitting.engine.misfit import smooth_misfit
from fitting.engine.optimum import Optimum, find_optimum
from fitting.engine.problem import Unknown
from fitting.glossary import term
from fitting.methods.transient.causes import causes
from fitting.methods.transient.setup import Setup
from fitting.models.bodies import Coordinate
from fitting.notices import Notice, number
from fitting.quantity import Quantity
from fitting.signals import readings
from fitting.signals.series import Series
from fitting.signals.steps import jumps_in

_TRIVIAL_MISFIT = 0.0025  # of the change in temperature
_FINEST = 0.01  # K; a single reading has no swing to measure a miss against
_GROSS_MISFIT = 0.05
_MISFIT_AT_KINKS = 0.015
_WORTH_SAYING = 0.05  # relative change in the answer
_ROOMS = (10.0, 32.0)  # °C
_LARGE_OFFSET = 1.5  # K; a standard type K thermocouple is within 2.2


def diagnose(setup: Setup, optimum: Optimum) -> list[Notice]:
    swing = optimum.swing
    notices = setup.model.check(optimum.values, setup.span[1] - optimum.values["start"])
    notices += _large_offsets(optimum)
    misfit = smooth_misfit(optimum, optimum.values["start"])
    # Missing the time of a sudden drop by a moment leaves a large residual, and says nothing of the model.
    misfit *= not setup.model.kinked or misfit > _MISFIT_AT_KINKS * swing
    named = list(causes(setup, optimum)) if misfit > _TRIVIAL_MISFIT * swing else []
    if misfit < _GROSS_MISFIT * swing and not (named or setup.model.kinked):
        notices += _jumps(optimum, swing)
    if misfit:
        notices += _misplaced_probe(setup, optimum)
    if misfit > _TRIVIAL_MISFIT * swing:
        notices += [
            *named,
            _structure(setup, misfit),
            *_ambient(setup, optimum, swing),
            *_window(setup, optimum),
        ]
    elif not setup.dense and optimum.rms > max(_GROSS_MISFIT * swing, _FINEST):
        message = (
            f"No values bring the model closer to the readings than {number(optimum.rms, 2)} K RMS. "
            "Check the readings, the initial and ambient temperatures, and which column is at which position."
        )
        notices.append(Notice("poor-fit", message))
    return notices


def _misplaced_probe(setup: Setup, optimum: Optimum) -> Iterator[Notice]:
    """Let the outermost probe's depth go free, and see whether the readings would move it."""
    if not setup.model.modal or any(each[0].kind == "mean" for each in setup.positions):
        return
    axis, values = setup.model.body.axes[0], optimum.values
    stated, index = min((axis.depth(each[0], values), i) for i, each in enumerate(setup.positions))
    name = next((name for name in ("h", "k", "alpha") if name in optimum.problem.outputs), None)
    if (
        not name
        or stated > axis.half_size(values) / 2
        or setup.positions[index][0].key in optimum.objective.priors
    ):
        return
    positions = list(setup.positions)
    positions[index] = (Coordinate("depth", "depth"), *positions[index][1:])
    problem, depth = optimum.restarted(), Unknown("depth", stated, 0.0, axis.half_size(values))
    moved = replace(setup, positions=tuple(positions))
    freed = find_optimum(replace(problem, predict=moved.predict, unknowns=(*problem.unknowns, depth)))
    if abs(freed.values[name] / values[name] - 1) > _WORTH_SAYING and freed.rules_out(
        {**values, "depth": stated}
    ):
        probe, found = setup.series[index].name, 1000 * freed.values["depth"]
        yield Notice(
            "probe-depth",
            f"The readings put {probe} about {number(found, 2)} mm deep, not {number(1000 * stated, 2)} mm, "
            f"which would make {term(name).label} {freed.values[name]:.4g} {term(name).unit}. Measure its depth, "
            f"and give it with an uncertainty: `probe='{probe}@depth:{number(found, 2)}mm+-0.3mm'`.",
        )


def _structure(setup: Setup, misfit: float) -> Notice:
    return Notice(
        "residual-structure",
        f"The readings stray from the model in a smooth pattern of {number(misfit, 2)} K RMS, which noise does not "
        f"explain, so the values may be off by more than their intervals. Look for {setup.model.likely_faults}.",
    )


def _ambient(setup: Setup, optimum: Optimum, swing: float) -> Iterator[Notice]:
    ambient = optimum.values.get("ambient")
    if ambient is None or setup.ambient:
        return
    if "ambient" in setup.given:
        problem = optimum.restarted()
        free = Unknown("ambient", ambient, ambient - 2 * swing, ambient + 2 * swing)
        given = {name: each for name, each in problem.given.items() if name != "ambient"}
        freed = find_optimum(replace(problem, unknowns=(*problem.unknowns, free), given=given))
        if freed.rms < 0.7 * optimum.rms and abs(freed.values["ambient"] - ambient) > 0.1:
            yield Notice(
                "ambient-disagrees",
                f"The readings head for {freed.values['ambient']:.1f} °C, not the {ambient:.1f} °C given, as when "
                "heat also leaves by another way. Measure the surroundings with the same probe, or give an "
                f"uncertainty such as `ambient={ambient:.4g}+-1`, or leave `ambient=` out.",
            )
    elif not _ROOMS[0] <= ambient <= _ROOMS[1] and abs(_last_value(optimum) - ambient) > 0.03 * swing:
        yield Notice(
            "implausible-ambient",
            f"The fitted ambient is {ambient:.1f} °C, which is no ordinary room, and the readings never get there. "
            "If the surroundings were at another temperature, the fit has bent it to hide a fault in the model: "
            "measure them and give `ambient=`.",
        )


def _last_value(optimum: Optimum) -> float:
    return float(optimum.curve(0, optimum.problem.series[0].time[-1:])[0])


def _window(setup: Setup, optimum: Optimum) -> Iterator[Notice]:
    """Refit the two halves of the change on their own, with the timing held."""
    names = ("h", "tau", "alpha") if setup.model.shaped else setup.model.headlines
    name = next((name for name in names if name in optimum.problem.outputs), None)
    if name is None or not setup.dense or not optimum.is_logarithmic(name):
        return
    start, end = optimum.values["start"], setup.span[1]
    middle = start + min(end - start, 3 * optimum.values.get("tau", math.inf)) / 2
    held = {each: Quantity(optimum.values[each]) for each in ("start", "lag")}
    problem, found = optimum.restarted(), []
    for part in (setup.between(-math.inf, middle), setup.between(middle, math.inf)):
        if len(part.series) < len(setup.series) or not part.dense:
            return
        half = find_optimum(problem.holding(held, part.series))
        found.append((half.values[name], half.reach(name).half_width))
    (early, early_doubt), (late, late_doubt) = found
    if abs(math.log(late / early)) > max(_WORTH_SAYING, math.hypot(early_doubt, late_doubt)):
        unit = term(name).unit
        yield Notice(
            "window-dependent",
            f"{term(name).label} depends on the part that is fitted: {early:.4g} {unit} before {middle:.4g} s, and "
            f"{late:.4g} {unit} after. Quote it with its window, which `from=` and `to=` choose.",
        )


def _jumps(optimum: Optimum, swing: float) -> Iterator[Notice]:
    # A model that is slightly wrong is most wrong just after the start.
    values = optimum.values
    settled = values["start"] + 3 * values["lag"] + 0.15 * values.get("tau", 0.0)
    for series, residuals in zip(optimum.problem.series, optimum.residuals, strict=True):
        least = max(0.01 * swing, 2 * readings.step_size(series.values))
        jumps = jumps_in(Series(series.name, series.time, residuals).where(series.time > settled), least)
        if jumps:
            listed = " and ".join(f"{size:+.2g} K near {time:.4g} s" for time, size in sorted(jumps[:3]))
            yield Notice(
                "disturbance",
                f"{series.name} jumps by {listed}, as when a probe is knocked or the air changes. "
                f"Fit an undisturbed part, for example with `to={0.98 * min(jumps)[0]:.4g}`, or repeat the run.",
            )


def _large_offsets(optimum: Optimum) -> Iterator[Notice]:
    for name, value in optimum.values.items():
        if name.startswith("offset:") and name in optimum.problem.outputs and abs(value) > _LARGE_OFFSET:
            yield Notice(
                "large-offset",
                f"Before the start, {name.partition(':')[2]} is {value:+.2g} K from the initial temperature. That was "
                "taken as the probe's own error. If instead the body was not uniform, or `initial=` is wrong, "
                "let the body settle for longer or leave `initial=` out.",
            )
