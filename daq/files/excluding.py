"""The spans that --exclude leaves out of a run."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from daq.files.entries import Exclusion
from daq.files.findings import Findings, counted, quoted
from daq.files.run import Run, run_with, whole
from daq.files.window import moment_of, within
from fitting.arrays import Array, Mask
from fitting.notices import InputError

Span = tuple[float, float]

_BARE = re.compile(r"[-+]?\d*\.?\d+")
_IN_LARGER_UNIT = re.compile(r"([-+]?\d*\.?\d+) ?(min|h|d)[a-z]*")


def selected(run: Run, options: Mapping[str, Any]) -> Run:
    """Return the readings that the options `from`, `to` and `excludes` leave, on the same time axis."""
    texts = options.get("excludes", ())
    ends = [_ends(text) for text in texts]
    if not ((texts or run.exclusion) and run.time.size):
        return within(run, options)
    everything = whole(run)
    part, findings = within(everything, options), Findings(list(run.notes), list(run.warnings))
    spans = list(run.exclusion.spans if run.exclusion else ())
    for text, own in zip(texts, ends, strict=True):
        spans.append(span := _span(part, text, own, options.get("date_order")))
        _report(part, everything, text, span, findings)
        _warn_of_bare_start(text, own, findings)
    kept = ~_covered(part, spans)
    channels = [replace(channel, values=channel.values[kept]) for channel in part.channels]
    if not kept.any() or (any(c.count for c in part.channels) and not any(c.count for c in channels)):
        asked = " ".join(f"--exclude {text}" for text in texts) or "What was excluded before"
        raise InputError(f"{asked} leaves no readings: {_extent(part.time)}. Leave out less.")
    if all(
        new.count == new.values.size for new, old in zip(channels, part.channels, strict=True) if old.count
    ):
        # No dead reading is left to warn of.
        for notice in [each for each in findings.warnings if each.code == "dead-readings"]:
            findings.warnings.remove(notice)
            findings.note(notice.message)
    return run_with(
        part,
        time=part.time[kept],
        channels=channels,
        notes=findings.notes,
        warnings=findings.warnings,
        exclusion=Exclusion(tuple(dict.fromkeys(spans)), part.time, part.channels),
    )


def span_of(run: Run, text: str, date_order: str | None) -> Span:
    """Return one span in seconds, with an open end infinite."""
    return _span(run, text, _ends(text), date_order)


def _ends(text: str) -> dict[str, str]:
    """Return the ends that are written, under the names of the options that they are read like."""
    start, dots, end = (each.strip() for each in text.partition(".."))
    if not (dots and (start or end)) or ".." in end or "..." in text:
        raise InputError(
            f"--exclude {quoted(text)} is not a span: write two times with two dots between them, like "
            "30s..45s or 14:30..14:35, or one, like ..10s or 5min.."
        )
    return {name: each for name, each in (("from", start), ("to", end)) if each}


def _span(run: Run, text: str, ends: Mapping[str, str], date_order: str | None) -> Span:
    given, label = {**ends, "date_order": date_order}, f"--exclude {text}:"
    start = moment_of(run, given, "from", label) if "from" in ends else -math.inf
    end = moment_of(run, given, "to", label) if "to" in ends else math.inf
    if start > end:
        raise InputError(
            f"--exclude {text} runs backwards, from {_seconds(start)} to {_seconds(end)}: give the earlier "
            "time first, and each with its unit."
        )
    return start, end


def _covered(run: Run, spans: Sequence[Span]) -> Mask:
    # The margin takes in a row that differs from an end only by rounding, of which dates have more.
    margin = 4e-7 if run.started else 1e-9
    return np.logical_or.reduce([(run.time >= a - margin) & (run.time <= b + margin) for a, b in spans])


def _report(part: Run, everything: Run, text: str, span: Span, findings: Findings) -> None:
    if (times := part.time[_covered(part, [span])]).size:
        when = f"from {_seconds(times[0])} to" if times[-1] > times[0] else "at"
        findings.note(
            f"Left out {counted(times.size, 'row')} {when} {_seconds(times[-1])}, as --exclude {text} says."
        )
    elif _covered(everything, [span]).any():
        findings.note(f"--exclude {text} left out nothing more: it lies outside --from and --to.")
    else:
        findings.warn(
            "nothing-excluded",
            f"--exclude {text} holds no reading, so it left nothing out: {_extent(part.time)}. Check its "
            "times and their units.",
        )


def _warn_of_bare_start(text: str, ends: Mapping[str, str], findings: Findings) -> None:
    """In 2..3min, the unit may have been meant for both ends."""
    start, end = ends.get("from", ""), _IN_LARGER_UNIT.fullmatch(ends.get("to", ""))
    if end and _BARE.fullmatch(start) and 0 != float(start) < float(end[1]):
        findings.warn(
            "time-unit-assumed",
            f"--exclude {text} starts at {start} seconds. If {start}{end[2]} was meant, give each end its unit.",
        )


def _extent(time: Array) -> str:
    return f"the run lasts from {_seconds(time[0])} to {_seconds(time[-1])}"


def _seconds(moment: float) -> str:
    return f"{round(moment, 9):.13g} s"
