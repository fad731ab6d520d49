"""The options of `app`, and those of the commands that it runs."""

from functools import cache
from importlib import import_module

from daq.commands.record.options import RECORDING, WRITING
from daq.commands.watch.options import LIVE
from daq.experiment import EXPERIMENT
from daq.options import Option, merged

APP = (
    *(each for each in LIVE if each.name == "http_port"),
    Option("no_browser", "switch", "Only print the address, and do not open it."),
)
# The commands that an experiment can be for, as the page names them.
ANALYSES = {
    "fit": "A body's h, k, α or τ",
    "sensor": "A probe's response",
    "time-of-death": "A time of death",
    "flux": "The heat flux into a surface",
}
# Those that work forwards from the experiment of a fit.
FORWARD = ("predict", "solve", "plan")


@cache
def declared(command: str) -> tuple[Option, ...]:
    """Return the options of a command that the page may set."""
    if command == "record":
        # The workbench never writes to a run that exists.
        return tuple(each for each in RECORDING if each not in WRITING)
    folder = "fit" if command == "batch" else command.replace("-", "_")
    options = import_module(f"daq.commands.{folder}.options").COMMAND.options
    return tuple(each for each in merged(options) if each is not EXPERIMENT)
