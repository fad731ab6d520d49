"""`thermodaq solve`: the unknown that reaches a target temperature."""

from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, report_flag
from daq.cli.output import check_reports, emit
from daq.commands.predict.options import LOG, SOLVE
from daq.experiment import EXPERIMENT
from daq.options import match_options
from fitting.notices import InputError


@click.command(
    epilog="Example: thermodaq solve time --reach 70 --shape sphere --diameter 5cm --material egg "
    "--h 1200 --initial 5 --ambient 95"
)
@click.argument("unknown")
@click.argument("log", required=False, type=click.Path(path_type=Path))
@flags(SOLVE, [EXPERIMENT], LOG)
@report_flag
@json_flag
def command(
    unknown: str, log: Path | None, reports: tuple[Path, ...], as_json: bool, **options: object
) -> None:
    """Find the one unknown that reaches a target temperature.

    UNKNOWN is time, depth, h, k, alpha, tau, initial, ambient, surface-temperature, diameter, thickness,
    length, mass, power, flux, or stage for a ? in a --stage. Give everything else as for `predict`.

    `solve time LOG --initial T` finds how long a logged body has been cooling or warming, and
    `solve time LOG --reach T` how long it has still to go.
    """
    from daq.commands.solve.function import solve

    given = match_options(options, (*SOLVE, EXPERIMENT, *LOG))
    if log is None and (stray := [option.flag for option in LOG if option in given]):
        raise InputError(
            f"{stray[0]} is for reading a log: name the file after `solve time`, or leave it out."
        )
    check_reports(reports)
    emit(solve(unknown, log, **{option.name: value for option, value in given.items()}), as_json, reports)
