"""`thermodaq watch`: a live view of a file that is being written."""

from pathlib import Path

import click

from daq.case.request import read_request
from daq.cli.flags import flags
from daq.cli.live import live_view, say
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.watch.options import LIVE
from daq.experiment import is_experiment
from fitting.notices import InputError


@click.command("watch", epilog="Example: thermodaq watch logger.csv --ambient 22C --target 15C")
@click.argument("file", type=click.Path(path_type=Path), metavar="FILE|EXPERIMENT.toml")
@flags(LIVE, FIT_OPTIONS)
def command(file: Path, **options: object) -> None:
    """Show a live view of a file that is being written.

    The file is only read, and may be of any kind that `inspect` reads. The options of `fit` describe
    what to fit. Ctrl-C ends.
    """
    if is_experiment(file):
        data = read_request(file, {"experiment": options["experiment"]}, FIT_OPTIONS).data
        file, options["experiment"] = Path(str(data)), file
    if file.exists() and not file.is_file():
        raise InputError(f"{file} is not a file: give a logger's file, or use `record --live` for a device.")
    if not file.parent.is_dir():
        raise InputError(f"There is no folder {file.parent} for {file.name} to appear in: check the path.")
    with live_view(file, None, **options) as page:
        say(f"{'Watching' if file.exists() else 'Waiting for'} {file}. Ctrl-C ends.")
        page.wait()
