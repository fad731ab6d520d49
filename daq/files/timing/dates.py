"""Dates as written, turned into seconds since 1970, with the order of day and month decided."""

from collections.abc import Mapping

import numpy as np

from daq.files.findings import Findings
from daq.files.stamps import full_year
from fitting.arrays import Array
from fitting.notices import InputError

HOUR, DAY = 3600.0, 86400.0
ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


def pack_date(year: Array, month: Array | float, day: Array | float) -> Array:
    return year * 1e8 + month * 1e4 + day


def unpack_date(dates: Array) -> Array:
    """Return the three numbers of each date in the order written, as three rows."""
    return np.array([dates // 1e8, dates // 1e4 % 1e4, dates % 1e4])


def date_seconds(dates: Array, order: str) -> Array:
    """Return the midnight of each packed date, or NaN where there is no such date in this order."""
    written = unpack_date(dates)
    year, month, day = (
        np.where(written[0] > 99, written["ymd".index(part)], written[order.index(part)]) for part in "ymd"
    )
    valid = (month >= 1) & (month <= 12) & (day >= 1) & ((year < 100) | (year > 1000)) & (year < 9000)
    months = np.where(valid, (full_year(year) - 1970) * 12 + month - 1, 0).astype("int64").astype("M8[M]")
    first, following = (
        start.astype("M8[D]").astype(float) for start in (months, months + np.timedelta64(1, "M"))
    )
    return np.where(valid & (day <= following - first), (first + day - 1) * DAY, np.nan)


def stamp_seconds(dates: Array, clock: Array, order: str | None, findings: Findings) -> Array:
    """Return seconds since 1970, deciding the order of the dates from all of them unless it is given."""
    changes = np.flatnonzero(np.diff(dates, prepend=np.nan) != 0)
    distinct, lengths = dates[changes], np.diff(changes, append=len(dates))
    midnights = {name: date_seconds(distinct, name) for name in ORDERS}
    if order is None and not (distinct < 1e10).any():
        order = "ymd"
    failures = {name: int(lengths[np.isnan(m) & ~np.isnan(distinct)].sum()) for name, m in midnights.items()}
    fewest = min(failures.values())
    # A few damaged dates are rows without a time; more than that is another order, or no order at all.
    if (order and failures[order] > fewest) or fewest > max(1, len(dates) // 50):
        order = order or min(failures, key=failures.__getitem__)
        bad = int(distinct[np.isnan(midnights[order]) & ~np.isnan(distinct)][0])
        raise InputError(
            f"The date {bad // 10**8}/{bad // 10**4 % 10**4}/{bad % 10**4} does not exist when read "
            f"{ORDERS[order]}: correct it, or change --date-order."
        )
    possible = [order] if order else [name for name in ORDERS if failures[name] == fewest]
    times = {name: np.repeat(midnights[name], lengths) + clock for name in possible}
    return times[order or _decide(times, findings)]


def check_summer_time(seconds: Array, findings: Findings) -> None:
    """Warn of an hour missing early on a Sunday, when clocks go forward."""
    steps = np.diff(seconds)
    for row in np.flatnonzero((steps[1:] > HOUR) & (np.abs(steps[1:] - steps[:-1] - HOUR) < 2))[:100] + 1:
        moment = np.datetime64(int(seconds[row]), "s").item()
        if moment.weekday() == 6 and moment.hour < 3 and moment.month in (3, 4, 9, 10):
            findings.warn(
                "summer-time",
                f"An hour is missing after {moment}. If the clock went forward then, later times are an hour "
                "too late: choose one side with --from or --to, or export the times in UTC.",
            )


def _decide(times: Mapping[str, Array], findings: Findings) -> str:
    steps = {order: np.diff(time[np.isfinite(time)]) for order, time in times.items()}
    best, reason = list(steps), "no other order fits them all"
    # Each test keeps the orders that pass it, unless none does.
    for test in (_is_one_way, _skips_no_year, _has_no_gap):
        passed = [order for order in best if test(steps[order])]
        if 0 < len(passed) < len(best):
            best, reason = passed, "that spaces the rows most evenly"
    if any(not np.array_equal(steps[order], steps[best[0]]) for order in best):
        spans = " or ".join(
            f"{abs(steps[order].sum()) / DAY:.3g} days read {ORDERS[order]}" for order in best
        )
        raise InputError(f"The dates span {spans}: give --date-order {' or '.join(best)}.")
    if best[1:]:
        reason = "elapsed time is the same either way, and --date-order sets the start date"
    findings.note(f"Dates were read {ORDERS[best[0]]}: {reason}.")
    return best[0]


def _is_one_way(steps: Array) -> bool:
    return bool((steps > -DAY).all() or (steps <= 0).all())


def _skips_no_year(steps: Array) -> bool:
    return bool((np.abs(steps) < 360 * DAY).all())


def _has_no_gap(steps: Array) -> bool:
    moving = np.abs(steps[steps != 0])
    if moving.size < 2:
        return False
    usual = np.quantile(moving, 0.5, method="lower")
    return bool(moving.max() <= min(10 * usual, 7 * usual + DAY))
