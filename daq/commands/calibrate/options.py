"""The options of every command that corrects readings."""

from daq.options import Option

CORRECTING = (
    Option(
        "sensors",
        "text",
        "Turn a raw channel into °C: a thermocouple type (B E J K N R S T), max31855, pt100, pt1000 "
        "or ntc:10k:3950. Without COLUMN, every channel it suits. Repeatable.",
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
    Option("pressure", "pressure", "Air pressure in the room; better than --altitude.", sign="positive"),
    Option("probes", "text", "Calibrate only this channel. Repeatable.", "COLUMN", repeatable=True),
)
