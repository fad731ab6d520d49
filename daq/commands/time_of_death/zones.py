"""Moments and wall clocks in a time zone, even in years for which the computer cannot give its own."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta, tzinfo

# The calendar repeats after 400 years, weekdays and all.
_CYCLE = timedelta(days=146_097)


def in_zone(moment: datetime, zone: tzinfo | None) -> datetime:
    """Return a moment as the clocks of a zone showed it. None is this computer's zone."""
    return _in_any_year(moment, lambda each: each.astimezone(zone))


def in_utc(wall: datetime, zone: tzinfo | None) -> datetime:
    """Return the moment that a wall clock showed. One without an offset of its own hangs in `zone`."""
    return _in_any_year(wall if wall.tzinfo else wall.replace(tzinfo=zone), lambda each: each.astimezone(UTC))


def is_on_record(wall: datetime) -> bool:
    """Whether this computer knows its own zone at that date. Windows does from 1970 to 3000."""
    try:
        wall.astimezone()
    except (OSError, OverflowError):
        return False
    return True


def _in_any_year(time: datetime, convert: Callable[[datetime], datetime]) -> datetime:
    try:
        return convert(time)
    except (OSError, OverflowError):
        shift = (2400 - time.year) // 400 * _CYCLE
        return convert((time + shift).replace(fold=time.fold)) - shift
