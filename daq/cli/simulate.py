"""`thermodaq simulate`: a pretend board to record from."""

import time

import click

from daq.cli.flags import flags
from daq.commands.simulate.options import PLAYING, PROBE


@click.command(epilog="Example: thermodaq simulate hotdog --speed 20")
@click.argument("name", metavar="hotdog|apple|soda|thermocouple")
@flags(PLAYING, PROBE)
def command(name: str, **given: object) -> None:
    """Run a pretend board to record from, until Ctrl-C.

    The first line of output is its port. The experiment starts afresh whenever the port is opened.
    """
    from daq.commands.simulate.function import chosen
    from daq.recording.interrupts import stop_on_signals
    from daq.recording.simulator.server import simulate

    scenario, speed, seed = chosen(name, **given)
    stops: list[bool] = []
    with (
        stop_on_signals(lambda: stops.append(True)),
        simulate(scenario, speed, seed) as port,
    ):
        click.echo(port)
        click.echo(
            f"Simulated: {scenario.title}; {scenario.duration / speed:g} s long.\n"
            f"In another terminal: thermodaq record {port} -o {scenario.name}.csv\nCtrl-C stops.",
            err=True,
        )
        while not stops:
            time.sleep(0.1)
