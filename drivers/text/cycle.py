"""The lines that a sketch prints in one pass of its loop, joined into one sample."""

from collections.abc import Iterable

from drivers.messages import Fault, Message, Reading, Sample

# Lines further apart than this, in seconds, were not measured together.
_PAUSE = 0.35


class Cycle:
    """Holds a sample until a channel comes round or the device pauses: a fault line may yet spoil it."""

    def __init__(self) -> None:
        self._sample: Sample | None = None
        self._last_line = 0.0

    def add(self, part: Sample) -> list[Message]:
        """Take the readings of one line, and return the sample that this shows to be complete, if any."""
        sample = self._sample
        paused = part.arrived - self._last_line > _PAUSE
        self._last_line = part.arrived
        if (
            sample is None
            or paused
            or (part.ticks is not None and sample.ticks not in (None, part.ticks))
            or (part.written_time and sample.written_time not in ("", part.written_time))
            or not sample.readings.keys().isdisjoint(part.readings)
        ):
            self._sample = part
            return [sample] if sample and sample.readings else []
        sample.readings.update(part.readings)
        if part.ticks is not None:
            sample.ticks, sample.tick = part.ticks, part.tick
        sample.written_time = sample.written_time or part.written_time
        if part.sequence is not None:
            sample.sequence = part.sequence
        return []

    def in_hand(self, now: float) -> dict[str, Reading]:
        """Return the readings that a line which arrives now would join."""
        return self._sample.readings if self._sample and now - self._last_line <= _PAUSE else {}

    def forget(self, names: Iterable[str]) -> None:
        """Drop readings that are about to come again in a better form."""
        for name in names if self._sample else ():
            self._sample.readings.pop(name, None)  # type: ignore[union-attr]

    def amend(self, faults: Sample) -> None:
        """Replace readings of the sample in hand with faults. An open probe explains any other fault."""
        self._sample = self._sample or faults
        self._last_line = faults.arrived
        for name, fault in faults.readings.items():
            if self._sample.readings.get(name) is not Fault.OPEN:
                self._sample.readings[name] = fault

    def release(self, now: float) -> list[Message]:
        """Return the sample in hand if the device has paused."""
        if self._sample is None or now - self._last_line <= _PAUSE:
            return []
        sample, self._sample = self._sample, None
        return [sample] if sample.readings else []
