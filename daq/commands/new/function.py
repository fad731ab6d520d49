"""The example experiments that ship with thermodaq, and copies of them to start from."""

import re
import tomllib
from pathlib import Path

from daq.report.files import check_folder
from fitting.notices import InputError


def examples_folder() -> Path:
    """Return the examples, which are inside the package once installed and beside it in a checkout."""
    package = Path(__file__).parents[2]
    return package / "examples" if (package / "examples").is_dir() else package.parent / "examples"


def copy_example(name: str, target: Path | None = None, force: bool = False) -> list[Path]:
    """Copy an experiment file, with any sample data beside it, and return the paths.

    `force` replaces the experiment file only: a file with the data's name may be someone's recording.
    """
    examples = {path.stem: path for path in sorted(examples_folder().glob("*.toml"))}
    if (source := examples.get(name)) is None:
        raise InputError(f"There is no example {name!r}: choose from {', '.join(examples)}.")
    target = target or Path(source.name)
    if target.is_dir():
        target /= source.name
    if target.suffix.lower() != ".toml":
        raise InputError(f"{target} is not a name for an experiment file: end it in .toml.")
    check_folder(target)
    if target.exists() and not force:
        raise InputError(f"{target} exists already: choose another name with -o, or replace it with --force.")
    text = source.read_text(encoding="utf-8")
    written = [target]
    if data := tomllib.loads(text).get("data"):
        written.append(copy := _copy_beside(source.parent / data, target.parent))
        text = re.sub(r'(?m)^(data\s*=\s*)"[^"]*"', lambda line: f'{line[1]}"{copy.name}"', text)
    target.write_text(text, encoding="utf-8")
    return written


def _copy_beside(sample: Path, folder: Path) -> Path:
    content, copy, number = sample.read_bytes(), folder / sample.name, 1
    while copy.exists() and not (copy.is_file() and copy.read_bytes() == content):
        number += 1
        copy = copy.with_stem(f"{sample.stem}-{number}")
    copy.write_bytes(content)
    return copy
