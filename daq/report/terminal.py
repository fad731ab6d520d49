"""A document as a short summary in the terminal."""

import sys

import click
from rich import box
from rich.console import Console, RenderableType
from rich.table import Table as RichTable
from rich.text import Text

from daq.report.document import Block, Bullets, Code, Document, Figure, Table
from daq.text import legible, printable


def show(document: Document) -> None:
    console = Console(highlight=False)
    with console.capture() as capture:
        _print(console, document)
    # Tables are padded to their full width, which wraps badly when a window is narrowed.
    click.echo("\n".join(line.rstrip() for line in capture.get().splitlines()))


def _print(console: Console, document: Document) -> None:
    if not console.is_terminal:
        # A pipe has no width, and whoever reads it wants whole sentences and figures on a line.
        console.width = 200
    console.print(_text(document.title, "bold"), soft_wrap=True)
    if document.subtitle:
        console.print(_text(document.subtitle, "dim"), soft_wrap=True)
    if document.answers:
        grid = RichTable.grid(padding=(0, 2), pad_edge=True)
        for answer in document.answers:
            grid.add_row(_text(answer.label), _text(answer.value, "bold"), _text(answer.detail))
        console.print()
        console.print(grid)
    for section in document.sections:
        if section.in_terminal:
            console.print()
            console.print(_text(section.heading, "bold"))
            for block in section.blocks:
                if not isinstance(block, Figure):
                    console.print(_render(block), soft_wrap=not isinstance(block, Table))
                if isinstance(block, Table) and block.caption:
                    console.print(_text(" " + block.caption, "dim"), soft_wrap=True)
    if document.warnings:
        console.print()
    for warning in document.warnings:
        console.print(_text("Warning: ", "yellow") + _text(warning.message), soft_wrap=True)


def _render(block: Block) -> RenderableType:
    if isinstance(block, Table):
        table = RichTable(box=box.SIMPLE_HEAD, show_edge=False)
        for heading, numeric in zip(block.header, block.numeric, strict=True):
            table.add_column(_text(heading), overflow="fold", justify="right" if numeric else "left")
        for row in block.rows:
            table.add_row(*map(_text, row))
        return table
    if isinstance(block, Bullets):
        return _text("\n".join(f"- {item}" for item in block.items))
    return _text(block.text if isinstance(block, Code) else str(block))


def _text(text: str, style: str = "") -> Text:
    # Spelled out before the layout, so that columns still line up.
    return Text(legible(printable(text), getattr(sys.stdout, "encoding", None) or "utf-8"), style)
