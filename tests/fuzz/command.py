"""The fuzzer's command line: share the cases among the cores, save the findings, and count."""

import os
import re
import time
import zlib
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import click

from tests.fuzz.runner import TARGETS, attempt, load, run_batch, watched

BATCH = 2000
PROGRESS = 60  # seconds between reports


@click.command()
@click.argument("targets", nargs=-1, type=click.Choice(TARGETS))
@click.option("--cases", default=1_000_000, type=click.IntRange(1), help="For each target.")
@click.option("--seed", default=0, help="Another seed gives other cases.")
@click.option("--jobs", default=os.cpu_count() or 1, type=click.IntRange(1), help="Processes; one a core.")
@click.option("--save", default="build/fuzz", type=click.Path(path_type=Path), help="Folder for findings.")
@click.option("--replay", type=click.File("rb"), help="Run one saved input, and print its traceback.")
def fuzz(targets, cases, seed, jobs, save, replay):
    """Run damaged input through each parser, or those named. The status is 1 if anything is found."""
    if replay and len(targets) != 1:
        raise click.UsageError("--replay needs the one target that the input was saved from.")
    if replay:
        with watched() as folder:
            finding = attempt(load(targets[0]), replay.read(), folder)
        click.echo(finding.traceback if finding else "No finding.")
        raise SystemExit(int(bool(finding)))
    with ExitStack() as stack:
        mapper = map
        if jobs > 1:
            pool = ProcessPoolExecutor(jobs)
            stack.callback(pool.shutdown, cancel_futures=True)
            mapper = pool.map
        found = [run_target(name, cases, seed, mapper, save) for name in targets or TARGETS]
    raise SystemExit(int(any(found)))


def run_target(name, cases, seed, mapper, folder):
    """Return the shortest finding for each place."""
    starts = range(0, cases, BATCH)
    sizes = [min(BATCH, cases - start) for start in starts]
    shortest, done, accepted, seconds, told = {}, 0, 0, 0.0, time.monotonic()
    for batch in mapper(partial(run_batch, name, seed), starts, sizes):
        done, accepted, seconds = done + batch.cases, accepted + batch.accepted, seconds + batch.seconds
        for finding in batch.findings:
            known = shortest.get(finding.place)
            if not known or len(finding.data) < len(known.data):
                shortest[finding.place] = finding
                path = keep(finding, folder / name)
                if not known:
                    click.echo(f"{name}: {finding.place}, saved as {path}")
        if time.monotonic() > told + PROGRESS:
            told = time.monotonic()
            click.echo(f"{name}: {done:,} cases so far", err=True)
    click.echo(
        f"{name}: {done:,} cases, {len(shortest)} findings; {accepted / done:.0%} of cases gave a result; "
        f"{done / max(seconds, 1e-3):,.0f} cases a second on each core"
    )
    return shortest


def keep(finding, folder):
    folder.mkdir(parents=True, exist_ok=True)
    kind = re.match(r"\w+", finding.place)[0]
    path = folder / f"{kind}-{zlib.crc32(finding.place.encode()):08x}.input"
    path.write_bytes(finding.data)
    path.with_suffix(".txt").write_text(finding.traceback, encoding="utf-8", errors="backslashreplace")
    return path
