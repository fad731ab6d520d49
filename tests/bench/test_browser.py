"""The live page in headless Chromium, served by the real command."""

import hashlib
import re
import signal
import sys
from dataclasses import replace
from urllib.request import ProxyHandler, build_opener

import pytest

import daq
from daq.recording.simulator.scenarios import SCENARIOS
from tests.browser import chromium, serving

# Long enough that only Stop ends it, however slow the machine.
BEAD = replace(SCENARIOS["thermocouple"], duration=1500)
MARKUP = "<b>lid</b> & co"


@pytest.fixture
def page():
    with chromium() as context:
        yield context.new_page()


def test_record_watch_the_fit_mark_reload_stop_and_open_the_report(page, tmp_path):
    path = tmp_path / "run.csv"
    with (
        daq.simulate(BEAD, speed=4) as port,
        serving("record", port, "-o", path, "--live", "--target", "100C", "--alarm", "above:90C") as (
            process,
            url,
        ),
    ):
        page.goto(url)
        page.locator("#readings", has_text=re.compile(r"bead\s*\d+\.\d\d °C")).wait_for()
        page.locator("#verdict", has_text="Enough to stop").wait_for()
        page.locator("#answers", has_text=re.compile(r"τ\s*2\.\d+ s\s*95 %")).wait_for()
        page.locator("#arrivals", has_text="reached").wait_for()
        page.locator("#alarms", has_text="bead above 90 °C").wait_for()
        page.locator("#readings .alarmed", has_text=re.compile(r"\d K/min")).wait_for()

        page.get_by_label("Note").fill(MARKUP)
        page.keyboard.press("Enter")
        page.get_by_role("button", name="Mark plunge").press("Space")
        page.locator("#events", has_text="plunge").wait_for()
        page.reload()
        page.locator("#events", has_text=MARKUP).wait_for()
        assert page.get_by_label("Time to reach").input_value() == "100C"

        with page.expect_response(re.compile(r"state\?.*from=")) as zoomed:
            page.get_by_label("Zoom in").press("Enter")
        assert zoomed.value.json()["channels"][0]["time"][0] > 0
        page.set_viewport_size({"width": 360, "height": 740})
        page.wait_for_function("() => document.documentElement.scrollWidth <= 360 && plot.clientWidth < 360")

        page.get_by_role("button", name="Stop").click()
        with page.expect_popup() as opened:
            page.get_by_role("link", name="Open report").click()
        opened.value.locator("h1", has_text="Fit of run.csv (simulated data)").wait_for()
        opened.value.wait_for_load_state()
        assert hashlib.sha256(path.read_bytes()).hexdigest() in opened.value.inner_text("body")
        assert (
            opened.value.evaluate("[...document.images].map((image) => image.naturalWidth > 0)") == [True] * 2
        )
        page.get_by_role("button", name="Close").click()
        assert process.wait(120) == 0

    assert [event.text for event in daq.read(path).events if event.kind == "mark"] == [MARKUP, "plunge"]


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_ends_a_recording_even_with_its_page_open(tmp_path, eventually):
    path, direct = tmp_path / "run.csv", build_opener(ProxyHandler({}))
    with daq.simulate(BEAD) as port, serving("record", port, "-o", path, "--live") as (process, url):
        eventually(lambda: b'"Recording"' in direct.open(f"{url}state").read())
        process.send_signal(signal.SIGINT)
        assert "on the live page" not in process.communicate(timeout=120)[0]
        assert process.returncode == 0
    assert daq.read(path).time.size
