from contextlib import closing

import pytest

from tests.recording.conftest import cleanup, output  # noqa: F401
from tests.recording.rig import Session


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("THERMODAQ_MQTT_USER", "THERMODAQ_MQTT_PASSWORD", "PYVISA_LIBRARY"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def start(output, cleanup):  # noqa: F811
    """Return a function that starts recording to `output` in the background."""
    return lambda ports, **options: cleanup.enter_context(closing(Session(ports, output, **options)))


@pytest.fixture
def refusal(cli, output):  # noqa: F811
    """Return a function that runs a `record` which must fail with this status, and gives its message."""

    def run(status, *arguments):
        outcome = cli("record", *arguments, "-o", output)
        assert (outcome.status, output.exists()) == (status, False), outcome.err
        assert "s3cret" not in outcome.out + outcome.err
        return outcome.err

    return run
