"""Fuzz the parsers: python -m tests.fuzz [TARGET...] --cases 1000000. See docs/fuzzing.md."""

import gc
import os

# One case is far too small to share out, and each core has a process of its own.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from tests.fuzz.command import fuzz

if __name__ == "__main__":
    gc.set_threshold(200_000)  # as the command does
    fuzz()
