"""A draft's probes paired with a run's columns, where their names differ."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from daq.case.logs import COLUMNS
from daq.case.probes import is_measured, named_ambients
from daq.commands.app.checks import check, split_probe
from daq.commands.app.draft import Draft, listed
from daq.commands.app.drawing import drawing
from daq.files.entries import Channel
from daq.files.run import Run
from daq.recording.stopping import probes_among
from fitting.notices import InputError

_MOST_ROWS = 2000


def matched(draft: Draft, run: Run) -> Draft:
    """Give each probe that names no column of the run one that is free, if there is one.

    The columns that move most are taken, and the sooner and further one moves, the nearer the surface it is put.
    """
    draft = with_whole_names(draft, run)
    probes = [split_probe(each) for each in listed(draft.options.get("probes"))]
    columns = [_column(run, name) for name, _ in probes]
    if all(columns):
        return draft
    taken = [*columns, *(_column(run, str(draft.options.get(name, ""))) for name in COLUMNS)]
    live = [each for each in probes_among(run.channels) if each.count and is_measured(each.name)]
    ambients = named_ambients(run)
    bodies = [each for each in live if each not in ambients] or live
    free = sorted((each for each in bodies if each not in taken), key=_movement, reverse=True)
    wanting = [index for index, each in enumerate(columns) if each is None]
    depths = _depths(draft, len(probes))
    paired = zip(
        sorted(wanting[: len(free)], key=lambda index: depths[index]),
        free[: len(wanting)],
        strict=True,
    )
    names = dict.fromkeys(wanting, "") | {index: channel.name for index, channel in paired}
    texts = [_joined(names.get(index, name), place) for index, (name, place) in enumerate(probes)]
    return replace(draft, options={**draft.options, "probes": texts})


def with_whole_names(draft: Draft, run: Run) -> Draft:
    """End a column's name that holds an @ with another, since only the run tells it from a name and a place."""
    names, probes = (
        {each.name for each in run.channels if "@" in each.name},
        listed(draft.options.get("probes")),
    )
    if names.isdisjoint(probes):
        return draft
    return replace(
        draft, options={**draft.options, "probes": [each + "@" * (each in names) for each in probes]}
    )


def _joined(column: str, place: str) -> str:
    return f"{column}@{place}" if place or "@" in column else column


def _column(run: Run, name: str) -> Channel | None:
    try:
        return run.channel(name) if name else None
    except InputError:
        return None


def _some(channel: Channel) -> np.ndarray:
    values = channel.values[:: max(channel.values.size // _MOST_ROWS, 1)]
    return values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)


def _movement(channel: Channel) -> float:
    """Return how far a column is from where it began, on average over the run."""
    return float(np.abs((values := _some(channel)) - np.median(values[:3])).mean())


def _depths(draft: Draft, count: int) -> Sequence[float]:
    probes = (drawing(draft, check(draft)) or {}).get("probes")
    return (
        [min(each["depths"]) if each else 0.0 for each in probes]
        if isinstance(probes, list)
        else [0.0] * count
    )
