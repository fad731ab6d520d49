"""`thermodaq sensor`: the response time of a probe."""

from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, report_flag
from daq.cli.output import check_reports, emit
from daq.commands.sensor.options import SENSOR
from daq.experiment import EXPERIMENT


@click.command(
    "sensor", epilog="Example: thermodaq sensor plunges.csv --diameter 1mm --material thermocouple"
)
@click.argument("file", required=False, type=click.Path(path_type=Path), metavar="[FILE|EXPERIMENT.toml]")
@flags(SENSOR, [EXPERIMENT])
@report_flag
@json_flag
def command(file: Path | None, reports: tuple[Path, ...], as_json: bool, **options: object) -> None:
    """Find a probe's response time, and undo its lag.

    Every step in the file is fitted, whatever the signal's unit. With --tau, or two probes in one flow,
    no step is needed, and the fluid's true temperature is reconstructed: save it with --report fluid.csv.
    With no file, it works from --tau or from a bead's size, material and h.
    """
    from daq.commands.sensor.function import sensor

    check_reports(reports)
    emit(sensor(file, **options), as_json, reports)
