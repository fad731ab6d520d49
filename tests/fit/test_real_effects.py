"""What happens in a lab does not move the answer, or is modelled."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.special import erfc

import daq
from benchmarks.finite_volumes import probe_readings
from daq import Run
from tests.fit.simulated import HOT_DOG, codes, holds, hot_dog, lumped, lumped_run, noise

TIME = np.linspace(0, 300, 600)
PROBES = ["centre@center", "skin@depth:1mm"]


def integrated(slope, initial, time):
    path = solve_ivp(slope, (0, time[-1]), [initial], t_eval=time, rtol=1e-9, max_step=time[-1] / 300)
    return path.y[0] + noise(time.size)


@pytest.mark.parametrize(("initial", "ambient"), [(80, 22), (4, 60), (35, 0), (0, -18)])
def test_start_and_lag_are_found_with_no_options(initial, ambient):
    truth = dict(tau=60, initial=initial, ambient=ambient, start=20, lag=4)
    result = daq.fit(lumped_run(**truth))
    assert result.model == "lumped"
    assert all(holds(result.parameters[name], value) for name, value in truth.items())
    assert not result.warnings


def test_with_no_lead_in_the_simplest_case_is_assumed_and_said():
    result = daq.fit(lumped_run(start=0))
    assert holds(result.parameters["tau"], 60)
    assert "start" not in result.parameters
    assert any("--start" in each for each in result.assumptions)


def test_a_log_begun_late_tells_when_it_started():
    result = daq.fit(lumped_run(start=-45), initial=80, measures=["start"])
    assert result.parameters["start"].value == pytest.approx(-45, abs=0.5)


def test_gaps_dropouts_and_spikes_are_counted_and_do_not_move_the_answer():
    clean = lumped_run(lag=2)
    values = clean["probe"].copy()
    values[[0, 90, 250, 251, 480]] = 85 + 900, -127, 0, 0, 60
    values[300:325], values[150:200] = 0.0, np.nan
    result = daq.fit(Run(clean.time, {"probe": values}))
    assert result.parameters["tau"].value == pytest.approx(daq.fit(clean).parameters["tau"].value, rel=1e-3)
    assert result.as_dict()["probes"] == [
        dict(name="probe", position=None, used=520, spikes=30, pinned=0, held=0, missing=50)
    ]


def test_unix_times():
    run, epoch = lumped_run(lag=4), 1.76e9
    result = daq.fit(Run(run.time + epoch, {"probe": run["probe"]}))
    assert holds(result.parameters["tau"], 60)
    assert holds(result.parameters["start"], epoch + 20)
    assert holds(
        daq.fit(Run(run.time + epoch, {"probe": run["probe"]}), start=epoch + 20).parameters["lag"], 4
    )


def test_hot_dog_with_a_late_plunge_a_slow_probe_and_a_buried_one():
    result = daq.fit(hot_dog(), **HOT_DOG, probes=PROBES)
    assert all(
        holds(result.parameters[name], true) for name, true in dict(h=600, k=0.76, start=15, lag=1.5).items()
    )
    assert not result.warnings


def test_an_uncertain_depth_is_allowed_for():
    run = hot_dog(depth=1.3e-3, time=np.arange(0, 360.0, 30), start=0, lag=0)
    assert not holds(daq.fit(run, **HOT_DOG, probes=PROBES).parameters["h"], 600)
    assert holds(
        daq.fit(run, **HOT_DOG, probes=["centre@center", "skin@depth:1mm+-0.3mm"]).parameters["h"], 600
    )


def test_the_budget_says_which_input_costs_most():
    # h = mc/(Aτ), so 3 % in the mass and 4 % in the area make 5 % in h, in shares of 9 to 16.
    result = daq.fit(lumped_run(), mass="100g+-3%", area="0.01+-4%", specific_heat="400+-0")
    h, budget = result.parameters["h"], result.as_dict()["budget"]["h"]
    assert h.stderr / h.value == pytest.approx(0.05, rel=0.02)
    assert (budget["mass"], budget["area"]) == pytest.approx((0.36, 0.64), abs=0.01)


def test_offsets_come_from_the_lead_in():
    result = daq.fit(hot_dog(offsets=(0.5, -0.4)), **HOT_DOG, probes=PROBES)
    found = result.parameters
    assert found["offset:centre"].value - found["offset:skin"].value == pytest.approx(0.9, abs=0.05)
    assert holds(found["h"], 600)
    assert holds(found["k"], 0.76)


def test_a_changing_ambient_drives_a_lumped_body_at_uneven_times():
    time = np.sort(np.random.default_rng(1).uniform(0, 600, 800))

    def room(t):
        return 30 + 8 * np.sin(t / 40) + t / 60

    body = integrated(lambda t, y: (room(t) - y) / 45, 70, time)
    result = daq.fit(Run(time, {"room": room(time), "body": body}), ambient_column="room")
    assert result.parameters["tau"].value == pytest.approx(45, rel=0.003)


def test_a_changing_ambient_drives_a_conducting_body():
    # The bath steps twice, so the truth is two step responses added.
    time, rate = np.arange(0, 400.0), 0.76 / (980 * 3900) / 0.011**2
    theta = probe_readings("cylinder", 600 * 0.011 / 0.76, [0, 0.8], 0, 400 * rate, 120)
    readings = 20 + 74 * (1 - theta((time - 10) * rate)) - 40 * (1 - theta((time - 200.5) * rate))
    channels = dict(zip(("a", "b"), readings + noise(readings.shape), strict=True))
    options = {**HOT_DOG, "ambient": None, "ambient_column": "bath", "probes": ["a@center", "b@8.8mm"]}
    found = daq.fit(Run(time, {**channels, "bath": np.where(time <= 200, 94.0, 54.0)}), **options).parameters
    assert (found["h"].value, found["k"].value) == pytest.approx((600, 0.76), rel=0.01)


@pytest.mark.parametrize(
    ("name", "value", "loss"),
    [
        ("emissivity", 0.8, lambda y: 12 * (y - 20) + 0.8 * 5.670374e-8 * ((y + 273.15) ** 4 - 293.15**4)),
        ("h_exponent", 0.25, lambda y: 12 * ((y - 20) / 380) ** 0.25 * (y - 20)),
        ("power", 3.0, lambda y: 12 * (y - 20) - 3.0 / 0.002),
    ],
)
def test_lumped_effects_are_given_or_measured(name, value, loss):
    time = np.linspace(0, 3000, 500)
    run = Run(time, {"probe": integrated(lambda _, y: -loss(y) * 0.002 / (0.05 * 400), 400, time)})
    body = dict(mass=0.05, area=0.002, specific_heat=400, ambient=20)
    assert daq.fit(run, **body, **{name: value}).parameters["h"].value == pytest.approx(12, rel=0.002)
    measured = daq.fit(run, **body, measures=[name.replace("_", "-")])
    assert measured.parameters[name].value == pytest.approx(value, rel=0.01)
    assert not measured.warnings


def test_one_term_uses_only_late_readings_and_says_so():
    result = daq.fit(hot_dog(), **HOT_DOG, probes=PROBES, model="one-term")
    assert codes(result) == ["one-term-window"]
    assert result.window[0] == pytest.approx(15 + 0.2 * 0.011**2 * 980 * 3900 / 0.76, abs=1.5)
    assert holds(result.parameters["k"], 0.76)


def test_a_finite_cylinder():
    time, alpha = np.arange(0, 900.0, 3), 0.5 / 4e6
    side, ends = (
        probe_readings(shape, 80 * half / 0.5, at, 0, alpha * 900 / half**2, 120)(
            (time - 30) * alpha / half**2
        )
        for shape, half, at in (("cylinder", 0.015, [0, 1]), ("wall", 0.01, [0]))
    )
    run = Run(time, dict(zip("ab", 90 - 70 * side * ends + noise(side.shape), strict=True)))
    body = dict(shape="cylinder", diameter="3cm", length="2cm", density=1000, specific_heat=4000)
    found = daq.fit(run, **body, ambient=90, probes=["a@center", "b@surface"]).parameters
    assert holds(found["h"], 80)
    assert holds(found["k"], 0.5)


def test_a_semi_infinite_solid():
    time = np.linspace(0, 3600, 300)
    reach = 2 * np.sqrt(5e-7 * np.maximum(time - 200, 1e-9))
    run = Run(time, {f"T{cm}": 15 + 45 * erfc(cm / 100 / reach) + noise(300, seed=cm) for cm in (1, 4)})
    result = daq.fit(run, shape="semi-infinite", surface_temperature=60, probes=["T1@1cm", "T4@4cm"])
    assert holds(result.parameters["alpha"], 5e-7)
    assert "h" not in result.undetermined


def test_a_later_stage():
    time = np.linspace(0, 400, 400)
    run = Run(
        time, {"probe": integrated(lambda t, y: (20 - y) / 30 if t < 40 else (25 - y) / 150, 200, time)}
    )
    body = dict(mass=0.1, area=0.01, specific_heat=300, ambient=20, start=0, lag=0)
    found = daq.fit(run, **body, stages=["at=40s,ambient=25C,h=?"]).parameters
    assert [each.value for name, each in found.items() if name.partition(":")[0] == "h"] == pytest.approx(
        [100, 20], rel=0.005
    )


def test_a_wave_with_side_losses_and_a_drift():
    time, frequency, alpha, loss = np.arange(0, 1000.0), 2 * np.pi / 90, 3e-5, 0.008
    number = np.sqrt((loss + 1j * frequency) / alpha)
    channels = {
        f"T{cm}": 30 - 9 * np.exp(-time / 400) + (5 * np.exp(1j * frequency * time - number * cm / 100)).real
        for cm in (0, 2, 5)
    }
    run = Run(
        time,
        {name: values + noise(1000, seed=len(name) + i) for i, (name, values) in enumerate(channels.items())},
    )
    found = daq.fit(run, model="periodic", probes=["T0@0cm", "T2@2cm", "T5@5cm"]).parameters
    assert holds(found["alpha"], alpha)
    assert found["period"].value == pytest.approx(90, rel=1e-3)
    assert found["alpha_amplitude"].value == pytest.approx(frequency / 2 / number.real**2, rel=0.01)
    assert found["alpha_phase"].value == pytest.approx(frequency / 2 / number.imag**2, rel=0.01)


def test_a_long_record_is_binned_without_loss():
    # The Cramér-Rao bound falls as 1/√n, so the standard error must too.
    short, long = (
        daq.fit(lumped_run(rows=rows, lag=4, sigma=0.5)).parameters["tau"] for rows in (400, 160_000)
    )
    assert holds(long, 60)
    assert short.stderr / long.stderr == pytest.approx(20, rel=0.2)


def test_a_knock_is_found_and_placed():
    result = daq.fit(Run(TIME, {"probe": lumped(TIME) + noise(600) + 2.0 * (TIME > 170)}))
    (message,) = (each.message for each in result.warnings if each.code == "disturbance")
    assert float(message.split(" near ")[1].split()[0]) == pytest.approx(170, abs=2)


def test_a_wrong_ambient_is_pointed_out():
    result = daq.fit(lumped_run(), ambient=19)
    assert any(each.code == "ambient-disagrees" and "22.0" in each.message for each in result.warnings)


def test_a_probe_pulled_out_again_has_its_longest_leg_fitted():
    values = lumped(TIME, tau=30) + lumped(TIME, tau=10, initial=0, ambient=50, start=240) + noise(600)
    result = daq.fit(Run(TIME, {"probe": values}))
    assert codes(result) == ["several-steps"]
    assert holds(result.parameters["tau"], 30)


def test_a_buried_probe_said_to_be_at_the_surface_is_pointed_out():
    result = daq.fit(hot_dog(), **HOT_DOG, probes=["centre@center", "skin@surface"])
    (message,) = (each.message for each in result.warnings if each.code == "probe-depth")
    assert float(message.split("about ")[1].split()[0]) == pytest.approx(1, abs=0.1)


def test_a_slip_of_the_pen_in_a_short_table_is_left_out():
    time = np.arange(12) * 30.0
    result = daq.fit(Run(time, {"probe": np.where(time == 150, 72.7, lumped(time, start=0)).round(1)}))
    assert holds(result.parameters["tau"], 60)
    assert result.as_dict()["probes"][0]["spikes"] == 1


def test_with_everything_given_only_the_residuals_are_left():
    result = daq.fit(lumped_run(), tau=60, initial=80, ambient=22, start=20, lag=0)
    assert not result.parameters
    assert result.rms == pytest.approx(0.05, rel=0.1)


def test_readings_that_no_body_could_give_are_warned_of():
    run = Run([120], {"centre": [88], "skin": [59]})
    assert "poor-fit" in codes(daq.fit(run, **HOT_DOG, initial=20, probes=["centre@center", "skin@surface"]))
