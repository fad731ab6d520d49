"""`thermodaq convert`: any readable file as a clean run file."""

from pathlib import Path

import click

from daq.cli.flags import flags, force_flag, json_flag, output_flag
from daq.cli.output import emit
from daq.commands.convert.options import CONVERTING


@click.command("convert", epilog="Example: thermodaq convert logger.xlsx --from 2min -o run.csv")
@click.argument("file", type=click.Path(path_type=Path))
@output_flag("OUT.csv", "The run file to write.", required=True)
@flags(CONVERTING)
@force_flag
@json_flag
def command(file: Path, output: Path, force: bool, as_json: bool, **options: object) -> None:
    """Write any readable file as a clean run file.

    Time comes first, in seconds; temperatures are in °C; a dead reading is an empty cell.
    With --sensor or --calibration, the raw values are kept beside the corrected ones.

    Given the capture that `record` keeps beside a run, it decodes the device's bytes again. --pattern,
    --unit, --set and --driver then override what the recording used.
    """
    from daq.commands.convert.function import convert
    from daq.commands.inspect.result import Inspection

    emit(Inspection(convert(file, output, force, **options), output), as_json)
