import math
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import daq
from benchmarks.finite_volumes import probe_readings
from daq.commands.time_of_death.clock import Clock

EXAMPLE = Path(__file__).parents[2] / "examples" / "time-of-death.toml"
HOUR = 3600
CASE = dict(body=27, ambient=15, mass=80)
CYLINDER = dict(diameter=0.24, length=2.5, k=0.6, alpha=1.5e-7, initial=37)


def hours(result, method=None):
    return (result.methods[method] if method else result).parameters["elapsed"].value / HOUR


def codes(result):
    return {each.code for each in result.warnings} - {"biot-too-large"}


def cooled(h):
    """Return θ at the core of CYLINDER against seconds, by finite volumes."""
    theta = probe_readings("cylinder", h * 0.12 / 0.6, [0.0], 0.0, 1.5, cells=60)
    return lambda time: theta(np.maximum(time, 0) * 1.5e-7 / 0.12**2)[0]


@pytest.mark.parametrize(
    ("body", "ambient", "mass", "factor", "expected", "limit"),
    [
        (31.41, 20, 70, 1, 9.997, 2.8),
        (34.72, 25, 80, 1, 6.012, 2.8),
        (30, 20, 80, 0.763, 10.840566, 2.8),
        (27, 15, 80, 1, 15.264, 2.8),
        (27, 15, 80, 1.4, 21.455, 2.8),
        (20, 15, 70, 1, 27.791, 4.5),
        (30, 23.00, 70, 1, 15.010, 3.2),
        (30, 23.01, 70, 1, 13.191, None),
    ],
)
@pytest.mark.usefixtures("few_draws")
def test_henssge_worked_values(cli, body, ambient, mass, factor, expected, limit):
    found = cli(
        "time-of-death", "--body", body, "--ambient", ambient, "--mass", mass, "--factor", factor, "--json"
    )
    elapsed = found.json["parameters"]["elapsed"]
    assert elapsed["value"] / HOUR == pytest.approx(expected, abs=0.002)
    assert elapsed["interval"] == (
        limit and pytest.approx([elapsed["value"] + s * limit * HOUR for s in (-1, 1)])
    )


@pytest.mark.parametrize(("body", "limit"), [(24, 4.5), (20, 7.0)])
@pytest.mark.usefixtures("few_draws")
def test_a_corrective_factor_widens_the_limits(body, limit):
    elapsed = daq.time_of_death(**CASE | dict(body=body, factor=1.2)).parameters["elapsed"]
    assert elapsed.interval[1] - elapsed.value == pytest.approx(limit * HOUR)


@pytest.mark.parametrize("changes", [dict(body=18), dict(mass=200), dict(mass=3)])
@pytest.mark.usefixtures("few_draws")
def test_no_interval_outside_the_valid_range(changes):
    result = daq.time_of_death(**CASE | changes)
    assert (result.parameters["elapsed"].interval, codes(result) - {"loose-calibration"}) == (
        None,
        {"outside-range"},
    )


@pytest.mark.usefixtures("few_draws")
def test_both_branches_near_23():
    result = daq.time_of_death(body=30, ambient=23, mass=70)
    assert hours(result, "henssge-other-branch") == pytest.approx(13.19, abs=0.03)
    assert codes(result) == {"near-branch"}
    assert "henssge-other-branch" not in daq.time_of_death(**CASE).methods


@pytest.mark.parametrize(
    ("factor", "mass", "tabled"),
    [("many-layers", 10, 1.6), ("bedspread", 70, 2.4), ("still-water", 10, 0.5), (2, 10, 2)],
)
@pytest.mark.usefixtures("few_draws")
def test_only_a_named_factor_is_adjusted_for_weight(factor, mass, tabled):
    found = daq.time_of_death(**CASE | dict(factor=factor, mass=mass)).as_dict()
    assert found["methods"]["henssge"]["factor"] == pytest.approx(tabled, abs=0.1)


@pytest.mark.parametrize("mass", [60, 70, 80])
@pytest.mark.usefixtures("few_draws")
def test_a_named_factor_is_continuous_in_mass(mass):
    lighter, heavier = (
        hours(daq.time_of_death(body=24, ambient=15, factor="bedspread", mass=mass + step, rig="ideal"))
        for step in (-0.01, 0.01)
    )
    assert heavier == pytest.approx(lighter, abs=0.03)


def test_the_textbook_cases():
    lumped = daq.time_of_death(body=25, ambient=20, initial=37, diameter="30cm", method="lumped")
    assert hours(lumped) * HOUR == pytest.approx(43871, abs=2)
    assert "0.89" in next(each.message for each in lumped.warnings if each.code == "biot-too-large")
    sizes = dict(diameter=0.28, length=1.8, k=0.62, alpha=1.5e-7, h=9)
    skin = daq.time_of_death(body=23, ambient=16, initial=36, at="skin", **sizes)
    assert (skin.model, hours(skin) * HOUR) == ("conduction", pytest.approx(28206, abs=2))
    assert "henssge" in skin.undetermined


def test_an_uncertain_input_becomes_a_distribution():
    def by_conduction(h):
        return daq.time_of_death(body=27, ambient=15, h=h, method="conduction", **CYLINDER).parameters[
            "elapsed"
        ]

    ends = np.array(by_conduction("8+-1").interval)
    readings = [15 + 22 * cooled(h)(ends)[end] for end, h in enumerate((8 + 1.96, 8 - 1.96))]
    assert readings == pytest.approx([27, 27], abs=0.1)
    assert by_conduction(8).interval is None


def test_a_few_readings_fit_h():
    first, *later = 15 + 22 * cooled(4.0)(np.array([10, 11.5, 13]) * HOUR)
    readings = [f"0:30={later[0]}", f"3h={later[1]}"]
    result = daq.time_of_death(
        body=first, ambient=15, readings=readings, found="23:00", method="conduction", **CYLINDER
    )
    assert (hours(result), result.parameters["h"].value) == pytest.approx((10, 4), rel=0.01)


@pytest.mark.usefixtures("few_draws")
def test_readings_too_close_to_give_h_say_so():
    result = daq.time_of_death(**CASE, readings=["10s=27"], method="conduction")
    assert "h" in result.undetermined
    assert hours(result) == pytest.approx(hours(daq.time_of_death(**CASE), "conduction"), rel=0.02)


def test_a_log_with_its_own_ambient():
    time, theta = np.arange(0, 4 * HOUR, 120.0), cooled(5.0)
    # The heating comes on an hour into the log.
    core = 15 + 22 * theta(time + 8 * HOUR) + 6 * (1 - theta(time - HOUR - 60))
    core += np.random.default_rng(0).normal(0, 0.02, time.size)
    log = daq.Run(time + 500, {"core": core, "room": 15.0 + 6 * (time > HOUR)})
    result = daq.time_of_death(log, ambient_column="room", method="conduction", **CYLINDER)
    assert (hours(result), result.parameters["h"].value) == pytest.approx((8, 5), rel=0.01)


def test_an_ambient_history_from_a_file(tmp_path):
    room = tmp_path / "room.csv"
    room.write_text(
        "time,room (C)\n" + "".join(f"2026-01-20 {hour:02}:00,{5 + hour / 2}\n" for hour in range(24))
    )
    theta, ages = cooled(8.0), np.linspace(0, 12 * HOUR, 2001)
    # Death at 08:00 in 9 °C, then a ramp of 6 K until 20:00.
    body = 9 + 28 * theta(ages)[-1] + 6 * np.trapezoid(1 - theta(ages), ages) / ages[-1]
    options = dict(ambient_file=room, found="2026-01-20 20:00", timezone="UTC", h=8, **CYLINDER)
    result = daq.time_of_death(body=body, **options)
    assert hours(result, "conduction") == pytest.approx(12, abs=0.02)
    assert "ambient-changed" in codes(result)
    lumped, span = result.methods["lumped"], [-hours(result, "lumped") * HOUR, 0]
    path = solve_ivp(lambda t, y: (15 + t / HOUR / 2 - y) / lumped.details["tau"], span, [37.0], rtol=1e-8)
    assert path.y[0, -1] == pytest.approx(body, abs=0.01)


@pytest.mark.parametrize(
    ("found", "zone", "death"),
    [
        ("2026-03-01 7:00", "UTC", "2026-02-28T21:00:00+00:00"),
        ("2026-03-29 09:00", "Europe/Berlin", "2026-03-28T22:00:00+01:00"),
        ("2026-11-01 07:00", "America/New_York", "2026-10-31T22:00:00-04:00"),
        ("2026-03-01T17:00+05:45", None, "2026-03-01T07:00:00+05:45"),
        ("07:00", None, "21:00 the day before"),
    ],
)
@pytest.mark.usefixtures("few_draws")
def test_ten_hours_on_the_clock(found, zone, death):
    result = daq.time_of_death(body=31.41, ambient=20, mass=70, found=found, timezone=zone)
    assert result.as_dict()["death"]["time"] == death


@pytest.mark.usefixtures("few_draws")
def test_an_hour_that_came_twice():
    assert codes(daq.time_of_death(**CASE, found="2026-10-25 02:30", timezone="Europe/Berlin")) == {
        "ambiguous-time"
    }


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--body 15", "finished cooling"),
        ("--body 10", "colder than"),
        ("--body 86", "86F"),
        ("--ambient 68", "does not cool"),
        ("--mass 500", "443.6"),
        ("--mass 200 --factor 2.8", "443.6"),
        ("--length 170", "add its unit"),
        ("--factor coat", "clothed"),
        ("--at skin --method henssge", "rectal"),
        ("--found tuesday", "2026-03-01 17:00"),
        ("--found 2026-03-29T02:30 --timezone Europe/Berlin", "went forward"),
        ("--found 2026-03-01T17:00 --timezone Mars", "not known"),
        ("--reading 18:00=26", "--found"),
        ("--reading 2h=26 --reading 1h=25", "in order"),
    ],
)
def test_impossible_input_is_refused_with_the_reason(cli, flags, reason):
    outcome = cli("time-of-death", "--body", 27, "--ambient", 15, "--mass", 80, *flags.split())
    assert outcome.status == 2
    assert reason in outcome.err


def test_the_summary_has_every_method_and_the_caveat(cli, tmp_path):
    shown = cli(
        "time-of-death", "--body", 27, "--ambient", 15, "--mass", 80, "--report", tmp_path / "a.html"
    ).out
    for words in (
        "15.3 h",
        "Lumped",
        "Conduction",
        "Why they differ",
        "Assumptions",
        "not validated for casework",
    ):
        assert words in shown


def test_the_example(cli):
    found = cli("time-of-death", EXAMPLE, "--json").json
    assert found["parameters"]["elapsed"]["value"] / HOUR == pytest.approx(9, abs=0.2)


@pytest.mark.usefixtures("few_draws")
def test_an_experiment_file_needs_no_log(tmp_path):
    (tmp_path / "case.toml").write_text(
        "body = 31.41\nambient = 20\nmass = 90\nfound = 2026-03-01T17:00:00Z\n"
    )
    assert (
        daq.time_of_death(tmp_path / "case.toml", mass=70).as_dict()["death"]["time"]
        == "2026-03-01T07:00:00+00:00"
    )


@pytest.mark.parametrize(
    ("found", "same"),
    [
        ("2026/3/1 5:00 PM", "2026-03-01 17:00"),
        ("2026-03-01 12:30am", "2026-03-01 00:30"),
        ("12 pm", "12:00"),
    ],
)
def test_clock_times_as_people_write_them(found, same):
    assert Clock.parse(found, "UTC") == Clock.parse(same, "UTC")


def test_a_skin_reading_in_us_units():
    body = dict(diameter=0.28, length=1.8, k=0.62, alpha=1.5e-7, h=9, initial=36)
    result = daq.time_of_death(body=23, ambient=16, at="surface", units="us", **body)
    assert result.parameters["elapsed"].value == pytest.approx(28206, rel=1e-4)
    curves = result.document().curves()
    assert np.interp(0, curves["time (s)"], curves["conduction predicted (F)"]) == pytest.approx(
        73.4, abs=0.01
    )


def test_mass_and_both_sizes_give_the_density():
    given = dict(body=27, ambient=18, diameter=0.3, length=1.2, method="lumped", h=8)
    found = daq.time_of_death(mass=80, **given).parameters["elapsed"].value
    tau = 80 * 4178 / (8 * math.pi * 0.3 * (1.2 + 0.15))
    assert found == pytest.approx(tau * math.log(19.2 / 9), rel=1e-3)


def test_two_readings_fix_the_lumped_rate_with_no_mass():
    result = daq.time_of_death(
        method="lumped", body="86.4F", readings=["2h=83.1F"], ambient="68F", initial="98.6F"
    )
    assert hours(result) == pytest.approx(2 * math.log(30.6 / 18.4) / math.log(18.4 / 15.1), rel=0.002)
    assert "no-plateau" in codes(result)


def test_overall_allows_for_a_body_that_is_no_cylinder():
    typical, ideal = (
        daq.time_of_death(**CASE, method="conduction", rig=rig).parameters["elapsed"]
        for rig in ("typical", "ideal")
    )
    assert ideal.overall == ideal.interval == typical.interval
    assert typical.overall[0] < typical.interval[0] < typical.interval[1] < typical.overall[1]
    assert typical.budget["model"] > 0.1
