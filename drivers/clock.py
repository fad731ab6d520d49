"""A device's own clock, turned into seconds that never go back."""

import math
import sys
import time

from drivers.messages import Sample

_WRAP = 2**32
_SHORT_WRAP = 2**16  # a sketch that keeps millis() in an unsigned int
_SLACK = 1.0  # seconds by which buffering may delay a line
_SHORTEST_SLEEP = 0.3


def host_time() -> float:
    """Return seconds on a clock that is never set, and that runs on while the computer sleeps."""
    if sys.platform == "win32":
        return time.perf_counter()
    return time.clock_gettime(getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC))


class DeviceClock:
    """Times the samples of one device, on the scale of their `arrived`.

    The device's clock gives the intervals. Arrival places the first sample, and the first after a reboot.

    >>> clock = DeviceClock()
    >>> [clock.time(Sample({}, ticks=ticks)) for ticks in (2**32 - 500, 0, 500)]
    [0.0, 0.5, 1.0]
    """

    def __init__(self) -> None:
        self.reboots = 0
        self._time: float | None = None
        self._arrived = 0.0
        self._ticks: float | None = None
        self._origin = 0.0  # the time at which the clock read `_first`
        self._first = 0.0
        self._step = 0.0  # between the last two samples, in seconds

    def time(self, sample: Sample) -> float:
        ticks, last = sample.ticks, self._time
        elapsed = sample.arrived - self._arrived if sample.arrived > self._arrived else 0.0
        if ticks is not None and self._continues(ticks, sample.tick, elapsed):
            time = self._origin + (ticks - self._first) * sample.tick
            self._step = time - (last or 0.0)
        else:
            time = sample.arrived if last is None else last + max(elapsed, self._step)
            if ticks is not None:
                self.reboots += self._ticks is not None
                self._origin, self._first = time, ticks
        if last is not None and time < last:
            time = last
        self._time, self._arrived = time, sample.arrived
        self._ticks = self._ticks if ticks is None else ticks
        return time

    def is_out_of_step(self, sample: Sample) -> bool:
        """Return whether a sample's clock has leapt, which only the sample after it can explain."""
        if sample.ticks is None or self._ticks is None or not self._step:
            return False
        step = (sample.ticks - self._ticks) * sample.tick
        return step < 0 or step > 10 * self._step + sample.arrived - self._arrived

    def is_damaged(self, leap: Sample, after: Sample) -> bool:
        """Return whether the sample after a leap carries on from before it, as when a digit was lost."""
        if leap.ticks is None or after.ticks is None or self._ticks is None:
            return False
        across = (after.ticks - self._ticks) % _WRAP * after.tick
        onward = (after.ticks - leap.ticks) % _WRAP * after.tick
        return across < 10 * self._step and abs(across - 2 * self._step) < abs(onward - self._step)

    def _continues(self, ticks: float, tick: float, elapsed: float) -> bool:
        """Return whether the clock has run on since the last sample, allowing for a rollover."""
        if self._ticks is None:
            return False
        step = (ticks - self._ticks) * tick
        if step >= 0 and not elapsed:
            return True
        if step >= 0:
            # A board that restarted while unplugged may already have passed its last reading.
            # One that wakes from deep sleep for each reading gives much the same time again and again.
            stood_still = elapsed > max(10 * step, _SHORTEST_SLEEP + 2 * tick)
            could_be_new = (stood_still or step <= elapsed - _SLACK) and ticks * tick <= elapsed + _SLACK
            return not could_be_new or (step > 0 and math.isclose(step, self._step, rel_tol=0.1))
        for wrap, longest in (
            (_WRAP, elapsed + max(10 * self._step, 60.0 if not self._step else _SLACK)),
            (_SHORT_WRAP, 1.5 * self._step if self._ticks < _SHORT_WRAP else 0.0),
        ):
            if 0 < step + wrap * tick <= longest:
                self._first -= wrap
                return True
        return False
