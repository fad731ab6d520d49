"""What the pretend board prints: the lines of thermodaq's own firmware, labelled as simulated."""

import numpy as np

from daq.recording.simulator.scenarios import Scenario
from drivers.text.checksum import signed
from drivers.text.parser import END, SIMULATED


def script(scenario: Scenario, seed: int) -> list[tuple[float, bytes]]:
    """Return each line with the time in seconds at which it is due."""
    time = np.arange(round(scenario.duration / scenario.interval) + 1, dtype=np.float64) * scenario.interval
    readings = scenario.temperatures(time)
    readings = readings + np.random.default_rng(seed).normal(0, scenario.noise, readings.shape)
    if scenario.resolution:
        readings = np.round(readings / scenario.resolution) * scenario.resolution
    lines = [(0.0, f"{SIMULATED}{scenario.name} (seed {seed})")]
    for number, (moment, values) in enumerate(zip(time.tolist(), readings.T.round(4).tolist(), strict=True)):
        fields = ",".join(f"{name}:{value}" for name, value in zip(scenario.channels, values, strict=True))
        lines.append((moment, signed(f"ms:{round(moment * 1000)},seq:{number},{fields}")))
    lines.append((lines[-1][0], END))
    return [(moment, f"{line}\r\n".encode()) for moment, line in lines]
