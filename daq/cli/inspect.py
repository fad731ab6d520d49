"""`thermodaq inspect`: what is in a file, and how it was read."""

from pathlib import Path

import click

from daq.cli.flags import flags, json_flag
from daq.cli.output import emit
from daq.files.options import READING


@click.command("inspect", epilog="Example: thermodaq inspect logger.csv --unit F")
@click.argument("file", type=click.Path(path_type=Path))
@flags(READING)
@json_flag
def command(file: Path, as_json: bool, **options: object) -> None:
    """Show what is in a file, and how it was read.

    FILE is delimited text, a workbook (xlsx, xls, ods) or a terminal's log. Every command reads it
    in this same way, so use the options here to correct any guess that is wrong.
    """
    from daq.commands.inspect.result import Inspection
    from daq.files.reader import read

    emit(Inspection(read(file, **options)), as_json)
