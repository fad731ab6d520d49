"""--exclude, on simulated readings whose truth is a closed form."""

from itertools import pairwise

import numpy as np
import pytest

import daq
from daq.commands.convert.function import convert
from daq.commands.watch.follow import Follower
from fitting.notices import InputError

TIME = np.arange(0.0, 400.0, 2.0)
NOISE = np.random.default_rng(1).normal(0, 0.05, TIME.size)
COOLING = 20 + 60 * np.exp(-np.clip(TIME - 50, 0, None) / 60) + NOISE
IDEAL = dict(rig="ideal", model="lumped")


def codes(result):
    return [each.code for each in result.warnings]


def lag(drive, tau):
    """Return a first-order response to a drive that runs straight between rows."""
    response, decay = [drive[0]], np.exp(-2 / tau)
    for before, after in pairwise(drive):
        behind = tau * (after - before) / 2
        response.append(after - behind + (response[-1] - before + behind) * decay)
    return np.array(response)


def written(tmp_path, stamps, name="time (s)"):
    path = tmp_path / "log.csv"
    path.write_text(f"{name},T (C)\n" + "".join(f"{t},{20.5 + n}\n" for n, t in enumerate(stamps)))
    return path


@pytest.mark.parametrize(
    ("name", "stamps", "span"),
    [
        ("time (s)", [0, 60, 120, 180, 240], "1min..2min"),
        ("time (s)", [10, 12.5, 14.25, 15, 16], "12.5 .. 14.25"),
        ("time (s)", [-30, -20, -10, 0, 10], "-20s..-10s"),
        ("time", [f"{each}:00" for each in ("23:58", "23:59", "00:00", "00:01", "00:02")], "23:59..00:00"),
        ("time", [f"14.03.2024 12:0{n}:00" for n in range(5)], "14.03.2024 12:01..2024-03-14 12:02"),
        ("time", [f"1700000000.{n}" for n in range(5)], "1700000000.1..1700000000.2"),
    ],
)
def test_both_ends_are_included_and_the_axis_stays(tmp_path, name, stamps, span):
    path = written(tmp_path, stamps, name)
    run = daq.read(path, exclude=span)
    assert run["T"].tolist() == [20.5, 23.5, 24.5]
    assert run.time.tolist() == daq.read(path).time[[0, 3, 4]].tolist()
    assert "Left out 2 rows" in run.notes[-1]


def test_spans_add_up_with_open_ends_and_a_window():
    run = daq.read(daq.Run(range(10), {"T": range(10)}), excludes=["..1", "8s.."])
    assert daq.read(run, exclude="4..4", to=6).time.tolist() == [2, 3, 5, 6]


def test_a_pandas_table():
    series = pytest.importorskip("pandas").Series([20.5, 21.5, 22.5], [0.0, 5.0, 10.0])
    assert daq.read(series, exclude="4..6").time.tolist() == [0, 10]


@pytest.mark.parametrize(
    ("span", "cause"),
    [
        ("45s..30s", "runs backwards"),
        ("30s", "two dots"),
        ("..", "two dots"),
        ("1...5", "two dots"),
        ("1..2..3", "two dots"),
        ("soon..5", "--exclude soon..5.*not a number"),
        ("2024-01-01 12:00..", "the file has none"),
        ("0..", "leaves no readings"),
    ],
)
def test_a_bad_span_is_refused(span, cause):
    with pytest.raises(InputError, match=cause):
        daq.read(daq.Run(TIME, {"T": COOLING}), exclude=span)


@pytest.mark.parametrize(("span", "code"), [("1h..2h", "nothing-excluded"), ("2..3min", "time-unit-assumed")])
def test_a_likely_slip_is_warned_of(span, code):
    assert codes(daq.read(daq.Run(TIME, {"T": COOLING}), exclude=span)) == [code]


@pytest.mark.parametrize("span", ["40..70", "..80", "300..", "1..90", "150..397"])
def test_a_fit_across_a_span_is_right_and_quiet(span):
    result = daq.fit(daq.Run(TIME, {"T": COOLING}), exclude=span, **IDEAL)
    assert result.parameters["tau"].value == pytest.approx(60, rel=0.01)
    (probe,) = result.inputs.probes
    assert (codes(result), probe.missing, probe.clean.time.size) == ([], 0, result.inputs.run.time.size)


def test_excluding_a_disturbance_removes_its_bias(tmp_path):
    knocked = COOLING + 6 * np.sin(np.pi * np.clip((TIME - 100) / 80, 0, 1))
    knocked[70] = -127
    np.savetxt(
        path := tmp_path / "log.csv", np.c_[TIME, knocked], "%.3f", ",", header="time (s),T (C)", comments=""
    )
    (experiment := tmp_path / "case.toml").write_text('exclude = ["100s..3min"]\n')
    assert abs(daq.fit(path, **IDEAL).parameters["tau"].value - 60) > 3
    for source in (path, daq.Run(TIME, {"T": knocked})):
        result = daq.fit(source, experiment=experiment, **IDEAL)
        assert result.parameters["tau"].value == pytest.approx(60, rel=0.005)
        assert codes(result) == []
    sections = {each.heading: str(each) for each in result.document().sections}
    assert "--exclude 100s..3min" in sections["To reproduce"]
    assert "41 rows from 100 s to 180 s" in sections["How the file was read"]


@pytest.mark.parametrize("zero", [0, 1.7e9])
def test_a_logged_ambient_stays_whole_even_through_a_batch_and_a_correction(zero):
    bath = 20 + 40 * np.sin(np.pi * np.clip((TIME - 100) / 80, 0, 1))
    ohms = 100 * (1 + 3.9083e-3 * bath - 5.775e-7 * bath**2)  # IEC 60751
    run = daq.Run(TIME + zero, {"T": lag(bath, 60) + NOISE, "bath": ohms})
    case = dict(ambient_column="bath", sensor="bath=pt100:ohm", exclude=f"{zero + 90}..{zero + 190}")
    (member,) = daq.batch([run], **case, **IDEAL).runs
    assert member.parameters["tau"].value == pytest.approx(60, rel=0.02)
    assert codes(member) == []


def test_a_heater_is_on_while_the_first_rows_are_excluded():
    rise = 10 * (np.exp(-np.clip(TIME - 100, 0, None) / 60) - np.exp(-np.clip(TIME - 20, 0, None) / 60))
    run = daq.Run(TIME, {"T": 20 + rise + NOISE / 5, "heater": 5.0 * ((TIME >= 20) & (TIME < 100))})
    case = dict(power_column="heater", probe="T", ambient=20, initial=20, lag=0, exclude="..60")
    result = daq.fit(run, **case, **IDEAL)
    assert result.parameters["gain"].value == pytest.approx(2, rel=0.03)
    assert "input-gap" not in codes(result)


def test_a_trigger_stays_whole():
    run = daq.Run(TIME, {"T": COOLING, "switch": 5.0 * (TIME >= 50)})
    result = daq.sensor(run, trigger="switch", exclude="30..60", order=1, rig="ideal")
    assert result.parameters["dead_time"].value == pytest.approx(1, abs=1.2)


def test_two_probes_are_not_compared_across_a_span():
    fluid = 50 + 10 * np.sin(TIME / 12) + 8 * np.sin(TIME / 27)
    run = daq.Run(TIME, {"a": lag(fluid, 8) + NOISE, "b": lag(fluid, 24) + NOISE[::-1]})
    result = daq.sensor(run, probes=["a", "b"], exclude="60..120", rig="ideal")
    assert result.parameters["tau:b"].value == pytest.approx(24, rel=0.02)
    assert codes(result) == []


def test_the_time_of_death_does_not_move_with_the_first_rows():
    time = np.arange(0.0, 7201, 600)
    run = daq.Run(time, {"body": 15 + 22 * np.exp(-(time + 5 * 3600) / 40_000)})
    case = dict(method="lumped", ambient=15, initial=37, found="17:00", rig="ideal")
    result = daq.time_of_death(run, exclude="..25min", **case)
    assert result.evidence.clock.label(-result.parameters["elapsed"].value) == "12:00"


def test_convert_and_watch_leave_the_rows_out(tmp_path):
    path = written(tmp_path, [0, 10, 20, 30])
    convert(path, tmp_path / "run.csv", exclude="10..20")
    assert (tmp_path / "run.csv").read_text().splitlines()[-3:] == ["time (s),T (C)", "0.0,20.5", "30.0,23.5"]
    (follower := Follower(path, {"excludes": ["10..20"]})).refresh()
    assert follower.run.time.tolist() == [0, 30]
