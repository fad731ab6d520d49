"""The only files that the workbench touches: those in its folder, and the one that it was given."""

import filecmp
import itertools
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from daq.experiment import is_experiment
from daq.files.runfile.scratch import scratch_name
from daq.options import Option, match_options
from fitting.notices import InputError

LARGEST_UPLOAD = 500_000_000  # bytes
_LISTED = (
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".log",
    ".lvm",
    ".xlsx",
    ".xls",
    ".ods",
    ".json",
    ".jsonl",
    ".toml",
)
_MOST_SEEN, _MOST_LISTED = 3000, 300
_LONGEST_NAME = 150  # bytes, which leaves room for a number and for the suffix of a capture
_UNSAFE = re.compile(r'[\x00-\x1f\x7f<>:"|?*\ud800-\udfff]')
_DEVICES = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")  # to Windows, in any folder


class Folder:
    """A file's name is its path from the folder, with forward slashes. The given file's may be a whole path."""

    def __init__(self, root: Path, given: Path | None = None) -> None:
        self.root = root.resolve()
        self._given = given.resolve() if given else None
        self.reserved: set[Path] = set()  # for a recording that has had no reading yet

    def path(self, name: str) -> Path:
        """Return the file that a name stands for, or refuse one that is elsewhere, hidden or missing."""
        if (given := self._given) and name == self.name_of(given):
            path = given
        # The name is judged first, since even to look at a path on another computer is to contact it.
        elif not (
            self._holds(path := self.root / name) and self._holds(path := Path(os.path.realpath(path)))
        ):
            raise InputError(
                f"{name} is hidden or is outside the folder {self.root}, so the workbench will not touch it: "
                "drop a copy of it on the page."
            )
        if not path.is_file():
            raise InputError(
                f"There is no file {name} in {self.root}: drop it on the page, or choose another."
            )
        return path

    def data(self, name: str) -> Path:
        """Return a file to read readings from. An experiment file in its place could name files anywhere."""
        if is_experiment(path := self.path(name)) or is_experiment(name):
            raise InputError(f"{name} is an experiment file: open it under Data, and choose a run here.")
        return path

    def with_paths(self, given: Mapping[str, object], options: Iterable[Option]) -> dict[str, object]:
        """Return options by name, with the file itself in the place of each name of a file."""
        return {
            option.name: self.path(str(value)) if option.kind == "path" else value
            for option, value in match_options(given, options).items()
        }

    def name_of(self, path: Path) -> str:
        path = Path(os.path.normpath(self.root / path))
        name = path.relative_to(self.root).as_posix() if path.is_relative_to(self.root) else str(path)
        # A command would take a dash for the start of a flag.
        return f"./{name}" if name.startswith("-") else name

    def stamp(self, name: str) -> str:
        """Return text that changes whenever a file does."""
        try:
            status = self.path(name).stat()
        except (ValueError, OSError):
            return ""
        return f"{status.st_size} {status.st_mtime_ns}"

    def listing(self) -> list[dict[str, object]]:
        """Return the likely runs and experiments here and in the folders just below, the newest first."""
        found = []
        for entry in itertools.islice(self._entries(), _MOST_SEEN):
            with suppress(ValueError, OSError):
                if entry.suffix.lower() in _LISTED:
                    found.append((self.path(name := self.name_of(entry)).stat(), name))
        found.sort(key=lambda each: -each[0].st_mtime)
        return [
            {"name": name, "bytes": status.st_size, "changed": status.st_mtime}
            for status, name in found[:_MOST_LISTED]
        ]

    def scratch(self) -> Path:
        return scratch_name(self.root)

    def keep(self, scratch: Path, wanted: str) -> str:
        """Give a scratch file the wanted name, or the next that is free. A copy that is here already will do."""
        for path in (each for each in self.candidates(wanted) if each not in self.reserved):
            try:
                path.touch(exist_ok=False)
            except FileExistsError:
                if path.is_symlink() or not filecmp.cmp(scratch, path, shallow=False):
                    continue
                scratch.unlink()
            else:
                scratch.replace(path)
            break
        return self.name_of(path)

    def candidates(self, wanted: str) -> Iterator[Path]:
        """Yield a name that every system allows, and then the same with rising numbers."""
        name = _UNSAFE.sub("_", re.split(r"[/\\]", wanted)[-1]).lstrip(". -").rstrip(". ") or "run"
        name = name.encode()[-_LONGEST_NAME:].decode(errors="ignore").lstrip(". -") or "run"
        yield (path := self.root / ("_" * bool(_DEVICES.fullmatch(name)) + name))
        yield from (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))

    def _holds(self, path: Path) -> bool:
        inside = path.is_relative_to(self.root)
        return inside and not any(part.startswith(".") for part in path.relative_to(self.root).parts)

    def _entries(self) -> Iterator[Path]:
        with suppress(OSError):
            yield from (entries := list(itertools.islice(self.root.iterdir(), _MOST_SEEN)))
            for folder in entries:
                with suppress(OSError):
                    if self._holds(folder) and folder.is_dir() and not folder.is_symlink():
                        yield from folder.iterdir()
