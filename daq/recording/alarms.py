"""Alarms as people type them, and which of them a run's events leave raised."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from daq.files.entries import Event
from daq.files.runfile.format import ALARM, ALARM_CLEARED, RESUMED
from daq.units import parse_quantity, parse_rate
from fitting.notices import InputError

LEVEL, RATE, SILENT = "level", "rate", "silent"

_FORM = re.compile(
    r"(?P<subject>[^<>]*?)[:\s]*(?:(?P<above>>=?|\babove[:=\s])|(?P<below><=?|\bbelow[:=\s])|(?<=\bsilent)[:=])"
    r"\s*(?P<limit>[^<>]+)",
    re.IGNORECASE,
)
_SUBJECT = re.compile(r"(?:(?P<column>.*?)[:\s]+)?(?P<kind>rate|silent)", re.IGNORECASE)
_LEVEL_MARGIN = 1.0  # kelvin
_RATE_MARGIN = 0.2 / 60  # K/s, for a limit of zero; otherwise half of the limit


@dataclass(frozen=True)
class Alarm:
    column: str  # empty for every probe
    kind: str
    above: bool
    limit: float  # in °C, K/s or s

    @property
    def margin(self) -> float:
        """How far back from the limit a reading must be to clear the alarm."""
        return _LEVEL_MARGIN if self.kind == LEVEL else abs(self.limit) / 2 or _RATE_MARGIN

    def __str__(self) -> str:
        side = "above" if self.above else "below"
        return {
            LEVEL: f"{side} {self.limit:g} °C",
            RATE: f"rate {side} {60 * self.limit:g} K/min",
            SILENT: f"silent for {self.limit:g} s",
        }[self.kind]


def parse_alarm(text: str) -> Alarm:
    """Return the alarm that an --alarm asks for.

    >>> parse_alarm("centre>158F") == parse_alarm("centre:above:158F"), str(parse_alarm("rate < -9F/min"))
    (True, 'rate below -5 K/min')
    """
    if len(text) > 500 or not (form := _FORM.fullmatch(text.strip())):
        raise InputError(
            f"--alarm {text!r} is not understood: write it like centre:above:70C, below:5C, "
            "rate:above:2K/min or silent:10s, or put quotes round a form with > or <."
        )
    subject = _SUBJECT.fullmatch(form["subject"])
    column, kind = (subject["column"] or "", subject["kind"].lower()) if subject else (form["subject"], LEVEL)
    label, above = f"In --alarm {text!r}, the limit", not form["below"]
    if kind == RATE:
        return Alarm(column, kind, above, parse_rate(form["limit"], label))
    limit = parse_quantity(form["limit"], "time" if kind == SILENT else "temperature", label).value
    if kind == SILENT and not (above and limit > 0):
        raise InputError(f"--alarm {text!r} needs a time that a silence may not exceed, as in silent:10s.")
    return Alarm(column, kind, above, limit)


def still_raised(events: Iterable[Event]) -> list[Event]:
    """Return the event of each alarm that has not been cleared."""
    raised: dict[tuple[str, str], Event] = {}
    for event in events:
        if event.kind == ALARM:
            raised[event.channel, event.text] = event
        elif event.kind == ALARM_CLEARED:
            raised.pop((event.channel, event.text), None)
        elif event.kind == "gap" and event.text.endswith(RESUMED):
            raised.clear()  # each sitting has its own alarms
    return list(raised.values())
