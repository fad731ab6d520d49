"""`batch`: fit many runs of one experiment, and pool what they give."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path
from queue import SimpleQueue
from typing import Any, cast

from daq.case.describe import describe
from daq.case.request import has_dates, read_request
from daq.commands.batch.member import Member, fit_member
from daq.commands.batch.result import Batch
from daq.commands.fit.options import FIT_OPTIONS
from daq.experiment import is_experiment
from daq.files.options import CORRECTING
from daq.files.run import Run, Source
from daq.keywords import takes
from daq.options import is_table, only
from daq.report.provenance import checksum
from fitting.notices import InputError

_MOST_WAITING = 10_000_000  # readings that have been read and not yet fitted


@takes(FIT_OPTIONS)
def batch(
    sources: Iterable[Source] | Mapping[str, Source],
    /,
    *,
    executor: Executor | None = None,
    progress: Callable[[], object] | None = None,
    **options: object,
) -> Batch:
    """Fit each file, `Run` or pandas table with the options of `fit`, and pool the estimates.

    Files are read here and fitted by `executor`, whose workers therefore need no access to them. With no
    executor, they are fitted one after another. `progress` is called as each run is finished.
    A mapping gives the runs their names.

    >>> from daq import Run
    >>> cans = [Run([0, 300], {"can": [4.0, end]}) for end in (5.1, 5.2, 5.3)]
    >>> round(batch(cans, ambient="22C").pooled["tau"].parameter.value)
    4369
    """
    if isinstance(sources, Mapping):
        names, sources = list(map(str, sources)), list(sources.values())
    else:
        sources = list(
            cast(Any, [sources] if isinstance(sources, str | PathLike) or is_table(sources) else sources)
        )
        names = [_name(source, index) for index, source in enumerate(sources)]
    if not sources:
        raise InputError("There is no run to fit: give one or more data files.")
    # A slip in the description is one error, and not one for each file.
    dated = dict(filter(has_dates, options.items()))  # each run has its own clock for these
    common = read_request(None, {**options, **dict.fromkeys(dated)}, FIT_OPTIONS)
    if not any(map(is_experiment, sources)):
        describe(common.options)
    # Threads start only when work is submitted, so this one costs nothing if an executor was given.
    with ThreadPoolExecutor(1) as serial:
        members = dict(
            _fit_all(
                sources, names, {**common.typed, **dated}, executor or serial, progress or (lambda: None)
            )
        )
    ordered = tuple(members[index] for index in range(len(sources)))
    return Batch(ordered, tuple(common.flags), common.system)


def _fit_all(
    sources: Sequence[Source],
    names: Sequence[str],
    options: Mapping[str, object],
    executor: Executor,
    progress: Callable[[], object],
) -> Iterator[tuple[int, Member]]:
    finished: SimpleQueue[int] = SimpleQueue()
    waiting: dict[int, tuple[Future[Member], str | None, int]] = {}

    def collect() -> tuple[int, Member]:
        future, sha256, _ = waiting.pop(index := finished.get())
        try:
            member = future.result()
        except Exception as error:
            member = Member.failed(names[index], error)
        progress()
        return index, replace(member, sha256=sha256)

    try:
        for index, source in enumerate(sources):
            try:
                run, fitting = _read(source, options)
                future = executor.submit(fit_member, names[index], run, fitting)
            except Exception as error:
                progress()
                yield index, Member.failed(names[index], error)
                continue
            waiting[index] = future, checksum(run), run.time.size * len(run.channels)
            # A callback, since `as_completed` knows only the standard library's futures, and not a cluster's.
            future.add_done_callback(partial(lambda index, _: finished.put(index), index))
            while not finished.empty() or sum(size for *_, size in waiting.values()) > _MOST_WAITING:
                yield collect()
        while waiting:
            yield collect()
    finally:
        for future, *_ in waiting.values():
            future.cancel()


def _read(source: Source, options: Mapping[str, object]) -> tuple[Run, dict[str, object]]:
    """Return a run, and the options that are left to fit it with."""
    try:
        request = read_request(source, options, FIT_OPTIONS)
    except OSError as error:
        raise InputError(f"Cannot read {source} ({error.strerror}): check the path.") from None
    run, corrected = (
        replace(request, shared_file=isinstance(source, Run)).read(),
        only(request.typed, CORRECTING),
    )
    return run, {name: value for name, value in request.besides_reading.items() if name not in corrected}


def _name(source: Source, index: int) -> str:
    named = source.source if isinstance(source, Run) else source
    return str(Path(named)) if isinstance(named, str | PathLike) else f"run {index + 1}"
