from contextlib import ExitStack

import numpy as np
import pytest

from tests.app.user import User
from tests.browser import chromium, serving


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (folder := tmp_path / "lab").mkdir()
    monkeypatch.chdir(folder)
    return folder


@pytest.fixture
def workbench(folder):
    """Return a function that starts `thermodaq app` in the folder, and gives a user with its page open."""
    with ExitStack() as stack:
        context = stack.enter_context(chromium())

        def start(*arguments, **where):
            process, url = stack.enter_context(serving("app", "--no-browser", *arguments, **where))
            user = User(context, url)
            user.process = process
            return user

        yield start


@pytest.fixture(scope="session")
def mug():
    """Return a function that makes a simulated log: from 80 °C towards 20 °C at 10 s, with τ of 100 s."""

    def make(name="mug", tau=100.0, knock=0.0, seed=0, unit="C"):
        time = np.arange(0, 400.5, 2.0)
        values = 20 + 60 * np.exp(-np.maximum(time - 10, 0) / tau) + knock * ((time > 165) & (time < 235))
        values += np.random.default_rng(seed).normal(0, 0.05, time.size)
        rows = "".join(f"{t:g},{value:.3f}\n" for t, value in zip(time, values, strict=True))
        return f"# simulated\ntime (s),{name} ({unit})\n{rows}".encode()

    return make
