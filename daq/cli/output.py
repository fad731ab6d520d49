"""How every command that computes hands over its result."""

import json
import textwrap
from collections.abc import Iterable
from importlib import import_module
from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, report_flag
from daq.cli.progress import showing_progress
from daq.experiment import EXPERIMENT, check_experiment
from daq.options import Command
from daq.report.files import check_target
from daq.results.result import Result
from daq.text import printable


def check_reports(reports: Iterable[Path]) -> None:
    """Refuse reports that could not be saved. A slow command calls this before its work."""
    for report in reports:
        check_target(report)


def emit(result: Result, as_json: bool, reports: Iterable[Path] = ()) -> None:
    """Print the result as JSON or as a summary, then write the reports asked for."""
    reports = tuple(reports)
    check_reports(reports)
    try:
        if as_json:
            click.echo(json.dumps(result.as_dict(), indent=2, allow_nan=False))
        else:
            from daq.report.terminal import show

            show(result.document())
    finally:
        # Output piped into `head` is cut short, which must not cost the reports.
        written = [path for report in reports for path in result.save(report)]
    for path in written:
        click.echo(printable(f"Wrote {path}"), err=as_json)


def declared_command(name: str) -> click.Command:
    """Return a command that its own folder declares, and that only shows its function's result."""
    folder = name.replace("-", "_")
    declared: Command = import_module(f"daq.commands.{folder}.options").COMMAND
    arguments = {f"argument_{index}": usage for index, usage in enumerate(declared.arguments)}

    def run(as_json: bool, reports: Iterable[Path] = (), **options: object) -> None:
        check_reports(reports)
        # Loading the function takes a second or two, which a refusal need not wait for.
        for key in (*arguments, EXPERIMENT.name) if EXPERIMENT in declared.options else ():
            check_experiment(options[key])
        function = getattr(import_module(f"daq.commands.{folder}.function"), folder)
        with showing_progress():
            result = function(*[options.pop(each) for each in arguments], **options)
        emit(result, as_json, reports)

    built = flags(declared.options)(report_flag(json_flag(run)) if declared.reports else json_flag(run))
    for key, usage in reversed(arguments.items()):
        built = click.argument(key, metavar=usage, required=usage[0] != "[")(built)
    words = textwrap.fill(
        f"Example: thermodaq {name} {declared.example}",
        96,
        subsequent_indent=" " * 11,
        break_on_hyphens=False,
    )
    return click.command(name, help=declared.help, epilog=f"{declared.notes}\n\n\b\n{words}".lstrip("\n"))(
        built
    )
