"""The options of every command that serves the live view."""

from collections.abc import Mapping

from daq.experiment import EXPERIMENT
from daq.options import Option
from fitting.notices import InputError

LIVE = (
    EXPERIMENT,
    Option("target", "temperature", "Show on the live page when this temperature will be reached."),
    Option("host", "text", "Serve the page on this address, not only on this computer: 0.0.0.0.", "ADDRESS"),
    Option("http_port", "integer", "Serve the page on this port, not on any free one.", sign="non-negative"),
)


def check_page_options(live: bool, given: Mapping[str, object]) -> None:
    if not live and (stray := [option.flag for option in LIVE if given.get(option.name) is not None]):
        raise InputError(f"{stray[0]} belongs to the live page: add --live, or leave it out.")
