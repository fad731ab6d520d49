"""Cases run against a target, and whatever goes wrong turned into findings.

A target is a module in `targets` with `generate(dice)`, which returns a case as bytes, and `run(data, folder)`,
which returns whether the parser made anything of it. The bytes alone decide a case, so it can be replayed.
"""

import signal
import tempfile
import time
import traceback
import warnings
from contextlib import contextmanager
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from random import Random

from drivers.errors import DeviceError
from fitting.notices import InputError

TARGETS = ("lines", "files", "meters", "quantities", "experiments")
ROOT = Path(__file__).parents[2]
PRODUCT = [ROOT / package for package in ("daq", "drivers", "fitting")]
PATIENCE = 5.0  # seconds of CPU, so that a busy machine is no hang


class Hang(BaseException):
    """Not an Exception, which a parser might catch."""


@dataclass(frozen=True)
class Finding:
    place: str
    data: bytes
    traceback: str


@dataclass
class Batch:
    cases: int = 0
    accepted: int = 0
    seconds: float = 0.0
    findings: list = field(default_factory=list)


def load(name):
    return import_module(f"tests.fuzz.targets.{name}")


def run_batch(name, seed, start, size):
    """Run `size` cases. They depend on the seed and `start`, and not on which process runs them."""
    target, dice, batch = load(name), Random(f"{name} {seed} {start}"), Batch()
    began = time.process_time()
    with watched() as folder:
        for _ in range(size):
            if finding := attempt(target, target.generate(dice), folder, batch):
                batch.findings.append(finding)
            batch.cases += 1
    batch.seconds = time.process_time() - began
    return batch


@contextmanager
def watched():
    """Make hangs and RuntimeWarnings raise, and yield a folder for scratch files."""

    def interrupt(*_):
        raise Hang(f"no answer after {PATIENCE:g} s of CPU")

    before = signal.signal(signal.SIGPROF, interrupt)
    memory = "/dev/shm" if Path("/dev/shm").is_dir() else None
    try:
        with warnings.catch_warnings(), tempfile.TemporaryDirectory(dir=memory) as folder:
            warnings.simplefilter("error", RuntimeWarning)
            yield Path(folder)
    finally:
        signal.signal(signal.SIGPROF, before)


def attempt(target, data, folder, batch=None):
    """Return the finding that one case gives, if any. Call it within `watched`."""
    try:
        signal.setitimer(signal.ITIMER_PROF, PATIENCE)
        try:
            accepted = target.run(data, folder)
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)
    except (InputError, DeviceError):
        return None
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # a panic in a Rust library is no Exception either
        return Finding(place_of(error), data, "".join(traceback.format_exception(error, limit=-30)))
    if batch and accepted:
        batch.accepted += 1
    return None


def place_of(error):
    """Name the kind of error and the product's last line that it passed, or else the target's."""
    frames = [
        (Path(frame.f_code.co_filename), line) for frame, line in traceback.walk_tb(error.__traceback__)
    ]
    frames = [(path, line) for path, line in frames if path.is_relative_to(ROOT) and path != Path(__file__)]
    ours = [(path, line) for path, line in frames if any(map(path.is_relative_to, PRODUCT))]
    path, line = (ours or frames or [(Path(__file__), 0)])[-1]
    # These two strike anywhere in a loop.
    where = "" if isinstance(error, Hang | RecursionError) else f":{line}"
    return f"{type(error).__name__} in {path.relative_to(ROOT).as_posix()}{where}"
