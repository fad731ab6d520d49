"""`thermodaq firmware`: write out the Arduino sketch and its wiring guide."""

from pathlib import Path

import click

from daq.cli.flags import flags, force_flag, output_flag
from daq.commands.firmware.function import firmware
from daq.commands.firmware.options import WIRING
from drivers.firmware.sketch import NAME


@click.command(epilog="Example: thermodaq firmware --probe core=max31855 --probe bath=max31856:T -o Arduino")
@output_flag("DIR", f"Where to put the sketch's folder, {NAME}.", default=".")
@flags(WIRING)
@force_flag
def command(output: Path, force: bool, **given: object) -> None:
    """Write out the Arduino sketch and its wiring guide."""
    folder, probes, interval = firmware(output, force, **given)
    click.echo(f"Wrote {folder}, set up to read every {interval:g} s:")
    for probe in probes:
        click.echo(f"  {probe.name}: {probe.chip}, chip select on pin {probe.pin}")
    click.echo(f"Wire it as {folder / 'WIRING.md'} shows, then upload {NAME}.ino with the Arduino IDE.")
