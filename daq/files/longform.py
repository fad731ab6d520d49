"""Tables with one row for each reading: time, which sensor, value."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from daq.files import limits
from daq.files.findings import Findings, counted, listed
from daq.files.table import Column
from daq.files.timing.ordering import Rows
from drivers.conventions.labels import parse_heading
from drivers.conventions.words import LABEL, POSITION, STATE, TEMPERATURE
from fitting.arrays import Array

_SAMPLE = 1000


def by_sensor(time: Array, columns: Sequence[Column], findings: Findings) -> list[tuple[Array, list[Column]]]:
    """Return the time and columns of each sensor in a long table, and any other table as it is."""
    if (fresh := _without_repeats(time, columns)) is not None:
        parts = by_sensor(time[fresh], [column.take(fresh) for column in columns], findings)
        if len(parts) > 1:
            findings.note(
                f"Left out {counted(time.size - fresh.size, 'row')} that only repeat the one before."
            )
            return parts
    for column in columns:
        values = [other for other in columns if other is not column and other.cells.count("number")]
        if values and _could_label(column) and _share_time(time, sensors := _rows_by_label(column)):
            if not (column.holds_words or _keep_their_order(time, sensors)):
                continue
            for other in columns:
                if other is not column and other.holds_words and _could_label(other):
                    sensors = _subdivided(time, sensors, other)
            findings.note(f"Each row belongs to the sensor in {column}: {listed(sensors)}.")
            values = [other for other in values if not _could_label(other) or other is values[-1]]
            limits.check_table(time.size, len(sensors) * len(values))
            return [
                (time[rows], [_named(value.take(rows), label, alone=len(values) == 1) for value in values])
                for label, rows in sensors.items()
            ]
    return [(time, list(columns))]


def _without_repeats(time: Array, columns: Sequence[Column]) -> NDArray[np.intp] | None:
    """Return the rows that are news, if many are not: a radio sensor sends each message several times."""
    if len(columns) < 2 or not any(map(_could_label, columns)):
        return None
    same = np.diff(time) == 0
    for values in (values for column in columns for values in column.cells.fields.values()):
        if values.dtype == object and same.any():
            values = np.array([word.casefold().strip(".") for word in values], object)
        same &= (values[1:] == values[:-1]) | ((values[1:] != values[1:]) & (values[:-1] != values[:-1]))
    return np.flatnonzero(~np.append(False, same)) if same.sum() > same.size / 10 else None


def _could_label(column: Column) -> bool:
    if column.holds_words:
        return not STATE(column.name) and column.cells.count("word") > 0.9 * column.cells.size
    values = column.cells["number"][:_SAMPLE]
    if POSITION(column.name) and not TEMPERATURE(column.name):
        return bool(np.isfinite(values).all())
    numbered = any(map(str.isdigit, column.name))  # `Sensor 2` is one sensor
    named = not column.name or (LABEL(column.name) and not (TEMPERATURE(column.name) or numbered))
    return named and not column.unit and bool(np.isfinite(values).all()) and not (values % 1).any()


def _rows_by_label(column: Column) -> dict[str, Rows]:
    labels = column.cells["word"]
    if "number" in column.cells:
        labels = np.where(column.cells.filled("number"), column.cells["number"], labels)
    meant = _meant(Counter(labels))
    codes = {label: code for code, label in enumerate(dict.fromkeys(meant.values()))}
    if len(codes) > min(limits.COLUMNS, len(labels) / 2):
        return {}
    coded = np.array([codes[meant[label]] for label in labels])
    rows = np.split(np.argsort(coded, kind="stable"), np.cumsum(np.bincount(coded))[:-1])
    unit = f" {column.unit}".rstrip()
    names = [label.rstrip(":= ") if isinstance(label, str) else f"{label:.15g}{unit}" for label in codes]
    return {name: found for name, found in zip(names, rows, strict=True) if name}


def _meant(counts: Counter[str | float]) -> dict[str | float, str | float]:
    """Return each label with the one that it stands for: a rare `Pot.` is a slip for `pot`."""
    plain = {label: str(label).casefold().strip(".") for label in counts}
    usual = {plain[label]: label for label, _ in reversed(counts.most_common())}
    return {
        label: usual[key] if 2 * counts[label] <= counts[usual[key]] else label
        for label, key in plain.items()
    }


def _keep_their_order(time: Array, sensors: dict[str, Rows]) -> bool:
    """Tell numbered sensors, which come round in turn or in blocks, from whole degrees and setpoints."""
    gaps = np.concatenate([np.diff(rows) for rows in sensors.values()])
    in_turn = np.mean((gaps > 1) & (np.abs(gaps - len(sensors)) <= len(sensors) // 4)) > 0.7
    # A setpoint or a drive comes in blocks too, but on a clock that runs on from one block to the next.
    in_blocks = np.mean(gaps == 1) > 0.9 and _clock_restarts(time, sensors)
    return bool(in_turn or in_blocks)


def _clock_restarts(time: Array, sensors: dict[str, Rows]) -> bool:
    """Tell whether the time mostly turns back where one label gives way to another."""
    starts = np.concatenate([rows[np.diff(rows, prepend=-2) > 1] for rows in sensors.values()])
    steps = np.diff(time)
    # A file may have its newest row first.
    forward = np.count_nonzero(steps > 0) >= np.count_nonzero(steps < 0)
    at_changes = steps[starts[starts > 0] - 1]
    runs_on = at_changes >= 0 if forward else at_changes <= 0
    return bool(runs_on.mean() <= 0.5)


def _subdivided(time: Array, sensors: dict[str, Rows], column: Column) -> dict[str, Rows]:
    """Divide further where a sensor gives several quantities at each time."""
    parts = {name: _rows_by_label(column.take(rows)) for name, rows in sensors.items()}
    if not all(parts.values()) or not any(_share_time(time[sensors[name]], parts[name]) for name in parts):
        return sensors
    return {f"{name} {part}": sensors[name][rows] for name in parts for part, rows in parts[name].items()}


def _share_time(time: Array, sensors: dict[str, Rows]) -> bool:
    """Tell whether the labels take turns, or each start the time again, rather than mark stages."""
    if len(sensors) < 2:
        return False
    usual = [rows for rows in sensors.values() if rows.size > 1]
    spans = sorted((np.fmin.reduce(time[rows]), np.fmax.reduce(time[rows])) for rows in usual)
    if len(spans) < 2:
        return False
    overlap = np.median([end for _, end in spans]) - np.median([start for start, _ in spans])
    whole = max(end for _, end in spans) - spans[0][0]
    consecutive = sum(np.count_nonzero(np.diff(rows) == 1) for rows in usual) / time.size
    in_blocks = all(rows[-1] - rows[0] < 1.1 * rows.size for rows in usual)
    stacked = in_blocks and spans[1][0] < spans[0][1] and _clock_restarts(time, sensors)
    repeats = np.mean(np.diff(time) == 0) > 0.3
    return bool(stacked or (overlap >= 0.4 * whole and (consecutive < 0.2 or repeats)))


def _named(column: Column, label: str, alone: bool) -> Column:
    heading = parse_heading(label)
    name = heading.name if alone else f"{heading.name} {column.name or column.number}"
    return replace(column, heading=replace(heading, name=name, unit=heading.unit or column.heading.unit))
