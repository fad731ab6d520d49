"""The options of `record`."""

from daq.files.options import CORRECTING
from daq.options import Option
from fitting.glossary import POSITIVE

CONNECTING = (
    Option(
        "drivers",
        "text",
        "The kind of device: arduino (the default), or another that `thermodaq ports --drivers` lists.",
        "NAME",
        repeatable=True,
    ),
    Option(
        "bauds", "text", "The baud rate; searched for if left out, or given as auto.", "N", repeatable=True
    ),
    Option("sets", "text", "A setting of the driver. Repeatable.", "[DEVICE.]KEY=VALUE", repeatable=True),
    Option(
        "pattern", "text", "A regular expression for a sketch's lines, with a group for each value.", "REGEX"
    ),
    Option("unit", "text", "The scale of temperatures that name none.", choices=("C", "F", "K")),
    Option("interval", "time", "Time between requests, for a device that must be asked.", limits=POSITIVE),
    Option(
        "wait",
        "time",
        "How long to wait for the first reading; 8 s by default, or 10 min on a pipe or MQTT.",
        limits=POSITIVE,
    ),
    Option(
        "frozen_after", "time", "Store a value that stays unchanged this long as a fault.", limits=POSITIVE
    ),
)

STOPPING = (
    Option("duration", "time", "Stop this long after the first sample.", limits=POSITIVE),
    Option("samples", "integer", "Stop after this many samples.", limits=POSITIVE),
    Option("until", "text", "Stop when the first probe, or the one named, reaches this.", "[COLUMN=]T"),
    Option("steady", "time", "Stop when every probe has been steady for this long.", limits=POSITIVE),
    Option(
        "steady_within",
        "temperature difference",
        "The change that still counts as steady; 0.2 K by default.",
        limits=POSITIVE,
    ),
)

ALARMS = Option(
    "alarms",
    "text",
    "Ring and mark the run while this holds: centre:above:70C, below:5C, rate:above:2K/min or silent:10s. "
    "In quotes, > and < do too. Repeatable.",
    "[COLUMN:]CONDITION",
    repeatable=True,
)

WRITING = (
    Option("append", "switch", "Continue the output file if it exists."),
    Option("force", "switch", "Replace the output file if it exists."),
    Option("no_capture", "switch", "Do not keep the bytes received in RUN.csv.capture, for `convert`."),
)

RECORDING = (*CONNECTING, *STOPPING, ALARMS, *WRITING, *CORRECTING)
