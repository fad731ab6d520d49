"""Declared options as click flags."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import click

from daq.keywords import Function
from daq.options import Option, merged

_METAVARS = {
    "temperature": "T",
    "integer": "N",
    "number": "N",
    "path": "FILE",
    "data": "FILE",
    "text": "TEXT",
}

json_flag = click.option("--json", "as_json", is_flag=True, help="Print only JSON, in SI and °C.")
force_flag = click.option("--force", is_flag=True, help="Replace the output file if it exists.")
report_flag = click.option(
    "--report",
    "reports",
    multiple=True,
    type=click.Path(path_type=Path),
    metavar="OUT.html",
    help="Write a report (.html, .pdf), its figures (.png, .svg) or its curves (.csv). Repeatable.",
)


def output_flag(metavar: str, help: str, **more: Any) -> Callable[[Function], Function]:
    return click.option("-o", "--output", type=click.Path(path_type=Path), metavar=metavar, help=help, **more)


def flags(*groups: Iterable[Option]) -> Callable[[Function], Function]:
    """Add a flag for each option. Values reach the command as typed, and as None when left out."""

    def decorate(command: Function) -> Function:
        for option in reversed(merged(*groups)):
            details: dict[str, Any] = {"is_flag": True, "default": None}
            if option.kind != "switch":
                metavar = option.metavar or "|".join(option.choices) or _METAVARS.get(option.kind, "Q")
                details = {"metavar": metavar, "multiple": option.repeatable}
            command = click.option(option.flag, option.name, help=option.help, **details)(command)
        return command

    return decorate
