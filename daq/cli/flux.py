"""`thermodaq flux`: surface heat flux from a probe inside the body."""

from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, report_flag
from daq.cli.output import check_reports, emit
from daq.commands.flux.options import FLUX
from daq.experiment import EXPERIMENT


@click.command(
    "flux",
    epilog="""\b
Example: thermodaq flux quench.csv --shape cylinder --diameter 20mm --material stainless-steel
           --probe 2@depth:2mm --ambient 20 --report curves.csv""",
)
@click.argument("file", type=click.Path(path_type=Path), metavar="FILE|EXPERIMENT.toml")
@flags(FLUX, [EXPERIMENT])
@report_flag
@json_flag
def command(file: Path, reports: tuple[Path, ...], as_json: bool, **options: object) -> None:
    """Find surface heat flux, surface temperature and h against time from an interior probe.

    The body must be at one temperature when the record begins. The smoothing is chosen from the noise.
    Flux is positive into the body, and h needs --ambient.
    """
    from daq.commands.flux.function import flux

    check_reports(reports)
    emit(flux(file, **options), as_json, reports)
