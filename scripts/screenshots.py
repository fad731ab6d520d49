"""Take the manual's pictures of the two pages, with the simulator. It needs Chromium.

python3 run.py python -m scripts.screenshots
"""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

IMAGES = Path(__file__).parents[1] / "docs" / "images"


@contextmanager
def _page(browser: Browser, *arguments: str) -> Iterator[Page]:
    words = [sys.executable, "-m", "daq", *arguments]
    with (
        tempfile.TemporaryDirectory() as parent,
        browser.new_page(viewport={"width": 1366, "height": 768}) as page,
    ):
        (folder := Path(parent, "lab")).mkdir()
        with subprocess.Popen(
            words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True, cwd=folder
        ) as process:
            try:
                page.set_default_timeout(120_000)
                page.goto(re.findall(r"http://\S+", process.stdout.readline())[0])
                yield page
            finally:
                process.terminate()
                process.communicate()


def workbench(browser: Browser) -> None:
    with _page(browser, "app", "--no-browser") as page:
        for name in ("Hot dog", "Plan the run", "Record", "Start recording", "Fit this run"):
            page.get_by_role("main").get_by_role("button", name=name).click()
        page.locator(".standing.current").wait_for()
        page.mouse.move(0, 0)
        page.screenshot(path=IMAGES / "workbench.png")


def live(browser: Browser) -> None:
    with _page(browser, "demo", "hotdog", "--live", "--target", "70C") as page:
        page.locator("#clock", has_text=re.compile(r"^2:[3-5]")).wait_for()
        page.screenshot(path=IMAGES / "live.png")


if __name__ == "__main__":
    with sync_playwright() as driver:
        chromium = driver.chromium.launch(executable_path=shutil.which("chromium"))
        workbench(chromium)
        live(chromium)
