"""`thermodaq firmware`: write out the Arduino sketch and its wiring guide."""

from pathlib import Path

import click

from daq.cli.flags import flags, force_flag, output_flag
from daq.commands.firmware.options import WIRING
from daq.options import parse_options
from drivers.firmware.sketch import NAME, parse_probes, sketch_files
from fitting.notices import InputError


@click.command(epilog="Example: thermodaq firmware --probe core=max31855 --probe bath=max31856:T -o Arduino")
@output_flag("DIR", f"Where to put the sketch's folder, {NAME}.", default=".")
@flags(WIRING)
@force_flag
def command(output: Path, force: bool, **given: object) -> None:
    """Write out the Arduino sketch and its wiring guide."""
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
    click.echo(f"Wrote {folder}, set up to read every {interval:g} s:")
    for probe in probes:
        click.echo(f"  {probe.name}: {probe.chip}, chip select on pin {probe.pin}")
    click.echo(f"Wire it as {folder / 'WIRING.md'} shows, then upload {NAME}.ino with the Arduino IDE.")
