"""`thermodaq time-of-death`: the time since death from a body's temperature."""

from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, report_flag
from daq.cli.output import check_reports, emit
from daq.commands.time_of_death.options import TIME_OF_DEATH
from daq.experiment import EXPERIMENT
from fitting.methods.time_of_death.factors import FACTORS

_NAMES = "\n".join(f"  {name:17} {factor:<5} {conditions}" for name, (factor, conditions) in FACTORS.items())


@click.command(
    "time-of-death",
    epilog=f"""\b
Corrective factors at 70 kg. A named one is adjusted for weight; a number is used as given.
{_NAMES}

\b
Example: thermodaq time-of-death --body 27 --ambient 15 --mass 80 --factor clothed --found "2026-03-01 17:00"
""",
)
@click.argument("log", required=False, type=click.Path(path_type=Path), metavar="[LOG|EXPERIMENT.toml]")
@flags(TIME_OF_DEATH, [EXPERIMENT])
@report_flag
@json_flag
def command(log: Path | None, reports: tuple[Path, ...], as_json: bool, **options: object) -> None:
    """Estimate the time since death from body temperature.

    Henssge's method, the textbook lumped body and conduction in a cylinder are shown side by side.
    This is an estimate for teaching and research. It is not validated for casework.
    """
    from daq.commands.time_of_death.function import time_of_death

    check_reports(reports)
    emit(time_of_death(log, **options), as_json, reports)
