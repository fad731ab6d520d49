"""The options of `fit` and `compare`."""

from daq.case.options import CASE
from daq.files.options import READING
from daq.options import UNITS, Option

_MODELS = ("auto", "lumped", "one-term", "series", "semi-infinite")

PROBES = (
    Option(
        "probes",
        "text",
        "A column, and where its probe is: center, surface, mean, 5mm or depth:1mm+-0.3mm. Repeatable.",
        "COLUMN[@POSITION]",
        repeatable=True,
    ),
    Option("ambient_column", "text", "The column that holds a measured, changing ambient.", "COLUMN"),
    Option("start", "time", "When the body met its new surroundings, on the run's clock."),
    Option("lag", "time", "The probes' own time constant.", sign="non-negative"),
)


_FITTING = (
    Option("model", "text", "The model to fit; auto chooses and says why.", choices=(*_MODELS, "periodic")),
    Option(
        "measures",
        "text",
        "Estimate this, where it would be assumed or taken from --material. Repeatable.",
        choices=("h", "k", "alpha", "start", "emissivity", "h-exponent", "power"),
        repeatable=True,
    ),
    Option("period", "time", "Period of the wave, for the periodic model.", sign="positive"),
    Option("fit_until", "time", "Fit the readings up to this time, and predict the rest."),
    Option("h_every", "time", "Also give h for each interval of this length.", sign="positive"),
)

FIT_OPTIONS = (*READING, *PROBES, *CASE, *_FITTING, UNITS)
COMPARE_OPTIONS = (
    *READING,
    *PROBES,
    *CASE,
    Option("model", "text", "The model to predict with.", choices=_MODELS),
    UNITS,
)
