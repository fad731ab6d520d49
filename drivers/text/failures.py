"""A line that reports a failure, turned into faults of the probes that it concerns."""

import math
import re

from drivers.messages import Fault, Message, Note, Sample, is_cold_junction
from drivers.text import stock
from drivers.text.channels import Channels
from drivers.text.cycle import Cycle
from drivers.text.line import Line


class Failures:
    def __init__(self, channels: Channels, cycle: Cycle) -> None:
        self._channels, self._cycle = channels, cycle
        self._last_flood = -math.inf

    def read(
        self, line: Line, report: stock.FaultLine, in_turn: list[str], after_reading: bool
    ) -> list[Message]:
        """`in_turn` are the channels whose line this takes the place of, if that is known."""
        if report.floods:
            if line.stamp - self._last_flood < 1.0:
                return []
            self._last_flood = line.stamp
        names = in_turn or self._concerned(line, report)
        if not names:
            return [Note(line.text, "warning")]
        faults: dict[str, float | Fault] = dict.fromkeys(names, report.fault)
        sample = Sample(faults, self._channels.units, arrived=line.stamp, written_time=line.written_time)
        in_hand = self._cycle.in_hand(line.stamp)
        explains = after_reading and any(isinstance(in_hand.get(name), Fault) for name in names)
        if report.amends or explains:
            self._cycle.amend(sample if report.amends else _only_faulty(sample, in_hand))
            return []
        return self._cycle.add(sample) + [Note(line.text)] * (not report.known)

    def _concerned(self, line: Line, report: stock.FaultLine) -> list[str]:
        units, owners = self._channels.units, self._channels.owners
        probes = [name for name, unit in units.items() if unit == "C" and not is_cold_junction(name)]
        # Sketches are often edited to print their one probe under another name.
        if report.channels and (report.channels[0] in units or len(probes) != 1):
            return list(report.channels)
        if not probes:
            return [stock.DEFAULT_NAME] * report.known
        words = set(re.findall(r"[^\W\d_]+|\d+", line.text.casefold()))
        numbers = {word for word in re.findall(r"(?<![\dx])\d{1,2}\b", line.text) if not report.amends}
        if named := [name for name in probes if _telling_words(name, probes) & words]:
            return named
        if line.subject and any(owners.values()):
            return [name for name in probes if line.subject in owners[name]]
        if (
            numbers
            and any(re.search(r"\d", name) for name in probes)
            and re.search(r"(?i)sensor|probe", line.text)
        ):
            return []  # one that has never given a reading
        in_hand = self._cycle.in_hand(line.stamp)
        if report.amends:
            return [name for name in in_hand if name in probes][-1:] or probes
        missing = [name for name in probes if name not in in_hand]
        return missing[:1] if in_hand and missing and len(missing) < len(probes) else probes


def _telling_words(name: str, probes: list[str]) -> set[str]:
    """Return the words and numbers of a probe's name that no other has."""
    words = {other: set(re.findall(r"[^\W\d_]+|\d+", other.casefold())) for other in probes}
    return words.pop(name).difference(*words.values(), ("temp", "temperature", "sensor", "probe"))


def _only_faulty(sample: Sample, in_hand: dict[str, float | Fault]) -> Sample:
    sample.readings = {n: fault for n, fault in sample.readings.items() if isinstance(in_hand.get(n), Fault)}
    return sample
