"""The options of `time-of-death`."""

from daq.case.options import PROPERTIES
from daq.files.options import READING
from daq.options import UNITS, Option

METHODS = ("henssge", "lumped", "conduction")
SKIN = ("skin", "surface")

LOG = (*READING, Option("probe", "text", "The log's column of body temperatures.", "COLUMN"))

CYLINDER = (
    Option("diameter", "length", "The cylinder's diameter; by default from the mass.", sign="positive"),
    Option("length", "length", "The cylinder's length; by default 1.70 m at 70 kg.", sign="positive"),
    *(option for option in PROPERTIES if option.name in ("density", "specific_heat", "k", "alpha", "h")),
)

TIME_OF_DEATH = (
    Option("body", "temperature", "The body's temperature when it was first measured."),
    Option("ambient", "temperature", "Temperature of the surroundings."),
    Option("mass", "mass", "The body's mass.", sign="positive"),
    Option("factor", "text", "Henssge's corrective factor: a number, or a name listed below.", "C"),
    Option("method", "text", "The method whose answer comes first.", choices=METHODS),
    Option(
        "at",
        "text",
        "Where it was measured: core (the default; also rectal, center) or skin (also surface).",
        "core|skin",
        choices=("core", "rectal", "center", "centre", *SKIN),
    ),
    Option("initial", "temperature", "The body's temperature at death; 37.2 °C by default."),
    Option("found", "text", 'When it was first measured, like "2026-03-01 17:00".', "TIME"),
    Option(
        "timezone", "text", "The zone of --found, like Europe/Berlin; by default this computer's.", "ZONE"
    ),
    Option(
        "readings",
        "text",
        "A later reading, like 1h=29.1 or 18:00=29.1. Repeatable.",
        "TIME=T",
        repeatable=True,
    ),
    Option("ambient_file", "path", "A log of the ambient, in place of --ambient."),
    Option(
        "ambient_column", "text", "The ambient's column in that file, or else in the body's log.", "COLUMN"
    ),
    *CYLINDER,
    *LOG,
    UNITS,
)
