import gc
import json
import os
import time
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from daq.cli.main import main

# As the command does: on small matrices, threads only get in each other's way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    # Thousands of collected tests and every library would otherwise be searched for garbage again and again.
    gc.freeze()
    gc.set_threshold(20_000)


SHARED = Path(__file__).parents[2] / "shared"


@pytest.fixture
def shared():
    """Return a function that gives the path of a third-party file, or skips the test without it."""

    def find(name):
        if not (SHARED / name).exists():
            pytest.skip(f"third-party file ../shared/{name} is absent")
        return SHARED / name

    return find


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Return a function that runs `thermodaq` in this process: cli("fit", path, "--json")."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def eventually():
    """Return a function that waits for a condition. Its limit only keeps a failure from hanging."""

    def wait(condition):
        for _ in range(1200):
            if found := condition():
                return found
            time.sleep(0.05)
        pytest.fail("the condition never held")

    return wait
