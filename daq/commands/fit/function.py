"""`fit`: estimate whatever a run and its description leave open."""

from daq.case.inputs import read_inputs
from daq.commands.fit.old_estimate import FitEstimate
from daq.commands.fit.options import FIT_OPTIONS
from daq.experiment import Source
from fitting.notices import InputError


def fit(source: Source, /, **options: object) -> FitEstimate:
    """Fit a data file, an experiment file or a `Run`. Options are the flags' names, with underscores.

    >>> from daq import Run
    >>> soda = fit(Run([0, 300], {"can": [4.0, 5.2]}), ambient="22C")
    >>> round(soda.parameters["tau"].value)
    4348
    """
    inputs = read_inputs(source, options, FIT_OPTIONS)
    inputs.require_change()
    model = inputs.options.get("model", "auto")
    if model == "periodic" or (model == "auto" and "period" in inputs.options):
        from daq.commands.fit.old_periodic import fit_periodic

        return fit_periodic(inputs)
    if "period" in inputs.options:
        raise InputError(f"The {model} model has no period: leave out --period, or use --model periodic.")
    from daq.commands.fit.result import fit_transient

    return fit_transient(inputs)
