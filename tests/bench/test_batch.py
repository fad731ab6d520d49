from concurrent.futures import Executor, Future, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import daq
from fitting.engine.pooling import Measurement, outliers, pool

TAUS = (97, 101, 104, 99, 100, 250, 102)
GOOD = [tau for tau in TAUS if tau != 250]


def measured(values, own):
    return [Measurement(value, error, {}) for value, error in np.broadcast(values, own)]


def cans(*ends):
    return [daq.Run([0, 300], {"can": [4.0, end]}) for end in ends]


def test_equally_good_runs_pool_to_students_interval():
    pooled = pool(measured(GOOD, 0.1), "s")
    assert pooled.parameter.interval == pytest.approx(stats.ttest_1samp(GOOD, 0).confidence_interval())
    assert pooled.spread == pytest.approx(np.sqrt(np.var(GOOD, ddof=1) - 0.01))


def test_the_pooled_interval_holds_the_truth_and_sound_runs_are_seldom_outliers():
    random, held, alarms = np.random.default_rng(0), 0, 0
    for _ in range(1000):
        own = random.uniform(0.5, 3, 8)
        runs = measured(100 + random.normal(0, np.hypot(5, own)), own)
        low, high = pool(runs, "s").parameter.interval
        held, alarms = held + (low < 100 < high), alarms + bool(outliers(runs))
    assert 930 <= held <= 970
    assert alarms <= 50


def test_two_alike_outliers_do_not_hide_each_other():
    assert outliers(measured([*GOOD, 160, 161], 0.5)) == [6, 7]


def test_pooling_does_not_shrink_the_doubt_in_a_stated_mass(cooling):
    runs = [cooling(seed=seed) for seed in range(4)]
    h = daq.batch(runs, ambient=20, mass="1+-10%", area=1, specific_heat=1000).pooled["h"].parameter
    assert (h.value, h.stderr) == pytest.approx((10, 1), rel=0.03)


def test_a_class_is_fitted_in_parallel_past_its_bad_files(cli, tmp_path, cooling, write):
    for seed, tau in enumerate(TAUS):
        write(tmp_path / f"group{seed}.csv", cooling(tau, seed=seed))
    (tmp_path / "empty.csv").touch()
    write(tmp_path / "flat.csv", cooling(tau=1e12))
    (experiment := tmp_path / "mug.toml").write_text('data = "other.csv"\nambient = "20C"\n')
    summary = tmp_path / "summary.csv"
    found = cli(
        "batch", tmp_path, tmp_path / "gone.csv", experiment, "-o", summary, "--jobs", 2, "--json"
    ).json

    assert found["pooled"]["tau"]["value"] == pytest.approx(np.mean(GOOD), abs=0.2)
    assert found["pooled"]["tau"]["spread"] == pytest.approx(np.std(GOOD, ddof=1), abs=0.2)
    assert found["pooled_with_outliers"]["tau"]["value"] == pytest.approx(np.mean(TAUS), abs=0.3)
    assert found["outliers"] == [str(tmp_path / "group5.csv")]
    table = pd.read_csv(summary)
    assert table.status.tolist() == ["failed"] * 2 + ["ok"] * 5 + ["outlier", "ok", "failed"]
    assert table.tau.dropna().tolist() == pytest.approx(TAUS, rel=0.01)
    for error, words in zip(table.error.dropna(), ("empty", "nothing to fit", "check the path"), strict=True):
        assert words in error
    report = summary.with_suffix(".html").read_text(encoding="utf-8")
    assert report.count("<img") == 2
    assert "group5.csv (outlier)" in report


def test_a_second_batch_skips_and_replaces_its_summary_and_notices_copies(cli, tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.csv").write_text("time (s),can (C)\n0,4\n300,5.2\n")
    options = ["--ambient", 22, "--jobs", 1, "-o", tmp_path / "out.csv", "--json"]
    for _ in range(2):
        found = cli("batch", *tmp_path.glob("*.csv"), tmp_path / "a.csv", *options).json
        assert (len(found["runs"]), found["failed"]) == (2, [])
    assert [each["code"] for each in found["warnings"]] == ["duplicate-runs"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["-o", "a.csv"], "not an earlier summary"),
        (["-o", "out.html"], "end it in .csv"),
        (["--shape", "sphere"], "give --diameter"),
        (["--probe", "absent"], "No file could be fitted"),
    ],
)
def test_bad_usage_writes_nothing(cli, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "a.csv").write_text(data := "time (s),can (C)\n0,4\n300,5.2\n")
    outcome = cli("batch", "a.csv", "--ambient", 22, *arguments)
    assert outcome.status == 2
    assert words in outcome.err
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], data)


def test_threads_give_the_same_as_one_after_another(cooling):
    runs, ticks = [cooling(tau) for tau in GOOD[:3]], []
    with ThreadPoolExecutor(3) as executor:
        threaded = daq.batch(runs, executor=executor, progress=lambda: ticks.append(1), ambient=20)
    assert threaded.as_dict() == daq.batch(runs, ambient=20).as_dict()
    assert len(ticks) == 3


def test_a_lost_worker_costs_only_its_own_run():
    class Flaky(Executor):
        def submit(self, function, name, *arguments):
            future = Future()
            if name == "run 2":
                future.set_exception(ConnectionError("node lost"))
            else:
                future.set_result(function(name, *arguments))
            return future

    result = daq.batch(cans(5.1, 5.2, 5.3), executor=Flaky(), ambient=22)
    assert "node lost" in result.failed[0].error
    assert result.pooled["tau"].count == 2


def test_one_run_is_reported_but_not_pooled():
    result = daq.batch(cans(5.2), ambient=22)
    assert not result.pooled
    assert "Nothing is pooled" in result._repr_html_()
