"""`thermodaq record`: devices into a run file."""

from contextlib import ExitStack
from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, output_flag
from daq.cli.output import emit
from daq.commands.record.options import RECORDING
from daq.commands.watch.options import LIVE, check_page_options


@click.command(epilog="Example: thermodaq record /dev/ttyACM0 -o run.csv --duration 10min")
@click.argument("ports", nargs=-1, required=True, metavar="[NAME=]PORT...")
@output_flag("RUN.csv", "The run file to write.", required=True)
@flags(RECORDING)
@click.option("--raw", is_flag=True, help="Show every byte that arrives.")
@click.option("--live", is_flag=True, help="Serve a page with the curves and a running fit.")
@flags(LIVE)
@json_flag
def command(
    ports: tuple[str, ...], output: Path, raw: bool, live: bool, as_json: bool, **options: object
) -> None:
    """Record a device to a run file.

    PORT is a serial port, such as COM3 or /dev/ttyACM0, a pyserial URL, - for standard input, a FIFO,
    mqtt://HOST/TOPIC, w1:// or visa://RESOURCE. Enter marks an event, and Ctrl-C stops.
    With several ports, give --driver and --baud once for all, or once for each in order.
    """
    from daq.cli.console import attended
    from daq.commands.record.function import Recorder

    page = {option.name: options.pop(option.name) for option in LIVE}
    check_page_options(live, page)
    recorder = Recorder(ports, output, **options)
    with ExitStack() as stack:
        if live:
            from daq.cli.live import live_view

            view = stack.enter_context(live_view(output, recorder, **page))
        with attended(recorder, raw):
            recording = recorder.run()
        emit(recording, as_json)
        if live:
            view.linger()
