"""Someone at the workbench, who has only the page. Each click and entry is counted."""

import base64
import re
import shlex
from pathlib import Path

_DROP = """([name, content]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([Uint8Array.from(atob(content), (each) => each.charCodeAt(0))], name));
  const drop = new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector("main").dispatchEvent(drop);
}"""


class User:
    def __init__(self, context, url):
        self.page, self.url, self.actions = context.new_page(), url, 0
        self.page.goto(url)
        self.page.get_by_role("navigation").wait_for()

    def field(self, label):
        return self.page.get_by_role("main").get_by_label(label, exact=True)

    def click(self, name, role="button"):
        self.actions += 1
        self.page.get_by_role("main").get_by_role(role, name=name, exact=True).first.click()

    def go(self, step):
        self.actions += 1
        self.page.get_by_role("navigation").get_by_role("button", name=re.compile(f"^{step}")).click()

    def enter(self, label, text):
        self.actions += 1
        self.field(label).fill(text)

    def choose(self, label, option):
        self.actions += 1
        self.field(label).select_option(label=option)

    def drop(self, name, content):
        self.actions += 1
        self.page.evaluate(_DROP, [name, base64.b64encode(content).decode()])

    def drag(self, locator, start, end, meanwhile=lambda: None):
        """Drag between two points, each given as shares of the locator's width and height."""
        self.actions += 1
        box, mouse = locator.bounding_box(), self.page.mouse
        first, last = (
            (box["x"] + right * box["width"], box["y"] + down * box["height"]) for right, down in (start, end)
        )
        mouse.move(*first)
        mouse.down()
        meanwhile()
        mouse.move(*last, steps=3)
        mouse.up()

    def sees(self, text, within="main"):
        self.page.locator(within, has_text=text).first.wait_for()

    def answers(self):
        """Wait for a result that is current, and return its headlines: each label's value and interval."""
        self.page.locator(".standing.current").wait_for()
        cards = [
            each.replace("\xa0", " ").split("\n")
            for each in self.page.locator(".answers > div").all_inner_texts()
        ]
        return {label: tuple(filter(None, rest)) for label, *rest in cards}

    def download(self, name):
        with self.page.expect_download() as download:
            self.click(name)
        return Path(download.value.path()).read_bytes()

    def command(self):
        program, *words = shlex.split(self.page.locator("#command").inner_text())
        assert program == "thermodaq"
        return words


def number(answer):
    return float(answer[0].split()[0])


def printed_by(cli, words, answers):
    """Whether a command prints each of the page's answers, with the same value and interval."""
    outcome = cli(*words)
    assert outcome.status == 0, outcome.err
    printed = " ".join(outcome.out.split())
    return bool(answers) and all(" ".join([label, *rest]) in printed for label, rest in answers.items())
