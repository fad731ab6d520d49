"""A watch on the rows as they are written: each probe's rate of rise, and the alarms."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from daq.files.entries import Channel, Event
from daq.files.run import Run
from daq.files.runfile.format import ALARM, ALARM_CLEARED
from daq.recording.alarms import LEVEL, RATE, SILENT, Alarm, parse_alarm, still_raised
from daq.recording.stopping import probes_among
from daq.recording.timeline import Row
from fitting.notices import InputError, Notice
from fitting.signals.rate import WINDOW, RecentReadings, rate_of_rise

_IN_A_ROW = 3  # readings that it takes to raise or clear an alarm
_RATE_STEP = 1.0  # seconds of the run between the rates that an alarm judges
_REFRESH = 0.5  # seconds between the rates that are shown
_GRACE = 0.5  # for readings that are on their way, as after a pause of the recorder
_MOST_WAITING = 5000  # readings; numpy is quicker with many at once
_MOST_NEWS = 100


@dataclass
class _Latch:
    """One alarm on one channel."""

    alarm: Alarm
    channel: str
    raised: bool = False
    changed: float = -math.inf
    streak: int = 0
    overdue_since: float = math.inf

    def judge(self, times: Iterable[float], values: Iterable[float]) -> list[Event]:
        sign, limit, margin = 1 if self.alarm.above else -1, self.alarm.limit, self.alarm.margin
        events = []
        for time, value in zip(times, values, strict=True):
            if not math.isnan(excess := sign * (value - limit)):
                contrary = excess <= -margin if self.raised else excess > 0
                self.streak = self.streak + 1 if contrary else 0
                if self.streak == _IN_A_ROW:
                    events.append(self.flip(time))
        return events

    def flip(self, time: float) -> Event:
        self.raised, self.changed = not self.raised, max(time, self.changed)
        self.streak, self.overdue_since = 0, math.inf
        return Event(
            round(self.changed, 6), ALARM if self.raised else ALARM_CLEARED, str(self.alarm), self.channel
        )


@dataclass
class _Watched:
    """One channel."""

    place: int
    heard: float  # the arrival of its last valid reading
    is_probe: bool = False
    latches: dict[Alarm, _Latch] = field(default_factory=dict)
    rate_due: float = -math.inf
    _recent: RecentReadings = field(default_factory=RecentReadings)
    _times: list[float] = field(default_factory=list)
    _values: list[float] = field(default_factory=list)

    def of_kind(self, kind: str) -> list[_Latch]:
        return [latch for alarm, latch in self.latches.items() if alarm.kind == kind]

    def add(self, times: Sequence[float], values: Sequence[float]) -> None:
        self._times += times
        self._values += values
        if len(self._times) > _MOST_WAITING:
            self.recent()

    def recent(self) -> RecentReadings:
        self._recent.add(self._times, self._values)
        self._times, self._values = [], []
        return self._recent


class Monitor:
    """`rates`, `raised`, `news` and `warnings` are replaced, never changed, so other threads can read them."""

    def __init__(self, alarms: Iterable[str]) -> None:
        self._alarms = {parse_alarm(text): text for text in alarms}
        self._channels: dict[str, _Watched] = {}
        self._events: list[Event] = []
        self._rates_due = -math.inf
        self.rates: dict[str, float] = {}
        self.raised: tuple[Event, ...] = ()
        self.news: tuple[Event, ...] = ()
        self.warnings: tuple[Notice, ...] = ()

    def watch(self, channels: Sequence[Channel]) -> None:
        """Be told the run's channels, at its start and whenever one joins."""
        for place, channel in enumerate(channels):
            self._channels.setdefault(channel.name, _Watched(place, math.inf)).place = place
        self._channels = {channel.name: self._channels[channel.name] for channel in channels}
        for probe in probes_among(channels):
            self._channels[probe.name].is_probe = True
        warnings = []
        for alarm, text in self._alarms.items():
            try:
                for name in _channels_for(alarm, channels):
                    self._channels[name].latches.setdefault(alarm, _Latch(alarm, name))
            except InputError as error:
                message = f"--alarm {text!r} has nothing to watch, but recording goes on. {error}"
                warnings.append(Notice("alarm-unwatched", message))
        self.warnings = tuple(warnings)

    def take(self, rows: Sequence[Row], times: Sequence[float], columns: Sequence[Sequence[float]]) -> None:
        for channel in self._channels.values():
            values = columns[channel.place]
            for latch in channel.of_kind(LEVEL):
                self._events += latch.judge(times, values)
            if channel.of_kind(SILENT):
                self._hear(channel, rows, times, values)
            if channel.of_kind(RATE):
                self._judge_rates(channel, times, values)
            elif channel.is_probe:
                channel.add(times, values)

    def check(self, now: float, time: float) -> list[Event]:
        """Return the events since the last check. `now` is on the host's clock, and `time` on the run's."""
        for channel in self._channels.values() if self._alarms else ():
            for latch in channel.of_kind(SILENT):
                overdue = not latch.raised and now - channel.heard > latch.alarm.limit
                latch.overdue_since = min(latch.overdue_since, now) if overdue else math.inf
                if now - latch.overdue_since > _GRACE:
                    self._events.append(latch.flip(time))
        if now >= self._rates_due:
            self._rates_due, self.rates = now + _REFRESH, self._current_rates()
        events, self._events = sorted(self._events, key=lambda event: event.time), []
        if events:
            self.raised = tuple(still_raised([*self.raised, *events]))
            self.news = (*self.news, *events)[-_MOST_NEWS:]
        return events

    def _current_rates(self) -> dict[str, float]:
        probes = {name: channel.recent() for name, channel in self._channels.items() if channel.is_probe}
        rates = {name: rate_of_rise(recent.time, recent.values) for name, recent in probes.items()}
        return {name: rate for name, rate in rates.items() if not math.isnan(rate)}

    def _hear(
        self, channel: _Watched, rows: Sequence[Row], times: Sequence[float], values: Sequence[float]
    ) -> None:
        valid = [index for index, value in enumerate(values) if not math.isnan(value)]
        # A channel that is faulty from the start has been silent since then.
        channel.heard = rows[valid[-1]].arrived if valid else min(channel.heard, rows[0].arrived)
        self._events += [
            latch.flip(times[valid[0]]) for latch in channel.of_kind(SILENT) if valid and latch.raised
        ]

    def _judge_rates(self, channel: _Watched, times: Sequence[float], values: Sequence[float]) -> None:
        done = 0
        while (due := bisect_left(times, channel.rate_due, done)) < len(times):
            channel.add(times[done : due + 1], values[done : due + 1])
            done = due + 1
            if not math.isnan(values[due]):
                channel.rate_due, recent = times[due] + _RATE_STEP, channel.recent()
                # A shorter stretch is good enough to show, but too noisy to wake anyone for.
                rate = rate_of_rise(recent.time, recent.values, shortest=WINDOW)
                for latch in channel.of_kind(RATE):
                    self._events += latch.judge([times[due]], [rate])
        channel.add(times[done:], values[done:])


def _channels_for(alarm: Alarm, channels: Sequence[Channel]) -> list[str]:
    if alarm.column:
        chosen = [Run([], channels).channel(alarm.column)]
        if not (chosen[0].is_temperature or alarm.kind == SILENT):
            raise InputError(f"{chosen[0].name!r} is not a temperature: name another channel.")
    elif not (chosen := probes_among(channels)):
        raise InputError("The device sends no temperature: convert one with --sensor.")
    return [channel.name for channel in chosen]
