"""The options of `flux`."""

from daq.case.options import CASE
from daq.commands.fit.options import PROBES
from daq.files.options import READING
from daq.options import UNITS, Option

SHAPES = ("wall", "cylinder", "sphere", "semi-infinite")

_OF_CASE = (
    "diameter",
    "thickness",
    "material",
    "density",
    "specific_heat",
    "k",
    "alpha",
    "initial",
    "ambient",
)

FLUX = (
    *READING,
    *PROBES,
    Option("shape", "text", "The body's shape. A wall is heated alike on both faces.", choices=SHAPES),
    Option("insulated", "text", "Heat only the front of a wall.", choices=("back",), repeatable=True),
    *(option for option in CASE if option.name in _OF_CASE),
    Option(
        "noise", "temperature difference", "The least noise to allow for; more is smoother.", sign="positive"
    ),
    UNITS,
)
