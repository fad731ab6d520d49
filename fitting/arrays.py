"""The arrays that the numerical code works on."""

from collections.abc import Mapping
from datetime import UTC, date, datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Values = Mapping[str, float]


def in_seconds(time: Any) -> Any:
    """Return durations as seconds, and dates as seconds since the first. Anything else is left as it is.

    >>> in_seconds(np.array(["2026-03-01T12:00", "2026-03-01T12:05"], "datetime64[m]"))
    array([  0., 300.])
    """
    if getattr(getattr(time, "dtype", None), "tz", None):
        time = np.asarray(time, dtype=time.dtype.base)  # pandas gives UTC
    array = np.asarray(time)
    if array.dtype == object and array.size and isinstance(array.flat[0], date | timedelta):
        # Python subtracts the wall clocks of two times in one zone, which is wrong across summer time.
        plain = [
            each.astimezone(UTC).replace(tzinfo=None) if getattr(each, "tzinfo", None) else each
            for each in array.ravel()
        ]
        kind = "timedelta64[us]" if isinstance(plain[0], timedelta) else "datetime64[us]"
        array = np.array([each if each == each else None for each in plain], kind)
    if array.dtype.kind == "M":
        array = array - next(iter(array[~np.isnat(array)]), np.datetime64("NaT", "s"))
    return array / np.timedelta64(1, "s") if array.dtype.kind == "m" else time


def first_date(time: Any) -> datetime | None:
    """Return the first of some times, with its zone, if they are dates."""
    first = next(iter(time), None)
    if isinstance(first, np.datetime64):
        first = first.astype("datetime64[us]").item()
    if not isinstance(first, datetime):
        return None
    # A zone from pytz is stuck at one offset.
    zone = ZoneInfo(name) if (name := getattr(first.tzinfo, "zone", None)) else first.tzinfo
    plain = datetime.combine(first.date(), first.timetz())
    return plain.astimezone(zone) if zone else plain


def cumulative(points: Array, values: Array) -> Array:
    """Return the integral, from the first point to each, of values that are linear between them."""
    pieces = (points[1:] - points[:-1]) * (values[1:] + values[:-1]) / 2
    return np.concatenate([[0.0], pieces.cumsum()])
