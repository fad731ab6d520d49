"""The channels that `sensor` works on, which may be in any unit."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from daq.files.run import Channel, Run
from daq.report.scales import Scale
from drivers.messages import is_cold_junction
from fitting.engine.problem import Series
from fitting.notices import InputError
from fitting.signals import readings
from fitting.signals.outline import is_flat


@dataclass(frozen=True, eq=False)
class Signal:
    series: Series  # the valid readings, without spikes
    unit: str  # empty where the file names none
    spikes: int

    @property
    def name(self) -> str:
        return self.series.name

    def scale(self, system: str) -> Scale:
        """Return the unit that readings are shown in. Only a temperature is converted."""
        return Scale(self.unit, system if self.unit == "C" else "si")

    @property
    def change(self) -> float:
        """The range of the readings, less what noise adds to it."""
        values = self.series.values
        return float(np.ptp(values)) - 6 * readings.scatter(values) if self.moves else 0.0

    @property
    def moves(self) -> bool:
        values = self.series.values
        # Scaled, since `is_flat` thinks in kelvin, and a whole step may be a millivolt.
        return values.size > 2 and bool(np.ptp(values)) and not is_flat(100 * values / np.ptp(values))


def signal(run: Run, channel: Channel) -> Signal:
    valid = Series(channel.name, run.time, channel.values).where(np.isfinite(channel.values))
    spikes = readings.spikes(valid.values)
    # The reader takes bare numbers for °C where they could be. Here they may as well be volts.
    return Signal(valid.where(~spikes), "" if channel.assumed_unit else channel.unit, int(spikes.sum()))


def choose(run: Run, columns: Sequence[str], trigger: str | None) -> tuple[list[Signal], list[str]]:
    """Return the probes named, or else the channel that changes most, and what was assumed."""
    channels = [run.channel(column) for column in columns]
    if len(channels) > 2 or len(set(channels)) < len(channels):
        raise InputError("--probe takes one column, or two different ones for two probes in one flow.")
    chosen = [signal(run, channel) for channel in channels]
    for each in chosen:
        if not each.moves:
            raise InputError(
                f"{each.name} does not change beyond its noise in {each.series.time.size} valid readings: "
                "choose another column with --probe, or record while the probe is plunged."
            )
    if chosen:
        return chosen, []
    switch = run.channel(trigger) if trigger else None
    usable = [each for each in run.channels if each is not switch and not is_cold_junction(each.name)]
    for group in ([each for each in usable if each.is_temperature], usable):
        if moving := [found for each in group if (found := signal(run, each)).moves]:
            best = max(moving, key=lambda each: each.change)
            return [best], [f"{best.name} changes most and is used. Choose with --probe."] if moving[
                1:
            ] else []
    raise InputError(
        "No column changes beyond its noise: record while the probe is plunged, or check the file with "
        "`thermodaq inspect`."
    )
