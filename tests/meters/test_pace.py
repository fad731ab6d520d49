"""A meter is asked as often as it has something new, unless --interval says otherwise."""

import threading
from itertools import pairwise

import pytest

from drivers import connection
from drivers.messages import Sample
from drivers.registry import find_driver
from tests.meters.instruments import INSTRUMENTS


class Clock(threading.Event):
    """The connection's stop signal, whose waits pass at once."""

    now = 0.0

    def wait(self, timeout=None):
        self.now += timeout
        return self.is_set()


@pytest.mark.parametrize(
    ("name", "settings", "interval", "step"),
    [
        ("center309", {}, None, 3),
        ("center309", {}, 0.4, 0.4),
        ("tc4", {}, None, 1),
        ("tc4", {"channels": "1,2,3"}, None, 1),
        ("tc4", {"channels": "1,2,3,4"}, None, 2),
        ("tc4", {}, 0.1, 0.1),
    ],
)
def test_the_time_between_samples(monkeypatch, board, name, settings, interval, step):
    clock, times = Clock(), []
    monkeypatch.setattr(connection, "host_time", lambda: clock.now)
    meter = INSTRUMENTS[name]()
    board.repeat(lambda: meter.receive(board.receive()))
    link = connection.Connection(str(board.port), find_driver(name)(**settings), clock, interval=interval)
    for batch in link.batches():
        times += [message.arrived for message in batch if isinstance(message, Sample)]
        if len(times) == 4:
            clock.set()
    assert [later - earlier for earlier, later in pairwise(times)] == pytest.approx([step] * 3)
