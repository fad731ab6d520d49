"""The experiments to start from. Each is an experiment file in `presets`, which also says what it is."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from daq.commands.app.draft import Draft
from daq.commands.app.saved import block_of, load


@dataclass(frozen=True)
class Preset:
    name: str
    title: str
    about: str
    simulator: str  # the scenario that acts it out, if one does
    draft: Draft


@cache
def presets() -> tuple[Preset, ...]:
    found = []
    for path in sorted(Path(__file__).with_name("presets").glob("*.toml")):
        block, draft = block_of(path), load(path, str)
        found.append(Preset(draft.preset, block["title"], block["about"], block.get("simulator", ""), draft))
    return tuple(found)
