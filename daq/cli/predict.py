"""`thermodaq predict`: the temperature and heat transferred at a given time."""

from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, report_flag
from daq.cli.output import emit
from daq.commands.predict.options import PREDICT
from daq.experiment import EXPERIMENT


@click.command(
    epilog="Example: thermodaq predict --time 1h --shape sphere --diameter 9cm --material apple "
    "--h 8 --initial 20 --ambient -15"
)
@flags(PREDICT, [EXPERIMENT])
@report_flag
@json_flag
def command(reports: tuple[Path, ...], as_json: bool, **options: object) -> None:
    """Find the temperature and heat transferred at a given time.

    A quantity is a number with an optional unit (22mm, 68F, 2min); a bare number is SI, or °C.
    Add a standard uncertainty, as in 22mm+-0.5mm, to get an interval.
    """
    from daq.commands.predict.function import predict

    emit(predict(**options), as_json, reports)
