"""The options of `sensor`."""

from daq.case.options import PROPERTIES
from daq.files.options import READING
from daq.options import UNITS, Option

STEPS = (
    Option("order", "text", "Order of the response; auto goes by the evidence.", choices=("auto", "1", "2")),
    Option(
        "starts", "time", "When a step was applied, which gives the dead time. Repeatable.", repeatable=True
    ),
    Option("trigger", "text", "A column that jumps when each step is applied, such as a switch.", "COLUMN"),
)

RECORD = (
    *READING,
    Option(
        "probes",
        "text",
        "The probe's column. Give two for two probes in one flow.",
        "COLUMN",
        repeatable=True,
    ),
    *STEPS,
    Option("compensate", "switch", "Reconstruct the fluid's temperature. --tau or two probes imply it."),
    Option("noise", "number", "The least noise to allow for in compensating, RMS.", sign="positive"),
)

BEAD = (
    Option(
        "shape", "text", "A bead, or a wire or sheath. The default is sphere.", choices=("sphere", "cylinder")
    ),
    Option("diameter", "length", "The bead's diameter.", sign="positive"),
    *(option for option in PROPERTIES if option.name in ("material", "density", "specific_heat", "k", "h")),
    Option("target_tau", "time", "Find the diameter that has this time constant.", sign="positive"),
)

SENSOR = (
    *RECORD,
    Option("tau", "time", "The probe's time constant, where it is known.", sign="positive"),
    Option("tau2", "time", "A second time constant, in series with --tau.", sign="positive"),
    Option("period", "time", "Give the amplitude and phase error at this period.", sign="positive"),
    *BEAD,
    UNITS,
)
