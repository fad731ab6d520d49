"""The engine alone, on linear problems whose answers are known in closed form. The readings are simulated."""

import numpy as np
import pytest

from fitting.engine.problem import Problem, Unknown, of_probe
from fitting.engine.solution import estimate
from fitting.quantity import Quantity
from fitting.signals.series import Series
from tests.fit.simulated import noise

TIME = np.arange(100.0)
SERIES = tuple(
    Series(name, TIME, 20 + 0.1 * TIME + offset + noise(100, seed=seed))
    for seed, (name, offset) in enumerate({"a": 0.3, "b": -0.5}.items())
)


def line(values, index, time):
    return values["initial"] + values["slope"] * time + of_probe(values, "offset", SERIES[index])


def solved(*unknowns, predict=line, **more):
    unknowns = (Unknown("initial", 15, -100, 100), Unknown("slope", 0, -10, 10), *unknowns)
    return estimate(Problem(SERIES, predict, unknowns, tuple(each.name for each in unknowns), **more))


def test_each_probe_has_its_own_parameter_with_a_prior():
    found = solved(*Unknown.near("offset", Quantity(0, 0.4)).for_each_probe(SERIES)).parameters
    assert found["offset:a"].value - found["offset:b"].value == pytest.approx(0.8, abs=0.02)
    # The readings cannot see an offset that both share, so the level keeps the error of the priors' mean.
    assert found["initial"].value == pytest.approx(19.9, abs=0.02)
    assert found["initial"].stderr == pytest.approx(0.4 / 2**0.5, rel=0.02)


def test_derivatives_step_over_a_solvers_error():
    offsets = Unknown.near("offset", Quantity(0, 0.4)).for_each_probe(SERIES)
    rough = solved(*offsets, predict=lambda *each: line(*each).round(4), precision=1e-5).parameters["slope"]
    slope = np.mean([np.polyfit(TIME, each.values, 1)[0] for each in SERIES])
    stderr = 0.05 / (2 * np.sum((TIME - TIME.mean()) ** 2)) ** 0.5
    assert rough.value == pytest.approx(slope, abs=0.2 * stderr)
    assert rough.stderr == pytest.approx(stderr, rel=0.3)
