"""Times beyond the readings, where a cooling law's own error counts most."""

from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import daq
from benchmarks import hidden_start
from benchmarks.rigs.study import scores
from fitting import InputError
from tests.fit.simulated import noise

FAULTS = Path(__file__).parents[1] / "fixtures" / "faults"
ROAST = dict(reach="170F", probes=["Food"], ambient_column="Pit")
TIME = np.arange(0, 4000, 5.0)


def in_still_air():
    """Return a simulated mug whose h goes as the fourth root of its excess temperature."""

    def cooling(time, excess):
        return -excess * (excess / 70) ** 0.25 / 1200

    return 20 + solve_ivp(cooling, (0, TIME[-1]), [70.0], t_eval=TIME, rtol=1e-9).y[0]


def part(first, last):
    seen = (first <= TIME) & (last >= TIME)
    return daq.Run(TIME[seen], {"mug": (in_still_air() + noise(TIME.size, 0.1))[seen]})


def test_the_hidden_start_of_real_logs(shared, monkeypatch):
    # One log from each file. `python -m benchmarks.hidden_start` takes them all.
    monkeypatch.setattr(hidden_start, "LOGS", {log.file: log for log in reversed(hidden_start.LOGS)}.values())
    score = scores(list(hidden_start.trials(shared("measured"))))["hidden"]
    assert score.overall >= 0.9
    assert score.width <= 0.4


def test_the_interval_widens_with_the_reach_back():
    shares = []
    for first in (300, 1000, 2500):
        time = daq.solve("time", part(first, first + 600), initial=90, ambient=20).parameters["time"]
        assert time.overall[0] < first + 600 < time.overall[1]
        shares.append(np.ptp(time.overall) / first)
    assert shares == sorted(shares)


def test_a_forecast_allows_for_an_h_that_falls():
    truth = np.interp(-30, -in_still_air(), TIME) - 600
    typical, ideal = (
        daq.solve("time", part(0, 600), reach=30, ambient=20, rig=rig).parameters["remaining"]
        for rig in ("typical", "ideal")
    )
    assert ideal.overall[1] < truth
    assert typical.overall[0] < truth < typical.overall[1]


def test_a_roast_with_no_shape_given_conducts():
    remaining = daq.solve("time", FAULTS / "roast.csv", **ROAST).parameters["remaining"]
    assert remaining.value == pytest.approx(2272, rel=0.02)


def test_a_stall_is_named_and_its_target_is_not_in_the_past():
    with pytest.raises(InputError, match=r"stalled near .*16[12] °F"):
        daq.solve("time", FAULTS / "stall.csv", **ROAST)
