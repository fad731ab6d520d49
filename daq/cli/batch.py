"""`thermodaq batch`: many runs of one experiment, on all cores."""

import multiprocessing
import os
import signal
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import click

from daq.cli.flags import flags, json_flag, output_flag, report_flag
from daq.cli.output import check_reports, emit
from daq.commands.batch.files import data_files
from daq.commands.batch.summary import check_summary, write_summary
from daq.commands.fit.options import FIT_OPTIONS
from daq.experiment import is_experiment
from daq.text import printable
from fitting.notices import InputError

_MOST_JOBS = 61  # all that Windows can wait on


@click.command("batch", epilog="Example: thermodaq batch class/*.csv --experiment hotdog.toml -o summary.csv")
@click.argument(
    "files", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False), metavar="FILE..."
)
@output_flag(
    "SUMMARY.csv",
    "The table to write, with a row for each run. The report goes beside it, unless --report is given.",
    default="summary.csv",
)
@click.option(
    "--jobs", type=click.IntRange(min=1), metavar="N", help="Fit this many at once, not one on each core."
)
@flags(FIT_OPTIONS)
@report_flag
@json_flag
def command(
    files: Sequence[Path],
    output: Path,
    jobs: int | None,
    reports: Sequence[Path],
    as_json: bool,
    **options: object,
) -> None:
    """Fit many runs of one experiment, and pool the results.

    A folder stands for the data files in it. An experiment file, or the options of `fit`, describe every
    run. A file that cannot be fitted is listed, and does not stop the rest.
    """
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from daq.commands.batch.function import batch

    if output.suffix.lower() != ".csv":
        raise InputError(
            f"{output} is not a name for the summary: end it in .csv. A report goes to --report."
        )
    check_summary(output)
    check_reports(reports := reports or [output.with_suffix(".html")])
    sources = data_files(files)
    experiments = [each for each in sources if is_experiment(each)]
    if len(experiments) == 1 < len(sources) and options["experiment"] is None:
        options["experiment"] = sources.pop(sources.index(experiments[0]))
    console = Console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with (
        _pool(min(jobs or _cores(), len(sources), _MOST_JOBS)) as executor,
        Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar,
    ):
        task = bar.add_task("Fitting", total=len(sources))
        result = batch(sources, executor=executor, progress=lambda: bar.advance(task), **options)
    if not result.fitted:
        raise InputError(
            f"No file could be fitted. The first is {result.runs[0].file}: {result.runs[0].error}"
        )
    write_summary(result, output)
    emit(result, as_json, reports)
    click.echo(printable(f"Wrote {output}"), err=as_json)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def _pool(jobs: int) -> Iterator[Executor | None]:
    if jobs < 2:
        yield None
        return
    # Each worker has a core to itself, so threads of its own would only get in the way.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    # A fork would copy locks that the file reader's threads hold. Ctrl-C is for this process to answer.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(jobs, context, signal.signal, (signal.SIGINT, signal.SIG_IGN)) as executor:
        yield executor
