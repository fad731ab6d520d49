from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, report_flag
from daq.cli.output import check_reports, emit
from daq.commands.fit.options import COMPARE_OPTIONS
from daq.experiment import EXPERIMENT


@click.command(
    "compare", epilog="Example: thermodaq compare run.csv --ambient 22C --tau 70min --report soda.html"
)
@click.argument("file", type=click.Path(path_type=Path), metavar="FILE|EXPERIMENT.toml")
@flags(COMPARE_OPTIONS, [EXPERIMENT])
@report_flag
@json_flag
def command(file: Path, reports: tuple[Path, ...], as_json: bool, **options: object) -> None:
    """Set a prediction from given values against a run.

    No property is fitted. Only --initial, --start and --lag come from the readings, if left out.
    """
    from daq.commands.compare.function import compare

    check_reports(reports)
    emit(compare(file, **options), as_json, reports)
