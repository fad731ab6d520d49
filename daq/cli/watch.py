"""`thermodaq watch`, and the live view as `record` and `demo` offer it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import click

from daq.cli.flags import flags
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.watch.options import LIVE
from daq.recording.interrupts import stop_on_signals
from daq.text import printable
from fitting.notices import InputError

if TYPE_CHECKING:
    from daq.commands.watch.session import Recorder
    from daq.web.view import LiveView


@click.command("watch", epilog="Example: thermodaq watch logger.csv --ambient 22C --target 15C")
@click.argument("file", type=click.Path(path_type=Path), metavar="FILE|EXPERIMENT.toml")
@flags(LIVE, FIT_OPTIONS)
def command(file: Path, **options: object) -> None:
    """Show a live view of a file that is being written.

    The file is only read, and may be of any kind that `inspect` reads. The options of `fit` describe
    what to fit. Ctrl-C ends.
    """
    from daq.experiment import gather, is_experiment

    if is_experiment(file):
        data, _ = gather(file, {"experiment": options["experiment"]}, FIT_OPTIONS)
        file, options["experiment"] = Path(str(data)), file
    if file.exists() and not file.is_file():
        raise InputError(f"{file} is not a file: give a logger's file, or use `record --live` for a device.")
    if not file.parent.is_dir():
        raise InputError(f"There is no folder {file.parent} for {file.name} to appear in: check the path.")
    with live_view(file, None, **options) as page:
        _say(f"{'Watching' if file.exists() else 'Waiting for'} {file}. Ctrl-C ends.")
        page.wait()


@dataclass(frozen=True)
class Page:
    view: "LiveView"

    def wait(self) -> None:
        with stop_on_signals(self.view.session.closed.set):
            self.view.wait()

    def linger(self) -> None:
        """After a recording, keep serving for as long as someone wants its report."""
        self.view.session.finish()
        if self.view.wanted:
            _say("The report is on the live page. Press Close there, or Ctrl-C here, to end.")
            self.wait()


@contextmanager
def live_view(path: Path, recorder: "Recorder | None", **options: object) -> Iterator[Page]:
    from daq.web.view import LiveView

    with LiveView(path, recorder, **options) as view:
        _say(f"Live view: {view.url}")
        if view.exposed:
            _say("Anyone on the network can see the page. Only this full address works its controls.")
        yield Page(view)


def _say(text: str) -> None:
    click.echo(printable(text), err=bool(click.get_current_context().params.get("as_json")))
