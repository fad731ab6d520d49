from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, report_flag
from daq.cli.output import check_reports, emit
from daq.commands.fit.options import FIT_OPTIONS
from daq.experiment import EXPERIMENT


@click.command(
    "fit",
    epilog="""\b
Example: thermodaq fit run.csv --shape sphere --diameter 8cm --material apple --ambient 22C
           --probe centre@center --probe skin@depth:2mm --report apple.html""",
)
@click.argument("file", type=click.Path(path_type=Path), metavar="FILE|EXPERIMENT.toml")
@flags(FIT_OPTIONS, [EXPERIMENT])
@report_flag
@json_flag
def command(file: Path, reports: tuple[Path, ...], as_json: bool, **options: object) -> None:
    """Estimate tau, h, alpha and k from a run.

    What is given is known, and what is left out is estimated or reported as not determined.
    A quantity Q may carry a unit and a standard uncertainty: 22mm+-0.5mm.
    """
    from daq.commands.fit.function import fit

    check_reports(reports)
    emit(fit(file, **options), as_json, reports)
