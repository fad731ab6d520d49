import pytest

from tests.recording.conftest import board, cleanup, new_board, output, start  # noqa: F401
from tests.streams import both_ways


@pytest.fixture(params=["live", "saved"])
def take(request, tmp_path):
    """Return a function that reads a stream, in one of the two ways."""
    if request.param == "live":
        return both_ways.live
    return lambda steps, **settings: both_ways.saved(steps, tmp_path, **settings)
