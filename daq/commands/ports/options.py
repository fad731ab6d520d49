"""The options of `ports`."""

from daq.options import Command, Option

COMMAND = Command(
    """List serial ports, with a guess at each board. No port is opened.""",
    "",
    (Option("drivers", "switch", "List the drivers and their settings instead."),),
    reports=False,
)
