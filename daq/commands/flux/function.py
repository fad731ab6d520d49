"""`flux`: surface heat flux, surface temperature and h against time."""

from dataclasses import replace

from daq.case.inputs import read_inputs
from daq.case.request import read_request
from daq.commands.flux.options import FLUX, SHAPES
from daq.commands.flux.result import FluxEstimate
from daq.files.run import Source
from daq.keywords import takes
from daq.results import left_out
from fitting.methods.finding import reported
from fitting.methods.flux.surface import find_flux
from fitting.notices import InputError, Notice
from fitting.quantity import Quantity


@takes(FLUX)
def flux(source: Source, /, **options: object) -> FluxEstimate:
    """Recover a surface's history from probes inside the body, in a file, a `Run` or a pandas table."""
    inputs = read_inputs(read_request(source, options, FLUX), may_freeze=False)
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
    inputs.require_change()
    case = replace(case, given={**case.given, **inputs.lengths, **inputs.timing})
    found = find_flux(
        case,
        inputs.series,
        [position[0] for position in inputs.positions],
        inputs.ambient,
        inputs.options.get("noise", Quantity(0.0)).value,
        inputs.knowledge(case),
    )
    guessed = [
        Notice(
            "position-assumed",
            f"The position of {each.name} is a guess, and a wrong one fits as well but gives a wrong flux: "
            f"give it like --probe '{each.name}@depth:2mm'.",
        )
        for each in inputs.probes
        if each.guessed_place
    ]
    found = replace(found, warnings=(*found.warnings, *guessed[:1]))
    assumed = (*inputs.assumptions, *["Times count from the first row."] * bool(inputs.zero))
    warnings = (*inputs.warnings, *left_out.of_inputs(inputs))
    return FluxEstimate(**vars(found) | reported(found, warnings, assumed), inputs=inputs)
