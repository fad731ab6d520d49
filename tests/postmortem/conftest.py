from functools import partial

import pytest

from fitting.methods.time_of_death import physical


@pytest.fixture
def few_draws(monkeypatch):
    """Most of a call goes on the draws for conduction's interval, which many tests do not look at."""
    monkeypatch.setattr(physical, "distribution", partial(physical.distribution, draws=32))
