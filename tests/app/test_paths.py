"""Whole paths through the workbench in Chromium. The command that the page gives back must agree with it."""

import io
import re

import pypdf
import pytest

import daq
from tests.app.user import User, number, printed_by


def test_the_simulated_hot_dog_from_plan_through_recording_to_a_pdf(workbench, cli, eventually):
    user = workbench()
    user.click("Hot dog simulated")
    user.click("Plan the run")
    planned = user.answers()
    assert list(planned) == ["Record for", "h", "k", "α"]
    user.sees("Measure the diameter with calipers")
    user.page.get_by_role("img", name="What each probe should read").wait_for()

    user.click("Record")
    user.choose("Speed", "100 times as fast")
    user.click("Start recording")
    user.sees("centre", "#readings")
    user.page.close()
    eventually(lambda: "stop" in [event.kind for event in daq.read("hotdog.csv").events])
    user = User(user.page.context, user.url)
    user.click("Fit this run")
    answers = user.answers()
    # The simulator's own values.
    for name, true in (("h", 600), ("k", 0.76)):
        low, high = map(float, re.fullmatch(r"95 %: (\S+) to (\S+)", answers[name][1]).groups())
        assert low < true < high < 1.6 * low
    user.sees("Simulated data")
    user.sees("specific heat", ".bars")

    user.click("Keep the result")
    report = pypdf.PdfReader(io.BytesIO(user.download("PDF report"))).pages[0].extract_text()
    assert "hotdog.csv (simulated data)" in report
    assert answers["k"][1] in report.replace("\xa0", " ")
    assert printed_by(cli, user.command(), answers)


def test_the_aluminium_sphere_takes_at_most_ten_clicks_and_entries(workbench, shared, cli, capsys):
    content = shared("measured/aluminium-sphere.txt").read_bytes()
    user = workbench()
    user.drop("aluminium-sphere.txt", content)
    user.sees("'Shape 2 Temp.' is dead")
    user.click("Describe the experiment")
    user.click("Metal sphere")
    for label, text in {
        "Diameter": "51mm",
        "Density": "2780",
        "Specific heat": "875",
        "Thermal conductivity, k": "121.4",
    }.items():
        user.enter(label, text)
    user.click("Fit")
    answers = user.answers()
    assert user.actions <= 10
    assert number(answers["h"]) == pytest.approx(1910, rel=0.03)

    user.click("Keep the result")
    assert printed_by(cli, user.command(), answers)
    exec(user.page.locator("#python").inner_text(), {})
    assert f"h: {answers['h'][0]} ({answers['h'][1]})" in capsys.readouterr().out
    assert user.download("The data file") == content


def test_a_time_of_death(workbench, cli):
    user = workbench()
    user.go("Experiment")
    user.click("Time of death")
    for label, text in {
        "Body temperature": "80.6F",
        "Temperature of the surroundings": "15",
        "Mass": "80kg",
        "When it was measured": "2026-03-01 17:00",
    }.items():
        user.enter(label, text)
    user.click("Fit")
    answers = user.answers()
    # Henssge's formula, for Q = 12/22.2 and B = -1.2815 × 80^-0.625 + 0.0284.
    assert answers["time since death (Henssge)"][0] == "15.3 h"
    user.sees("not validated for casework")
    user.page.wait_for_function("() => document.querySelector('figure img')?.naturalWidth > 0")
    user.click("Keep the result")
    assert printed_by(cli, user.command(), answers)
    assert b"15.3 h" in user.download("HTML report")


def test_a_class_is_pooled_and_its_result_used_to_predict_and_solve(workbench, folder, mug, cli):
    for seed in range(3):
        (folder / f"group {seed}.csv").write_bytes(mug(seed=seed, tau=98 + 2 * seed))
    user = workbench()
    user.go("Class batch")
    user.sees("group 2.csv")
    user.click("All")
    pooled = user.answers()
    assert number(pooled["pooled τ"]) == pytest.approx(100, abs=1)
    assert user.download("Table (CSV)").count(b",ok,") == 3
    assert printed_by(cli, user.command(), pooled)

    user.go("Fit")
    user.answers()
    user.go("Predict")
    user.click("Use the fitted values")
    user.enter("After a time of 1", "98s")
    user.sees("after 98 s")
    predicted = user.answers()
    assert number(predicted["temperature"]) == pytest.approx(20 + 60 / 2.71828, abs=0.2)
    assert printed_by(cli, user.command(), predicted)

    user.go("Solve")
    user.enter("Temperature to reach", "50C")
    user.sees("to 50 °C")
    solved = user.answers()
    assert number(solved["time"]) == pytest.approx(98 * 0.6931, abs=1.5)
    assert printed_by(cli, user.command(), solved)
