"""Numbers that are not temperatures (error codes, power-on values, frozen readings), turned into faults."""

import math
from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass

from drivers.conventions.faults import CODES, COLDEST, HOTTEST, NEAR, OVERLOAD, When, fault_in
from drivers.conventions.turns import JUMP, MOST_TURNS, ROUNDS, in_turn_warning, probes_in_turn
from drivers.messages import Fault, Message, Note, Sample, is_cold_junction

_SUSPECT = frozenset(CODES)
_NEAR = 5.0  # kelvin
_LOOK_AHEAD = 5  # samples
_FAR = 30.0
_BRIEF_DIP = 3  # samples
_BRIEF_HOLD = 0.5  # seconds; what waits longer is first stored as a note, in case of a crash
_LONGEST_HOLD = 2.5
_FROZEN_SAMPLES = 100
_FROZEN_SECONDS = 60.0
_ZERO_SAMPLES = 20
# A channel is too noisy to repeat one value _FROZEN_SAMPLES times if it has changed direction this often
# since it last rested, or headed one way, for more than _CALM samples.
_RESTLESS = 30
_CALM = 7


@dataclass(slots=True)
class _History:
    value: float = math.nan  # the last believed reading
    change: float = math.nan  # from the different reading before it
    since: float = 0.0
    repeats: int = 0
    onward: int = 0  # changes in a row in one direction
    reversals: int = 0
    warned: bool = False
    since_jump: list[float] | None = None
    jumps: int = 0  # among those readings
    watches_left: int = 100  # a noisy probe jumps for ever


class Screen:
    """Screens one device's messages. A suspect value waits briefly for the readings after it.

    An unchanging value becomes a fault after `frozen_after` seconds. Without that, it does so only
    on a channel that used to be noisy: a steady bath and a coarse converter can repeat for ever.
    """

    def __init__(self, frozen_after: float | None = None, raw: bool = False) -> None:
        self._frozen_after = frozen_after
        # With `raw`, a channel that names no unit may be in microvolts.
        self._span = (-OVERLOAD, OVERLOAD) if raw else (COLDEST, HOTTEST)
        self._histories: defaultdict[str, _History] = defaultdict(_History)
        self._held: deque[Message] = deque()
        self._noted = -math.inf  # the arrival of the last sample that was kept as a note

    def feed(self, messages: Iterable[Message], now: float = -math.inf) -> list[Message]:
        """Return the messages that are ready, in order, with faults in place of false readings."""
        held = self._held
        held.extend(messages)
        ready: list[Message] = []
        while held:
            message = held.popleft()
            if isinstance(message, Sample):
                suspect = not _SUSPECT.isdisjoint(message.readings.values())
                if suspect and not self._settle_codes(message, now - message.arrived):
                    held.appendleft(message)
                    if now - message.arrived > _BRIEF_HOLD:
                        ready += self._notes_of_held()
                    break
                self._follow(message, ready)
            ready.append(message)
        return ready

    def finish(self) -> list[Message]:
        return self.feed((), math.inf)

    def _notes_of_held(self) -> list[Note]:
        samples = [held for held in self._held if isinstance(held, Sample) and held.arrived > self._noted]
        self._noted = samples[-1].arrived if samples else self._noted
        return [
            Note(" ".join(f"{name}={value}" for name, value in sample.readings.items()), "held")
            for sample in samples
        ]

    def _settle_codes(self, sample: Sample, waited: float) -> bool:
        """Replace the codes in a sample with faults. Return False if that needs later samples."""
        for name, value in sample.readings.items():
            if isinstance(value, Fault) or value not in CODES:
                continue
            code, history = CODES[value], self._histories[name]
            if code.when is When.ALWAYS:
                sample.readings[name] = code.fault
            if code.when is When.ALWAYS or sample.units.get(name, "C") != "C":
                continue
            saturated = code.fault is Fault.OUT_OF_RANGE and history.value == value
            pace = 0.0 if math.isnan(history.change) else min(abs(history.change), _NEAR)
            if not saturated and abs(value - history.value) <= _NEAR + 2 * pace:
                continue
            if code.when is When.ALONE:
                sample.readings[name] = code.fault
                continue
            later = self._later_readings(name)
            differing = [other for other in later if other != value][:2]
            # One reading is enough if it is plainly near or plainly far.
            plain = differing and waited > _BRIEF_HOLD and not _NEAR < abs(value - differing[0]) < _FAR
            if len(differing) < 2 and len(later) < _LOOK_AHEAD and waited <= _LONGEST_HOLD and not plain:
                return False
            if code.fault is not Fault.POWER_ON:
                fits = not _is_lost_reading(value, history.value, later)
            else:
                fits = _fits(value, history.value, differing, repeated=bool(later))
            if not fits:
                sample.readings[name] = code.fault
        return True

    def _later_readings(self, name: str) -> list[float]:
        later: list[float] = []
        for message in self._held:
            if isinstance(message, Sample) and isinstance(value := message.readings.get(name), float):
                later.append(value)
                if len(later) == _LOOK_AHEAD:
                    break
        return later

    def _follow(self, sample: Sample, notes: list[Message]) -> None:
        """Keep each channel's history, and catch what only that shows."""
        histories, (coldest, hottest), readings = self._histories, self._span, sample.readings
        for name, value in readings.items():
            if isinstance(value, str):  # a Fault, which is slower to ask for by name
                continue
            if not coldest <= value < hottest and (
                not abs(value) < OVERLOAD or sample.units.get(name, "C") == "C"
            ):
                readings[name] = fault_in(value)
                continue
            history = histories[name]
            change = value - history.value
            if history.since_jump or not -JUMP < change < JUMP:
                notes += _check_turns(history, value, name) if sample.units.get(name, "C") == "C" else ()
            if change == 0:
                history.repeats += 1
                if history.repeats >= _ZERO_SAMPLES or self._frozen_after is not None:
                    notes += self._check_frozen(sample, name, history)
                continue
            if history.repeats > _CALM or history.onward > _CALM:
                history.reversals = 0
            if change * history.change < 0:
                history.reversals += 1
                history.onward = 0
            else:
                history.onward += 1
            history.value, history.change, history.since = value, change, sample.arrived
            history.repeats = 0
        if 0.0 in readings.values():
            _catch_dead_chip(sample)

    def _check_frozen(self, sample: Sample, name: str, history: _History) -> list[Note]:
        duration = sample.arrived - history.since
        stuck = history.repeats >= _FROZEN_SAMPLES and duration >= _FROZEN_SECONDS
        if self._frozen_after is None:
            # A probe that goes from draughty air into ice does turn from noisy to exactly zero.
            frozen = stuck and history.reversals >= _RESTLESS and history.value != 0
        else:
            frozen = duration > self._frozen_after
        at_zero = history.value == 0 and history.repeats >= _ZERO_SAMPLES
        if not (frozen or ((stuck or at_zero) and not history.warned)):
            return []
        if sample.units.get(name, "C") != "C" or is_cold_junction(name):
            return []
        if frozen:
            sample.readings[name] = Fault.FROZEN
            return []
        history.warned = True
        text = (
            f"{name} stays at exactly 0.00. "
            "Unless it is in ice, check the chip's wiring: a dead data line reads as zero."
            if at_zero
            else f"{name} has read exactly {history.value:g} for {duration:.0f} s. "
            "If it should have changed, it is frozen: a MAX6675 needs 250 ms between reads."
        )
        return [Note(text, "warning", name)]


def _check_turns(history: _History, value: float, name: str) -> list[Note]:
    """After a jump, watch whether the readings go round and round, as those of several probes would."""
    if not history.watches_left or math.isnan(history.value):
        return []
    recent = history.since_jump = history.since_jump or [history.value]
    recent.append(value)
    history.jumps += abs(value - history.value) > JUMP
    count = probes_in_turn(recent) if history.jumps > ROUNDS and not len(recent) % ROUNDS else 1
    # Each round holds two jumps, so a lone step is soon forgotten.
    if count > 1 or len(recent) > MOST_TURNS * min(history.jumps, ROUNDS):
        history.watches_left = 0 if count > 1 else history.watches_left - (history.jumps > ROUNDS)
        history.since_jump, history.jumps = None, 0
    return [Note(in_turn_warning(name, count), "warning", name)] if count > 1 else []


def _fits(value: float, before: float, after: list[float], repeated: bool) -> bool:
    """Return whether a value fits the reading before it (NaN if none) and the different ones after."""
    if not after:
        return repeated or math.isnan(before)
    near = _NEAR + 2 * abs(after[-1] - after[0])
    return abs(value - after[0]) <= near or (before - value) * (value - after[0]) > 0


def _is_lost_reading(value: float, before: float, later: list[float]) -> bool:
    """Return whether 0 or -1 is a brief dip in readings that are far from it, and that carry on as they were."""
    after = [other for other in later if other != value]
    if not after or later[_BRIEF_DIP - 1 : _BRIEF_DIP] == [value]:
        return False
    around = [other for other in (before, *after[:2]) if not math.isnan(other)]
    steady = len(around) > 1 and min(abs(other - value) for other in around) > NEAR + 4 * (
        max(around) - min(around)
    )
    return steady and any(other % 1 for other in around)  # a heater's drive drops to 0 too, in whole numbers


def _catch_dead_chip(sample: Sample) -> None:
    """A probe and its cold junction both at exactly zero are the all-zero word of an absent chip."""
    readings = sample.readings
    junctions = [name for name in readings if is_cold_junction(name)]
    for junction in junctions:
        own = [name for name in readings if name not in junctions and junction.startswith(name + "_")]
        probes = own or [name for name in readings if name not in junctions and len(junctions) == 1]
        if probes and all(readings[name] == 0 for name in (junction, *probes)):
            readings.update(dict.fromkeys((junction, *probes), Fault.NO_SENSOR))
