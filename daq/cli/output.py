"""How every command that computes hands over its result."""

import json
from collections.abc import Iterable
from pathlib import Path

import click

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
