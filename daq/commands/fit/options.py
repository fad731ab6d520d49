"""The options of `fit`."""

from daq.case.options import CASE, DRIVES, PROBES, model_option
from daq.experiment import EXPERIMENT
from daq.files.options import CORRECTING, READING
from daq.options import RIG, UNITS, Command, Option
from fitting.glossary import POSITIVE
from fitting.models.model import Model
from fitting.models.registry import models

_EFFECTS = dict.fromkeys(name.replace("_", "-") for each in models().values() for name in each.optional)
_FITTING = (
    model_option("The model to fit; auto chooses and says why."),
    Option(
        "measures",
        "text",
        "Estimate this, where it would be assumed, left out or taken from --material: h, k, alpha, start, or an effect "
        "such as emissivity or heater-capacity. Repeatable.",
        "NAME",
        choices=("h", "k", "alpha", "start", *_EFFECTS),
        repeatable=True,
    ),
    Option("period", "time", "Period of the wave, for the periodic model.", limits=POSITIVE),
    Option("fit_until", "time", "Fit the readings up to this time, and predict the rest."),
    Option("h_every", "time", "Also give h for each interval of this length.", limits=POSITIVE),
)

FIT_OPTIONS = (*READING, *CORRECTING, *PROBES, *DRIVES, *CASE, *_FITTING, RIG, UNITS, EXPERIMENT)
NOT_FOR_WAVES = ("alpha", "start", "fit_until", "h_every", "stages")


def is_wave(model: Model | None, has_period: bool) -> bool:
    """Whether a fit is of a settled wave, and not of a change."""
    return model.periodic if model else has_period


COMMAND = Command(
    """Estimate tau, h, alpha and k from a run.

    What is given is known, and what is left out is estimated or reported as not determined.
    A quantity Q may carry a unit and a standard uncertainty: 22mm+-0.5mm.
    """,
    "run.csv --shape sphere --diameter 8cm --material apple --ambient 22C --probe centre@center "
    "--probe skin@depth:2mm --report apple.html",
    FIT_OPTIONS,
    ("FILE|EXPERIMENT.toml",),
)
