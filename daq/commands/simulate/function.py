"""The experiment that a pretend board plays."""

import dataclasses

from daq.commands.simulate.options import PLAYING, PROBE
from daq.options import parse_options
from daq.recording.simulator.scenarios import Scenario
from daq.recording.simulator.server import find_scenario


def chosen(name: str, **given: object) -> tuple[Scenario, float, int]:
    """Return the scenario with its probes as asked for, and the speed and seed to play it with."""
    options = parse_options(given, PLAYING + PROBE)
    changes = {option.name: options[option.name].value for option in PROBE if option.name in options}
    scenario = dataclasses.replace(find_scenario(name), **changes)
    speed = options["speed"].value if "speed" in options else 1.0
    return scenario, speed, options.get("seed", 0)
