"""`fit`: estimate whatever a run and its description leave open."""

import math
from dataclasses import replace

from daq.case.inputs import Inputs, read_inputs
from daq.case.options import PARAMETERS, SWING
from daq.case.request import read_request
from daq.commands.fit.options import FIT_OPTIONS, NOT_FOR_WAVES, is_wave
from daq.commands.fit.other_columns import from_other_columns
from daq.commands.fit.result import FitEstimate, PeriodicEstimate, TransientEstimate
from daq.files.run import Source
from daq.keywords import takes
from daq.options import flag_of, only, refuse
from daq.results import left_out
from daq.results.plausibility import plausibility
from fitting.glossary import GLOSSARY
from fitting.methods.finding import reported
from fitting.methods.transient.choice import fit_case, one_leg, require_signal, with_second_loss
from fitting.methods.transient.comparison import hold_out
from fitting.methods.transient.forecast import Forecast
from fitting.methods.transient.heat_balance import h_by_interval
from fitting.methods.transient.setup import Setup
from fitting.models.bodies import SHAPELESS
from fitting.models.case import Case
from fitting.models.model import Model
from fitting.notices import InputError
from fitting.parameter import converted

_CLIPPED = (
    "They are left out, which does no harm to a sine wave, but leaves α in doubt if the drive is switched."
)


@takes(FIT_OPTIONS)
def fit(source: Source, /, **options: object) -> FitEstimate:
    """Fit a data file, an experiment file, a `Run` or a pandas table.

    What is given is known, and what is left out is estimated. A value is a number, text with a unit and an
    uncertainty ("22mm+-0.5mm"), or a parameter of an earlier result.

    >>> from daq import Run
    >>> soda = fit(Run([0, 300], {"can": [4.0, 5.2]}), ambient="22C")
    >>> round(soda.parameters["tau"].value)
    4348
    """
    inputs = read_inputs(read_request(source, options, FIT_OPTIONS))
    inputs.require_change()
    model, period = inputs.options.get("model"), inputs.options.get("period")
    if is_wave(model, bool(period)):
        return _fit_waves(inputs)
    if model and period and "period" not in model.parameters:
        raise InputError(
            f"The {model.name} model has no period: leave out --period, or use --model periodic."
        )
    return _fit_transient(inputs)


def _fit_transient(inputs: Inputs) -> TransientEstimate:
    measured = {name.replace("-", "_") for name in inputs.options.get("measures", ())}
    for flag in map(flag_of, sorted(measured & inputs.options.keys())):
        raise InputError(
            f"{flag} is given, so it cannot be measured: leave out {flag} or --measure {flag[2:]}."
        )
    until = inputs.time("fit_until").value if "fit_until" in inputs.options else math.inf
    start = inputs.timing["start"].value if "start" in inputs.options else None
    leg, turned = one_leg(inputs.series, start)

    def setup_for(model: Model, case: Case) -> Setup:
        whole = inputs.setup(model, case.given)
        first, last = leg if leg and whole.one_step else whole.span
        if len((setup := whole.between(first, min(last, until))).series) < len(inputs.probes):
            raise InputError(
                f"A probe has no reading up to {min(last, until):g} s: give a later --fit-until."
            )
        return setup

    case, choice = fit_case(inputs.case, inputs.options.get("model"), measured, setup_for)
    require_signal(choice.fit)
    case, choice = with_second_loss(case, choice, setup_for)
    known = inputs.knowledge(case)
    choice = replace(choice, fit=choice.fit.on_rig(known))
    fit, solution = choice.fit, choice.fit.solution
    leg, turned = (leg, turned) if fit.setup.one_step else (None, [])
    # The run goes on while a probe is pinned, and times that are asked for count from its end.
    end = leg[1] if leg else max(float(each.series.where(~each.spikes).time[-1]) for each in inputs.probes)
    found = {name: value for name, value in solution.optimum.values.items() if name not in fit.undetermined}
    plausible = plausibility(case, found, inputs.system)
    every = inputs.options["h_every"].value if "h_every" in inputs.options else None
    holdout = hold_out(fit, inputs.series, until, end) if until < math.inf else None
    missed = holdout.warnings if holdout else ()
    return TransientEstimate(
        model=fit.setup.model.name,
        parameters={
            name: converted(each, offset=inputs.zero * (name == "start"))
            for name, each in solution.parameters.items()
        },
        undetermined=fit.undetermined,
        rms=solution.optimum.rms,
        warnings=(
            *inputs.warnings,
            *left_out.of_inputs(inputs),
            *turned,
            *fit.warnings,
            *from_other_columns(inputs, fit),
            *plausible.warnings,
            *missed,
        ),
        assumptions=(*inputs.assumptions, *inputs.material_note(case), *fit.assumptions),
        inputs=inputs,
        solution=solution,
        plausibility=plausible,
        choice=choice,
        _forecast=Forecast(fit, known),
        end=end,
        holdout=holdout,
        h_intervals=h_by_interval(fit, every),
    )


def _fit_waves(inputs: Inputs) -> PeriodicEstimate:
    from fitting.methods.wave import fit_waves

    foreign = [each.name for each in PARAMETERS if each.name not in GLOSSARY]
    refuse(
        inputs.options,
        [each for each in FIT_OPTIONS if each.name in (*NOT_FOR_WAVES, *foreign)],
        "The periodic fit takes no {}: leave it out.",
    )
    if unusual := [each for each in inputs.case.unusual if each not in ("second face", "`shape=rod`")]:
        raise InputError(
            f"The periodic fit takes no {unusual[0]}: leave out --period and --model, and give the wave as it was "
            "logged, with --surface-column or --power-column."
        )
    case = inputs.case.with_material(["density", "specific_heat"])
    if case.body.is_rod:
        # A wave along a rod is fitted by its probes' distances alone.
        case = replace(case, body=SHAPELESS)
    if len(case.body.axes) < 2 and not all(
        each.place and each.position[0].kind != "mean" for each in inputs.probes
    ):
        raise InputError(
            "Ångström's method needs each probe's distance: give them like --probe 2@0cm --probe 3@3cm."
        )
    given = {**case.given, **inputs.lengths, **inputs.timing, **only(inputs.options, SWING)}
    waves = fit_waves(
        inputs.series, case.body, inputs.positions, given, inputs.ambient, inputs.knowledge(case)
    )
    plausible = plausibility(
        case, {name: each.value for name, each in waves.parameters.items()}, inputs.system
    )
    found = replace(waves, warnings=(*waves.warnings, *plausible.warnings))
    return PeriodicEstimate(
        **reported(
            found,
            (*inputs.warnings, *left_out.of_inputs(inputs, _CLIPPED)),
            (*inputs.assumptions, *inputs.material_note(case)),
        ),
        inputs=inputs,
        solution=waves.solution,
        plausibility=plausible,
        waves=waves,
    )
