"""The moment of the first reading, and other moments as the wall clock showed them."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta, tzinfo
from zoneinfo import ZoneInfo

from daq.commands.time_of_death.zones import in_utc, in_zone, is_on_record
from fitting.notices import InputError, Notice

_ANY_DAY = date(2001, 1, 1)
_TIME_OF_DAY = re.compile(r"\d\d:\d\d(:\d\d)?")
_YEAR_FIRST = re.compile(r"^(\d{4})[-/.](\d\d?)[-/.](\d\d?),?")
_TWELVE_HOUR = re.compile(r"(?<![\d:.-])(0?[1-9]|1[0-2])((?::\d\d){0,2}) ?([aApP])\.?[mM]\.?$")


@dataclass(frozen=True)
class Clock:
    """Arithmetic is in UTC, so that it holds across a change to or from summer time.

    >>> Clock.parse("2026-03-29 09:00", "Europe/Berlin").label(-12 * 3600)
    '2026-03-28 20:00 CET'
    """

    found: datetime  # in UTC
    zone: tzinfo | None  # None is this computer's
    dated: bool = True
    warnings: tuple[Notice, ...] = ()

    @classmethod
    def parse(cls, text: str, zone_name: str | None) -> "Clock":
        wall, dated = _wall_time(text, "--found")
        if not dated:
            return cls(wall.replace(tzinfo=UTC), UTC, dated=False)
        return cls.of(wall, zone_name)

    @classmethod
    def of(cls, wall: datetime, zone_name: str | None) -> "Clock":
        zone = _zone(zone_name) if zone_name else None
        if wall.tzinfo:
            # An offset that this computer's zone has then is taken for that zone, which knows its changes.
            local = is_on_record(wall) and in_zone(wall, None).utcoffset() == wall.utcoffset()
            return cls(wall.astimezone(UTC), zone or (None if local else wall.tzinfo))
        first, second = (in_utc(wall.replace(fold=fold), zone) for fold in (0, 1))
        if in_zone(first, zone).replace(tzinfo=None) != wall:
            raise InputError(f"The clocks went forward over {wall:%Y-%m-%d %H:%M}: check it, and --timezone.")
        warnings = []
        if not (zone or is_on_record(wall)):
            message = (
                f"This computer does not know its time zone's rules for {wall.year}, so today's are used: "
                "give --timezone, like America/Chicago."
            )
            warnings.append(Notice("zone-rules", message))
        if first != second:
            later = in_zone(second, zone).isoformat(" ", "minutes")
            message = f'The clocks went back, so {wall:%H:%M} came twice. The first is used; the second is "{later}".'
            warnings.append(Notice("ambiguous-time", message))
        return cls(first, zone, warnings=tuple(warnings))

    def at(self, seconds: float) -> datetime:
        """Return the wall clock this long after the first reading, to the nearest minute."""
        moment = self.found + timedelta(seconds=seconds + 30)
        return in_zone(moment.replace(second=0, microsecond=0), self.zone)

    def label(self, seconds: float) -> str:
        moment = self.at(seconds)
        if self.dated:
            return f"{moment:%Y-%m-%d %H:%M %Z}"
        days = (_ANY_DAY - moment.date()).days
        return f"{moment:%H:%M}" + {0: "", 1: " the day before"}.get(days, f" {days} days before")

    def stamp(self, seconds: float) -> str:
        return self.at(seconds).isoformat() if self.dated else self.label(seconds)

    def seconds_to(self, moment: datetime) -> float:
        return (in_utc(moment, self.zone) - self.found).total_seconds()

    def seconds_until(self, text: str, flag: str) -> float:
        """Return the time to a date and time, or to the next time that the clock shows a time of day."""
        wall, dated = _wall_time(text, flag)
        if dated:
            return self.seconds_to(wall)
        wall = datetime.combine(self.at(0).date(), wall.time())
        return self.seconds_to(wall if self.seconds_to(wall) >= 0 else wall + timedelta(days=1))


def _wall_time(text: str, flag: str) -> tuple[datetime, bool]:
    plain = _YEAR_FIRST.sub(lambda day: f"{day[1]}-{day[2]:0>2}-{day[3]:0>2}", " ".join(text.split()))
    plain = _TWELVE_HOUR.sub(lambda at: f"{int(at[1]) % 12 + 12 * (at[3] in 'pP')}{at[2] or ':00'}", plain)
    padded = re.sub(r"(^|[ T])(\d:\d\d)", r"\g<1>0\2", plain, count=1)
    dated = not _TIME_OF_DAY.fullmatch(padded)
    try:
        wall = datetime.fromisoformat(padded if dated else f"{_ANY_DAY} {padded}")
    except ValueError:
        wall = None
    if wall is None or ":" not in plain or not 1000 < wall.year < 9000:
        raise InputError(
            f'{flag} {text!r} is not a date and time: write it year first, like "2026-03-01 17:00".'
        )
    return wall, dated


def _zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(
            f"--timezone {name!r} is not known: give a name like Europe/Berlin or UTC."
        ) from None
