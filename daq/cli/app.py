"""`thermodaq app`: the workbench."""

import threading
import webbrowser
from contextlib import closing
from pathlib import Path

import click

from daq.cli.flags import flags
from daq.commands.app.options import APP
from daq.options import parse_options
from daq.recording.interrupts import stop_on_signals
from daq.text import printable


@click.command("app", epilog="Example: thermodaq app run.csv")
@click.argument("file", required=False, type=click.Path(path_type=Path), metavar="[FILE|EXPERIMENT.toml]")
@flags(APP)
def command(file: Path | None, **options: object) -> None:
    """Open the workbench: from a probe or a file to a report, in the browser.

    The first line printed is its address. It works in the folder that it is started in, and serves
    this computer only. Ctrl-C ends it, and any recording is kept.
    """
    from daq.commands.app.workbench import Workbench
    from daq.web.server import LOOPBACK, Server
    from daq.web.workbench import workbench_routes

    given, ended = parse_options(options, APP), threading.Event()
    with stop_on_signals(ended.set), closing(Workbench(Path.cwd(), file)) as bench:
        server = Server(
            workbench_routes(bench), "app.html", LOOPBACK, given.get("http_port", 0), private=True
        )
        with closing(server):
            server.start()
            click.echo(server.url)
            click.echo(
                printable(f"The workbench is at that address, and works in {Path.cwd()}. Ctrl-C ends.")
            )
            threading.Thread(target=bench.prepare, daemon=True).start()
            if not given.get("no_browser"):
                # A browser that runs in the terminal would not return.
                threading.Thread(target=webbrowser.open, args=(server.url,), daemon=True).start()
            # In steps, since Windows hears Ctrl-C only between them.
            while not ended.wait(0.2):
                pass
