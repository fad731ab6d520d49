"""The options of `predict`, `solve` and `chart`."""

from daq.case.options import CASE
from daq.commands.fit.options import PROBES
from daq.files.options import READING
from daq.options import UNITS, Option

_POSITION = "center, surface, mean, a distance from the centre (5mm), or depth:1mm; one per axis, with commas"


SWING = (
    Option("period", "time", "Period of surroundings that swing about their mean.", sign="positive"),
    Option("amplitude", "temperature difference", "Half of that swing, peak to peak.", sign="positive"),
)

_SHARED = (
    Option(
        "model",
        "text",
        "auto is the exact solution where k or alpha is known, and otherwise lumped.",
        choices=("auto", "series", "one-term", "lumped", "semi-infinite", "periodic"),
    ),
    *CASE,
    *SWING,
    Option("freezing_point", "temperature", "Warn if the body crosses this. A food --material has its own."),
    UNITS,
)

PREDICT = (
    Option(
        "times",
        "text",
        "Time since the start. A list (5min,10min) or a range (0..1h, or 0..1h:5min) gives a table.",
        "Q",
        repeatable=True,
    ),
    Option("at", "text", f"Where: {_POSITION}. Repeatable.", "POSITION", repeatable=True),
    Option("sweep", "text", "Vary one input, like h=10..100 or diameter=2cm,3cm,5cm.", "NAME=VALUES"),
    *_SHARED,
)

_TIME = Option("time", "time", "Time since the start.", sign="positive")
_AT = Option("at", "text", f"Where: {_POSITION}.", "POSITION")

SOLVE = (
    Option("reach", "temperature", "The temperature to reach, or the one that was read."),
    Option("surface_reach", "temperature", "The surface's limit or reading then; finds a second unknown."),
    _TIME,
    _AT,
    *_SHARED,
)

# What `solve time` takes besides, to read a log.
LOG = (*READING, *PROBES)

_DIMENSIONLESS = (
    Option("biot", "number", "Bi to mark, on the half-thickness or radius.", sign="positive"),
    Option("fourier", "number", "Fo to mark, with --biot, in place of a physical case.", sign="positive"),
)

CHART = (_TIME, _AT, *_DIMENSIONLESS, *CASE)
