"""A plan against the fits of simulated runs that follow it."""

import numpy as np
import pytest

import daq
from benchmarks.rigs import transients
from benchmarks.rigs.simulator import draw

HOT_DOG = dict(
    shape="cylinder", diameter="22mm", density=980, specific_heat=3900, k=0.55, h=600, initial=20, ambient=90
)
RUN = dict(duration=415, interval=0.5, noise=0.12)
CAN = ("--tau", "70min", "--initial", 4, "--ambient", 22)


def fitted_widths(bench, **changed):
    rows = []
    for seed in range(3):
        drawn = draw(bench, np.random.default_rng(seed))
        found = daq.fit(
            daq.Run(drawn.time, drawn.readings), **transients.typed("hotdog") | changed
        ).parameters
        rows.append([np.ptp(found[name].overall) / 2 / found[name].value for name in ("h", "k", "alpha")])
    return pytest.approx(dict(zip(("h", "k", "alpha"), np.median(rows, axis=0), strict=True)), rel=0.25)


@pytest.fixture(scope="module")
def planned():
    return daq.plan(**HOT_DOG, **RUN, at=["center", "depth:1mm"]).as_dict()


def test_its_widths_and_those_of_its_advice_are_borne_out(planned):
    bench = transients.BENCHES["hotdog"]
    assert planned["widths"] == fitted_widths(bench)
    (calipers,) = (each for each in planned["advice"] if each["code"] == "calipers")
    assert calipers["widths"] == fitted_widths(bench, diameter="22mm+-0.1mm")
    assert calipers["widths"]["alpha"] < 0.6 * planned["widths"]["alpha"]
    assert planned["simulated"]
    assert planned.keys() >= {"parameters", "undetermined", "budget"}
    assert planned["parameters"]["k"]["value"] == pytest.approx(0.55, rel=0.005)


def test_one_probe_cannot_give_k_and_a_second_is_the_best_advice():
    found = daq.plan(**HOT_DOG | {"h": 60}, duration=900, interval=5, noise=0.2)
    assert "k" in found.undetermined
    assert found.advice[0].code == "add-probe"
    assert found.advice[0].widths["k"] < 0.3


def test_a_short_run_should_be_longer(cli, tmp_path):
    outcome = cli("plan", *CAN, "--duration", "2min", "--interval", "5s", "--report", tmp_path / "plan.html")
    assert "Record for twice as long" in outcome.out
    assert "simulated" in (tmp_path / "plan.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((*CAN, "--duration", 60, "--interval", "1min"), "longer --duration"),
        ((*CAN, "--noise", 30), "as much as the noise"),
        (("--shape", "semi-infinite", "--material", "granite", "--h", 50), "--at 5cm"),
    ],
)
def test_a_plan_that_cannot_work_says_why(cli, arguments, words):
    outcome = cli("plan", *arguments)
    assert outcome.status == 2
    assert words in outcome.err
