"""The options of `firmware`."""

from daq.options import Option
from fitting.glossary import POSITIVE

WIRING = (
    Option(
        "probes",
        "text",
        "One for each chip: max6675 (the default), max31855 or max31856. Pins count down from 10.",
        "[NAME=]CHIP[:TYPE][@PIN]",
        repeatable=True,
    ),
    Option("interval", "time", "Time between samples; 0.5 s by default.", limits=POSITIVE),
    Option(
        "mains", "text", "Mains frequency for a MAX31856 to filter out; 50 by default.", choices=("50", "60")
    ),
)
