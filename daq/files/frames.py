"""pandas' tables as the parts of a run, and back. Columns are understood as those of a file are."""

import dataclasses
import warnings
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from daq.files.cells import Cells
from daq.files.channels import ChannelMaker
from daq.files.column_units import column_units
from daq.files.entries import Channel, Event
from daq.files.findings import Findings, listed, quoted
from daq.files.table import Column
from daq.files.timing.ordering import in_order
from daq.files.timing.trends import typical_step
from drivers.conventions.labels import names_time, parse_heading
from drivers.conventions.units import TIME_UNITS, known_unit
from fitting.arrays import Array, first_date, in_seconds
from fitting.notices import InputError

_HOUR = 3600.0
_KEPT = "thermodaq"  # the key in a frame's `attrs` of what its columns cannot hold


def load_pandas() -> Any:
    try:
        return import_module("pandas")
    except ImportError:
        raise ImportError(
            "This needs pandas, which is optional: install it with `pip install pandas`."
        ) from None


def as_frame(
    time: Array,
    channels: Sequence[Channel],
    events: Sequence[Event],
    metadata: Mapping[str, str],
    started: datetime | None,
    **_: object,
) -> Any:
    pandas = load_pandas()
    names = [each.name if each.unit in ("C", "") else f"{each.name} ({each.unit})" for each in channels]
    values = np.array([each.values for each in channels]).reshape(len(names), time.size).T
    frame = pandas.DataFrame(values, pandas.Index(time, name="time (s)"), names)
    frame.attrs[_KEPT] = dict(
        channels={
            name: [each.name, each.unit, each.assumed_unit]
            for name, each in zip(names, channels, strict=True)
        },
        events=[dataclasses.asdict(each) for each in events],
        metadata=dict(metadata),
        started=started and started.isoformat(),
    )
    return frame


def read_frame(data: Any, options: Mapping[str, Any]) -> dict[str, Any]:
    """Return the arguments of the `Run` in a DataFrame or Series. The options are those for reading a file."""
    if not hasattr(data, "iloc"):
        raise InputError(
            f"A {type(data).__name__} is not a run: give a file, a pandas DataFrame or Series, or "
            f"daq.Run(times, {{'probe': temperatures}})."
        )
    frame = data.to_frame("temperature" if data.name is None else data.name) if data.ndim == 1 else data
    if frame.index.nlevels > 1:
        raise InputError("The table's index has several levels: keep only the time there, as unstack() does.")
    findings, kept = Findings(), data.attrs.get(_KEPT, {})
    labels = [
        " ".join(map(str, each)).strip() if isinstance(each, tuple) else str(each) for each in frame.columns
    ]
    places, stamps = _stamps(frame, labels, options)
    time, rows, started = _time(stamps, options, findings, in_index=not places)
    # With time in the index, columns are numbered as in the file that `to_csv` would write.
    columns = [
        Column(index + 1 + (not places), parse_heading(label), Cells(time.size, {"number": values[rows]}))
        for index, label in enumerate(labels)
        if index not in places and (values := _numbers(frame.iloc[:, index], label, findings)) is not None
    ]
    maker, written = (
        ChannelMaker(columns, (), options.get("unit", ""), findings),
        {} if "unit" in options else kept.get("channels", {}),
    )

    def make(maker: ChannelMaker, column: Column) -> Channel:
        if own := written.get(column.heading.text):
            return Channel(own[0], column.cells["number"], own[1], column.number, own[2])
        return maker.make(column)

    headed = [
        Column(number, parse_heading(label), Cells(0))
        for number, label in enumerate(labels if places else [str(stamps.name or ""), *labels], start=1)
    ]
    timers = [headed[place] for place in places or [0]]
    channels = list(maker.make_all(make, column_units(options), timers, headed).values())
    on_own_axis = stamps.name == "time (s)" and started is None
    if on_own_axis and kept.get("started"):
        started = datetime.fromisoformat(kept["started"])
    return dict(
        time=time,
        channels=channels,
        events=[Event(**each) for each in kept.get("events", ()) if on_own_axis],
        metadata=kept.get("metadata", {}),
        started=started,
        notes=findings.notes,
        warnings=findings.warnings,
    )


def _stamps(frame: Any, labels: list[str], options: Mapping[str, Any]) -> tuple[list[int], Any]:
    """Return the columns that hold the time, if the index does not, and the times."""
    index, wanted = frame.index, options.get("time_column")
    if wanted and wanted != index.name:
        for place, label in enumerate(labels):
            if wanted in (label, parse_heading(label).name, str(place + 1)):
                return [place], load_pandas().Index(frame.iloc[:, place])
        raise InputError(
            f"There is no column {wanted!r} to take the time from: choose from {listed(labels, 30)}."
        )
    may_count = index.dtype.kind in "iu" or (index.dtype.kind == "f" and index.name is None)
    if wanted or not may_count or names_time(parse_heading(str(index.name or ""))):
        return [], index
    return _time_columns(frame, labels, options) or ([], index)


def _time_columns(frame: Any, labels: list[str], options: Mapping[str, Any]) -> tuple[list[int], Any] | None:
    """Return the columns that are dates, durations or named like a time, and their times, if there are any."""
    found: dict[str, tuple[list[int], Any]] = {}
    for place, label in enumerate(labels):
        column, named = load_pandas().Index(frame.iloc[:, place]), names_time(parse_heading(label))
        if named and "interval" in options:
            return [place], column
        if column.dtype.kind in "biuf" and not named:
            continue
        try:
            column = _typed(column)
        except InputError:
            if named:
                raise
            continue
        if column.dtype.kind in "mM":
            found.setdefault(column.dtype.kind, ([place], column))
        elif named:
            found.setdefault("number", ([place], column))
    if found.keys() >= {"M", "m"} and ((dates := found["M"][1]).normalize() == dates).all():
        return found["M"][0] + found["m"][0], dates + found["m"][1]
    return found.get("M") or found.get("m") or found.get("number")


def _time(
    stamps: Any, options: Mapping[str, Any], findings: Findings, in_index: bool
) -> tuple[Array, Any, datetime | None]:
    """Return seconds that never go back, the row of each, and the date at time 0 if there is one."""
    # Row numbers survive dropna() and slicing, with gaps.
    steps = (
        np.diff(stamps) if in_index and stamps.name is None and stamps.dtype in ("int64", "int32") else None
    )
    if "interval" in options:
        rows = np.arange(len(stamps))
        if steps is not None and steps.size and steps.min() > 0:
            rows = np.append(0, np.cumsum(steps)) / steps.min()
        return rows * options["interval"].value, slice(None), None
    stamps = _typed(stamps)
    if stamps.dtype.kind == "M":
        return _from_dates(stamps, findings)
    named = options.get("time_unit") or parse_heading(str(stamps.name or "")).unit
    if stamps.dtype.kind == "m":
        seconds = in_seconds(stamps)
    else:
        seconds = _in_unit(stamps.to_numpy(float, na_value=np.nan), named)
        if (
            not named
            and steps is not None
            and (isinstance(stamps, load_pandas().RangeIndex) or 1 in abs(steps))
        ):
            findings.warn(
                "time-assumed",
                "The table's index looks like row numbers, and is taken as seconds: give --interval or "
                "--time-unit, or index it by time.",
            )
        elif not named:
            findings.note(
                "The times have no unit, and are taken as seconds: give --time-unit if they are not."
            )
    # A column may be a logger's clock, which can be reset. An index is a set of labels.
    time, order = _sorted(seconds, findings) if in_index else in_order(seconds, findings)
    return time, order, None


def _in_unit(numbers: Array, unit: str) -> Array:
    if unit and known_unit(unit) not in TIME_UNITS:
        raise InputError(
            f"{unit!r} is not a unit of time: give --time-unit as one of {', '.join(TIME_UNITS)}."
        )
    if not unit and (np.abs(numbers) > 1e11).any():
        raise InputError("The times are too large to be seconds: give --time-unit, or make them dates.")
    return numbers * TIME_UNITS[known_unit(unit or "s")]


def _sorted(seconds: Array, findings: Findings) -> tuple[Array, Any]:
    order = np.argsort(seconds, kind="stable")
    time, rows = in_order(seconds[order], findings)
    return time, order[rows]


def _typed(stamps: Any) -> Any:
    """Return an index of numbers, durations or dates. Text must be year first, which has one reading only."""
    pandas = load_pandas()
    if isinstance(stamps, pandas.PeriodIndex):
        return stamps.to_timestamp()
    if (kind := stamps.dtype.kind) in "iufmM":
        # Arrow's dates have none of the methods of pandas' own.
        return {"M": pandas.DatetimeIndex, "m": pandas.TimedeltaIndex}.get(kind, pandas.Index)(stamps)
    as_dates = partial(pandas.to_datetime, format="ISO8601")
    # Only `utc` lets dates have different offsets, as they do across a change to summer time.
    for convert in (pandas.to_numeric, as_dates, partial(as_dates, utc=True), pandas.to_timedelta):
        with suppress(ValueError, TypeError), warnings.catch_warnings(action="ignore"):
            typed = pandas.Index(convert(stamps.astype(object)))
            if typed.dtype.kind in "iufmM" and typed.isna().sum() == stamps.isna().sum():
                return typed
    raise InputError(
        f"The table's times, such as {stamps[0]!r}, are not numbers, durations or dates: convert them "
        "with pandas.to_datetime, or give --time-column or --interval."
    )


def _from_dates(stamps: Any, findings: Findings) -> tuple[Array, Any, datetime | None]:
    seconds = in_seconds(stamps)
    if stamps.tz is None:
        # Summer time begins and ends at night, and dates with no zone then leap by an hour.
        step, at_night = typical_step(seconds), np.asarray((stamps.hour + 1) % 24 < 5)[:-1]
        leaps = np.diff(seconds) - step
        changed = at_night & (np.abs(np.abs(leaps) - _HOUR) < min(step, _HOUR / 4))
        if changed.any() and not (np.diff(seconds)[~changed] < 0).any():
            index = int(changed.argmax())
            done = "It was counted on" if leaps[index] < 0 else "That was kept as a gap"
            findings.warn(
                "clock-change",
                f"The clock leaps by an hour at {stamps[index + 1]}, as for summer time. {done}: to be "
                "sure, give the index its zone with tz_localize.",
            )
            seconds = seconds + _HOUR * np.cumsum(np.append(False, changed & (leaps < 0)))
    time, rows = _sorted(seconds, findings)
    return time - time[:1], rows, first_date(stamps[rows[:1]])


def _numbers(column: Any, label: str, findings: Findings) -> Array | None:
    if column.dtype.kind not in "mM":
        numbers = load_pandas().to_numeric(
            column.astype(object) if column.dtype.kind == "O" else column, errors="coerce"
        )
        if numbers.notna().any() or column.isna().all():
            # To the reader, infinity marks a cell that held something other than a reading.
            return np.where(numbers.isna() & column.notna(), np.inf, numbers.to_numpy(float, na_value=np.nan))
    findings.note(f"Left out {quoted(label)}, which holds no readings.")
    return None
