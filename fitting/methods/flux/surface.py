"""The surface's history for a described body, with its uncertain inputs carried into the draws."""

from dataclasses import replace

import numpy as np
from scipy import special

from daq.case.inputs import Inputs
from daq.commands.flux.options import SHAPES
from fitting.arrays import Values
from fitting.methods.flux.inversion import BuriedProbe, SurfaceHistory, recover_surface
from fitting.models.surface_flux import Solid
from fitting.notices import InputError
from fitting.quantity import Quantity


def known_values(inputs: Inputs) -> dict[str, Quantity]:
    """Return all that was given of the body and its probes, having checked that it is enough."""
    case = inputs.case.with_material()
    if not case.body.axes:
        raise InputError(f"The body's shape is not known: give --shape {'|'.join(SHAPES)}, and its size.")
    if not {"k", "alpha"} <= case.body.complete(case.values).keys():
        raise InputError(
            "The body's properties are not known: give --material, or --k with --alpha, or --k with "
            "--density and --specific-heat."
        )
    if any(probe.position[0].kind == "mean" for probe in inputs.probes):
        raise InputError("A probe here is at one place: give it like --probe COLUMN@depth:2mm, or @center.")
    timing = {name: inputs.time(name) for name in ("start", "lag") if name in inputs.options}
    return {**case.given, **inputs.lengths, **timing}


def recover(inputs: Inputs, given: dict[str, Quantity]) -> SurfaceHistory:
    values = {name: each.value for name, each in given.items()}
    found = _at(inputs, values)
    flux, temperature, count = found.flux_draws, found.temperature_draws, len(found.flux_draws)
    scores, generator = special.ndtri((np.arange(count) + 0.5) / count), np.random.default_rng(0)
    for name, each in given.items():
        if each.uncertainty and name != "ambient":
            moved, score = (
                _at(inputs, values | {name: each.value + each.uncertainty}),
                generator.permutation(scores),
            )
            flux = flux + np.outer(score, np.interp(found.time, moved.time, moved.flux) - found.flux)
            change = np.interp(found.time, moved.time, moved.temperature) - found.temperature
            temperature = temperature + np.outer(score, change)
    return replace(found, flux_draws=flux, temperature_draws=temperature)


def _at(inputs: Inputs, given: Values) -> SurfaceHistory:
    body = inputs.case.body
    axis, values = body.axes[0], body.complete(given)
    return recover_surface(
        Solid(axis.shape if axis.bounded else "wall", axis.half_size(values), values["k"], values["alpha"]),
        [BuriedProbe(probe.clean, axis.depth(probe.position[0], values)) for probe in inputs.probes],
        start=values.get("start"),
        initial=values.get("initial"),
        lag=values.get("lag", 0.0),
        noise=inputs.options.get("noise", Quantity(0.0)).value,
    )
