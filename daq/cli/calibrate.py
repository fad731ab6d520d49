"""`thermodaq calibrate`: make a calibration file from ice and boiling points."""

from datetime import date
from pathlib import Path

import click

from daq.cli.flags import flags, force_flag, json_flag, output_flag
from daq.cli.output import emit
from daq.commands.calibrate.options import CALIBRATING
from daq.files.options import READING
from fitting.notices import InputError


@click.command(
    epilog="Example: thermodaq calibrate --ice ice.csv --boiling kettle.csv --altitude 350m -o probes.json"
)
@flags(CALIBRATING, READING)
@output_flag("OUT.json", "The calibration file to write.")
@force_flag
@json_flag
def command(output: Path | None, force: bool, as_json: bool, **options: object) -> None:
    """Make a probe calibration from ice and boiling points.

    One point corrects an offset; two correct the gain as well. Apply the file with
    --calibration on `record` or `convert`, which keep the raw values.
    """
    from daq.commands.calibrate.function import calibrate
    from drivers.thermometry.calibration import save_calibrations

    if output and output.exists() and not force:
        raise InputError(f"{output} exists already: choose another name, or replace it with --force.")
    result = calibrate(**options)
    if output:
        save_calibrations(output, result.calibrations, made=date.today().isoformat())
    emit(result, as_json)
    if not as_json:
        click.echo(f"\nWrote {output}" if output else "\nNothing was saved: add -o OUT.json to keep this.")
