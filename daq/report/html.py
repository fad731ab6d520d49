"""A document as HTML that needs no other file, no script and no network."""

from base64 import b64encode
from collections.abc import Sequence
from functools import cache

import jinja2

from daq.report.document import GENERATOR, Answer, Document, Figure
from daq.report.images import render
from daq.text import printable

# All the figures of one report share this many bytes, before base64 adds a third.
_IMAGE_BUDGET = 1_300_000


def page(document: Document) -> str:
    return _fill("page.html", document)


def notebook(document: Document, rows: Sequence[Answer]) -> str:
    """Return a table of these answers with the warnings, and the whole report folded away beneath."""
    return _fill("notebook.html", document, rows=rows)


def _fill(template: str, document: Document, **more: object) -> str:
    allowance = _IMAGE_BUDGET // max(len(document.figures), 1)
    return (
        _templates()
        .get_template(template)
        .render(
            document=document, generator=GENERATOR, image=lambda figure: _data_url(figure, allowance), **more
        )
    )


def _data_url(figure: Figure, allowance: int) -> str:
    """Return the sharpest image within the allowance: vectors, unless the plot is crowded."""
    for kind, media, dpi in (("svg", "svg+xml", 200), ("png", "png", 170), ("png", "png", 100)):  # noqa: B007
        if len(image := render(figure, kind, dpi)) <= allowance:
            break
    return f"data:image/{media};base64,{b64encode(image).decode()}"


@cache
def _templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("daq.report"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment
