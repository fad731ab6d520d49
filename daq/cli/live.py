"""The live view, as `watch`, `record` and `demo` offer it."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import click

from daq.commands.watch.session import Recorder
from daq.recording.interrupts import stop_on_signals
from daq.text import printable
from daq.web.view import LiveView


@dataclass(frozen=True)
class Page:
    view: LiveView

    def wait(self) -> None:
        with stop_on_signals(self.view.session.closed.set):
            self.view.wait()

    def linger(self) -> None:
        """After a recording, keep serving for as long as someone wants its report."""
        self.view.session.finish()
        if self.view.wanted:
            say("The report is on the live page. Press Close there, or Ctrl-C here, to end.")
            self.wait()


@contextmanager
def live_view(path: Path, recorder: Recorder | None, **options: object) -> Iterator[Page]:
    with LiveView(path, recorder, **options) as view:
        say(f"Live view: {view.url}")
        if view.exposed:
            say("Anyone on the network can see the page. Only this full address works its controls.")
        yield Page(view)


def say(text: str) -> None:
    click.echo(printable(text), err=bool(click.get_current_context().params.get("as_json")))
