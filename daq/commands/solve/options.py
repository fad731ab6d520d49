"""The options of `solve`."""

from daq.case.options import PARAMETERS, PROBES, SWING
from daq.commands.predict.options import FORWARD, ONE_PLACE, ONE_TIME
from daq.files.options import CORRECTING, READING
from daq.options import RIG, Command, Option

SOLVE = (
    Option("reach", "temperature", "The temperature to reach, or the one that was read."),
    Option("surface_reach", "temperature", "The surface's limit or reading then; finds a second unknown."),
    ONE_TIME,
    ONE_PLACE,
    *FORWARD,
    RIG,
)
# What `solve time` takes besides, to read a log.
LOG = (*READING, *CORRECTING, *PROBES)
UNKNOWNS = (
    "time",
    "depth",
    *(each.flag[2:] for each in (*PARAMETERS, *SWING)),
    "stage",
)
COMMAND = Command(
    """Find the one unknown that reaches a target temperature.

    UNKNOWN is time, depth, any number that describes the case, or stage for a ? in a --stage.
    Give everything else as for `predict`.

    `solve time LOG --initial T` finds how long a logged body has been cooling or warming, and
    `solve time LOG --reach T` how long it has still to go.
    """,
    "time --reach 70 --shape sphere --diameter 5cm --material egg --h 1200 --initial 5 --ambient 95",
    (*SOLVE, *LOG),
    ("UNKNOWN", "[LOG]"),
    notes=f"The unknowns: {', '.join(UNKNOWNS)}.",
)
