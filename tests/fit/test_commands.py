import json
import math
import pickle
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

import daq
from daq.recording.simulator.scenarios import SCENARIOS
from tests.fit.simulated import HOT_DOG, codes, hot_dog, lumped, lumped_run, noise

FORMAT_1 = Path(__file__).parents[1] / "fixtures" / "experiment-v1" / "apple.toml"
SPHERE = ["--shape", "sphere", "--diameter", "2cm"]


@pytest.fixture
def table(tmp_path):
    def write(values, name="run.csv"):
        path = tmp_path / name
        path.write_text("time (s),probe (C)\n" + "".join(f"{t},{v:.3f}\n" for t, v in enumerate(values)))
        return path

    return write


@pytest.fixture
def cooling(table):
    return table(lumped(np.arange(300.0)) + noise(300))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--probe", "nothing"], "no column 'nothing'"),
        (["--shape", "sphere", "--diameter", "-2cm"], "above zero"),
        ([*SPHERE, "--probe", "probe@15mm"], "outside the body"),
        ([*SPHERE, "--probe", "probe@depth:11mm"], "outside the body"),
        (["--shape", "sphere", "--diameter", "2kg"], "not a unit of length"),
        (["--shape", "sphere"], "--diameter"),
        (["--ambient", "120C"], "away from the ambient"),
        (["--ambient", "20", "--ambient-column", "probe"], "keep one"),
        (["--start", "1h"], "readings end"),
        (["--probe", "probe", "--probe", "2"], "twice"),
        (["--model", "series"], "--shape"),
        (["--model", "periodic"], "distance"),
        (["--model", "lumped", "--period", "5s"], "no period"),
        (["--measure", "power"], "--mass"),
        (["--measure", "h", "--h", "10"], "cannot be measured"),
        (["--fit-until", "1h"], "none to predict"),
        (["--fit-until", "-5s"], "later --fit-until"),
        (["--h-every", "1h"], "--h-every"),
        (["--report", "out.docx"], ".html"),
    ],
)
def test_bad_options_get_one_sentence(cli, cooling, arguments, cause):
    outcome = cli("fit", cooling, *arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err


@pytest.mark.parametrize(
    "values",
    [
        [21.5] * 3,
        [21.5] * 200,
        21.5 + noise(200),
        21.5 + 0.25 * (noise(200) > 0),
        [21.5] * 99 + [90] + [21.5] * 99,
    ],
    ids=["short", "exact", "noisy", "flickering", "with a spike"],
)
def test_a_flat_line_is_refused(cli, table, values):
    outcome = cli("fit", table(values))
    assert outcome.status == 2
    assert "nothing to fit" in outcome.err


@pytest.mark.parametrize("content", ["", "time,probe\n"])
def test_an_empty_file_is_refused(cli, tmp_path, content):
    (tmp_path / "empty.csv").write_text(content)
    outcome = cli("fit", tmp_path / "empty.csv")
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)


def test_a_report_never_replaces_the_recording(cli, cooling):
    before = cooling.read_bytes()
    assert cli("fit", cooling, "--report", cooling).status == 2
    assert cooling.read_bytes() == before


def test_json_is_the_python_result_in_the_designed_shape(cli, cooling):
    printed = cli("fit", cooling, "--ambient", "71.6F", "--json").json
    assert printed == daq.fit(cooling, ambient="71.6F").as_dict()
    assert printed.keys() >= {"model", "parameters", "undetermined", "rms", "warnings"}
    assert printed["parameters"]["tau"].keys() == {"value", "stderr", "interval", "overall", "unit"}
    assert printed["parameters"]["tau"]["value"] == pytest.approx(60, rel=0.005)
    assert printed["rms"] == pytest.approx(0.05, rel=0.1)


def test_the_reports_command_gives_the_same_answer(cli):
    result = daq.fit(FORMAT_1)
    (command,) = (
        block.text
        for section in result.document().sections
        for block in section.blocks
        if hasattr(block, "text")
    )
    assert cli(*shlex.split(command)[1:], "--json").json == result.as_dict()


def test_an_estimate_can_be_sent_to_another_process():
    result = daq.fit(lumped_run())
    assert pickle.loads(pickle.dumps(result)).as_dict() == result.as_dict()


def test_a_format_1_experiment_opens_and_flags_override_it(cli):
    stored = cli("fit", FORMAT_1, "--json").json["parameters"]
    assert stored["k"]["value"] == pytest.approx(0.418, rel=0.02)
    doubled = cli("fit", FORMAT_1, "--specific-heat", 2 * 3810, "--json").json["parameters"]
    assert doubled["k"]["value"] == pytest.approx(2 * stored["k"]["value"], rel=1e-3)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('data = "run.csv"\ndiametre = "2cm"', "did you mean 'diameter'"),
        ("diameter = 22mm", "quotes"),
        ("ambient = 20", "names no data file"),
        ('format = 99\ndata = "run.csv"', "upgrade"),
        ('data = "gone.csv"', "gone.csv"),
    ],
)
def test_bad_experiment_files(cli, tmp_path, text, cause):
    (tmp_path / "bad.toml").write_text(text)
    outcome = cli("fit", tmp_path / "bad.toml")
    assert outcome.status == 2
    assert cause in outcome.err


def test_compare_agrees_with_the_true_values_and_not_with_a_wrong_h():
    options = dict(HOT_DOG, k=0.76, probes=["centre@center", "skin@depth:1mm"])
    right, wrong = (daq.compare(hot_dog(), **options, h=h) for h in (600, 300))
    assert right.rms == pytest.approx(0.05, rel=0.1)
    assert (codes(right), codes(wrong)) == ([], ["prediction-misses"])
    # A slower body could be made to look better by starting it early.
    assert wrong.values["start"] == pytest.approx(15, abs=0.2)


def test_compare_predicts_from_the_given_values_alone(cli, table):
    path = table([80, 70, 65])
    content = cli("compare", path, "--ambient", 20, "--tau", "5s", "--initial", 80, "--json").json
    expected = [20 + 60 * math.exp(-t / 5) for t in range(3)]
    assert [point["predicted"] for point in content["points"]] == pytest.approx(expected)
    assert content["max_error"] == pytest.approx(65 - expected[2])
    assert "--tau" in cli("compare", path, "--ambient", 20).err


def test_compare_draws_its_band_from_the_stated_uncertainties():
    result = daq.compare(lumped_run(), ambient="22+-0.5", tau=60, initial=80, start=20, lag=0, rig="ideal")
    assert result.band(0, np.array([20.0, 80.0])) == pytest.approx(
        [0, 1.959964 * 0.5 * (1 - 1 / math.e)], abs=1e-6
    )


@pytest.mark.parametrize("name", SCENARIOS)
def test_demo_recovers_the_truth(cli, tmp_path, name):
    content = cli("demo", name, "-o", tmp_path, "--json").json
    assert content["simulated"]
    assert not content["warnings"]
    for key in {"h", "k"} & content["truth"].keys():
        low, high = content["parameters"][key]["overall"]
        truth = SCENARIOS[name].truth[key]
        assert 0.7 * truth < low < truth < high < 1.3 * truth
    page = (tmp_path / f"{name}.html").read_text(encoding="utf-8")
    assert "True against recovered" in page
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    again = json.loads(cli("fit", tmp_path / f"{name}.toml", "--json").out)
    assert again["parameters"] == content["parameters"]


def test_demo_replaces_nothing(cli, tmp_path):
    (tmp_path / "thermocouple.csv").write_text("mine")
    outcome = cli("demo", "thermocouple", "-o", tmp_path)
    assert "True against recovered" in outcome.out
    assert (tmp_path / "thermocouple.csv").read_text() == "mine"
    assert (tmp_path / "thermocouple-2.csv").exists()


def test_a_file_of_unix_times_takes_them_as_options_too(cli, tmp_path):
    rows = "".join(f"{1760000000 + t},{value:.3f}\n" for t, value in enumerate(lumped(np.arange(300.0))))
    (path := tmp_path / "unix.csv").write_text("timestamp,probe (C)\n" + rows)
    content = cli("fit", path, "--start", 1760000020, "--to", 1760000199, "--json").json
    assert content["probes"][0]["used"] == 200
    assert content["parameters"]["tau"]["value"] == pytest.approx(60, rel=1e-3)
