from pathlib import Path

import numpy as np
import pytest
from scipy import signal

import daq

EXAMPLE = Path(__file__).parents[2] / "examples" / "flux.toml"
STEEL = dict(k=15, density=7600, specific_heat=500)
ROD = dict(shape="cylinder", diameter="20mm", **STEEL)
TIME = np.linspace(0, 80, 401)


def triangle(time, surface=None):
    return np.interp(time, [10, 30, 50], [0, 1e5, 0])


def noisy(time=TIME, **probes):
    generator = np.random.default_rng(0)
    return daq.Run(time, {name: each + generator.normal(0, 0.1, time.size) for name, each in probes.items()})


def error(result):
    return np.sqrt(np.mean((result.flux.values - triangle(result.time)) ** 2)) / 1e5


def covered(curve, truth):
    return np.mean((curve.low < truth) & (truth < curve.high))


@pytest.fixture
def quench(finite_volumes):
    return finite_volumes(
        2, 0.01, lambda now, surface: (now > 5) * 2000 * (20 - surface), TIME, initial=150.0
    )


@pytest.mark.parametrize(
    ("dimensions", "half_size", "depth", "body"),
    [
        (1, 0.02, 0.004, dict(shape="wall", thickness="4cm", probe="T@depth:4mm")),
        (1, 0.01, 0.01, dict(shape="wall", thickness="1cm", insulated="back", probe="T@back")),
        (2, 0.02, 0.004, dict(shape="cylinder", diameter="4cm", probe="T@16mm")),
        (3, 0.01, 0.01, dict(shape="sphere", diameter="2cm", probe="T@center")),
        (1, 0.08, 0.004, dict(shape="semi-infinite", probe="T@4mm")),
    ],
)
def test_a_triangular_pulse_is_recovered(finite_volumes, dimensions, half_size, depth, body):
    field = finite_volumes(dimensions, half_size, triangle, TIME)
    result = daq.flux(noisy(T=field(depth)), **body, **STEEL)
    assert error(result) < 0.02
    assert covered(result.flux, triangle(result.time)) > 0.85
    assert result.surface_temperature.values == pytest.approx(np.interp(result.time, TIME, field(0)), abs=3.5)
    assert result.parameters["heat_per_area"].value == pytest.approx(2e6, rel=0.02)
    assert result.parameters["peak_time"].value == pytest.approx(30, abs=1)
    low, high = result.parameters["peak_flux"].interval
    assert 0.85e5 < low < 1e5 < high < 1.15e5
    assert (result.h, list(result.undetermined), result.warnings) == (None, ["h"], ())


def test_a_long_record_from_two_probes(finite_volumes):
    time = np.linspace(0, 80, 20001)
    field = finite_volumes(2, 0.01, triangle, time)
    result = daq.flux(noisy(time, a=field(0.002), b=field(0.01)), probes=["a@depth:2mm", "b@center"], **ROD)
    assert error(result) < 0.01
    assert result.rms == pytest.approx(0.1, rel=0.05)


@pytest.mark.parametrize("start", [None, 5])
def test_h_in_a_quench_holds_steady_after_the_jump(quench, start):
    result = daq.flux(noisy(T=quench(0.002)), probe="T@depth:2mm", ambient=20, start=start, **ROD)
    assert result.parameters["h"].value == pytest.approx(2000, rel=0.01)
    assert result.h.values[(result.time > 8) & (result.time < 40)] == pytest.approx(2000, rel=0.1)
    assert np.isnan(result.h.values[result.time < 4.5]).all()


def test_the_probes_lag_is_undone(finite_volumes):
    read = 20 + signal.lsim(([1], [3, 1]), finite_volumes(2, 0.01, triangle, TIME)(0.002) - 20, TIME)[1]
    plain, undone = (daq.flux(noisy(T=read), probe="T@depth:2mm", lag=lag, **ROD) for lag in (0, 3))
    assert error(undone) < 0.02 < 0.05 < error(plain)


def test_an_uncertain_input_widens_the_band(finite_volumes):
    run = noisy(T=finite_volumes(2, 0.01, triangle, TIME)(0.002))
    result = daq.flux(run, probe="T@depth:2mm", **ROD | dict(specific_heat="500+-5%"))
    assert result.parameters["heat_per_area"].stderr == pytest.approx(0.05 * 2e6, rel=0.1)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        (dict(start=15), "poor-fit"),
        (dict(ambient=30), "negative-h"),
        (dict(shape="semi-infinite", diameter=None, thickness="5mm"), "not-semi-infinite"),
    ],
)
def test_warnings(quench, changes, code):
    result = daq.flux(noisy(T=quench(0.002)), probe="T@depth:2mm", **ROD | changes)
    assert code in [each.code for each in result.warnings]


def test_a_real_sphere_gives_the_h_of_a_direct_fit(shared):
    sphere = dict(shape="sphere", diameter="51mm", k=121.4, density=2780, specific_heat=875, lag=2.5)
    result = daq.flux(shared("measured/aluminium-sphere.txt"), probe="2@center", ambient_column=1, **sphere)
    assert result.parameters["h"].value == pytest.approx(1910, rel=0.05)


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ("--material steel", "--shape"),
        ("--shape sphere --diameter 2cm --k 15", "--material"),
        ("--shape sphere --diameter 20 --material steel", "units"),
        ("--shape sphere --diameter 2cm --material steel --probe probe@mean", "one place"),
        ("--shape sphere --diameter 2cm --material steel --start 100", "--start"),
    ],
)
def test_refusals(cli, flags, reason):
    outcome = cli("flux", EXAMPLE.with_suffix(".csv"), *flags.split())
    assert outcome.status == 2
    assert reason in outcome.err


def test_the_example_and_its_reports(cli, tmp_path):
    found = cli(
        "flux", EXAMPLE, "--json", "--report", tmp_path / "a.html", "--report", tmp_path / "a.csv"
    ).json
    h = np.array(found["h"]["values"], dtype=float)
    assert np.nanmax(h) == pytest.approx(4000, rel=0.05)
    assert found["surface_temperature"]["values"][np.nanargmax(h)] == pytest.approx(120, abs=10)
    saved, surface = daq.read(tmp_path / "a.csv"), found["surface_temperature"]
    for column, key in (
        ("surface", "values"),
        ("surface low", "low"),
        ("surface overall low", "overall_low"),
    ):
        assert saved[column] == pytest.approx(surface[key])
    assert sum(found["budget"]["h"].values()) == pytest.approx(1)


def test_us_units():
    result = daq.flux(EXAMPLE, units="us")
    curves = result.document().curves()
    assert curves["flux (Btu/(h ft2))"] == pytest.approx(result.flux.values * 0.3170, rel=1e-3)
    assert curves["surface (F)"] == pytest.approx(result.surface_temperature.values * 1.8 + 32)


def test_a_probe_with_no_position_draws_a_warning():
    result = daq.flux(noisy(T=20 + TIME), **ROD)
    assert "position-assumed" in [each.code for each in result.warnings]
