"""What the workbench's page does with drags, keys, slips and awkward files."""

import os
import re

import pytest

from tests.app.user import User, number, printed_by
from tests.browser import serious_faults

MARKUP = "<img src=x onerror=alert(1)><b>lid</b> & co"
SLOW_MODEL = """
import pathlib
import time

import numpy as np

from fitting import Model, Term, terms


class Creeping(Model):
    name = "creeping"
    equation = "τ dT/dt = T∞ − T, and a creep"
    parameters = terms("tau initial ambient", creep=Term("rate of creep", "K/s", "How fast it creeps.", (-1, 1)))

    def temperature(self, values, position, time_, ambient=None):
        while pathlib.Path("hold").exists():
            time.sleep(0.05)
        step = (values["initial"] - values["ambient"]) * np.exp(-time_ / values["tau"])
        return values["ambient"] + step + values["creep"] * time_
"""


def test_dragging_over_the_plot_chooses_leaves_out_and_sets_the_start(workbench, folder, mug, cli):
    (folder / "mug.csv").write_bytes(mug(knock=3))
    user = workbench("mug.csv")
    user.go("Fit")
    assert abs(number(user.answers()["τ"]) - 100) > 3
    user.sees("What to do", ".warning")
    area = user.page.locator(".u-over").first

    user.click("Leave out")
    user.drag(area, (0.4, 0.5), (0.6, 0.5))
    first, last = map(
        float, re.findall(r"[\d.]+(?=s)", user.field("Leave out 1").input_value().replace("..", " "))
    )
    assert (first, last) == pytest.approx((160, 240), abs=2)
    assert number(user.answers()["τ"]) == pytest.approx(100, abs=1)

    user.click("Fit only this")
    plot = user.page.get_by_role("application")
    for key in ("Home", "Enter", "End", "Shift+ArrowLeft", "Shift+ArrowLeft", "Enter"):
        plot.press(key)
    assert float(user.field("Fit to").input_value().rstrip("s")) == pytest.approx(360, abs=1)
    user.click("Set the start")
    # The refit ends in the middle of this drag.
    user.drag(area, (0.1, 0.5), (0.025, 0.5), meanwhile=user.answers)
    assert float(user.field("Start of the change").input_value().rstrip("s")) == pytest.approx(10, abs=1)
    answers = user.answers()

    user.click("Keep the result")
    assert {"--exclude", "--from", "--to", "--start"} < set(user.command())
    assert printed_by(cli, user.command(), answers)

    (folder / "mug.csv").write_bytes(mug(tau=50))
    user.sees("The file has changed. The numbers below are out of date.")
    assert user.page.get_by_role("button", name="PDF report").is_disabled()
    user.click("Try again")
    assert number(user.answers()["τ"]) == pytest.approx(50, abs=1)


def test_probes_move_slips_are_shown_in_place_and_a_saved_experiment_opens_as_it_was(workbench):
    user = workbench()
    user.go("Experiment")
    user.click("Hot dog")
    user.enter("Uncertainty of Depth of probe 2", "0.3")
    user.page.get_by_role("slider", name="Probe 2").press("ArrowRight")
    assert user.field("Depth of probe 2").input_value() == "1.1mm"
    assert user.field("Uncertainty of Depth of probe 2").input_value() == "0.3mm"
    user.drag(user.page.locator("circle.body"), (0.5, 0.5), (0.25, 0.5))
    # Half of a radius of 11 mm. The outline's own width is in the box.
    assert float(user.field("Depth of probe 1").input_value().rstrip("m")) == pytest.approx(5.5, abs=0.2)

    user.enter("Diameter", "22 furlongs per week")
    user.sees("not a unit of length", "#experiment-diameter-row .error")
    assert user.field("Diameter").input_value() == "22 furlongs per week"
    user.enter("Diameter", "22")
    user.sees("If you mean 22 mm", "#experiment-diameter-row")
    user.enter("Diameter", "0.9in")
    user.sees("Ø 22.9 mm", ".drawing")

    user.choose("Shape", "wall")
    user.sees("Diameter: 0.9in", "#set-aside")
    assert user.field("Diameter").count() == 0
    user.enter("Thickness", "3cm")
    user.page.get_by_text("More about the body").click()
    user.click("Layers")
    layer = user.page.get_by_role("group", name="Layers 1")
    layer.get_by_label("Thickness", exact=True).fill("2mm")
    layer.get_by_label("Material", exact=True).select_option("pvc")
    user.sees("layer 1: 2 mm")

    def typed():
        user.sees("Diameter: 0.9in", "#set-aside")
        return user.page.evaluate("[...document.querySelectorAll('input, select')].map((each) => each.value)")

    before = typed()
    user.go("Keep")
    user.click("Save in the folder")
    user.sees("Saved as hot-dog.toml")
    user.go("Experiment")
    user.click("Soda can")
    user.sees("at one temperature", ".drawing")
    user.go("Data")
    user.page.get_by_role("button", name="hot-dog.toml").click()
    assert typed() == before


def test_an_unreadable_file_says_why_and_names_with_markup_stay_text(workbench, mug):
    user = workbench()
    user.page.on("dialog", lambda dialog: pytest.fail(dialog.message))
    user.drop("notes.txt", b"Dear diary,\nthe probe broke.\n")
    user.sees("notes.txt: The file has no rows of numbers", "[role=alert]")

    user.drop("untimed.txt", b"\n".join(line.partition(b",")[2] for line in mug().splitlines()[1:]))
    user.sees("The file has no time", "#experiment-interval-row .error")
    user.enter("Interval", "2s")
    user.sees("201 rows", "#size")

    user.drop("<b>mug.csv", mug(MARKUP, unit="K"))
    user.sees(MARKUP, ".legend")
    user.enter(f"Unit of {MARKUP}", "C")
    user.field(f"Unit of {MARKUP}").press("Enter")
    user.sees(re.compile(r"21\.\d+ to 80\.\d+ °C"), ".columns-table")
    user.choose(f"What {MARKUP} is", "Probe")
    user.go("Fit")
    assert number(user.answers()["τ"]) == pytest.approx(100, abs=1)
    user.sees(MARKUP, ".standing")
    user.go("Keep")
    assert MARKUP in user.command()
    assert user.page.locator("main img, main b:text-is('lid')").count() == 0


def test_another_packages_model_gets_its_fields_and_slow_work_can_be_cancelled(
    workbench, folder, mug, tmp_path
):
    (tmp_path / "creeping.py").write_text(SLOW_MODEL, encoding="utf-8")
    (package := tmp_path / "creeping-1.0.dist-info").mkdir()
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: creeping\nVersion: 1.0\n")
    (package / "entry_points.txt").write_text("[thermodaq.models]\ncreeping = creeping:Creeping\n")
    (folder / "mug.csv").write_bytes(mug())
    user = workbench("mug.csv", env={**os.environ, "PYTHONPATH": str(tmp_path)})
    user.go("Experiment")
    user.choose("Model", "creeping")
    user.enter("Rate of creep", "0K/min")
    assert user.field("Shape").count() == 0
    user.click("Fit")
    user.enter("Start of the change", "10s")
    assert number(user.answers()["τ"]) == pytest.approx(100, abs=1)

    (folder / "hold").touch()
    user.enter("Fit to", "5min")
    user.sees("Fitting… The numbers below are out of date.")
    assert user.page.locator(".answers").evaluate("(shown) => shown.closest('.stale').inert")
    user.click("Cancel")
    user.sees("Cancelled. The numbers below are out of date.")
    # This can be answered only if the fit that hangs has been ended.
    user.go("Experiment")
    user.choose("Model", "lumped")
    user.click("Fit")
    assert number(user.answers()["τ"]) == pytest.approx(100, abs=1)


def test_axe_finds_no_serious_fault_in_any_step(workbench, folder, mug):
    for name in ("a.csv", "b.csv"):
        (folder / name).write_bytes(mug(knock=3))
    user, faults = workbench(), {}

    def audit(name):
        for theme in ("light", "dark"):
            user.page.emulate_media(color_scheme=theme)
            user.page.locator(f"html[data-theme={theme}]").wait_for()
            faults[name, theme] = serious_faults(user.page)

    user.sees("b.csv")
    audit("sources")
    user.page.get_by_role("button", name="a.csv").click()
    user.sees("How it was read")
    audit("data")
    user.go("Experiment")
    user.click("Hot dog")
    user.enter("Density", "dense")
    user.sees("not a number")
    audit("experiment")
    user.click("Soda can")
    for step in ("Fit", "Keep", "Plan", "Predict", "Solve"):
        user.go(step)
        user.answers()
        audit(step)
    user.go("Class batch")
    user.click("All")
    user.answers()
    audit("batch")
    user.go("Data")
    user.click("Choose other data")
    user.click("Soda can simulated")
    user.go("Record")
    user.click("Add to Alarms")
    user.enter("Alarms 1", "0C")
    audit("setup")
    user.click("Start recording")
    user.sees("Alarm: can above 0 °C")
    audit("record")
    assert {name: found for name, found in faults.items() if found} == {}
    # The check can fail.
    user.page.evaluate("document.body.append(document.createElement('input'))")
    assert [name for name, _ in serious_faults(user.page)] == ["label"]


def test_an_address_without_its_token_says_so(workbench):
    user = workbench()
    page = user.page.context.new_page()
    page.goto(user.url.partition("#")[0])
    page.locator("[role=alert]", has_text="needs the full address").wait_for()
    assert User(user.page.context, user.url).page.get_by_role("alert").count() == 0
