"""A live view from start to finish: options checked, page served, everything put away."""

from pathlib import Path
from typing import Self

from daq.case.describe import describe
from daq.case.request import read_request
from daq.commands.fit.options import FIT_OPTIONS
from daq.commands.watch.options import LIVE
from daq.commands.watch.session import Recorder, Session
from daq.files.options import READING
from daq.options import only, parse_options
from daq.web.live import live_routes
from daq.web.server import LOOPBACK, Server

_PAGE_IS_OPEN = 5.0  # seconds since its last request
_PAGE_IS_GONE = 30.0


class LiveView:
    """Serves a page about the file at `path` while the `with` block lasts.

    Options are those of `LIVE`, and any of `fit`, which override the experiment file's.
    """

    def __init__(self, path: Path, recorder: Recorder | None = None, **options: object) -> None:
        serving = {option.name: options.pop(option.name, None) for option in LIVE}
        given = parse_options(serving, LIVE)
        request = read_request(path, {**options, "experiment": given.get("experiment")}, FIT_OPTIONS)
        # A slip in the description is better found now than after the plunge.
        describe(request.options)
        # How an experiment's own data file is read does not concern a new recording.
        self.session = Session(
            path, request.besides_reading, {} if recorder else only(request.typed, READING), recorder
        )
        self.session.aim("" if serving["target"] is None else str(serving["target"]))
        self._server = Server(
            live_routes(self.session), "index.html", given.get("host") or LOOPBACK, given.get("http_port", 0)
        )
        self.url, self.exposed = self._server.url, self._server.access.exposed

    def __enter__(self) -> Self:
        self.session.start()
        self._server.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.session.close()
        self._server.close()

    @property
    def wanted(self) -> bool:
        """Whether someone is at the page, and did not end the recording from the terminal."""
        return self.session.unseen_for() < _PAGE_IS_OPEN and not self.session.interrupted

    def wait(self) -> None:
        """Block until Close is pressed, or the run has ended and every page has gone."""
        session = self.session
        while not session.closed.wait(0.2):
            if session.ended.is_set() and session.unseen_for() > _PAGE_IS_GONE:
                return
