"""`thermodaq materials`: the built-in materials and their sources."""

import click

from daq.cli.flags import flags, json_flag
from daq.cli.output import emit
from daq.options import UNITS, parse_options


@click.command(epilog="Example: thermodaq materials food")
@click.argument("name", required=False)
@flags([UNITS])
@json_flag
def command(name: str | None, as_json: bool, **options: object) -> None:
    """List the built-in materials and their sources.

    NAME is a material, a group (metal, plastic, building, ground or food), or a food's composition
    by mass, like water=75,protein=20,fat=5.
    """
    from daq.commands.materials.function import catalogue

    emit(catalogue(name, **parse_options(options, [UNITS])), as_json)
