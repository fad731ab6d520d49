"""`thermodaq ports`: what can be recorded from."""

import click

from daq.cli.flags import json_flag
from daq.cli.output import emit


@click.command(epilog="Example: thermodaq ports")
@click.option("--drivers", is_flag=True, help="List the drivers and their settings instead.")
@json_flag
def command(drivers: bool, as_json: bool) -> None:
    """List serial ports, with a guess at each board. No port is opened."""
    from daq.commands.ports.function import list_drivers, survey_ports

    emit(list_drivers() if drivers else survey_ports(), as_json)
