"""The Arduino sketch and its wiring guide, written to a folder."""

from pathlib import Path

from daq.commands.firmware.options import WIRING
from daq.options import parse_options
from drivers.firmware.sketch import NAME, Probe, parse_probes, sketch_files
from fitting.notices import InputError


def firmware(output: Path, force: bool = False, **given: object) -> tuple[Path, list[Probe], float]:
    """Return the folder that was written, and the probes and interval that the sketch is set up for."""
    options = parse_options(given, WIRING)
    probes = parse_probes(options.get("probes", ["max6675"]))
    interval = options["interval"].value if "interval" in options else 0.5
    texts = sketch_files(probes, interval, int(options.get("mains", 50)))
    # The Arduino IDE opens a sketch only from a folder of the same name.
    folder = output if output.name == NAME else output / NAME
    if not force and any((folder / name).exists() for name in texts):
        raise InputError(f"{folder} holds a sketch already: choose another place with -o, or add --force.")
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder, probes, interval
