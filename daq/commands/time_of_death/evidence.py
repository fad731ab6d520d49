"""What was measured: the body's temperatures and the ambient's, with time 0 at the body's first reading."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import timedelta
from typing import Any

import numpy as np

from daq.case.probes import find_probes
from daq.case.request import Request
from daq.commands.time_of_death.clock import Clock
from daq.commands.time_of_death.options import LOG
from daq.files.entries import Channel
from daq.files.reader import read
from daq.files.run import Run, date_at, whole
from daq.options import refuse
from daq.results import left_out
from daq.units import parse_quantity
from fitting.models.bodies import SHAPELESS
from fitting.models.case import Case
from fitting.models.history import History
from fitting.notices import InputError, Notice
from fitting.signals.binning import as_history
from fitting.signals.series import Series


@dataclass(frozen=True, eq=False)
class Evidence:
    readings: Series
    history: History | None
    clock: Clock | None
    log: Run | None
    warnings: tuple[Notice, ...]
    assumptions: tuple[str, ...]


def collect(request: Request) -> Evidence:
    """Read the log, if there is one, the typed readings and the ambient's history."""
    given = request.options
    if ("ambient" in given) == ("ambient_file" in given or "ambient_column" in given):
        raise InputError(
            "Give the surroundings in one way: --ambient, or --ambient-file or --ambient-column."
        )
    clock = Clock.parse(given["found"], given.get("timezone")) if "found" in given else None
    assumed: list[str] = []
    dropped: list[Notice] = []
    log = history = None
    if request.data is not None:
        log = request.read()
        readings, history, zero = _logged(log, given, assumed, dropped)
        if clock and (later := _excluded_first(log, readings.name)):
            # --found is when the log began, and time 0 is the first reading that is used.
            clock = replace(clock, found=clock.found + timedelta(seconds=later))
        if clock is None and log.started:
            clock = Clock.of(date_at(log.started, zero), given.get("timezone"))
    else:
        readings = _typed(given, clock)
    if "timezone" in given and not (clock and clock.dated):
        raise InputError('--timezone goes with a date: add --found, like "2026-03-01 17:00".')
    warnings = [*(log.warnings if log else ()), *(clock.warnings if clock else ())]
    if "ambient_file" in given:
        room = read(given["ambient_file"], date_order=given.get("date_order"))
        history = _history(room, given.get("ambient_column"), clock, assumed, dropped)
        warnings += room.warnings
    return Evidence(readings, history, clock, log, (*warnings, *dropped), tuple(assumed))


def _excluded_first(log: Run, column: str) -> float:
    """Return how much later a column's readings begin because the first ones were excluded."""
    kept, logged = (each.time[np.isfinite(each[column])][0] for each in (log, whole(log)))
    return float(kept - logged)


def _column(
    run: Run, column: str | None, besides: Channel | None, assumed: list[str], dropped: list[Notice]
) -> Series:
    (probe,), said = find_probes(
        run, Case(SHAPELESS, {}), [column] if column else [], [besides.name] if besides else []
    )
    assumed += said
    dropped += [*left_out.pinned([probe], "si"), *left_out.held([probe])]
    return probe.clean


def _logged(
    log: Run, given: Mapping[str, Any], assumed: list[str], dropped: list[Notice]
) -> tuple[Series, History | None, float]:
    if "body" in given or "readings" in given:
        raise InputError("The log holds the body's temperatures: leave out --body and --reading, or the log.")
    column = None if "ambient_file" in given else given.get("ambient_column")
    body = _column(log, given.get("probe"), log.channel(column) if column else None, assumed, dropped)
    zero = float(body.time[0])
    history = as_history(_column(whole(log), column, None, assumed, dropped), zero) if column else None
    return Series(body.name, body.time - zero, body.values), history, zero


def _typed(given: Mapping[str, Any], clock: Clock | None) -> Series:
    for_a_log = "{} is for reading a log: name one, or leave it out."
    refuse(given, [each for each in LOG if each.name != "date_order"], for_a_log)
    if "ambient_column" in given and "ambient_file" not in given:
        raise InputError(for_a_log.format("--ambient-column"))
    if "body" not in given:
        raise InputError("The body's temperature is not known: give --body, or name a log of its cooling.")
    rows = [(0.0, given["body"].value)]
    for text in given.get("readings", ()):
        when, _, temperature = text.partition("=")
        if not temperature or (":" in when and clock is None):
            raise InputError(f"--reading {text!r} is not usable: write 1h=29.1, or with --found, 18:00=29.1.")
        if clock and ":" in when:
            later = clock.seconds_until(when, "--reading")
        else:
            later = parse_quantity(when, "time", "--reading").value
        if later <= max(time for time, _ in rows):
            raise InputError(
                f"--reading {text} is not later than the one before: give them in order, after --body."
            )
        rows.append((later, parse_quantity(temperature, "temperature", "--reading").value))
    return Series("body", *np.array(rows).T)


def _history(
    room: Run, column: str | None, clock: Clock | None, assumed: list[str], dropped: list[Notice]
) -> History:
    said: list[str] = []
    series, name = (
        _column(room, column, None, said, dropped),
        room.source.name if room.source else "The ambient's log",
    )
    assumed += [text.replace("--probe", "--ambient-column") for text in said]
    if room.started and clock and clock.dated:
        zero = -clock.seconds_to(room.started)
        if not series.time[0] < zero < series.time[-1] + 86400:
            raise InputError(f"{name} does not cover the day before {clock.label(0)}: check it, and --found.")
    elif series.time[0] < 0:
        zero = 0.0
        assumed.append(f"Time 0 in {name} is the body's first reading.")
    else:
        zero = float(series.time[-1])
        assumed.append(f"{name} ends at the body's first reading. If it has dates, --found lines them up.")
    return as_history(series, zero)
