"""What the report of a fit or a comparison says and draws."""

import hashlib
import shlex

import matplotlib.figure
import numpy as np
import pandas as pd
import pytest
from scipy.special import erfc

import daq
from daq.report.document import Code, Table
from daq.report.images import render

WATERY = dict(k=0.6, density=1000, specific_heat=4000, initial=20, start=0, lag=0)
RISE = daq.Run([0, 300, 600], {"a": [20, 40, 50], "b": [20, 50, 60]})


def drawn(result, name):
    (figure,) = (each for each in result.document().figures if each.name == name)
    figure.draw(canvas := matplotlib.figure.Figure())
    return canvas.axes[0]


def blocks(result, kind):
    return [
        block for section in result.document().sections for block in section.blocks if isinstance(block, kind)
    ]


def test_the_report_names_its_data_and_its_command_gives_the_same_answer(cli, tmp_path, cooling, write):
    path = write(tmp_path / "my run.csv", cooling())
    estimate = daq.fit(path, ambient="68F+-0.2", to="5min")
    assert hashlib.sha256(path.read_bytes()).hexdigest() in estimate._repr_html_()
    (command,) = blocks(estimate, Code)
    words = [word.strip('"') for word in shlex.split(command.text.replace("\\", "/"))]
    assert cli(*words[1:], "--json").json == estimate.as_dict()


def test_exported_curves_follow_the_true_one(tmp_path, cooling):
    (path,) = daq.fit(cooling(), ambient=20).save(tmp_path / "curves.csv")
    table = pd.read_csv(path)
    assert table["mug predicted (C)"].to_numpy() == pytest.approx(cooling(noise=0)["mug"], abs=0.15)
    misses = table["mug (C)"] - table["mug predicted (C)"]
    assert table["mug residual (K)"].to_numpy() == pytest.approx(misses.to_numpy(), abs=1e-5)


def test_us_units_change_what_is_shown_and_not_the_json(cli, tmp_path):
    (path := tmp_path / "can.csv").write_text("time (s),can (C)\n0,0\n100,50\n")
    # τ = 100 s / ln 2, so h = m c ln 2 / (A 100 s) = 6.931 W/(m² K), which is 1.221 Btu/(h ft² °F).
    given = ["--ambient", 100, "--mass", 1, "--area", 1, "--specific-heat", 1000, "--units", "us"]
    assert "1.22 Btu/(h ft² °F)" in cli("fit", path, *given).out
    assert cli("fit", path, *given, "--json").json["parameters"]["h"]["value"] == pytest.approx(
        6.931, abs=1e-3
    )
    compared = daq.compare(path, ambient=100, initial=0, tau=100, units="us")
    # 100 (1 - 1/e) = 63.21 °C, against 50 °C.
    assert blocks(compared, Table)[0].rows[-1][:4] == ["100", "122.00", "145.78", "-23.78"]
    assert drawn(compared, "comparison").get_lines()[0].get_ydata().tolist() == [32, 122]


def test_a_guessed_unit_and_the_marks_are_told(cli, tmp_path, cooling):
    (path := tmp_path / "bare.csv").write_text("time,can\n0,4\n300,5.2\n")
    assert "can has no unit, and is taken to be in °C" in cli("fit", path, "--ambient", 22).out
    run = cooling()
    events = [daq.Event(0, "clock", "12:00"), daq.Event(50, "mark", "stirred")]
    tables = blocks(daq.fit(daq.Run(run.time, run.channels, events=events), ambient=20), Table)
    assert [["50.0", "mark", "stirred"]] in [table.rows for table in tables]


def test_the_profile_is_the_error_function_in_a_half_space():
    result = daq.compare(RISE, shape="semi-infinite", surface_temperature=80, probes=["a@5mm"], **WATERY)
    (last,) = (line for line in drawn(result, "profile").get_lines() if line.get_label() == "10 min")
    expected = 20 + 60 * erfc(last.get_xdata() / 1000 / np.sqrt(4 * 1.5e-7 * 600))
    assert last.get_ydata() == pytest.approx(expected, abs=1e-6)


def test_the_sketch_puts_probes_at_their_radii():
    result = daq.compare(
        RISE, shape="sphere", diameter="20mm", h=200, ambient=80, probes=["a@center", "b@depth:2mm"], **WATERY
    )
    axes = drawn(result, "body")
    radii = {
        line.get_label(): np.hypot(*line.get_xydata()[0]) / axes.patches[0].radius
        for line in axes.get_lines()
    }
    assert radii == pytest.approx({"a: centre": 0, "b: 2 mm deep": 0.8})


@pytest.mark.parametrize(
    "body",
    [
        dict(shape="wall", thickness="2cm", insulated=["back"], probes=["a@back", "b@mean"]),
        dict(shape="cylinder", diameter="2cm", length="12cm", probes=["a@5mm,depth:1cm"]),
        dict(shape="box", size="4x2x6cm", probes=["a@corner"]),
        dict(shape="semi-infinite-cylinder", diameter="2cm", probes=["a@center,1cm"]),
        dict(shape="sphere", diameter="2cm", model="one-term", probes=["a@center"]),
    ],
    ids=lambda body: body["shape"],
)
def test_every_body_is_drawn_with_a_profile_between_its_two_temperatures(body):
    result = daq.compare(RISE, h=200, ambient=80, **WATERY, **body)
    assert render(result.document().figures[1], "png", dpi=30).startswith(b"\x89PNG")
    lines = [
        line.get_ydata() for line in drawn(result, "profile").get_lines() if line.get_label().endswith("min")
    ]
    assert len(lines) == 6
    assert 20 - 1e-6 < np.min(lines) < np.max(lines) < 80


def test_a_million_samples_make_a_report_under_two_megabytes(tmp_path, cooling):
    estimate = daq.fit(cooling(step=0.0004, noise=0.5), ambient=20)
    for name in ("report.html", "report.pdf"):
        assert estimate.save(tmp_path / name)[0].stat().st_size < 2_000_000


def test_a_report_never_replaces_the_recording(cli, tmp_path, cooling, write):
    before = (path := write(tmp_path / "run.csv", cooling())).read_bytes()
    outcome = cli("fit", path, "--report", path)
    assert (outcome.status, path.read_bytes()) == (2, before)
    assert "choose another name" in outcome.err
