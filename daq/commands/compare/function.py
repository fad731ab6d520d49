"""`compare`: a prediction from given values, set against a run."""

from dataclasses import replace

from daq.case.describe import describe
from daq.case.forward import may_conduct, set_up
from daq.case.inputs import Inputs, read_inputs
from daq.case.request import read_request
from daq.commands.compare.options import COMPARE_OPTIONS
from daq.commands.compare.result import Comparison
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.predict.assumptions import defaults
from daq.files.run import Source
from daq.keywords import takes
from daq.report.digits import quantity
from daq.results import left_out
from fitting.glossary import term
from fitting.methods.transient.comparison import Expected, find_timing, mixing_model, rough_temperatures
from fitting.models.accuracy import TOLERANCE
from fitting.notices import InputError
from fitting.quantity import Quantity, values_of
from fitting.typical import of_correlation


@takes(COMPARE_OPTIONS)
def compare(source: Source, /, **options: object) -> Comparison:
    """Set a prediction against a file, a `Run` or a pandas table. No property is fitted.

    >>> from daq import Run
    >>> round(compare(Run([0, 100], {"can": [4.0, 15.0]}), ambient=22, tau=100).agreement.max_error, 2)
    0.38
    """
    return _compare(read_inputs(read_request(source, options, COMPARE_OPTIONS, also_stored=FIT_OPTIONS)))


def _compare(inputs: Inputs) -> Comparison:
    case, wanted = inputs.case.with_material(), inputs.options.get("model")
    if wanted and wanted.periodic:
        raise InputError("A settled swing has no start to line up with the run: use `thermodaq fit` for it.")
    inside = any(each[0].kind not in ("center", "mean") for each in inputs.positions)
    forward = set_up(inputs.options, [each.place for each in inputs.probes], inside)
    setup = inputs.setup(forward.model, {**case.given, **forward.defaults})
    rough = rough_temperatures(setup)
    stated = {**rough, **setup.guesses, **setup.values}
    forward.require(stated)
    if may_conduct(inputs.options, forward) and forward.is_thick(
        forward.complete(stated), setup.span[1] - setup.span[0]
    ):
        return _compare(replace(inputs, options={**inputs.options, "conducts": True}))
    timing = find_timing(setup)
    if not wanted and (mixing := mixing_model(case, setup, timing)):
        options = {**inputs.options, "model": mixing}
        return _compare(replace(inputs, options=options, case=describe(options)))
    given = {key: Quantity(value) for key, value in timing.items()} | dict(setup.given)
    given |= {name: Quantity(value) for name, value in setup.guesses.items()}
    notes = [
        *defaults(forward, inputs.system),
        *(each for each in forward.notes if each not in inputs.assumptions),
    ]
    name = case.body.h_name
    if forward.expects_h:
        given[name] = Quantity(forward.complete(rough | values_of(given))[name])
        notes.append(
            f"h is the {quantity(given[name].value, term('h').unit, digits=3)} to expect in this fluid."
        )
    if told := [f"{term(name).label} {quantity(value, term(name).unit)}" for name, value in timing.items()]:
        notes.append(f"Taken from the readings, since not given: {', '.join(told)}.")
    if (known := inputs.knowledge(case)) and forward.expects_h:
        known = replace(known, given={**known.given, name: of_correlation(given[name].value)})
    setup, notices = replace(setup, given=given, guesses={}).refined(
        setup.derive(values_of(given)), TOLERANCE / 2
    )
    prediction = Expected(setup, known, "initial" in timing)
    return Comparison(
        inputs=inputs,
        prediction=prediction,
        warnings=(*inputs.warnings, *left_out.of_inputs(inputs), *notices, *prediction.warnings()),
        assumptions=(*inputs.assumptions, *inputs.material_note(case), *notes),
    )
