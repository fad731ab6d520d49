"""Which channels are the probes, where they are, and which of their readings can be used."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from daq.case.positions import parse_position
from daq.files.entries import Channel
from daq.files.run import Run, whole
from daq.units import unit_label
from drivers.conventions.units import SETPOINT
from drivers.messages import is_cold_junction
from fitting.models.bodies import Position
from fitting.models.case import Case
from fitting.models.model import Model
from fitting.notices import InputError
from fitting.quantity import Quantity
from fitting.signals import readings
from fitting.signals.pinned import ANYWHERE, NOWHERE, Span
from fitting.signals.screening import Screened, screen
from fitting.signals.series import Series
from fitting.typical import Accuracy, accuracy

_TELLING_NAMES = {"center": r"\b(cent(er|re)|core)\b", "surface": r"\b(surface|skin)\b"}
_AMBIENT = r"\b(ambient|amb|room|bath|pit|surroundings?|environment)\b"
_WORKED_OUT = r"\b(estimated?|predict\w*|target|set ?point)\b"
_SET = r"\b(sp|sv|pwm|duty|out|output|drive|power)\b"
_FOLLOWS, _SAME = 0.15, 0.002  # of the largest change
_PLATEAU = 3.0  # K; how far from a freezing point a probe may read on its plateau


@dataclass(frozen=True, eq=False)
class Signal(Screened):
    """A channel's readings, in any unit."""

    missing: int
    unit: str  # empty where the file names none

    @property
    def name(self) -> str:
        return self.series.name


@dataclass(frozen=True, eq=False)
class Probe(Signal):
    place: str  # as typed; empty if it does not matter
    position: Position
    lengths: dict[str, Quantity]
    guessed_place: bool


def signal(run: Run, channel: Channel, rests: Span = NOWHERE) -> Signal:
    valid = Series(channel.name, run.time, channel.values).where(np.isfinite(channel.values))
    # The reader takes bare numbers for °C where they could be. To `sensor` they may as well be volts.
    unit = "" if channel.assumed_unit else channel.unit
    screened = screen(valid, rests)
    if run.exclusion and not screened.refresh and screened.spikes[:: max(valid.time.size - 1, 1)].any():
        screened = _with_sound_ends(screened, whole(run), channel.name)
    return Signal(**vars(screened), missing=run.time.size - valid.time.size, unit=unit)


def _with_sound_ends(screened: Screened, run: Run, name: str) -> Screened:
    """Take back a first or last reading that is wild only because its neighbours were excluded."""
    logged, spikes = Series(name, run.time, run[name]).where(np.isfinite(run[name])), screened.spikes.copy()
    wild = logged.time[readings.spikes(logged.values)]
    spikes[[0, -1]] &= np.isin(screened.series.time[[0, -1]], wild)
    return replace(screened, spikes=spikes, clean=screened.series.where(~(spikes | screened.pinned)))


def changes_most(channels: Sequence[Channel]) -> Channel:
    return max(channels, key=lambda each: readings.change(each.values)) if channels[1:] else channels[0]


def accuracy_of(run: Run, column: str) -> Accuracy:
    """Return how good a probe is, from the type and the calibration that the run records for it."""
    said = run.metadata
    kind = (
        said.get(f"sensor of {column}")
        or f"{words_in(column)} {said.get('sensor', '')} {said.get('device', '')}"
    )
    calibration = said.get(f"calibration of {column}")
    # A calibration at one point leaves the gain at exactly 1.
    return accuracy(kind, 0 if not calibration else 1 if calibration.startswith("1.000000 ") else 2)


def plunge_marks(run: Run) -> list[float]:
    return [each.time for each in run.events if each.kind == "mark" and "plunge" in each.text.casefold()]


def find_probes(
    run: Run,
    case: Case,
    typed: Sequence[str],
    inputs: Collection[str],
    model: Model | None = None,
    usual: str = "center",
) -> tuple[tuple[Probe, ...], list[str]]:
    """Return the probes, and what had to be assumed about them. `inputs` name the columns that drive the body.

    A probe whose place is not given is at the `usual` one.
    """
    assumed: list[str] = []
    chosen = [_typed(run, text) for text in typed] or _guessed(run, case, inputs, assumed)
    probes: list[Probe] = []
    for channel, place in chosen:
        if channel.name in (*inputs, *(probe.name for probe in probes)):
            raise InputError(
                f"The column {channel.name!r} is used twice: give each probe a column of its own."
            )
        if guessed := bool(not place and case.body.axes):
            if not case.body.bounded:
                raise InputError(
                    f"The depth of {channel.name} is not known: give it like --probe '{channel.name}@5cm'."
                )
            place = _place_in_name(channel.name) or usual
            assumed.append(
                f"{channel.name} is taken to be at the {place}. Say otherwise with --probe COLUMN@POSITION."
            )
        elif not place and model and model.positions[1:]:
            assumed.append(
                f"{channel.name} is taken to be at the {model.positions[0]}. Say otherwise with --probe "
                "COLUMN@POSITION."
            )
        if channel.assumed_unit or not channel.unit:
            scale = unit_label(channel.assumed_unit or "C")
            assumed.append(
                f"{channel.name} has no unit, and is taken to be in {scale}. Give --unit if it is not."
            )
        found = temperatures(run, channel, _rests(run, case, inputs))
        position, lengths = parse_position(place, case, channel.name, model)
        probes.append(
            Probe(**vars(found), place=place, position=position, lengths=lengths, guessed_place=guessed)
        )
    return tuple(probes), assumed


def _rests(run: Run, case: Case, inputs: Collection[str]) -> Span:
    """Return the temperatures at which the body, as described, may come to a sudden stop."""
    drives = [each for each in map(run.channel, inputs) if not each.is_temperature or each.assumed_unit]
    if case.stages or drives or "humidity" in case.given:
        return ANYWHERE
    point = case.values.get("freezing_point", case.freezing_point)
    if point is None:
        return (-_PLATEAU, _PLATEAU) if "latent_heat" in case.given else NOWHERE
    return point - _PLATEAU, point + _PLATEAU


def temperatures(run: Run, channel: Channel, rests: Span = ANYWHERE) -> Signal:
    """Return a channel that must be a temperature. An input may rest anywhere, as a programmed oven does."""
    if channel.unit not in ("", "C", SETPOINT):
        raise InputError(
            f"{channel.name!r} is in {channel.unit}, not a temperature: choose another column, "
            + (
                "and give this one as --flux-column."
                if "W/" in channel.unit
                else "or use `thermodaq sensor`, which takes any signal."
            )
        )
    if not channel.count:
        raise InputError(f"{channel.name!r} has no valid reading: check the probe, or choose another column.")
    return replace(signal(run, channel, rests), unit="C")


def _typed(run: Run, text: str) -> tuple[Channel, str]:
    column, at, place = text.rpartition("@")
    if not at or any(channel.name == text for channel in run.channels):
        return run.channel(text), ""
    return run.channel(column), place.strip()


def _guessed(run: Run, case: Case, inputs: Collection[str], assumed: list[str]) -> list[tuple[Channel, str]]:
    live = [each for each in run.channels if each.name not in inputs and np.isfinite(each.values).any()]
    candidates = [each for each in live if each.is_temperature and not is_cold_junction(each.name)]
    if not candidates:
        found = "".join(f"; {each.name!r} is in {each.unit or 'no unit'}" for each in live[:3])
        raise InputError(
            f"The run has no temperature readings{found}. See `thermodaq inspect`, then choose with --probe; "
            "`thermodaq sensor` takes any signal."
        )
    named = [each for each in candidates if _place_in_name(each.name)]
    if case.body.axes and named:
        return [(each, "") for each in named]
    first = changes_most(candidates)
    best = _not_the_surroundings(first, candidates, named_ambients(run))
    if best is not first:
        assumed.append(
            f"{best.name} is used: what changes more seems to be the surroundings. Choose with --probe."
        )
    elif candidates[1:]:
        assumed.append(
            f"Of {len(candidates)} temperature columns, {best.name} changes most and is used. Choose with --probe."
        )
    return [(best, "")]


def _not_the_surroundings(first: Channel, candidates: Sequence[Channel], named: Sequence[Channel]) -> Channel:
    """Return a body that follows the first choice, if that is the surroundings or a copy of them."""
    if not named:
        return first
    change = readings.change(first.values)

    def surrounds(channel: Channel) -> bool:
        return any(_is_copy(channel, other, change) for other in named)

    if not surrounds(first):
        return first
    bodies = [
        each
        for each in candidates
        if not surrounds(each) and readings.change(each.values) > _FOLLOWS * change
    ]
    cores = [each for each in bodies if _place_in_name(each.name) == "center"]
    return changes_most(cores or bodies or [first])


def _is_copy(one: Channel, other: Channel, change: float) -> bool:
    gaps = np.abs(one.values - other.values)
    return bool(np.isfinite(gaps).any() and np.nanmax(gaps) <= _SAME * change)


def named_ambients(run: Run) -> list[Channel]:
    """Return the temperatures whose names say that they are the surroundings'."""
    return [
        each
        for each in run.channels
        if each.is_temperature
        and each.count
        and re.search(_AMBIENT, words_in(each.name))
        and not _place_in_name(each.name)
    ]


def is_measured(name: str) -> bool:
    """Whether a column's name leaves it a measurement, and not a controller's target or output."""
    return not re.search(f"{_WORKED_OUT}|{_SET}", words_in(name))


def words_in(name: str) -> str:
    """Return a column's name as plain words.

    >>> words_in("VirtualCoreTemperature"), words_in("T1_skin")
    ('virtual core temperature', 't1 skin')
    """
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name).casefold()


def _place_in_name(name: str) -> str:
    if re.search(_WORKED_OUT, words := words_in(name)):
        return ""
    return next((place for place, pattern in _TELLING_NAMES.items() if re.search(pattern, words)), "")
