"""`thermodaq demo`: a simulated experiment, from the wire to the report."""

import math
from contextlib import ExitStack
from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, output_flag
from daq.cli.output import emit
from daq.commands.watch.options import LIVE, check_page_options
from daq.text import printable
from fitting.notices import InputError

_LIVE_SECONDS = 45.0  # how long a demo lasts when it is watched


@click.command(epilog="Example: thermodaq demo apple -o my-demo")
@click.argument("name", default="hotdog", metavar="[hotdog|apple|soda|thermocouple]")
@output_flag("DIR", "The folder for the run, its experiment file and the report.", default="thermodaq-demo")
@click.option(
    "--live", is_flag=True, help="Record slowly, and serve a page with the curves and a running fit."
)
@flags([option for option in LIVE if option.name != "experiment"])
@json_flag
def command(name: str, output: Path, live: bool, as_json: bool, **page: object) -> None:
    """Record, fit and report a simulated experiment; needs no hardware."""
    from daq.cli.console import attended
    from daq.commands.demo.function import Demonstration, free_stem, write_experiment
    from daq.commands.fit.function import fit
    from daq.commands.record.function import Recorder
    from daq.recording.simulator.server import find_scenario, simulate

    scenario = find_scenario(name).imperfect
    check_page_options(live, page)
    if output.exists() and not output.is_dir():
        raise InputError(f"{output} is a file: give -o a folder.")
    output.mkdir(parents=True, exist_ok=True)
    run = free_stem(output, scenario.name).with_suffix(".csv")
    experiment = write_experiment(scenario, run)
    with ExitStack() as stack:
        speed = max(scenario.duration / _LIVE_SECONDS, 1) if live else math.inf
        port = stack.enter_context(simulate(scenario, speed, seed=1))
        recorder = Recorder(port, run, no_capture=True)
        if live:
            from daq.cli.live import live_view

            view = stack.enter_context(live_view(run, recorder, experiment=experiment, **page))
        with attended(recorder, False):
            recording = recorder.run()
        click.echo(
            printable(f"Recorded {recording.samples} samples from a pretend board at {port} to {run}"),
            err=True,
        )
        emit(Demonstration(scenario, fit(experiment)), as_json, [run.with_suffix(".html")])
        click.echo(printable(f"To fit it again: thermodaq fit {experiment}"), err=True)
        if live:
            view.linger()
