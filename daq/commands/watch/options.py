"""The options of every command that serves the live view."""

from collections.abc import Mapping

from daq.experiment import EXPERIMENT
from daq.options import Option, refuse
from fitting.glossary import NON_NEGATIVE

LIVE = (
    EXPERIMENT,
    Option("target", "temperature", "Show on the live page when this temperature will be reached."),
    Option("host", "text", "Serve the page on this address, not only on this computer: 0.0.0.0.", "ADDRESS"),
    Option("http_port", "integer", "Serve the page on this port, not on any free one.", limits=NON_NEGATIVE),
)


def check_page_options(live: bool, given: Mapping[str, object]) -> None:
    refuse(given, () if live else LIVE, "{} belongs to the live page: add --live, or leave it out.")
