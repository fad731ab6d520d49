"""`thermodaq new`: write a commented experiment file to start from."""

from pathlib import Path

import click

from daq.cli.flags import force_flag, output_flag
from daq.cli.names import COMMANDS
from daq.text import printable


@click.command(epilog="Example: thermodaq new hotdog -o lunch.toml")
@click.argument("name", metavar="hotdog|apple|soda|sensor")
@output_flag("OUT.toml", "The file to write: NAME.toml.")
@force_flag
def command(name: str, output: Path | None, force: bool) -> None:
    """Write a commented experiment file to fill in.

    Sample data is written beside it, so that it runs as it is. Then point its `data` line at your own
    recording, and change the sizes and properties to yours.
    """
    from daq.commands.new.function import copy_example
    from daq.report.provenance import command_line

    experiment, *data = copy_example(name := name.lower().removesuffix(".toml"), output, force)
    click.echo(printable(f"Wrote {experiment}" + "".join(f", with sample data in {each}" for each in data)))
    # An example that is named after a command is for that command.
    click.echo(printable(f"Try it: {command_line([name if name in COMMANDS else 'fit', str(experiment)])}"))
