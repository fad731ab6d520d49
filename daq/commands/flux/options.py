"""The options of `flux`."""

from daq.case.options import MATERIAL, PROBES, options_of
from daq.experiment import EXPERIMENT
from daq.files.options import READING
from daq.options import RIG, UNITS, Command, Option
from fitting.glossary import POSITIVE, terms

SHAPES = ("wall", "cylinder", "sphere", "semi-infinite")


FLUX = (
    *READING,
    *PROBES,
    Option("shape", "text", "The body's shape. A wall is heated alike on both faces.", choices=SHAPES),
    Option("insulated", "text", "Heat only the front of a wall.", choices=("back",), repeatable=True),
    MATERIAL,
    *options_of(terms("diameter thickness density specific_heat k alpha initial ambient")),
    Option(
        "noise", "temperature difference", "The least noise to allow for; more is smoother.", limits=POSITIVE
    ),
    RIG,
    UNITS,
    EXPERIMENT,
)


COMMAND = Command(
    """Find surface heat flux, surface temperature and h against time from an interior probe.

    The body must be at one temperature when the record begins. The smoothing is chosen from the noise.
    Flux is positive into the body, and h needs --ambient.
    """,
    "quench.csv --shape cylinder --diameter 20mm --material stainless-steel --probe 2@depth:2mm "
    "--ambient 20 --report curves.csv",
    FLUX,
    ("FILE|EXPERIMENT.toml",),
)
