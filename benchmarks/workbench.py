"""The workbench in headless Chromium, against the commands that do the same work in a new process."""

import shlex
import shutil
import statistics
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.commands import THERMODAQ, compile_packages, hot_dog

_REPEATS = 5
_SETTLING = 4.0  # seconds for the worker to load, as it does while someone looks for their file


def measure() -> list[tuple[str, str, float, float]]:
    compile_packages()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        small, large = (Path(hot_dog(Path(folder), rows)) for rows in (10**3, 10**6))
        return [
            _medians(
                "A million rows, from the drop to the plot, against `inspect`", _dropped(browser, large)
            ),
            _medians("The same, from starting `app FILE`", _started(browser, large)),
            _medians("A refit after a drag, 1,000 rows, against `fit`", _refitted(browser, small)),
            _medians("The same, a million rows", _refitted(browser, large)),
        ]


def _medians(work: str, pairs: Iterator[tuple[float, float]]) -> tuple[str, str, float, float]:
    ours, baseline = map(statistics.median, zip(*pairs, strict=True))
    return work, "s", ours, baseline


@contextmanager
def _workbench(page: Page, *arguments: object) -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder, page:
        words = [*THERMODAQ, "app", "--no-browser", *map(str, arguments)]
        with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, cwd=folder) as process:
            try:
                page.goto(process.stdout.readline(), wait_until="commit")
                yield
            finally:
                process.terminate()


def _command(*words: object) -> tuple[float, str]:
    began = time.perf_counter()
    printed = subprocess.run(
        [*THERMODAQ, *map(str, words)], capture_output=True, text=True, check=True
    ).stdout
    return time.perf_counter() - began, printed


def _until(page: Page, selector: str) -> None:
    """Look at every frame, where Playwright's own waits would rest for up to half a second."""
    page.wait_for_function("(selector) => document.querySelector(selector)", arg=selector, timeout=120_000)


def _dropped(browser: Browser, path: Path) -> Iterator[tuple[float, float]]:
    for _ in range(_REPEATS):
        with _workbench(page := browser.new_page()):
            time.sleep(_SETTLING)
            began = time.perf_counter()
            page.locator("input[type=file]").set_input_files(path)
            _until(page, ".uplot canvas")
            ours = time.perf_counter() - began
            assert "1,000,000 rows" in page.locator("#size", has_text="rows").inner_text()
        yield ours, _command("inspect", path)[0]


def _started(browser: Browser, path: Path) -> Iterator[tuple[float, float]]:
    for _ in range(_REPEATS):
        page, began = browser.new_page(), time.perf_counter()
        with _workbench(page, path):
            _until(page, ".uplot canvas")
            ours = time.perf_counter() - began
        yield ours, _command("inspect", path)[0]


def _refitted(browser: Browser, path: Path) -> Iterator[tuple[float, float]]:
    with _workbench(page := browser.new_page(), path):
        for name in ("Describe the experiment", "Hot dog", "Fit"):
            page.get_by_role("main").get_by_role("button", name=name, exact=True).click()
        for repeat in range(_REPEATS):
            _until(page, ".standing.current")
            box = page.locator(".u-over").first.bounding_box()
            page.mouse.move(box["x"] + 1, box["y"] + 20)
            page.mouse.down()
            # Each window is new, so that no earlier result can serve.
            page.mouse.move(box["x"] + (0.95 - 0.02 * repeat) * box["width"], box["y"] + 20)
            began = time.perf_counter()
            page.mouse.up()
            _until(page, ".standing.current")
            ours = time.perf_counter() - began
            answer = page.locator(".answers .value").first.inner_text()
            page.get_by_role("button", name="Keep the result").click()
            baseline, printed = _command(*shlex.split(page.locator("#command").inner_text())[1:])
            assert answer in printed, f"both must give the same answer, and the page has {answer}"
            page.go_back()
            yield ours, baseline
