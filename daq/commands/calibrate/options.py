"""The options of `calibrate`."""

from daq.options import Option
from fitting.glossary import POSITIVE

CALIBRATING = (
    Option(
        "ice",
        "text",
        "A recording of the probes in melting ice, or what they read there, as in T1=0.6,T2=-0.3.",
        "FILE|READINGS",
    ),
    Option(
        "boiling", "text", "The same in boiling water. One recording may serve for both.", "FILE|READINGS"
    ),
    Option("altitude", "length", "Height above sea level, which sets the boiling point."),
    Option("pressure", "pressure", "Air pressure in the room; better than --altitude.", limits=POSITIVE),
    Option("probes", "text", "Calibrate only this channel. Repeatable.", "COLUMN", repeatable=True),
)
