import numpy as np
import pytest

from daq import Run


@pytest.fixture(scope="session")
def cooling():
    """Return a function that makes a simulated lumped run, from 80 °C towards 20 °C at t = 10 s."""

    def make(tau=100.0, end=400.0, step=2.0, noise=0.05, seed=0, name="mug"):
        times = np.arange(0, end, step)
        clean = 20 + 60 * np.exp(-np.maximum(times - 10, 0) / tau)
        return Run(times, {name: clean + np.random.default_rng(seed).normal(0, noise, times.size)})

    return make


@pytest.fixture(scope="session")
def write():
    """Return a function that saves a run's first channel as a plain CSV file."""

    def save(path, run):
        channel = run.channels[0]
        rows = "".join(f"{t:g},{value:.3f}\n" for t, value in zip(run.time, channel.values, strict=True))
        path.write_text(f"time (s),{channel.name} (C)\n{rows}", encoding="utf-8")
        return path

    return save
