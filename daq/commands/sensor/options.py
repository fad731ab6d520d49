"""The options of `sensor`."""

from daq.case.options import MATERIAL, options_of
from daq.experiment import EXPERIMENT
from daq.files.options import CORRECTING, READING
from daq.options import RIG, UNITS, Command, Option
from fitting.glossary import POSITIVE, terms

STEPS = (
    Option("order", "text", "Order of the response; auto goes by the evidence.", choices=("auto", "1", "2")),
    Option(
        "starts", "time", "When a step was applied, which gives the dead time. Repeatable.", repeatable=True
    ),
    Option("trigger", "text", "A column that jumps when each step is applied, such as a switch.", "COLUMN"),
)

RECORD = (
    *READING,
    *CORRECTING,
    Option(
        "probes",
        "text",
        "The probe's column. Give two for two probes in one flow.",
        "COLUMN",
        repeatable=True,
    ),
    *STEPS,
    Option("compensate", "switch", "Reconstruct the fluid's temperature. --tau or two probes imply it."),
    Option("noise", "number", "The least noise to allow for in compensating, RMS.", limits=POSITIVE),
)

BEAD = (
    Option(
        "shape", "text", "A bead, or a wire or sheath. The default is sphere.", choices=("sphere", "cylinder")
    ),
    Option("diameter", "length", "The bead's diameter.", limits=POSITIVE),
    MATERIAL,
    *options_of(terms("density specific_heat k h")),
    Option("target_tau", "time", "Find the diameter that has this time constant.", limits=POSITIVE),
)

SENSOR = (
    *RECORD,
    Option("tau", "time", "The probe's time constant, where it is known.", limits=POSITIVE),
    Option("tau2", "time", "A second time constant, in series with --tau.", limits=POSITIVE),
    Option("period", "time", "Give the amplitude and phase error at this period.", limits=POSITIVE),
    *BEAD,
    RIG,
    UNITS,
    EXPERIMENT,
)


COMMAND = Command(
    """Find a probe's response time, and undo its lag.

    Every step in the file is fitted, whatever the signal's unit. With --tau, or two probes in one flow,
    no step is needed, and the fluid's true temperature is reconstructed: save it with --report fluid.csv.
    With no file, it works from --tau or from a bead's size, material and h.
    """,
    "plunges.csv --diameter 1mm --material thermocouple",
    SENSOR,
    ("[FILE|EXPERIMENT.toml]",),
)
