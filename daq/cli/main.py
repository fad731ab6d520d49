"""The `thermodaq` command: finds a subcommand, and turns failures into a sentence and an exit status."""

import errno
import gc
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.util import find_spec

import click

from daq.cli.names import COMMANDS
from daq.text import SPELL_OUT, printable
from fitting.notices import InputError


class LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        # A command that does more than show a result has a module here. Each is imported only when it runs.
        if find_spec(own := f"daq.cli.{cmd_name}"):
            return import_module(own).command
        return import_module("daq.cli.output").declared_command(cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))


@click.group(
    cls=LazyGroup,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="Example: thermodaq demo hotdog",
)
@click.version_option(package_name="thermodaq")
def thermodaq() -> None:
    """From a thermocouple's wire to a number you can defend."""


def launch() -> int:
    """Run `main` as a process of its own, tuned for a short life."""
    # Imports make a great many objects and no garbage, and the matrices are too small to share out.
    gc.set_threshold(200_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = main()
    gc.freeze()
    return status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Return 0 when done, 2 for bad input or usage, and 1 for anything else."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # A pipe on Windows has a code page without Greek, and whoever reads it expects that code page.
            stream.reconfigure(errors=SPELL_OUT)
    try:
        return thermodaq.main(arguments, prog_name="thermodaq", standalone_mode=False) or 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "thermodaq"
        return _fail(f"{error.format_message()} See `{command} --help`.", 2)
    except click.Abort:
        return _fail("Interrupted.", 1)
    except Exception as error:
        if os.environ.get("THERMODAQ_DEBUG"):
            raise
        return _fail(*_explain(error))


def _explain(error: Exception) -> tuple[str, int]:
    from daq.options import with_flags
    from drivers.errors import DeviceError, SettingError

    if isinstance(error, InputError | SettingError):
        return with_flags(str(error)), 2
    if isinstance(error, DeviceError):
        return str(error), 1
    if isinstance(error, OSError) and error.filename:
        bad_path = error.errno == errno.ENAMETOOLONG or isinstance(
            error, FileNotFoundError | IsADirectoryError | NotADirectoryError | PermissionError
        )
        remedy = "check the path and its permissions" if bad_path else "check the disk and try again"
        return f"Cannot use {error.filename}: {error.strerror}; {remedy}.", 2 if bad_path else 1
    return (
        f"thermodaq failed unexpectedly ({type(error).__name__}: {error}). "
        "Run it again with THERMODAQ_DEBUG=1 set, and report what that prints.",
        1,
    )


def _fail(message: str, status: int) -> int:
    # A broker's address may be given to a command that takes it for a path.
    message = re.sub(r"(?i)(mqtts?:[/\\]+[^\s:@]*):\S*@", r"\1@", message)
    click.echo(f"Error: {printable(message)}", err=True)
    return status
