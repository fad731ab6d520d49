"""Headless Chromium, and thermodaq's real commands to point it at. Both stay on loopback."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

AXE = Path(__file__).parents[1] / "node_modules" / "axe-core" / "axe.min.js"
PATIENCE = 120_000  # ms, which only keeps a failure from hanging


@contextmanager
def chromium():
    """Yield a browser's context. No page in it may fail, or ask for anything from elsewhere."""
    playwright = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("chromium is not installed")
    errors, requests = [], []
    with playwright.sync_playwright() as driver:
        context = driver.chromium.launch(executable_path=program).new_context()
        context.set_default_timeout(PATIENCE)
        context.on("weberror", lambda error: errors.append(error.error))
        context.on("request", lambda request: requests.append(request.url))
        yield context
    assert errors == []
    assert [each for each in requests if not re.match(r"(blob:)?http://127\.0\.0\.1:|data:", each)] == []


@contextmanager
def serving(*arguments, **where):
    """Run thermodaq, and yield the process and the address in the first line that it printed."""
    words = [sys.executable, "-m", "daq", *map(str, arguments)]
    with subprocess.Popen(
        words, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, encoding="utf-8", **where
    ) as process:
        try:
            yield process, re.search(r"http://\S+", process.stdout.readline())[0]
        finally:
            process.terminate()
            try:
                process.wait(60)
            finally:
                process.kill()


def serious_faults(page):
    """Return what axe-core finds on a page as it stands."""
    if not AXE.exists():
        pytest.skip("axe-core is not installed: run `npm ci`")
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8"))
    found = page.evaluate("axe.run({resultTypes: ['violations']}).then((results) => results.violations)")
    return [
        (each["id"], [node["html"] for node in each["nodes"]])
        for each in found
        if each["impact"] in ("serious", "critical")
    ]
