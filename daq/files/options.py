"""The options of every command that reads a file, or corrects readings."""

from daq.options import Option
from fitting.glossary import POSITIVE

READING = (
    Option("time_column", "text", "The column that holds time, by name or number.", "COLUMN"),
    Option("time_unit", "text", "Unit of a time column of plain numbers: ms, s, min, h.", "UNIT"),
    Option("interval", "time", "Time between rows, for a file with no time.", limits=POSITIVE),
    Option("unit", "text", "Unit of the temperatures, where the file names none.", choices=("C", "F", "K")),
    Option(
        "column_units",
        "text",
        "The unit of one column, whatever the file says: C, F, K, another such as mV, or none. Repeatable.",
        "COLUMN=UNIT",
        repeatable=True,
    ),
    Option("from", "text", "Leave out readings before this time, or this date and time.", "Q"),
    Option("to", "text", "Leave out readings after this time, or this date and time.", "Q"),
    Option(
        "excludes",
        "text",
        "Leave out the readings between two times, as in 30s..45s. Repeatable.",
        "FROM..TO",
        repeatable=True,
    ),
    Option("date_order", "text", "Order of day, month and year in dates.", choices=("dmy", "mdy", "ymd")),
    Option("sheet", "text", "The sheet of a workbook, by name or number.", "SHEET"),
    Option(
        "pattern", "text", "A regular expression for a log's lines, with a group for each value.", "REGEX"
    ),
    Option(
        "sets",
        "text",
        "A setting for a log's lines, as `record` takes. Repeatable.",
        "KEY=VALUE",
        repeatable=True,
    ),
)
# Those that choose among the readings, and so apply to a run that has been read already.
SELECTING = tuple(each for each in READING if each.name in ("from", "to", "excludes", "date_order"))

CORRECTING = (
    Option(
        "sensors",
        "text",
        "Turn a raw channel into °C: a thermocouple type (B E J K N R S T), J-as-T for a type J logged "
        "as a T, max31855, pt100, pt1000 or ntc:10k:3950. Without COLUMN, every channel it suits. Repeatable.",
        "[COLUMN=]SENSOR",
        repeatable=True,
    ),
    Option("cold_junction", "temperature", "Temperature of the terminals that the thermocouples end at."),
    Option(
        "cold_junction_columns",
        "text",
        "The channel that measures that temperature, for all probes or for one. Repeatable.",
        "[PROBE=]COLUMN",
        repeatable=True,
    ),
    Option("calibration", "path", "Apply a file made by `thermodaq calibrate`."),
)
